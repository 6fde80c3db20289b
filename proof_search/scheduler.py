"""Works through the graph of subgoals, always on the cheapest task, with a thread for each core.

Cheap moves are thus made on every candidate induction before dear ones on any. A move that ran out of time comes
back later with more. Tasks take the lock only to change the graph, never while the back end works.
"""

from __future__ import annotations

import math
import threading
import time
from collections.abc import Callable, Hashable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import partial

from hol.backend import State, Verdict
from hol.deadline import Deadline, Expired
from hol.errors import Unsupported
from hol.evaluation.testing import Tester
from hol.faults import Faults
from hol.logic import META_CONJ, Subgoal
from hol.script import Steps, apply_step
from hol.terms import head_name
from proof_search.facts.relevance import FactPool
from proof_search.graph import Edge, Node, Task
from proof_search.moves import MOVES, Move, Stage, View
from proof_search.parallel import in_parallel
from selfie.library import Heuristic
from selfie.ranking import Judge, Suggestion

_NEXT_ATTEMPT = 0.4
_RETRY_COST, _RETRY_FACTOR, _LONGEST_ATTEMPT = 4.0, 5, 4.0
_FRESH_DISCOUNT = 0.5
_MOST_INDUCTIONS = {0: 12, 1: 3, 2: 1}
_RANK_TOLL = 1.1
_NESTED_TOLL = 1.5
_MOST_SUBGOALS = 400
_FEW_TESTS = 40
_POLL = 0.01


@dataclass(frozen=True, slots=True)
class Means:
    costs: Mapping[str, float]
    heuristics: Sequence[Heuristic] | None
    tester: Tester
    hammer: Callable[[State, float, Deadline], Steps | None]
    hammer_seconds: float
    threads: int
    faults: Faults = field(default_factory=Faults)


class BestFirst:
    """`solve` can be called again after its deadline, and carries on."""

    def __init__(self, start: State, means: Means) -> None:
        self._means = means
        self._pool = FactPool(start.context)
        self._nodes: dict[Hashable, Node] = {}
        self._changed = threading.Condition(threading.RLock())
        self._working = 0
        self._testing = True
        first = start.subgoals[0]
        self.root = Node(replace(first, premises=(*start.chained, *first.premises)), start, 0, Stage.FRESH, 0)
        self.root.schedule(Task(-1, self._begin))

    def solve(self, deadline: Deadline, share: float = 1.0) -> Steps | None:
        """With a `share` below 1 it pauses between tasks, to leave the processor to other branches."""
        threads = self._means.threads
        for _ in in_parallel(lambda _: range(threads), lambda _, limit: self._work(limit, share), deadline, threads):
            with self._changed:
                return tuple(self.root.proof())
        return None

    def _work(self, deadline: Deadline, share: float) -> Iterator[bool]:
        while self.root.solution is None:
            deadline.check()
            with self._changed:
                taken = self.root.take_task()
                if taken is None:
                    if not self._working and self.root.solution is None:
                        return
                    self._changed.wait(_POLL)
                    continue
                self._working += 1
            (node, task), started = taken, time.thread_time()
            try:
                with self._means.faults.contained("Best_First"):
                    task.run(deadline)
            except Unsupported:
                pass  # a method that this back end lacks
            except Expired:
                self._schedule(node, task.cost, task.run)
                raise
            finally:
                with self._changed:
                    self._working -= 1
                    self._changed.notify_all()
            if share < 1 and self.root.solution is None:
                time.sleep(min((time.thread_time() - started) * (1 / share - 1), deadline.remaining))
        yield True

    def _schedule(self, node: Node, cost: float, run: Callable[[Deadline], None]) -> None:
        with self._changed:
            node.schedule(Task(cost, run))

    def _begin(self, deadline: Deadline) -> None:
        root, start = self.root, self.root.origin
        # A start that looks false rests on assumptions that are out of sight, and then so may any subgoal.
        self._testing = not self._is_false(root.subgoal, deadline)
        if len(start.keys) > 1 or start.subgoals[0].params:
            steps = ("apply -",) if start.chained else ()
            self._expand(
                root, steps, start.run("\n".join(steps), deadline) if steps else start, 0, Stage.FRESH, deadline
            )
        else:
            root.view = View(self._pool, root.subgoal, start)
            self._plan(root)

    def _is_false(self, subgoal: Subgoal, deadline: Deadline) -> bool:
        return self._testing and self._means.tester.test(subgoal, deadline, _FEW_TESTS).verdict is Verdict.REFUTED

    def _plan(self, node: Node) -> None:
        """Without an induction, most goals are hopeless, so their dearer moves wait."""
        costs = self._means.costs
        delay = 0 if node.inductions or "induct" not in costs else 1
        for name, move in MOVES.items():
            if name in costs and node.stage & move.stage:
                cost = (
                    costs[name]
                    + delay * (costs[name] > 0)
                    - _FRESH_DISCOUNT * (costs[name] > 0 and node.stage is Stage.FRESH)
                )
                self._schedule(node, cost, partial(self._open_move, node, move, cost))
        induct = "induct" if node.stage is Stage.FRESH and not node.inductions else "induct_again"
        if (
            induct in costs
            and node.inductions in _MOST_INDUCTIONS
            and (induct == "induct" or node.stage & Stage.SIMPLIFIED)
        ):
            self._schedule(node, costs[induct], partial(self._induct, node, None, 0, costs[induct]))
        if "hammer" in costs and node.stage & Stage.SIMPLIFIED:
            self._schedule(
                node, costs["hammer"] + delay, partial(self._hammer, node, self._means.hammer_seconds, costs["hammer"])
            )
        if node is not self.root:
            self._schedule(node, 0.6, partial(self._test, node))

    def _test(self, node: Node, deadline: Deadline) -> None:
        if self._is_false(node.subgoal, deadline):
            with self._changed:
                node.refute()

    def _view(self, node: Node, deadline: Deadline) -> View | None:
        if node.view is None:
            focused = node.origin.run(f"prefer {node.index + 1}\n{node.focus}", deadline)
            node.view = View(self._pool, node.subgoal, focused) if focused else None
        return node.view

    def _open_move(self, node: Node, move: Move, cost: float, deadline: Deadline) -> None:
        view = self._view(node, deadline)
        attempts = [steps for steps in dict.fromkeys(move.attempts(view) if view else ()) if steps not in node.tried]
        node.tried.update(attempts)
        for number, steps in enumerate(attempts):
            later = cost + _NEXT_ATTEMPT * number
            self._schedule(node, later - 1e-6, partial(self._attempt, node, move, steps, move.seconds, later))

    def _attempt(self, node: Node, move: Move, steps: Steps, seconds: float, cost: float, deadline: Deadline) -> None:
        view = self._view(node, deadline)
        if view is None:
            return
        try:
            with deadline.within(seconds) as limit:
                after = view.state.run("\n".join(steps), limit)
        except Expired:
            deadline.check()
            if seconds * _RETRY_FACTOR <= _LONGEST_ATTEMPT:
                retry = partial(self._attempt, node, move, steps, seconds * _RETRY_FACTOR, cost + _RETRY_COST)
                self._schedule(node, cost + _RETRY_COST, retry)
            if steps == ("apply auto",):
                self._treat_as_simplified(node)
            return
        if after is not None and after.keys != view.state.keys and (after.solved or move.toll is not None):
            self._expand(node, steps, after, move.toll or 0, move.leaves, deadline, reversible=move.reversible)
        elif steps == ("apply auto",):
            self._treat_as_simplified(node)

    def _treat_as_simplified(self, node: Node) -> None:
        with self._changed:
            if node.stage is Stage.FRESH:
                node.stage = Stage.SIMPLIFIED
                self._plan(node)
                node.stage = Stage.ANY

    def _induct(
        self, node: Node, ranked: Iterator[Suggestion] | None, rank: int, base: float, deadline: Deadline
    ) -> None:
        view = self._view(node, deadline)
        if view is None:
            return
        # The ranking outlives this call of `solve`, and is quick, so it gets no deadline.
        ranked = ranked or Judge(view.state, self._means.heuristics).suggestions(Deadline())
        if suggestion := next(ranked, None):
            toll = _RANK_TOLL * math.log2(1 + rank) + (_NESTED_TOLL if base > 1 else 0)
            steps = (apply_step(suggestion.method),)
            self._expand(node, steps, suggestion.state, toll, Stage.FRESH, Deadline(), inductions=1)
            if rank + 1 < _MOST_INDUCTIONS[node.inductions]:
                cost = base + _RANK_TOLL * math.log2(2 + rank)
                self._schedule(node, cost, partial(self._induct, node, ranked, rank + 1, base))

    def _hammer(self, node: Node, seconds: float, cost: float, deadline: Deadline) -> None:
        view = self._view(node, deadline)
        steps = view and self._means.hammer(view.state, seconds, deadline)
        if steps:
            with self._changed:
                node.connect(Edge(steps, [], 0, False))
        elif seconds == self._means.hammer_seconds:
            self._schedule(node, cost + _RETRY_COST, partial(self._hammer, node, 3 * seconds, cost))

    def _expand(
        self,
        node: Node,
        steps: Steps,
        after: State | None,
        toll: float,
        stage: Stage,
        deadline: Deadline,
        reversible: bool = False,
        inductions: int = 0,
    ) -> None:
        if after and any(head_name(subgoal.conclusion) == META_CONJ for subgoal in after.subgoals):
            steps, after = (*steps, "apply -"), after.apply("-", deadline)
        if after is None or len(after.keys) > _MOST_SUBGOALS:
            return
        subgoals = after.subgoals
        with self._changed:
            children = []
            for index, key in enumerate(after.keys):
                if key not in self._nodes:
                    self._nodes[key] = Node(subgoals[index], after, index, stage, node.inductions + inductions)
                    self._plan(self._nodes[key])
                elif stage is Stage.SIMPLIFIED:
                    self._treat_as_simplified(self._nodes[key])
                children.append(self._nodes[key])
            node.connect(Edge(steps, children, toll, reversible))

    def best_attempt(self) -> tuple[Steps, list[Node]] | None:
        """The induction that came closest, and what `auto` leaves of its open subgoals."""
        with self._changed:
            tops = [self.root, *(child for edge in self.root.edges if not edge.steps for child in edge.open[:1])]
            inductions = [e for top in tops for e in top.edges if e.steps and e.steps[0].startswith("apply (induct")]
            edges = [edge for edge in inductions if not any(child.refuted for child in edge.children)] or inductions
            if not edges:
                return None
            best = min(edges, key=lambda edge: edge.toll + len(edge.open) / (len(edge.children) or 1))
            simplified = {node: [e for e in node.edges if e.steps == ("apply auto",)] for node in best.open}
            return best.steps, [
                left for node, edges in simplified.items() for left in (edges[0].open if edges else [node])
            ]
