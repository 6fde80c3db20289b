"""Shares the hammer between the branches of a search.

It uses every core for seconds, so calls take turns, the best-ranked branch first, and no subgoal is tried twice with
the same time.
"""

from __future__ import annotations

import threading
import time
from collections.abc import Hashable

from hol.backend import State
from hol.deadline import Deadline
from hol.script import Steps

_POLL = 0.02
# A branch that has just closed a subgoal comes back with its next one after replaying the step.
_RESERVATION = 0.3


class Hammer:
    def __init__(self) -> None:
        self._turn = threading.Condition()
        self._waiting: list[tuple[int, ...]] = []
        self._busy = False
        self._reserved: tuple[tuple[int, ...], float] = ((), 0.0)
        self._proofs: dict[Hashable, Steps] = {}
        self._failures: dict[Hashable, float] = {}

    def close_first(self, state: State, rank: tuple[int, ...], seconds: float, deadline: Deadline) -> Steps | None:
        key = (state.keys[0], state.chained, len(state.keys) > 1)

        def is_known() -> bool:
            return key in self._proofs or self._failures.get(key, 0) >= seconds

        with self._turn:
            self._waiting.append(rank)
            try:
                while not is_known() and not self._is_turn_of(rank):
                    deadline.check()
                    self._turn.wait(_POLL)
            finally:
                self._waiting.remove(rank)
            if is_known():
                return self._proofs.get(key)
            self._busy = True
        try:
            steps = deadline.attempt(seconds, state.hammer)
            if steps:
                self._proofs[key] = steps
                self._reserved = (rank, time.monotonic() + _RESERVATION)
            else:
                self._failures[key] = seconds
            return steps
        finally:
            self._busy = False

    def _is_turn_of(self, rank: tuple[int, ...]) -> bool:
        holder, until = self._reserved
        return not self._busy and rank == (holder if time.monotonic() < until else min(self._waiting))
