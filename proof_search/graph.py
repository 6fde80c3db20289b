"""The AND/OR graph of one search. Equal subgoals are one node, so none is solved twice.

A node's `cost` says how unpromising the best thing left to do for it is. It is the least of its own next task's cost
and its edges' costs. An edge needs all its subgoals, and so costs what the worst of them does, plus a toll. Work on
an edge goes to that worst subgoal: while it resists, the others are not worth a try.
"""

from __future__ import annotations

import heapq
import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from itertools import count

from hol.backend import State
from hol.deadline import Deadline
from hol.logic import Subgoal
from hol.script import Steps, focus_step
from proof_search.moves import Stage, View

_PER_DOUBLING = 0.25
_order = count()


@dataclass(order=True, slots=True)
class Task:
    cost: float
    run: Callable[[Deadline], None] = field(compare=False)
    order: int = field(default_factory=lambda: next(_order))


@dataclass(eq=False)
class Edge:
    steps: Steps
    children: list[Node]
    toll: float
    reversible: bool  # its subgoals follow from the parent, so a false one refutes the parent

    @property
    def open(self) -> list[Node]:
        return [child for child in self.children if child.solution is None]

    @property
    def cost(self) -> float:
        waiting = self.open
        return self.toll + max(child.cost for child in waiting) + _PER_DOUBLING * math.log2(len(waiting))


@dataclass(eq=False)
class Node:
    """The subgoal at `index` of `origin`. `inductions` counts those above it."""

    subgoal: Subgoal
    origin: State
    index: int
    stage: Stage
    inductions: int
    view: View | None = None
    tasks: list[Task] = field(default_factory=list)
    tried: set[Steps] = field(default_factory=set)
    edges: list[Edge] = field(default_factory=list)
    parents: list[tuple[Node, Edge]] = field(default_factory=list)
    solution: Edge | None = None
    refuted: bool = False
    cost: float = math.inf

    @property
    def focus(self) -> str:
        return focus_step(param.name for param in self.subgoal.params)

    def proof(self) -> Iterator[str]:
        if self.solution:
            yield from self.solution.steps
            for child in self.solution.children:
                yield from (child.focus, *child.proof(), "done")

    def ancestors(self) -> set[Node]:
        found, pending = {self}, [self]
        while pending:
            for parent, _ in pending.pop().parents:
                if parent not in found:
                    found.add(parent)
                    pending.append(parent)
        return found

    def schedule(self, task: Task) -> None:
        heapq.heappush(self.tasks, task)
        self.update()

    def connect(self, edge: Edge) -> None:
        """An edge that leads back to where it came from, or where another one leads, adds nothing."""
        if self.ancestors().isdisjoint(edge.children) and all(edge.children != other.children for other in self.edges):
            self.edges.append(edge)
            for child in edge.children:
                child.parents.append((self, edge))
            self.update()

    def refute(self) -> None:
        self.refuted = True
        for parent, edge in self.parents:
            if edge.reversible and not parent.refuted:
                parent.refute()
        self.update()

    def update(self) -> None:
        if self.solution is not None:
            return
        before = self.cost
        self.solution = next((edge for edge in self.edges if not edge.open), None)
        if self.solution is None:
            costs = [*(task.cost for task in self.tasks[:1]), *(edge.cost for edge in self.edges)]
            self.cost = math.inf if self.refuted else min(costs, default=math.inf)
        if self.solution is not None or self.cost != before:
            for parent, _ in self.parents:
                parent.update()

    def take_task(self) -> tuple[Node, Task] | None:
        """The most promising task at or below this node."""
        node = self
        while node.solution is None and node.cost < math.inf:
            if node.tasks and node.tasks[0].cost <= node.cost:
                task = heapq.heappop(node.tasks)
                node.update()
                return node, task
            edge = min(node.edges, key=lambda edge: edge.cost)
            node = max(edge.open, key=lambda child: child.cost)
        return None
