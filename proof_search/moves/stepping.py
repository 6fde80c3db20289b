"""Moves of one chosen step, which leave subgoals for the others."""

from __future__ import annotations

from hol.definitions import DefinedBy
from hol.logic import dest_eq, dest_rule
from hol.scanner import quote
from hol.terms import strip_app
from proof_search.facts.blockers import blockers_of, blocking_terms
from proof_search.facts.shapes import fits, shape_of
from proof_search.moves.move import Attempts, Move, Stage, steps_of
from proof_search.moves.view import View, names_of


def _cases(view: View) -> Attempts:
    for term in blocking_terms(view)[:3]:
        yield steps_of(f"cases {view.text(term)}")


def _clause_cases(view: View) -> Attempts:
    """One case for each clause, which saves nested splits when the patterns are deep."""
    for definition in view.own_definitions:
        if definition.defined_by is not DefinedBy.FUN or not definition.case_rules or len(definition.clauses) < 3:
            continue
        sides = dest_eq(dest_rule(definition.clauses[0]).conclusion)
        arity = len(strip_app(sides[0])[1]) if sides else 0
        for call in view.applications[definition.name][:2]:
            args = strip_app(call)[1][definition.parameters : arity]
            if not call.loose and args and any(blockers_of(view.context, definition, call)):
                together = ", ".join(map(view.state.show, args))
                text = quote(f"({together})" if len(args) > 1 else together)
                yield steps_of(f"cases {text} rule: {definition.case_rules[0].name}")


def _invert(view: View) -> Attempts:
    own = names_of((c for c in view.own if c.destructs and c.shape.is_elimination), 2)
    for rule in (*own, *view.inversions[:2]):
        yield steps_of(f"erule {rule}")


def _backward(view: View) -> Attempts:
    goal = view.subgoal.conclusion
    for name in names_of(
        (c for c in view.own if c.shape.premises and c.introduces and fits(c.shape.conclusion, goal, {})), 2
    ):
        yield steps_of(f"rule {name}")


def _step_once(view: View) -> Attempts:
    """Unfold a function whose clause would loop in the simplifier, once."""
    for definition in view.own_definitions:
        if definition.defined_by is DefinedBy.FUN and not all(shape_of(c).redex for c in definition.clauses):
            rest = steps_of(f"auto simp del: {definition.unfold}")
            yield (*steps_of(f"subst {definition.unfold}"), *rest)
            yield rest


MOVES = {
    "cases": Move(_cases, Stage.SIMPLIFIED, 0.3, toll=1.5, leaves=Stage.FRESH),
    "clause_cases": Move(_clause_cases, Stage.SIMPLIFIED, 0.3, toll=1.5, leaves=Stage.FRESH),
    "invert": Move(_invert, Stage.SIMPLIFIED, 0.3, toll=1.5, leaves=Stage.FRESH, reversible=False),
    "backward": Move(_backward, Stage.SIMPLIFIED, 0.2, toll=2.5, leaves=Stage.FRESH, reversible=False),
    "step_once": Move(_step_once, Stage.FRESH, 0.3, toll=1),
}
