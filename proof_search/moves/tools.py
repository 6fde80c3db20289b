"""Moves that ask a tool: the tester for a counterexample, and the hammer or the other back end for a proof."""

from __future__ import annotations

from collections.abc import Sequence
from functools import partial

from conjectures.termination.recursion import recursion_of
from hol.backend import State
from hol.deadline import Deadline
from hol.logic import ACCESSIBLE
from proof_search.facts.relevance import Advice
from proof_search.moves.instantiating import saturating
from proof_search.moves.move import Attempt, Attempts, Move, call
from proof_search.moves.view import Stage, View
from proof_search.setting import Answer

_HAMMER_ROUNDS = (1, 3)  # times the strategy's `hammer_seconds`
_BRIEF_ROUNDS = ((0.07, 16, 8), (0.2, 35, 60))  # likewise, each with so many facts of the user's and of the library's
_LARGEST_BUNDLE = 10
_SECONDS_A_TURN = 0.3
_SECONDS_TO_CONFIRM = 2.0
_REBUILDING = ("fastforce", "presburger", "blast")


def _test(view: View, deadline: Deadline) -> Attempts:
    trial = view.resources.trial
    if (view.site.in_lemma or trial.goal_looks_true(deadline)) and trial.is_false(view.subgoal, deadline):
        yield Attempt(refutes=True)


def _facts_to_hammer_with(view: View, of_the_user: int, of_the_library: int) -> list[str]:
    def best(advice: Sequence[Advice], count: int) -> list[str]:
        return [one.candidate.name for one in advice if len(one.candidate.facts) <= _LARGEST_BUNDLE][:count]

    clauses = [definition.unfold for definition in view.own_definitions if definition.unfold]
    lemmas = [lemma.name for lemma in view.resources.lemmas.proved[-of_the_user:]]
    advised = [*best(view.advice, of_the_user), *best(view.library_advice, of_the_library)]
    return list(dict.fromkeys([*clauses, *lemmas, *advised]))


def _hammer(view: View, deadline: Deadline) -> Attempts:
    """A prover often needs a tenth of the time that Sledgehammer takes to choose facts, minimise them and try them.

    So it first gets the advised facts, and only says which of them it needs. `rebuild` makes a proof of those.
    """
    resources = view.resources

    def state() -> State:
        return view.state_with(lemma.statement for lemma in resources.lemmas.proved)

    def sifted(times: float, facts: Sequence[str]) -> Attempt:
        core = deadline.attempt(times * resources.hammer_seconds, partial(state().sufficient_facts, facts))
        view.cores += [] if core is None else [core]
        return Attempt()

    def hammered(times: float) -> Attempt:
        return Attempt(resources.hammer(state(), times * resources.hammer_seconds, deadline) or ())

    if view.state.backend == "isabelle" and not view.state.chained:
        yield from (sifted(times, _facts_to_hammer_with(view, *counts)) for times, *counts in _BRIEF_ROUNDS)
        yield sifted(_HAMMER_ROUNDS[0], ())
        yield hammered(_HAMMER_ROUNDS[1])
    else:
        yield from map(hammered, _HAMMER_ROUNDS)


def _rebuild(view: View, _: Deadline) -> Attempts:
    """A solver that knows arithmetic finds proofs that `metis` cannot repeat, but `auto` can from the instances."""
    while view.cores:
        core = view.cores.pop()
        yield call(" ".join(["metis", *core]))
        yield from saturating(view, [fact for name in core for fact in view.context.fact(name)])
        yield from (call(method, core) for method in _REBUILDING)


def _delegate(view: View, deadline: Deadline) -> Attempts:
    """Gives this thread's core to the search on the other back end, a turn at a time."""
    partner = view.resources.setting.partner
    if ACCESSIBLE in view.constants and (recursion := recursion_of(view.state, deadline)) and recursion.is_nested:
        return  # which the engine cannot follow
    while partner and (answer := partner(_SECONDS_A_TURN, deadline)) is not Answer.GIVEN_UP:
        yield Attempt(is_useful=answer is Answer.PROVED)
        if answer is Answer.PROVED:
            return


MOVES = {
    "delegate": Move(_delegate, Stage.ANY, where=lambda site: site.is_goal, only_leads=True),
    "test": Move(_test, Stage.ANY, where=lambda site: not site.is_whole),
    "hammer": Move(_hammer, Stage.SIMPLIFIED, _SECONDS_TO_CONFIRM),
    "rebuild": Move(_rebuild, Stage.SIMPLIFIED, 0.2, Stage.SIMPLIFIED, reversible=False, is_on_call=True),
}
