"""Measures that the theory has no function for: a weight of trees, and a count of the inversions of a list."""

from __future__ import annotations

from collections.abc import Callable, Collection, Iterator, Sequence
from itertools import count

from conjectures.pretending import Clause, Pretending, by_recursion
from conjectures.pretending import Missing as Missing
from conjectures.signature import constructors_at, signature_of
from conjectures.statements import variables_for
from conjectures.termination.measures import Measure, orders_for
from conjectures.termination.recursion import Recursion
from hol.backend import Context
from hol.deadline import Deadline
from hol.evaluation.testing import Tester
from hol.evaluation.values import LIST
from hol.logic import IF, mk_not
from hol.operations import LESS_EQ, MINUS, TIMES, operation, total
from hol.terms import App, Const, Free, Term, constants, head_name, mk_app, subterms
from hol.types import BOOL, INT, NAT, Type, mk_fun, strip_fun

_ZERO, _ONE, _TWO = (Const(str(number), NAT) for number in range(3))
_CHOICE = Const(IF, mk_fun([BOOL, NAT, NAT], NAT))

Holds = Callable[[Term], bool]
Doubled = Collection[tuple[Const, int]]  # fields, each by its constructor and position


def _fields(constructor: Const) -> list[Type]:
    return strip_fun(constructor.type)[0]


class _Candidates:
    """A candidate is a list of functions, each after those that it calls."""

    def __init__(self, context: Context, helpers: Sequence[Const], holds: Holds) -> None:
        self._context, self._helpers, self._holds = context, helpers, holds
        self._numbers = count()

    def _by_recursion(self, wish: str, type_: Type, value: Clause, given: Sequence[Free] = ()) -> Missing:
        constant = Const(f"missing.{next(self._numbers)}", mk_fun([*(own.type for own in given), type_], NAT))
        return by_recursion(self._context, wish, constant, value, given)

    def _weight(self, type_: Type, doubled: Doubled) -> Missing:
        def value(weight: Term, constructor: Const, fields: Sequence[Free]) -> Term:
            parts = {(constructor, place): App(weight, own) for place, own in enumerate(fields) if own.type is type_}
            terms = [operation(TIMES, _TWO, part) if field in doubled else part for field, part in parts.items()]
            # With a weight of its own, it would gain nothing from being pushed inwards, where it is copied.
            is_weightless = len(parts) == 1 and parts.keys() <= {*doubled}
            return total(terms if is_weightless else [*terms, _ONE]) if parts else _ZERO

        return self._by_recursion("weight", type_, value)

    def _weights(self, type_: Type) -> list[Missing]:
        """A subtree that counts twice is one that rotations take from."""
        constructors = constructors_at(self._context, type_)
        fields = [(own, place) for own in constructors for place, field in enumerate(_fields(own)) if field is type_]
        if all(_fields(own).count(type_) < 2 for own in constructors):
            return []
        alike = (tuple(field for field in fields if field[1] == place) for _, place in fields)
        return [self._weight(type_, own) for own in dict.fromkeys([(), *((field,) for field in fields), *alike])]

    def _total(self, type_: Type, weight: Missing) -> Missing:
        def value(itself: Term, _: Const, fields: Sequence[Free]) -> Term:
            by_type = {type_: itself, strip_fun(weight.constant.type)[0][0]: weight.constant}
            return total([App(by_type[own.type], own) for own in fields if own.type in by_type] or [_ZERO])

        return self._by_recursion("total_weight", type_, value)

    def _inversions(self, type_: Type, first: Free, second: Free, counted: Term) -> list[Missing]:
        def with_one(itself: Term, _: Const, fields: Sequence[Free]) -> Term:
            return total([counted if own is second else App(itself, own) for own in fields] or [_ZERO])

        inner = self._by_recursion("inversions_with", type_, with_one, [first])

        def with_all(itself: Term, _: Const, fields: Sequence[Free]) -> Term:
            parts = sorted(fields, key=lambda own: own.type is type_)
            return total([mk_app(inner.constant, parts), App(itself, parts[1])]) if fields else _ZERO

        return [inner, self._by_recursion("inversions", type_, with_all)]

    def _disorders(self, type_: Type, element: Type) -> Iterator[list[Missing]]:
        """By each comparison that a helper makes, in either direction."""
        comparing = mk_fun([element, element], BOOL)
        usual = [Const(LESS_EQ, comparing)] if element in (NAT, INT) else []
        first, second = variables_for([element, element])
        for relation in [own for own in self._helpers if own.type is comparing] or usual:
            is_strict = self._holds(mk_not(mk_app(relation, [first, first])))
            for pair in ([first, second], [second, first]):
                counted = mk_app(_CHOICE, [mk_app(relation, pair), *((_ONE, _ZERO) if is_strict else (_ZERO, _ONE))])
                yield self._inversions(type_, first, second, counted)

    def for_type(self, type_: Type) -> Iterator[list[Missing]]:
        yield from ([weight] for weight in self._weights(type_))
        shapes = sorted(map(_fields, constructors_at(self._context, type_)), key=len)
        elements = list(dict.fromkeys(field for shape in shapes for field in shape if field is not type_))
        for weight in (weight for element in elements for weight in self._weights(element)):
            yield [weight] if type_.name == LIST else [weight, self._total(type_, weight)]
        if [*map(len, shapes)] == [0, 2] and type_ in shapes[1] and elements:
            yield from self._disorders(type_, elements[0])


def _subtracts(order: Sequence[Measure], function: Const) -> bool:
    """Then it rises, and the difference falls only on values as small as the tests."""
    parts = (part for measure in order for term in measure.values() for part in subterms(term))
    return any(function in constants(part) for part in parts if head_name(part) == MINUS)


def missing_functions(recursion: Recursion, context: Context, holds: Holds, deadline: Deadline) -> list[Missing]:
    """The first candidate with which an order is found."""
    terms = [term for call in recursion.calls for term in (*call.conditions, *call.arguments)]
    candidates = _Candidates(context, signature_of(context, terms).functions, holds)
    types = dict.fromkeys(own.type for parameters in recursion.parameters.values() for own in parameters)
    for functions in (candidate for type_ in types for candidate in candidates.for_type(type_)):
        orders = orders_for(recursion, Tester(Pretending(context, functions), is_hopeful=True), 1, deadline)
        if orders and not _subtracts(orders[0], functions[-1].constant):
            return functions
    return []
