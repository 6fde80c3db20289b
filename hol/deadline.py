"""Time limits that nest and can be cancelled from another thread.

    with deadline.within(0.5) as step:    # ends at 0.5 s, or with `deadline`, or when the block is left
        state.apply("auto", step)         # raises Expired

Whoever set a limit may catch `Expired`, and must then call `check()` on the enclosing one. `attempt` does both.
"""

from __future__ import annotations

import math
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from time import monotonic
from typing import TypeVar

T = TypeVar("T")


class Expired(BaseException):
    """A deadline passed or was cancelled. It is no `Exception`, so that no handler swallows it by accident."""


class Exhausted(Expired):
    """A step used up the memory that goes with its time. It loops, so more time would not help."""


class Deadline:
    def __init__(self, seconds: float = math.inf) -> None:
        self.end = monotonic() + seconds
        self._lock = threading.Lock()
        self._listeners: list[Callable[[], None]] = []

    @property
    def remaining(self) -> float:
        return max(self.end - monotonic(), 0.0)

    @property
    def expired(self) -> bool:
        return monotonic() >= self.end

    def check(self) -> None:
        if monotonic() >= self.end:
            raise Expired

    def cancel(self) -> None:
        with self._lock:
            self.end = -math.inf
            listeners, self._listeners = self._listeners, []
        for listener in listeners:
            listener()

    @contextmanager
    def on_cancel(self, listener: Callable[[], None]) -> Iterator[None]:
        """Call `listener` if this deadline is cancelled during the block. Mere passing of time calls nothing."""
        with self._lock:
            cancelled = self.end == -math.inf
            self._listeners.append(listener)
        try:
            if cancelled:
                listener()
            yield
        finally:
            with self._lock:
                if listener in self._listeners:
                    self._listeners.remove(listener)

    @contextmanager
    def within(self, seconds: float = math.inf) -> Iterator[Deadline]:
        inner = Deadline(seconds)
        inner.end = min(inner.end, self.end)
        try:
            with self.on_cancel(inner.cancel):
                yield inner
        finally:
            inner.cancel()

    def attempt(self, seconds: float, action: Callable[[Deadline], T]) -> T | None:
        """Run `action` under a tighter limit. None means that this limit, and not the enclosing one, ran out."""
        try:
            with self.within(seconds) as inner:
                return action(inner)
        except Expired:
            self.check()
            return None
