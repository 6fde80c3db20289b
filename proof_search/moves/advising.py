"""Moves that give `auto` the facts that a person would most likely cite, each in its role."""

from __future__ import annotations

import math
from collections.abc import Iterable, Sequence
from dataclasses import replace

from hol.deadline import Deadline
from hol.logic import IF
from proof_search.facts.pool import Candidate
from proof_search.facts.relevance import Advice
from proof_search.facts.roles import loop_together
from proof_search.methods import Method, merge, method_from
from proof_search.moves.move import Attempt, Attempts, Move, call, risk_of
from proof_search.moves.view import Stage, View

_FEW, _SOME, _MANY = 5, 12, 24
_SHARE_OF_THE_BEST = 0.2  # of its chance, which one of the few must have
_LEAST_CHANCE = 0.004
_FEW_IDIOMS, _MANY_IDIOMS = 3, 8


def _usable(view: View, advice: Iterable[Advice], count: int) -> list[Advice]:
    """Of two rewrite rules that would loop together, the likelier."""
    chosen: list[Advice] = []
    rewriting: list[Candidate] = []
    for one in advice:
        if one.chance < _LEAST_CHANCE or len(chosen) == count:
            break
        if (role := view.role_of(one)) == "simp":
            is_known_to_loop = one.candidate.name in view.resources.knowledge.looping
            if is_known_to_loop or any(loop_together(one.candidate, other) for other in rewriting):
                continue
            rewriting.append(one.candidate)
        chosen += [one] if role else []
    return chosen


def _likeliest(view: View) -> list[Advice]:
    best = _usable(view, view.advice, _FEW)
    return [one for one in best if one.chance >= _SHARE_OF_THE_BEST * best[0].chance]


def _citing(view: View, name: str, advice: Sequence[Advice], new: Sequence[Advice] | None = None) -> Attempt:
    """The risk is that none of `new`, which earlier attempts lacked, is of use."""
    cited = [(view.role_of(one) or "", one.candidate.name) for one in advice]
    splits = view.splits if IF in view.constants else view.case_splits
    # People cite a predicate's rules one by one, so the adviser thinks little of them as a whole.
    introductions = view.introductions if name != "auto" or len(advice) > _FEW else ()
    method = merge(name, [method_from(name, cited), Method(name, view.basics, splits, introductions)])
    chance = 1 - math.prod(1 - one.chance for one in (advice if new is None else new))
    return replace(call(method), risk=risk_of(chance))


def _advise(view: View, _: Deadline) -> Attempts:
    if not (few := _likeliest(view)):
        return
    yield _citing(view, "auto", few)
    some, many = _usable(view, view.advice, _SOME), _usable(view, view.advice, _MANY)
    # The user's lemmas speak of some definitions, and unfolding those loses them.
    yield _citing(view, "auto", [one for one in some if one.candidate.kind != "definition"] or few)
    yield _citing(view, "auto", some, some[len(few) :] or None)
    yield _citing(view, "auto", many, many[len(some) :] or None)


def _advise_one(view: View, _: Deadline) -> Attempts:
    """One fact may spoil a call: a definition unfolded too soon, or a rule that makes it slow."""
    return (_citing(view, "auto", [one]) for one in _usable(view, view.advice, _FEW))


def _insist(view: View, _: Deadline) -> Attempts:
    """With methods that search further than `auto`."""
    few, some = _likeliest(view), _usable(view, view.advice, _SOME)
    if few:
        yield _citing(view, "fastforce", few)
        yield _citing(view, "fastforce", [one for one in some if one.candidate.kind != "definition"] or few)
        yield _citing(view, "force", few)


def _idioms(view: View, _: Deadline) -> Attempts:
    """The library's most cited facts: a few together, and then one by one, since some get in each other's way."""
    few, idioms = _likeliest(view), _usable(view, view.popular_advice, _MANY_IDIOMS)
    for chosen in (idioms[:_FEW_IDIOMS], *([one] for one in idioms)):
        if chosen:
            yield _citing(view, "auto", [*few, *chosen], chosen)


MOVES = {
    "advise": Move(_advise, Stage.ANY, 0.15, leaves=Stage.SIMPLIFIED),
    "advise_one": Move(_advise_one, Stage.SIMPLIFIED, leaves=Stage.SIMPLIFIED),
    "insist": Move(_insist, Stage.ANY, 0.15),
    "idioms": Move(_idioms, Stage.SIMPLIFIED, leaves=Stage.SIMPLIFIED),
}
