"""Moves that give the user's facts to a method that searches."""

from __future__ import annotations

from proof_search.methods import Method
from proof_search.moves.move import Attempts, Move, Stage, steps_of
from proof_search.moves.view import View, names_of


def _rules(view: View) -> Attempts:
    yield steps_of(view.rules(8))
    yield steps_of(view.rules(8).named("fastforce"))


def _everything(view: View) -> Attempts:
    facts = [*view.lets, *view.deeper_unfoldings, *view.rewrites(12, matching=False)]
    yield steps_of(Method("auto", simp=facts, split=view.splits, intro=view.introductions))
    yield steps_of(view.rules(12).named("fastforce").with_simp(view.unfoldings))


def _search(view: View) -> Attempts:
    yield steps_of(Method("fastforce", simp=view.lets, split=view.splits))
    yield steps_of("force")


def _blast(view: View) -> Attempts:
    rules = view.rules(10)
    yield steps_of(Method("blast", intro=rules.intro, dest=rules.dest, elim=rules.elim))


def _one_fact(view: View) -> Attempts:
    for choice in view.own[:5]:
        yield steps_of(Method("fastforce", simp=view.lets, split=view.splits), [choice.fact.name])


def _instances(view: View) -> Attempts:
    for count in (3, 10):
        if facts := view.instantiated(count):
            yield steps_of(Method("auto", simp=view.lets, split=view.splits), facts)


def _metis(view: View) -> Attempts:
    for own, library in ((4, 0), (12, 0), (6, 8)):
        facts = [*names_of(view.own, own), *view.introductions, *names_of(view.library if library else (), library)]
        yield steps_of(" ".join(["metis", *facts]))


MOVES = {
    "rules": Move(_rules, Stage.ANY, 0.3),
    "everything": Move(_everything, Stage.ANY, 0.4),
    "search": Move(_search, Stage.ANY, 0.25),
    "blast": Move(_blast, Stage.ANY, 0.2),
    "one_fact": Move(_one_fact, Stage.SIMPLIFIED, 0.2),
    "instances": Move(_instances, Stage.ANY, 0.3, toll=3),
    "metis": Move(_metis, Stage.SIMPLIFIED, 0.4),
}
