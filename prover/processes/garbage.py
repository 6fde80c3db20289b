"""When to collect cycles. A collection stops every thread, for seconds after a long search, so its time is chosen."""

from __future__ import annotations

import gc
import threading
from collections.abc import Iterator
from contextlib import contextmanager

_LONG_SEARCH = 0.9
_MANY_NEW_OBJECTS = 100_000  # collecting fewer takes no time that matters


class Collector:
    def __init__(self) -> None:
        self._lock = threading.Lock()
        self._holders = 0
        self._was_enabled = False
        self._is_due = False

    @contextmanager
    def held_off(self) -> Iterator[None]:
        with self._lock:
            if not self._holders:
                self._was_enabled = gc.isenabled()
                gc.disable()
            self._holders += 1
        try:
            yield
        finally:
            with self._lock:
                self._holders -= 1
                if not self._holders and self._was_enabled:
                    self._postpone_backlog()
                    gc.enable()

    def _postpone_backlog(self) -> None:
        """Moves it to the oldest generation. Otherwise it is collected at once, ahead of the answer that is due."""
        if gc.get_count()[0] > _MANY_NEW_OBJECTS:
            gc.freeze()
            gc.unfreeze()
            self._is_due = True

    def note_search(self, seconds: float) -> None:
        """A search's graph is full of cycles, and the automatic collections are tuned to come seldom."""
        self._is_due |= seconds > _LONG_SEARCH

    def collect_if_due(self) -> None:
        """Called before a goal and not after one, so that the last answer of a run does not wait for it."""
        if self._is_due:
            self._is_due = False
            gc.collect()


COLLECTOR = Collector()  # the process has one heap
