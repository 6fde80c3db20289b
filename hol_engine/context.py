"""The engine's answers about the definitions and facts in scope."""

from __future__ import annotations

from collections.abc import Callable, Collection, Sequence
from dataclasses import replace
from functools import cached_property

from hol.backend import Context
from hol.definitions import Datatype, DefinedBy, Definition, Fact, Origin
from hol.evaluation.testing import Tester
from hol.logic import LOGICAL
from hol.precedents import Precedent
from hol.scanner import quote
from hol.terms import Term, constants
from hol_engine.environment import Environment
from hol_engine.methods.rewrite_rules import theorem_rules
from hol_engine.methods.simplifier import declared_rules
from hol_engine.scope import (
    DATATYPES,
    DEFINITIONS,
    FACT_ORDER,
    FACTS,
    FOREIGN,
    SIZES,
    Named,
    Theorem,
    access_names,
    facts_of,
)


class BuiltinContext(Context):
    def __init__(self, environment: Environment, precedents: Callable[[], Sequence[Precedent]] = tuple) -> None:
        self._precedents = precedents
        self._environment = environment
        self._scope = environment.scope
        self._definitions: dict[str, Definition | None] = {}
        self.trusted_lemmas: dict[Term, tuple[Theorem, ...]] = {}  # so that each is made into rewrite rules only once

    @cached_property
    def tester(self) -> Tester:
        return Tester(self)

    def _is_simp(self, theorem: Theorem) -> bool:
        return any(rule in declared_rules(self._scope, rule.key) for rule in theorem_rules(theorem))

    def _spelling(self, named: Named) -> str | None:
        names = (name for name in access_names(named.name) if name not in self._environment.facts)
        return next((name for name in names if self._scope.get(FACTS, name) is named), None)

    def _facts(self, named: Named, name: str | None = None) -> list[Fact]:
        name = name or self._spelling(named)
        return (
            facts_of(named, name if name and "." in name else quote(name), [*map(self._is_simp, named.theorems)])
            if name
            else []
        )

    def _respelt(self, theory: str, facts: Sequence[Fact]) -> tuple[Fact, ...]:
        """A later declaration may have taken the short name."""
        renamed = []
        for fact in facts:
            base, bracket, index = fact.name.partition("(")
            named = self._scope.get(FACTS, f"{theory}.{base}")
            renamed.append(
                replace(fact, name=(isinstance(named, Named) and self._spelling(named) or base) + bracket + index)
            )
        return tuple(renamed)

    def definition(self, constant: str) -> Definition | None:
        if constant not in self._definitions:
            found, theory = self._scope.get(DEFINITIONS, constant), constant.partition(".")[0]
            named = found and self._scope.get(FACTS, f"{theory}.{found.unfold}")
            if found and not isinstance(named, Named):  # Isabelle has its clauses, but under no name
                found = replace(found, unfold=None)
            elif found and isinstance(named, Named):
                found = replace(
                    found,
                    unfold=self._spelling(named),
                    is_simp=found.defined_by is not DefinedBy.INDUCTIVE and any(map(self._is_simp, named.theorems)),
                    induction_rules=self._respelt(theory, found.induction_rules),
                    case_rules=self._respelt(theory, found.case_rules),
                )
            self._definitions[constant] = found
        return self._definitions[constant]

    def datatype(self, type_name: str) -> Datatype | None:
        found = self._scope.get(DATATYPES, type_name)
        return found.datatype if found else None

    def size_equations(self, type_name: str) -> Sequence[Term]:
        return self._scope.all(SIZES, type_name)

    @property
    def knows_all_constants(self) -> bool:
        return not self._scope.has(FOREIGN, None)

    def fact(self, name: str) -> Sequence[Fact]:
        base, bracket, index = name.partition("(")
        local = self._environment.facts.get(base.strip('"'))
        named = Named(base, local, Origin.PROOF) if local else self._scope.get(FACTS, base.strip('"'))
        facts = self._facts(named, base.strip('"')) if isinstance(named, Named) else []
        return [fact for fact in facts if fact.name.endswith(bracket + index)]

    @cached_property
    def _own(self) -> list[Fact]:
        local = (name for name in self._environment.facts if not name.endswith("_"))
        return [
            *(fact for named in self._scope.all(FACT_ORDER, Origin.USER) for fact in self._facts(named)),
            *(fact for name in local for fact in self.fact(name)),
        ]

    def facts(self) -> Sequence[Fact]:
        return self._own

    def library_facts(self, constants: Collection[str]) -> Sequence[Fact]:
        allowed = {*constants, *LOGICAL}
        stated = (named for named in self._scope.all(FACT_ORDER, Origin.LIBRARY) if named.is_stated)
        fitting = (named for named in stated if all(LOGICAL < _names(t) | LOGICAL <= allowed for t in named.theorems))
        return [fact for named in fitting for fact in self._facts(named)]

    def fixed_variables(self) -> frozenset[str]:
        return frozenset()

    def precedents(self) -> Sequence[Precedent]:
        return self._precedents()


def _names(theorem: Theorem) -> frozenset[str]:
    if "constants" not in theorem.derived:
        theorem.derived["constants"] = frozenset(c.name for c in constants(theorem.statement) if not c.name.isdecimal())
    return theorem.derived["constants"]  # type: ignore[no-any-return]
