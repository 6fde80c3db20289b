"""A file of results that a killed run resumes from.

Each line is a JSON object: a result, the format's version, and a digest of all that the result depends on. A line is
added with one write, so several workers can share the file. A torn line is passed over.
"""

from __future__ import annotations

import hashlib
import json
import os
from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import Any

from hol.errors import InputError
from hol.source import Source
from prover.results import Result, Status
from prover.running.solving import Plan
from strategies.syntax import Step

VERSION = 1

_OPENING = '{"log_version"'


def read_log(path: Path) -> Iterator[tuple[str, Result]]:
    """Each result with its digest."""
    try:
        lines = path.read_text(encoding="utf-8", errors="replace").split("\n")
    except FileNotFoundError:
        return
    except OSError as error:
        raise InputError(f"cannot read the log: {error.strerror}", path) from error
    for number, line in enumerate(lines, 1):
        if not (line.startswith(_OPENING) or _OPENING.startswith(line.strip())):
            raise InputError("this is not a result log; give --log another file", path, number)
        try:
            record: dict[str, Any] = json.loads(line)
            if record["log_version"] > VERSION:
                raise InputError("a later release of prove wrote this log", path, number)
            yield record["run"], Result.from_json(record)
        except (ValueError, KeyError, TypeError):
            continue


def _telling_options(step: Step) -> Mapping[str, object]:
    """Logs of format 1 were made before `lemmas` was an option, and are resumed if it is off."""
    return {name: value for name, value in step.options.items() if (name, value) != ("lemmas", False)}


class ResultLog:
    def __init__(self, path: Path, source: Source, backend: str, skip_proofs: bool) -> None:
        self._path = path
        self._setting = f"{source.path.resolve()}\0{source.digest}\0{backend}\0{skip_proofs}"
        self._known = {
            (run, result.span.start): result for run, result in read_log(path) if result.status is not Status.ERROR
        }

    def _digest(self, plan: Plan) -> str:
        strategy = plan.strategy
        steps = [
            (step.word, step.number, step.text, len(step.parts), _telling_options(step))
            for step in strategy.reachable(strategy.main)
        ]
        text = f"{self._setting}\0{strategy.name}\0{steps}\0{strategy.limits}\0{plan.timeout}"
        return hashlib.sha256(text.encode(errors="replace")).hexdigest()[:20]

    def find(self, plan: Plan, offset: int) -> Result | None:
        return self._known.get((self._digest(plan), offset))

    def append(self, plan: Plan, result: Result) -> None:
        line = json.dumps({"log_version": VERSION, "run": self._digest(plan), **result.to_json()})
        try:
            with open(self._path, "ab+", buffering=0) as file:
                size = file.seek(0, os.SEEK_END)
                is_torn = size and os.pread(file.fileno(), 1, size - 1) != b"\n"
                file.write(("\n" * bool(is_torn) + line + "\n").encode())
        except OSError as error:
            raise InputError(f"cannot write the log: {error.strerror}", self._path) from error
