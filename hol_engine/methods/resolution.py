"""Applying a rule backwards or to a premise.

Subgoals hold no unknowns, so a variable that the match leaves open is found by matching one of the rule's own
premises against a premise of the goal.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from hol import logic
from hol.logic import Subgoal, premises_and_conclusion
from hol.terms import Abs, App, Bound, Const, Free, Term, Var, eta_normal, schematics, subterms
from hol.types import type_vars
from hol_engine.matching import Types, Values, fill, match, sorts_hold
from hol_engine.methods.record import Cited, Step
from hol_engine.scope import Theorem


class Application(NamedTuple):
    """The subgoals that an instance of a rule leaves."""

    parts: list[Subgoal]
    values: Values
    types: Types

    def citing(self, source: Theorem | Term) -> Step:
        return Step(self.parts, [Cited(source, self.values, self.types)])


def is_ground(term: Term) -> bool:
    for part in subterms(term):
        if isinstance(part, Var):
            return False
        if isinstance(part, Const | Free | Abs) and any(v.name[0] == "?" for v in type_vars(part.type)):
            return False
    return True


def completions(
    conditions: Sequence[Term], facts: Sequence[Term], values: Values, types: Types
) -> Iterator[tuple[Values, Types]]:
    """Values for all the variables of `conditions`."""
    open_ones = [c for c in conditions if any(variable not in values for variable in schematics(c))]
    if not open_ones:
        if sorts_hold(types):
            yield values, types
        return
    for condition in open_ones[:2]:
        for fact in facts:
            more_values, more_types = dict(values), dict(types)
            if not isinstance(condition, Var) and match(eta_normal(condition), fact, more_values, more_types):
                yield from completions(open_ones, facts, more_values, more_types)


def backwards(goal: Subgoal, conditions: Sequence[Term], conclusion: Term) -> Iterator[Application]:
    values: Values = {}
    types: Types = {}
    if match(eta_normal(conclusion), eta_normal(goal.conclusion), values, types):
        yield from _instances(goal, goal.premises, conditions, values, types)


def eliminations(goal: Subgoal, statement: Term, keep: bool = False) -> Iterator[Application]:
    """`erule`: the rule's first premise is one of the goal's, which goes unless `keep`."""
    conditions, conclusion = premises_and_conclusion(statement)
    for index, premise in enumerate(goal.premises) if conditions else ():
        values: Values = {}
        types: Types = {}
        if match(eta_normal(conditions[0]), eta_normal(premise), values, types) and match(
            conclusion, goal.conclusion, values, types
        ):
            rest = goal.premises if keep else goal.premises[:index] + goal.premises[index + 1 :]
            yield from _instances(goal, rest, conditions[1:], values, types)


def as_elimination(statement: Term) -> Term:
    """`drule`'s view of a rule: what it concludes becomes a new premise."""
    conditions, conclusion = premises_and_conclusion(statement)
    thesis = Var("?.thesis", logic.TRUE.type)
    return logic.mk_rule([*conditions, logic.mk_rule([conclusion], thesis)], thesis)


def needs_unification(goal: Subgoal, rule: Term, consumed: int) -> bool:
    """Whether Isabelle may find instances that matching misses, or leave unknowns, once `consumed` premises are met."""
    conditions, conclusion = premises_and_conclusion(rule)
    met = [part for term in (*conditions[:consumed], conclusion) for part in subterms(term)]
    if any(isinstance(part, App) and isinstance(part.head, Var) and part.args != (Bound(0),) for part in met):
        return True
    is_settled = set(met).issuperset(schematics(rule))
    return not is_settled and match(eta_normal(conclusion), eta_normal(goal.conclusion), {}, {})


def _instances(
    goal: Subgoal, premises: Sequence[Term], conditions: Sequence[Term], values: Values, types: Types
) -> Iterator[Application]:
    for all_values, all_types in completions(conditions, goal.premises, values, types):
        parts = [fill(condition, all_values, all_types) for condition in conditions]
        if all(map(is_ground, parts)):
            yield Application([Subgoal(goal.params, tuple(premises), part) for part in parts], all_values, all_types)
