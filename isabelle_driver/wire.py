"""Types and terms on the channel.

A type is words in postfix order: `'a: List.list/1`. An atom is one string: a letter for its kind, its name, a space
and its type, so that a table turns most of a reply into terms. From Isabelle an application is a JSON array, a bound
variable a number and an abstraction an object. Towards Isabelle a term is a list of items in postfix order.
"""

from __future__ import annotations

from collections.abc import Iterator
from functools import lru_cache
from typing import Any

from hol.terms import Abs, App, Bound, Const, Free, Term, Var
from hol.types import Type, TypeCon, TypeVar

_KINDS: dict[str, type[Const | Free | Var]] = {"c": Const, "f": Free, "v": Var}
_LETTERS = {kind: letter for letter, kind in _KINDS.items()}


@lru_cache(maxsize=4096)
def decode_type(text: str) -> Type:
    stack: list[Type] = []
    for word in text.split(" "):
        if word[0] in "'?":
            name, _, classes = word.partition(":")
            stack.append(TypeVar(name, tuple(classes.split(",")) if classes else ()))
        else:
            name, _, arity = word.rpartition("/")
            first = len(stack) - int(arity)
            stack[first:] = [TypeCon(name, tuple(stack[first:]))]
    return stack[0]


@lru_cache(maxsize=16384)
def _decode_atom(text: str) -> Const | Free | Var:
    name, _, type_ = text[1:].partition(" ")
    return _KINDS[text[0]](name, decode_type(type_))


def decode_term(data: Any) -> Term:
    if isinstance(data, str):
        return _decode_atom(data)
    if isinstance(data, list):
        term = decode_term(data[0])
        for argument in data[1:]:
            term = App(term, decode_term(argument))
        return term
    if isinstance(data, int):
        return Bound(data)
    variable = _decode_atom(data["binds"])
    return Abs(variable.name, variable.type, decode_term(data["in"]))


def encode_type(type_: Type) -> str:
    if isinstance(type_, TypeVar):
        return f"{type_.name}:{','.join(type_.sort)}"
    return " ".join([*map(encode_type, type_.args), f"{type_.name}/{len(type_.args)}"])


def encode_term(term: Term) -> Iterator[str]:
    if isinstance(term, App):
        yield from encode_term(term.fun)
        yield from encode_term(term.arg)
        yield "@"
    elif isinstance(term, Abs):
        yield from encode_term(term.body)
        yield f"%{term.hint} {encode_type(term.type)}"
    elif isinstance(term, Bound):
        yield f"#{term.index}"
    else:
        yield f"{'n' if term.name.isdecimal() else _LETTERS[type(term)]}{term.name} {encode_type(term.type)}"
