"""Keeps a name importable from a module that it has left, where importing it back would make a cycle."""

from __future__ import annotations

import importlib
from collections.abc import Callable


def moved(**homes: str) -> Callable[[str], object]:
    """A module's `__getattr__`, from each name and the module that has it."""

    def find(name: str) -> object:
        if name not in homes:
            raise AttributeError(name)
        return getattr(importlib.import_module(homes[name]), name)

    return find
