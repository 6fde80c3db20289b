"""Keeps the collector of cycles away from a time limit. It stops every thread, for seconds in a long search."""

from __future__ import annotations

import gc
import threading
from collections.abc import Iterator
from contextlib import contextmanager


class Collector:
    def __init__(self) -> None:
        self._lock = threading.Lock()
        self._holders = 0
        self._was_enabled = False

    @contextmanager
    def held_off(self, seconds_after: float = 0) -> Iterator[None]:
        """What has piled up is collected as soon as the hold ends. `seconds_after` lets an answer go out before that.

        Moving it to the oldest generation instead would reset the collector's counts, and that one would never be due.
        """
        with self._lock:
            if not self._holders:
                self._was_enabled = gc.isenabled()
                gc.disable()
            self._holders += 1
        try:
            yield
        finally:
            if seconds_after:
                timer = threading.Timer(seconds_after, self._let_go)
                timer.daemon = True
                timer.start()
            else:
                self._let_go()

    def _let_go(self) -> None:
        with self._lock:
            self._holders -= 1
            if not self._holders and self._was_enabled:
                gc.enable()


COLLECTOR = Collector()  # the process has one heap
