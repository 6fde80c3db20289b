"""One way to call `induct`: on which terms, with which rule, and generalising which variables."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import accumulate, pairwise

from hol.backend import State
from hol.scanner import quote
from hol.terms import Free, Term
from selfie.rules import Rule


@dataclass(frozen=True, slots=True)
class Induction:
    """`implicit` terms go unwritten, since the rule takes them from the fact that it consumes.

    `groups` gives the number of terms for each conjunct of a simultaneous induction. `rotation` counts the premises
    that must make way for the one that the rule consumes.
    """

    terms: tuple[Term, ...]
    rule: Rule | None = None
    arbitrary: tuple[Free, ...] = ()
    implicit: bool = False
    groups: tuple[int, ...] = ()
    rotation: int = 0

    def generalising(self, variables: Sequence[Free]) -> Induction:
        return Induction(self.terms, self.rule, tuple(variables), self.implicit, self.groups, self.rotation)

    def written_terms(self, state: State) -> tuple[str, ...]:
        if self.implicit:
            return ()
        return tuple(term.name if isinstance(term, Free) else state.show(term) for term in self.terms)

    def method(self, state: State) -> str:
        terms = [quote(text) for text in self.written_terms(state)]
        ends = accumulate(self.groups or [len(terms)], initial=0)
        words = ["induct", " and ".join(" ".join(terms[start:end]) for start, end in pairwise(ends))]
        if self.arbitrary:
            names = " ".join(quote(variable.name) for variable in self.arbitrary)
            words += ["arbitrary:", " and ".join([names] * (len(self.groups) or 1))]
        if self.rule:
            words += ["rule:", self.rule.name]
        call = " ".join(filter(None, words))
        return f"rotate_tac {self.rotation}, {call}" if self.rotation else call
