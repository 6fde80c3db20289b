"""Which facts bear on a subgoal, and in what role. A quick sieve picks the candidates, and the adviser ranks them."""

from __future__ import annotations

import heapq
from collections.abc import Iterable, Iterator
from dataclasses import dataclass

from hol.definitions import Fact, Origin
from hol.precedents import Citation
from proof_search.facts.adviser import Evidence
from proof_search.facts.evidence import ROLES, Match, evidence_for, match_of
from proof_search.facts.lazy import lazy
from proof_search.facts.pool import Candidate
from proof_search.facts.pool import FactPool as FactPool
from proof_search.facts.roles import may_serve
from proof_search.facts.shapes import Shape, shape_of
from proof_search.facts.situation import Situation
from proof_search.facts.vocabulary import is_constant

_MOST_LEMMAS, _LATEST_LEMMAS, _MOST_OF_THE_LIBRARY = 45, 3, 60
_WORTH_OF_NEARBY = 0.7  # of a constant that evaluation may bring in, beside one that is there
_LEAST_COVERAGE_OF_A_BUNDLE = 0.15
_MOST_CHOSEN = 40
_MAJORITY = 0.5


@dataclass(frozen=True, slots=True)
class Choice:
    """One theorem of a candidate."""

    fact: Fact
    shape: Shape
    score: float
    rewrites: bool
    introduces: bool
    destructs: bool

    @property
    def matches(self) -> bool:
        return self.rewrites or self.introduces or self.destructs


@dataclass(frozen=True, slots=True)
class Advice:
    """`chance` is that a person's proof would cite the candidate."""

    candidate: Candidate
    matches: list[Match]
    evidence: Evidence
    chance: float

    def choices(self) -> Iterator[Choice]:
        """Those that fit first."""
        members = zip(self.candidate.facts, self.candidate.shapes, self.matches, strict=True)
        for fact, shape, match in sorted(members, key=lambda member: -sum(member[2].evidence.values())):
            rewrites = match.rewrites and not fact.is_simp
            yield Choice(fact, shape, self.chance, rewrites, match.introduces, match.destructs)


def _choices(advice: Iterable[Advice]) -> list[Choice]:
    return [choice for one in advice for choice in one.choices()][:_MOST_CHOSEN]


class Relevance(Situation):
    """One subgoal's view of the pool."""

    @lazy
    def advice(self) -> list[Advice]:
        """On the user's lemmas, on definitions, and on what the nearest proofs cite. The likeliest is first."""
        pool, definitions = self.pool, [*self.definitions, *self.own_nearby_definitions]
        defining = (candidate for definition in definitions for candidate in pool.defining(definition))
        return self._ranked([*defining, *self._lemmas(), *pool.cited_by([*self.neighbours, *pool.neighbours])])

    def _lemmas(self) -> Iterator[Candidate]:
        lemmas = self.pool.lemmas
        coverage = {own: self._coverage(own) for own in lemmas if not own.constants.isdisjoint(self.near_or_present)}
        # Later facts win ties, since a lemma tends to stand just before its use.
        yield from heapq.nlargest(_MOST_LEMMAS, reversed(coverage), key=coverage.__getitem__)
        yield from lemmas[-_LATEST_LEMMAS:]
        yield from (own for own in lemmas if own.kind == "local")
        yield from (own for own, share in coverage.items() if share > _LEAST_COVERAGE_OF_A_BUNDLE and own.facts[1:])

    def _coverage(self, candidate: Candidate) -> float:
        weight, own = self.pool.weights.__getitem__, candidate.constants
        near = sum(map(weight, own & self.nearby_constants - self.constants))
        return (sum(map(weight, own & self.constants)) + _WORTH_OF_NEARBY * near) / (2 + sum(map(weight, own)))

    @lazy
    def popular_advice(self) -> list[Advice]:
        """On the library's most cited facts, beyond `advice`."""
        known = {one.candidate.key for one in self.advice}
        return self._ranked((own for own in self.pool.popular if own.key not in known and self._fits(own)), True)

    def _fits(self, candidate: Candidate) -> bool:
        return any(
            (shape.constants and shape.constants <= self.constants)
            or (shape.redex and self.has_instance_of(shape.redex))
            for shape in candidate.shapes
        )

    @lazy
    def library_advice(self) -> list[Advice]:
        """On all of the library's facts that speak of nothing foreign, and the popular ones."""
        names = set(filter(is_constant, self.constants)) - {definition.name for definition in self.own_definitions}
        # A law about a recursive function tends to speak of what its clauses do.
        recursive = (d for d in self.definitions if d.origin is Origin.LIBRARY and d.is_simp)
        names = names.union(*(shape_of(clause).constants for d in recursive for clause in d.clauses))
        known = {one.candidate.key for one in (*self.advice, *self.popular_advice)}
        others = self.pool.of_the_library(names)

        def promise(own: Candidate) -> float:
            return self._coverage(own) + any(map(self.has_instance_of, own.shapes[0].triggers))

        chosen = heapq.nlargest(_MOST_OF_THE_LIBRARY, (own for own in others if own.key not in known), key=promise)
        return sorted([*self.popular_advice, *self._ranked(chosen, True)], key=lambda one: -one.chance)

    def _ranked(self, candidates: Iterable[Candidate], is_unasked: bool = False) -> list[Advice]:
        by_key: dict[str, Advice] = {}
        for candidate in candidates:
            if candidate.key not in by_key and candidate.facts[0].statement not in self.subgoal.premises:
                matches = [match_of(self, shape) for shape in candidate.shapes]
                evidence = {**evidence_for(self, candidate, matches), "unasked": is_unasked}
                by_key[candidate.key] = Advice(candidate, matches, evidence, self.pool.adviser.chance(evidence))
        return sorted(by_key.values(), key=lambda one: -one.chance)

    def role_of(self, advice: Advice) -> str | None:
        """The likeliest of those that its shape allows, or that most proofs above give it."""
        usual = (role for role in ROLES if advice.evidence.get(f"used as {role}", 0) > _MAJORITY)
        allowed = [*(role for role in ROLES if may_serve(advice.candidate, role)), *usual]
        return max(allowed, key=lambda role: self.pool.adviser.chance(advice.evidence, role), default=None)

    def is_in_scope(self, citation: Citation) -> bool:
        return bool(self.pool.experience.facts_named(citation.name))

    @lazy
    def own(self) -> list[Choice]:
        """The user's lemmas."""
        lemmas = (one for one in self.advice if one.candidate.place is not None)
        return _choices(one for one in lemmas if one.evidence["present or near"] or one.candidate.kind == "local")

    @lazy
    def library(self) -> list[Choice]:
        cited = (one for one in self.advice if one.candidate.is_library and one.candidate.kind == "lemma")
        best = sorted([*cited, *self.library_advice], key=lambda one: -one.chance)
        return _choices(one for one in best if len(one.matches) == 1 and not one.candidate.facts[0].is_simp)
