"""Main's constants that are run natively, as templates of Python expressions over their arguments.

A template that used an argument twice would evaluate it twice, so those cases call a function here instead.
One that loops over a collection passes it through `paid`, which takes fuel for it.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from functools import reduce
from itertools import pairwise
from typing import Any, NoReturn

from hol.evaluation.values import MULTISET, Unknown, Updated, Value, bag, members, small

_MOST_BITS = 4096
_LONGEST_RANGE = 10_000


def unknown(*_: Value) -> NoReturn:
    raise Unknown


def _few_digits(number: int) -> int:
    return number if number.bit_length() <= _MOST_BITS else unknown()


def _power(base: int, exponent: int) -> int:
    return int(base**exponent) if exponent * base.bit_length() <= _MOST_BITS else unknown()


def _span(low: int, high: int) -> range:
    return range(low, high) if high - low <= _LONGEST_RANGE else unknown()


def _search(values: Iterable[Value], test: Callable[[Value], bool], wanted: bool, complete: bool) -> bool:
    """Whether `test` gives `wanted` for some value. A mere sample can only confirm that."""
    for value in values:
        if test(value) == wanted:
            return True
    return False if complete else unknown()


def _fold(function: Callable[[Value], Callable[[Value], Value]], items: Sequence[Value], start: Value) -> Value:
    return reduce(lambda result, item: function(item)(result), items, start)


RUNTIME: dict[str, Any] = {
    "unknown": unknown,
    "small": small,
    "updatable": Updated.of,
    "few_digits": _few_digits,
    "power": _power,
    "span": _span,
    "search": _search,
    "fold": _fold,
    "size_list": lambda size, items: sum(map(size, items)) + len(items),
    "product": lambda numbers: reduce(lambda a, b: _few_digits(a * b), numbers, 1),
    "bag": bag,
    "members": members,
    "counts": lambda multiset: Counter(dict(multiset)),
    "monus": lambda a, b: a - b if a > b else 0,
    "div": lambda a, b: a // b if b else 0,
    "mod": lambda a, b: a % b if b else a,
    "dvd": lambda a, b: b % a == 0 if a else b == 0,
    "nth": lambda items, index: items[index] if -1 <= index < len(items) and items else unknown(),
    "ascending": lambda items: all(a <= b for a, b in pairwise(items)),
    "distinct": lambda items: len(set(items)) == len(items),
    "extreme": lambda choose, items: choose(items) if items else unknown(),
    "short": lambda items: items if len(items) <= _LONGEST_RANGE else unknown(),
}

GENERAL = {
    "HOL.True": "True",
    "HOL.False": "False",
    "HOL.Not": "(not {0})",
    "HOL.conj": "({0} and {1})",
    "Pure.conjunction": "({0} and {1})",
    "HOL.disj": "({0} or {1})",
    "HOL.implies": "(not {0} or {1})",
    "Pure.imp": "(not {0} or {1})",
    "HOL.If": "({1} if {0} else {2})",
    "HOL.Let": "{1}({0})",
    "HOL.undefined": "unknown()",
    "Nat.Suc": "({0} + 1)",
    "Int.nat": "max({0}, 0)",
    "Product_Type.Pair": "({0}, {1})",
    "Product_Type.prod.fst": "{0}[0]",
    "Product_Type.prod.snd": "{0}[1]",
    "List.list.Nil": "()",
    "List.list.Cons": "(({0},) + {1})",
    "List.append": "short({0} + {1})",
    "List.rev": "{0}[::-1]",
    "List.list.map": "tuple(map({0}, paid({1})))",
    "List.filter": "tuple(filter({0}, paid({1})))",
    "List.list.hd": "nth({0}, 0)",
    "List.list.tl": "{0}[1:]",
    "List.last": "nth({0}, -1)",
    "List.butlast": "{0}[:-1]",
    "List.nth": "nth({0}, {1})",
    "List.take": "{1}[:{0}]",
    "List.drop": "{1}[{0}:]",
    "List.zip": "tuple(zip({0}, {1}))",
    "List.upt": "tuple(span({0}, {1}))",
    "List.fold": "fold({0}, paid({1}), {2})",
    "List.foldr": "fold({0}, paid({1})[::-1], {2})",
    "List.list.list_all": "all(map({0}, paid({1})))",
    "List.list.size_list": "size_list({0}, paid({1}))",
    "Set.Ball": "all(map({1}, paid({0})))",
    "Set.Bex": "any(map({1}, paid({0})))",
    "Finite_Set.finite": "({0} is not None)",
    "Finite_Set.card": "len({0})",
    "Fun.comp": "{0}({1}({2}))",
    "Fun.id": "{0}",
}

# These compare values, so the type of the first argument (of the result, for `image`) must hold no function.
# The compiler bounds the size of that argument.
COMPARING = {
    "HOL.eq": "({0} == {1})",
    "Pure.eq": "({0} == {1})",
    "Set.member": "({0} in {1})",
    "Set.insert": "({1} | frozenset(({0},)))",
    "Set.image": "frozenset(map(small, map({0}, paid({1}))))",
    "List.list.set": "frozenset({0})",
    "List.distinct": "distinct({0})",
}

# These take or give a multiset, whose elements must hold no function.
ON_MULTISETS = {
    "Multiset.multiset.count": "counts({0})[small({1})]",
    "Multiset.add_mset": "bag(({0}, *paid(members({1}))))",
    "Multiset.mset": "bag(paid({0}))",
    "Multiset.set_mset": "frozenset(counts({0}))",
    "Multiset.filter_mset": "bag(filter({0}, paid(members({1}))))",
    "Multiset.image_mset": "bag(map({0}, paid(members({1}))))",
    "Multiset.subseteq_mset": "(counts({0}) <= counts({1}))",
    "Multiset.subset_mset": "(counts({0}) < counts({1}))",
}

_ORDER = {
    "Orderings.ord_class.less": "({0} < {1})",
    "Orderings.ord_class.less_eq": "({0} <= {1})",
}
_NUMBERS = {
    **_ORDER,
    "Orderings.ord_class.max": "max({0}, {1})",
    "Orderings.ord_class.min": "min({0}, {1})",
    "Groups.plus_class.plus": "({0} + {1})",
    "Groups.times_class.times": "few_digits({0} * {1})",
    "Rings.divide_class.divide": "div({0}, {1})",
    "Rings.modulo_class.modulo": "mod({0}, {1})",
    "Rings.dvd_class.dvd": "dvd({0}, {1})",
    "Power.power_class.power": "power({0}, {1})",
    "Nat.semiring_1_class.of_nat": "{0}",
    "Groups_List.monoid_add_class.sum_list": "sum({0})",
    "Groups_List.monoid_mult_class.prod_list": "product(paid({0}))",
    "Groups_Big.comm_monoid_add_class.sum": "sum(map({0}, paid({1})))",
    "Groups_Big.comm_monoid_mult_class.prod": "product(map({0}, paid({1})))",
    "List.linorder_class.sorted": "ascending({0})",
    "Lattices_Big.linorder_class.Max": "extreme(max, {0})",
    "Lattices_Big.linorder_class.Min": "extreme(min, {0})",
    "Set_Interval.ord_class.atLeastLessThan": "frozenset(span({0}, {1}))",
    "Set_Interval.ord_class.atLeastAtMost": "frozenset(span({0}, {1} + 1))",
}

# Class operations, by the type at which they are used.
OVERLOADED = {
    "Nat.nat": {
        **_NUMBERS,
        "Groups.minus_class.minus": "monus({0}, {1})",
        "Nat.size_class.size": "{0}",
        "Set_Interval.ord_class.lessThan": "frozenset(span(0, {0}))",
        "Set_Interval.ord_class.atMost": "frozenset(span(0, {0} + 1))",
    },
    "Int.int": {
        **_NUMBERS,
        "Groups.minus_class.minus": "({0} - {1})",
        "Groups.uminus_class.uminus": "(-{0})",
        "Groups.abs_class.abs": "abs({0})",
    },
    "Set.set": {
        **_ORDER,
        "Orderings.bot_class.bot": "frozenset()",
        "Lattices.sup_class.sup": "({0} | {1})",
        "Lattices.inf_class.inf": "({0} & {1})",
        "Groups.minus_class.minus": "({0} - {1})",
    },
    MULTISET: {
        "0": "frozenset()",
        "Groups.plus_class.plus": "bag(short(members({0}) + members({1})))",
        "Groups.minus_class.minus": "frozenset((counts({0}) - counts({1})).items())",
        "Nat.size_class.size": "len(members({0}))",
    },
    "List.list": {"Nat.size_class.size": "len({0})"},
}

# Those whose type class is that of the elements of their first argument, or of their result.
ON_ELEMENTS = frozenset({"sum_list", "prod_list", "sorted", "Max", "Min"})
ON_RESULT = frozenset({"bot", "of_nat", "sum", "prod"})
