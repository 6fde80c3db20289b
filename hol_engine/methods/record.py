"""What the methods say about their steps.

Every change of a subgoal goes through `Record.reduce`, with its reasons. During a search the record forgets them. The
final replay uses one that keeps them, and makes a certificate of them (`hol_engine.certifying`).
"""

from __future__ import annotations

from collections.abc import Callable, Collection, Mapping, Sequence
from typing import NamedTuple

from hol.logic import Subgoal
from hol.terms import Free, Term
from hol_engine.goals import refined
from hol_engine.matching import Types, Values
from hol_engine.methods.simplifier import Simplifier, SimpSet
from hol_engine.scope import Theorem


class Cited(NamedTuple):
    """An instance of a fact or a premise. The value of `?.n` is for its quantifiers at depth n."""

    source: Theorem | Term
    values: Values
    types: Types


class Inserted(NamedTuple):
    theorem: Theorem
    premise: Term


class Witnessed(NamedTuple):
    formula: Term
    values: Values


class TakenApart(NamedTuple):
    """The outermost connective or quantifier of the conclusion or of a premise."""

    formula: Term


class Replaced(NamedTuple):
    context: Term
    old: Term
    new: Term


class Computed(NamedTuple):
    """By a procedure of the simplifier."""

    term: Term
    result: Term


class ConclusionSplit(NamedTuple):
    constants: Collection[str]


class PremiseSplit(NamedTuple):
    premise: Term
    term: Term


class PairSplit(NamedTuple):
    pair: Free
    parts: Sequence[Free]


class Renamed(NamedTuple):
    """What each new variable stands for."""

    variables: Mapping[Term, Term]


class Linear(NamedTuple):
    literals: Sequence[Term]


class Trusted(NamedTuple):
    tool: str
    theorems: Sequence[Theorem]


Reason = (
    Cited
    | Inserted
    | Witnessed
    | TakenApart
    | Replaced
    | Computed
    | ConclusionSplit
    | PremiseSplit
    | PairSplit
    | Renamed
    | Linear
    | Trusted
)


class Step(NamedTuple):
    """The subgoals that would replace one. Their conclusions may still start with `!!` or `==>`."""

    parts: Sequence[Subgoal]
    reasons: Sequence[Reason] = ()


class Record:
    """`used` are the facts met that have obligations, in dead ends too."""

    def __init__(self, used: set[Theorem] | None = None) -> None:
        self.used = set() if used is None else used

    def use(self, *theorems: Theorem | Term) -> None:
        self.used.update(theorem for theorem in theorems if isinstance(theorem, Theorem) and theorem.obligation)

    def reduce(self, goal: Subgoal, parts: Sequence[Subgoal], reasons: Sequence[Reason] = ()) -> list[Subgoal]:
        """`parts` in normal form. With no reason, `goal` follows from them by truth tables and equality."""
        for reason in reasons:
            if isinstance(reason, Cited | Inserted):
                self.use(reason[0])
            elif isinstance(reason, Trusted):
                self.use(*reason.theorems)
        return [refined(part, part.conclusion) for part in parts]

    def simplifier(self, simps: SimpSet, premises: Sequence[Term] = ()) -> Simplifier:
        return Simplifier(simps, premises)

    def rewrite(self, goal: Subgoal, action: Callable[[], Sequence[Subgoal]]) -> list[Subgoal]:
        """Like `reduce`, where the reasons are what this record's simplifiers do during `action`."""
        return self.reduce(goal, action())

    def rewrite_fact(self, frozen: Cited, action: Callable[[], Theorem]) -> Theorem:
        """`action` rewrites an instance of a fact, and makes its variables general again."""
        return action()
