"""Moves that do what worked before: in the nearest proofs above the goal, or on the same subgoal in this run."""

from __future__ import annotations

from collections.abc import Iterable
from itertools import islice

from hol.deadline import Deadline
from hol.precedents import Call, Citation
from hol.script import Steps
from proof_search.facts.experience import spelling_of
from proof_search.methods import Method, merge, method_from
from proof_search.moves.move import Attempt, Attempts, Move, call
from proof_search.moves.view import Stage, View

_IMITATED_PROOFS, _CALLS_OF_A_PROOF, _IMITATED_CALLS = 4, 2, 5
_FEW_RECALLED, _MANY_RECALLED = 6, 14
_OWN_REWRITES = 6
_ECHOED_CALLS = 3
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


def _repeated(method: str, citations: Iterable[Citation]) -> Attempt:
    cited = [(citation.modifier, spelling_of(citation)) for citation in citations]
    if method == "metis":
        return call(" ".join([method, *dict.fromkeys(fact for _, fact in cited)]))
    is_chained = ("using", "unfold") if method == "blast" else ("using",)
    given = [("simp" if role == "unfold" else role, fact) for role, fact in cited if role not in is_chained]
    return call(method_from(method, given), [fact for role, fact in cited if role in is_chained])


def _imitate(view: View, _: Deadline) -> Attempts:
    """The calls themselves, those first that cite most of what bears on the subgoal."""

    def bearing(own: Call) -> int:
        return sum(map(view.bears_on, own.citations))

    calls: dict[Steps, None] = {}
    for neighbour in view.neighbours[:_IMITATED_PROOFS]:
        automatic = [own for own in neighbour.precedent.calls if own.method in _STAND_INS and bearing(own)]
        for own in sorted(automatic, key=bearing, reverse=True)[:_CALLS_OF_A_PROOF]:
            calls[_repeated(_STAND_INS[own.method], filter(view.is_in_scope, own.citations)).steps] = None
    return map(Attempt, islice(calls, _IMITATED_CALLS))


def _recall(view: View, _: Deadline) -> Attempts:
    """The facts with the most votes, each in its role, beside the user's equations that match."""
    recalled = [(_SAFE_TO_MIX[c.modifier], spelling_of(c)) for c in view.recalled if c.modifier in _SAFE_TO_MIX]
    own = Method("auto", simp=[*view.basics, *view.rewrites(_OWN_REWRITES)], split=view.splits)
    for name, count in (("auto", _FEW_RECALLED), ("auto", _MANY_RECALLED), ("fastforce", _FEW_RECALLED)):
        if recalled:
            yield call(merge(name, [method_from(name, recalled[:count]), own]))


def _remember(view: View, _: Deadline) -> Attempts:
    if steps := view.resources.knowledge.proof_of(view.key):
        yield Attempt(steps)


def _echo(view: View, _: Deadline) -> Attempts:
    """What closed one case of an induction often closes the next."""
    return map(Attempt, view.resources.successes[::-1][:_ECHOED_CALLS])


MOVES = {
    "echo": Move(_echo, Stage.ANY, leaves=Stage.SIMPLIFIED, where=lambda site: not site.in_lemma),
    "remember": Move(_remember, Stage.ANY, 2.0),
    "imitate": Move(_imitate, Stage.ANY, leaves=Stage.SIMPLIFIED),
    "recall": Move(_recall, Stage.ANY, leaves=Stage.SIMPLIFIED),
}
