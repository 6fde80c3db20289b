"""A goal or a defining clause as look-up tables, so that no assertion has to walk a term.

An occurrence is a node of the syntax tree, where an application has its head and all its arguments as children.
Constants lose their types here, so that `rev` in a goal is the same term as `rev` in its clauses. Bound variables and
a subgoal's parameters become schematic variables of their own, so that no two are mistaken for each other.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from enum import Enum
from functools import lru_cache

from hol.logic import IMP, META_ALL, META_CONJ, META_IMP, Subgoal, args_of, dest_binder, dest_eq
from hol.terms import Abs, App, Const, Term, Var, instantiate, substitute, type_of
from hol.types import Type, TypeVar

_ANY = TypeVar("?'_")
_BOUND = "?#"
_LEAST_NUMBERS = 4


class Region(Enum):
    CHAINED = "chained"
    PREMISE = "premise"
    CONCLUSION = "conclusion"


class Side(Enum):
    LEFT = "left"
    RIGHT = "right"


def untyped(term: Term) -> Term:
    return Const(term.name, _ANY) if isinstance(term, Const) else term


def is_bound(term: Term) -> bool:
    return isinstance(term, Var) and term.name.startswith(_BOUND)


class Occurrence:
    """`position` is 0 for a head and n for an nth argument. Its descendants are numbered from `start` to `end`."""

    __slots__ = ("arguments", "end", "head", "original", "parent", "position", "region", "side", "start", "term")

    def __init__(self, term: Term, parent: Occurrence | None, position: int, region: Region, side: Side | None) -> None:
        self.original = term
        self.term = untyped(term)
        self.parent = parent
        self.position = position
        self.region = region
        self.side = side
        self.head = self
        self.arguments: list[Occurrence] = []
        self.start = self.end = 0


class Table:
    """`statements` are the chained facts, premises and conclusions, in this order."""

    def __init__(self, statement: Term, chained: Sequence[Term] = ()) -> None:
        self.occurrences: list[Occurrence] = []
        self.of: dict[Term, list[Occurrence]] = {}
        self.statements: list[Occurrence] = []
        self.left_sides: list[Occurrence] = []
        self.right_sides: list[Occurrence] = []
        self._binders = 0
        for fact in chained:
            self._add(fact, Region.CHAINED)
        for term, region in list(self._parts(statement)):
            self._add(term, region)
        self.terms = list(self.of)
        self.calls = [each for each in self.occurrences if each.arguments]
        self.numbers = range(1, max([_LEAST_NUMBERS, *(len(call.arguments) for call in self.calls)]) + 1)

    def type_of(self, term: Term) -> Type:
        found = self.of.get(term)
        return type_of(found[0].original if found else term)

    def _open(self, binder: Abs) -> Term:
        self._binders += 1
        return instantiate(binder.body, Var(f"{_BOUND}{self._binders}", binder.type))

    def _parts(self, statement: Term) -> Iterator[tuple[Term, Region]]:
        pending = [statement]
        while pending:
            term = pending.pop()
            if pair := args_of(META_IMP, 2, term) or args_of(IMP, 2, term):
                yield pair[0], Region.PREMISE
                pending.append(pair[1])
            elif pair := args_of(META_CONJ, 2, term):
                pending += reversed(pair)
            elif binder := dest_binder(META_ALL, term):
                pending.append(self._open(binder))
            else:
                yield term, Region.CONCLUSION

    def _add(self, statement: Term, region: Region) -> None:
        root = Occurrence(statement, None, -1, region, None)
        self.statements.append(root)
        first = len(self.occurrences)
        pending = [root]
        while pending:
            node = pending.pop()
            node.start = node.end = len(self.occurrences)
            self.occurrences.append(node)
            self.of.setdefault(node.term, []).append(node)
            term = node.original
            if isinstance(term, App):
                node.head = Occurrence(term.head, node, 0, region, node.side)
                node.arguments = [Occurrence(arg, node, n, region, node.side) for n, arg in enumerate(term.args, 1)]
                if node is root and region is Region.CONCLUSION and dest_eq(term):
                    left, right = node.arguments
                    left.side, right.side = Side.LEFT, Side.RIGHT
                    self.left_sides.append(left)
                    self.right_sides.append(right)
                pending += [*reversed(node.arguments), node.head]
            elif isinstance(term, Abs):
                pending.append(Occurrence(self._open(term), node, -1, region, node.side))
        for node in reversed(self.occurrences[first:]):
            if node.parent:
                node.parent.end = max(node.parent.end, node.end)


def goal_table(subgoal: Subgoal, chained: Sequence[Term]) -> Table:
    hidden: dict[Term, Term] = {param: Var(_BOUND + param.name, param.type) for param in subgoal.params}
    return Table(substitute(subgoal.body, hidden) if hidden else subgoal.body, chained)


@lru_cache(maxsize=2048)
def clause_table(clause: Term) -> Table:
    return Table(clause)
