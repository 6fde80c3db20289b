"""Measures that fall at every recursive call, as far as tests can tell.

A measure gives each function a number, such as `n - i` or `size xs + size ys`. An order is a list of them: each falls
on some of the tests of calls that those before it have left, and rises on none.
"""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from itertools import combinations, islice, permutations

from conjectures.signature import constructors_at
from conjectures.sizes import samples_of, size_of
from conjectures.statements import variables_for
from conjectures.termination.recursion import Call, Place, Recursion
from hol.backend import Context
from hol.deadline import Deadline
from hol.evaluation.instances import unguarded
from hol.evaluation.solving import Solver
from hol.evaluation.testing import Tester
from hol.evaluation.values import LIST, PAIR, Untestable, Values
from hol.logic import EQ, args_of, dest_eq, dest_number
from hol.operations import LESS, LESS_EQ, MINUS, applied, operation, successor, total
from hol.terms import (
    App,
    Const,
    Free,
    Term,
    eta_contract,
    frees,
    head_name,
    mk_abs,
    mk_app,
    mk_lambdas,
    strip_app,
    substitute,
    subterms,
    type_of,
)
from hol.types import INT, NAT, TypeCon, match_type, mk_fun, strip_fun

Measure = Mapping[Place, Term]  # in terms of each function's parameters
Tests = Mapping[Call, Sequence[int]]  # by their numbers

_SAMPLES = 150
_MOST_CHOICES = 3000  # of one measure for each of mutual functions
_LONGEST_ORDER = 6
_MOST_SIZES = 6  # that are combined
_ZERO = Const("0", NAT)
_LEVELS = [Const(str(number), NAT) for number in (1, 2, 3)]  # for a function that another calls only on small values
_NUMBERS = TypeCon(LIST, (NAT,))


def _weights(context: Context, value: Term) -> Iterator[Term]:
    """By the user's own functions to `nat`."""
    sides = filter(None, (dest_eq(fact.statement) for fact in context.facts()))
    type_ = mk_fun([type_of(value)], NAT)
    for head in dict.fromkeys(strip_app(left)[0] for left, _ in sides):
        is_own = isinstance(head, Const) and context.definition(head.name) and ".size_" not in head.name
        if isinstance(head, Const) and is_own and match_type(head.type, type_, {}):
            yield applied(head.name, value)


def _sizes(context: Context, value: Term) -> Iterator[Term]:
    type_ = type_of(value)
    if isinstance(type_, TypeCon) and type_.name == PAIR:
        for selector, part in zip(("fst", "snd"), type_.args, strict=True):
            yield from _sizes(context, applied(f"Product_Type.prod.{selector}", value, part))
    elif size := size_of(context, value):
        yield size
    if type_ is INT:
        yield applied("Int.nat", applied("Groups.abs_class.abs", value, INT))
    if isinstance(type_, TypeCon) and type_.name == LIST:
        element = Free("x", type_.args[0])
        for size in (*_sizes(context, element), *_weights(context, element)):
            inner = eta_contract(mk_abs(element, size))
            mapped = mk_app(Const("List.list.map", mk_fun([type_of(inner), type_], _NUMBERS)), [inner, value])
            yield applied("Groups_List.monoid_add_class.sum_list", mapped)


def _marks(context: Context, recursion: Recursion, place: Place) -> Iterator[Term]:
    """For each constructor that a clause of the function takes apart, the number that is 1 for it and 0 for others."""
    for call in (call for call in recursion.calls if call.caller == place):
        for parameter, pattern in zip(recursion.parameters[place], call.patterns, strict=True):
            datatype, constructors = context.datatype_built_by(pattern), constructors_at(context, parameter.type)
            if datatype and constructors[2:]:
                branches = [
                    mk_lambdas(
                        variables_for(strip_fun(own.type)[0]), Const(str(int(own is strip_app(pattern)[0])), NAT)
                    )
                    for own in constructors
                ]
                case = Const(datatype.case_constant, mk_fun([*map(type_of, branches), parameter.type], NAT))
                yield mk_app(case, [*branches, parameter])


def _gaps(low: Term, high: Term) -> Iterator[Term]:
    number = dest_number(high)
    for end in (high, successor(high) if number is None else Const(str(number + 1), type_of(high))):
        gap = operation(MINUS, end, low) if dest_number(low) != 0 else end
        yield gap if type_of(gap) is NAT else applied("Int.nat", gap)


def _guarded(call: Call, parameters: Sequence[Free]) -> Iterator[Term]:
    """How far apart two numbers are that a condition compares."""
    named: dict[Term, Term] = dict(zip(call.patterns, parameters, strict=True))
    for part in (part for condition in call.conditions for part in subterms(condition) if not part.loose):
        sides = args_of(LESS, 2, part) or args_of(LESS_EQ, 2, part) or args_of(EQ, 2, part)
        if sides and type_of(sides[0]) in (NAT, INT) and all(variable in named for variable in frees(part)):
            variables: dict[Term, Term] = {variable: named[variable] for variable in frees(part)}
            for low, high in permutations(substitute(side, variables) for side in sides):
                yield from _gaps(low, high)


def _candidates(context: Context, recursion: Recursion, place: Place) -> list[Term]:
    """The plainest first."""
    parameters = recursion.parameters[place]
    sizes = [size for parameter in parameters for size in _sizes(context, parameter)]
    weights = [weight for parameter in parameters for weight in _weights(context, parameter)]
    guarded = [gap for call in recursion.calls if call.caller == place for gap in _guarded(call, parameters)]
    parts = [*sizes, *weights][:_MOST_SIZES]
    sums = [total(chosen) for count in (2, 3) for chosen in combinations(parts, count)]
    gaps = [gap for low, high in permutations(parts, 2) for gap in _gaps(low, high)]
    marks = _marks(context, recursion, place)
    levels = _LEVELS if len(recursion.parameters) > 1 else ()
    return list(dict.fromkeys([*sizes, *guarded, *weights, *sums, *gaps, *marks, _ZERO, *levels]))


class _Evidence:
    """The arguments before and after each call, on tests. A call that cannot be run has none, and asks for nothing."""

    def __init__(self, recursion: Recursion, tester: Tester) -> None:
        self._recursion, self._tester, self._compiler = recursion, tester, tester.compiler
        self._before: dict[Call, list[Values]] = {}
        self._after: dict[Call, list[Values]] = {}
        self._numbers: dict[tuple[Call, bool, Term], list[int | None]] = {}
        for call in recursion.calls:
            with suppress(Untestable):
                self._sample(call)
        self.tests: Tests = {call: range(len(rows)) for call, rows in self._before.items()}

    def _can_run(self, term: Term) -> bool:
        with suppress(Untestable):
            return bool(self._compiler.function(frees(term), term))
        return False

    def _sample(self, call: Call) -> None:
        conditions = list(filter(self._can_run, call.conditions))
        given = list(dict.fromkeys(variable for pattern in call.patterns for variable in frees(pattern)))
        solver = Solver(self._compiler, conditions, call.arguments, given)
        parts = self._compiler.functions(solver.variables, (*call.patterns, *call.arguments))
        for values in samples_of(solver, self._tester, _SAMPLES, conditions):
            if both := self._compiler.evaluate(parts, *values):
                self._before.setdefault(call, []).append(both[: len(call.patterns)])
                self._after.setdefault(call, []).append(both[len(call.patterns) :])

    def _measured(self, call: Call, is_after: bool, measure: Term) -> list[int | None]:
        if (key := (call, is_after, measure)) not in self._numbers:
            place, rows = (call.callee, self._after[call]) if is_after else (call.caller, self._before[call])
            numbers: list[int | None] = [None] * len(rows)
            with suppress(Untestable):
                compute = self._compiler.function(self._recursion.parameters[place], measure)
                numbers = [self._compiler.evaluate(compute, *row) for row in rows]
            self._numbers[key] = numbers
        return self._numbers[key]

    def level_in(self, call: Call, tests: Sequence[int], measure: Measure) -> list[int] | None:
        """Those of the tests in which it does not fall. None if it may rise."""
        before = self._measured(call, False, measure[call.caller])
        after = self._measured(call, True, measure[call.callee])
        pairs = ((test, before[test], after[test]) for test in tests)
        falls = {test: old - new for test, old, new in pairs if old is not None and new is not None}
        return [test for test, fall in falls.items() if not fall] if min(falls.values(), default=-1) >= 0 else None


def _count(tests: Tests) -> int:
    return sum(map(len, tests.values()))


class _Ordering:
    def __init__(self, recursion: Recursion, tester: Tester, deadline: Deadline) -> None:
        self._deadline = deadline
        self._candidates = {own: _candidates(tester.compiler.context, recursion, own) for own in recursion.parameters}
        self.evidence = _Evidence(recursion, tester)

    def _never_rising(self, calls: Tests, chosen: Measure) -> Iterator[Measure]:
        self._deadline.check()
        place = next((place for place in self._candidates if place not in chosen), None)
        if place is None:
            yield chosen
            return
        own = [call for call in calls if place in (call.caller, call.callee)]
        for candidate in self._candidates[place] if own else [_ZERO]:
            measure = {**chosen, place: candidate}
            known = (call for call in own if call.caller in measure and call.callee in measure)
            if all(self.evidence.level_in(call, calls[call], measure) is not None for call in known):
                yield from self._never_rising(calls, measure)

    def _ranks(self, calls: Tests) -> Measure:
        """It falls at each call that cannot lead back to the caller."""
        reach = {place: {place} for place in self._candidates}
        for _ in reach:
            for call in calls:
                reach[call.caller] |= reach[call.callee]
        return {place: Const(str(len(reached) - 1), NAT) for place, reached in reach.items()}

    def _steps(self, calls: Tests) -> list[tuple[Measure, Tests]]:
        """Measures with the tests that they leave. The best ends the most calls, or else the most tests."""
        steps: list[tuple[Measure, Tests]] = []
        for measure in (self._ranks(calls), *islice(self._never_rising(calls, {}), _MOST_CHOICES)):
            left = {call: own for call in calls if (own := self.evidence.level_in(call, calls[call], measure))}
            steps += [(measure, left)] if _count(left) < _count(calls) else []
        return sorted(steps, key=lambda step: (len(step[1]), _count(step[1]) * (len(step[1]) == len(calls))))

    def orders(self) -> Iterator[list[Measure]]:
        """No choice of a measure spoils a later one, so only the first is varied."""
        for first, left in self._steps(self.evidence.tests):
            order = [first]
            while left:
                if len(order) == _LONGEST_ORDER or not (steps := self._steps(left)):
                    return
                measure, left = steps[0]
                order.append(measure)
            yield order


def _without_inner_results(recursion: Recursion, context: Context) -> Recursion:
    """With any values in their place. A measure that falls even so needs no law about them."""

    def is_inner(term: Term) -> bool:
        definition = context.definition(head_name(term) or "") if isinstance(term, App) and not term.loose else None
        return definition is not None and unguarded(definition.clauses[0]) is not definition.clauses[0]

    def blind(call: Call) -> Call:
        inner = [part for term in (*call.arguments, *call.conditions) for part in subterms(term) if is_inner(part)]
        any_values: dict[Term, Term] = {own: Free(f"inner.{place}", type_of(own)) for place, own in enumerate(inner)}
        arguments, conditions = (
            tuple(substitute(own, any_values) for own in terms) for terms in (call.arguments, call.conditions)
        )
        return replace(call, arguments=arguments, conditions=conditions) if inner else call

    return replace(recursion, calls=list(map(blind, recursion.calls)))


def orders_for(recursion: Recursion, tester: Tester, most: int, deadline: Deadline) -> list[list[Measure]]:
    blind = [_without_inner_results(recursion, tester.compiler.context)] if recursion.is_nested else []
    readings = [*blind, recursion]
    with tester.compiler.lock:
        return list(islice((order for own in readings for order in _Ordering(own, tester, deadline).orders()), most))
