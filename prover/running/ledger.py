"""Brings `assumes` up to date with what the run has shown since.

A goal can only rest on earlier ones, so it is enough to pass the results through here in order.
"""

from __future__ import annotations

from dataclasses import replace
from pathlib import Path

from hol.backend import Assumption, Doubt
from prover.results import Result, Status


class Ledger:
    def __init__(self) -> None:
        self._results: dict[tuple[str, Path, int | None], Result] = {}

    def copy(self) -> Ledger:
        other = Ledger()
        other._results = dict(self._results)
        return other

    def result_at(self, strategy: str, file: Path, offset: int | None) -> Result | None:
        return self._results.get((strategy, file.resolve(), offset))

    def _result_for(self, strategy: str, assumption: Assumption) -> Result | None:
        return self.result_at(strategy, assumption.file, assumption.offset) if assumption.file else None

    def refuted_under(self, result: Result) -> list[Result]:
        """The refuted goals that `result` rests on."""
        earlier = (self._result_for(result.strategy, assumption) for assumption in result.assumes)
        return [found for found in earlier if found and found.status is Status.REFUTED]

    def open_under(self, result: Result) -> list[Result]:
        """The goals that `result` rests on, whose `sorry` this run tried in vain to replace."""
        holes = (assumption for assumption in result.assumes if assumption.doubt is Doubt.SORRY)
        earlier = (self._result_for(result.strategy, assumption) for assumption in holes)
        return [found for found in earlier if found and found.status in (Status.TIMEOUT, Status.UNKNOWN)]

    def enter(self, result: Result) -> Result:
        assumes: list[Assumption] = []
        for assumption in result.assumes:
            earlier = self._result_for(result.strategy, assumption)
            assumes += earlier.assumes if earlier and earlier.status is Status.PROVED else [assumption]
        result = replace(result, assumes=tuple(dict.fromkeys(assumes)))
        if refuted := self.refuted_under(result):
            names = ", ".join(found.name or f"the lemma at line {found.line}" for found in refuted)
            result = result.withdrawn(f"its proof rested on {names}, which is refuted, and is withdrawn")
        self._results[result.strategy, Path(result.file).resolve(), result.span.start] = result
        return result
