"""The move that restates a goal about lists and trees in the library's terms, and begins a chain of laws for it."""

from __future__ import annotations

import math
from dataclasses import replace
from typing import TYPE_CHECKING

from hol.deadline import Deadline
from proof_search.facts.relevance import FactPool
from proof_search.moves.inheriting import following
from proof_search.moves.move import Attempt, Attempts
from proof_search.moves.supplying import supply_of
from proof_search.moves.view import View

if TYPE_CHECKING:
    from conjectures.chains.support import Chain

TRANSFER = "transfer"

_RISK_OF_A_LITERAL_CHAIN = 2.5  # the other moves mostly find a shorter proof, with no new function
_LEMMAS_THAT_HALVE_THE_CHANCE = 2  # a user who has stated lemmas has mostly stated those that the goal needs


def _chain(view: View, deadline: Deadline) -> Chain | None:
    from conjectures.chains.of_contents import chain_of_contents
    from conjectures.chains.of_numbers import chain_of_numbers

    goal = view.subgoal
    return chain_of_contents(goal, view.context, deadline) or chain_of_numbers(goal, view.context, deadline)


def _after_supplying(view: View, chain: Chain, deadline: Deadline) -> Attempts:
    """The search has to begin again, which only a chain that closes the goal is worth."""
    if (supply := supply_of(view, chain.missing, deadline)) is None:
        return
    resources = replace(view.resources, pool=FactPool(supply.state.context))
    restated = View(resources, view.subgoal, supply.state, view.site)
    whole = _chain(restated, deadline)
    for attempt in following(restated, whole.goal, deadline) if whole and not whole.missing else ():
        if attempt.after and attempt.after.solved:
            view.resources.supply = supply
        yield Attempt(risk=attempt.risk, is_useful=view.resources.supply is not None)


def by_a_chain(view: View, deadline: Deadline) -> Attempts:
    if view.own_predicates:
        return
    if view.own:
        yield Attempt(risk=math.log2(1 + len(view.own) / _LEMMAS_THAT_HALVE_THE_CHANCE))
    if (chain := _chain(view, deadline)) is None:
        return
    if chain.missing:
        yield from [Attempt(risk=_RISK_OF_A_LITERAL_CHAIN)] * chain.is_literal
        yield from _after_supplying(view, chain, deadline)
    else:
        view.resources.lemmas.links.update(chain.links)
        view.resources.trial.accept(chain.links)
        yield from following(view, chain.goal, deadline)
