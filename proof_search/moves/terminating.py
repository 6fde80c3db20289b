"""Moves for the termination of a function: Isabelle's own provers, and a tested measure.

Most of `conjectures` is imported only when one of them is reached, to keep start-up short.
"""

from __future__ import annotations

import re
from collections.abc import Iterator, Mapping, Sequence
from typing import TYPE_CHECKING

from conjectures.termination.recursion import ACCESSIBLE, Place, Recursion, recursion_of
from hol.backend import State
from hol.deadline import Deadline
from hol.logic import dest_number, mk_conj, mk_eq
from hol.scanner import quote
from hol.terms import Free, Term, frees, substitute
from hol.types import base_name
from proof_search.methods import Method
from proof_search.moves.move import Attempts, Move, call
from proof_search.moves.view import Stage, View

if TYPE_CHECKING:
    from conjectures.termination.measures import Measure

_MOST_ORDERS = 3
_LAMBDA = "\\<lambda>"


def _terminate(view: View, _: Deadline) -> Attempts:
    if ACCESSIBLE in view.constants:
        functions = (base_name(name).removesuffix("_rel") for name in view.constants if name.endswith("_rel"))
        if rules := list(filter(view.context.fact, (f"{name}.domintros" for name in sorted(functions)))):
            yield from (call(Method(name, intro=rules)) for name in ("auto", "fastforce"))
        yield from map(call, ("lexicographic_order", "size_change"))


def _function_text(state: State, parameters: Sequence[Free], body: Term) -> str:
    """Written where the parameters are fixed, so that it has no types. `relation` infers them."""
    if (number := dest_number(body)) is not None:
        return f"{_LAMBDA}_. {number}"
    scope = state.open_lemma(mk_conj([mk_eq(parameter, parameter) for parameter in parameters]))
    names = dict(zip(parameters, (variable.name for variable in frees(scope.subgoals[0].body)), strict=True))
    text = scope.show(substitute(body, {own: Free(name, own.type) for own, name in names.items()}))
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
    "terminate": Move(_terminate, Stage.FRESH, 0.8),
    "measure": Move(_measure, Stage.FRESH, 0.5, Stage.FRESH, reversible=False),
}
