"""Cuts a large subgoal down for showing. Nobody reads thousands of symbols, and printing them can take seconds."""

from __future__ import annotations

from itertools import count

from hol.logic import DUMMY, META_ALL, META_IMP
from hol.terms import Abs, App, Const, Term, head_name, mk_app, type_of
from hol.types import Type

MOST_SYMBOLS = 250


def abridged(term: Term) -> Term:
    """`term` with `_` for all that lies below the greatest depth at which it still fits."""
    if term.size <= MOST_SYMBOLS:
        return term
    depth = next(depth for depth in count(1) if _cut(term, depth + 1, ()).size > MOST_SYMBOLS)
    return _cut(term, depth, ())


def _cut(term: Term, depth: int, binders: tuple[Type, ...]) -> Term:
    if isinstance(term, Abs):
        return Abs(term.hint, term.type, _cut(term.body, depth, (term.type, *binders)))
    if not isinstance(term, App):
        return term
    if head_name(term) not in (META_ALL, META_IMP):  # every premise gets the same depth
        if depth == 0:
            return Const(DUMMY, type_of(term, binders))
        depth -= 1
    return mk_app(term.head, [_cut(argument, depth, binders) for argument in term.args])
