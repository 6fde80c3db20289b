"""A cached property for objects that several threads work on."""

from __future__ import annotations

import threading
from collections.abc import Callable
from typing import Any, Generic, TypeVar

T = TypeVar("T")


class lazy(Generic[T]):  # noqa: N801
    """A second thread waits for the first one's value, since two that compute it both take twice as long.

    `functools.cached_property` has no lock from Python 3.12 on, and before that one for all instances.
    """

    def __init__(self, compute: Callable[[Any], T]) -> None:
        self._compute = compute
        self._lock_name = f"lock of {compute.__name__}"
        self.__doc__ = compute.__doc__

    def __get__(self, instance: object, owner: type | None = None) -> T:
        if instance is None:
            return self  # type: ignore[return-value]
        known, name = instance.__dict__, self._compute.__name__
        with known.setdefault(self._lock_name, threading.RLock()):
            if name not in known:
                known[name] = self._compute(instance)
        known.pop(self._lock_name, None)
        value: T = known[name]
        return value
