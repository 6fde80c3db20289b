"""Moves that ask a tool: the tester for a counterexample, and the hammer or the other back end for a proof."""

from __future__ import annotations

from hol.deadline import Deadline
from proof_search.moves.move import Attempt, Attempts, Move
from proof_search.moves.view import Stage, View
from proof_search.setting import Answer

_HAMMER_ROUNDS = (1, 3)  # times the strategy's `hammer_seconds`
_SECONDS_A_TURN = 0.3
_SECONDS_TO_CONFIRM = 2.0


def _test(view: View, deadline: Deadline) -> Attempts:
    trial = view.resources.trial
    if (view.site.in_lemma or trial.goal_looks_true(deadline)) and trial.is_false(view.subgoal, deadline):
        yield Attempt(refutes=True)


def _hammer(view: View, deadline: Deadline) -> Attempts:
    resources = view.resources
    for times in _HAMMER_ROUNDS:
        state = view.state_with(lemma.statement for lemma in resources.lemmas.proved)
        yield Attempt(resources.hammer(state, times * resources.hammer_seconds, deadline) or ())


def _delegate(view: View, deadline: Deadline) -> Attempts:
    """Gives this thread's core to the search on the other back end, a turn at a time."""
    partner = view.resources.setting.partner
    while partner and (answer := partner(_SECONDS_A_TURN, deadline)) is not Answer.GIVEN_UP:
        yield Attempt(is_useful=answer is Answer.PROVED)
        if answer is Answer.PROVED:
            return


MOVES = {
    "delegate": Move(_delegate, Stage.ANY, where=lambda site: site.is_goal, only_leads=True),
    "test": Move(_test, Stage.ANY, where=lambda site: not site.is_whole),
    "hammer": Move(_hammer, Stage.SIMPLIFIED, _SECONDS_TO_CONFIRM),
}
