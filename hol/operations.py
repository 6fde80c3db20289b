"""The everyday operations on numbers, lists and pairs: their names, and terms that apply them."""

from __future__ import annotations

from collections.abc import Sequence
from functools import reduce

from hol.terms import App, Const, Term, mk_app, type_of
from hol.types import BOOL, NAT, Type, TypeCon, mk_fun

LESS, LESS_EQ = "Orderings.ord_class.less", "Orderings.ord_class.less_eq"
PLUS, MINUS, TIMES = "Groups.plus_class.plus", "Groups.minus_class.minus", "Groups.times_class.times"
SUC = "Nat.Suc"
NIL, CONS, APPEND = "List.list.Nil", "List.list.Cons", "List.append"
MK_PAIR = "Product_Type.Pair"


def operation(name: str, left: Term, right: Term) -> Term:
    type_ = type_of(left)
    return mk_app(Const(name, mk_fun([type_, type_], BOOL if name in (LESS, LESS_EQ) else type_)), [left, right])


def applied(name: str, argument: Term, result: Type = NAT) -> Term:
    return App(Const(name, mk_fun([type_of(argument)], result)), argument)


def successor(number: Term) -> Term:
    type_ = type_of(number)
    return applied(SUC, number) if type_ is NAT else operation(PLUS, number, Const("1", type_))


def total(numbers: Sequence[Term]) -> Term:
    return reduce(lambda left, right: operation(PLUS, left, right), numbers)


def mk_pair(first: Term, second: Term) -> Term:
    types = (type_of(first), type_of(second))
    return mk_app(Const(MK_PAIR, mk_fun(types, TypeCon("Product_Type.prod", types))), [first, second])


def mk_tuple(parts: Sequence[Term]) -> Term:
    return parts[0] if len(parts) == 1 else mk_pair(parts[0], mk_tuple(parts[1:]))


def joiner_of(type_: Type) -> str | None:
    """The operation that puts two values together, and can be undone in finitely many ways."""
    return PLUS if type_ is NAT else APPEND if type_.name == "List.list" else None
