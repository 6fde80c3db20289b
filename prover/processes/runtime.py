"""Settings of the Python process, and how to start another like it."""

from __future__ import annotations

import ctypes
import gc
import os
import sys
import threading
from pathlib import Path
from typing import Any

_RECURSION_LIMIT = 20_000
_STACK_BYTES = 128 * 2**20  # reserved, not used, until a term is that deep
_COLLECTION_THRESHOLDS = (100_000, 4, 4)  # the whole heap is due after some 3 million objects have been kept
_M_ARENA_MAX = -8  # of glibc's malloc.h


def allow_deep_terms() -> None:
    if sys.getrecursionlimit() < _RECURSION_LIMIT:
        sys.setrecursionlimit(_RECURSION_LIMIT)
    threading.stack_size(_STACK_BYTES)


def _share_one_arena() -> None:
    """glibc gives threads their own arenas, and each keeps what is freed in it. Each goal has new threads."""
    if sys.platform == "linux" and (mallopt := getattr(ctypes.CDLL(None), "mallopt", None)):
        mallopt(_M_ARENA_MAX, 1)


def tune_for_search() -> None:
    """Search makes many objects and few cycles; and a thread that waits for Isabelle should not wait for Python too."""
    allow_deep_terms()
    _share_one_arena()
    gc.set_threshold(*_COLLECTION_THRESHOLDS)
    sys.setswitchinterval(0.001)


def own_module(name: str, *arguments: str) -> dict[str, Any]:
    """Arguments for `Popen` that run one of our modules, whatever the working folder holds."""
    search_path = os.pathsep.join(filter(None, [str(Path(__file__).parents[2]), os.environ.get("PYTHONPATH")]))
    return {"args": [sys.executable, "-P", "-m", name, *arguments], "env": {**os.environ, "PYTHONPATH": search_path}}
