"""Which facts bear on a subgoal, and in what role.

A fact scores by the share of its constants that the subgoal has too, rare ones counting more, and gains when a part
of it matches: its left side a subterm, its conclusion the goal, or its first premise a premise. It also gains
by the votes of the nearest proofs above the goal.
"""

from __future__ import annotations

import math
import re
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import cached_property
from itertools import islice

from hol.backend import Context
from hol.definitions import DefinedBy, Definition, Fact, Origin
from hol.logic import Subgoal, dest_rule
from hol.precedents import Citation
from hol.terms import App, Term, Var, frees, head_name, subterms
from proof_search.facts.experience import Experience, Neighbour, votes_of
from proof_search.facts.shapes import Shape, fits, is_rigid, shape_of, symbols

_BY_PRODUCT = re.compile(r"\.|_(def|dom|graph|rel|sumC)(\(\d+\))?$")
# Packages state these as if the user had.
_CODE_EQUATION = re.compile(r'\.eq\.|^"?termination|p_\w+_eq$')
_TRANSIENT = re.compile(r"(this|calculation)\b")
_LARGEST_STATEMENT = 400
_MOST_CHOSEN = 40
_MOST_RECALLED = 24
_GAIN_BY_VOTES = 0.3


@dataclass(frozen=True, slots=True)
class Choice:
    fact: Fact
    shape: Shape
    score: float
    rewrites: bool
    introduces: bool
    destructs: bool

    @property
    def matches(self) -> bool:
        return self.rewrites or self.introduces or self.destructs


class FactPool:
    """The facts of one goal's scope that are worth choosing from."""

    def __init__(self, context: Context, in_proof: bool = True) -> None:
        self.context = context
        self._in_proof = in_proof

    @cached_property
    def outside_proof(self) -> FactPool:
        """Those that a new lemma can use."""
        return FactPool(self.context, in_proof=False)

    @cached_property
    def facts(self) -> list[Fact]:
        by_statement: dict[Term, Fact] = {}
        for fact in self.context.facts():
            is_local = fact.origin is Origin.PROOF
            written = self._in_proof if is_local else fact.is_stated or not _BY_PRODUCT.search(fact.name)
            written &= not _CODE_EQUATION.search(fact.name)
            if written and fact.statement.size <= _LARGEST_STATEMENT and not _TRANSIENT.match(fact.name):
                by_statement.setdefault(fact.statement, fact)
        return [fact for fact in by_statement.values() if not shape_of(fact.statement).is_induction]

    @cached_property
    def experience(self) -> Experience:
        return Experience(self.context)

    @cached_property
    def _frequency(self) -> Counter[str]:
        return Counter(name for fact in self.facts for name in shape_of(fact.statement).constants)

    def weight(self, constant: str) -> float:
        return math.log(2 + len(self.facts) / (1 + self._frequency[constant]))


class Relevance:
    """One subgoal's view of the pool. Everything is computed when first asked for."""

    def __init__(self, pool: FactPool, subgoal: Subgoal) -> None:
        self._pool = pool
        self.context = pool.context
        self.subgoal = subgoal

    @cached_property
    def constants(self) -> frozenset[str]:
        return symbols(self.subgoal.body)

    @cached_property
    def applications(self) -> dict[str, list[Term]]:
        """The subterms by their head constants, those of the conclusion first."""
        by_head = defaultdict(list)
        parts = (self.subgoal.conclusion, *self.subgoal.premises)
        for term in dict.fromkeys(term for part in parts for term in subterms(part)):
            if name := head_name(term):
                by_head[name].append(term)
        return dict(by_head)

    @cached_property
    def definitions(self) -> list[Definition]:
        return [definition for name in self.applications if (definition := self.context.definition(name))]

    @cached_property
    def own_definitions(self) -> list[Definition]:
        return [definition for definition in self.definitions if definition.origin is not Origin.LIBRARY]

    @cached_property
    def nearby_constants(self) -> frozenset[str]:
        """Those that one step of evaluation may bring in."""
        evaluated = (d for d in self.own_definitions if d.defined_by is not DefinedBy.INDUCTIVE)
        return frozenset().union(*(shape_of(clause).constants for d in evaluated for clause in d.clauses))

    @cached_property
    def neighbours(self) -> list[Neighbour]:
        return self._pool.experience.nearest(self.subgoal.body)

    @cached_property
    def recalled(self) -> dict[Citation, float]:
        """What the neighbours cite that bears on this subgoal, with its votes, the best first."""
        bearing = (
            (citation, votes) for citation, votes in votes_of(self.neighbours).items() if self.bears_on(citation)
        )
        return dict(islice(bearing, _MOST_RECALLED))

    def is_in_scope(self, citation: Citation) -> bool:
        return bool(self._pool.experience.facts_named(citation))

    def bears_on(self, citation: Citation) -> bool:
        facts = self._pool.experience.facts_named(citation)
        return any(not self._near_or_present.isdisjoint(shape_of(fact.statement).constants) for fact in facts)

    @cached_property
    def _near_or_present(self) -> frozenset[str]:
        return self.constants | self.nearby_constants

    @cached_property
    def _votes(self) -> dict[Term, float]:
        """By statement, in whatever role."""
        total: dict[Term, float] = defaultdict(float)
        for citation, votes in self.recalled.items():
            for fact in self._pool.experience.facts_named(citation):
                total[fact.statement] += votes
        return total

    @cached_property
    def own(self) -> list[Choice]:
        return self._best(self._pool.facts)

    @cached_property
    def library(self) -> list[Choice]:
        names = self.constants - {definition.name for definition in self.own_definitions}
        # A law about a recursive function tends to speak of what its clauses do.
        recursive = (d for d in self.definitions if d.origin is Origin.LIBRARY and d.is_simp)
        names = names.union(*(shape_of(clause).constants for d in recursive for clause in d.clauses))
        facts = self.context.library_facts(names) if names else ()
        return self._best(f for f in facts if not f.is_simp and not shape_of(f.statement).is_induction)

    def instances(self, shape: Shape) -> Iterator[tuple[Term, ...]]:
        """Values for a fact's variables that make one of its triggers a subterm of the subgoal."""
        for trigger in shape.triggers:
            for term in self.applications.get(head_name(trigger) or "", ()):
                values: dict[Var, Term] = {}
                if not term.loose and fits(trigger, term, values) and len(values) == len(shape.variables):
                    yield tuple(values[variable] for variable in shape.variables)

    def _best(self, facts: Iterable[Fact]) -> list[Choice]:
        # Later facts win ties, since a lemma tends to stand just before its use.
        choices = [choice for fact in facts if (choice := self._judge(fact))]
        return sorted(choices, key=lambda choice: choice.score)[::-1][:_MOST_CHOSEN]

    @cached_property
    def _conclusions(self) -> list[Term]:
        """What may have to be shown: the conclusion, and the conditions of hypotheses."""
        conditions = [condition for premise in self.subgoal.premises for condition in dest_rule(premise).premises]
        return [self.subgoal.conclusion, *conditions]

    @cached_property
    def _assumptions(self) -> list[Term]:
        return [dest_rule(premise).conclusion for premise in self.subgoal.premises]

    @cached_property
    def _variables(self) -> frozenset[Term]:
        return frozenset(frees(self.subgoal.body))

    def _judge(self, fact: Fact) -> Choice | None:
        shape = shape_of(fact.statement)
        shared = shape.constants & self.constants
        local = fact.origin is Origin.PROOF
        if not (shared or local) or fact.statement in self.subgoal.premises:
            return None
        weight = self._pool.weight
        present = sum(map(weight, shared))
        absent = sum(weight(c) * (0.3 if c in self.nearby_constants else 1) for c in shape.constants - shared)
        rewrites = shape.redex is not None and self.has_instance_of(shape.redex)
        introduces = _is_specific(shape.conclusion) and any(fits(shape.conclusion, t, {}) for t in self._conclusions)
        destructs = (
            bool(shape.premises)
            and _is_specific(shape.premises[0])
            and any(fits(shape.premises[0], assumption, {}) for assumption in self._assumptions)
        )
        score = present / (present + absent + 2) + 0.35 * rewrites + 0.35 * introduces + 0.2 * destructs
        score += 0.1 * any(map(self.has_instance_of, shape.triggers)) - 0.25 * fact.is_simp
        score += _GAIN_BY_VOTES * math.sqrt(min(self._votes.get(fact.statement, 0), 1))
        if local:
            score += 0.5 if self._variables.intersection(frees(fact.statement)) else 0.2
        if fact.origin is Origin.LIBRARY:
            score += 0.03 * min(shape.redex.size if rewrites and shape.redex else 0, 8) - 0.05 * len(shape.premises)
        return Choice(fact, shape, score, rewrites and not fact.is_simp, introduces, destructs)

    def has_instance_of(self, pattern: Term) -> bool:
        return any(fits(pattern, term, {}) for term in self.applications.get(head_name(pattern) or "", ()))


def _is_specific(formula: Term) -> bool:
    return is_rigid(formula) or (isinstance(formula, App) and any(map(_is_specific, formula.args)))
