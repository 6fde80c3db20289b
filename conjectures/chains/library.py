"""Terms over the library's lists, in which all the laws of a chain are stated."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import reduce

from hol.evaluation.values import LIST, MULTISET, SET
from hol.logic import SIZE
from hol.operations import APPEND, CONS, NIL, PLUS, applied, operation
from hol.terms import Const, Free, Term, eta_contract, mk_abs, mk_app, type_of
from hol.types import BOOL, NAT, Type, TypeCon, mk_fun

COUNT, ELEMENTS, MSET = "List.count_list", "List.list.set", "Multiset.mset"
SUM, SORTED = "Groups_List.monoid_add_class.sum_list", "List.sorted_wrt"
FILTER, REMOVE, REV = "List.filter", "List.remove1", "List.rev"
SLICES = ("List.take", "List.drop")
_BALL, _UNION = "Set.Ball", "Lattices.sup_class.sup"


def list_of(element: Type) -> Type:
    return TypeCon(LIST, (element,))


def element_of(collection: Term) -> Type:
    type_ = type_of(collection)
    if not isinstance(type_, TypeCon):
        raise TypeError(f"not a collection: {collection}")
    return type_.args[0]


def call(name: str, arguments: Sequence[Term], result: Type) -> Term:
    return mk_app(Const(name, mk_fun([*map(type_of, arguments)], result)), arguments)


def empty(element: Type) -> Term:
    return Const(NIL, list_of(element))


def cons(first: Term, rest: Term) -> Term:
    return call(CONS, [first, rest], type_of(rest))


def append(front: Term, back: Term) -> Term:
    return front if back is empty(element_of(back)) else operation(APPEND, front, back)


def reverse(items: Term) -> Term:
    return applied(REV, items, type_of(items))


def filtered(test: Term, items: Term) -> Term:
    return call(FILTER, [test, items], type_of(items))


def without(item: Term, items: Term) -> Term:
    return call(REMOVE, [item, items], type_of(items))


def counts(items: Term) -> Term:
    """The function from an element to its count."""
    return applied(COUNT, items, mk_fun([element_of(items)], NAT))


def set_of(items: Term) -> Term:
    return applied(ELEMENTS, items, TypeCon(SET, (element_of(items),)))


def bag_of(items: Term) -> Term:
    return applied(MSET, items, TypeCon(MULTISET, (element_of(items),)))


def sorted_by(order: Term, items: Term) -> Term:
    return call(SORTED, [order, items], BOOL)


def predicate(element: Type, test: Callable[[Term], Term]) -> Term:
    variable = Free("y.", element)
    return eta_contract(mk_abs(variable, test(variable)))


def each(items: Term, test: Callable[[Term], Term]) -> Term:
    return call(_BALL, [set_of(items), predicate(element_of(items), test)], BOOL)


@dataclass(frozen=True, slots=True)
class Observer:
    """It does not see the order of a list, and sees `xs @ ys` as the two joined."""

    name: str
    of: Callable[[Term], Term]
    join: str = PLUS

    def of_all(self, lists: Sequence[Term]) -> Term:
        return reduce(lambda left, right: operation(self.join, left, right), map(self.of, lists))


def counted(element: Type) -> Free:
    return Free("counted.", element)


COUNTING = Observer(COUNT, lambda items: mk_app(counts(items), [counted(element_of(items))]))
MEMBERS = Observer(ELEMENTS, set_of, _UNION)
BAG = Observer(MSET, bag_of)
LENGTH = Observer(SIZE, lambda items: applied(SIZE, items))
TOTAL = Observer(SUM, lambda items: applied(SUM, items, element_of(items)))
TALLIES = (COUNTING, BAG, LENGTH, TOTAL)
