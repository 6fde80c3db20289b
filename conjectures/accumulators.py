"""Comparisons of numbers for any value of an accumulator, from one for its first value.

What the accumulator holds already has to be allowed for on the other side. From `sum (clip xs []) <= 9 * length xs`
comes `sum (clip xs acc) <= 9 * length xs + sum acc`. Testing has to choose among the ways to allow for it.
"""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass

from conjectures.top_down import fresh_variable
from hol.backend import Context
from hol.definitions import DefinedBy
from hol.logic import EQ, Subgoal, mk_rule
from hol.operations import LESS, LESS_EQ, PLUS, operation
from hol.terms import App, Free, Term, frees, head_name, mk_app, strip_app, substitute, subterms, type_of
from hol.types import INT, NAT

_JOINS = (PLUS, "Groups.times_class.times", "Orderings.ord_class.max", "Orderings.ord_class.min")


@dataclass(frozen=True, slots=True)
class Widened:
    """With `start` for `accumulator`, it says about the same as the goal."""

    statement: Term
    accumulator: Free
    start: Term


def _starts(side: Term, context: Context) -> Iterator[tuple[App, int]]:
    """The calls of a recursive function that have a constant among their arguments, each with its position."""
    for call in (part for part in subterms(side) if isinstance(part, App) and not part.loose and frees(part)):
        definition = context.definition(name) if (name := head_name(call)) else None
        if definition and definition.defined_by in (DefinedBy.FUN, DefinedBy.PRIMREC):
            fixed = (index for index, argument in enumerate(call.args) if not frees(argument))
            yield from ((call, index) for index in fixed if type_of(call.args[index]) is type_of(call))


def widenings(goal: Subgoal, context: Context) -> Iterator[Widened]:
    relation, sides = strip_app(goal.conclusion)
    if head_name(relation) not in (EQ, LESS_EQ, LESS) or type_of(sides[0]) not in (NAT, INT):
        return
    for own, other in ((0, 1), (1, 0)):
        for call, index in _starts(sides[own], context):
            accumulator = fresh_variable(goal.body, call)
            general = mk_app(call.head, [*call.args[:index], accumulator, *call.args[index + 1 :]])
            held = substitute(sides[own], {call: accumulator})
            for join in _JOINS:
                new = {own: substitute(sides[own], {call: general}), other: operation(join, sides[other], held)}
                statement = mk_rule(goal.premises, mk_app(relation, [new[0], new[1]]))
                yield Widened(statement, accumulator, call.args[index])
