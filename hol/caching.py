"""Caches that keep terms alive.

Their bounds suit the largest theory. Left alone, they would go on filling with the terms of finished ones for
thousands of goals, so they are emptied between theories.
"""

from __future__ import annotations

from collections.abc import Callable
from functools import lru_cache
from typing import TYPE_CHECKING, Any, TypeVar

if TYPE_CHECKING:
    from functools import _lru_cache_wrapper as Cache

T = TypeVar("T")

_MOST_CARRIED_OVER = 2000  # entries in all: small theories share much of the library, and hold little else
_caches: list[Cache[Any]] = []


def term_cache(size: int) -> Callable[[Callable[..., T]], Cache[T]]:
    def cached(function: Callable[..., T]) -> Cache[T]:
        _caches.append(cache := lru_cache(maxsize=size)(function))
        return cache

    return cached


def forget_earlier_theories() -> None:
    if sum(cache.cache_info().currsize for cache in _caches) > _MOST_CARRIED_OVER:
        for cache in _caches:
            cache.cache_clear()
