"""Moves that give the user's facts to a method that searches."""

from __future__ import annotations

from dataclasses import replace

from hol.deadline import Deadline
from hol.definitions import DefinedBy
from hol.logic import dest_eq
from proof_search.facts.arguments import names_of
from proof_search.facts.shapes import subsumes
from proof_search.facts.vocabulary import constant_names
from proof_search.lemmas import Proved, as_pattern
from proof_search.methods import Method
from proof_search.moves.move import Attempts, Move, call, risk_of
from proof_search.moves.view import Stage, View

_FEW_LEMMAS, _MANY_LEMMAS = 4, 14


def _unaided(_view: View, _: Deadline) -> Attempts:
    """For a subgoal on which plain `auto` is late. It may be inverting premises without end, which these do not."""
    yield call("blast")
    yield call("fastforce")


def _rules(view: View, _: Deadline) -> Attempts:
    yield call(view.rules(8))
    yield call(view.rules(8).named("fastforce"))


def _everything(view: View, _: Deadline) -> Attempts:
    facts = [*view.basics, *view.deeper_unfoldings, *view.rewrites(12, matching=False)]
    yield call(Method("auto", simp=facts, split=view.splits, intro=view.introductions))
    yield call(view.rules(12).named("fastforce").with_simp(view.unfoldings))


def _search(view: View, _: Deadline) -> Attempts:
    yield call(Method("fastforce", simp=view.basics, split=view.splits))
    yield call("force")


def _blast(view: View, _: Deadline) -> Attempts:
    rules = view.rules(10)
    yield call(Method("blast", intro=rules.intro, dest=rules.dest, elim=rules.elim))


def _one_fact(view: View, _: Deadline) -> Attempts:
    for choice in view.own[:5]:
        attempt = call(Method("fastforce", simp=view.basics, split=view.splits), [choice.fact.name])
        yield replace(attempt, risk=risk_of(choice.score))


def _metis(view: View, _: Deadline) -> Attempts:
    for own, library in ((4, 0), (12, 0), (6, 8)):
        facts = [*names_of(view.own, own), *view.introductions, *names_of(view.library if library else (), library)]
        yield call(" ".join(["metis", *facts]))


def _is_rule_for(view: View, lemma: Proved) -> bool:
    return lemma.redex is None and constant_names(lemma.statement) <= view.constants


def _settles(view: View, lemma: Proved) -> bool:
    return _is_rule_for(view, lemma) and subsumes(as_pattern(lemma.statement), view.subgoal)


def _conclude(view: View, _: Deadline) -> Attempts:
    """The simplifier never gets a lemma such as `~ le y x ==> le x y`, and so leaves even its instances open."""
    for lemma in [own for own in view.resources.lemmas.proved if _settles(view, own)]:
        yield call(Method("blast", intro=[lemma.name]))
        yield call(f"metis {lemma.name}")


def _combine(view: View, _: Deadline) -> Attempts:
    """The lemmas that the search has proved: first those that cannot rewrite, then all with the functions' clauses."""

    def foreign(lemma: Proved) -> int:
        return len(constant_names(lemma.statement) - view.constants)

    lemmas = view.resources.lemmas
    if not lemmas.proved:
        return
    latest_first = [*lemmas.of_the_user, *lemmas.proved][::-1]
    if rules := [lemma.name for lemma in latest_first if _is_rule_for(view, lemma)]:
        yield call(" ".join(["metis", *rules[:_FEW_LEMMAS]]))
    near = sorted((own for own in latest_first if foreign(own) <= 1), key=lambda own: (foreign(own), bool(own.redex)))
    names = [lemma.name for lemma in near[:_MANY_LEMMAS]]
    clauses = [d.unfold for d in view.own_definitions if d.unfold and d.defined_by is not DefinedBy.INDUCTIVE]
    if dest_eq(view.subgoal.conclusion) is None:
        yield call(" ".join(["metis", *names]))
    yield call(" ".join(["metis", *names, *clauses]))


MOVES = {
    "conclude": Move(_conclude, Stage.SIMPLIFIED, is_woken_by=_settles),
    "combine": Move(_combine, Stage.SIMPLIFIED, is_woken_by=_is_rule_for),
    "unaided": Move(_unaided, Stage.ANY, 0.15, is_on_call=True),
    "rules": Move(_rules, Stage.ANY),
    "everything": Move(_everything, Stage.ANY),
    "search": Move(_search, Stage.ANY),
    "blast": Move(_blast, Stage.ANY),
    "one_fact": Move(_one_fact, Stage.SIMPLIFIED),
    "metis": Move(_metis, Stage.SIMPLIFIED, 0.2),
}
