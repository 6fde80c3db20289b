"""The AND/OR graph of one search. A node is a subgoal or a conjecture, and equal ones are one node.

A node's cost says how unpromising the best thing left to do for it is: a task of its own, or work below an edge. An
edge needs all its children, and so costs what the worst of them does, plus a toll. Work on an edge goes to that worst
child: while it resists, the others are not worth a try. A lead is an edge that closes nothing. It only says that its
conjecture is worth proving.

    rev (rev xs) = xs  --induct xs-->  the step  --auto-->  rev (rev xs @ [a]) = a # xs
                                                    --auto simp: L-->  L: rev (ys @ [a]) = a # rev ys

Time that is spent in vain raises the cost of where it went, so no part of the graph starves the others.
"""

from __future__ import annotations

import heapq
import math
from collections.abc import Hashable, Iterator, Sequence
from dataclasses import dataclass, field
from itertools import count

from hol.backend import State
from hol.logic import Subgoal
from hol.script import Steps, focus_step, premises_named_by
from hol.terms import Term
from proof_search.costs import Prices, Traits, wear_of
from proof_search.moves import Attempt, Site, Stage, View

_order = count()


@dataclass(frozen=True, eq=False, slots=True)
class Task:
    """The next attempt of a move; or one that is `drawn` already, and waits for its risk or has run out of time."""

    move: str
    traits: Traits
    cost: float
    number: int = 0
    attempts: Iterator[Attempt] | None = None
    drawn: Attempt | None = None
    retries: int = 0
    is_woken: bool = False  # by a new lemma
    patience: float = 1  # times the move's own limit


@dataclass(eq=False, slots=True)
class Edge:
    """`children` are the subgoals that `steps` leave, and `needs` has the conjectures that they cite too."""

    move: str
    steps: Steps | None  # None for a lead
    children: list[Node]
    needs: list[Node]
    traits: Traits
    reversible: bool = False  # its subgoals follow from the parent, so a false one refutes the parent
    lean: Steps | None = None  # the steps without the facts that they did not use
    seconds: float = 0  # that the steps took
    spent: float = 0
    stalled: float = 0  # of those, since one of its subgoals was last closed
    cost: float = math.inf

    @property
    def open(self) -> list[Node]:
        return [node for node in self.needs if node.solution is None]

    def current_traits(self) -> Traits:
        move, breadth = self.move, math.log2(len(self.open) or 1)
        worn = {f"{move}.wear": wear_of(self.spent), f"{move}.stall": wear_of(self.stalled)}
        return {**self.traits, f"{move}.breadth": breadth, **worn}

    def next_node(self) -> Node:
        """A second thread goes to a sibling, rather than guess that the first one will fail."""
        waiting = self.open
        return max([node for node in waiting if not node.running] or waiting, key=lambda node: node.cost)

    def price(self, prices: Prices) -> float:
        if not (waiting := self.open):
            return math.inf
        worst = max([self.next_node().cost, *(node.cost_when_taken for node in waiting if node.running)])
        return prices.of(self.current_traits()) + worst


class Queue:
    """Tasks and edges, the cheapest first. An edge is pushed again when its cost changes."""

    __slots__ = ("_heap", "_name", "is_outdated", "spent")

    def __init__(self, name: str) -> None:
        self._heap: list[tuple[float, int, Task | Edge]] = []
        self._name = name
        self.spent = 0.0
        self.is_outdated = False

    def push(self, item: Task | Edge) -> None:
        if item.cost < math.inf:
            heapq.heappush(self._heap, (item.cost, next(_order), item))

    def first(self) -> Task | Edge | None:
        while self._heap and self._heap[0][0] != self._heap[0][2].cost:
            heapq.heappop(self._heap)
        return self._heap[0][2] if self._heap else None

    def pop(self) -> None:
        heapq.heappop(self._heap)

    def current_traits(self) -> Traits:
        return {f"graph.{self._name}": wear_of(self.spent), "graph.outdated": self.is_outdated}

    def price(self, prices: Prices) -> float:
        first = self.first()
        return first.cost + prices.of(self.current_traits()) if first else math.inf


@dataclass(eq=False, slots=True)
class Node:
    """The subgoal at `index` of `origin`; or with a `statement`, a conjecture to be stated in its scope."""

    key: Hashable
    subgoal: Subgoal
    origin: State
    index: int
    site: Site
    statement: Term | None = None
    scope: Hashable = None  # the key of the nearest subgoal above whose premises have become facts
    within: Term | None = None  # the conjecture in whose proof it first came up
    view: View | None = None
    pace: float = 0  # the seconds that plain simplification takes here
    tasks: Queue = field(default_factory=lambda: Queue("tasks"))
    branches: Queue = field(default_factory=lambda: Queue("branches"))
    leads: Queue = field(default_factory=lambda: Queue("leads"))
    waiting_moves: set[str] = field(default_factory=set)  # those with a first attempt still to come
    tried: set[Steps] = field(default_factory=set)
    edges: list[Edge] = field(default_factory=list)
    parents: list[tuple[Node, Edge]] = field(default_factory=list)
    solution: Edge | None = None
    refuted: bool = False
    cost: float = math.inf
    running: int = 0  # the tasks at or below it
    cost_when_taken: float = math.inf

    def focus(self, premises: str | None = None) -> str:
        return focus_step((param.name for param in self.subgoal.params), premises)

    @property
    def is_settled(self) -> bool:
        return self.refuted or self.solution is not None

    def proof(self, is_lean: bool = False) -> Iterator[str]:
        """A lean one has not been run as it stands."""
        if self.solution:
            yield from (is_lean and self.solution.lean) or self.solution.steps or ()
            for child in self.solution.children:
                steps = list(child.proof(is_lean))
                # A step that names the premises has no `done` of its own, and so becomes part of the opening.
                premises = premises_named_by(steps[0])
                yield from (child.focus(premises), *steps[bool(premises) :], "done")

    def seconds_of_proof(self) -> float:
        edge = self.solution
        return edge.seconds + sum(child.seconds_of_proof() for child in edge.children) if edge else 0

    def ancestors(self) -> set[Node]:
        found, pending = {self}, [self]
        while pending:
            for parent, _ in pending.pop().parents:
                if parent not in found:
                    found.add(parent)
                    pending.append(parent)
        return found


@dataclass(frozen=True, slots=True)
class Turn:
    """A task that was taken, and the way to it: each node with its chosen queue, and the edges between."""

    task: Task
    stops: list[tuple[Node, Queue]]
    edges: list[Edge]
    cost: float

    @property
    def node(self) -> Node:
        return self.stops[-1][0]

    def all_traits(self) -> list[Traits]:
        """Their prices add up to the cost at which the task was taken."""
        queues = [queue.current_traits() for _, queue in self.stops]
        return [self.task.traits, *queues, *(edge.current_traits() for edge in self.edges)]


class Graph:
    """It takes no lock. `newly_solved` gathers nodes in the order of their proofs, for whoever empties it."""

    def __init__(self, root: Node, prices: Prices) -> None:
        self.root = root
        self.nodes: dict[Hashable, Node] = {root.key: root}
        self.newly_solved: list[Node] = []
        self._prices = prices

    def schedule(self, node: Node, tasks: Sequence[Task], as_leads: bool = False) -> None:
        for task in tasks:
            (node.leads if as_leads else node.tasks).push(task)
        self._update(node)

    def connect(self, node: Node, edges: list[Edge]) -> list[Edge]:
        """Those that add something. One that leads back to where it came from does not, nor one like another."""
        ancestors, added = node.ancestors(), []
        for edge in edges:
            is_repeated = edge.steps is not None and any(edge.needs == other.needs for other in node.edges)
            if not is_repeated and ancestors.isdisjoint(edge.open):
                node.edges += [edge] if edge.steps is not None else []
                for child in edge.open:
                    child.parents.append((node, edge))
                self._reprice(node, edge)
                added.append(edge)
        self._update(node)
        return added

    def refute(self, node: Node) -> None:
        """A whole statement has had its own tests. A false `sorry` among the rewrite rules can make its parts false."""
        node.refuted = True
        for parent, edge in node.parents:
            if edge.reversible and not (parent.refuted or parent.site.is_whole):
                self.refute(parent)
        self._update(node)

    def outdate(self, node: Node, edges: list[Edge], with_tasks: bool) -> None:
        """A lemma has taken `node` further than these edges did, so that what they leave matters less."""
        for edge in edges:
            edge.traits = {**edge.traits, "graph.outdated": 1}
            self._reprice(node, edge)
        node.tasks.is_outdated = node.leads.is_outdated = with_tasks
        self._update(node)

    def take(self) -> Turn | None:
        """The most promising task of all."""
        node, stops, edges, cost = self.root, [], list[Edge](), self.root.cost
        while node.solution is None and node.cost < math.inf:
            queue = min((node.tasks, node.branches, node.leads), key=lambda own: own.price(self._prices))
            stops.append((node, queue))
            item = queue.first()
            if isinstance(item, Task):
                queue.pop()
                for visited, _ in stops:
                    visited.running += 1
                    visited.cost_when_taken = visited.cost
                self._update_along(turn := Turn(item, stops, edges, cost))
                return turn
            if item is not None:
                edges.append(item)
                node = item.next_node()
        return None

    def give_back(self, turn: Turn, seconds: float) -> None:
        for node, queue in turn.stops:
            node.running -= 1
            queue.spent += seconds * (queue is not node.branches or node.site.stage is Stage.SIMPLIFIED)
        for edge, (child, _) in zip(turn.edges, turn.stops[1:], strict=True):
            edge.spent += seconds
            edge.stalled = 0 if child.solution else edge.stalled + seconds
        self._update_along(turn)

    def dismantle(self) -> None:
        """Breaks the cycles, so that the memory comes back without a collection, which would stop every thread."""
        while self.nodes:
            self.nodes.popitem()[1].parents = []

    def _update_along(self, turn: Turn) -> None:
        for node, _ in reversed(turn.stops):
            node.cost = self._price(node)
            self._tell_parents(node, except_for=turn)

    def _price(self, node: Node) -> float:
        if node.is_settled:
            return math.inf
        return min(node.tasks.price(self._prices), node.branches.price(self._prices), node.leads.price(self._prices))

    def _reprice(self, node: Node, edge: Edge) -> None:
        if edge.steps is not None and not edge.open and node.solution is None:
            node.solution = edge
            self.newly_solved.append(node)
            self._tell_parents(node)
        elif (cost := edge.price(self._prices)) != edge.cost:
            edge.cost = cost
            (node.leads if edge.steps is None else node.branches).push(edge)

    def _update(self, node: Node) -> None:
        if (cost := self._price(node)) != node.cost:
            node.cost = cost
            self._tell_parents(node)

    def _tell_parents(self, node: Node, except_for: Turn | None = None) -> None:
        """The parents on the way of that turn come next anyway."""
        for parent, edge in node.parents:
            if parent.solution is None:
                self._reprice(parent, edge)
                if except_for is None or edge not in except_for.edges:
                    self._update(parent)
