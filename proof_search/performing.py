"""Carries out a task on the back end: opens its node if need be, and runs the move's next attempt.

A move that has made an attempt comes back for its next one, and an attempt that ran out of time comes back with more.
"""

from __future__ import annotations

import threading
import time
from contextlib import suppress
from dataclasses import replace

from hol.backend import State
from hol.deadline import Deadline, Exhausted, Expired
from hol.errors import Rejected
from hol.logic import META_CONJ
from hol.script import Steps
from hol.terms import head_name
from proof_search.graph import Graph, Node, Task
from proof_search.growing import DIVIDE, PLAIN, Growth
from proof_search.journal import Outcome
from proof_search.moves import MOVES, Attempt, Resources, Stage, View
from proof_search.moves.looping import without_loops
from proof_search.moves.move import call
from proof_search.planning import Planner
from proof_search.usage import thinned

_RETRY_FACTOR, _LONGEST_ATTEMPT = 4, 4.0
# Nine in ten calls that succeed do so within a move's own limit. A large subgoal, or a slow machine, gets more.
_PACES, _SLOWEST_PACE = 1.5, 0.5
_MOST_PATIENT = 0.5  # while a call loops, no other move gets its core
_MOST_SUBGOALS = 400


def _in_parts(steps: Steps, after: State | None, deadline: Deadline) -> tuple[Steps, State] | None:
    """With each conjunction of statements taken apart, and the subgoals fetched before the lock is taken."""
    if after is None or len(after.keys) > _MOST_SUBGOALS:
        return None
    if after.keys and any(head_name(subgoal.conclusion) == META_CONJ for subgoal in after.subgoals):
        divided = after.apply("-", deadline)
        return ((*steps, "apply -"), divided) if divided and divided.subgoals else None
    return steps, after


def _goes_nowhere(node: Node, task: Task, after: State) -> bool:
    """Whether a stuck subgoal is still there, with at most some more premises. It is no easier, but would look new."""
    stuck = node.subgoal
    if after.solved or node.site.stage is not Stage.SIMPLIFIED or not MOVES[task.move].only_simplifies:
        return False
    return any(left.conclusion is stuck.conclusion and {*left.premises} >= {*stuck.premises} for left in after.subgoals)


class Performer:
    def __init__(
        self, graph: Graph, planner: Planner, growth: Growth, resources: Resources, lock: threading.Condition
    ) -> None:
        self._graph, self._planner, self._growth, self._resources, self._lock = graph, planner, growth, resources, lock

    def perform(self, node: Node, task: Task, deadline: Deadline) -> Outcome:
        try:
            if task.move == DIVIDE:
                return self._divide(node, task, deadline)
            view = node.view or self._open(node, deadline)
            return self._next_attempt(node, view, task, deadline) if view else Outcome("unfit")
        except Expired:
            # A stream of attempts does not survive the exception. A new one passes over what was tried.
            with self._lock:
                self._planner.put_back(node, replace(task, attempts=None))
            deadline.check()
            return Outcome("cut short")

    def _divide(self, root: Node, task: Task, deadline: Deadline) -> Outcome:
        start = root.origin
        steps = ("apply -",) if start.chained else ()
        parts = _in_parts(steps, start.run(steps[0], deadline) if steps else start, deadline)
        self._open(root, deadline)
        with self._lock:
            edges = [self._growth.edge(root, task, *parts)] if parts else []
            return Outcome("advanced", self._growth.enter(root, task, edges))

    def _open(self, node: Node, deadline: Deadline) -> View | None:
        if node is self._graph.root:
            state: State | None = node.origin
        elif node.statement is None:
            state = node.origin.run(f"prefer {node.index + 1}\n{node.focus()}", deadline)
        else:
            state, is_remembered = None, self._resources.knowledge.proof_of(node.key) is not None
            if is_remembered or self._resources.trial.is_worth_proving(node.statement, deadline):
                with suppress(Rejected):
                    state = node.origin.open_lemma(node.statement)
        subgoal = state.whole_subgoal if state and node.statement else node.subgoal
        with self._lock:
            if state:
                node.view = View(self._resources, subgoal, state, node.site, node.key, node.within)
                self._planner.plan(node)
                self._lock.notify_all()
            elif node.statement:
                self._graph.refute(node)
        return node.view

    def _next_attempt(self, node: Node, view: View, task: Task, deadline: Deadline) -> Outcome:
        if task.drawn and task.retries:
            is_obsolete = without_loops(task.drawn, self._resources).steps != task.drawn.steps
            return Outcome("none") if is_obsolete else self._make(node, view, task, task.drawn, deadline)
        has_waited = task.drawn is not None
        task = task if has_waited else self._draw(node, view, task, deadline)
        if task.drawn is None:
            return Outcome("none")
        if (task.drawn.risk or task.drawn.suspicion) and not has_waited:
            with self._lock:
                self._planner.follow_up(node, task)
            return Outcome("drawn")
        attempt = without_loops(task.drawn, self._resources) if has_waited else task.drawn
        try:
            outcome = self._make(node, view, task, attempt, deadline)
        except Expired:
            node.tried.discard(_identity(task.move, attempt))
            raise
        with self._lock:
            self._planner.follow_up(node, replace(task, drawn=None, number=task.number + 1))
        return replace(outcome, is_useful=attempt.is_useful)

    def _draw(self, node: Node, view: View, task: Task, deadline: Deadline) -> Task:
        with self._lock:
            node.waiting_moves.discard(task.move)
        attempts = task.attempts or MOVES[task.move].attempts(view, deadline)
        fresh = filter(None, (self._if_new(node, view, task.move, attempt) for attempt in attempts))
        if (drawn := next(fresh, None)) and not MOVES[task.move].is_on_call and task.move != "simplify":
            drawn = replace(drawn, suspicion=self._resources.suspicion.of(drawn.steps))
        return replace(task, attempts=attempts, drawn=drawn)

    def _if_new(self, node: Node, view: View, move: str, attempt: Attempt) -> Attempt | None:
        """A move that has nothing to add to plain simplification leaves it to that."""
        if not attempt.steps:
            return attempt
        adds_nothing = move not in (*PLAIN, "unloop") and attempt.steps == call(view.plain).steps
        attempt = without_loops(attempt, self._resources)
        with self._lock:
            is_old = _identity(move, attempt) in node.tried or (adds_nothing and "simplify" in self._planner.moves)
            if is_old and move != "simplify":
                return None
            node.tried.add(_identity(move, attempt))
        return attempt

    def _run(self, node: Node, view: View, task: Task, attempt: Attempt, deadline: Deadline) -> State | None:
        usual = MOVES[task.move].seconds
        patient = max(usual, min(usual * task.patience, _MOST_PATIENT))
        seconds = (patient + _PACES * node.pace) * _RETRY_FACTOR**task.retries
        try:
            state = view.state_with(self._resources.lemmas.cited_by(attempt.steps))
            with deadline.within(seconds) as limit:
                return state.run("\n".join(attempt.steps), limit)
        except Rejected:
            return None
        except Expired as stop:
            deadline.check()
            with self._lock:
                if seconds * _RETRY_FACTOR <= _LONGEST_ATTEMPT and not isinstance(stop, Exhausted):
                    again = replace(attempt, leads={})
                    self._planner.follow_up(node, replace(task, attempts=None, drawn=again, retries=task.retries + 1))
                if not task.retries and not MOVES[task.move].is_on_call:
                    view.slow_calls.append(attempt.steps)
                    self._planner.wake(node, "restrain")
                if task.move == "simplify" and not task.retries:
                    self._planner.wake(node, "unaided")
                # On Isabelle a loop soon runs out of stack, and facts that make a call late once are mostly just slow.
                retries_of_a_loop = int(view.state.backend == "isabelle" and task.move != "simplify")
                if isinstance(stop, Exhausted) or task.retries == retries_of_a_loop:
                    view.late_calls.append(attempt.steps)
                    self._planner.wake(node, "unloop")
            raise _Late from None

    def _make(self, node: Node, view: View, task: Task, attempt: Attempt, deadline: Deadline) -> Outcome:
        after, is_late, started = attempt.after, False, time.monotonic()
        try:
            after = after or (self._run(node, view, task, attempt, deadline) if attempt.steps else None)
        except _Late:
            is_late = True
        seconds = time.monotonic() - started
        if not attempt.after and not MOVES[task.move].is_on_call:
            self._resources.suspicion.note(attempt.steps, is_late)
        # A call that is late has more often looped than met a large subgoal.
        if task.move == "simplify" and not is_late:
            node.pace = min(seconds, _SLOWEST_PACE)
        is_progress = after and after.keys != view.state.keys and (after.solved or MOVES[task.move].leaves)
        parts = _in_parts(attempt.steps, after, deadline) if is_progress else None
        if parts and _goes_nowhere(node, task, parts[1]):
            parts = None
        lean = thinned(*parts) if parts and not attempt.after else None
        with self._lock:
            if attempt.refutes:
                self._graph.refute(node)
                return Outcome("refuted")
            if parts:
                edges = [replace(self._growth.edge(node, task, *parts, attempt.doubt), lean=lean, seconds=seconds)]
            else:
                edges = self._growth.leads(node, task, attempt.leads)
                if task.move == "simplify":
                    self._planner.treat_as_simplified(node)
            added = self._growth.enter(node, task, edges)
            if is_sifted := task.move == "hammer" and bool(view.cores):
                self._planner.wake(node, "rebuild")
        name = "late" if is_late else "closed" if node.solution in added else "advanced" if added else "failed"
        return Outcome(name, added, prepares=(node, "rebuild") if is_sifted else None)


class _Late(Exception):
    """An attempt ran out of its own time, and not of the search's."""


def _identity(move: str, attempt: Attempt) -> Steps:
    """A move that runs its steps itself may do so on another state."""
    return (move, *attempt.steps) if attempt.after else attempt.steps
