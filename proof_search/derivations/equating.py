"""Unification up to the associativity of `@`, and up to the order and grouping of sums."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import reduce
from itertools import product

from hol.backend import Context
from hol.logic import dest_number
from hol.operations import APPEND, CONS, NIL, PLUS, SUC, joiner_of, operation, successor, total
from hol.terms import Abs, App, Const, Term, Var, head_name, match, schematics, strip_app, type_of
from hol.types import NAT, Type
from hol.unifying import Pair, Unifier, unify

_MOST_SUMMANDS, _MOST_SUCCESSORS = 5, 3


@dataclass(frozen=True, slots=True)
class Solution:
    """It `is_literal` if the unifier alone makes the sides the same, but for the pairs that it leaves over.

    It `pads` if it gives one unknown a whole list or sum, and the others nothing.
    """

    unifier: Unifier
    is_literal: bool = True
    pads: bool = False


def _items(term: Term) -> list[Term]:
    """A list as its parts: `[x]` for an element, and any other term for a stretch of them."""
    name, arguments = head_name(term), strip_app(term)[1]
    if name == APPEND:
        return [item for argument in arguments for item in _items(argument)]
    if name == CONS and isinstance(term, App):
        return [App(term.fun, Const(NIL, type_of(term))), *_items(term.arg)]
    return [] if name == NIL else [term]


def _joined(items: Sequence[Term], type_: Type) -> Term:
    def before(rest: Term, item: Term) -> Term:
        return (
            App(item.fun, rest) if isinstance(item, App) and head_name(item) == CONS else operation(APPEND, item, rest)
        )

    return reduce(before, reversed(items[:-1]), items[-1]) if items else Const(NIL, type_)


def _alignments(patterns: Sequence[Term], items: Sequence[Term], type_: Type) -> Iterator[list[Pair]]:
    if not patterns:
        yield from [] if items else [[]]
    elif isinstance(first := patterns[0], Var):
        for cut in range(len(items) + 1):
            start = (first, _joined(items[:cut], type_))
            yield from ([start, *rest] for rest in _alignments(patterns[1:], items[cut:], type_))
    elif items and head_name(first) == head_name(items[0]) and (first is items[0] or schematics(first)):
        yield from ([(first, items[0]), *rest] for rest in _alignments(patterns[1:], items[1:], type_))


def _summands(term: Term) -> Counter[Term | None]:
    """The constant is the count of None."""
    if (number := dest_number(term)) is not None:
        return Counter({None: number})
    if head_name(term) not in (PLUS, SUC):
        return Counter([term])
    return sum(map(_summands, strip_app(term)[1]), Counter([None] * (head_name(term) == SUC)))


def _sum(summands: Counter[Term | None]) -> Term:
    terms, constant = [own for own in summands.elements() if own], summands[None]
    if not terms or constant > _MOST_SUCCESSORS:
        return total([*terms, Const(str(constant), NAT)])
    return reduce(lambda term, _: successor(term), range(constant), total(terms))


def _shares(pattern: Term, term: Term) -> Iterator[list[Pair]]:
    wanted, present = _summands(pattern), _summands(term)
    unknowns = [own for own in wanted.elements() if isinstance(own, Var)]
    known = wanted - Counter(unknowns)
    if not known <= present or len(rest := present - known) > _MOST_SUMMANDS:
        return
    for owners in product(range(len(unknowns)), repeat=len(rest)):
        parts = [Counter({own: rest[own] for own, owner in zip(rest, owners, strict=True) if owner == place})
                 for place in range(len(unknowns))]  # fmt: skip
        yield list(zip(unknowns, map(_sum, parts), strict=True))


def _regrouped(left: Term, right: Term) -> Iterator[list[Pair]]:
    pattern, term = (right, left) if schematics(right) else (left, right)
    if (joiner := joiner_of(type_ := type_of(term))) and not schematics(term):
        ways = _shares(pattern, term) if joiner == PLUS else _alignments(_items(pattern), _items(term), type_)
        yield from (way for way in ways if (pattern, term) not in way)  # or it would be solved again for ever


def _parts(left: Term, right: Term) -> list[Pair] | None:
    """Calls of one function are equal if their arguments are. That is only a guess, made to find unknowns."""
    for pattern, term in ((left, right), (right, left)) if isinstance(left, Abs) else ():
        values: dict[Var, Term] = {}
        if not schematics(term) and match(pattern, term, values, {}):
            return list(values.items())
    (head, arguments), (other, others) = strip_app(left), strip_app(right)
    is_open = head is other and len(arguments) == len(others) and (schematics(left) or schematics(right))
    return list(zip(arguments, others, strict=True)) if is_open else None


def solutions(context: Context, pairs: Sequence[Pair]) -> Iterator[Solution]:
    """The unknowns are the schematic variables."""
    if (unifier := unify(context, pairs, lambda term: isinstance(term, Var))) is None:
        return
    for index, (left, right) in enumerate(unifier.left_over):
        kept = [*unifier.values.items(), *unifier.left_over[:index], *unifier.left_over[index + 1 :]]
        parts = _parts(left, right)
        found = [*solutions(context, [*kept, *parts])] if parts else []
        for way in _regrouped(left, right):
            pads = len(way) > 1 and any(value in (left, right) for _, value in way)
            found += [Solution(own.unifier, False, own.pads or pads) for own in solutions(context, [*kept, *way])]
        if found:
            yield from found
            return
    yield Solution(unifier)
