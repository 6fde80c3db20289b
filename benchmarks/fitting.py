"""Fits the prices of the search's moves to its journals: `python -m benchmarks.fitting JOURNAL... [--write]`.

A task succeeds if what it did is part of the proof. Successes are taken to come at `2 ** -cost` a second, times a
factor for each goal that is drawn from a gamma distribution, since some goals yield to nothing. The prices maximise
the likelihood of the journals under that model. They are pulled towards the present ones, shifted by whatever all
moves agree on, so a move that the journals say little about keeps its place among the others.
"""

from __future__ import annotations

import argparse
import json
import math
import sys
from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path

import numpy
from numpy.typing import NDArray
from scipy.optimize import minimize
from scipy.sparse import csr_matrix

from hol.errors import InputError
from proof_search.costs import FITTED, fitted_prices
from proof_search.moves import MOVES

Floats = NDArray[numpy.float64]

_SHAPE_OF_GAMMA = 1.0
_PULL_ON_A_MOVE, _PULL_ON_ALL_MOVES = 1.0, 0.2  # for each squared point
# Below these, a search could go ever deeper, or on with one move, at no cost.
_LEAST = {"toll": 0.05, "lead": 0.05, "retry": 1.0, "later": 0.1, "wear": 0.1, "doubt": 0.4}
# A later induction seldom succeeds in a journal, but partly because the search seldom follows one through.
_LEAST |= {"induct.wear": 0.3}
_LEAST |= {"specialise.toll": 0.8, "dissect.toll": 0.8}  # each inversion leaves premises for another
# A fit seeks the next success of the usual goal, and so starves what a few goals cannot do without. It leaves these.
_SET_BY_HAND = {
    # Without this wear, cheap tasks keep the search from the leads, which are its only way to a lemma.
    "isabelle": ("hammer.", "delegate.", "graph.tasks", "graph.leads", "induct_again.wear"),
    "builtin": ("synthesise.", "observe."),
}
_ALWAYS_SET_BY_HAND = ("relate.", "determine.", "decide.", "witness.", "expose.", "induct_loop.", "substitute.")
_MAY_BE_NEGATIVE = ("cost", "fresh", "top", "lemma", "split")
# These succeed by ruling something out, which says nothing good about the way that led there.
_PRUNING = ("test", "unloop")
_REFERENCE = "simplify.cost"  # the price that is zero


@dataclass(frozen=True, slots=True)
class Observation:
    search: int
    move: str
    seconds: float
    is_success: bool
    traits: Mapping[str, float]


def _observations(search: int, tasks: Sequence[list[object]]) -> Iterator[Observation]:
    for move, outcome, seconds, is_used, traits in tasks:
        if not (isinstance(move, str) and isinstance(seconds, int | float) and isinstance(traits, dict)):
            raise ValueError("a task is malformed")
        if move in _PRUNING:
            traits = {name: amount for name, amount in traits.items() if name.startswith(f"{move}.")}
        if move in MOVES and outcome not in ("cut short", "drawn"):
            yield Observation(search, move, seconds, bool(is_used) or outcome == "refuted", traits)


def read_journals(paths: Sequence[Path]) -> dict[str, list[Observation]]:
    """By table of prices."""
    found: dict[str, list[Observation]] = defaultdict(list)
    searches = 0
    for path in paths:
        with open(path, encoding="utf-8", errors="replace") as file:
            for number, line in enumerate(file, 1):
                searches += 1
                try:
                    record = json.loads(line)
                    found[record["backend"]] += _observations(searches, record["tasks"])
                except (ValueError, KeyError, TypeError) as error:
                    raise InputError(f"this is no line of a journal: {error}", path, number) from error
    return found


def fit(observations: Sequence[Observation], present: Mapping[str, float]) -> dict[str, float]:
    names = sorted({*present, *(name for own in observations for name in own.traits)})
    column = {name: index for index, name in enumerate(names)}
    cells = [(amount, row, column[name]) for row, own in enumerate(observations) for name, amount in own.traits.items()]
    amounts, rows, columns = zip(*cells, strict=True)
    design = csr_matrix((amounts, (rows, columns)), shape=(len(observations), len(names))) * math.log(2)
    seconds = numpy.array([own.seconds for own in observations])
    successes = numpy.array([own.is_success for own in observations], dtype=float)
    search = numpy.unique([own.search for own in observations], return_inverse=True)[1]
    successes_by_search = numpy.bincount(search, successes) + _SHAPE_OF_GAMMA
    traits = [name.rpartition(".")[2] for name in names]
    family = numpy.unique(traits, return_inverse=True)[1]
    is_pulled = numpy.array([trait != "cost" for trait in traits])  # a shift of every cost changes no order
    prior = numpy.array([present.get(name, 0.0) for name in names])

    def loss(prices: Floats) -> tuple[float, Floats]:
        costs = design @ prices
        expected = seconds * numpy.exp(-costs)
        exposure = numpy.bincount(search, expected) + _SHAPE_OF_GAMMA
        value = successes @ costs + successes_by_search @ numpy.log(exposure)
        slope = design.T @ (successes - expected * (successes_by_search / exposure)[search])
        shift = (numpy.bincount(family, prices - prior) / numpy.bincount(family))[family]
        own, shared = prices - prior - shift, shift * is_pulled
        value += _PULL_ON_A_MOVE * own @ own + _PULL_ON_ALL_MOVES * shared @ shared
        return value, slope + 2 * _PULL_ON_A_MOVE * own + 2 * _PULL_ON_ALL_MOVES * shared

    bounds = [
        (None if trait in _MAY_BE_NEGATIVE else _LEAST.get(name, _LEAST.get(trait, 0)), None)
        for name, trait in zip(names, traits, strict=True)
    ]
    best = minimize(loss, prior, jac=True, method="L-BFGS-B", bounds=bounds, options={"maxiter": 2000}).x
    zero = best[column[_REFERENCE]]
    return {
        name: round(float(price - zero * (trait == "cost")), 2)
        for name, trait, price in zip(names, traits, best, strict=True)
    }


def refitted(table: str, observations: Sequence[Observation]) -> dict[str, float]:
    present = fitted_prices(table).by_trait
    kept = (*_ALWAYS_SET_BY_HAND, *_SET_BY_HAND.get(table.partition(" ")[0], ()))
    prices = fit(observations, present)
    return {name: present.get(name, 0.0) if name.startswith(kept) else price for name, price in prices.items()}


def store(by_table: Mapping[str, Mapping[str, float]], path: Path = FITTED) -> None:
    """One line for each move, so that a new fit can be read as a diff."""
    tables = json.loads(FITTED.read_text(encoding="utf-8"))
    for table, prices in by_table.items():
        for name, price in prices.items():
            move, _, trait = name.partition(".")
            tables[table].setdefault(move, {})[trait] = price

    def lines(rows: Mapping[str, Mapping[str, float]]) -> str:
        return ",\n".join(f'    "{move}": {json.dumps(row, sort_keys=True)}' for move, row in sorted(rows.items()))

    text = ",\n".join(f'  "{table}": {{\n{lines(rows)}\n  }}' for table, rows in tables.items())
    path.write_text(f"{{\n{text}\n}}\n", encoding="utf-8")


def _report(table: str, observations: Sequence[Observation], prices: Mapping[str, float]) -> None:
    tasks, successes = Counter(own.move for own in observations), Counter(o.move for o in observations if o.is_success)
    seconds: dict[str, float] = defaultdict(float)
    for own in observations:
        seconds[own.move] += own.seconds
    print(f"{table}: {len({own.search for own in observations})} searches, {len(observations)} tasks")
    print(f"{'move':16}{'tasks':>8}{'chance':>9}{'ms':>8}{'cost':>7}")
    for move in sorted(tasks, key=lambda move: prices[f"{move}.cost"]):
        chance, mean = successes[move] / tasks[move], 1000 * seconds[move] / tasks[move]
        print(f"{move:16}{tasks[move]:8}{chance:9.2%}{mean:8.1f}{prices[f'{move}.cost']:7.2f}")


def main(words: Sequence[str] | None = None) -> int:
    parser = argparse.ArgumentParser(prog="python -m benchmarks.fitting", description="Fits the prices of the moves.")
    parser.add_argument("journals", nargs="+", type=Path, metavar="JOURNAL", help="from `benchmarks --journal`")
    parser.add_argument("--write", action="store_true", help=f"store the prices in {FITTED.name}")
    arguments = parser.parse_args(words)
    try:
        journals = read_journals(arguments.journals)
    except (InputError, OSError) as error:
        print(error, file=sys.stderr)
        return 2
    fitted = {table: refitted(table, own) for table, own in journals.items() if own}
    for table, prices in fitted.items():
        _report(table, journals[table], prices)
    if arguments.write:
        store(fitted)
    return 0


if __name__ == "__main__":
    sys.exit(main())
