"""Moves that do what worked in the nearest proofs above the goal."""

from __future__ import annotations

from collections.abc import Iterable
from itertools import islice

from hol.precedents import Call, Citation
from hol.script import Steps
from proof_search.facts.experience import spelling_of
from proof_search.methods import Method, merge, method_from
from proof_search.moves.move import Attempts, Move, Stage, steps_of
from proof_search.moves.view import View

_IMITATED_PROOFS, _CALLS_OF_A_PROOF, _IMITATED_CALLS = 4, 2, 5
_FEW_RECALLED, _MANY_RECALLED = 6, 14
_OWN_REWRITES = 6
# `clarsimp` and the simplifier do no more than `auto`, which also leaves subgoals as the other moves expect them.
_STAND_INS = {
    **dict.fromkeys(("auto", "simp", "simp_all", "clarsimp"), "auto"),
    **dict.fromkeys(("fastforce", "force"), "fastforce"),
    **dict.fromkeys(("metis", "meson", "smt"), "metis"),
    "blast": "blast",
}
_SAFE_TO_MIX = {
    **dict.fromkeys(("simp", "unfold"), "simp"),
    **dict.fromkeys(("intro", "intro!"), "intro"),
    **dict.fromkeys(("dest", "dest!"), "dest"),
    **dict.fromkeys(("elim", "elim!"), "elim"),
    "split": "split",
}


def _repeated(method: str, citations: Iterable[Citation]) -> Steps:
    cited = [(citation.modifier, spelling_of(citation)) for citation in citations]
    if method == "metis":
        return steps_of(" ".join([method, *dict.fromkeys(fact for _, fact in cited)]))
    is_chained = ("using", "unfold") if method == "blast" else ("using",)
    given = [("simp" if role == "unfold" else role, fact) for role, fact in cited if role not in is_chained]
    return steps_of(method_from(method, given), [fact for role, fact in cited if role in is_chained])


def _imitate(view: View) -> Attempts:
    """The calls themselves, those first that cite most of what bears on the subgoal."""

    def bearing(call: Call) -> int:
        return sum(map(view.bears_on, call.citations))

    calls: dict[Steps, None] = {}
    for neighbour in view.neighbours[:_IMITATED_PROOFS]:
        automatic = [call for call in neighbour.precedent.calls if call.method in _STAND_INS and bearing(call)]
        for call in sorted(automatic, key=bearing, reverse=True)[:_CALLS_OF_A_PROOF]:
            calls[_repeated(_STAND_INS[call.method], filter(view.is_in_scope, call.citations))] = None
    return islice(calls, _IMITATED_CALLS)


def _recall(view: View) -> Attempts:
    """The facts with the most votes, each in its role, beside the user's equations that match."""
    recalled = [(_SAFE_TO_MIX[c.modifier], spelling_of(c)) for c in view.recalled if c.modifier in _SAFE_TO_MIX]
    own = Method("auto", simp=[*view.lets, *view.rewrites(_OWN_REWRITES)], split=view.splits)
    for name, count in (("auto", _FEW_RECALLED), ("auto", _MANY_RECALLED), ("fastforce", _FEW_RECALLED)):
        if recalled:
            yield steps_of(merge(name, [method_from(name, recalled[:count]), own]))


MOVES = {
    "imitate": Move(_imitate, Stage.ANY, 0.4, toll=1),
    "recall": Move(_recall, Stage.ANY, 0.4, toll=1),
}
