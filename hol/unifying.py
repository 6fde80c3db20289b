"""Unification that relies on constructors alone. What it cannot decide is left over, as equations."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from dataclasses import dataclass, field

from hol.backend import Context
from hol.terms import Term, head_name, strip_app, substitute, subterms

Pair = tuple[Term, Term]


@dataclass(frozen=True, slots=True)
class Unifier:
    """No variable that has a value occurs in `values` or in `left_over`."""

    values: dict[Term, Term] = field(default_factory=dict)
    left_over: tuple[Pair, ...] = ()

    def __call__(self, term: Term) -> Term:
        return substitute(term, self.values) if self.values else term


def clash(context: Context, one: Term, other: Term) -> bool:
    """Whether two formulas of one predicate have different constructors at some place. It is quicker than `unify`."""
    for left, right in zip(strip_app(one)[1], strip_app(other)[1], strict=False):
        are_built = left is not right and context.is_constructed(left) and context.is_constructed(right)
        if are_built and (head_name(left) != head_name(right) or clash(context, left, right)):
            return True
    return False


def unify(context: Context, pairs: Iterable[Pair], is_unknown: Callable[[Term], bool]) -> Unifier | None:
    """None if two constructors clash. The two sides of a pair have one type, and an unknown on the left goes first."""
    values: dict[Term, Term] = {}
    pending, left_over = list(pairs)[::-1], list[Pair]()
    while pending:
        left, right = (substitute(side, values) for side in pending.pop()) if values else pending.pop()
        ways = ((one, other) for one, other in ((left, right), (right, left)) if is_unknown(one))
        if left is right:
            continue
        if binding := next((way for way in ways if way[1].size == 1 or way[0] not in subterms(way[1])), None):
            step = dict([binding])
            values = {variable: substitute(value, step) for variable, value in values.items()} | step
            pending, left_over = [*left_over[::-1], *pending], []
        elif not (context.is_constructed(left) and context.is_constructed(right)):
            left_over.append((left, right))
        elif strip_app(left)[0] is strip_app(right)[0]:
            pending += reversed(list(zip(strip_app(left)[1], strip_app(right)[1], strict=True)))
        else:
            return None
    return Unifier(values, tuple(left_over))
