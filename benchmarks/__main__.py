"""Runs suites through the product: `python -m benchmarks FOLDER... [--strategy NAME] [--every 3] ...`."""

from __future__ import annotations

import argparse
import time
from collections import Counter
from dataclasses import replace
from itertools import product
from pathlib import Path

import psutil

from benchmarks.building import build_errors
from benchmarks.suites import copy_of, read_suite, termination_holes
from hol.errors import InputError
from isabelle_driver.backend import IsabelleBackend
from prover import api
from prover.events import Loaded
from prover.options import Options
from prover.processes.runtime import tune_for_search
from prover.reporting.comparison import table
from prover.results import Result, Status
from prover.running.backends import Backends


def run_suite(folder: Path, offset: int, arguments: argparse.Namespace, backends: Backends) -> None:
    options = Options(
        strategy=arguments.strategy,
        compare=arguments.compare,
        backend=arguments.backend,
        timeout=arguments.timeout,
        log=arguments.log,
        journal=arguments.journal,
    )
    entries = (termination_holes if arguments.termination else read_suite)(folder, arguments.every, offset)
    backend = backends.get(options, print)
    if isinstance(backend, IsabelleBackend):
        backend.prepare([entry.source for entry in entries])
    results: list[Result] = []
    results_due = 0
    memory, python_seconds, mark = [], 0.0, time.process_time()
    for entry in entries:
        places = () if arguments.all_holes and not entry.skip_proofs else entry.places
        own = replace(options, lines=places, skip_proofs=entry.skip_proofs)
        for event in api.run([entry.source], own, backends, print):
            if isinstance(event, Result):
                results.append(event)
                python_seconds += time.process_time() - mark
                memory.append(psutil.Process().memory_info().rss // 2**20)
                place = f"{Path(event.file).name}:{event.line}"
                print(f"{place:40} {event.strategy:10} {event.status:12} {event.seconds:6.2f} s", flush=True)
                for fault in (*event.faults, *[event.message] * (event.status is Status.ERROR)):
                    print(f"  internal error: {fault}")
            elif isinstance(event, Loaded):
                results_due += event.results_due
            elif isinstance(event, InputError):
                print(f"refused: {event}")
            mark = time.process_time()
    if results:
        print(f"\n{folder.name}: {dict(Counter(str(result.status) for result in results))}")
        print(table(results, options.timeout))
        print(f"goals with an internal error: {sum(bool(r.faults) or r.status is Status.ERROR for r in results)}")
        print(f"goals with no result: {results_due - len(results)}")
        print(f"longest goal: {max(result.seconds for result in results):.2f} s")
        print(
            f"Python's processor time over the goals' wall time: {python_seconds / sum(r.seconds for r in results):.0%}"
        )
        quarters = [memory[(len(memory) - 1) * quarter // 4] for quarter in range(1, 5)]
        print(f"Python's memory after each quarter of the goals: {quarters} MiB")
    if arguments.build:
        errors = build_errors([entry.source for entry in entries], results)
        print(*errors, f"the proofs, written back, {'fail' if errors else 'pass'} `isabelle build`", sep="\n")


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m benchmarks", description=__doc__)
    parser.add_argument("folders", nargs="+", type=Path, metavar="FOLDER")
    parser.add_argument("--strategy", default="default")
    parser.add_argument("--compare")
    parser.add_argument("--backend", choices=["isabelle", "builtin"], default="isabelle")
    parser.add_argument("--timeout", type=float, default=30)
    parser.add_argument("--every", type=int, default=1, help="take every n-th goal or theory; 3 gives the sample")
    parser.add_argument("--offset", type=int, default=0, help="where --every starts")
    parser.add_argument("--all-offsets", action="store_true", help="every goal, in as many like passes as --every says")
    holes = parser.add_mutually_exclusive_group()
    holes.add_argument("--all-holes", action="store_true", help="also those in termination proofs")
    holes.add_argument("--termination", action="store_true", help="only those")
    parser.add_argument("--log", type=Path, help="append results here, and resume from it")
    parser.add_argument("--journal", type=Path, help="append each move's outcome here, for benchmarks.fitting")
    parser.add_argument("--build", action="store_true", help="write the proofs into a copy, and build that in Isabelle")
    arguments = parser.parse_args()
    offsets = range(arguments.every) if arguments.all_offsets else [arguments.offset]
    tune_for_search()
    with Backends() as backends:
        for offset, folder in product(offsets, arguments.folders):
            with copy_of(folder) as copy:
                run_suite(copy, offset, arguments, backends)


if __name__ == "__main__":
    main()
