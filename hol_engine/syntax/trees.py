"""Terms as they were written, before names are resolved and types inferred."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

from hol.errors import Unsupported
from hol.types import Type, TypeCon, TypeVar
from hol_engine import names

ANY_TYPE = TypeVar("_")
UNNAMED = "x."  # for a variable that some notation binds; no text can spell it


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


def tuple_of(parts: Sequence[Tree]) -> Tree:
    return parts[0] if len(parts) == 1 else call(names.PAIR, parts[0], tuple_of(parts[1:]))


def is_variable(pattern: Tree) -> bool:
    return is_variable(pattern.tree) if isinstance(pattern, Typed) else isinstance(pattern, Word)


def named(pattern: Tree) -> Tree:
    """For a pattern that some notation uses as a term too, which `_` cannot be."""
    if pattern == Word("_"):
        raise Unsupported("`_` for a variable that has a bound")
    for part in (
        pattern.arguments if isinstance(pattern, Apply) else [pattern.tree] if isinstance(pattern, Typed) else []
    ):
        named(part)
    return pattern


def abstract(pattern: Tree, body: Tree) -> Tree:
    match pattern:
        case Word(name) if not name.isdecimal() and "." not in name and "?" not in name:
            return Bind(name, body)
        case Typed(inner, type_):
            return Typed(abstract(inner, body), TypeCon("fun", (type_, ANY_TYPE)))
        case Apply(Fixed(names.PAIR), (first, second)):
            return call(names.CASE_PROD, abstract(first, abstract(second, body)))
    raise Unsupported("a binder with this pattern")
