"""How often the ranking has the author's induction, and the fit of the heuristics' weights.

    python -m benchmarks.ranking SUITE [--write]

A candidate counts when it gives the same subgoals as the author's call, read as a call of `induct`. The rates that
count are those with each theory left out of the fit that ranks it. --write stores the fit on all theories.
"""

from __future__ import annotations

import argparse
import re
import statistics
import time
from collections.abc import Hashable, Sequence
from dataclasses import dataclass, replace
from pathlib import Path

import numpy
from numpy.typing import NDArray
from scipy.optimize import minimize
from scipy.special import logsumexp

from benchmarks.suites import copy_of, read_suite
from hol.backend import State
from hol.deadline import Deadline
from hol.outline import Selection
from isabelle_driver.backend import IsabelleBackend
from prover.commands.check import written_call
from prover.options import Options
from prover.processes.runtime import tune_for_search
from prover.running.backends import Backends
from selfie.induction import Induction
from selfie.library import BUNDLED, Heuristic, bundled_heuristics
from selfie.ranking import Judge

Floats = NDArray[numpy.float64]

_PRIOR, _PULL, _LEAST = 0.5, 0.6, 0.05
_TOPS = (1, 3, 10)


@dataclass
class Example:
    theory: str
    line: int
    call: str
    state: State
    wanted: Hashable
    results: dict[Induction, Hashable]

    def result_of(self, induction: Induction) -> Hashable:
        if induction not in self.results:
            after = self.state.apply(induction.text(self.state), Deadline(60))
            self.results[induction] = after and after.keys
        return self.results[induction]

    def place(self, heuristics: Sequence[Heuristic]) -> int | None:
        """Where the author's induction stands in the product's ranking."""
        seen: dict[Hashable, None] = {}
        for scored in Judge(self.state, heuristics).scored(Deadline()):
            if (result := self.result_of(scored.induction)) is not None:
                seen[result] = None
                if result == self.wanted or len(seen) == _TOPS[-1]:
                    break
        return len(seen) if self.wanted in seen else None


@dataclass(frozen=True)
class Choice:
    """The verdicts on one goal's candidates, and which of them are the author's."""

    theory: str
    verdicts: Floats
    right: NDArray[numpy.bool_]


def choice_of(example: Example) -> Choice:
    judge = Judge(example.state)
    inductions = [
        s.induction for s in judge.scored(Deadline(), heads=None) if example.result_of(s.induction) is not None
    ]
    right = numpy.array([example.result_of(induction) == example.wanted for induction in inductions], dtype=bool)
    return Choice(
        example.theory, numpy.array([judge.verdicts(induction) for induction in inductions], dtype=float), right
    )


def fit(choices: Sequence[Choice], used: Sequence[bool]) -> list[Heuristic]:
    """Maximises the softmax likelihood of the author's choice, with positive weights that are pulled to a prior."""
    usable = [(choice.verdicts[:, used], choice.right) for choice in choices if choice.right.any()]

    def loss(weights: Floats) -> tuple[float, Floats]:
        total, slope = _PULL * float(((weights - _PRIOR) ** 2).sum()), 2 * _PULL * (weights - _PRIOR)
        for verdicts, right in usable:
            scores = verdicts @ weights
            everything, authors = logsumexp(scores), logsumexp(scores[right])
            total += everything - authors
            slope += numpy.exp(scores - everything) @ verdicts - numpy.exp(scores[right] - authors) @ verdicts[right]
        return total, slope

    start = numpy.full(sum(used), _PRIOR)
    weights = minimize(loss, start, jac=True, method="L-BFGS-B", bounds=[(_LEAST, None)] * len(start), tol=1e-5).x
    heuristics = [heuristic for heuristic, is_used in zip(bundled_heuristics(), used, strict=True) if is_used]
    return [replace(h, weight=round(float(weight), 2)) for h, weight in zip(heuristics, weights, strict=True)]


def rates(places: Sequence[int | None]) -> str:
    return ", ".join(f"top {top}: {sum(p is not None and p <= top for p in places) / len(places):.1%}" for top in _TOPS)


def left_out(examples: Sequence[Example], choices: Sequence[Choice], used: Sequence[bool]) -> list[int | None]:
    fits = {theory: fit([c for c in choices if c.theory != theory], used) for theory in {c.theory for c in choices}}
    return [example.place(fits[example.theory]) for example in examples]


def store(heuristics: Sequence[Heuristic]) -> None:
    weights = {heuristic.name: heuristic.weight for heuristic in heuristics}
    for file in BUNDLED.glob("*.selfie"):
        text = file.read_text(encoding="utf-8")
        file.write_text(
            re.sub(r"(?m)^(heuristic (\w+) weight) \S+", lambda m: f"{m[1]} {weights[m[2]]:g}", text), encoding="utf-8"
        )


def timings(example: Example) -> tuple[float, float]:
    """With everything fetched and ten methods applied; and the ranking alone."""
    start = time.perf_counter()
    list(zip(range(_TOPS[-1]), Judge(example.state).suggestions(Deadline()), strict=False))
    middle = time.perf_counter()
    Judge(example.state).scored(Deadline())
    return middle - start, time.perf_counter() - middle


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("suite", type=Path)
    parser.add_argument("--write", action="store_true", help="store the weights in the bundled heuristics")
    arguments = parser.parse_args()
    tune_for_search()
    with Backends() as backends, copy_of(arguments.suite) as folder:
        backend, entries = backends.get(Options(backend="isabelle"), print), read_suite(folder)
        if isinstance(backend, IsabelleBackend):
            backend.prepare([entry.source for entry in entries])
        examples = []
        for entry in entries:
            for goal in backend.load(entry.source, Selection(places=entry.places), skip_proofs=True).goals:
                call = re.sub(r"^\w+", "induct", written_call(entry.source, goal.hole.command) or "")
                after = (state := goal.state()).apply(call, Deadline(60))
                examples.append(
                    Example(entry.source.path.name, goal.hole.line, call, state, after.keys if after else (), {})
                )
        for label, seconds in zip(("whole", "ranking alone"), zip(*map(timings, examples), strict=True), strict=True):
            print(f"{label}: median {1000 * statistics.median(seconds):.1f} ms, worst {1000 * max(seconds):.0f} ms")
        choices = [choice_of(example) for example in examples]
        everything = [True] * len(bundled_heuristics())
        places = left_out(examples, choices, everything)
        for example, choice, place in zip(examples, choices, places, strict=True):
            if place is None:
                fate = "missed" if choice.right.any() else "never offered"
                print(f"{fate}: {example.theory}:{example.line} {example.call}")
        print(f"{len(examples)} goals; offered at all: {statistics.mean(bool(c.right.any()) for c in choices):.1%}")
        print(f"each theory left out: {rates(places)}")
        syntactic = [not heuristic.is_definitional for heuristic in bundled_heuristics()]
        ablated = left_out(examples, choices, syntactic)
        print(f"the same with the {sum(syntactic)} syntactic heuristics alone: {rates(ablated)}")
        fitted = fit(choices, everything)
        print(f"fitted on all: {rates([example.place(fitted) for example in examples])}", flush=True)
        if arguments.write:
            store(fitted)


if __name__ == "__main__":
    main()
