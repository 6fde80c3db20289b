"""Statements as rules: each concludes one formula from some goals."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

from hol.caching import term_cache
from hol.logic import EX, MEMBER, args_of, conjuncts, dest_binder, dest_eq, predicate_of, premises_and_conclusion
from hol.operations import MK_PAIR
from hol.relations import judgement_in
from hol.terms import (
    Const,
    Term,
    Var,
    constants,
    eta_normal,
    head_name,
    instantiate,
    mk_app,
    schematics,
    strip_app,
    subst_types,
    substitute,
    type_of,
    type_vars_in,
)
from hol.types import BOOL, Type, TypeVar, match_type, mk_fun
from proof_search.facts.instances import as_rule

_CHOICE = "chosen."


@dataclass(frozen=True)
class Rule:
    """It has no `name` if the automatic methods have it anyway. `variables` are in the order that `of` takes."""

    name: str | None
    variables: tuple[Term, ...]
    premises: tuple[Term, ...]
    conclusion: Term
    conjecture: Term | None = None  # what has to be proved before it may be used

    @cached_property
    def is_for_any_ends(self) -> bool:
        pair = args_of(MK_PAIR, 2, member[0]) if (member := args_of(MEMBER, 2, self.conclusion)) else None
        return all(isinstance(own, Var) for own in pair or subject_of(self.conclusion)[1][-2:])

    @cached_property
    def is_transitivity(self) -> bool:
        own = predicate_of(self.conclusion)
        return self.is_for_any_ends and [*map(predicate_of, self.premises)] == [own, own]


def rules_in(name: str | None, statement: Term, conjecture: Term | None = None) -> Iterator[Rule]:
    premises, conclusion = premises_and_conclusion(eta_normal(statement))
    variables = tuple(schematics(statement))
    while binder := dest_binder(EX, conclusion):
        choice = Const(f"{_CHOICE}{id(binder)}", mk_fun([own.type for own in variables], binder.type))
        conclusion = instantiate(binder.body, mk_app(choice, variables))
    for part in conjuncts(conclusion):
        yield Rule(name, variables, tuple(premises), part, conjecture)


def is_chosen(term: Term) -> bool:
    """Whether it has a value that some rule only says to exist, and that no proof can name."""
    return any(own.name.startswith(_CHOICE) for own in constants(term))


def rules_of_premise(premise: Term) -> Iterator[Rule]:
    """One with a bounded quantifier may also be wanted as it stands."""
    yield from rules_in(None, as_rule(premise))
    yield from rules_in(None, premise) if head_name(premise) == "Set.Ball" else ()


def rule_of_clause(clause: Term) -> Rule | None:
    """From right to left, if it defines a predicate."""
    sides = dest_eq(eta_normal(clause))
    return Rule(None, tuple(schematics(clause)), sides[1:], sides[0]) if sides and type_of(sides[0]) is BOOL else None


def subject_of(formula: Term) -> tuple[Term, tuple[Term, ...]]:
    """Its relation, which may be a variable, and the arguments."""
    judgement = judgement_in(formula)
    return (judgement.relation, judgement.arguments) if judgement else strip_app(formula)


@term_cache(4096)
def renamed(rule: Rule, type_: Type, number: int) -> Rule | None:
    """For a relation of this type, with variables of its own. None if that leaves a type open."""
    types: dict[TypeVar, Type] = {}
    if not match_type(type_of(subject_of(rule.conclusion)[0]), type_, types):
        return None
    terms = [subst_types(term, types) for term in (rule.conclusion, *rule.premises, *rule.variables)]
    if any(own.name[0] == "?" for term in terms for own in type_vars_in(term)):
        return None
    fresh: dict[Term, Term] = {own: Var(f"{own.name}.{number}", own.type) for term in terms for own in schematics(term)}
    conclusion, *rest = (substitute(term, fresh) for term in terms)
    count = len(rule.premises)
    return Rule(rule.name, tuple(rest[count:]), tuple(rest[:count]), conclusion, rule.conjecture)
