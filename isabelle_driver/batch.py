"""Checks proofs with a plain `isabelle build`, which needs no ML of ours and so works where the driver does not.

A build says only where its first error is. That place is set aside, and the rest is built again.
"""

from __future__ import annotations

import re
import threading
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path

from hol.backend import Assumption
from hol.errors import BrokenEnvironment, InputError, Rejected
from hol.keywords import MAIN_KEYWORDS
from hol.source import Source
from isabelle_driver.batch_text import BatchText, Origin, Proposal, Setbacks
from isabelle_driver.build import Build, private_folder_name
from isabelle_driver.execution import broken_proof_warning, tidy
from isabelle_driver.goal import check_addition, closing_command
from isabelle_driver.imports import Resolver
from isabelle_driver.installation import Installation
from isabelle_driver.libraries import Heap, Progress, checking_session, provide_heap

BUILD_SECONDS = 300.0

_PLACE = re.compile(r'\(line (\d+) of "(?:[^"]*/)?([^"/]*)\.thy"\)')
_WRONG_PROOF = 'theory Trial imports Main begin\nlemma "False"\nby (rule TrueI)\nend\n'
_WRONG_LINE = 3


@dataclass(frozen=True, slots=True)
class _Failure:
    """With no `place`, a theory and a line, the build ran out of time."""

    message: str
    place: tuple[str, int] | None = None


@dataclass
class Findings:
    """Each proposal is either under `assumes`, with all that is unproved before it, or under `rejected`."""

    assumes: dict[Proposal, Sequence[Assumption]] = field(default_factory=dict)
    rejected: dict[Proposal, str] = field(default_factory=dict)
    errors: list[InputError] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)


class BatchChecker:
    def __init__(
        self, installation: Installation, directories: Sequence[Path], logic: str | None, progress: Progress
    ) -> None:
        self._installation = installation
        self._resolver = Resolver(installation, directories, logic)
        self._progress = progress

    def try_out(self) -> None:
        """A build that passes counts only if one with a wrong proof fails there. Raises `BrokenEnvironment`."""
        failure = self._build(Heap("HOL", ()), "Trial", {"Trial": _WRONG_PROOF})
        if failure is None or failure.place != ("Trial", _WRONG_LINE):
            said = failure.message if failure else "(it passed)"
            raise BrokenEnvironment(f"`isabelle build` does not point out a wrong proof. It said:\n{said}")

    def check(
        self,
        source: Source,
        proposals: Sequence[Proposal],
        refuted: Collection[int] = (),
        known_errors: Sequence[InputError] = (),
        skip_proofs: bool = False,
    ) -> Findings:
        """`refuted` are the offsets of false goals, on which no proof may rest."""
        (file,), library = self._resolver.resolve([source])
        heap = provide_heap(self._installation, library, self._progress)
        findings, setbacks = Findings(), Setbacks(refuted, known_errors)
        groups = [[proposal for proposal in proposals if _is_well_formed(proposal, findings)]]
        while groups:
            group = [p for p in groups.pop() if p not in findings.assumes and p not in findings.rejected]
            if not group:
                continue
            text = BatchText(file, group, setbacks, skip_proofs)
            unseen = [error for error in setbacks.refused.values() if error not in findings.errors]
            findings.errors += [error for error in unseen if error in text.mistakes.errors]
            if not text.assumes:
                findings.rejected |= dict.fromkeys(group, "it depends on a mistake or a broken step before it")
                continue
            self._progress(f"checking {source.path.name} with `isabelle build`")
            theories = {name: "\n".join(line for line, _ in lines) for name, lines in text.lines.items()}
            failure = self._build(heap, text.name, theories)
            if failure is None:
                findings.assumes |= text.assumes
            elif failure.place:
                _set_aside(_origin_of(failure, text), failure.message, text, setbacks, findings)
            elif len(group) == 1:
                findings.rejected[group[0]] = failure.message
            else:
                groups += [group[len(group) // 2 :], group[: len(group) // 2]]
                continue
            groups.append(group)
        return findings

    def _build(self, heap: Heap, name: str, theories: Mapping[str, str]) -> _Failure | None:
        folder = private_folder_name()
        session = f"Prove_Check_{folder.name.rpartition('-')[2]}"
        build = Build(self._installation, folder, [*heap.arguments, "-d", str(folder), session], session)
        timer = threading.Timer(BUILD_SECONDS, build.kill)
        try:
            # With no proof forked, the first error in the text is the one that is reported.
            root = checking_session(self._installation, session, heap.session, name, {"parallel_proofs": "0"})
            (folder / "ROOT").write_text(root)
            for theory, text in theories.items():
                (folder / f"{theory}.thy").write_text(text, encoding="utf-8", errors="replace")
            build.start()
            timer.start()
            errors = [line.removeprefix("***").strip() for line in build.lines() if line.startswith("***")]
            if build.succeeded():
                return None
            if not timer.is_alive():
                return _Failure(f"the build did not finish within {BUILD_SECONDS:.0f} s")
        finally:
            timer.cancel()
            build.close()
        commands = [line for line in errors if line.startswith("At command")]
        places = (found for line in commands or errors if (found := _PLACE.search(line)) and found[2] in theories)
        if (place := next(places, None)) is None:
            raise BrokenEnvironment(f"`isabelle build` failed. It said:\n{build.recent_output or '(nothing)'}")
        message = "\n".join(errors[: errors.index(commands[0])] if commands else errors)
        return _Failure(tidy(message), (place[2], int(place[1])))


def _is_well_formed(proposal: Proposal, findings: Findings) -> bool:
    try:
        closing_command(proposal.proof, MAIN_KEYWORDS)
        for lemma in proposal.lemmas:
            check_addition(lemma, MAIN_KEYWORDS)
    except Rejected as error:
        findings.rejected[proposal] = str(error)
    return proposal not in findings.rejected


def _origin_of(failure: _Failure, text: BatchText) -> Origin | None:
    theory, line = failure.place or ("", 0)
    return next((origin for _, origin in text.lines[theory][line - 1 : line]), None)


def _set_aside(origin: Origin | None, message: str, text: BatchText, setbacks: Setbacks, findings: Findings) -> None:
    """Each call takes something out of the next text, so the builds come to an end."""
    if origin is None or origin.block.head.keyword == "end":
        findings.rejected |= dict.fromkeys(text.assumes, f"Isabelle refuses the theory: {message}")
    elif origin.proposal:
        findings.rejected[origin.proposal] = message
    else:
        source, command = origin.source, origin.block.commands[origin.index]
        if origin.index and origin.index < setbacks.broken.get(origin.key, len(origin.block.commands)):
            setbacks.broken[origin.key] = origin.index
            if not text.mistakes.lost_fact_in(command):
                findings.warnings.append(broken_proof_warning(source, source.line_of(command.start), message))
        else:
            setbacks.refused[origin.key] = source.error(command.start, message)
