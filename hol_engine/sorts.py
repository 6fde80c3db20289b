"""The type classes of Main and of the libraries that the engine knows, with their superclasses and instances."""

from __future__ import annotations

from collections.abc import Iterable
from functools import cache

from hol.errors import Unsupported
from hol.types import Type, TypeVar, base_name
from hol_engine.tables import LIBRARY_TYPES, all_tables, main_table

_ANY = "HOL.type"  # the empty sort stands for it

CLASSES = {base_name(name): name for name in main_table().superclasses if name != _ANY}
SIZE = CLASSES["size"]


def class_named(word: str) -> str:
    """A library's class goes by its long name alone."""
    if word not in CLASSES and all(word not in table.superclasses for table in all_tables()):
        raise Unsupported(f"the type class `{word}`")
    return CLASSES.get(word, word)


@cache
def closure(classes: tuple[str, ...]) -> frozenset[str]:
    direct = (next(t.superclasses[name] for t in all_tables() if name in t.superclasses) for name in classes)
    parents = (closure(tuple(own)) for own in direct)
    return frozenset(classes).union(*parents) - {_ANY}


def minimal(classes: Iterable[str]) -> tuple[str, ...]:
    own = set(classes)
    return tuple(sorted(name for name in own if not any(name in closure((other,)) for other in own - {name})))


@cache
def classes_of(type_name: str) -> frozenset[str]:
    """At most `size` for a user's type. Type inference, which knows how it was declared, may take that away."""
    tables = all_tables() if type_name in LIBRARY_TYPES else [main_table()]
    return closure(tuple(next((t.instances[type_name] for t in tables if type_name in t.instances), [SIZE])))


def has_sort(type_: Type, sort: Iterable[str]) -> bool:
    return (closure(type_.sort) if isinstance(type_, TypeVar) else classes_of(type_.name)).issuperset(sort)
