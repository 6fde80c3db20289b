"""Defines functions that the theory lacks, and the move that does so for a measure."""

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
    from conjectures.pretending import Missing

SUPPLY = "supply"

_MOST_PRIMES = 4


def _is_free(state: State, name: str) -> bool:
    with suppress(Rejected):
        return isinstance(state.read_term(name), Free) and not state.context.fact(f"{name}.simps")
    return False


def _name_for(state: State, wish: str, taken: Sequence[str]) -> str:
    """Else without `_`, since the engine takes `list_of` for a name that Isabelle may have derived from `list`."""
    first, *others = wish.split("_")
    joined = "".join([first, *map(str.capitalize, others)])
    for name in (wish, *(joined + "'" * primes for primes in range(_MOST_PRIMES + 1))):
        if name not in (*taken, *state.context.fixed_variables()) and _is_free(state, name):
            return name
    raise Rejected(f"no name like {wish} is free")


def _written(state: State, functions: Sequence[Missing]) -> Iterator[NewFunction]:
    names: list[str] = []
    for own in functions:
        names.append(_name_for(state, own.wish, names))
    named: dict[Term, Term] = {
        own.constant: Free(name, own.constant.type) for own, name in zip(functions, names, strict=True)
    }
    for function, name in zip(functions, names, strict=True):
        clauses = (substitute(clause, named) for clause in function.clauses)
        texts = (shown_without_types(state, frees(clause), clause)[0] for clause in clauses)
        yield NewFunction(name, state.show_type(function.constant.type), tuple(texts))


def supply_of(view: View, missing: Sequence[Missing], deadline: Deadline) -> Supply | None:
    """None if they cannot be defined here, or if the search did not begin at the goal's first state."""
    state, setting = view.state, view.resources.setting
    with suppress(Rejected):
        functions = list(_written(state, missing))
        bare = (setting.bare or state).with_functions(functions, deadline)
        restated = bare.run("\n".join(setting.opening), deadline) if setting.bare else bare
        if restated and restated.keys == state.keys and restated.chained == state.chained:
            return Supply(functions, restated)
    return None


def by_new_measure(view: View, deadline: Deadline) -> Attempts:
    if ACCESSIBLE not in view.constants or not (recursion := recursion_of(view.state, deadline)):
        return
    from conjectures.termination.measures import orders_for
    from conjectures.termination.missing import missing_functions

    trial = view.resources.trial
    if orders_for(recursion, trial.tester, 1, deadline):
        return
    if missing := missing_functions(recursion, view.context, partial(trial.holds, deadline=deadline), deadline):
        view.resources.supply = supply_of(view, missing, deadline)
        yield from [Attempt(is_useful=True)] if view.resources.supply else []
