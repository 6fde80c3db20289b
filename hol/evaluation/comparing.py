"""Equality of values that hold functions. A point may tell two apart, and updates of one function may agree."""

from __future__ import annotations

from hol.backend import Context
from hol.evaluation.generators import Generators
from hol.evaluation.values import LIST, PAIR, Unknown, Updated, Value, constructors_of, parts_of, small
from hol.types import Type, TypeCon, is_fun


class Comparer:
    def __init__(self, context: Context, generators: Generators) -> None:
        self._context, self._generators = context, generators
        self._comparable: dict[Type, bool] = {}

    def is_comparable(self, type_: Type) -> bool:
        """By Python's `==`."""
        if type_ not in self._comparable:
            self._comparable[type_] = not any(map(is_fun, parts_of(self._context, type_)))
        return self._comparable[type_]

    def are_equal(self, type_: Type, one: Value, other: Value) -> bool:
        """The type has generated values. Raises `Unknown`."""
        if small(one) == other:
            return True
        if self.is_comparable(type_) or not isinstance(type_, TypeCon):
            return False
        if is_fun(type_):
            return self._agree(type_, one, other)
        if type_.name == LIST:
            types, is_alike = [type_.args[0]] * len(one), len(one) == len(other)
        elif type_.name == PAIR:
            types, is_alike = list(type_.args), True
        else:
            types, is_alike = list(constructors_of(self._context, type_)[one[0]].fields), one[0] == other[0]
            one, other = one[1:], other[1:]
        return is_alike and all(map(self.are_equal, types, one, other))

    def _agree(self, type_: TypeCon, one: Value, other: Value) -> bool:
        first, second = Updated.of(one), Updated.of(other)
        sample, is_complete = ((), True) if first.base is second.base else self._generators.sample(type_.args[0])
        points = (*first.changes, *second.changes, *sample)
        if not all(self.are_equal(type_.args[1], one(point), other(point)) for point in points):
            return False
        if not is_complete:
            raise Unknown
        return True
