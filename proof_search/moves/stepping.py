"""Moves of one chosen step, which leave subgoals for the others."""

from __future__ import annotations

from dataclasses import replace
from itertools import islice

from hol.deadline import Deadline
from hol.definitions import DefinedBy
from hol.logic import dest_eq, dest_rule
from hol.scanner import quote
from hol.terms import strip_app
from proof_search.facts.arguments import names_of
from proof_search.facts.blockers import blockers_of, weighed_blockers
from proof_search.facts.shapes import fits, shape_of
from proof_search.moves.move import Attempt, Attempts, Move, call, risk_of
from proof_search.moves.view import Stage, View

_MOST_SPLITS = 3


def _cases(view: View, _: Deadline) -> Attempts:
    for term, weight in islice(weighed_blockers(view).items(), _MOST_SPLITS):
        yield replace(call(f"cases {view.text(term)}"), doubt=risk_of(weight), risk=risk_of(weight))


def _clause_cases(view: View, _: Deadline) -> Attempts:
    """One case for each clause, which saves nested splits when the patterns are deep."""
    for definition in view.own_definitions:
        if definition.defined_by is not DefinedBy.FUN or not definition.case_rules or len(definition.clauses) < 3:
            continue
        sides = dest_eq(dest_rule(definition.clauses[0]).conclusion)
        arity = len(strip_app(sides[0])[1]) if sides else 0
        for term in view.applications[definition.name][:2]:
            args = strip_app(term)[1][definition.parameters : arity]
            if not term.loose and args and any(blockers_of(view.context, definition, term)):
                together = ", ".join(map(view.state.show, args))
                text = quote(f"({together})" if len(args) > 1 else together)
                yield call(f"cases {text} rule: {definition.case_rules[0].name}")


def _backward(view: View, _: Deadline) -> Attempts:
    goal = view.subgoal.conclusion
    for name in names_of(
        (c for c in view.own if c.shape.premises and c.introduces and fits(c.shape.conclusion, goal, {})), 2
    ):
        yield call(f"rule {name}")


def _step_once(view: View, _: Deadline) -> Attempts:
    """Unfold a function whose clause would loop in the simplifier, once."""
    for definition in view.own_definitions:
        if definition.defined_by is DefinedBy.FUN and not all(shape_of(c).redex for c in definition.clauses):
            rest = call(f"auto simp del: {definition.unfold}")
            yield Attempt((*call(f"subst {definition.unfold}").steps, *rest.steps))
            yield rest


MOVES = {
    "cases": Move(_cases, Stage.SIMPLIFIED, leaves=Stage.FRESH),
    "clause_cases": Move(_clause_cases, Stage.SIMPLIFIED, leaves=Stage.FRESH),
    "backward": Move(_backward, Stage.SIMPLIFIED, leaves=Stage.FRESH, reversible=False),
    "step_once": Move(_step_once, Stage.FRESH, leaves=Stage.SIMPLIFIED),
}
