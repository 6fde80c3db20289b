"""What the statement of an induction rule says about the terms that it can take."""

from __future__ import annotations

from collections.abc import Sequence

from hol.definitions import Fact
from hol.logic import META_IMP, args_of
from hol.terms import Term, Var, strip_app, type_of
from hol.types import Type, TypeVar, match_type

MOST_TERMS = 3  # for a rule that no call or assumption fills


def induction_variables(rule: Fact) -> Sequence[Term] | None:
    """The arguments of the predicate in the rule's conclusion, if it is an induction rule."""
    conclusion = rule.statement
    while parts := args_of(META_IMP, 2, conclusion):
        conclusion = parts[1]
    head, arguments = strip_app(conclusion)
    return arguments if isinstance(head, Var) and arguments and conclusion is not rule.statement else None


def types_fit(variables: Sequence[Term], terms: Sequence[Term]) -> bool:
    mapping: dict[TypeVar, Type] = {}
    return all(match_type(type_of(v), type_of(t), mapping) for v, t in zip(variables, terms, strict=True))
