"""The polynomial with whole coefficients that takes given values, by exact elimination."""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence
from itertools import combinations

Monomial = tuple[int, ...]  # the numbers of the variables that it multiplies


def _monomials(variables: int) -> list[Monomial]:
    """Products of different variables, and squares."""
    products = (chosen for degree in range(variables + 1) for chosen in combinations(range(variables), degree))
    return [*products, *((own, own) for own in range(variables))]


def _without(row: Sequence[int], pivot: Sequence[int], column: int) -> list[int]:
    combined = [own * pivot[column] - other * row[column] for own, other in zip(row, pivot, strict=True)]
    divisor = math.gcd(*combined) or 1
    return [own // divisor for own in combined]


def polynomial_through(values: Mapping[tuple[int, ...], int], variables: int) -> dict[Monomial, int] | None:
    """Its coefficients other than 0. Where the values leave a choice, it has the earlier monomials."""
    monomials = _monomials(variables)
    pivots: dict[int, list[int]] = {}
    for point, value in values.items():
        row = [*(math.prod(point[own] for own in monomial) for monomial in monomials), value]
        for column, pivot in pivots.items():
            row = _without(row, pivot, column) if row[column] else row
        if (first := next((column for column, own in enumerate(row) if own), None)) == len(monomials):
            return None
        if first is not None:
            pivots = {column: _without(own, row, first) for column, own in pivots.items()} | {first: row}
    if any(row[-1] % row[column] for column, row in pivots.items()):
        return None
    return {monomials[column]: row[-1] // row[column] for column, row in sorted(pivots.items()) if row[-1]}
