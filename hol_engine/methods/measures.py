"""The sizes by which Isabelle tries to show that a recursion ends, and the choice among them."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Sequence
from enum import Enum
from itertools import takewhile
from typing import TypeVar

from hol.terms import App, Const, Term, mk_abs, mk_app, type_of
from hol.types import BOOL, INT, NAT, TypeCon, mk_fun
from hol_engine import names
from hol_engine.syntax.cases import fresh_variable
from hol_engine.tuples import halves

_SIZED_BY_ELEMENTS = {names.LIST: names.SIZE_LIST, names.OPTION: "Option.option.size_option"}
_ALL_OF_ONE_SIZE = ("fun", names.SET, names.SUM, names.UNIT, BOOL.name, "String.char")

_Call = TypeVar("_Call")
_Measure = TypeVar("_Measure")


class Change(Enum):
    LESS = "less"
    SAME_OR_LESS = "same or less"
    NOT_LESS = "seen not to shrink"  # a released name; no comparison gives it
    UNKNOWN = "unknown"

    @property
    def never_grows(self) -> bool:
        return self in (Change.LESS, Change.SAME_OR_LESS)


def mk_comparison(relation: str, left: Term, right: Term) -> Term:
    return mk_app(Const(relation, mk_fun([NAT, NAT], BOOL)), [left, right])


def change_of(new: Term, old: Term, is_shown: Callable[[Term], bool]) -> Change:
    if is_shown(mk_comparison(names.LESS, new, old)):
        return Change.LESS
    return Change.SAME_OR_LESS if is_shown(mk_comparison(names.LESS_EQ, new, old)) else Change.UNKNOWN


def first_descent(
    calls: Sequence[_Call], measures: Iterable[_Measure], change: Callable[[_Call, _Measure], Change]
) -> tuple[_Measure, list[_Call]] | None:
    """A measure that shrinks at some of `calls` and grows at none, with the calls that it leaves."""
    for measure in measures:
        changes = list(takewhile(lambda own: own.never_grows, (change(call, measure) for call in calls)))
        if len(changes) == len(calls) and Change.LESS in changes:
            return measure, [call for call, own in zip(calls, changes, strict=True) if own is not Change.LESS]
    return None


def sizes_of(value: Term) -> Iterator[Term]:
    type_ = type_of(value)
    if type_ is NAT:
        yield value
    elif type_ is INT:
        yield App(Const(names.TO_NAT, mk_fun([INT], NAT)), App(Const(names.ABS, mk_fun([INT], INT)), value))
    elif type_.name == names.PROD:
        yield from (size for half in halves(value) for size in sizes_of(half))
    elif isinstance(type_, TypeCon) and type_.name not in _ALL_OF_ONE_SIZE:
        yield App(Const(names.SIZE, mk_fun([type_], NAT)), value)
        if name := _SIZED_BY_ELEMENTS.get(type_.name):
            element = fresh_variable("x", type_.args[0])
            total = Const(name, mk_fun([mk_fun([element.type], NAT), type_], NAT))
            yield from (mk_app(total, [mk_abs(element, size), value]) for size in sizes_of(element))
