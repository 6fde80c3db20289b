"""Moves of one chosen step, which leave subgoals for the others."""

from __future__ import annotations

from dataclasses import replace
from itertools import islice

from hol.deadline import Deadline
from hol.definitions import DefinedBy, Definition
from hol.logic import PURE, dest_eq, dest_rule
from hol.scanner import quote
from hol.script import apply_step
from hol.terms import Free, Term, head_name, strip_app
from proof_search.facts.arguments import names_of
from proof_search.facts.blockers import blockers_of, weighed_blockers
from proof_search.facts.relevance import Choice
from proof_search.facts.shapes import fits, shape_of
from proof_search.facts.vocabulary import is_rigid
from proof_search.methods import Method
from proof_search.moves.move import Attempt, Attempts, Move, call, risk_of
from proof_search.moves.view import Stage, View

_MOST_SPLITS, _MOST_GUARDS, _MOST_SUBSTITUTED = 3, 2, 2


def _cases(view: View, _: Deadline) -> Attempts:
    """On one term; and on the best two variables together, since a call may be stuck on both."""
    weights = {term: weight for term, weight in weighed_blockers(view).items() if view.is_quotable(term)}
    splits = [((term,), weight) for term, weight in islice(weights.items(), _MOST_SPLITS)]
    variables = [term for term in weights if isinstance(term, Free)][:2]
    for terms, weight in [*splits, *([(variables, weights[variables[0]])] if variables[1:] else [])]:
        yield replace(call(view.split_on(terms)), doubt=risk_of(weight), risk=risk_of(weight))


def _guard(view: View, _: Deadline) -> Attempts:
    """On the condition of a hypothesis, which the simplifier uses only where it can prove that."""
    rules = (rule for rule in map(dest_rule, view.subgoal.premises) if not rule.params)
    open_conditions = (own for rule in rules for own in rule.premises[:1] if head_name(own) not in PURE)
    for condition in list(dict.fromkeys(filter(view.is_quotable, open_conditions)))[:_MOST_GUARDS]:
        yield call(f"cases {view.text(condition)}")


def _clause_cases(view: View, _: Deadline) -> Attempts:
    """One case for each clause, which saves nested splits when the patterns are deep."""
    for definition in view.own_definitions:
        if definition.defined_by is not DefinedBy.FUN or not definition.case_rules or len(definition.clauses) < 3:
            continue
        sides = dest_eq(dest_rule(definition.clauses[0]).conclusion)
        arity = len(strip_app(sides[0])[1]) if sides else 0
        for term in view.applications[definition.name][:2]:
            args = strip_app(term)[1][definition.parameters : arity]
            if not term.loose and args and view.is_quotable(term) and any(blockers_of(view.context, definition, term)):
                together = ", ".join(map(view.state.show, args))
                text = quote(f"({together})" if len(args) > 1 else together)
                yield call(f"cases {text} rule: {definition.case_rules[0].name}")


def _backward(view: View, _: Deadline) -> Attempts:
    goal = view.subgoal.conclusion
    for name in names_of(
        (c for c in view.own if c.shape.premises and c.introduces and fits(c.shape.conclusion, goal, {})), 2
    ):
        yield call(f"rule {name}")


def _looping_functions(view: View) -> list[Definition]:
    functions = (own for own in view.own_definitions if own.defined_by is DefinedBy.FUN and own.unfold)
    return [own for own in functions if not all(shape_of(clause).redex for clause in own.clauses)]


def _step_once(view: View, _: Deadline) -> Attempts:
    """Unfold a function whose clause would loop in the simplifier, once."""
    for definition in _looping_functions(view):
        if definition.is_simp and definition.unfold:
            rest = call(Method("auto", split=view.splits, rare=[("simp del", definition.unfold)]))
            yield Attempt((*call(f"subst {definition.unfold}").steps, *rest.steps))
            yield rest


def _rewrites_conclusion(view: View, equation: Term) -> bool:
    sides = dest_eq(shape_of(equation).conclusion)
    return bool(sides and is_rigid(sides[0]) and any(fits(sides[0], term, {}) for term in view.in_conclusion))


def _is_of_no_use_to_simp(view: View, lemma: Choice) -> bool:
    """It loops; or it rivals a clause, so that the clause would go first or the two would undo each other."""
    if (redex := lemma.shape.redex) is None:
        return not lemma.fact.is_simp
    clauses = (clause for own in view.own_definitions if own.is_simp for clause in own.clauses)
    return any(fits(own, redex, {}) for clause in clauses if (own := shape_of(clause).redex))


def _substitute(view: View, _: Deadline) -> Attempts:
    """One step with equations that loop, and that the simplifier lacks: the functions' together, then one by one."""
    functions = (own for own in _looping_functions(view) if not own.is_simp)
    clauses = [own.unfold for own in functions if any(_rewrites_conclusion(view, one) for one in own.clauses)]
    if clauses:
        yield Attempt(tuple(apply_step(f"subst {name}") for name in clauses))
    yield from (call(f"subst {name}") for name in clauses)
    lemmas = (own for own in view.own if _is_of_no_use_to_simp(view, own))
    for choice in islice((own for own in lemmas if _rewrites_conclusion(view, own.fact.statement)), _MOST_SUBSTITUTED):
        yield replace(call(f"subst {choice.fact.name}"), risk=risk_of(choice.score))


MOVES = {
    "cases": Move(_cases, Stage.SIMPLIFIED, leaves=Stage.FRESH),
    "guard": Move(_guard, Stage.SIMPLIFIED, leaves=Stage.FRESH),
    "clause_cases": Move(_clause_cases, Stage.SIMPLIFIED, leaves=Stage.FRESH),
    "backward": Move(_backward, Stage.SIMPLIFIED, leaves=Stage.FRESH, reversible=False),
    "step_once": Move(_step_once, Stage.FRESH, leaves=Stage.SIMPLIFIED),
    "substitute": Move(_substitute, Stage.ANY, leaves=Stage.FRESH, reversible=False),
}
