"""The move that restates a goal about lists and trees in the library's terms, and begins a chain of laws for it."""

from __future__ import annotations

from dataclasses import replace
from typing import TYPE_CHECKING

from hol.deadline import Deadline
from proof_search.facts.relevance import FactPool
from proof_search.moves.inheriting import following
from proof_search.moves.move import Attempt, Attempts
from proof_search.moves.supplying import supply_of
from proof_search.moves.view import Supply, View

if TYPE_CHECKING:
    from conjectures.chains.support import Chain

TRANSFER = "transfer"

_RISK_OF_A_LITERAL_CHAIN = 2  # the other moves mostly find a shorter proof, with no new function


def _chain(view: View, deadline: Deadline) -> Chain | None:
    from conjectures.chains.of_contents import chain_of_contents
    from conjectures.chains.of_numbers import chain_of_numbers

    goal = view.subgoal
    return chain_of_contents(goal, view.context, deadline) or chain_of_numbers(goal, view.context, deadline)


def _would_help(view: View, supply: Supply, deadline: Deadline) -> bool:
    """The search has to begin again, which only a chain that closes the goal is worth."""
    resources = replace(view.resources, pool=FactPool(supply.state.context))
    restated = View(resources, view.subgoal, supply.state, view.site)
    chain = _chain(restated, deadline)
    attempts = following(restated, chain.goal, deadline) if chain and not chain.missing else iter(())
    return any(attempt.after and (attempt.after.solved or (chain and chain.is_literal)) for attempt in attempts)


def by_a_chain(view: View, deadline: Deadline) -> Attempts:
    if view.own_predicates or not (chain := _chain(view, deadline)):
        return
    if chain.is_literal and chain.missing:
        yield Attempt(risk=_RISK_OF_A_LITERAL_CHAIN)
    if not chain.missing:
        view.resources.lemmas.links.update(chain.links)
        view.resources.trial.accept(chain.links)
        yield from following(view, chain.goal, deadline)
    elif (supply := supply_of(view, chain.missing, deadline)) and _would_help(view, supply, deadline):
        view.resources.supply = supply
        yield Attempt(is_useful=True)
