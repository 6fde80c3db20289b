"""What the operations on nat and int mean: their values on numerals, and comparisons as linear constraints.

A constraint is `sum <= 0` over atoms that take integer values: `x < y + 2` is `{x: 1, y: -1, None: -1}`. Subtraction on
nat, `min`, `max`, `abs` and division by a numeral are atoms with defining cases. A finite part of any linear order
embeds in the integers, so its terms can be atoms too. A refutation adds constraints up to `1 <= 0` in every case.
"""

from __future__ import annotations

import math
import operator
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass

from hol import logic
from hol.logic import FALSE, TRUE, args_of, dest_number
from hol.terms import App, Const, Term, head_name, mk_app, strip_app, type_of
from hol.types import BOOL, INT, NAT, Type
from hol_engine import names
from hol_engine.checker.certificates import ByCases, Cases, Combination, Constraint, Refutation
from hol_engine.checker.formulas import require

MOST_BITS = 8192  # of a computed number
RELATIONS: dict[str, Callable[..., bool]] = {
    logic.EQ: operator.eq,
    names.LESS: operator.lt,
    names.LESS_EQ: operator.le,
    names.DVD: lambda a, b: b % a == 0 if a else b == 0,
}
OPERATIONS: dict[str, Callable[..., int]] = {
    names.PLUS: operator.add,
    names.MINUS: operator.sub,
    names.TIMES: operator.mul,
    names.DIV: lambda a, b: a // b if b else 0,
    names.MOD: lambda a, b: a % b if b else a,
    names.MAX: max,
    names.MIN: min,
    names.POWER: pow,
    names.SUC: lambda a: a + 1,
    names.UMINUS: operator.neg,
    names.ABS: abs,
    names.OF_NAT: int,
    names.TO_NAT: int,
}


def value_of(term: Term) -> int | None:
    """Of a number or formula made of numerals alone. Truth counts as 1, and nat cuts negative results off at 0."""
    if term in (TRUE, FALSE):
        return term is TRUE
    name, type_, values = head_name(term), type_of(term), []
    for argument in strip_app(term)[1]:
        value = value_of(argument)
        if value is None or (name != logic.EQ and type_of(argument) is BOOL):
            return None
        values.append(value)
    if type_ is BOOL and name in RELATIONS:
        return RELATIONS[name](*values)
    if type_ not in (NAT, INT) or name not in OPERATIONS:
        return dest_number(term) if type_ in (NAT, INT) else None
    if name == names.POWER and values[1] * (abs(values[0]).bit_length() - 1) > MOST_BITS:
        return None
    result = OPERATIONS[name](*values)
    return max(result, 0) if type_ is NAT else result


@dataclass(frozen=True, slots=True)
class Reading:
    """What a literal says. `definitions` explain its atoms, and hold whatever the literal's truth."""

    cases: Cases
    definitions: tuple[tuple[Term, Cases], ...]


def add(*parts: tuple[int, Constraint]) -> Constraint:
    total: Constraint = {}
    for factor, sum_ in parts:
        for atom, coefficient in sum_.items():
            total[atom] = total.get(atom, 0) + factor * coefficient
    return {atom: coefficient for atom, coefficient in total.items() if coefficient}


def tightened(constraint: Constraint) -> Constraint:
    """`2x + 1 <= 0` is `x + 1 <= 0` on the integers."""
    divisor = math.gcd(*(coefficient for atom, coefficient in constraint.items() if atom is not None))
    return constraint if divisor <= 1 else {atom: -(-c // divisor) for atom, c in constraint.items()}


def is_absurd(constraint: Constraint) -> bool:
    return constraint.keys() == {None} and constraint[None] > 0


def _at_most(left: Constraint, right: Constraint, gap: int = 0) -> Constraint:
    return add((1, left), (-1, right), (gap, {None: 1}))


def _equal(left: Constraint, right: Constraint) -> list[Constraint]:
    return [_at_most(left, right), _at_most(right, left)]


def linear_sum(term: Term, definitions: dict[Term, Cases]) -> Constraint:
    type_ = type_of(term)
    if type_ not in (NAT, INT):
        return {term: 1}
    if (number := dest_number(term)) is not None:
        return {None: number} if number else {}
    name = head_name(term)
    is_known = name in OPERATIONS and name != names.POWER
    parts = [linear_sum(argument, definitions) for argument in strip_app(term)[1]] if is_known else []
    if name in (names.PLUS, names.SUC, names.OF_NAT):
        return add(*((1, part) for part in parts), (name == names.SUC, {None: 1}))
    if name == names.UMINUS:
        return add((-1, parts[0]))
    if name == names.MINUS and type_ is INT:
        return add((1, parts[0]), (-1, parts[1]))
    if name == names.TIMES:
        for constant, other in (parts, parts[::-1]):
            if constant.keys() <= {None}:
                return add((constant.get(None, 0), other))
    definitions[term] = _definition(term, name, parts)
    return {term: 1}


def _definition(term: Term, name: str | None, parts: Sequence[Constraint]) -> Cases:
    own: Constraint = {term: 1}
    if name in (names.MINUS, names.TO_NAT):
        a, b = parts if name == names.MINUS else (parts[0], {})
        return [[_at_most(b, a), *_equal(own, _at_most(a, b))], [_at_most(a, b, 1), *_equal(own, {})]]
    if name in (names.MAX, names.MIN, names.ABS):
        a, b = parts if name != names.ABS else (parts[0], add((-1, parts[0])))
        if_less, if_greater = (a, b) if name == names.MIN else (b, a)
        return [[_at_most(a, b), *_equal(own, if_less)], [_at_most(b, a, 1), *_equal(own, if_greater)]]
    if name in (names.DIV, names.MOD) and parts[1].keys() == {None} and (divisor := parts[1][None]) > 0:
        head, arguments = strip_app(term)
        quotient, rest = (mk_app(Const(operation, type_of(head)), arguments) for operation in (names.DIV, names.MOD))
        return [[*_equal(parts[0], {quotient: divisor, rest: 1}), {rest: -1}, _at_most({rest: 1}, parts[1], 1)]]
    return [[]]


def read(literal: Term, is_linear_order: Callable[[Type], bool], holds: bool = True) -> Reading | None:
    if negated := args_of(logic.NOT, 1, literal):
        return read(negated[0], is_linear_order, not holds)
    name = head_name(literal)
    if name not in (logic.EQ, names.LESS, names.LESS_EQ) or not isinstance(literal, App):
        return None
    if (type_ := type_of(literal.arg)) is BOOL or not is_linear_order(type_):
        return None
    definitions: dict[Term, Cases] = {}
    left, right = (linear_sum(side, definitions) for side in literal.args)
    if name == logic.EQ:
        cases = [_equal(left, right)] if holds else [[_at_most(left, right, 1)], [_at_most(right, left, 1)]]
    elif holds:
        cases = [[_at_most(left, right, name == names.LESS)]]
    else:
        cases = [[_at_most(right, left, name == names.LESS_EQ)]]
    return Reading(cases, tuple(definitions.items()))


def constraints_of(readings: Iterable[Reading]) -> tuple[list[Constraint], list[Cases]]:
    """What is certain, and what holds by cases."""
    definitions: dict[Term, Cases] = {}
    known = []
    for reading in readings:
        definitions.update(reading.definitions)
        known.append(reading.cases)
    known += definitions.values()
    certain = [constraint for cases in known if len(cases) == 1 for constraint in cases[0]]
    certain += [{atom: -1} for atom in definitions if type_of(atom) is NAT]
    return certain, [cases for cases in known if len(cases) > 1]


def check_refutation(refutation: Refutation, certain: Sequence[Constraint], choices: Sequence[Cases]) -> None:
    if isinstance(refutation, ByCases):
        require(refutation.cases in choices, "these cases are not known to cover everything")
        require(len(refutation.refutations) == len(refutation.cases), "a case is left out")
        for case, own in zip(refutation.cases, refutation.refutations, strict=True):
            check_refutation(own, [*certain, *case], choices)
    else:
        require(is_absurd(_derived(refutation, certain)), "the constraints do not add up to a contradiction")


def _derived(step: Constraint | Combination, certain: Sequence[Constraint]) -> Constraint:
    if not isinstance(step, Combination):
        require(step in certain, "a constraint is not among those given")
        return step
    require(all(isinstance(factor, int) and factor > 0 for factor, _ in step.parts), "a factor is not positive")
    return tightened(add(*((factor, _derived(part, certain)) for factor, part in step.parts)))
