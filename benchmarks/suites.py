"""A suite as a list of theories with the goals wanted from each, in a temporary copy."""

from __future__ import annotations

import contextlib
import csv
import shutil
import tempfile
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

from hol.backend import Goal
from hol.draft import read_draft
from hol.outline import Place, Selection, find_holes, read_header
from hol.source import Source, read_source
from isabelle_driver.backend import IsabelleBackend
from prover.options import Options
from prover.running.backends import Backends
from prover.running.theories import collect_sources

GOALS_FILE = "goals.csv"


@dataclass(frozen=True, slots=True)
class Entry:
    source: Source
    places: tuple[Place, ...]
    skip_proofs: bool


def _holes(source: Source, of_termination: bool) -> tuple[Place, ...]:
    """A `termination sorry` is taken for granted, and is counted apart from the goals of a suite."""
    holes = find_holes(source, read_draft(source, read_header(source), are_all_keywords=False), Selection())
    return tuple(hole.place for hole in holes if (hole.block.head.keyword == "termination") == of_termination)


def termination_holes(folder: Path, every: int = 1, offset: int = 0) -> list[Entry]:
    entries = [Entry(source, _holes(source, True), False) for source in collect_sources([folder])]
    return [entry for entry in entries if entry.places][offset::every]


def read_suite(folder: Path, every: int = 1, offset: int = 0) -> list[Entry]:
    """Every `every`-th row of goals.csv if the folder has one, and otherwise every `every`-th theory."""
    if not (folder / GOALS_FILE).is_file():
        return [Entry(source, _holes(source, False), False) for source in collect_sources([folder])[offset::every]]
    places: dict[str, list[Place]] = {}
    with open(folder / GOALS_FILE, newline="", encoding="utf-8") as file:
        for row in list(csv.DictReader(file))[offset::every]:
            places.setdefault(row["file"], []).append(Place(int(row["line"]), int(row["column"])))
    return [Entry(read_source(folder / name), tuple(own), True) for name, own in places.items()]


def _remove(folder: Path) -> None:
    for path in (folder, *folder.rglob("*")):
        path.chmod(0o700)
    shutil.rmtree(folder)


@contextlib.contextmanager
def copy_of(folder: Path) -> Iterator[Path]:
    """At a fixed place, so that a log can be resumed. ML in a theory may write beside it."""
    copy = Path(tempfile.gettempdir()) / f"prove-suite-{folder.resolve().name}"
    if copy.exists():  # left by a run that was killed
        _remove(copy)
    shutil.copytree(folder, copy, copy_function=shutil.copyfile)
    try:
        yield copy
    finally:
        _remove(copy)


def loaded_goals(suite: Path, backends: Backends) -> Iterator[tuple[Source, Goal]]:
    """On Isabelle, a theory at a time, with the other proofs skipped."""
    with copy_of(suite) as folder:
        backend, entries = backends.get(Options(backend="isabelle"), print), read_suite(folder)
        if isinstance(backend, IsabelleBackend):
            backend.prepare([entry.source for entry in entries])
        for entry in entries:
            for goal in backend.load(entry.source, Selection(places=entry.places), skip_proofs=True).goals:
                yield entry.source, goal
