"""Spends the time, with a thread for each core, always on the cheapest task of the graph.

Cheap moves are thus made on every candidate induction before dear ones on any. A thread holds the lock only to change
the graph, never while the back end works.
"""

from __future__ import annotations

import math
import threading
import time
from collections.abc import Hashable, Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace

from hol.backend import State
from hol.deadline import Deadline, Expired
from hol.errors import Unsupported
from hol.evaluation.testing import Tester
from hol.faults import Faults
from hol.logic import ACCESSIBLE
from hol.script import Steps, focus_step
from hol.terms import Term
from proof_search.costs import fitted_prices, table_for
from proof_search.facts.arguments import Arguments
from proof_search.facts.relevance import FactPool
from proof_search.facts.vocabulary import symbols
from proof_search.graph import Graph, Node, Task, Turn
from proof_search.growing import DIVIDE, Growth
from proof_search.journal import Outcome, Page
from proof_search.lemmas import Lemmas
from proof_search.moves import MOVES, Resources, Site, Stage
from proof_search.moves.terminating import needs_measure
from proof_search.moves.view import Hammering
from proof_search.parallel import in_parallel
from proof_search.performing import Performer
from proof_search.planning import Planner
from proof_search.setting import Setting
from proof_search.trial import Trial
from selfie.library import Heuristic

_FOR_TERMINATION = ("remember", "imitate", "terminate", "measure", "supply", "revive")
_POLL = 0.01
_USUAL_COST, _MOST_DOUBLINGS = 2.5, 2.0


@dataclass(frozen=True, slots=True)
class Means:
    """`costs` has the moves that may be made, each with its cost, or None for the fitted one."""

    costs: Mapping[str, float | None]
    heuristics: Sequence[Heuristic] | None
    tester: Tester
    hammer: Hammering
    hammer_seconds: float
    threads: int
    faults: Faults = field(default_factory=Faults)
    setting: Setting = field(default_factory=Setting)
    word: str = "Best_First"  # what a fault is reported under


def _resources(start: State, means: Means, functions: Sequence[Term] | None) -> Resources:
    goal = start.whole_subgoal
    pool = FactPool(start.context, goal=goal.body, popular=means.setting.knowledge.popular)
    terms = [*start.chained, *(subgoal.body for subgoal in start.subgoals)] if functions is None else functions
    lemmas = Lemmas(pool.outside_proof, goal, terms, means.setting.knowledge)
    # A function whose termination is the goal has to be run all the same, to find its measure and its laws.
    tester = Tester(start.context, is_hopeful=True) if ACCESSIBLE in symbols(goal.conclusion) else means.tester
    trial = Trial(tester, goal, means.setting.knowledge)
    return Resources(pool, lemmas, trial, means.setting, means.heuristics, means.hammer, means.hammer_seconds)


def _is_about_relations(start: State, pool: FactPool) -> bool:
    start.context.prefetch([start.whole_subgoal.body])  # in one request, which the ranking would make next
    return bool(Arguments(pool, start.whole_subgoal, start).own_predicates)


def _is_divided(start: State) -> bool:
    """`subgoal` cannot name the parameters of a statement that has them after a premise."""
    params = start.subgoals[0].params
    return len(start.keys) > 1 or bool(params and start.run(focus_step(param.name for param in params), Deadline()))


def _moves_on_goal(start: State, has_goal: bool, is_divided: bool) -> list[str]:
    """Dividing the start turns chained facts into premises, so an induction that may consume one is tried before."""
    if has_goal and needs_measure(start):
        return list(_FOR_TERMINATION)
    if has_goal and not is_divided:
        return list(MOVES)
    may_consume = has_goal and bool(start.chained)
    return [name for name, move in MOVES.items() if move.only_leads or (may_consume and move.inducts)]


def _with_patience(turn: Turn) -> Task:
    """A task that is much likelier to help than the others is not cut off so soon."""
    return replace(turn.task, patience=2 ** min(max(_USUAL_COST - turn.cost, 0), _MOST_DOUBLINGS))


class BestFirst:
    """`solve` can be called again after its deadline, and carries on.

    Given `functions`, there is no goal: the search proves laws about them until none is left.
    """

    def __init__(self, start: State, means: Means, functions: Sequence[Term] | None = None) -> None:
        self._means = means
        self.resources = _resources(start, means, functions)
        table = table_for(start.backend, _is_about_relations(start, self.resources.pool))
        prices = fitted_prices(table).with_costs({m: cost for m, cost in means.costs.items() if cost is not None})
        self._page = means.setting.journal and Page(means.setting.journal, table, prices)
        self._changed = threading.Condition(threading.RLock())
        prices = self._page.prices if self._page else prices
        self.root = Node("goal", start.whole_subgoal, start, 0, Site(Stage.FRESH, is_whole=True))
        self.graph = Graph(self.root, prices)
        is_divided = _is_divided(start)
        on_goal = _moves_on_goal(start, functions is None, is_divided)
        planner = Planner(self.graph, prices, means.costs, on_goal, means.setting.knowledge)
        self._growth = Growth(self.graph, planner, self.resources)
        self._performer = Performer(self.graph, planner, self._growth, self.resources, self._changed)
        if is_divided:
            self.graph.schedule(self.root, [Task(DIVIDE, {}, -math.inf)])
        else:
            planner.begin(self.root)

    @property
    def lock(self) -> threading.Condition:
        """Hold it to read the graph while tasks may still be running."""
        return self._changed

    def solve(self, deadline: Deadline, share: float = 1.0) -> Steps | None:
        """Steps that may cite conjectures by their working names; see `proof_search.extracting`.

        None if nothing is left to try, or if a move has found that the goal needs `resources.supply`.
        With a `share` below 1 it pauses between tasks, to leave the processor to other branches.
        """
        threads = self._means.threads
        for _ in in_parallel(lambda _: range(threads), lambda _, limit: self._work(limit, share), deadline, threads):
            with self._changed:
                return tuple(self.root.proof())
        return None

    def _work(self, deadline: Deadline, share: float) -> Iterator[bool]:
        while self.root.solution is None:
            if self.resources.supply:
                return
            self._means.setting.await_turn(deadline)
            with self._changed:
                self._growth.notice_arrivals()
                turn = self.graph.take()
                if turn is None:
                    if not self.root.running and self.root.solution is None:
                        return
                    self._changed.wait(_POLL)
                    continue
                traits = turn.all_traits() if self._page else []
            started, outcome = time.monotonic(), Outcome("cut short")
            try:
                with suppress(Unsupported), self._means.faults.contained(self._means.word):
                    outcome = self._performer.perform(turn.node, _with_patience(turn), deadline)
            finally:
                seconds = time.monotonic() - started
                with self._changed:
                    self.graph.give_back(turn, seconds)
                    self._changed.notify_all()
                    if self._page:
                        self._page.note(turn.task.move, traits, seconds, outcome)
            if share < 1 and self.root.solution is None:
                time.sleep(min(seconds * (1 / share - 1), deadline.remaining))
        yield True

    def conjecture(self, statement: Hashable) -> Node:
        """A branch that lost the race may still be writing out its proof when the search is closed."""
        with self._changed:
            if self._growth.is_closed:
                raise Expired
            return self.graph.nodes[statement]

    def note_used(self, lemmas: Sequence[Hashable]) -> None:
        """The conjectures that the printed proof needs, for the journal."""
        if self._page:
            self._page.mark_used([self.root, *map(self.conjecture, lemmas)])

    def close(self) -> None:
        with self._changed:
            if self._page:
                self._page.close()
            self._growth.is_closed = True
        # Freeing a large graph takes a while, and the answer should not wait for it.
        threading.Thread(target=self._dismantle, name="dismantle", daemon=True).start()

    def _dismantle(self) -> None:
        with self._changed:
            self.graph.dismantle()
