"""Matching of rules against terms, with sorts and with `?P x` under a binder, and instantiation."""

from __future__ import annotations

from collections.abc import Mapping

from hol.terms import Abs, App, Bound, Const, Term, Var, beta_app, eta_contract, lift, subst_types, type_of
from hol.types import Type, TypeVar, match_type, subst_type
from hol_engine.sorts import has_sort

Values = dict[Var, Term]
Types = dict[TypeVar, Type]

_FIRST = Bound(0)


def match(pattern: Term, term: Term, values: Values, types: Types, binders: tuple[Type, ...] = ()) -> bool:
    """Extends `values` and `types`. The caller checks `sorts_hold` before it uses them."""
    if isinstance(pattern, Var):
        known = values.get(pattern)
        if known is not None:
            return known is term
        if term.loose:
            return False
        values[pattern] = term
        return match_type(pattern.type, type_of(term), types)
    if isinstance(pattern, App):
        if pattern.arg is _FIRST and isinstance(pattern.fun, Var) and term.loose <= 1:
            return match(pattern.fun, eta_contract(Abs("x", binders[0], term)), values, types)
        return (
            isinstance(term, App)
            and match(pattern.fun, term.fun, values, types, binders)
            and match(pattern.arg, term.arg, values, types, binders)
        )
    if isinstance(pattern, Const):
        return pattern is term or (
            isinstance(term, Const) and pattern.name == term.name and match_type(pattern.type, term.type, types)
        )
    if isinstance(pattern, Abs):
        if not isinstance(term, Abs):
            type_ = type_of(term, binders)
            if isinstance(type_, TypeVar) or type_.name != "fun":
                return False
            term = Abs("x", type_.args[0], App(lift(term, 1), _FIRST))
        return match_type(pattern.type, term.type, types) and match(
            pattern.body, term.body, values, types, (term.type, *binders)
        )
    return pattern is term


def sorts_hold(types: Types) -> bool:
    return all(has_sort(type_, variable.sort) for variable, type_ in types.items() if variable.sort)


def fill(term: Term, values: Mapping[Var, Term], types: Mapping[TypeVar, Type]) -> Term:
    if isinstance(term, App):
        return beta_app(fill(term.fun, values, types), fill(term.arg, values, types))
    if isinstance(term, Var) and term in values:
        return values[term]
    if isinstance(term, Abs):
        return Abs(term.hint, subst_type(term.type, types) if types else term.type, fill(term.body, values, types))
    return subst_types(term, types)


def occurs(part: Term, whole: Term) -> bool:
    if whole.size <= part.size:
        return whole is part
    if isinstance(whole, App):
        return occurs(part, whole.fun) or occurs(part, whole.arg)
    return isinstance(whole, Abs) and occurs(part, whole.body)
