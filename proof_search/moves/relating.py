"""Moves for inductive relations: a derivation is built from their rules, or one in a premise is taken apart."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace
from functools import partial

from hol.deadline import Deadline
from hol.logic import dest_rule, predicate_of
from hol.operations import LESS, LESS_EQ
from hol.terms import Term, frees, schematics, strip_app
from hol.types import base_name
from proof_search.facts.arguments import Inversion, names_of
from proof_search.facts.shapes import fits, shape_of
from proof_search.methods import Method
from proof_search.moves.move import Attempts, Move, call, risk_of
from proof_search.moves.view import Stage, View

_MOST_INVERSIONS, _MOST_INTRODUCTIONS = 2, 3


def _derive(view: View, _: Deadline) -> Attempts:
    """From the rules alone. Any lemma beside them widens the search, which has to go deep."""
    if rules := view.introductions:
        yield call(Method("blast", intro=rules))
        yield call(Method("fastforce", simp=view.basics, intro=rules))
        yield call(" ".join(["meson", *rules]))
        yield call(" ".join(["metis", *rules, *(one.rule for one in view.inversions[:1])]))


def _introduce(view: View, _: Deadline) -> Attempts:
    """The last step of a derivation, whose premises may then need other moves. Its conclusion must fix them."""
    goal = view.subgoal.conclusion
    for definition in view.predicates:
        if definition.name == predicate_of(goal) and definition.unfold:
            rules = ((rule.name, shape_of(rule.statement)) for rule in view.context.fact(definition.unfold))
            fixed = ((name, own) for name, own in rules if len(schematics(own.conclusion)) == len(own.variables))
            fitting = [name for name, own in fixed if own.premises and fits(own.conclusion, goal, {})]
            for name in fitting[:_MOST_INTRODUCTIONS]:
                yield replace(call(f"rule {name}"), doubt=risk_of(1 / len(fitting)))


def _invert(view: View, _: Deadline) -> Attempts:
    own = names_of((c for c in view.own if c.destructs and c.shape.is_elimination), _MOST_INVERSIONS)
    general = list(dict.fromkeys(one.rule for one in view.inversions))[:_MOST_INVERSIONS]
    for rule in dict.fromkeys([*own, *general]):
        yield call(f"erule {rule}")


def _is_constructed(view: View, term: Term) -> bool:
    """Every tuple is, so there it depends on the parts."""
    if (datatype := view.context.datatype_built_by(term)) is None:
        return False
    return len(datatype.constructors) > 1 or any(_is_constructed(view, part) for part in strip_app(term)[1])


def _is_telling(view: View, inversion: Inversion) -> bool:
    """With variables alone it is only the first step of an induction, if there is one and no hypothesis asks for it."""
    premise, others = inversion.premise, [own for own in view.subgoal.premises if own is not inversion.premise]
    is_narrow = inversion.share < 1 or any(_is_constructed(view, arg) for arg in strip_app(premise)[1])
    is_asked_for = any(predicate_of(premise) in map(predicate_of, dest_rule(own).premises) for own in others)
    elsewhere = {variable for other in others for variable in frees(other)}
    is_only_source = any(own in view.in_conclusion and own not in elsewhere for own in frees(premise))
    return (is_narrow or not inversion.is_recursive or (is_asked_for and is_only_source)) and view.is_quotable(premise)


def _rank(view: View, inversion: Inversion) -> tuple[bool, float, int]:
    """Of several premises such as `value a`, the first in the conclusion's order is the one that rules look at."""
    places = [place for place, own in enumerate(frees(view.subgoal.conclusion)) if own in frees(inversion.premise)]
    is_wide = inversion.is_recursive and inversion.cases > 1
    return is_wide, inversion.share, 0 if inversion.is_recursive else min(places, default=0)


def _best_inversions(view: View) -> Iterator[tuple[str, float]]:
    """Each with its doubt. Unlike `erule`, the method names its premise, and leaves only the cases that can arise."""
    unsettled = (one for one in reversed(view.inversions) if one.premise not in view.unique_derivations)
    telling = [one for one in unsettled if _is_telling(view, one)]  # the goal's own come last
    for one in sorted(telling, key=partial(_rank, view))[:_MOST_INVERSIONS]:
        # Of the cases that a recursive relation leaves, most will be no easier, unless hypotheses settle their parts.
        is_risky = one.is_recursive and not view.may_loop
        yield f"ind_cases {view.text(one.premise)}", risk_of(1 / max(one.cases, 1) ** 2) * is_risky


def _specialise(view: View, _: Deadline) -> Attempts:
    return (replace(call(method), doubt=doubt, risk=doubt) for method, doubt in _best_inversions(view))


def _without_simplifier(view: View) -> Iterator[str]:
    """A rule that does not apply may be ruled out by a comparison, or by a premise that has no derivation."""
    yield "blast"
    rules = (shape_of(rule) for definition in view.own_predicates for rule in definition.clauses)
    if any(own.constants & {LESS, LESS_EQ} for own in rules):
        yield "(linarith | blast)"
    yield str(Method("blast", elim=list(dict.fromkeys(one.rule for one in view.inversions))))


def _dissect(view: View, _: Deadline) -> Attempts:
    """Most cases of an inversion close at once, and need no place in the graph."""
    for method, doubt in _best_inversions(view):
        for closing in _without_simplifier(view) if view.may_loop else [str(view.deriving)]:
            yield replace(call(f"{method}; {closing}"), doubt=doubt, risk=doubt)


def _chain(view: View, _: Deadline) -> Attempts:
    """A premise goes part of the way to the conclusion. The rule would loop in `auto`, so it is applied once."""
    name = predicate_of(view.subgoal.conclusion)
    if not name or "_class." in name or name not in map(predicate_of, view.subgoal.premises):
        return
    if view.context.fact(rule := f"{base_name(name)}_trans"):
        yield call(f"erule {rule}")
        yield call(f"erule {rule}[rotated]")


MOVES = {
    "derive": Move(_derive, Stage.ANY, 0.15),
    "introduce": Move(_introduce, Stage.SIMPLIFIED, leaves=Stage.FRESH, reversible=False),
    "chain": Move(_chain, Stage.SIMPLIFIED, leaves=Stage.FRESH, reversible=False),
    "invert": Move(_invert, Stage.SIMPLIFIED, leaves=Stage.FRESH, reversible=False),
    "specialise": Move(_specialise, Stage.ANY, leaves=Stage.FRESH),
    "dissect": Move(_dissect, Stage.ANY, 0.15, Stage.SIMPLIFIED, splits=True),
}
