"""The command line and the Python API: `prove`, `write_proofs`, `Options`, `Result` and `Status`.

They are imported on first use, so that a command which only talks to the warm server starts quickly.
"""

from __future__ import annotations

import importlib
from typing import TYPE_CHECKING, Any

from hol.moved import redirect

if TYPE_CHECKING:
    from prover.api import prove
    from prover.options import Options
    from prover.results import Result, Status
    from prover.writing.saving import write_proofs

__all__ = ["Options", "Result", "Status", "prove", "write_proofs"]

_HOMES = {
    "prove": "api",
    "Options": "options",
    "Result": "results",
    "Status": "results",
    "write_proofs": "writing.saving",
}
_ONCE_FLAT = {
    "commands": "arguments",
    "running": "backends fallback ledger naming plans proving result_log solving theories",
    "processes": "cluster garbage runtime scouting workers",
    "reporting": "abridging comparison console html_report",
    "writing": "delivery saving splicing",
}
_MOVED = {name: f"prover.{folder}.{name}" for folder, names in _ONCE_FLAT.items() for name in names.split()}

redirect({f"prover.{name}": home for name, home in _MOVED.items()})


def __getattr__(name: str) -> Any:
    if name in _MOVED:
        return importlib.import_module(_MOVED[name])
    if name not in _HOMES:
        raise AttributeError(f"module 'prover' has no attribute {name!r}")
    return getattr(importlib.import_module(f"prover.{_HOMES[name]}"), name)
