"""A definition's clauses at the type at which its constant is used."""

from __future__ import annotations

from collections.abc import Sequence

from hol.evaluation.values import Untestable
from hol.logic import ACCESSIBLE, META_IMP, args_of, dest_eq, dest_rule
from hol.terms import Const, Term, head_name, strip_app, subst_types
from hol.types import Type, TypeVar, match_type, subst_type, type_vars


def at_type_of(constant: Const, defined: Const, term: Term) -> Term:
    """`term` is from a clause that has the constant as `defined`."""
    # A locale's type variables are fixed in its clauses, and stand for any type all the same.
    general = {v: TypeVar(f"?{v.name}", v.sort) for v in type_vars(defined.type) if v.name[0] != "?"}
    mapping: dict[TypeVar, Type] = {}
    if not match_type(subst_type(defined.type, general), constant.type, mapping):
        raise Untestable(f"{constant.name} at the type {constant.type}")
    return subst_types(subst_types(term, general), mapping)


def unguarded(clause: Term) -> Term:
    """Without the condition that the call terminates."""
    parts = args_of(META_IMP, 2, clause)
    return parts[1] if parts and head_name(parts[0]) == ACCESSIBLE else clause


def equation_at(constant: Const, clause: Term) -> tuple[Sequence[Term], Term]:
    """Its patterns and its right side."""
    rule = dest_rule(clause)
    sides = dest_eq(rule.conclusion)
    head = strip_app(sides[0])[0] if sides else None
    if rule.premises or rule.params or sides is None or not isinstance(head, Const):
        raise Untestable(f"the conditional definition of {constant.name}")
    left, right = (at_type_of(constant, head, side) for side in sides)
    return strip_app(left)[1], right
