"""Terms as they were written, before names are resolved and types inferred."""

from __future__ import annotations

from dataclasses import dataclass

from hol.types import Type


class Refused(Exception):
    """Isabelle would refuse this too. What merely lies beyond the engine raises `Unsupported` instead."""


@dataclass(frozen=True, slots=True)
class Word:
    text: str  # a name, a numeral or `_`


@dataclass(frozen=True, slots=True)
class Fixed:
    constant: str  # meant by some notation, whatever names are shadowed


@dataclass(frozen=True, slots=True)
class Apply:
    function: Tree
    arguments: tuple[Tree, ...]


@dataclass(frozen=True, slots=True)
class Bind:
    variable: str
    body: Tree


@dataclass(frozen=True, slots=True)
class Typed:
    tree: Tree
    type: Type


@dataclass(frozen=True, slots=True)
class Case:
    subject: Tree
    branches: tuple[tuple[Tree, Tree], ...]


Tree = Word | Fixed | Apply | Bind | Typed | Case


def call(constant: str, *arguments: Tree) -> Tree:
    return Apply(Fixed(constant), arguments)
