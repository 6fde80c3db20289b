"""Moves that bring in the library's facts."""

from __future__ import annotations

from hol.deadline import Deadline
from hol.definitions import Origin
from hol.logic import dest_eq
from proof_search.facts.arguments import names_of, unfoldings_of
from proof_search.methods import Method
from proof_search.moves.move import Attempts, Move, call
from proof_search.moves.view import Stage, View


def library_rewrites(view: View, count: int) -> list[str]:
    return names_of((c for c in view.library if c.rewrites and dest_eq(c.shape.conclusion)), count)


def _uncover(view: View, _: Deadline) -> Attempts:
    """What the best library equation uncovers may need the user's lemmas, which do not match yet."""
    for name in library_rewrites(view, 1):
        yield call(Method("fastforce", simp=[name, *view.rewrites(6, matching=False)]))


def _library(view: View, _: Deadline) -> Attempts:
    rewrites = library_rewrites(view, 8)
    definitions = unfoldings_of(d for d in view.definitions if d.origin is Origin.LIBRARY)
    for facts in (rewrites[:3], definitions, *([name] for name in rewrites)):
        if facts:
            yield call(Method("auto", simp=[*facts, *view.rewrites(3)]))


def _library_rules(view: View, _: Deadline) -> Attempts:
    intro = names_of((c for c in view.library if c.introduces and c.shape.premises), 6)
    dest = names_of((c for c in view.library if c.destructs and not c.shape.is_elimination), 4)
    own = view.rules(6)
    if intro:
        yield call(Method("fastforce", simp=own.simp, intro=[*own.intro, *intro], dest=own.dest))
    if dest:
        yield call(Method("fastforce", simp=own.simp, intro=own.intro, dest=[*own.dest, *dest]))


MOVES = {
    "uncover": Move(_uncover, Stage.SIMPLIFIED, 0.2),
    "library": Move(_library, Stage.SIMPLIFIED),
    "library_rules": Move(_library_rules, Stage.SIMPLIFIED),
}
