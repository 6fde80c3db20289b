"""Hash-consing: one object for each distinct value, so that `==` and `hash` cost no more than `is`.

The table holds its objects weakly, and so shrinks again when a goal's terms are dropped.
"""

from __future__ import annotations

import sys
import threading
import weakref
from collections.abc import Callable
from typing import Any, NoReturn, TypeVar

T = TypeVar("T", bound="Interned")
Key = tuple[object, ...] | int


class _Entry(weakref.ref):  # type: ignore[type-arg]
    __slots__ = ("key",)
    key: Key


_entries: dict[Key, _Entry] = {}
# Re-entrant, because the collector may run `_forget` in the middle of `intern`.
_lock = threading.RLock()


def _forget(
    entry: _Entry,
    entries: dict[Key, _Entry] = _entries,
    lock: Any = _lock,
    is_exiting: Callable[[], bool] = sys.is_finalizing,
) -> None:
    if is_exiting():  # a search thread may have been stopped for good while it held the lock
        return
    with lock:
        if entries.get(entry.key) is entry:
            del entries[entry.key]


class Interned:
    """The base of types and terms. Subclasses look themselves up in `__new__` and never change afterwards."""

    __slots__ = ("__weakref__",)

    def __setattr__(self, name: str, value: object) -> NoReturn:
        raise AttributeError(f"{type(self).__name__} is immutable")


lookup = _entries.get
initialise = object.__setattr__


def intern(key: Key, fresh: T) -> T:
    """Register `fresh` under `key`, unless another thread was first."""
    with _lock:
        entry = _entries.get(key)
        earlier: T | None = entry and entry()  # type: ignore[assignment]
        if earlier is not None:
            return earlier
        entry = _entries[key] = _Entry(fresh, _forget)
        entry.key = key
        return fresh
