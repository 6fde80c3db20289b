"""The roles in which `auto` can use a candidate without looping, or trying it on every subgoal."""

from __future__ import annotations

from hol.logic import predicate_of
from hol.terms import Term
from proof_search.facts.pool import Candidate
from proof_search.facts.shapes import Shape, feeds
from proof_search.facts.vocabulary import is_specific

_LEAST_SHARE_THAT_REWRITES = 0.6  # of a bundle


def _rewrites(candidate: Candidate) -> bool:
    share = sum(shape.redex is not None for shape in candidate.shapes) / len(candidate.shapes)
    is_new = not all(fact.is_simp for fact in candidate.facts)
    return is_new and share >= (1 if candidate.kind == "definition" else _LEAST_SHARE_THAT_REWRITES)


def _grows(start: Term, result: Term) -> bool:
    """Then the rule applies again to what it has made, without end."""
    return predicate_of(start) == predicate_of(result) and result.size > start.size


def _introduces(shape: Shape) -> bool:
    return is_specific(shape.conclusion) and not any(_grows(shape.conclusion, own) for own in shape.premises)


def _destructs(shape: Shape) -> bool:
    return bool(shape.premises) and is_specific(shape.premises[0]) and not _grows(shape.premises[0], shape.conclusion)


def may_serve(candidate: Candidate, role: str) -> bool:
    shapes, kind = candidate.shapes, candidate.kind
    if role == "simp":
        return kind not in ("introduction", "inversion") and _rewrites(candidate)
    if kind in ("definition", "introduction"):
        return (kind, role) == ("introduction", "intro")
    if role == "intro":
        return any(shape.premises for shape in shapes) and all(map(_introduces, shapes))
    return all(_destructs(shape) and shape.is_elimination == (role == "elim") for shape in shapes)


def loop_together(one: Candidate, other: Candidate) -> bool:
    """As rewrite rules."""
    pairs = ((a.statement, b.statement) for a in one.facts for b in other.facts)
    return any(feeds(a, b) and feeds(b, a) for a, b in pairs)
