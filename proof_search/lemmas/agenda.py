"""Work of several kinds. Within a kind the cheapest goes first; between kinds, time is shared in fixed parts.

So no estimate has to say how a thorough attempt compares with a small law: each kind always gets its turn.
"""

from __future__ import annotations

import heapq
import time
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from itertools import count

from hol.faults import Faults


@dataclass(order=True, slots=True)
class _Entry:
    cost: float
    order: int
    work: Callable[[], None] = field(compare=False)


class Agenda:
    """`head_starts` are seconds that a kind is taken to have had already."""

    def __init__(
        self, shares: Mapping[str, float], head_starts: Mapping[str, float], faults: Faults | None = None
    ) -> None:
        self._faults = faults or Faults()
        self._shares = shares
        self._spent = {kind: head_starts.get(kind, 0.0) for kind in shares}
        self._queues: dict[str, list[_Entry]] = {kind: [] for kind in shares}
        self._order = count()

    def add(self, kind: str, cost: float, work: Callable[[], None]) -> None:
        heapq.heappush(self._queues[kind], _Entry(cost, next(self._order), work))

    def do_next(self) -> bool:
        """False when nothing is left."""
        waiting = [kind for kind, queue in self._queues.items() if queue]
        if not waiting:
            return False
        kind, start = min(waiting, key=lambda own: self._spent[own] / self._shares[own]), time.monotonic()
        with self._faults.contained("Conjecture"):
            heapq.heappop(self._queues[kind]).work()
        self._spent[kind] += time.monotonic() - start
        return True
