"""The command line and the Python API: `prove`, `write_proofs`, `Options`, `Result` and `Status`.

They are imported on first use, so that a command which only talks to the warm server starts quickly.
"""

from __future__ import annotations

import importlib
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from prover.api import prove
    from prover.options import Options
    from prover.results import Result, Status
    from prover.saving import write_proofs

__all__ = ["Options", "Result", "Status", "prove", "write_proofs"]

_HOMES = {"prove": "api", "Options": "options", "Result": "results", "Status": "results", "write_proofs": "saving"}


def __getattr__(name: str) -> Any:
    if name not in _HOMES:
        raise AttributeError(f"module 'prover' has no attribute {name!r}")
    return getattr(importlib.import_module(f"prover.{_HOMES[name]}"), name)
