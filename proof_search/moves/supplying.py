"""The move that defines a measure, when the theory's own functions give none."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from contextlib import suppress
from functools import partial
from typing import TYPE_CHECKING

from conjectures.termination.recursion import recursion_of
from hol.backend import State
from hol.deadline import Deadline
from hol.errors import Rejected
from hol.logic import ACCESSIBLE
from hol.script import NewFunction
from hol.terms import Free, Term, frees, substitute
from proof_search.moves.move import Attempt, Attempts
from proof_search.moves.terminating import shown_without_types
from proof_search.moves.view import Supply, View

if TYPE_CHECKING:
    from conjectures.termination.missing import Missing

SUPPLY = "supply"

_MOST_PRIMES = 4


def _is_free(state: State, name: str) -> bool:
    with suppress(Rejected):
        return isinstance(state.read_term(name), Free) and not state.context.fact(f"{name}.simps")
    return False


def _name_for(state: State, wish: str) -> str:
    """With primes, since the engine takes `f_2` for a name that Isabelle may have derived from `f`."""
    for name in (wish + "'" * primes for primes in range(_MOST_PRIMES + 1)):
        if name not in state.context.fixed_variables() and _is_free(state, name):
            return name
    raise Rejected(f"no name like {wish} is free")


def _written(state: State, functions: Sequence[Missing]) -> Iterator[NewFunction]:
    names = [_name_for(state, own.wish) for own in functions]
    named: dict[Term, Term] = {
        own.constant: Free(name, own.constant.type) for own, name in zip(functions, names, strict=True)
    }
    for function, name in zip(functions, names, strict=True):
        clauses = (substitute(clause, named) for clause in function.clauses)
        texts = (shown_without_types(state, frees(clause), clause)[0] for clause in clauses)
        yield NewFunction(name, state.show_type(function.constant.type), tuple(texts))


def by_new_measure(view: View, deadline: Deadline) -> Attempts:
    if ACCESSIBLE not in view.constants or not (recursion := recursion_of(view.state, deadline)):
        return
    from conjectures.termination.measures import orders_for
    from conjectures.termination.missing import missing_functions

    trial = view.resources.trial
    if orders_for(recursion, trial.tester, 1, deadline):
        return
    if missing := missing_functions(recursion, view.context, partial(trial.holds, deadline=deadline), deadline):
        with suppress(Rejected):
            functions = list(_written(view.state, missing))
            restated = view.state.with_functions(functions, deadline)
            if restated.keys == view.state.keys:
                view.resources.supply = Supply(functions, restated)
                yield Attempt(is_useful=True)
