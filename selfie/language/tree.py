"""The syntax tree of a heuristic file. Every node keeps the offset at which an error in it is shown."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from enum import Enum


class Domain(Enum):
    TERM = "term"
    OCCURRENCE = "term_occ"
    RULE = "rule"
    NUMBER = "number"
    INDUCTION = "induction"
    ARBITRARY = "arbitrary"


class Operator(Enum):
    AND = "and"
    OR = "or"
    IMPLIES = "implies"


@dataclass(frozen=True, eq=False, slots=True)
class Name:
    offset: int
    text: str


@dataclass(frozen=True, eq=False, slots=True)
class Literal:
    offset: int
    value: bool | int


@dataclass(frozen=True, eq=False, slots=True)
class Not:
    offset: int
    operand: Node


@dataclass(frozen=True, eq=False, slots=True)
class Connective:
    """A whole chain, `a & b & c`. In a chain of implications all operands but the last are conditions."""

    offset: int
    operator: Operator
    operands: tuple[Node, ...]


@dataclass(frozen=True, eq=False, slots=True)
class Quantifier:
    """`of` narrows the occurrences to those of one term."""

    offset: int
    universal: bool
    variable: str
    domain: Domain
    of: Node | None
    body: Node


@dataclass(frozen=True, eq=False, slots=True)
class Lambda:
    offset: int
    parameters: tuple[str, ...]
    body: Node


@dataclass(frozen=True, eq=False, slots=True)
class Apply:
    offset: int
    function: Node
    arguments: tuple[Node, ...]


@dataclass(frozen=True, eq=False, slots=True)
class Definitional:
    offset: int
    universal: bool
    constant: Node
    function: Node
    arguments: tuple[Node, ...]


Node = Name | Literal | Not | Connective | Quantifier | Lambda | Apply | Definitional


@dataclass(frozen=True, eq=False, slots=True)
class Declaration:
    """`name := body`. It is a heuristic when it has a reason, and otherwise a helper."""

    offset: int
    name: str
    body: Node
    reason: str | None = None
    weight: float = 1.0


def children(node: Node) -> tuple[Node, ...]:
    match node:
        case Not():
            return (node.operand,)
        case Connective():
            return node.operands
        case Quantifier():
            return (node.of, node.body) if node.of else (node.body,)
        case Lambda():
            return (node.body,)
        case Apply():
            return (node.function, *node.arguments)
        case Definitional():
            return (node.constant, node.function, *node.arguments)
    return ()


def free_names(node: Node, bound: frozenset[str] = frozenset()) -> Iterator[Name]:
    if isinstance(node, Name):
        if node.text not in bound:
            yield node
    elif isinstance(node, Quantifier):
        if node.of:
            yield from free_names(node.of, bound)
        yield from free_names(node.body, bound | {node.variable})
    elif isinstance(node, Lambda):
        yield from free_names(node.body, bound.union(node.parameters))
    else:
        for child in children(node):
            yield from free_names(child, bound)
