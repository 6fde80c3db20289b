"""The attributes that make another theorem of the one that they are given."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from hol import logic
from hol.errors import Unsupported
from hol.logic import args_of, mk_member, mk_rule, predicate_of, premises_and_conclusion
from hol.terms import Term, beta_app, schematics, strip_app, type_of
from hol.types import dest_fun
from hol_engine import names
from hol_engine.environment import as_local_fact, reversed_equation
from hol_engine.scope import Theorem
from hol_engine.syntax.cases import fresh_variable
from hol_engine.syntax.trees import Refused

CONVERSIONS = ("symmetric", "rule_format")
# These change nothing that the engine could go wrong on, or are taken care of when the fact is noted.
IGNORED = frozenset(
    {"code", "code_unfold", "code_abbrev", "nitpick_simp", "no_atp", "trans", "sym", "cong", "fundef_cong", "mono"}
    | {"arith", "induct", "cases", "case_names", "consumes"}
)
_DECLARATIONS = ("simp", "iff", "intro", "elim", "dest", "split")


def as_noted_locally(theorems: Sequence[Theorem], attributes: Sequence[Sequence[str]]) -> tuple[Theorem, ...]:
    """Inside a proof the engine declares nothing, which only makes its methods weaker."""
    for words in attributes:
        if words[0] not in (*CONVERSIONS, *IGNORED, *_DECLARATIONS):
            raise Unsupported(f"the attribute `{words[0]}`")
        theorems = [with_attribute(theorem, words) for theorem in theorems]
    return tuple(theorems)


def with_attribute(theorem: Theorem, words: Sequence[str]) -> Theorem:
    match words:
        case ["symmetric"]:
            return reversed_equation(theorem)
        case ["rule_format"]:
            return _changed(theorem, statement=as_local_fact(_as_rule(theorem.statement)))
        case ["case_names", *case_names]:
            return _changed(theorem, case_names=tuple(case_names))
        case ["consumes", *count] if all(map(str.isdecimal, count)):
            return _changed(theorem, consumes=int(count[0]) if count else 1)
        case ["induct" | "cases", "pred" | "set", *_] if not theorem.consumes:
            return _changed(theorem, consumes=1)
        case ["symmetric" | "rule_format" | "consumes", *_]:
            raise Unsupported(f"the attribute `{' '.join(words)}`")
    return theorem


def _changed(theorem: Theorem, **changes: Any) -> Theorem:
    return replace(theorem, origin=None, derived={}, **changes)


def _as_rule(formula: Term) -> Term:
    if parts := args_of(logic.META_IMP, 2, formula) or args_of(logic.IMP, 2, formula):
        return mk_rule([_as_rule(parts[0])], _as_rule(parts[1]))
    bounded = args_of(names.BALL, 2, formula)
    parts = bounded or args_of(logic.META_ALL, 1, formula) or args_of(logic.ALL, 1, formula)
    if not parts:
        return formula
    variable = fresh_variable(getattr(parts[-1], "hint", "x"), dest_fun(type_of(parts[-1]))[0])
    guard = [mk_member(variable, bounded[0])] if bounded else []
    return logic.quantified([variable], mk_rule(guard, _as_rule(beta_app(parts[-1], variable))))


def subject_of(rule: Theorem, method: str, over: str) -> str:
    """The type or the predicate that a rule for `induct` or `cases` is about."""
    premises, conclusion = premises_and_conclusion(rule.statement)
    if over == "type":
        terms = strip_app(conclusion)[1][::-1] if method == "induct" else schematics(mk_rule(premises, logic.TRUE))
        found = type_of(terms[0]).name if terms else None
    elif over in ("pred", "set") and not premises:
        raise Refused("a rule for a predicate or a set needs it as its first premise")
    else:
        found = predicate_of(premises[0]) if over in ("pred", "set") else None
    if found is None:
        raise Unsupported(f"this use of the attribute `{method}`")
    return found
