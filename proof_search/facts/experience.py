"""What the proofs above the goal suggest for a subgoal: nearest neighbours, by the features of statements.

A feature is a constant, or one constant directly under another. Rare features count more. Each of the nearest proofs
votes for the facts that it cites, in the role that it gives them.
"""

from __future__ import annotations

import heapq
import math
from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import lru_cache

from hol.backend import Context
from hol.definitions import Fact, Origin
from hol.precedents import Citation, Precedent
from hol.scanner import quote
from hol.terms import Term, head_name, strip_app, subterms
from proof_search.facts.shapes import is_rigid, symbols

_NEIGHBOURS = 8
# People prove like things one after another, so the last few proofs count up to this much more.
_RECENCY_GAIN, _RECENCY_PROOFS = 0.5, 8
# A long proof cites much that has to do with one of its steps only.
_FEW_CITATIONS = 6


@dataclass(frozen=True, slots=True)
class Neighbour:
    precedent: Precedent
    nearness: float


def _base(name: str) -> str:
    return name.rpartition(".")[2]


@lru_cache(maxsize=8192)
def features_of(statement: Term) -> frozenset[str]:
    """Constants go by their base names, as in the text of a lemma that has no name to fetch it by."""
    nestings = (
        f"{_base(head_name(term) or '')} {_base(head_name(argument) or '')}"
        for term in subterms(statement)
        if is_rigid(term)
        for argument in strip_app(term)[1]
        if is_rigid(argument)
    )
    return frozenset([*map(_base, symbols(statement)), *nestings])


class Experience:
    """The index of one goal's scope."""

    def __init__(self, context: Context) -> None:
        self._context = context
        self._precedents = context.precedents()
        self._facts: dict[str, list[Fact]] = defaultdict(list)
        for fact in context.facts() if self._precedents else ():
            if fact.origin is not Origin.PROOF:
                self._facts[fact.name.partition("(")[0].strip('"')].append(fact)
        features = self._features_of_precedents()
        self._holders: dict[str, list[int]] = defaultdict(list)
        for number, own in enumerate(features):
            for feature in own:
                self._holders[feature].append(number)
        self._norms = [self._norm(own) for own in features]

    def _features_of_precedents(self) -> list[frozenset[str]]:
        """Of several lemmas with one name, in several locales, the name means the last."""
        last = {precedent.name: precedent for precedent in self._precedents}
        stated = {
            precedent: frozenset().union(*(features_of(fact.statement) for fact in self._facts[name]))
            for name, precedent in last.items()
            if name in self._facts
        }
        vocabulary = frozenset().union(*stated.values())
        return [stated.get(precedent) or precedent.words & vocabulary for precedent in self._precedents]

    def _weight(self, feature: str) -> float:
        return math.log(1 + len(self._precedents) / (1 + len(self._holders.get(feature, ()))))

    def _norm(self, features: Iterable[str]) -> float:
        return math.sqrt(math.fsum(map(self._weight, features)))

    def nearest(self, statement: Term) -> list[Neighbour]:
        """The nearest first, of those that cite anything."""
        features = sorted(features_of(statement))
        shared: dict[int, float] = defaultdict(float)
        for feature in features:
            weight = self._weight(feature)
            for number in self._holders.get(feature, ()):
                shared[number] += weight
        norm, neighbours = self._norm(features), []
        for number, weight in sorted(shared.items(), reverse=True):
            precedent, age = self._precedents[number], len(self._precedents) - 1 - number
            if any(call.citations for call in precedent.calls):
                recency = 1 + _RECENCY_GAIN * math.exp(-age / _RECENCY_PROOFS)
                neighbours.append(Neighbour(precedent, recency * weight / (norm * self._norms[number])))
        return heapq.nlargest(_NEIGHBOURS, neighbours, key=lambda neighbour: neighbour.nearness)

    def facts_named(self, citation: Citation) -> Sequence[Fact]:
        """None if the name is not in scope at the goal, as one of another locale is not."""
        return self._facts.get(citation.name) or self._context.fact(citation.name)


def spelling_of(citation: Citation) -> str:
    return (citation.name if "." in citation.name else quote(citation.name)) + citation.suffix


def votes_of(neighbours: Iterable[Neighbour]) -> dict[Citation, float]:
    """The best first."""
    votes: dict[Citation, float] = defaultdict(float)
    for neighbour in neighbours:
        cited = dict.fromkeys(citation for call in neighbour.precedent.calls for citation in call.citations)
        share = math.sqrt(min(1, _FEW_CITATIONS / len(cited)))
        for citation in cited:
            votes[citation] += share * neighbour.nearness**2
    return dict(sorted(votes.items(), key=lambda item: -item[1]))
