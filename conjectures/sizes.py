"""Laws for how large a function's result is, in terms of its arguments: `size (filter p xs) <= size xs`.

Each is the first of a list of templates that fits the values on generated inputs.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass
from itertools import chain, combinations, permutations, product

from hol.backend import Context
from hol.deadline import Deadline
from hol.evaluation.compiler import ground_type
from hol.evaluation.solving import Solver
from hol.evaluation.testing import Tester
from hol.evaluation.values import LIST, MULTISET, Untestable, Values
from hol.logic import SIZE, mk_eq, mk_rule
from hol.operations import LESS, LESS_EQ, MINUS, PLUS, TIMES, applied, operation, successor, total
from hol.terms import Const, Free, Term, frees, type_of
from hol.types import INT, NAT, Type

_DIV, _MIN = "Rings.divide_class.divide", "Orderings.ord_class.min"

_SAMPLES, _FEWEST_SAMPLES = 120, 12
_MOST_SUMMANDS = 3
_FRACTIONS = ((1, 2), (1, 3), (2, 3), (1, 4), (3, 4))


def is_sized(context: Context, type_: Type) -> bool:
    return type_.name in (LIST, MULTISET) or (type_ not in (NAT, INT) and bool(context.size_equations(type_.name)))


def size_of(context: Context, value: Term) -> Term | None:
    """As a natural number."""
    type_ = type_of(value)
    if type_ in (NAT, INT):
        return value if type_ is NAT else applied("Int.nat", value)
    return applied(SIZE, value) if is_sized(context, type_) else None


@dataclass(frozen=True, slots=True)
class SizeLaws:
    """`plain` has sums alone, and is the easier to prove. `exact` is an equation where that is only a bound."""

    plain: Term | None = None
    exact: Term | None = None


def sums_of(sizes: Sequence[Term]) -> list[Term]:
    return [total(chosen) for count in range(1, _MOST_SUMMANDS + 1) for chosen in combinations(sizes, count)]


def _exact_forms(sizes: Sequence[Term]) -> Iterator[Term]:
    for one, other in permutations(sizes, 2):
        yield from (operation(_MIN, one, other), operation(MINUS, one, other))
    for size in sizes:
        yield operation(MINUS, size, Const("1", NAT))
        yield from (operation(_DIV, own, Const("2", NAT)) for own in (size, successor(size)))


def _shares(result: Term, arguments: Sequence[Free]) -> Iterator[Term]:
    """That it is a fraction of a number, rounded in some way."""
    type_ = type_of(result)
    for argument, (times, parts) in product([own for own in arguments if own.type is type_], _FRACTIONS):
        multiple = operation(TIMES, Const(str(times), type_), argument) if times > 1 else argument
        for rounded in (multiple, *(operation(PLUS, multiple, Const(str(more), type_)) for more in range(1, parts))):
            yield mk_eq(result, operation(_DIV, rounded, Const(str(parts), type_)))


def _floors(result: Term, arguments: Sequence[Free], numerals: Sequence[int]) -> Iterator[Term]:
    """Where a number counts upwards, a result must not fall far below it."""
    for argument in (own for own in arguments if own.type is type_of(result)):
        yield operation(LESS_EQ, argument, result)
        for numeral in sorted(filter(None, numerals)):
            yield operation(LESS_EQ, argument, operation(PLUS, result, Const(str(numeral), argument.type)))


def size_laws(
    results: Sequence[Term], arguments: Sequence[Free], premises: Sequence[Term], tester: Tester, deadline: Deadline
) -> SizeLaws:
    """For a call on `arguments`, or for all the parts of its value together, which the premises then name."""
    context, is_integer = tester.compiler.context, [*map(type_of, results)] == [INT]
    parts = results if is_integer else [size for result in results if (size := size_of(context, result))]
    sizes = [size for argument in arguments if (size := size_of(context, argument))]
    if not parts or not sizes:
        return SizeLaws()
    measured = total(parts)

    def claims(relation: Callable[[Term, Term], Term], forms: Sequence[Term]) -> Iterator[Term]:
        for form in forms:
            yield relation(measured, applied("Nat.semiring_1_class.of_nat", form, INT) if is_integer else form)

    sums = sums_of(sizes)
    larger = [*sums, *map(successor, sums)]
    equations = claims(mk_eq, larger)
    bounds = chain(
        claims(lambda left, right: operation(LESS, left, right), sums),
        claims(lambda left, right: operation(LESS_EQ, left, right), larger),
    )
    with tester.compiler.lock, suppress(Untestable):
        tester.compiler.function(frees(measured), measured)  # so that the samples come near its numerals
        fits = test_on_samples(Solver(tester.compiler, premises, results, arguments), tester, deadline)
        if equation := next(filter(fits, equations), None):
            return SizeLaws(mk_rule(premises, equation))
        exact = chain(_shares(measured, arguments), claims(mk_eq, list(_exact_forms(sizes))))
        floors = _floors(measured, arguments, [*tester.compiler.numerals])
        laws = (next(filter(fits, own), None) for own in (chain(bounds, floors), exact))
        return SizeLaws(*(law and mk_rule(premises, law) for law in laws))
    return SizeLaws()


def samples_of(solver: Solver, tester: Tester, count: int, terms: Sequence[Term] = ()) -> list[Values]:
    """Values of the solver's variables, some of them near the numerals of `terms`. It needs the compiler's lock."""
    types = [ground_type(variable.type) for variable in solver.inputs]
    samples: list[Values] = []
    for inputs in chain(tester.assignments(types, count, stored=False), tester.around_numerals(types, terms, count)):
        samples += tester.compiler.evaluate(solver.solutions, inputs) or []
    return samples


def test_on_samples(solver: Solver, tester: Tester, deadline: Deadline) -> Callable[[Term], bool]:
    return test_on(samples_of(solver, tester, _SAMPLES), solver.variables, tester, deadline)


def test_on(
    samples: Sequence[Values], variables: Sequence[Free], tester: Tester, deadline: Deadline
) -> Callable[[Term], bool]:
    def fits(claim: Term) -> bool:
        deadline.check()
        holds, passed = tester.compiler.function(variables, claim), 0
        for values in samples:
            if (outcome := tester.compiler.evaluate(holds, *values)) is not None:
                if not outcome:
                    return False
                passed += 1
        return passed >= _FEWEST_SAMPLES

    return fits
