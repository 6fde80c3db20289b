"""Puts the elements of a generated value in order. By chance, hardly any long list is sorted, or any tree a heap.

The shape stays. Elements that rise from left to right make a sorted list or a search tree; those that rise from the
root down make a heap, or a list of sorted lists.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import islice
from random import Random

from hol.backend import Context
from hol.evaluation.values import LIST, MULTISET, PAIR, SET, Value, constructors_of, parts_of
from hol.types import INT, NAT, Type, TypeCon

_OPAQUE = ("fun", SET, MULTISET)


class Arranger:
    """For values that hold elements of one ground type. Raises `Untestable`."""

    def __init__(self, context: Context, element: Type) -> None:
        self._context, self._element = context, element
        self._random = Random(0)
        self._holding: dict[Type, bool] = {}

    def arrangements(self, type_: Type, value: Value) -> list[Value]:
        """`value` itself comes first."""
        rising = sorted(self._elements(type_, value))
        if len(rising) < 2:
            return [value]
        distinct = [list(range(len(rising)))] if self._element in (NAT, INT) else []
        orders = [own[::step] for own in (rising, *distinct) for step in (1, -1)]
        filled = (self._from_the_left(type_, value, iter(order)) for order in orders)
        heaps = (self._from_the_root(type_, value, order) for order in orders)
        return list(dict.fromkeys([value, *filled, *heaps]))

    def _is_container(self, type_: Type) -> bool:
        if type_ not in self._holding:
            is_open = type_ is not self._element and type_.name not in _OPAQUE
            self._holding[type_] = is_open and self._element in parts_of(self._context, type_)
        return self._holding[type_]

    def _fields(self, type_: Type, value: Value) -> list[tuple[Type, Value]]:
        if not isinstance(type_, TypeCon) or not self._is_container(type_):
            return []
        if type_.name in (LIST, PAIR):
            return list(zip(type_.args * len(value) if type_.name == LIST else type_.args, value, strict=True))
        return list(zip(constructors_of(self._context, type_)[value[0]].fields, value[1:], strict=True))

    def _rebuilt(self, type_: Type, value: Value, fields: Sequence[Value]) -> Value:
        if not self._is_container(type_):
            return value
        return tuple(fields) if type_.name in (LIST, PAIR) else (value[0], *fields)

    def _elements(self, type_: Type, value: Value) -> list[Value]:
        if type_ is self._element:
            return [value]
        return [element for field in self._fields(type_, value) for element in self._elements(*field)]

    def _from_the_left(self, type_: Type, value: Value, elements: Iterator[Value]) -> Value:
        if type_ is self._element:
            return next(elements)
        return self._rebuilt(type_, value, [self._from_the_left(*own, elements) for own in self._fields(type_, value)])

    def _from_the_root(self, type_: Type, value: Value, elements: Sequence[Value]) -> Value:
        fields = self._fields(type_, value)
        at_the_root = sum(own is self._element for own, _ in fields)
        first = iter(elements)
        places = iter(self._random.sample(range(at_the_root, len(elements)), len(elements) - at_the_root))

        def filled(own: Type, field: Value) -> Value:
            if own is self._element:
                return next(first)
            share = sorted(islice(places, len(self._elements(own, field))))
            return self._from_the_root(own, field, [elements[place] for place in share])

        return self._rebuilt(type_, value, [filled(*own) for own in fields])
