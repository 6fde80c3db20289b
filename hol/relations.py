"""Formulas that assert an inductive predicate, as `p x y` does, or membership in an inductive set."""

from __future__ import annotations

from dataclasses import dataclass

from hol.logic import MEMBER, args_of, mk_member
from hol.terms import Const, Term, mk_app, strip_app


@dataclass(frozen=True, slots=True)
class Judgement:
    """The element is the last of the `arguments` of a set."""

    relation: Const
    arguments: tuple[Term, ...]
    is_membership: bool

    def of(self, arguments: tuple[Term, ...]) -> Term:
        """The same formula about these."""
        if self.is_membership:
            return mk_member(arguments[-1], mk_app(self.relation, arguments[:-1]))
        return mk_app(self.relation, arguments)


def judgement_in(formula: Term) -> Judgement | None:
    """Whatever way its constant is defined."""
    membership = args_of(MEMBER, 2, formula)
    head, arguments = strip_app(membership[1] if membership else formula)
    if not isinstance(head, Const):
        return None
    return Judgement(head, (*arguments, membership[0]) if membership else arguments, bool(membership))
