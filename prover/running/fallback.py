"""What a run does when the driver does not work on the Isabelle at hand: the engine searches, and a build checks."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import replace

from hol.errors import InputError
from hol.source import Source
from isabelle_driver.batch import BatchChecker
from isabelle_driver.batch_text import Proposal
from isabelle_driver.errors import CoreFailure
from prover.events import Event, Notice
from prover.results import Result, Status


class Fallback:
    consequence = (
        "the built-in engine searches and `isabelle build` checks; lost are Sledgehammer, Nitpick, "
        "all goals beyond the engine, and an exact list of what each proof assumes"
    )

    def __init__(self, failure: CoreFailure, checker: BatchChecker) -> None:
        self.failure = failure
        self._checker = checker

    @property
    def cause(self) -> str:
        return f"{self.failure.part} does not work on this Isabelle (`prove doctor` says why)"

    @property
    def notice(self) -> str:
        return f"{self.cause}, so {self.consequence}"

    def checked(
        self, source: Source, results: Sequence[Result], errors: Sequence[InputError], skip_proofs: bool
    ) -> Iterator[Event]:
        """The engine's `results` as they stand after Isabelle has seen them, and what else it has to say."""
        settled: dict[int, Result] = {}
        for strategy in dict.fromkeys(result.strategy for result in results):
            own = [result for result in results if result.strategy == strategy]
            proved = {Proposal(r.span.start, r.proof or "", r.lemmas): r for r in own if r.status is Status.PROVED}
            if not proved:
                continue
            refuted = [result.span.start for result in own if result.status is Status.REFUTED]
            findings = self._checker.check(source, list(proved), refuted, errors, skip_proofs)
            yield from map(Notice, findings.warnings)
            yield from findings.errors
            for proposal, result in proved.items():
                if proposal in findings.assumes:
                    assumes = tuple(findings.assumes[proposal])
                    settled[id(result)] = replace(result, checked_by="isabelle", assumes=assumes)
                else:
                    cause = findings.rejected[proposal].partition("\n")[0].rstrip(":")
                    settled[id(result)] = result.withdrawn(f"Isabelle did not confirm the engine's proof: {cause}")
        yield from (settled.get(id(result), result) for result in results)
