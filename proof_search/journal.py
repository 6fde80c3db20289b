"""A log of each task's traits, time and outcome, from which `benchmarks.fitting` makes the prices.

The file has one JSON object for each search:

    {"backend": table of prices, "tasks": [[move, outcome, seconds, was_useful, {trait: amount}], ...]}

A search that is logged has its prices shaken a little. With fixed prices a move would always come after the same
others, and no fit could tell its own worth from that of its place.
"""

from __future__ import annotations

import json
import threading
from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from pathlib import Path
from random import Random

from proof_search.costs import Prices, Traits
from proof_search.graph import Edge, Node

_SHAKE = 0.7  # the standard deviation, in points
_SHAKEN = (".cost", ".toll", ".lead", ".toll_later", ".retry")
_DIGITS = 3


@dataclass(frozen=True, slots=True)
class Outcome:
    name: str
    edges: Sequence[Edge] = ()
    is_useful: bool = False  # even if no edge is in the proof
    prepares: tuple[Node, str] | None = None  # it is useful if that move's proof of that node is used


class Journal:
    def __init__(self, path: Path) -> None:
        self._path = path
        self._lock = threading.Lock()
        self.random = Random()

    def append(self, record: object) -> None:
        with self._lock, open(self._path, "a", encoding="utf-8") as file:
            file.write(json.dumps(record, separators=(",", ":")) + "\n")


class Page:
    """The journal of one search."""

    def __init__(self, journal: Journal, table: str, prices: Prices) -> None:
        self._journal, self._table = journal, table
        self._tasks: list[tuple[str, list[Traits], float, Outcome]] = []
        self._used: set[Edge | Node] = set()
        self.prices = Prices({name: self._shaken(name, price) for name, price in prices.by_trait.items()})

    def _shaken(self, trait: str, price: float) -> float:
        """A toll stays above zero, or the search could go deeper for ever."""
        if not trait.endswith(_SHAKEN):
            return price
        shaken = price + self._journal.random.gauss(0, _SHAKE)
        return shaken if trait.endswith(".cost") else abs(shaken)

    def note(self, move: str, traits: list[Traits], seconds: float, outcome: Outcome) -> None:
        self._tasks.append((move, traits, seconds, outcome))

    def mark_used(self, proofs: Iterable[Node]) -> None:
        pending = list(proofs)
        while pending:
            node = pending.pop()
            if node.solution and node not in self._used:
                self._used.update((node, node.solution))
                pending += node.solution.children

    def _is_used(self, edge: Edge) -> bool:
        return edge in self._used or (edge.steps is None and edge.needs[0] in self._used)

    def _has_prepared(self, node: Node, move: str) -> bool:
        return node in self._used and node.solution is not None and node.solution.move == move

    def close(self) -> None:
        rows = []
        for move, parts, seconds, outcome in self._tasks:
            traits: dict[str, float] = defaultdict(float)
            for name, amount in (item for part in parts for item in part.items() if item[1]):
                traits[name] += amount
            is_used = outcome.is_useful or any(map(self._is_used, outcome.edges))
            is_used |= outcome.prepares is not None and self._has_prepared(*outcome.prepares)
            rounded = {name: round(amount, _DIGITS) for name, amount in traits.items()}
            rows.append([move, outcome.name, round(seconds, 2 * _DIGITS), is_used, rounded])
        self._journal.append({"backend": self._table, "tasks": rows})
