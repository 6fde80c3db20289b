"""Linear arithmetic over nat and int, and transitivity in any linear order.

Formulas become constraints `sum <= 0` over integer atoms, which Fourier-Motzkin elimination with rounding refutes.
Subtraction on nat, min, max, abs and disequalities are split into cases; division by a numeral gets its bounds.
A finite part of any linear order embeds in the integers, so its terms can be atoms too.
"""

from __future__ import annotations

import math
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import lru_cache

from hol import logic
from hol.logic import args_of, dest_number
from hol.terms import App, Const, Term, head_name, strip_app, type_of
from hol.types import BOOL, INT, NAT
from hol_engine import names
from hol_engine.sorts import LINORDER, has_sort

Sum = dict[Term | None, int]  # None is the constant's key
Cases = list[list[Sum]]  # one of the lists holds

_MOST_CONSTRAINTS = 400
_MOST_SPLITS = 9


@dataclass(frozen=True, slots=True)
class Reading:
    """What a formula says. `definitions` explain its atoms, and hold whatever the formula's truth."""

    cases: Cases
    definitions: tuple[tuple[Term, Cases], ...]


def _add(*parts: tuple[int, Sum]) -> Sum:
    total: Sum = {}
    for factor, sum_ in parts:
        for atom, coefficient in sum_.items():
            total[atom] = total.get(atom, 0) + factor * coefficient
    return {atom: coefficient for atom, coefficient in total.items() if coefficient}


def _at_most(left: Sum, right: Sum, gap: int = 0) -> Sum:
    return _add((1, left), (-1, right), (gap, {None: 1}))


def _equal(left: Sum, right: Sum) -> list[Sum]:
    return [_at_most(left, right), _at_most(right, left)]


def linear_sum(term: Term, definitions: dict[Term, Cases]) -> Sum:
    type_ = type_of(term)
    if type_ not in (NAT, INT):
        return {term: 1}
    if (number := dest_number(term)) is not None:
        return {None: number} if number else {}
    name, args = head_name(term), strip_app(term)[1]
    known = (names.PLUS, names.MINUS, names.UMINUS, names.TIMES, names.SUC, names.OF_NAT, names.TO_NAT)
    parts = (
        [linear_sum(arg, definitions) for arg in args]
        if name in (*known, names.MAX, names.MIN, names.ABS, names.DIV, names.MOD)
        else []
    )
    if name in (names.PLUS, names.SUC, names.OF_NAT):
        return _add(*((1, part) for part in parts), (name == names.SUC, {None: 1}))
    if name == names.UMINUS or (name == names.MINUS and type_ is INT):
        return _add((len(parts) - 1, parts[0]), (-1, parts[-1]))
    if name == names.TIMES:
        for constant, other in (parts, parts[::-1]):
            if constant.keys() <= {None}:
                return _add((constant.get(None, 0), other))
    definitions[term] = _definition(term, name, parts)
    return {term: 1}


def _definition(term: Term, name: str | None, parts: Sequence[Sum]) -> Cases:
    own: Sum = {term: 1}
    if name in (names.MINUS, names.TO_NAT):
        a, b = (*parts, {})[:2]
        return [[_at_most(b, a), *_equal(own, _at_most(a, b))], [_at_most(a, b, 1), *_equal(own, {})]]
    if name in (names.MAX, names.MIN, names.ABS):
        a, b = parts if name != names.ABS else (parts[0], _add((-1, parts[0])))
        low, high = (a, b) if name == names.MIN else (b, a)
        return [[_at_most(a, b), *_equal(own, low)], [_at_most(b, a, 1), *_equal(own, high)]]
    bounds = [_at_most({}, own)] if type_of(term) is NAT else []
    if name in (names.DIV, names.MOD) and isinstance(term, App) and parts[1].keys() == {None} and parts[1][None] > 0:
        type_ = term.head.type if isinstance(term.head, Const) else BOOL
        quotient, rest = (
            App(App(Const(operation, type_), term.args[0]), term.args[1]) for operation in (names.DIV, names.MOD)
        )
        bounds += [*_equal(parts[0], {quotient: parts[1][None], rest: 1}), {rest: -1}, _at_most({rest: 1}, parts[1], 1)]
    return [bounds]


@lru_cache(maxsize=8192)
def read(formula: Term, holds: bool = True) -> Reading | None:
    if negated := args_of(logic.NOT, 1, formula):
        return read(negated[0], not holds)
    name, args = head_name(formula), strip_app(formula)[1]
    if name not in (logic.EQ, names.LESS, names.LESS_EQ) or len(args) != 2:
        return None
    if (type_ := type_of(args[0])) is BOOL or not has_sort(type_, [LINORDER]):
        return None
    definitions: dict[Term, Cases] = {}
    left, right = (linear_sum(arg, definitions) for arg in args)
    if name == logic.EQ:
        cases = [_equal(left, right)] if holds else [[_at_most(left, right, 1)], [_at_most(right, left, 1)]]
    else:
        cases = [[_at_most(left, right, name == names.LESS) if holds else _at_most(right, left, name == names.LESS_EQ)]]
    return Reading(cases, tuple(definitions.items()))


def contradictory(readings: Iterable[Reading], splitting: bool = True) -> bool:
    definitions: dict[Term, Cases] = {}
    facts = []
    for reading in readings:
        definitions.update(reading.definitions)
        facts.append(reading.cases)
    facts += definitions.values()
    certain = [constraint for cases in facts if len(cases) == 1 for constraint in cases[0]]
    certain += [{term: -1} for term, cases in definitions.items() if len(cases) > 1 and type_of(term) is NAT]
    return _all_refuted(certain, [cases for cases in facts if len(cases) > 1][::-1][:_MOST_SPLITS] if splitting else [])


def _all_refuted(certain: list[Sum], choices: Sequence[Cases]) -> bool:
    if _refuted(certain):
        return True
    return bool(choices) and all(_all_refuted([*certain, *case], choices[1:]) for case in choices[0])


def _tightened(constraints: Iterable[Sum]) -> Iterator[Sum]:
    for constraint in constraints:
        divisor = math.gcd(*(coefficient for atom, coefficient in constraint.items() if atom is not None))
        yield constraint if divisor <= 1 else {atom: -(-c // divisor) for atom, c in constraint.items()}


def _refuted(constraints: Sequence[Sum]) -> bool:
    pending = list(_tightened(constraints))
    while len(pending) <= _MOST_CONSTRAINTS:
        signs: dict[Term, list[int]] = {}
        for constraint in pending:
            if constraint.keys() <= {None} and constraint.get(None, 0) > 0:
                return True
            for atom, coefficient in constraint.items():
                if atom is not None:
                    signs.setdefault(atom, [0, 0])[coefficient > 0] += 1
        if not signs:
            return False
        one_sided = {atom for atom, counts in signs.items() if 0 in counts}
        if one_sided:
            pending = [constraint for constraint in pending if one_sided.isdisjoint(constraint)]
            continue
        chosen = min(
            signs, key=lambda atom: signs[atom][0] * signs[atom][1] * max(abs(c.get(atom, 0)) for c in pending)
        )
        upper, lower = ([c for c in pending if sign * c.get(chosen, 0) > 0] for sign in (1, -1))
        combined = _tightened(_add((-low[chosen], up), (up[chosen], low)) for up in upper for low in lower)
        pending = list(
            {frozenset(c.items()): c for c in (*(c for c in pending if chosen not in c), *combined)}.values()
        )
    return False
