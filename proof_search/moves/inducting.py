"""Moves that induct, in the order of SeLFiE's ranking."""

from __future__ import annotations

from collections.abc import Callable
from itertools import islice

from hol.backend import State
from hol.deadline import Deadline
from hol.script import apply_step
from proof_search.moves.move import Attempt, Attempts, Move
from proof_search.moves.view import Site, Stage, View
from selfie.ranking import Judge

BARE = "induct_bare"

_MOST_INDUCTIONS = (12, 3, 1)  # by the number of inductions above
_MOST_IN_A_LEMMA = 5


def _induct(view: View, deadline: Deadline) -> Attempts:
    return _inductions(view, view.state, deadline)


def _induct_bare(view: View, deadline: Deadline) -> Attempts:
    """Assumptions that the goal does not need would become conditions of the hypothesis."""
    bare = view.resources.setting.bare
    return _inductions(view, bare, deadline) if bare else iter(())


def _inductions(view: View, state: State, deadline: Deadline) -> Attempts:
    most = _MOST_INDUCTIONS[view.site.inductions]
    ranked = Judge(state, view.resources.heuristics).suggestions(deadline)
    best = None
    for suggestion in islice(ranked, min(most, _MOST_IN_A_LEMMA) if view.site.in_lemma else most):
        best = suggestion.score if best is None else best
        yield Attempt((apply_step(suggestion.method),), best - suggestion.score, suggestion.state)


def is_covered_by_induct(site: Site) -> bool:
    return bool(site.stage & Stage.FRESH) and not site.inductions


def _may_nest(site: Site) -> bool:
    return site.inductions < len(_MOST_INDUCTIONS) and not is_covered_by_induct(site)


def inducting(attempts: Callable[[View, Deadline], Attempts], stage: Stage, where: Callable[[Site], bool]) -> Move:
    return Move(attempts, stage, leaves=Stage.FRESH, reversible=False, where=where, inducts=True)


MOVES = {
    "induct": inducting(_induct, Stage.FRESH, lambda site: not site.inductions),
    BARE: inducting(_induct_bare, Stage.FRESH, lambda site: site.is_goal),
    "induct_again": inducting(_induct, Stage.SIMPLIFIED, _may_nest),
}
