"""Moves that rewrite, with the user's definitions and equations and with the lemmas that the search has proved."""

from __future__ import annotations

from dataclasses import replace

from hol.deadline import Deadline
from hol.logic import IF, dest_eq
from hol.terms import head_name, schematics
from hol.types import base_name
from proof_search.facts.relevance import Choice
from proof_search.facts.vocabulary import is_rigid
from proof_search.lemmas import Proved
from proof_search.methods import Method
from proof_search.moves.move import Attempts, Move, call, risk_of
from proof_search.moves.view import Stage, View

_FEW_REWRITES, _MANY_REWRITES = 6, 12
_MOST_SINGLE_UNFOLDINGS = 3
_RISK_OF_A_DISTANT_SPLIT = 3
_MOST_FLIPS, _SMALLEST_FLIPPED = 3, 4  # a smaller right side, such as `f x`, matches all over


def _simplify(view: View, _: Deadline) -> Attempts:
    yield call("clarify" if view.may_loop else view.plain)


def _with_lemmas(view: View, _: Deadline) -> Attempts:
    yield call(view.simplification)


def _rewrites(view: View, lemma: Proved) -> bool:
    """Or might have done, before a function was unfolded that unfolds on any arguments."""
    redex = lemma.redex
    return redex is not None and (view.has_instance_of(redex) or head_name(redex) in view.endless_clauses)


def _split(view: View, _: Deadline) -> Attempts:
    """Those that are in the subgoal itself, and not only one step of evaluation away, are likely to be in the way."""
    is_in_the_way = any(name == IF or base_name(name).startswith("case_") for name in view.constants)
    attempt = call(Method("auto", simp=view.basics, split=view.splits))
    yield replace(attempt, risk=0 if is_in_the_way else _RISK_OF_A_DISTANT_SPLIT)


def _unfold(view: View, _: Deadline) -> Attempts:
    for splits in (view.case_splits, view.splits):
        for unfoldings in (view.unfoldings, view.deeper_unfoldings):
            yield call(Method("auto", simp=[*view.basics, *unfoldings], split=splits))


def _unfold_one(view: View, _: Deadline) -> Attempts:
    """The user's lemmas speak of some definitions, and unfolding those loses them."""
    for unfolding in view.unfoldings[:_MOST_SINGLE_UNFOLDINGS]:
        yield call(Method("auto", simp=[*view.basics, unfolding], split=view.case_splits))


def _normalise(view: View, _: Deadline) -> Attempts:
    """With no search, which is where `auto` spends its time when it fails."""
    rewrites = [*view.basics, *view.rewrites(_FEW_REWRITES)]
    for facts in (rewrites, [*rewrites, *view.unfoldings]):
        if facts or view.late_calls:
            yield call(Method("clarsimp", simp=facts, split=view.case_splits))


def _rewrite(view: View, _: Deadline) -> Attempts:
    matching = view.rewrites(_FEW_REWRITES)
    yield call(Method("auto", simp=[*view.basics, *matching], split=view.case_splits))
    for facts in (matching, view.rewrites(_MANY_REWRITES, matching=False)):
        yield call(Method("auto", simp=[*view.basics, *facts], split=view.splits))


def _fits_backwards(view: View, choice: Choice) -> bool:
    sides = dest_eq(choice.shape.conclusion)
    if sides is None or choice.fact.is_simp or sides[1].size < _SMALLEST_FLIPPED or not is_rigid(sides[1]):
        return False
    return {*schematics(sides[0])} <= {*schematics(sides[1])} and view.has_instance_of(sides[1])


def _flip(view: View, _: Deadline) -> Attempts:
    """An equation from right to left, one at a time."""
    for choice in [own for own in view.own if _fits_backwards(view, own)][:_MOST_FLIPS]:
        method = Method("auto", simp=[*view.basics, f"{choice.fact.name}[symmetric]"], split=view.case_splits)
        yield replace(call(method), risk=risk_of(choice.score))


MOVES = {
    "simplify": Move(_simplify, Stage.FRESH, 0.3, leaves=Stage.SIMPLIFIED),
    "lemmas": Move(_with_lemmas, Stage.ANY, leaves=Stage.SIMPLIFIED, is_woken_by=_rewrites),
    "split": Move(_split, Stage.ANY, leaves=Stage.SIMPLIFIED),
    "unfold": Move(_unfold, Stage.ANY, leaves=Stage.SIMPLIFIED),
    "unfold_one": Move(_unfold_one, Stage.ANY, leaves=Stage.SIMPLIFIED),
    "normalise": Move(_normalise, Stage.ANY, leaves=Stage.FRESH),
    "flip": Move(_flip, Stage.SIMPLIFIED, leaves=Stage.SIMPLIFIED),
    "rewrite": Move(_rewrite, Stage.ANY, leaves=Stage.SIMPLIFIED),
}
