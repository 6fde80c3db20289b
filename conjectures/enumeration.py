"""Terms by size, grouped by their values on a fixed set of tests.

Only the first term of each group is used to build larger ones, so no law is found that a smaller one already
rewrites. A term's values are computed from its arguments' values, never from the term.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from itertools import product

from hol.deadline import Deadline
from hol.evaluation.compiler import ground_type
from hol.evaluation.testing import NO_VALUE, Tester
from hol.evaluation.values import Untestable, Value, Values, small
from hol.terms import Const, Free, Term, mk_app, type_of
from hol.types import Type, is_fun, strip_fun

UNKNOWN = object()
_TESTS = 32
_SKIPPED = 6  # the smallest tests tell few terms apart
_FUEL = 250


def _compositions(total: int, parts: int) -> Iterator[tuple[int, ...]]:
    if parts <= 1:
        yield from [(total,)] * (total >= 1) if parts else [()] * (total == 0)
        return
    for first in range(1, total):
        yield from ((first, *rest) for rest in _compositions(total - first, parts - 1))


class TermBank:
    def __init__(
        self,
        tester: Tester,
        variables: Sequence[Free],
        constants: Sequence[Const],
        deadline: Deadline,
        tests: Sequence[Values] = (),
    ) -> None:
        """Raises `Untestable` if the variables have no values."""
        self._compiler = tester.compiler
        self._variables = variables
        self._deadline = deadline
        self.size = 0
        self.values: dict[Term, Values] = {}
        self._first: dict[tuple[Type, Values], Term] = {}
        self._by_size: dict[tuple[Type, int], list[Term]] = {}
        self._functions: dict[Const, Callable[..., Value]] = {}
        with self._compiler.lock:
            types = [ground_type(variable.type) for variable in variables]
            self._tests = tests or list(tester.assignments(types, _TESTS + _SKIPPED, stored=False))[_SKIPPED:]
        for constant in constants:
            arguments, result = strip_fun(constant.type)
            holes = [Free(f"x{index}", type_) for index, type_ in enumerate(arguments)]
            with suppress(Untestable):
                is_quick = not self._compiler.queries.is_relation(constant.name)
                if is_quick and self._compiler.is_comparable(ground_type(result)):
                    self._functions[constant] = self._compiler.function(holes, mk_app(constant, holes))

    def _apply(self, function: Callable[..., Value], rows: Sequence[Sequence[Value]]) -> Values:
        results, fuel = [], self._compiler.fuel
        with self._compiler.lock:
            for row in rows:
                fuel[0] = _FUEL
                try:
                    results.append(UNKNOWN if UNKNOWN in row else small(function(*row)))
                except NO_VALUE:
                    results.append(UNKNOWN)
        return tuple(results)

    def values_of(self, term: Term) -> Values:
        return self._apply(self._compiler.function(self._variables, term), self._tests)

    def grow(self, most: int) -> Iterator[tuple[Term, Values, Term | None]]:
        """Each term of the next size, its values, and the earlier term that has the same, if any."""
        self.size += 1
        for term, values in self._candidates():
            self._deadline.check()
            if values.count(UNKNOWN) > len(values) // 2:
                continue
            type_ = type_of(term)
            earlier = None if is_fun(type_) else self._first.get((type_, values))
            if earlier is None:
                self._first[type_, values] = term
                self._by_size.setdefault((type_, self.size), []).append(term)
                self.values[term] = values
            yield term, values, earlier
            if (most := most - 1) <= 0:
                return

    def _candidates(self) -> Iterator[tuple[Term, Values]]:
        if self.size == 1:
            yield from (
                (variable, tuple(test[index] for test in self._tests)) for index, variable in enumerate(self._variables)
            )
        for constant, function in self._functions.items():
            types = strip_fun(constant.type)[0]
            for sizes in _compositions(self.size - 1, len(types)):
                for arguments in product(*(self._by_size.get(key, ()) for key in zip(types, sizes, strict=True))):
                    rows = list(zip(*(self.values[a] for a in arguments), strict=True)) or [()] * len(self._tests)
                    yield mk_app(constant, arguments), self._apply(function, rows)
