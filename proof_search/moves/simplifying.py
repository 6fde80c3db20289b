"""Moves that rewrite, with the user's definitions and equations."""

from __future__ import annotations

from proof_search.methods import Method
from proof_search.moves.move import Attempts, Move, Stage, steps_of
from proof_search.moves.view import View


def _simplify(view: View) -> Attempts:
    yield steps_of("auto")


def _split(view: View) -> Attempts:
    yield steps_of(Method("auto", simp=view.lets, split=view.splits))


def _unfold(view: View) -> Attempts:
    for unfoldings in (view.unfoldings, view.deeper_unfoldings):
        yield steps_of(Method("auto", simp=[*view.lets, *unfoldings], split=view.splits))


def _rewrite(view: View) -> Attempts:
    for facts in (view.rewrites(6), view.rewrites(12, matching=False)):
        yield steps_of(Method("auto", simp=[*view.lets, *facts], split=view.splits))


MOVES = {
    "simplify": Move(_simplify, Stage.FRESH, 0.5, toll=0),
    "split": Move(_split, Stage.ANY, 0.4, toll=0.3),
    "unfold": Move(_unfold, Stage.ANY, 0.3, toll=1),
    "rewrite": Move(_rewrite, Stage.ANY, 0.3, toll=1),
}
