"""Inductions that prove several claims at once, each with its own part of one rule."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import permutations

from hol.backend import Context
from hol.definitions import DefinedBy, Fact
from hol.logic import dest_rule, predicate_of
from hol.terms import Free, Term, type_of
from hol.types import TypeCon, base_name
from selfie.induction import Induction
from selfie.rules import MOST_TERMS, induction_variables, types_fit

_MOST_REORDERED = 4


@dataclass(frozen=True, slots=True)
class Claim:
    """One of the conclusions, with the inductions that follow the recursion of its calls."""

    variables: Sequence[Free]
    recursions: Sequence[Induction]


def families(rules: Sequence[Fact], size: int) -> list[list[Fact]]:
    """The rules that have the same cases and `size` different conclusions, the latest first."""
    by_cases: dict[tuple[Term, ...], dict[Term, Fact]] = defaultdict(dict)
    for rule in rules:
        if not rule.consumes:
            parts = dest_rule(rule.statement)
            by_cases[tuple(parts.premises)].setdefault(parts.conclusion, rule)
    return [list(family.values()) for family in reversed(by_cases.values()) if len(family) == size]


def by_types(claims: Sequence[Claim], family: Sequence[Fact]) -> Iterator[Induction]:
    """On the first variables that fit, whichever order the claims are in."""
    for rules in permutations(family) if len(family) <= _MOST_REORDERED else [tuple(family)]:
        groups = tuple(map(_first_fitting, claims, rules))
        if all(groups):
            yield Induction(groups, (), None if all(map(_is_structural, rules)) else _joined(rules))
            return


def by_calls(claims: Sequence[Claim]) -> Iterator[Induction]:
    """On the arguments of functions that were defined together."""
    for first in claims[0].recursions:
        family = first.rule.name.removesuffix("(1)") if first.rule else ""
        choices = [
            next((c for c in claim.recursions if c.rule and c.rule.name == f"{family}({number})"), None)
            for number, claim in enumerate(claims, 1)
        ]
        if first.rule and all(choices):
            whole = Fact(family, first.rule.statement, first.rule.origin)
            yield Induction(tuple(choice.groups[0] for choice in choices if choice), (), whole)


def by_derivations(conclusions: Sequence[Term], context: Context) -> Iterator[Induction]:
    """For `shows "p x ==> A" and "q y ==> B"`, where `p` and `q` were defined together."""
    premises = [premise for conclusion in conclusions for premise in dest_rule(conclusion).premises[:1]]
    definitions = [context.definition(predicate_of(premise) or "") for premise in premises]
    if len(premises) == len(conclusions) and all(d and d.defined_by is DefinedBy.INDUCTIVE for d in definitions):
        family = "_".join(base_name(definition.name) for definition in definitions if definition)
        for rule in context.fact(f"{family}.inducts")[:1]:
            yield Induction((), (), replace(rule, name=f"{family}.inducts"))


def _first_fitting(claim: Claim, rule: Fact) -> tuple[Term, ...]:
    wanted = induction_variables(rule) or ()
    tuples = permutations(claim.variables, len(wanted)) if len(wanted) <= MOST_TERMS else ()
    return next((terms for terms in tuples if types_fit(wanted, terms)), ())


def _is_structural(rule: Fact) -> bool:
    types = [type_of(variable) for variable in induction_variables(rule) or ()]
    return [f"{base_name(type_.name)}.induct" for type_ in types if isinstance(type_, TypeCon)] == [rule.name]


def _joined(rules: Sequence[Fact]) -> Fact:
    """Under the name of the whole list, if they are all of one in its order."""
    names, whole = [rule.name for rule in rules], rules[0].name.partition("(")[0]
    is_whole = names == [f"{whole}({number})" for number in range(1, len(rules) + 1)]
    return replace(rules[0], name=whole if is_whole else " ".join(names))
