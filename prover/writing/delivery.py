"""What the command line does with the proofs at the end: --write, --output and --diff."""

from __future__ import annotations

import difflib
from argparse import Namespace
from collections.abc import Sequence
from pathlib import Path

from hol.backend import Backend
from hol.draft import MISSING_PROOF_CAUSES
from hol.errors import BackendFault, InputError
from hol.outline import Selection
from hol.source import Source
from prover.reporting.console import Console
from prover.results import Result, Status
from prover.writing.saving import write_atomically
from prover.writing.splicing import splice


def deliver(
    sources: Sequence[Source],
    results: Sequence[Result],
    arguments: Namespace,
    backend: Backend | None,
    console: Console,
) -> bool:
    """Whether every file could be written. Without a `backend`, the new text is not loaded again."""
    complete = True
    for source in sources:
        proved = [r for r in results if r.status is Status.PROVED and Path(r.file).absolute() == source.path.absolute()]
        new = _checked(source, proved, arguments.skip_proofs, backend, console)
        try:
            if arguments.diff:
                old_lines, new_lines = (_lines(version) for version in (source, new))
                console.out(
                    "".join(difflib.unified_diff(old_lines, new_lines, str(source.path), str(source.path))), end=""
                )
            elif arguments.output:
                write_atomically(_output_path(source, sources, arguments), new.data)
            elif new.data != source.data:
                write_atomically(source.path, new.data, source.data)
                console.note(f"wrote {source.path}")
        except InputError as error:
            console.error(f"{error}; its proofs are printed above")
            complete = False
    return complete


def _lines(source: Source) -> list[str]:
    text = source.saved.characters if source.saved else source.text
    return [
        line if line.endswith("\n") else f"{line}\n\\ No newline at end of file\n" for line in text.splitlines(True)
    ]


def _output_path(source: Source, sources: Sequence[Source], arguments: Namespace) -> Path:
    output: Path = arguments.output
    folders = [Path(given) for given in arguments.files if Path(given).is_dir()]
    if len(sources) == 1 and not folders and not output.is_dir():
        return output
    inside = (source.path.relative_to(folder) for folder in folders if source.path.is_relative_to(folder))
    path = output / next(inside, source.path.name)
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise InputError(f"cannot make this folder: {error.strerror}", path.parent) from error
    return path


def _checked(source: Source, proved: Sequence[Result], skip: bool, backend: Backend | None, console: Console) -> Source:
    """An `oops` that is proved becomes a fact, perhaps a simp rule or a second of its name, and can break the rest."""
    new = splice(source, proved)
    harmless = [result for result in proved if not result.span.replaces_oops]
    if backend is None or (len(harmless) == len(proved) and not any(result.lemmas for result in proved)):
        return new
    try:
        known = len(_problems(source, skip, backend))
        problems = _problems(new, skip, backend)
    except (InputError, BackendFault) as error:
        known, problems = 0, [str(error)]
    if len(problems) <= known:
        return new
    kept = harmless if len(harmless) < len(proved) else [result for result in proved if not result.lemmas]
    left = ", ".join(str(result.line) for result in proved if result not in kept)
    console.warn(f"{source.path}: the proofs for line {left} are left out, since the theory then fails: {problems[-1]}")
    return _checked(source, kept, skip, backend, console)


def _problems(source: Source, skip: bool, backend: Backend) -> list[str]:
    """A missing proof is not among them: supplying one must not make up for breaking another."""
    theory = backend.load_draft(source, Selection(), skip)
    errors = [str(error) for error in theory.errors if error.cause not in MISSING_PROOF_CAUSES]
    return [*theory.warnings, *errors]
