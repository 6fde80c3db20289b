"""The built-in engine against Isabelle: `python -m benchmarks.agreement FOLDER... [--strategy NAME] ...`.

The engine searches, and Isabelle replays each of its scripts unchanged. Then Isabelle searches too.
"""

from __future__ import annotations

import argparse
from collections import Counter
from pathlib import Path

from benchmarks.suites import read_suite
from hol.backend import Goal
from hol.deadline import Deadline, Expired
from hol.errors import InputError, Rejected
from hol.outline import Selection
from hol_engine.backend import BuiltinBackend
from prover.options import Options
from prover.processes.runtime import tune_for_search
from prover.results import Result, Status
from prover.running.backends import Backends
from prover.running.naming import LemmaNames
from prover.running.plans import make_plan
from prover.running.solving import Solving

_PROVED_BY = {
    (True, True): "both",
    (True, False): "engine only",
    (False, True): "Isabelle only",
    (False, False): "neither",
}


def _refusal(result: Result, goal: Goal) -> str | None:
    try:
        goal.replay(result.proof or "", result.lemmas, Deadline(30))
    except (Rejected, Expired) as error:
        return str(error) or "out of time"
    return None


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m benchmarks.agreement", description=__doc__)
    parser.add_argument("folders", nargs="+", type=Path, metavar="FOLDER")
    parser.add_argument("--strategy", default="selfie")
    parser.add_argument("--timeout", type=float, default=10)
    parser.add_argument("--every", type=int, default=1, help="take every n-th theory")
    parser.add_argument("--replay-only", action="store_true", help="leave out Isabelle's own search")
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
                is_proved = found.status is Status.PROVED
                notes, refusal = [str(found.status)], None
                if not arguments.replay_only:
                    reference = Solving(source, theirs, plan, LemmaNames(source), "isabelle").result()
                    notes = [_PROVED_BY[is_proved, reference.status is Status.PROVED]]
                if is_proved:
                    notes.append("does not replay" if (refusal := _refusal(found, theirs)) else "replays")
                    notes.append("by an oracle" if any(own.is_oracle for own in found.assumes) else "certified")
                counts.update(["goals", *notes])
                print(f"{source.path.name}:{found.line} {' '.join(notes)}", flush=True)
                if refusal:
                    print(*found.lemmas, found.proof, refusal, sep="\n", flush=True)
    print(dict(counts))


if __name__ == "__main__":
    main()
