"""Moves that do what worked before: in the nearest proofs above the goal, or on the same subgoal in this run."""

from __future__ import annotations

import heapq
from collections.abc import Iterable

from hol.deadline import Deadline
from hol.precedents import Call, Citation
from hol.script import Steps
from proof_search.facts.experience import key_of, spelling_of
from proof_search.methods import method_from
from proof_search.moves.move import Attempt, Attempts, Move, call, risk_of
from proof_search.moves.view import Stage, View

_IMITATED_PROOFS, _CALLS_OF_A_PROOF, _IMITATED_CALLS = 4, 2, 5
_ECHOED_CALLS = 3
# `clarsimp` and the simplifier do no more than `auto`, which also leaves subgoals as the other moves expect them.
_STAND_INS = {
    **dict.fromkeys(("auto", "simp", "simp_all", "clarsimp"), "auto"),
    **dict.fromkeys(("fastforce", "force"), "fastforce"),
    **dict.fromkeys(("metis", "meson", "smt"), "metis"),
    "blast": "blast",
}


def _repeated(method: str, citations: Iterable[Citation]) -> Attempt:
    cited = [(citation.modifier, spelling_of(citation.name) + citation.suffix) for citation in citations]
    if method == "metis":
        return call(" ".join([method, *dict.fromkeys(fact for _, fact in cited)]))
    is_chained = ("using", "unfold") if method == "blast" else ("using",)
    given = [("simp" if role == "unfold" else role, fact) for role, fact in cited if role not in is_chained]
    return call(method_from(method, given), [fact for role, fact in cited if role in is_chained])


def _imitate(view: View, _: Deadline) -> Attempts:
    """The calls themselves, those first that cite most of what is advised here."""
    chances = {one.candidate.key: one.chance for one in view.advice}

    def bearing(own: Call) -> float:
        return sum(chances.get(key, 0) for key in {key_of(citation.name) for citation in own.citations})

    calls: dict[Steps, float] = {}
    for neighbour in (*view.neighbours[:_IMITATED_PROOFS], *view.pool.neighbours[:_IMITATED_PROOFS]):
        automatic = [own for own in neighbour.precedent.calls if own.method in _STAND_INS and bearing(own)]
        for own in sorted(automatic, key=bearing, reverse=True)[:_CALLS_OF_A_PROOF]:
            steps = _repeated(_STAND_INS[own.method], filter(view.is_in_scope, own.citations)).steps
            calls[steps] = max(calls.get(steps, 0), neighbour.nearness * min(bearing(own), 1))
    for steps in heapq.nlargest(_IMITATED_CALLS, calls, key=calls.__getitem__):
        yield Attempt(steps, risk=risk_of(calls[steps]))


def _remember(view: View, _: Deadline) -> Attempts:
    if steps := view.resources.knowledge.proof_of(view.key):
        yield Attempt(steps)


def _echo(view: View, _: Deadline) -> Attempts:
    """What closed one case of an induction often closes the next."""
    return map(Attempt, view.resources.successes[::-1][:_ECHOED_CALLS])


MOVES = {
    "echo": Move(_echo, Stage.ANY, leaves=Stage.SIMPLIFIED, where=lambda site: not site.in_lemma),
    "remember": Move(_remember, Stage.ANY, 2.0),
    "imitate": Move(_imitate, Stage.ANY, 0.15, leaves=Stage.SIMPLIFIED),
}
