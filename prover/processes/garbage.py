"""Keeps the collector of cycles away from a time limit. It stops every thread, for seconds in a long search."""

from __future__ import annotations

import gc
import threading
from collections.abc import Iterator
from contextlib import contextmanager

_MANY_NEW_OBJECTS = 100_000  # collecting fewer takes no time that matters


class Collector:
    def __init__(self) -> None:
        self._lock = threading.Lock()
        self._holders = 0
        self._was_enabled = False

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


COLLECTOR = Collector()  # the process has one heap
