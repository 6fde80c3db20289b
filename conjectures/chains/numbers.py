"""Recognises home-made numbers, and the arithmetic on them: `nat_of (times m n) = nat_of m * nat_of n`.

A datatype may be a unary or a positional numeral, a sign, or a number with a sign. Where its values can be read in
several ways, the right one is that under which its functions have meanings.
"""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property, reduce
from itertools import permutations

from conjectures.chains.containers import fields_of
from conjectures.chains.laws import Law, Link, Topic
from conjectures.chains.polynomials import Monomial, polynomial_through
from conjectures.chains.supplies import Supplies
from conjectures.signature import constructors_at
from conjectures.statements import canonical, variables_for
from hol.backend import Context
from hol.definitions import Origin
from hol.evaluation.testing import Tester
from hol.evaluation.values import Untestable, Value, Values
from hol.logic import mk_eq, mk_not
from hol.operations import LESS, LESS_EQ, MINUS, TIMES, applied, operation, successor, total
from hol.terms import App, Const, Free, Term, frees, strip_app, type_of
from hol.types import INT, NAT, Type

_MOST_ARGUMENTS, _LARGEST_BASE = 4, 3
_TESTS, _SMALLEST_TESTS = 150, 4
_EXTREMES = ("Orderings.ord_class.min", "Orderings.ord_class.max")
_POWER = "Power.power_class.power"


@dataclass(frozen=True, slots=True)
class Reading:
    """For each constructor, what it multiplies the value of its field by, and what it adds."""

    result: Type
    steps: Sequence[tuple[int, int]]


def as_int(number: Term) -> Term:
    return applied("Nat.semiring_1_class.of_nat", number, INT) if type_of(number) is NAT else number


def readings_of(context: Context, type_: Type) -> list[Reading]:
    """The usual one first. None for a type that is no home-made number."""
    datatype, rows = context.datatype_of(type_), fields_of(context, type_)
    if datatype is None or datatype.origin is Origin.LIBRARY or any(len(row) > 1 for row in rows):
        return []
    ends, digits = rows.count([]), rows.count([type_])
    signed = sum(row == [NAT] or _is_unary(context, row[0]) for row in rows if row and row != [type_])

    def read(result: Type, at_ends: Sequence[int], others: Sequence[tuple[int, int]]) -> Reading:
        constant, varying = iter(at_ends), iter(others)
        return Reading(result, [next(varying) if row else (0, next(constant)) for row in rows])

    if ends == 1 and len(rows) == 1 + digits and 1 <= digits <= _LARGEST_BASE:
        starts = [(0, 1)] if digits == 1 else [(1, 0), (0, 0), (0, 1)]  # the value of the end, and the least digit
        orders = ((end, order) for end, least in starts for order in permutations(range(least, least + digits)))
        return [read(NAT, [end], [(digits, digit) for digit in order]) for end, order in orders]
    if signed == 2 and ends <= 1 and len(rows) == signed + ends:
        return [read(INT, [0], order) for order in permutations([(1, ends), (-1, -1)])]
    return [read(INT, order, ()) for order in permutations([1, -1])] if rows == [[], []] else []


def _is_unary(context: Context, type_: Type) -> bool:
    return sorted(fields_of(context, type_), key=len) == [[], [type_]]


def _numeral(number: int, type_: Type) -> Term:
    positive = Const(str(abs(number)), type_)
    return applied("Groups.uminus_class.uminus", positive, type_) if number < 0 else positive


def _polynomial(coefficients: Mapping[Monomial, int], numbers: Sequence[Term], type_: Type) -> Term:
    def part(monomial: Monomial, coefficient: int) -> Term:
        factors = [numbers[place] for place in monomial]
        factors[:0] = [_numeral(coefficient, type_)] * (coefficient != 1 or not monomial)
        return reduce(lambda left, right: operation(TIMES, left, right), factors)

    largest_first = sorted(coefficients.items(), key=lambda pair: -len(pair[0]))
    added = total([part(own, times) for own, times in largest_first if times > 0] or [_numeral(0, type_)])
    taken = (part(own, -times) for own, times in largest_first if times < 0)
    return reduce(lambda left, right: operation(MINUS, left, right), taken, added)


class Numbers:
    """A unary type needs no entry in `readings`. Each law that it hands out with no call has its proof in `links`."""

    def __init__(self, supplies: Supplies, readings: Mapping[Type, Reading]) -> None:
        self._supplies, self._readings = supplies, readings
        self._meanings: dict[Term, Law | None] = {}
        self.links: dict[Term, list[Link]] = {}

    @cached_property
    def _tester(self) -> Tester:
        return Tester(self._supplies.context)

    def _reading(self, type_: Type) -> Reading | None:
        usual = readings_of(self._supplies.context, type_) if _is_unary(self._supplies.context, type_) else []
        return self._readings.get(type_) or next(iter(usual), None)

    def value_of(self, term: Term) -> Term | None:
        """As a `nat` or an `int`."""
        if (type_ := type_of(term)) in (NAT, INT) or (reading := self._reading(type_)) is None:
            return term if type_ in (NAT, INT) else None
        steps = dict(zip(constructors_at(self._supplies.context, type_), reading.steps, strict=True))

        def value(itself: Term, constructor: Const, fields: Sequence[Free]) -> Term:
            times, added = steps[constructor]
            inner = [App(itself, own) if own.type is type_ else as_int(self.value_of(own) or own) for own in fields]
            if (times, added, reading.result) == (1, 1, NAT):
                return successor(inner[0])
            if not inner:
                return _numeral(added, reading.result)
            return _polynomial({own: n for own, n in (((0,), times), ((), added)) if n}, inner, reading.result)

        wish = "nat_of" if reading.result is NAT else "int_of"
        return App(self._supplies.function(wish, type_, reading.result, value), term)

    def as_nat(self, term: Term) -> Term | None:
        value = self.value_of(term)
        return applied("Int.nat", value) if value and type_of(value) is INT else value

    def meaning(self, call: Term) -> Law | None:
        """For a call on variables."""
        if call not in self._meanings:
            self._meanings[call] = None
            with suppress(Untestable):
                if claim := next(self._claims(call), None):
                    self._meanings[call] = Law(canonical(claim), (call,), Topic.MEANING)
        return self._meanings[call]

    def _rows(self, variables: Sequence[Free], terms: Sequence[Term]) -> list[Values]:
        """Nothing if a small input has no value, since no law could then be proved."""
        compiler = self._tester.compiler
        values = compiler.functions(variables, terms)
        inputs = self._tester.assignments([own.type for own in variables], _TESTS, stored=False)
        rows: list[Value | None] = [compiler.evaluate(values, *own) for own in dict.fromkeys(map(tuple, inputs))]
        return [] if None in rows[:_SMALLEST_TESTS] else list(filter(None, rows))

    def _claims(self, call: Term) -> Iterator[Term]:
        arguments = strip_app(call)[1]
        numbers, result = list(filter(None, map(self.value_of, arguments))), self.value_of(call)
        is_home_made = any(self._reading(type_of(own)) for own in (call, *arguments))
        if not is_home_made or not 0 < len(numbers) == len(arguments) <= _MOST_ARGUMENTS:
            return
        seen = result or call
        if result and (rows := self._rows(frees(call), [result, *numbers])):
            factors = list(map(as_int, numbers)) if type_of(result) is INT else numbers
            found = polynomial_through({row[1:]: row[0] for row in rows}, len(numbers))
            if found is not None and {*map(type_of, factors)} == {type_of(result)}:
                yield mk_eq(result, _polynomial(found, factors, type_of(result)))
        for claim in (mk_eq(seen, own) for own in _simple_values(numbers) if type_of(own) is type_of(seen)):
            if {*self._rows(frees(call), [claim])} == {(True,)}:
                yield claim

    def equality(self, type_: Type) -> Law | None:
        """That numbers are equal if their values are."""
        pair = variables_for([type_, type_])
        left, right = map(self.value_of, pair)
        if left is None or right is None or left is pair[0]:
            return None
        law = Law(canonical(claim := mk_eq(mk_eq(*pair), mk_eq(left, right))), (), Topic.MEANING)
        if (False,) in self._rows(pair, [claim]):
            return None
        fields = {field for row in fields_of(self._supplies.context, type_) for field in row} - {type_}
        below = [*filter(None, map(self.equality, fields)), *self._never_zero(pair[0], left)]
        self.links[law.statement] = [Link(below, in_lockstep=True)]
        return law

    def _never_zero(self, variable: Free, value: Term) -> Iterator[Law]:
        claim = mk_not(mk_eq(value, _numeral(0, type_of(value))))
        if (False,) not in self._rows([variable], [claim]):
            function = strip_app(value)[0]
            self.links[canonical(claim)] = [Link((), [function] if isinstance(function, Const) else [])]
            yield Law(canonical(claim), (), Topic.MEANING)


def _simple_values(numbers: Sequence[Term]) -> Iterator[Term]:
    for number in numbers if len(numbers) == 1 else ():
        one, two = (_numeral(own, type_of(number)) for own in (1, 2))
        yield from (operation(MINUS, number, one), operation("Rings.divide_class.divide", number, two))
    for left, right in permutations(numbers) if len(numbers) == 2 and len({*map(type_of, numbers)}) == 1 else ():
        yield from (operation(name, left, right) for name in (LESS_EQ, LESS, MINUS, *_EXTREMES))
        yield mk_eq(left, right)
        yield from [operation(_POWER, left, right)] * (type_of(left) is NAT)
