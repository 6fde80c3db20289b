"""Moves for the termination of a function: Isabelle's own provers, and a tested measure.

Most of `conjectures` is imported only when one of them is reached, to keep start-up short.
"""

from __future__ import annotations

import re
from collections.abc import Iterator, Mapping, Sequence
from typing import TYPE_CHECKING

from conjectures.termination.recursion import Place, Recursion, name_of_recursion, recursion_of
from hol.backend import Context, State
from hol.deadline import Deadline
from hol.logic import ACCESSIBLE, ALL, dest_eq, dest_number, dest_rule, mk_conj, mk_eq
from hol.scanner import quote
from hol.script import apply_step, focus_step
from hol.terms import Free, Term, constants, frees, head_name, substitute
from hol.types import base_name, is_fun, strip_fun
from proof_search.methods import Method
from proof_search.moves.move import Attempt, Attempts, Move, call
from proof_search.moves.view import Stage, View

if TYPE_CHECKING:
    from conjectures.termination.measures import Measure

_MOST_ORDERS = 3
_LAMBDA = "\\<lambda>"


def _domain_rules(context: Context, goal: Term) -> list[str]:
    functions = (base_name(own.name).removesuffix("_rel") for own in constants(goal) if own.name.endswith("_rel"))
    return list(filter(context.fact, (f"{name}.domintros" for name in sorted(functions))))


def needs_measure(state: State) -> bool:
    """At the start of a termination proof, nothing else leads anywhere unless the function has `domintros`."""
    goal = state.subgoals[0]
    return not state.keys[1:] and bool(name_of_recursion(goal)) and not _domain_rules(state.context, goal.conclusion)


def _branches_infinitely(context: Context, variable: Free) -> bool:
    datatype = context.datatype_of(variable.type)
    return bool(datatype and any(is_fun(own) for one in datatype.constructors for own in strip_fun(one.type)[0]))


def _by_structure(view: View, deadline: Deadline) -> Attempts:
    """No number measures a tree whose branches are a function's values, but it has its induction."""
    name = name_of_recursion(view.subgoal) if view.state.backend == "isabelle" else None
    opened = view.state.apply("clarify", deadline) if name else None
    arguments = opened.subgoals[0].params if opened and opened.keys else ()
    for tree in (own for own in arguments if _branches_infinitely(view.context, own)):
        others = [own.name for own in arguments if own is not tree]
        induction = " ".join(["induct", tree.name, *["arbitrary:"] * bool(others), *others])
        descent = apply_step(f"{induction}; rule accp.intros; erule {name}_rel.cases; auto")
        yield Attempt((apply_step("clarify"), focus_step(own.name for own in arguments), descent, "done"))


def _complete(view: View, _: Deadline) -> Attempts:
    """That the patterns of a `function` cover all values, which is the other thing that it has to show."""
    thesis, cases = view.subgoal.conclusion, [*map(dest_rule, view.subgoal.premises)]
    is_pattern = (own.conclusion is thesis and own.premises and dest_eq(own.premises[-1]) for own in cases)
    if isinstance(thesis, Free) and cases and all(is_pattern):
        yield call("pat_completeness")


def _terminate(view: View, deadline: Deadline) -> Attempts:
    if ACCESSIBLE in view.constants:
        if rules := _domain_rules(view.context, view.subgoal.body):
            yield from (call(Method(name, intro=rules)) for name in ("auto", "fastforce"))
        if head_name(view.subgoal.conclusion) == ALL:
            yield from map(call, ("lexicographic_order", "size_change"))
            yield from _by_structure(view, deadline)


def shown_without_types(state: State, variables: Sequence[Free], term: Term) -> tuple[str, dict[Free, str]]:
    """Written where the variables are fixed, for a reader that infers their types; and what they are called there."""
    scope = state.open_lemma(mk_conj([mk_eq(variable, variable) for variable in variables]))
    names = dict(zip(variables, (variable.name for variable in frees(scope.subgoals[0].body)), strict=True))
    return scope.show(substitute(term, {own: Free(name, own.type) for own, name in names.items()})), names


def _function_text(state: State, parameters: Sequence[Free], body: Term) -> str:
    if (number := dest_number(body)) is not None:
        return f"{_LAMBDA}_. {number}"
    text, names = shown_without_types(state, parameters, body)
    pattern = ", ".join(name if own in frees(body) else "_" for own, name in names.items())
    if len(parameters) == 1 and (plain := re.fullmatch(rf"([\w.]+) {re.escape(pattern)}", text)):
        return plain[1]
    return f"{_LAMBDA}{pattern if len(parameters) == 1 else f'({pattern})'}. {text}"


def _argument(text: str) -> str:
    return f"({text})" if " " in text else text


def _by_cases(texts: Mapping[Place, str], place: Place = ()) -> str:
    if place in texts or not any(own[: len(place)] == place for own in texts):
        return texts.get(place, f"{_LAMBDA}_. 0")
    return " ".join(["case_sum", *(_argument(_by_cases(texts, (*place, side))) for side in (0, 1))])


def _measure_texts(state: State, recursion: Recursion, order: Sequence[Measure]) -> Iterator[str]:
    for measure in order:
        yield _by_cases({own: _function_text(state, recursion.parameters[own], measure[own]) for own in measure})


def _measure(view: View, deadline: Deadline) -> Attempts:
    if ACCESSIBLE in view.constants and (recursion := recursion_of(view.state, deadline)):
        from conjectures.termination.measures import orders_for

        for order in orders_for(recursion, view.resources.trial.tester, _MOST_ORDERS, deadline):
            first, *later = _measure_texts(view.state, recursion, order)
            relation = f"measures [{', '.join([first, *later])}]" if later else f"measure {_argument(first)}"
            yield call(f"relation {quote(relation)}")


MOVES = {
    "complete": Move(_complete, Stage.FRESH, 0.5, where=lambda site: not (site.inductions or site.is_whole)),
    "terminate": Move(_terminate, Stage.FRESH, 0.8),
    "measure": Move(_measure, Stage.FRESH, 0.5, Stage.FRESH, reversible=False),
}
