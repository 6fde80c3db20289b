"""Moves that bring a derivation into the open, from within a definition or from behind a pair."""

from __future__ import annotations

from hol.deadline import Deadline
from hol.definitions import Definition
from hol.logic import predicate_of
from hol.script import apply_step
from hol.terms import constants
from proof_search.facts.arguments import unfoldings_of
from proof_search.moves.move import Attempt, Attempts, Move, call
from proof_search.moves.view import Stage, View


def _untuple(view: View, _: Deadline) -> Attempts:
    """`auto` splits a pair that a subgoal binds, but not one that `subgoal for` has fixed."""
    pairs = [own for own in view.subgoal.params if own.type.name == "Product_Type.prod"]
    if pairs and view.predicates:
        yield call(view.split_on(pairs))


def _hides_derivation(view: View, definition: Definition) -> bool:
    names = (constant.name for clause in definition.clauses for constant in constants(clause))
    return definition.unfold in view.unfoldings and any(map(view.is_relation, names))


def _expose(view: View, _: Deadline) -> Attempts:
    """Definitions such as validity, without the simplifier, to which a hypothesis of their kind is a looping rule."""
    if hiding := [own for own in view.own_definitions if _hides_derivation(view, own)]:
        unfolding = apply_step(" ".join(["unfold", *unfoldings_of(hiding)]))
        yield Attempt((unfolding, apply_step("blast")))
        if any(own.name == predicate_of(view.subgoal.conclusion) for own in hiding):
            yield Attempt((unfolding, apply_step("clarify")))


MOVES = {
    "expose": Move(_expose, Stage.SIMPLIFIED, leaves=Stage.FRESH),
    "untuple": Move(_untuple, Stage.FRESH, leaves=Stage.FRESH),
}
