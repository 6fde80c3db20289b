"""The types that hold a goal's elements, and the functions that take their values to the library's lists."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from conjectures.chains.library import append, cons, empty, list_of
from conjectures.chains.supplies import Supplies
from conjectures.signature import constructors_at
from hol.backend import Context
from hol.evaluation.values import LIST, MULTISET, SET, Untestable
from hol.terms import App, Const, Free, Term, type_of
from hol.types import Type, TypeCon, strip_fun

_DEEPEST = 4  # lists of lists of trees of pairs


def fields_of(context: Context, type_: Type) -> list[list[Type]]:
    """For each constructor."""
    return [strip_fun(constructor.type)[0] for constructor in constructors_at(context, type_)]


def elements_in(context: Context, type_: Type, depth: int = _DEEPEST) -> Iterator[Type]:
    """The types at the bottom of a list, a set or a tree."""
    fields = [field for row in fields_of(context, type_) for field in row]
    held = type_.args if isinstance(type_, TypeCon) and type_.name in (SET, MULTISET) else fields * (type_ in fields)
    for field in dict.fromkeys(own for own in held if own is not type_ and depth):
        yield from list(elements_in(context, field, depth - 1)) or [field]


class Containers:
    def __init__(self, supplies: Supplies, element: Type) -> None:
        self.supplies, self.context, self.element = supplies, supplies.context, element
        self.flat = list_of(element)
        self._holding = {element: False}

    def holds(self, type_: Type, around: tuple[Type, ...] = ()) -> bool:
        """Elements, at any depth. Raises `Untestable` for types that are defined through each other."""
        if type_ in around:
            raise Untestable(f"the recursion of {type_}")
        if type_ not in self._holding:
            fields = {field for row in fields_of(self.context, type_) for field in row} - {type_}
            inner = [own is self.element or self.holds(own, (*around, type_)) for own in fields]
            self._holding[type_] = any(inner)
        return self._holding[type_]

    def is_list(self, type_: Type) -> bool:
        """Of elements, and be it home-made."""
        return sorted(fields_of(self.context, type_), key=len) == [[], [self.element, type_]]

    def is_tuple(self, type_: Type) -> bool:
        return len(fields_of(self.context, type_)) == 1 and type_ is not self.element

    def holders_among(self, values: Sequence[Term]) -> list[Term]:
        """The elements and the containers."""
        return [own for own in values if type_of(own) is self.element or self.holds(type_of(own))]

    def containers_among(self, values: Sequence[Term]) -> list[Term]:
        return [own for own in values if self.holds(type_of(own))]

    def listed(self, *values: Term) -> Term:
        """The library's list of all their elements, from left to right."""
        result = empty(self.element)
        for value in reversed(self.holders_among(values)):
            is_element = type_of(value) is self.element
            result = cons(value, result) if is_element else append(self._listed(value), result)
        return result

    def _listed(self, container: Term) -> Term:
        if (type_ := type_of(container)) is self.flat:
            return container

        def value(itself: Term, _: Const, fields: Sequence[Free]) -> Term:
            return self.listed(*(App(itself, own) if own.type is type_ else own for own in fields))

        wish = "list_of" if self.is_list(type_) else "flat" if self._is_sequence(type_) else "elements"
        return App(self.supplies.function(wish, type_, self.flat, value), container)

    def _is_sequence(self, type_: Type) -> bool:
        return type_.name == LIST or sorted(map(len, fields_of(self.context, type_))) == [0, 2]
