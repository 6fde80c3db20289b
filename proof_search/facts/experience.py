"""What the proofs above the goal suggest for a subgoal: nearest neighbours, by the features of statements.

A feature is a constant, or one constant directly under another. Rare features count more. Each of the nearest proofs
votes for the facts that it cites.
"""

from __future__ import annotations

import heapq
import math
import re
from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from hol.backend import Context
from hol.caching import term_cache
from hol.definitions import Fact, Origin
from hol.precedents import Precedent
from hol.scanner import quote
from hol.terms import Term, head_name, strip_app, subterms
from hol.types import base_name
from proof_search.facts.vocabulary import constant_names, is_rigid

_NEIGHBOURS = 8
# People prove like things one after another, so the last few proofs count up to this much more.
_RECENCY_GAIN, _RECENCY_PROOFS = 0.5, 8
# A long proof cites much that has to do with one of its steps only.
_FEW_CITATIONS = 6
_HABIT_PROOFS = 4  # the half-life of a habit, in proofs about the same constant
_THEORY_PREFIX = re.compile(r"^[A-Z]\w*\.(?=\w)")
_ROLE_OF = {"unfold": "simp", "simp flip": "simp", "intro!": "intro", "dest!": "dest", "elim!": "elim"}
_NO_USE = ("rule", "simp del", "split", "split del")


@dataclass(frozen=True, slots=True)
class Neighbour:
    precedent: Precedent
    nearness: float


def key_of(name: str) -> str:
    """The same for the usual spellings of a fact's name, and for all its members."""
    return _THEORY_PREFIX.sub("", name.partition("(")[0].strip('"'))


@term_cache(8192)
def uses_in(precedent: Precedent) -> dict[str, frozenset[str]]:
    """The roles of each fact that a proof reasons with, by its key."""
    uses: dict[str, frozenset[str]] = {}
    for citation in (c for call in precedent.calls for c in call.citations if c.modifier not in _NO_USE):
        key = key_of(citation.name)
        uses[key] = uses.get(key, frozenset()) | {_ROLE_OF.get(citation.modifier, citation.modifier)}
    return uses


def _has_constant_head(term: Term) -> bool:
    return head_name(term) is not None and is_rigid(term)


def features_of(statement: Term) -> frozenset[str]:
    """Constants go by their base names, as in the text of a lemma that has no name to fetch it by."""
    nestings = (
        f"{base_name(head_name(term) or '')} {base_name(head_name(argument) or '')}"
        for term in subterms(statement)
        if _has_constant_head(term)
        for argument in strip_app(term)[1]
        if _has_constant_head(argument)
    )
    return frozenset([*map(base_name, constant_names(statement)), *nestings])


# Not for subgoals, which are many and large, and would outlive their search here.
features_of_lemma = term_cache(8192)(features_of)


class Experience:
    """The index of one goal's scope."""

    def __init__(self, context: Context) -> None:
        self._context = context
        self._precedents = context.precedents()
        self._facts: dict[str, list[Fact]] = defaultdict(list)
        for fact in context.facts() if self._precedents else ():
            if fact.origin is not Origin.PROOF:
                self._facts[fact.name.partition("(")[0].strip('"')].append(fact)
        self._features = self._features_of_precedents()
        self._holders: dict[str, list[int]] = defaultdict(list)
        for number, own in enumerate(self._features):
            for feature in own:
                self._holders[feature].append(number)
        self._norms: dict[frozenset[str], float] = {}
        self._users: dict[str, list[int]] = defaultdict(list)
        for number, precedent in enumerate(self._precedents):
            for key in uses_in(precedent):
                self._users[key].append(number)

    def _features_of_precedents(self) -> list[frozenset[str]]:
        """Of several lemmas with one name, in several locales, the name means the last."""
        last = {precedent.name: precedent for precedent in self._precedents}
        stated = {
            precedent: frozenset().union(*(features_of_lemma(fact.statement) for fact in self._facts[name]))
            for name, precedent in last.items()
            if name in self._facts
        }
        vocabulary = frozenset().union(*stated.values())
        return [stated.get(precedent) or precedent.words & vocabulary for precedent in self._precedents]

    def _weight(self, feature: str) -> float:
        return math.log(1 + (1 + len(self._precedents)) / (1 + len(self._holders.get(feature, ()))))

    def _norm(self, features: frozenset[str]) -> float:
        if features not in self._norms:
            self._norms[features] = math.sqrt(math.fsum(map(self._weight, features)))
        return self._norms[features]

    def nearest(self, features: frozenset[str]) -> list[Neighbour]:
        """The nearest first, of those that cite anything."""
        shared: dict[int, float] = defaultdict(float)
        for feature in sorted(features):
            weight = self._weight(feature)
            for number in self._holders.get(feature, ()):
                shared[number] += weight
        norm, neighbours = self._norm(features), []
        for number, weight in sorted(shared.items(), reverse=True):
            precedent, age = self._precedents[number], len(self._precedents) - 1 - number
            if any(call.citations for call in precedent.calls):
                recency = 1 + _RECENCY_GAIN * math.exp(-age / _RECENCY_PROOFS)
                neighbours.append(Neighbour(precedent, recency * weight / (norm * self._norm(self._features[number]))))
        return heapq.nlargest(_NEIGHBOURS, neighbours, key=lambda neighbour: neighbour.nearness)

    def likeness(self, one: frozenset[str], other: frozenset[str]) -> float:
        """Of two sets of features, from 0 to 1."""
        shared = math.fsum(map(self._weight, one & other))
        return shared and shared / (self._norm(one) * self._norm(other))

    def uses_of(self, key: str) -> list[tuple[int, frozenset[str]]]:
        """For each proof that uses a fact: how many proofs have come since, and the roles. The latest is last."""
        latest = len(self._precedents) - 1
        return [(latest - number, uses_in(self._precedents[number])[key]) for number in self._users.get(key, ())]

    def habit(self, key: str, constant: str) -> tuple[float, float]:
        """Of the proofs about `constant`, how many use the fact and how many there are. Old ones count for less."""
        using = about = 0.0
        for age, number in enumerate(self._holders.get(base_name(constant), [])[: -5 * _HABIT_PROOFS : -1]):
            weight = 0.5 ** (age / _HABIT_PROOFS)
            about += weight
            using += weight * (key in uses_in(self._precedents[number]))
        return using, about

    def facts_named(self, name: str) -> Sequence[Fact]:
        """None if the name is not in scope at the goal, as one of another locale is not."""
        return self._facts.get(name) or self._context.fact(name)

    def names_in(self, neighbours: Iterable[Neighbour]) -> list[str]:
        """Those that their proofs cite, fetched at one go."""
        cited = (c for one in neighbours for call in one.precedent.calls for c in call.citations)
        names = list(dict.fromkeys(citation.name for citation in cited if citation.modifier not in _NO_USE))
        self._context.prefetch_facts([name for name in names if name not in self._facts])
        return names


def spelling_of(name: str) -> str:
    return name if "." in name else quote(name)


def votes_of(neighbours: Iterable[Neighbour]) -> dict[str, float]:
    """By key."""
    votes: dict[str, float] = defaultdict(float)
    for neighbour in neighbours:
        uses = uses_in(neighbour.precedent)
        for key in uses:
            votes[key] += math.sqrt(min(1, _FEW_CITATIONS / len(uses))) * neighbour.nearness**2
    return votes
