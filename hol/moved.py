"""Keeps names and modules importable from where an earlier release had them. Nothing is imported until it is asked for.

    redirect({"prover.solving": "prover.running.solving"})

makes both names give one module object, so that a change made through either shows in both.
"""

from __future__ import annotations

import importlib
import sys
from collections.abc import Callable, Mapping, Sequence
from importlib.machinery import ModuleSpec
from types import ModuleType
from typing import TYPE_CHECKING, cast

if TYPE_CHECKING:
    from importlib.abc import Loader


def moved(**homes: str) -> Callable[[str], object]:
    """A module's `__getattr__`, from each name and the module that has it."""

    def find(name: str) -> object:
        if name not in homes:
            raise AttributeError(name)
        return getattr(importlib.import_module(homes[name]), name)

    return find


def redirect(homes: Mapping[str, str]) -> None:
    """From the old name of each module to its new one. Call it in the package that they have left."""
    sys.meta_path.insert(0, _Redirection(homes))


class _Redirection:
    """Both a finder and a loader. It inherits from neither, since `importlib.abc` would slow every start."""

    def __init__(self, homes: Mapping[str, str]) -> None:
        self._homes = homes

    def find_spec(self, name: str, path: Sequence[str] | None, target: ModuleType | None = None) -> ModuleSpec | None:
        return ModuleSpec(name, cast("Loader", self)) if name in self._homes else None

    def create_module(self, spec: ModuleSpec) -> None:
        """An empty module stands in until `exec_module`."""

    def exec_module(self, module: ModuleType) -> None:
        sys.modules[module.__name__] = importlib.import_module(self._homes[module.__name__])
