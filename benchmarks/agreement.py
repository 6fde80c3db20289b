"""The built-in engine against Isabelle: `python -m benchmarks.agreement FOLDER... [--strategy NAME] ...`.

Isabelle replays each of the engine's scripts unchanged, and searches by itself where the engine fails.
"""

from __future__ import annotations

import argparse
from collections import Counter
from contextlib import suppress
from pathlib import Path

from benchmarks.suites import read_suite
from hol.backend import Goal
from hol.deadline import Deadline, Expired
from hol.errors import InputError, Rejected
from hol.outline import Selection
from hol_engine.backend import BuiltinBackend
from prover.backends import Backends
from prover.naming import LemmaNames
from prover.options import Options
from prover.plans import make_plan
from prover.results import Result, Status
from prover.runtime import tune_for_search
from prover.solving import Solving


def _replays(result: Result, goal: Goal) -> bool:
    with suppress(Rejected, Expired):
        goal.replay(result.proof or "", result.lemmas, Deadline(30))
        return True
    return False


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m benchmarks.agreement", description=__doc__)
    parser.add_argument("folders", nargs="+", type=Path, metavar="FOLDER")
    parser.add_argument("--strategy", default="selfie")
    parser.add_argument("--timeout", type=float, default=10)
    parser.add_argument("--every", type=int, default=1, help="take every n-th theory")
    arguments = parser.parse_args()
    tune_for_search()
    options = Options(backend="isabelle", timeout=arguments.timeout)
    plan, counts = make_plan(arguments.strategy, options), Counter[str]()
    with Backends() as backends:
        isabelle = backends.get(options, print)
        for entry in (entry for folder in arguments.folders for entry in read_suite(folder, arguments.every)):
            source, selection = entry.source, Selection(places=entry.places)
            try:
                pairs = list(zip(*(b.load(source, selection).goals for b in (BuiltinBackend(), isabelle)), strict=True))
            except InputError as error:
                print(f"refused: {error}")
                continue
            for own, theirs in pairs:
                found = Solving(source, own, plan, LemmaNames(source), "builtin").result()
                reference = Solving(source, theirs, plan, LemmaNames(source), "isabelle").result()
                proved = (found.status is Status.PROVED, reference.status is Status.PROVED)
                kind = {(True, True): "both", (True, False): "engine only", (False, True): "Isabelle only"}.get(proved)
                replay = ("replays" if _replays(found, theirs) else "does not replay") if proved[0] else None
                counts.update(filter(None, ("goals", kind, replay)))
                print(f"{source.path.name}:{found.line} {kind or 'neither'} {replay or ''}", flush=True)
    print(dict(counts))


if __name__ == "__main__":
    main()
