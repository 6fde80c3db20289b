"""The conjectures of one search: their one spelling, their names, and which of them are proved and may rewrite.

`conjectures` is imported only when the first one comes up, to keep start-up short.
"""

from __future__ import annotations

import threading
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property, partial
from typing import TYPE_CHECKING

from conjectures.statements import canonical
from hol.logic import NOT, Subgoal, args_of, dest_eq, dest_rule, mk_eq, mk_rule
from hol.terms import Const, Free, Term, Var, frees, schematics, substitute
from proof_search.facts.relevance import FactPool, Relevance
from proof_search.knowledge import Knowledge, cited_names, working_name

if TYPE_CHECKING:
    from conjectures.chains.laws import Link
    from conjectures.orientation import Orientation
    from conjectures.signature import Signature
    from conjectures.sizes import SizeLaws

_LARGEST = 70
_MOST_OF_THE_USERS = 12


@dataclass(frozen=True, slots=True)
class Proved:
    name: str
    statement: Term
    redex: Term | None  # what it rewrites, if the simplifier may have it


class Lemmas:
    """Laws are built from the functions in `terms`."""

    def __init__(self, pool: FactPool, goal: Subgoal, terms: Sequence[Term], knowledge: Knowledge) -> None:
        self._pool = pool
        self._goal = goal
        self._terms = terms
        self._knowledge = knowledge
        self._lock = threading.RLock()
        self._names: dict[Term, str] = {}
        self._statements: dict[str, Term] = {}
        self.proved: list[Proved] = []
        self.synthesised: dict[Term, list[Term]] = {}  # equations by their left sides
        self.size_laws: dict[tuple[Term, ...], SizeLaws] = {}  # by what they measure, and their premises
        self.subjects: dict[Term, Const] = {}  # the function that each law of a termination proof is about
        self.links: dict[Term, Sequence[Link]] = {}  # the ways to prove each law of a chain

    @cached_property
    def signature(self) -> Signature:
        from conjectures.signature import signature_of

        return signature_of(self._pool.context, self._terms)

    @cached_property
    def _orientation(self) -> Orientation:
        from conjectures.orientation import Orientation
        from conjectures.signature import is_constructor

        return Orientation(self.signature.calls, partial(is_constructor, self._pool.context))

    @cached_property
    def of_the_user(self) -> list[Proved]:
        """The lemmas that bear most on the goal, of those that the simplifier does not have."""
        facts = [choice.fact for choice in Relevance(self._pool, self._goal).own if not choice.fact.is_simp]
        return [self._oriented(fact.name, _with_frees(fact.statement)) for fact in facts[:_MOST_OF_THE_USERS]]

    def _oriented(self, name: str, statement: Term) -> Proved:
        with self._lock:
            rewrites = self._orientation.as_rewrite_rule(statement, commit=True) is statement
        return Proved(name, statement, _redex_of(statement) if rewrites else None)

    def learn(self, statement: Term) -> Proved:
        self.of_the_user  # noqa: B018  (they are oriented first, so that no new rule loops with one)
        self.proved.append(lemma := self._oriented(self.name_of(statement), statement))
        return lemma

    def would_rewrite(self, statement: Term) -> bool:
        with self._lock:
            return self._orientation.as_rewrite_rule(statement, commit=False) is statement

    def _turned(self, statement: Term) -> Term:
        with self._lock:
            oriented = self._orientation.as_rewrite_rule(statement, commit=False)
        rule = dest_rule(statement)
        if oriented is None and (sides := dest_eq(rule.conclusion)) and sides[0].size < sides[1].size:
            oriented = mk_rule(rule.premises, mk_eq(sides[1], sides[0]))
        return canonical(oriented or statement)

    @cached_property
    def _spelling_of_goal(self) -> Term:
        return self._turned(self._goal.body)

    def is_goal(self, statement: Term) -> bool:
        return statement is self._spelling_of_goal

    def spelling(self, statement: Term) -> Term | None:
        """None for a statement that says nothing, is too large, or is the goal itself."""
        rule = dest_rule(statement)
        sides = dest_eq(rule.conclusion)
        is_empty = rule.conclusion in rule.premises or (sides and sides[0] is sides[1]) or not frees(statement)
        if is_empty or statement.size > _LARGEST or self.is_goal(turned := self._turned(statement)):
            return None
        return turned

    def name_of(self, statement: Term) -> str:
        if statement not in self._names:
            self._statements[name := working_name(statement)] = statement
            self._names[statement] = name
        return self._names[statement]

    def cited_by(self, steps: Iterable[str]) -> list[Term]:
        found = (self._statements.get(name) or self._knowledge.lemma_named(name) for name in cited_names(steps))
        return [statement for statement in found if statement is not None]

    def by_name(self, statements: Iterable[Term]) -> dict[str, Term]:
        return {self.name_of(statement): statement for statement in statements}


def _with_frees(statement: Term) -> Term:
    return substitute(statement, {v: Free(v.name.lstrip("?"), v.type) for v in schematics(statement)})


def _redex_of(statement: Term) -> Term:
    conclusion = dest_rule(statement).conclusion
    left = (dest_eq(conclusion) or args_of(NOT, 1, conclusion) or [conclusion])[0]
    return as_pattern(left)


def as_pattern(term: Term) -> Term:
    return substitute(term, {variable: Var(f"?{variable.name}", variable.type) for variable in frees(term)})
