"""`(is "?l = ?r")` and `let ?x = "t"`: abbreviations for the parts of a term."""

from __future__ import annotations

from hol.errors import Unsupported
from hol.logic import PURE
from hol.terms import (
    Abs,
    App,
    Const,
    Free,
    Term,
    Var,
    beta_app,
    frees,
    head_name,
    mk_lambdas,
    schematics,
    strip_app,
    type_of,
)
from hol.types import Type, TypeVar, match_type
from hol_engine.environment import Environment
from hol_engine.syntax.cases import fresh_variable
from hol_engine.syntax.inference import PatternInference

Meanings = dict[str, Term | None]  # None where only higher-order unification could tell


def meanings_in(text: str, term: Term, environment: Environment) -> Meanings:
    variables = {**environment.variables, **{variable.name: variable.type for variable in frees(term)}}
    pattern = PatternInference(environment.scope, variables).add(text, type_of(term))()
    meanings: Meanings = {}
    if not _fits(pattern, term, meanings, {}, ()):
        raise Unsupported(f"the pattern `{text}`, which does not fit as it stands")
    return {v.name: meanings.get(v.name) for v in schematics(pattern) if not v.name.startswith("?.")}


def _fits(pattern: Term, term: Term, meanings: Meanings, types: dict[TypeVar, Type], bound: tuple[Free, ...]) -> bool:
    head, arguments = strip_app(pattern)
    if isinstance(head, Var):
        if head_name(term) in PURE and not head.name.startswith("?."):
            return False  # it stands for a formula, which a rule is not
        variables = list(dict.fromkeys(argument for argument in arguments if isinstance(argument, Free)))
        if len(variables) < len(arguments):
            return True
        value = mk_lambdas(variables, term)
        is_closed = set(bound).isdisjoint(frees(value))
        return (
            is_closed
            and meanings.setdefault(head.name, value) is value
            and match_type(head.type, type_of(value), types)
        )
    if isinstance(pattern, Abs) and isinstance(term, Abs):
        variable = fresh_variable(term.hint, term.type)
        sides = beta_app(pattern, variable), beta_app(term, variable)
        return match_type(pattern.type, term.type, types) and _fits(*sides, meanings, types, (*bound, variable))
    if isinstance(pattern, App) and isinstance(term, App):
        pairs = ((pattern.fun, term.fun), (pattern.arg, term.arg))
        return all(_fits(own, part, meanings, types, bound) for own, part in pairs)
    if isinstance(pattern, Const) and isinstance(term, Const):
        return pattern.name == term.name and match_type(pattern.type, term.type, types)
    return pattern is term
