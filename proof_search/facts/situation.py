"""One subgoal, taken apart for matching. Everything is computed when first asked for."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Mapping

from hol.definitions import DefinedBy, Definition, Origin
from hol.logic import Subgoal, dest_rule
from hol.terms import Term, subterms
from proof_search.facts.experience import Neighbour, features_of, votes_of
from proof_search.facts.lazy import lazy
from proof_search.facts.pool import FactPool
from proof_search.facts.shapes import fits, shape_of
from proof_search.facts.vocabulary import head_symbol, is_constant, symbols


def by_head(parts: Iterable[Term]) -> dict[str, list[Term]]:
    found = defaultdict(list)
    for term in dict.fromkeys(term for part in parts for term in subterms(part)):
        if name := head_symbol(term):
            found[name].append(term)
    return dict(found)


class Situation:
    def __init__(self, pool: FactPool, subgoal: Subgoal) -> None:
        self.pool = pool
        self.context = pool.context
        self.subgoal = subgoal

    @lazy
    def constants(self) -> frozenset[str]:
        return symbols(self.subgoal.body)

    @lazy
    def features(self) -> frozenset[str]:
        return features_of(self.subgoal.body)

    @lazy
    def applications(self) -> dict[str, list[Term]]:
        """The subterms by their heads, those of the conclusion first."""
        return by_head((self.subgoal.conclusion, *self.subgoal.premises))

    @lazy
    def in_conclusion(self) -> frozenset[Term]:
        return frozenset(subterms(self.subgoal.conclusion))

    @lazy
    def definitions(self) -> list[Definition]:
        return self._definitions_of(self.applications)

    def _definitions_of(self, names: Iterable[str]) -> list[Definition]:
        return list(filter(None, map(self.context.definition, filter(is_constant, names))))

    @lazy
    def own_definitions(self) -> list[Definition]:
        return [definition for definition in self.definitions if definition.origin is not Origin.LIBRARY]

    @lazy
    def _clauses_ahead(self) -> list[Term]:
        return [c for own in self.own_definitions if own.defined_by is not DefinedBy.INDUCTIVE for c in own.clauses]

    @lazy
    def nearby_constants(self) -> frozenset[str]:
        """Those that one step of evaluation may bring in."""
        return frozenset().union(*(shape_of(clause).constants for clause in self._clauses_ahead))

    @lazy
    def own_nearby_definitions(self) -> list[Definition]:
        return [own for own in self._definitions_of(sorted(self.nearby_constants)) if own.origin is not Origin.LIBRARY]

    @lazy
    def nearby_applications(self) -> dict[str, list[Term]]:
        return by_head(self._clauses_ahead)

    @lazy
    def near_or_present(self) -> frozenset[str]:
        return self.constants | self.nearby_constants

    @lazy
    def neighbours(self) -> list[Neighbour]:
        return self.pool.experience.nearest(self.features)

    @lazy
    def votes(self) -> Mapping[str, float]:
        return votes_of(self.neighbours)

    @lazy
    def conclusions(self) -> list[Term]:
        """What may have to be shown: the conclusion, and the conditions of hypotheses."""
        conditions = [condition for premise in self.subgoal.premises for condition in dest_rule(premise).premises]
        return [self.subgoal.conclusion, *conditions]

    @lazy
    def assumptions(self) -> list[Term]:
        return [dest_rule(premise).conclusion for premise in self.subgoal.premises]

    def has_instance_of(self, pattern: Term) -> bool:
        return any(fits(pattern, term, {}) for term in self.applications.get(head_symbol(pattern) or "", ()))
