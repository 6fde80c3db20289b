"""Look-up tables for one statement: a goal, or one clause of a definition.

An occurrence is a number, given in preorder, so that the occurrences below one are a range. An application `f x y`
has the children `f`, `x` and `y`, at the positions 0, 1 and 2. A constant is the same term at all of its types.
"""

from __future__ import annotations

from collections.abc import Hashable, Sequence
from enum import Enum
from typing import Any

from hol.logic import dest_eq, dest_rule
from hol.terms import Abs, App, Const, Term, Var, instantiate, type_of
from hol.types import Type, TypeVar

NOWHERE = -1

_ANY_TYPE = TypeVar("?'any")
_BOUND_PREFIX = "?."


class Region(Enum):
    CHAINED = "chained"
    PREMISE = "premise"
    CONCLUSION = "conclusion"


def canonical(term: Term) -> Term:
    return Const(term.name, _ANY_TYPE) if isinstance(term, Const) else term


def is_bound(term: Term) -> bool:
    return isinstance(term, Var) and term.name.startswith(_BOUND_PREFIX)


class Table:
    def __init__(self, chained: Sequence[Term], premises: Sequence[Term], conclusion: Term) -> None:
        self.term: list[Term] = []
        self.parent: list[int] = []
        self.position: list[int] = []
        self.children: list[list[int]] = []
        self.end: list[int] = []
        self.region: list[Region] = []
        self.roots: list[int] = []
        self.occurrences_of: dict[Term, list[int]] = {}
        self.memo: dict[Hashable, Any] = {}
        self._typed: dict[Term, Term] = {}
        for region, terms in ((Region.CHAINED, chained), (Region.PREMISE, premises), (Region.CONCLUSION, [conclusion])):
            for term in terms:
                self.roots.append(self._add(term, NOWHERE, NOWHERE, region))
        self.occurrences = range(len(self.term))
        self.numbers = range(1, max(map(len, self.children), default=0) + 1)
        sides = self.children[self.roots[-1]][1:] if dest_eq(conclusion) else []
        self.left, self.right = sides or (self.roots[-1], NOWHERE)

    @classmethod
    def of_clause(cls, clause: Term) -> Table:
        rule = dest_rule(clause)
        return cls((), rule.premises, rule.conclusion)

    def _add(self, term: Term, parent: int, position: int, region: Region) -> int:
        index, key = len(self.term), canonical(term)
        self.term.append(key)
        self.parent.append(parent)
        self.position.append(position)
        self.children.append([])
        self.end.append(index)
        self.region.append(region)
        self.occurrences_of.setdefault(key, []).append(index)
        self._typed[key] = term
        if isinstance(term, App):
            self.children[index] = [self._add(part, index, n, region) for n, part in enumerate((term.head, *term.args))]
        elif isinstance(term, Abs):
            body = instantiate(term.body, Var(f"{_BOUND_PREFIX}{index}", term.type))
            self.children[index] = [self._add(body, index, NOWHERE, region)]
        self.end[index] = len(self.term)
        return index

    def type(self, term: Term) -> Type:
        return type_of(self._typed.get(term, term))

    def contains(self, outer: int, inner: int) -> bool:
        return outer != NOWHERE and outer <= inner < self.end[outer]

    def arguments(self, head: int) -> Sequence[int]:
        """Those of the application whose function is the occurrence `head`."""
        return self.children[self.parent[head]][1:] if self.position[head] == 0 else ()

    def head_over(self, argument: int) -> int:
        return self.parent[argument] + 1 if self.position[argument] > 0 else NOWHERE

    def heads_above(self, occurrence: int) -> list[int]:
        heads = []
        while occurrence != NOWHERE:
            if self.position[occurrence] > 0:
                heads.append(self.parent[occurrence] + 1)
            occurrence = self.parent[occurrence]
        return heads

    def argument_number(self, occurrence: int, head: int) -> int:
        """The number of the argument of `head` that holds `occurrence`, or 0."""
        return next((n for n, root in enumerate(self.arguments(head), 1) if self.contains(root, occurrence)), 0)
