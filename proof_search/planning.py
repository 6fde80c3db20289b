"""Which tasks a node gets, and at what cost.

A node begins with one move, and gets the others when that one has opened it. Most nodes are never reached.
"""

from __future__ import annotations

import math
from collections.abc import Collection, Iterable, Sequence
from dataclasses import replace

from proof_search.costs import Prices, Traits
from proof_search.graph import Graph, Node, Task
from proof_search.knowledge import Knowledge
from proof_search.moves import MOVES, Site, Stage

_ALWAYS_FIRST = ("remember", "simplify")  # other moves would prove the same with needless steps


def _named(move: str, amounts: Traits) -> Traits:
    return {f"{move}.{trait}": float(amount) for trait, amount in amounts.items() if amount}


def toll_traits(task: Task, site: Site, doubt: float, is_lead: bool = False) -> Traits:
    """Those of an edge that `task` has made."""
    amounts = {"toll_later": math.log2(1 + task.number), "toll_lemma": site.in_lemma, "doubt": doubt}
    return _named(task.move, {"lead" if is_lead else "toll": 1, **amounts})


class Planner:
    """`moves` may be made anywhere but on the goal as a whole, which gets `on_goal`."""

    def __init__(
        self, graph: Graph, prices: Prices, moves: Collection[str], on_goal: Collection[str], knowledge: Knowledge
    ) -> None:
        self._graph, self._prices, self._knowledge = graph, prices, knowledge
        self.moves = [name for name in MOVES if name in moves]
        self._on_goal = on_goal
        self._first_tasks: dict[Site, list[Task]] = {}

    def _priced(self, task: Task, site: Site) -> Task:
        amounts = {
            "cost": 1,
            "fresh": site.stage is Stage.FRESH,
            "top": not site.inductions,
            "lemma": site.in_lemma,
            "split": site.is_split,
            "detour": site.is_detour,
            "later": math.log2(1 + task.number),
            "retry": task.retries,
            "risk": task.drawn.risk if task.drawn else 0,
        }
        traits = _named(task.move, amounts)
        if task.drawn and task.drawn.suspicion:
            traits = {**traits, "graph.suspicion": task.drawn.suspicion}
        return replace(task, traits=traits, cost=self._prices.of(traits))

    def _applicable(self, node: Node) -> list[Task]:
        """The first task of each move that applies, the cheapest first."""
        site = node.site
        if site not in self._first_tasks:
            allowed = (name for name in self.moves if name in self._on_goal or not site.is_goal)
            tasks = (self._priced(Task(name, {}, 0), site) for name in allowed if MOVES[name].applies(site))
            self._first_tasks[site] = sorted(tasks, key=lambda task: task.cost)
        is_remembered = self._knowledge.proof_of(node.key) is not None
        return [task for task in self._first_tasks[site] if task.move != "remember" or is_remembered]

    def _unprompted(self, node: Node) -> list[Task]:
        return [task for task in self._applicable(node) if not MOVES[task.move].is_on_call]

    def _start(self, node: Node, tasks: Sequence[Task]) -> None:
        node.waiting_moves.update(task.move for task in tasks)
        self._queue(node, tasks)

    def _queue(self, node: Node, tasks: Sequence[Task]) -> None:
        for as_leads in (False, True):
            if own := [task for task in tasks if MOVES[task.move].only_leads is as_leads]:
                self._graph.schedule(node, own, as_leads)

    def begin(self, node: Node) -> None:
        """Simplifying seldom proves a whole statement, so there it goes at the cost of the move after it."""
        if tasks := self._unprompted(node):
            first = next((task for name in _ALWAYS_FIRST for task in tasks if task.move == name), tasks[0])
            self._start(node, [replace(tasks[0], move=first.move) if node.site.is_whole else first])

    def plan(self, node: Node, without: Iterable[str] = ()) -> None:
        left_out = {*without, *node.waiting_moves}
        self._start(node, [task for task in self._unprompted(node) if task.move not in left_out])

    def wake(self, node: Node, move: str) -> None:
        """Something has happened that gives the move more to try."""
        if node.view and not node.is_settled and move not in node.waiting_moves:
            self._start(node, [replace(task, is_woken=True) for task in self._applicable(node) if task.move == move])

    def follow_up(self, node: Node, task: Task) -> None:
        """With the move's next attempt, or with one more try of the last."""
        self._queue(node, [self._priced(task, node.site)])

    def put_back(self, node: Node, task: Task) -> None:
        self._graph.schedule(node, [task], task.move in MOVES and MOVES[task.move].only_leads)

    def treat_as_simplified(self, node: Node) -> None:
        """The moves that were waiting for it to be simplified first need wait no longer."""
        if node.site.stage is Stage.FRESH and not node.is_settled:
            delayed = {move for move in node.waiting_moves if MOVES[move].stage is Stage.ANY}
            planned = {task.move for task in self._applicable(node)} - delayed
            node.site = replace(node.site, stage=Stage.ANY)
            node.waiting_moves -= delayed
            if node.view:
                self.plan(node, without=planned)
