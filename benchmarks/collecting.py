"""Turns folders of theories into a suite: `python -m benchmarks.collecting FOLDER... --into SUITE`.

The suite is a copy of the folders. Its goals.csv has a row for each proof command that begins with an induction:

    file,line,column,command,author_method
    IMP/Star.thy,12,1,proof,(induction rule: star.induct)

A row is kept only if its theory loads with no mistake and the author's call applies there, so that a failure on the
suite is the search's own. What is left out is printed, with the cause. `--rule-inductions` keeps only the
inductions on a derivation.
"""

from __future__ import annotations

import argparse
import csv
import re
import shutil
import sys
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import partial
from pathlib import Path

from benchmarks.suites import GOALS_FILE
from hol.backend import Backend, Goal, State
from hol.deadline import Deadline
from hol.definitions import DefinedBy
from hol.errors import BackendFault, BrokenEnvironment, InputError, Unsupported
from hol.logic import dest_rule, predicate_of
from hol.outline import Place, Selection
from hol.source import Source, read_source
from isabelle_driver.backend import IsabelleBackend
from isabelle_driver.imports import Resolver
from prover.commands.check import written_call, written_inductions
from prover.options import Options
from prover.processes.runtime import allow_deep_terms
from prover.running.backends import Backends, Listener, isabelle_for
from prover.running.theories import collect_sources
from selfie.induction import read_induction

_COLUMNS = ("file", "line", "column", "command", "author_method")
_SECONDS_TO_APPLY = 10.0


@dataclass(frozen=True, slots=True)
class WrittenInduction:
    path: Path
    place: Place
    command: str
    call: str
    is_on_derivation: bool


def make_suite(
    folders: Sequence[Path], suite: Path, options: Options, report: Listener, only_derivations: bool = False
) -> int:
    """The number of goals. The table is written last, so an interrupted run leaves no suite that looks whole."""
    _check_places(folders, suite)
    installation = isabelle_for(options)
    resolver = Resolver(installation, options.directories, options.logic) if installation else None
    _copy(folders, suite)
    sources = collect_sources(_with_inductions(suite, resolver, report))
    kept: list[WrittenInduction] = []
    with Backends() as backends:
        backend = backends.get(options, report)
        if sources and isinstance(backend, IsabelleBackend):
            backend.prepare(sources)
        for source in sources:
            try:
                confirmed = _confirmed(source, backend, report)
            except (InputError, BackendFault) as error:
                report(_left_out(source.path, error))
            else:
                own = [one for one in confirmed if one.is_on_derivation or not only_derivations]
                report(f"{source.path}: goals: {len(own)}")
                kept += own
    if not kept:
        raise InputError("no theory here has an induction that could be made a goal", suite)
    _write_table(kept, suite)
    return len(kept)


def _check_places(folders: Sequence[Path], suite: Path) -> None:
    if suite.exists() and (not suite.is_dir() or any(suite.iterdir())):
        raise InputError("this exists already; name a new folder for the suite", suite)
    names = [folder.resolve().name for folder in folders]
    for folder, name in zip(folders, names, strict=True):
        if not folder.is_dir():
            raise InputError("this is not a folder", folder)
        if suite.resolve().is_relative_to(folder.resolve()):
            raise InputError(f"the suite cannot lie inside {folder}, which it copies", suite)
        if names.count(name) > 1:
            raise InputError("another of the folders has the same name; give a folder that holds both", folder)


def _copy(folders: Sequence[Path], suite: Path) -> None:
    """Side by side and whole, so that a path from one of the folders into another keeps working."""
    for folder in folders:
        shutil.copytree(
            folder,
            suite / folder.resolve().name,
            ignore=shutil.ignore_patterns(".*"),
            copy_function=shutil.copyfile,
            ignore_dangling_symlinks=True,
        )


def _with_inductions(suite: Path, resolver: Resolver | None, report: Listener) -> Iterator[Source]:
    """Imports are resolved one theory at a time, since a missing one would fail the heap that serves them all."""
    for path in sorted(suite.rglob("*.thy")):
        try:
            source = read_source(path)
            if written_inductions(source):
                if resolver:
                    resolver.resolve([source])
                yield source
        except InputError as error:
            report(_left_out(path, error))


def _confirmed(source: Source, backend: Backend, report: Listener) -> list[WrittenInduction]:
    confirmed = []
    for goal in backend.load(source, Selection(places=tuple(written_inductions(source))), skip_proofs=True).goals:
        hole = goal.hole
        call = " ".join((written_call(source, hole.command) or "").split())
        try:
            _try_call(goal, call)
        except Unsupported as error:
            report(_left_out(f"{source.path}:{hole.line}", error))
        else:
            is_on_derivation = _follows_derivation(goal.state(), call)
            confirmed.append(WrittenInduction(source.path, hole.place, hole.command.keyword, call, is_on_derivation))
    return confirmed


def _follows_derivation(state: State, call: str) -> bool:
    """Whether its rule takes a fact about an inductive predicate. With no rule named, a chained fact chooses one."""
    try:
        rule = read_induction(call, state).rule
    except InputError:  # as for a rule that is instantiated in place
        rule = None
    if rule:
        taken = dest_rule(rule.statement).premises[:1]
    else:
        taken = state.whole_subgoal.premises[:1] if re.search(r"\b(rule|set|pred) ?:", call) else state.chained[:1]
    definitions = (state.context.definition(predicate_of(fact) or "") for fact in taken)
    return any(own and own.defined_by is DefinedBy.INDUCTIVE for own in definitions)


def _try_call(goal: Goal, call: str) -> None:
    if Deadline().attempt(_SECONDS_TO_APPLY, partial(goal.state().apply, call)) is None:
        raise Unsupported(f"({call}) does not apply")


def _left_out(subject: Path | str, error: Exception) -> str:
    first_line = str(error).partition("\n")[0]
    return f"{subject}: left out: {first_line}"


def _write_table(inductions: Sequence[WrittenInduction], suite: Path) -> None:
    with open(suite / GOALS_FILE, "w", newline="", encoding="utf-8") as file:
        table = csv.writer(file, lineterminator="\n")
        table.writerow(_COLUMNS)
        for induction in inductions:
            name, place = induction.path.relative_to(suite).as_posix(), induction.place
            table.writerow([name, place.line, place.column, induction.command, f"({induction.call})"])


def main(words: Sequence[str] | None = None) -> int:
    parser = argparse.ArgumentParser(
        prog="python -m benchmarks.collecting", description="Makes a suite of the inductions in folders of theories."
    )
    parser.add_argument("folders", nargs="+", type=Path, metavar="FOLDER")
    parser.add_argument("--into", type=Path, required=True, metavar="SUITE", help="a new folder")
    parser.add_argument("--backend", choices=["isabelle", "builtin"], default="isabelle")
    parser.add_argument("--rule-inductions", action="store_true", help="only those")
    arguments = parser.parse_args(words)
    allow_deep_terms()
    try:
        options = Options(backend=arguments.backend)
        report = partial(print, flush=True)
        count = make_suite(arguments.folders, arguments.into, options, report, arguments.rule_inductions)
    except (InputError, OSError) as error:
        print(error, file=sys.stderr)
        return 2
    except (BrokenEnvironment, BackendFault) as error:
        print(error, file=sys.stderr)
        return 3
    print(f"{arguments.into}: goals: {count}")
    return 0


if __name__ == "__main__":
    sys.exit(main())
