"""The answer for one goal, and its JSON form."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import asdict, dataclass, fields, replace
from enum import StrEnum
from pathlib import Path
from typing import Any

from hol.backend import Assumption, Doubt
from hol.keywords import Role
from hol.outline import Hole
from hol.source import Source


class Status(StrEnum):
    PROVED = "proved"
    REFUTED = "refuted"
    UNKNOWN = "unknown"
    TIMEOUT = "timeout"
    UNSUPPORTED = "unsupported"
    ERROR = "error"


@dataclass(frozen=True, slots=True)
class Span:
    """Where a proof goes, as offsets into the theory's text."""

    start: int
    end: int
    statement: int  # new lemmas go before this
    replaces_oops: bool


@dataclass(frozen=True, slots=True)
class Result:
    file: str
    line: int
    column: int
    name: str | None
    status: Status
    strategy: str
    seconds: float
    span: Span
    text_digest: str
    checked_by: str | None = None
    proof: str | None = None
    lemmas: tuple[str, ...] = ()
    assumes: tuple[Assumption, ...] = ()
    counterexample: Mapping[str, str] | None = None
    message: str | None = None
    attempt: tuple[str, ...] = ()
    open_subgoals: tuple[str, ...] = ()
    conjectures: tuple[str, ...] = ()
    trace: str | None = None
    faults: tuple[str, ...] = ()
    progress: tuple[str, ...] = ()

    def withdrawn(self, message: str) -> Result:
        return replace(self, status=Status.UNKNOWN, checked_by=None, proof=None, lemmas=(), assumes=(), message=message)

    def to_json(self) -> dict[str, Any]:
        assumes = [
            {"name": a.name, "why": a.doubt.value, "file": a.file and str(a.file), "line": a.line, "offset": a.offset}
            for a in self.assumes
        ]
        return {**asdict(self), "assumes": assumes, "seconds": round(self.seconds, 4)}

    @classmethod
    def from_json(cls, data: Mapping[str, Any]) -> Result:
        """Keys that this release does not know are ignored."""
        known = {f.name: data[f.name] for f in fields(cls) if f.name in data}
        known |= {name: tuple(value) for name, value in known.items() if isinstance(value, list)}
        assumes = tuple(
            Assumption(a["name"], Doubt(a["why"]), a["file"] and Path(a["file"]), a["line"], a["offset"])
            for a in data["assumes"]
        )
        return cls(**{**known, "status": Status(data["status"]), "span": Span(**data["span"]), "assumes": assumes})


def blank_result(source: Source, hole: Hole, strategy: str) -> Result:
    replaces_oops = hole.block.commands[hole.last].role is Role.ABANDON and hole.command.depth == 1
    span = Span(hole.start, hole.end, hole.block.head.start, replaces_oops)
    return Result(str(source.path), hole.line, hole.column, hole.name, Status.TIMEOUT, strategy, 0, span, source.digest)
