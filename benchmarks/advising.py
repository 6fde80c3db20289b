"""Fits the adviser to what authors cite: `python -m benchmarks.advising SUITE... --library FOLDER... [--write]`.

An example is a goal of a suite where `auto` leaves something of the author's induction. A candidate has the strongest
evidence that any of the open subgoals gives it, and counts as cited if the author's proof names it. The theories under
the folders of `--library` say which of the library's facts are popular.
"""

from __future__ import annotations

import argparse
import json
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence, Set
from contextlib import suppress
from dataclasses import dataclass
from functools import partial
from itertools import groupby
from pathlib import Path

import numpy
from numpy.typing import NDArray
from scipy.optimize import minimize
from scipy.special import expit

from benchmarks.ranking import Example, rates
from benchmarks.suites import loaded_goals
from hol.backend import Goal
from hol.deadline import Deadline
from hol.draft import read_draft
from hol.errors import InputError
from hol.logic import Subgoal
from hol.outline import Block, read_header
from hol.precedents import Precedent, is_finished, read_precedent
from hol.script import focus_step
from hol.source import Source, read_source
from proof_search.facts.adviser import ALWAYS, CITED, FITTED, Adviser, Evidence
from proof_search.facts.evidence import ROLES
from proof_search.facts.experience import uses_in
from proof_search.facts.pool import Candidate, FactPool
from proof_search.facts.relevance import Relevance
from prover.processes.runtime import tune_for_search
from prover.running.backends import Backends

Floats = NDArray[numpy.float64]

_LONGEST_PROOF = 2500  # characters; a longer one cites much for steps that no subgoal of ours shows
_SECONDS_TO_SIMPLIFY, _MOST_CASES, _MOST_SUBGOALS = 0.4, 30, 6
_LEAST_CITING_THEORIES = 5
_PULL = 0.5
_FOLDS = 5
_TOPS = (5, 12, 24)
_WIDTH = 120


@dataclass(frozen=True, slots=True)
class Lesson:
    """By the keys of facts. `cited` has the roles of all in scope that the author cites, be they candidates or not."""

    theory: str
    evidence: Mapping[str, Evidence]
    cited: Mapping[str, Set[str]]


def citing_theories(files: Iterable[Path]) -> dict[str, set[str]]:
    """For each fact, the names of the theories that cite it and do not state it."""
    citing = defaultdict(set)
    for file in files:
        with suppress(InputError):
            source = read_source(file)
            blocks = filter(is_finished, read_draft(source, read_header(source), are_all_keywords=False))
            proofs = list(map(read_precedent, blocks))
            for key in {key for proof in proofs for key in uses_in(proof)} - {proof.name for proof in proofs}:
                citing[key].add(file.name)
    return citing


def popularity_of(citing: Mapping[str, Set[str]], without: str = "") -> dict[str, int]:
    counts = Counter({key: len(theories - {without}) for key, theories in sorted(citing.items())})
    return {key: count for key, count in counts.most_common() if count >= _LEAST_CITING_THEORIES}


def _open_subgoals(example: Example) -> Iterator[Subgoal]:
    after = Deadline().attempt(_MOST_CASES * _SECONDS_TO_SIMPLIFY, partial(example.state.apply, example.call))
    for number, case in enumerate(after.subgoals[:_MOST_CASES] if after else (), 1):
        steps = f"prefer {number}\n{focus_step(param.name for param in case.params)}\napply auto"
        left = after and Deadline().attempt(_SECONDS_TO_SIMPLIFY, partial(after.run, steps))
        yield from left.subgoals if left else [case]


def lesson_from(theory: str, pool: FactPool, subgoals: Sequence[Subgoal], proof: Precedent) -> Lesson:
    strongest: dict[str, Evidence] = defaultdict(dict)
    for subgoal in subgoals[:: max(1, len(subgoals) // _MOST_SUBGOALS)][:_MOST_SUBGOALS]:
        here = Relevance(pool, subgoal)
        for advice in (*here.advice, *here.popular_advice):
            own = strongest[advice.candidate.key]
            own |= {name: max(amount, own.get(name, 0)) for name, amount in advice.evidence.items()}
    cited = {key: roles for key, roles in uses_in(proof).items() if key in strongest or pool.context.fact(key)}
    return Lesson(theory, strongest, cited)


def lessons_of(goals: Iterable[tuple[Source, Goal]], citing: Mapping[str, Set[str]]) -> Iterator[Lesson]:
    for theory, own in groupby(goals, lambda pair: pair[0].path.name):
        # A theory must not make popular what it is to be advised of.
        adviser, popular = Adviser({CITED: {ALWAYS: 0}}, popularity_of(citing, without=theory)), list[Candidate]()
        for source, goal in own:
            hole, example = goal.hole, Example.at(source, goal)
            if hole.end - hole.start <= _LONGEST_PROOF and (subgoals := list(_open_subgoals(example))):
                pool = FactPool(example.state.context, True, example.state.whole_subgoal.body, popular, adviser)
                proof = read_precedent(Block((hole.block.head, *hole.block.commands[hole.first : hole.last + 1])))
                yield lesson_from(theory, pool, subgoals, proof)


def _regression(rows: Sequence[tuple[Evidence, bool]]) -> dict[str, float]:
    names = [ALWAYS, *sorted({name for evidence, _ in rows for name in evidence})]
    design = numpy.array([[evidence.get(name, name == ALWAYS) for name in names] for evidence, _ in rows], dtype=float)
    wanted = numpy.array([label for _, label in rows], dtype=float)
    pull = _PULL * numpy.array([name != ALWAYS for name in names])

    def loss(weights: Floats) -> tuple[float, Floats]:
        logits = design @ weights
        value = numpy.logaddexp(0, logits).sum() - wanted @ logits + pull @ weights**2
        return value, (expit(logits) - wanted) @ design + 2 * pull * weights

    best = minimize(loss, numpy.zeros(len(names)), jac=True, method="L-BFGS-B").x
    return {name: round(float(weight), 2) for name, weight in zip(names, best, strict=True)}


def fit(lessons: Sequence[Lesson]) -> dict[str, dict[str, float]]:
    """A role is fitted on the candidates that are cited in any of the roles."""
    rows = [(evidence, one.cited.get(key, set())) for one in lessons for key, evidence in one.evidence.items()]
    in_a_role = [(evidence, roles) for evidence, roles in rows if not roles.isdisjoint(ROLES)]
    by_role = {role: _regression([(evidence, role in roles) for evidence, roles in in_a_role]) for role in ROLES}
    return {CITED: _regression([(evidence, bool(roles)) for evidence, roles in rows]), **by_role}


def cross_validated(lessons: Sequence[Lesson]) -> Iterator[int | None]:
    """The place of each cited fact under a fit without its theory."""
    theories = sorted({lesson.theory for lesson in lessons})
    for fold in range(_FOLDS):
        held_out = theories[fold::_FOLDS]
        adviser = Adviser(fit([lesson for lesson in lessons if lesson.theory not in held_out]), {})
        for lesson in (lesson for lesson in lessons if lesson.theory in held_out):
            chances = {key: adviser.chance(evidence) for key, evidence in lesson.evidence.items()}
            places = {key: place for place, key in enumerate(sorted(chances, key=lambda key: -chances[key]), 1)}
            yield from map(places.get, lesson.cited)


def store(weights: Mapping[str, Mapping[str, float]], popularity: Mapping[str, int], path: Path = FITTED) -> None:
    """In short lines, so that a new fit can be read as a diff."""

    def lines(table: Mapping[str, float]) -> str:
        rows = [""]
        for entry in (f"{json.dumps(name)}: {number}," for name, number in table.items()):
            rows += [""] * (len(rows[-1]) + len(entry) >= _WIDTH)
            rows[-1] += f" {entry}"
        return "{" + "\n".join(rows).strip(" ,") + "}"

    models = ",\n".join(f'"{name}":\n{lines(table)}' for name, table in weights.items())
    path.write_text(f'{{"weights": {{\n{models}\n}}, "popularity":\n{lines(popularity)}\n}}\n', encoding="utf-8")


def report(lessons: Sequence[Lesson]) -> None:
    places = list(cross_validated(lessons))
    print(f"{len(lessons)} goals, {len(places)} citations; offered: {1 - places.count(None) / len(places):.1%}")
    print(f"a fifth of the theories left out in turn: {rates(places, _TOPS)}")


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m benchmarks.advising", description="Fits the choice of facts.")
    parser.add_argument("suites", nargs="+", type=Path, metavar="SUITE")
    parser.add_argument("--library", nargs="+", type=Path, metavar="FOLDER", required=True, help="without subfolders")
    parser.add_argument("--write", action="store_true", help=f"store the fit in {FITTED.name}")
    arguments = parser.parse_args()
    tune_for_search()
    citing = citing_theories(file for folder in arguments.library for file in sorted(folder.glob("*.thy")))
    with Backends() as backends:
        lessons = [one for suite in arguments.suites for one in lessons_of(loaded_goals(suite, backends), citing)]
    report(lessons)
    if arguments.write:
        store(fit(lessons), popularity_of(citing))


if __name__ == "__main__":
    main()
