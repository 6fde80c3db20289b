"""What a proof of one goal might cite, and what is known of each candidate before a subgoal is looked at."""

from __future__ import annotations

import math
import re
import threading
from collections import Counter, defaultdict
from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property

from hol.backend import Context
from hol.definitions import DefinedBy, Definition, Fact, Origin
from hol.logic import dest_eq
from hol.terms import Term, head_name
from proof_search.facts.adviser import Adviser, Evidence, fitted_adviser
from proof_search.facts.experience import Experience, Neighbour, features_of_lemma, key_of, spelling_of, votes_of
from proof_search.facts.shapes import Shape, shape_of

_BY_PRODUCT = re.compile(r"\.|_(def|dom|graph|rel|sumC)(\(\d+\))?$")
# Packages state these as if the user had.
_CODE_EQUATION = re.compile(r'\.eq\.|^"?termination|p_\w+_eq$|term_of_\w+_triv$')
_DERIVED_INSTANCES = ("HOL.equal", "Nat.size", "Quickcheck_", "Code_", "Typerep.")  # `datatype` makes these
_RUN_BY_CODE = "Predicate.pred.eval"  # in the rules that `code_pred` makes
_TRANSIENT = re.compile(r"(this|calculation)\b")
_LARGEST_STATEMENT = 400


@dataclass(frozen=True, eq=False)
class Candidate:
    """All the theorems under one name. `place` counts the user's names before it, if it is a lemma of theirs."""

    name: str
    facts: tuple[Fact, ...]
    kind: str  # "lemma", "local", "definition", "introduction" or "inversion"
    place: int | None = None

    @cached_property
    def key(self) -> str:
        return key_of(self.name)

    @cached_property
    def shapes(self) -> tuple[Shape, ...]:
        return tuple(shape_of(fact.statement) for fact in self.facts)

    @cached_property
    def constants(self) -> frozenset[str]:
        return frozenset().union(*(shape.constants for shape in self.shapes))

    @property
    def is_library(self) -> bool:
        return self.facts[0].origin is Origin.LIBRARY


def _is_citable(shape: Shape) -> bool:
    """A definition in a locale comes with a theorem `f.cong` that says `f = f`, on which the simplifier loops."""
    sides = dest_eq(shape.conclusion)
    return not shape.is_induction and not (sides and sides[0] is sides[1])


def _is_written(fact: Fact) -> bool:
    """No `Definition` has the clause by which a class's operation is defined at one type, so that counts as a lemma."""
    if fact.is_stated:
        return True
    if not _BY_PRODUCT.search(fact.name):
        return _RUN_BY_CODE not in shape_of(fact.statement).constants
    sides = dest_eq(shape_of(fact.statement).conclusion) if re.fullmatch(r"\w+_def", fact.name) else None
    operation = (sides and head_name(sides[0])) or ""
    return "_class." in operation and not operation.startswith(_DERIVED_INSTANCES)


def _by_name(facts: Iterable[Fact]) -> dict[str, tuple[Fact, ...]]:
    by_name = defaultdict(list)
    for fact in facts:
        if fact.statement.size <= _LARGEST_STATEMENT and _is_citable(shape_of(fact.statement)):
            by_name[fact.name.partition("(")[0]].append(fact)
    return {name: tuple(own) for name, own in by_name.items()}


def _candidates_for(definition: Definition) -> list[Candidate]:
    if definition.unfold is None or definition.is_simp:
        return []
    clauses = tuple(Fact(definition.unfold, clause, definition.origin) for clause in definition.clauses)
    if definition.defined_by not in (DefinedBy.INDUCTIVE, DefinedBy.COINDUCTIVE):
        return [Candidate(definition.unfold, clauses, "definition")]
    inversions = (Candidate(rule.name, (rule,), "inversion") for rule in definition.case_rules[:1])
    return [Candidate(definition.unfold, clauses, "introduction"), *inversions]


class FactPool:
    """The facts of one goal's scope that are worth choosing from.

    `popular` is filled when first needed, and the pools of one theory may share it.
    """

    def __init__(
        self,
        context: Context,
        in_proof: bool = True,
        goal: Term | None = None,
        popular: list[Candidate] | None = None,
        adviser: Adviser | None = None,
    ) -> None:
        self.context = context
        self.goal = goal
        self.adviser = adviser or fitted_adviser()
        self._popular = [] if popular is None else popular
        self._fetching = threading.Lock()
        self._of_the_library: dict[str, Candidate] = {}
        self._in_proof = in_proof
        self._by_definition: dict[str, list[Candidate]] = {}
        self._cited: dict[str, Candidate | None] = {}
        self.backgrounds: dict[Candidate, Evidence] = {}

    @cached_property
    def outside_proof(self) -> FactPool:
        """Those that a new lemma can use."""
        return FactPool(self.context, False, None, self._popular, self.adviser)

    @cached_property
    def facts(self) -> list[Fact]:
        by_statement: dict[Term, Fact] = {}
        kept = []
        for fact in self.context.facts():
            is_local = fact.origin is Origin.PROOF
            written = self._in_proof if is_local else _is_written(fact)
            if written and not _CODE_EQUATION.search(fact.name) and not _TRANSIENT.match(fact.name):
                # A bundle of earlier lemmas is cited as a whole, so it keeps them all.
                is_repeated = by_statement.setdefault(fact.statement, fact) is not fact
                kept += [fact] if not is_repeated or fact.name.endswith(")") else []
        return kept

    @cached_property
    def lemmas(self) -> list[Candidate]:
        """Oldest first."""
        return [
            Candidate(name, own, "local" if own[0].origin is Origin.PROOF else "lemma", place)
            for place, (name, own) in enumerate(_by_name(self.facts).items())
        ]

    @cached_property
    def redexes(self) -> Mapping[str, list[Term]]:
        """Those of the user's simplification rules, by their heads."""
        found = defaultdict(list)
        for fact in self.context.facts():
            if fact.is_simp and (redex := shape_of(fact.statement).redex) and (name := head_name(redex)):
                found[name].append(redex)
        return dict(found)

    @property
    def popular(self) -> list[Candidate]:
        """The library's most cited facts that the simplifier does not have."""
        with self._fetching:
            if not self._popular:
                self.context.prefetch_facts(self.adviser.popularity.keys())
                found = filter(None, map(self._named, self.adviser.popularity))
                self._popular[:] = [own for own in found if own.is_library and not all(f.is_simp for f in own.facts)]
        return self._popular

    def of_the_library(self, constants: Collection[str]) -> list[Candidate]:
        """Those that mention no others."""
        by_name = _by_name(self.context.library_facts(constants) if constants else ())
        return [self._of_the_library.setdefault(name, Candidate(name, own, "lemma")) for name, own in by_name.items()]

    @cached_property
    def _lemmas_by_key(self) -> dict[str, Candidate]:
        return {candidate.key: candidate for candidate in self.lemmas}

    def defining(self, definition: Definition) -> list[Candidate]:
        if definition.name not in self._by_definition:
            self._by_definition[definition.name] = (
                [] if self._is_constructor(definition) else _candidates_for(definition)
            )
        return self._by_definition[definition.name]

    def _is_constructor(self, definition: Definition) -> bool:
        """The library defines those of pairs, sums and numbers, and nobody unfolds them."""
        sides = dest_eq(shape_of(definition.clauses[0]).conclusion) if definition.origin is Origin.LIBRARY else None
        return sides is not None and self.context.datatype_built_by(sides[0]) is not None

    def cited_by(self, neighbours: Sequence[Neighbour]) -> list[Candidate]:
        """Those that are in scope."""
        return list(filter(None, map(self._named, self.experience.names_in(neighbours))))

    def _named(self, name: str) -> Candidate | None:
        if name not in self._cited:
            own = self._lemmas_by_key.get(name)
            facts = () if own else self.experience.facts_named(name)
            outer = _by_name(fact for fact in facts if fact.origin is not Origin.PROOF)
            usable = (Candidate(spelling_of(name), members, "lemma") for members in outer.values())
            self._cited[name] = own or next(usable, None)
        return self._cited[name]

    @cached_property
    def experience(self) -> Experience:
        return Experience(self.context)

    @cached_property
    def neighbours(self) -> list[Neighbour]:
        """Of the goal as a whole."""
        return self.experience.nearest(features_of_lemma(self.goal)) if self.goal else []

    @cached_property
    def votes(self) -> Mapping[str, float]:
        return votes_of(self.neighbours)

    @cached_property
    def frequency(self) -> Counter[str]:
        """In how many lemmas each constant occurs."""
        return Counter(name for candidate in self.lemmas for name in candidate.constants)

    @cached_property
    def weights(self) -> defaultdict[str, float]:
        """Of constants: the rarer, the more."""
        count = len(self.lemmas)
        known = {name: math.log(2 + count / (1 + frequency)) for name, frequency in self.frequency.items()}
        return defaultdict(lambda: math.log(2 + count), known)

    def weight(self, constant: str) -> float:
        return self.weights[constant]
