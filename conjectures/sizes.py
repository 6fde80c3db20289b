"""Laws for how large a function's result is, in terms of its arguments: `size (filter p xs) <= size xs`.

Each is the first of a list of templates that fits the values on generated inputs.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass
from functools import reduce
from itertools import chain, combinations, permutations

from hol.backend import Context
from hol.deadline import Deadline
from hol.evaluation.claims import FUEL
from hol.evaluation.compiler import ground_type
from hol.evaluation.solving import Solver, Values
from hol.evaluation.testing import Tester
from hol.evaluation.values import LIST, MULTISET, NO_VALUE, Untestable
from hol.logic import SIZE, mk_eq, mk_rule
from hol.terms import App, Const, Free, Term, mk_app, type_of
from hol.types import BOOL, INT, NAT, Type, mk_fun

LESS, LESS_EQ = "Orderings.ord_class.less", "Orderings.ord_class.less_eq"
PLUS, MINUS = "Groups.plus_class.plus", "Groups.minus_class.minus"
_DIV, _MIN = "Rings.divide_class.divide", "Orderings.ord_class.min"

_SAMPLES, _FEWEST_SAMPLES = 120, 12
_MOST_SUMMANDS = 3


def operation(name: str, left: Term, right: Term) -> Term:
    type_ = type_of(left)
    return mk_app(Const(name, mk_fun([type_, type_], BOOL if name in (LESS, LESS_EQ) else type_)), [left, right])


def applied(name: str, argument: Term, result: Type = NAT) -> Term:
    return App(Const(name, mk_fun([type_of(argument)], result)), argument)


def successor(number: Term) -> Term:
    return applied("Nat.Suc", number) if type_of(number) is NAT else operation(PLUS, number, Const("1", INT))


def total(numbers: Sequence[Term]) -> Term:
    return reduce(lambda left, right: operation(PLUS, left, right), numbers)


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


def _sums(sizes: Sequence[Term]) -> list[Term]:
    return [total(chosen) for count in range(1, _MOST_SUMMANDS + 1) for chosen in combinations(sizes, count)]


def _exact_forms(sizes: Sequence[Term]) -> Iterator[Term]:
    for one, other in permutations(sizes, 2):
        yield from (operation(_MIN, one, other), operation(MINUS, one, other))
    for size in sizes:
        yield operation(MINUS, size, Const("1", NAT))
        yield from (operation(_DIV, own, Const("2", NAT)) for own in (size, successor(size)))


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

    sums = _sums(sizes)
    larger = [*sums, *map(successor, sums)]
    equations = claims(mk_eq, larger)
    bounds = chain(
        claims(lambda left, right: operation(LESS, left, right), sums),
        claims(lambda left, right: operation(LESS_EQ, left, right), larger),
    )
    with tester.compiler.lock, suppress(Untestable):
        fits = _test_on_samples(Solver(tester.compiler, premises, results, arguments), tester, deadline)
        if equation := next(filter(fits, equations), None):
            return SizeLaws(mk_rule(premises, equation))
        laws = (next(filter(fits, own), None) for own in (bounds, claims(mk_eq, list(_exact_forms(sizes)))))
        return SizeLaws(*(law and mk_rule(premises, law) for law in laws))
    return SizeLaws()


def samples_of(solver: Solver, tester: Tester, count: int, terms: Sequence[Term] = ()) -> list[Values]:
    """Values of the solver's variables, some of them near the numerals of `terms`. It needs the compiler's lock."""
    types = [ground_type(variable.type) for variable in solver.inputs]
    samples = []
    for inputs in chain(tester.assignments(types, count, stored=False), tester.around_numerals(types, terms, count)):
        tester.compiler.fuel[0] = FUEL
        with suppress(*NO_VALUE):
            samples += solver.solutions(inputs)
    return samples


def _test_on_samples(solver: Solver, tester: Tester, deadline: Deadline) -> Callable[[Term], bool]:
    samples = samples_of(solver, tester, _SAMPLES)

    def fits(claim: Term) -> bool:
        deadline.check()
        holds, passed = tester.compiler.function(solver.variables, claim), 0
        for values in samples:
            tester.compiler.fuel[0] = FUEL
            with suppress(*NO_VALUE):
                if not holds(*values):
                    return False
                passed += 1
        return passed >= _FEWEST_SAMPLES

    return fits
