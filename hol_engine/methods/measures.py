"""The sizes by which Isabelle tries to show that a recursion ends."""

from __future__ import annotations

from collections.abc import Iterator

from hol.terms import App, Const, Term, mk_abs, mk_app, type_of
from hol.types import BOOL, INT, NAT, TypeCon, mk_fun
from hol_engine import names
from hol_engine.syntax.cases import fresh_variable
from hol_engine.tuples import halves

_SIZED_BY_ELEMENTS = {names.LIST: names.SIZE_LIST, names.OPTION: "Option.option.size_option"}
_ALL_OF_ONE_SIZE = ("fun", names.SET, names.SUM, names.UNIT, BOOL.name, "String.char")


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
