"""How often the ranking has the author's induction, and the fit of the heuristics' weights.

    python -m benchmarks.ranking SUITE...                  the shipped weights, on each suite
    python -m benchmarks.ranking SUITE... --fit [--write]  new weights, from all the suites together

A candidate counts when it gives the same subgoals as the author's call, as it stands or read as a call of `induct`.
The order of the arbitrary variables plays no part.
"""

from __future__ import annotations

import argparse
import re
import statistics
import time
from collections.abc import Hashable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from functools import partial
from itertools import starmap
from pathlib import Path

import numpy
from numpy.typing import NDArray
from scipy.optimize import minimize

from benchmarks.suites import loaded_goals
from hol.backend import Goal, State
from hol.deadline import Deadline
from hol.logic import mk_rule
from hol.source import Source
from hol.terms import frees
from prover.commands.check import written_call
from prover.processes.runtime import tune_for_search
from prover.running.backends import Backends
from selfie.induction import Induction
from selfie.library import BUNDLED, Heuristic, bundled_heuristics
from selfie.ranking import Judge

Floats = NDArray[numpy.float64]

_PRIOR, _PULL, _LEAST = 0.5, 0.6, 0.05
_TOPS = (1, 3, 10)
_FOLDS = 5
_SECONDS_TO_APPLY = 10


@dataclass
class Example:
    theory: str
    line: int
    call: str
    state: State
    results: dict[str, tuple[Hashable, ...] | None] = field(default_factory=dict)

    @classmethod
    def at(cls, source: Source, goal: Goal) -> Example:
        call = written_call(source, goal.hole.command) or ""
        return cls(source.path.name, goal.hole.line, " ".join(call.split()), goal.state())

    def result_of(self, method: str) -> tuple[Hashable, ...] | None:
        if method not in self.results:
            after = Deadline().attempt(_SECONDS_TO_APPLY, partial(self.state.apply, method))
            self.results[method] = after.keys if after else None
        return self.results[method]

    def wanted(self) -> set[tuple[Hashable, ...] | None]:
        """The results of the author's call, with its arbitrary variables in the author's order and in the goal's."""
        calls = [self.call, plain := re.sub(r"^\w+", "induct", self.call)]
        if found := re.fullmatch(r"(.*arbitrary:)([^:]*?)((?: \w+:.*)?)", plain):
            statement = mk_rule(self.state.chained, self.state.subgoals[0].body)
            order = {variable.name: place for place, variable in enumerate(frees(statement))}
            variables = sorted(found[2].split(), key=lambda name: order.get(name.strip('"'), 0))
            calls += [f"{found[1]} {' '.join(variables)}{found[3]}"] if "and" not in variables else []
        return set(map(self.result_of, calls)) - {None}

    def place(self, heuristics: Sequence[Heuristic]) -> int | None:
        """Where the author's induction stands in the product's ranking."""
        wanted = self.wanted()
        suggestions = Judge(self.state, heuristics).suggestions(Deadline())
        firsts = zip(range(1, _TOPS[-1] + 1), suggestions, strict=False)
        return next((place for place, suggestion in firsts if suggestion.state.keys in wanted), None)

    def seconds_to_first(self) -> float:
        """With all that has to be fetched, if nothing else has used the state."""
        start = time.perf_counter()
        next(Judge(self.state).suggestions(Deadline()), None)
        return time.perf_counter() - start


@dataclass(frozen=True)
class Choice:
    """The verdicts on one goal's candidates, and which of them are the author's."""

    theory: str
    verdicts: Floats
    right: NDArray[numpy.bool_]


def choice_of(example: Example) -> Choice:
    judge, wanted = Judge(example.state), example.wanted()
    cases = len(example.result_of(example.call) or ())
    cases_by_head: dict[Induction, int | None] = {}
    verdicts, right = [], []
    for scored in judge.scored(Deadline(), heads=None):
        head, result = replace(scored.induction, arbitrary=()), None
        # Arbitrary variables change neither whether a call applies nor its number of cases.
        if cases_by_head.get(head, cases) == cases:
            result = example.result_of(scored.induction.text(example.state))
            cases_by_head[head] = None if result is None else len(result)
        if cases_by_head[head] is not None:
            verdicts.append(judge.verdicts(scored.induction))
            right.append(result in wanted)
    return Choice(example.theory, numpy.array(verdicts, dtype=float), numpy.array(right, dtype=bool))


def fit(choices: Sequence[Choice]) -> Floats:
    """Maximises the softmax likelihood of the author's choice, with positive weights that are pulled to a prior."""
    usable = [choice for choice in choices if choice.right.any()]
    verdicts = numpy.concatenate([choice.verdicts for choice in usable])
    right = numpy.concatenate([choice.right for choice in usable])
    goal = numpy.repeat(numpy.arange(len(usable)), [len(choice.right) for choice in usable])

    def loss(weights: Floats) -> tuple[float, Floats]:
        scores = verdicts @ weights
        odds = numpy.exp(scores - scores.max())
        everything, authors = numpy.bincount(goal, odds), numpy.bincount(goal, odds * right)
        value = numpy.log(everything / authors).sum() + _PULL * ((weights - _PRIOR) ** 2).sum()
        slope = (odds / everything[goal] - odds * right / authors[goal]) @ verdicts
        return value, slope + 2 * _PULL * (weights - _PRIOR)

    start = numpy.full(verdicts.shape[1], _PRIOR)
    best = minimize(loss, start, jac=True, method="L-BFGS-B", bounds=[(_LEAST, None)] * len(start))
    return numpy.array(best.x).round(2)


def cross_validated(choices: Sequence[Choice]) -> Iterator[int | None]:
    """Each goal's place under a fit without its theory. Equal results count twice here, which understates a little."""
    theories = sorted({choice.theory for choice in choices})
    for fold in range(_FOLDS):
        held_out = theories[fold::_FOLDS]
        weights = fit([choice for choice in choices if choice.theory not in held_out])
        for choice in (choice for choice in choices if choice.theory in held_out):
            order = numpy.argsort(-(choice.verdicts @ weights), kind="stable") if choice.right.any() else None
            yield None if order is None else 1 + int(choice.right[order].argmax())


def rates(places: Sequence[int | None], tops: Sequence[int] = _TOPS) -> str:
    return ", ".join(f"top {top}: {sum(p is not None and p <= top for p in places) / len(places):.1%}" for top in tops)


def store(weights: Floats) -> None:
    by_name = dict(zip((heuristic.name for heuristic in bundled_heuristics()), weights, strict=True))
    for file in BUNDLED.glob("*.selfie"):
        text = file.read_text(encoding="utf-8")
        file.write_text(
            re.sub(r"(?m)^(heuristic (\w+) weight) \S+", lambda m: f"{m[1]} {by_name[m[2]]:g}", text), encoding="utf-8"
        )


def examples_of(suite: Path, backends: Backends) -> Iterator[Example]:
    return starmap(Example.at, loaded_goals(suite, backends))


def _report(suite: Path, backends: Backends) -> None:
    seconds, places = [], []
    for example in examples_of(suite, backends):
        seconds.append(example.seconds_to_first())
        places.append(example.place(bundled_heuristics()))
    print(f"{suite.name}: {len(places)} goals; {rates(places)}")
    print(f"first suggestion: median {1000 * statistics.median(seconds):.0f} ms, worst {1000 * max(seconds):.0f} ms")


def _refit(suites: Sequence[Path], backends: Backends, write: bool) -> None:
    choices = []
    for example in (example for suite in suites for example in examples_of(suite, backends)):
        choices.append(choice_of(example))
        if not choices[-1].right.any():
            print(f"never offered: {example.theory}:{example.line} {example.call}", flush=True)
    print(f"{len(choices)} goals; offered at all: {statistics.mean(bool(c.right.any()) for c in choices):.1%}")
    print(f"a fifth of the theories left out in turn: {rates(list(cross_validated(choices)))}")
    if write:
        store(fit(choices))


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m benchmarks.ranking", description="Judges or fits the ranking.")
    parser.add_argument("suites", nargs="+", type=Path, metavar="SUITE")
    parser.add_argument("--fit", action="store_true", help="fit new weights, and report on theories left out")
    parser.add_argument("--write", action="store_true", help="fit, and store the weights in the bundled heuristics")
    arguments = parser.parse_args()
    tune_for_search()
    with Backends() as backends:
        if arguments.fit or arguments.write:
            _refit(arguments.suites, backends, arguments.write)
        else:
            for suite in arguments.suites:
                _report(suite, backends)


if __name__ == "__main__":
    main()
