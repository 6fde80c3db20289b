"""The methods that pick out a premise: `rotate_tac` brings one to the front, and `ind_cases` takes one apart."""

from __future__ import annotations

from dataclasses import replace

from hol.errors import Unsupported
from hol.logic import FALSE, Subgoal, predicate_of
from hol.types import BOOL
from hol_engine.cursor import Cursor
from hol_engine.environment import Environment
from hol_engine.methods import induction
from hol_engine.methods.calls import Call, Goals, Method, on_first
from hol_engine.methods.simp import simp
from hol_engine.methods.simplifier import SimpSet
from hol_engine.scope import DEFAULT_RULES


def rotate_tac(_: str, cursor: Cursor, environment: Environment) -> Method:
    text = cursor.text() if cursor.has_text else "1"
    if not text.isdecimal() or not environment.may_guess:
        raise Unsupported("this use of `rotate_tac`")

    def step(goal: Subgoal, call: Call) -> Goals | None:
        goal, places = call.inserted(goal), int(text)
        turned = replace(goal, premises=(*goal.premises[places:], *goal.premises[:places]))
        return call.record.reduce(goal, [turned]) if places <= len(goal.premises) else None

    return on_first(step)


def _is_absurd(case: induction.Case, call: Call) -> bool:
    """Whether the simplifier refutes what the case itself assumes."""
    own = Subgoal(case.goal.params, case.own.premises if case.own else (), FALSE)
    if simp(own, SimpSet(call.environment.scope, call.deadline, call.record), ()):
        return False
    call.record.reduce(case.goal, [own])
    return True


def ind_cases(_: str, cursor: Cursor, environment: Environment) -> Method:
    text = cursor.text()
    # Isabelle runs the whole simplifier on the equations of each case, and so may leave other subgoals.
    if cursor.has_text or not environment.may_guess:
        raise Unsupported("this use of `ind_cases`")

    def step(goal: Subgoal, call: Call) -> Goals | None:
        goal, scope = call.inserted(goal), call.environment.scope
        premise = call.environment.read(text, BOOL)
        rules = scope.all(DEFAULT_RULES, ("cases", "pred", predicate_of(premise)))
        if not rules or premise not in goal.premises:
            return None
        rest = replace(goal, premises=tuple(own for own in goal.premises if own is not premise))
        call.record.reduce(goal, [replace(rest, premises=(*rest.premises, premise))])
        cases = induction.cases(rest, [premise], None, rules[0], scope, call.record)
        return None if cases is None else [case.goal for case in cases if not _is_absurd(case, call)]

    return on_first(step)
