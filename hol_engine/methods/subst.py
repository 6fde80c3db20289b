"""`subst`: one step of rewriting in the conclusion, at the first place where an equation fits."""

from __future__ import annotations

from dataclasses import replace

from hol import logic
from hol.errors import Unsupported
from hol.logic import Subgoal, premises_and_conclusion
from hol.terms import Abs, App, Term, beta_app, constants, frees, mk_abs, subterms, type_of
from hol.types import is_fun, strip_fun
from hol_engine.cursor import Cursor
from hol_engine.environment import Environment
from hol_engine.matching import Types, Values, fill, match, occurs, sorts_hold
from hol_engine.methods.calls import Call, Goals, Method, failure, on_first
from hol_engine.methods.record import Cited, Replaced
from hol_engine.methods.resolution import is_ground
from hol_engine.syntax.cases import fresh_variable


def subst_method(_: str, cursor: Cursor, environment: Environment) -> Method:
    theorems = environment.read_facts(cursor)

    def step(goal: Subgoal, call: Call) -> Goals | None:
        if not environment.may_guess and _passes_a_function(goal.conclusion):
            raise Unsupported("`subst` in a goal with a binder or a function as an argument")
        goal = call.inserted(goal)
        for term in subterms(goal.conclusion):
            for theorem in theorems:
                conditions, conclusion = premises_and_conclusion(theorem.statement)
                values: Values = {}
                types: Types = {}
                sides = logic.dest_eq(conclusion)
                if sides and not term.loose and match(sides[0], term, values, types) and sorts_hold(types):
                    new, *owed = (fill(part, values, types) for part in (sides[1], *conditions))
                    if all(map(is_ground, (new, *owed))):
                        hole = fresh_variable("x", type_of(term))
                        context = mk_abs(hole, _replaced_once(goal.conclusion, term, hole))
                        parts = [replace(goal, conclusion=part) for part in (*owed, beta_app(context, new))]
                        return call.record.reduce(
                            goal, parts, [Cited(theorem, values, types), Replaced(context, term, new)]
                        )
        return failure("subst", environment)

    return on_first(step)


def _passes_a_function(formula: Term) -> bool:
    """Isabelle expands such a function to a binder, rewrites under it, and puts the rule's conditions there too."""
    atoms = (*constants(formula), *frees(formula))
    return any(is_fun(argument) for atom in atoms for argument in strip_fun(atom.type)[0])


def _replaced_once(whole: Term, old: Term, new: Term) -> Term:
    if whole is old:
        return new
    if isinstance(whole, Abs):
        return Abs(whole.hint, whole.type, _replaced_once(whole.body, old, new))
    if not isinstance(whole, App):
        return whole
    in_function = occurs(old, whole.fun)
    return (
        App(_replaced_once(whole.fun, old, new), whole.arg)
        if in_function
        else App(whole.fun, _replaced_once(whole.arg, old, new))
    )
