"""Compares how the built-in engine and Isabelle read theories. Any difference is a fault; a refusal is not.

python -m benchmarks.comparison FOLDER... --statements 10000 --definitions 200 --packages 500 --distribution
"""

from __future__ import annotations

import argparse
import json
import sys
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import asdict
from itertools import zip_longest
from pathlib import Path

from benchmarks.comparison.definitions import definition_theories
from benchmarks.comparison.packages import package_theories
from benchmarks.comparison.reading import END, differences, read
from benchmarks.comparison.statements import statement_theories
from benchmarks.comparison.steps import step_theories
from hol.errors import InputError
from hol.outline import read_header
from hol.source import Source, read_source
from hol_engine.backend import BuiltinBackend
from isabelle_driver.backend import IsabelleBackend
from isabelle_driver.installation import Installation, find_isabelle
from prover.processes.runtime import tune_for_search
from prover.running.backends import NO_ISABELLE
from prover.running.theories import collect_sources


def on_main_alone(installation: Installation) -> Iterator[Source]:
    """The theories of Isabelle's distribution that import only Main."""
    for path in sorted((Path(installation.settings["ISABELLE_HOME"]) / "src").rglob("*.thy")):
        source = read_source(path)
        if path.name != "Pure.thy" and [token.text for token in read_header(source).imports] == ["Main"]:
            yield source


def sources_of(arguments: argparse.Namespace, installation: Installation) -> Iterator[Source]:
    yield from collect_sources(arguments.paths)
    yield from on_main_alone(installation) if arguments.distribution else ()
    for name, text in (
        *statement_theories(arguments.statements, arguments.seed),
        *definition_theories(arguments.definitions, arguments.seed),
        *package_theories(arguments.packages, arguments.seed),
        *step_theories(arguments.scripts, arguments.seed),
    ):
        yield Source(Path(f"{name}.thy"), text)


def describe(source: Source, place: str, ours: Sequence[str], theirs: Sequence[str]) -> str:
    """Shows the first entries that differ."""
    number = place.partition(":")[0]
    line = source.text.splitlines()[int(number) - 1 :][:1] if number.isdecimal() else []
    own, other = next((a, b) for a, b in zip_longest(ours, theirs, fillvalue="nothing") if a != b)
    return "\n  ".join([f"{source.path}:{place}", *line, f"engine:   {own}", f"Isabelle: {other}"])


def main() -> int:
    parser = argparse.ArgumentParser(prog="python -m benchmarks.comparison", description=__doc__)
    parser.add_argument("paths", nargs="*", type=Path, metavar="FILE.thy|FOLDER")
    parser.add_argument("--statements", type=int, default=0, help="this many random statements")
    parser.add_argument("--definitions", type=int, default=0, help="this many random theories of datatypes and proofs")
    parser.add_argument("--packages", type=int, default=0, help="this many random theories of the other commands")
    parser.add_argument("--scripts", type=int, default=0, help="this many random scripts of single steps")
    parser.add_argument("--distribution", action="store_true", help="Isabelle's theories that import only Main")
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument("--record", type=Path, metavar="FILE.jsonl", help="keep each text with Isabelle's reading")
    arguments = parser.parse_args()
    tune_for_search()
    installation = find_isabelle() or sys.exit(NO_ISABELLE)
    counts, records = Counter[str](), []
    with IsabelleBackend(installation) as isabelle:
        for source in sources_of(arguments, installation):
            try:
                ours = read(BuiltinBackend(), source)
                theirs = read(isabelle, source, like=ours)
            except InputError as error:
                print(f"not loaded: {error}")
                continue
            counts.update(theories=1, goals=len(ours.goals.keys() - {END}), facts=sum(map(len, ours.facts.values())))
            for place, own, other in differences(ours, theirs):
                counts["differences"] += 1
                print(describe(source, place, own, other), flush=True)
            records.append(
                json.dumps({"name": source.path.name, "text": source.text, "reading": asdict(theirs)}) + "\n"
            )
    if arguments.record:
        arguments.record.write_text("".join(records))
    print(", ".join(f"{counts[key]} {key}" for key in ("theories", "goals", "facts", "differences")))
    return int(counts["differences"] > 0)


if __name__ == "__main__":
    sys.exit(main())
