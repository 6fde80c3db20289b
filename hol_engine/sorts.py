"""The type classes of Main, with their superclasses and instances."""

from __future__ import annotations

from collections.abc import Iterable
from functools import cache

from hol.types import Type, TypeVar
from hol_engine.tables import main_table

_ANY = "HOL.type"  # the empty sort stands for it

CLASSES = {name.rpartition(".")[2]: name for name in main_table().superclasses if name != _ANY}
SIZE = CLASSES["size"]


@cache
def closure(classes: tuple[str, ...]) -> frozenset[str]:
    parents = (closure(tuple(main_table().superclasses[name])) for name in classes)
    return frozenset(classes).union(*parents) - {_ANY}


def minimal(classes: Iterable[str]) -> tuple[str, ...]:
    own = set(classes)
    return tuple(sorted(name for name in own if not any(name in closure((other,)) for other in own - {name})))


@cache
def classes_of(type_name: str) -> frozenset[str]:
    """Any other type is a datatype, which has a size, or a declared one, on which `size` is left unspecified."""
    return closure(tuple(main_table().instances.get(type_name, [SIZE])))


def has_sort(type_: Type, sort: Iterable[str]) -> bool:
    return (closure(type_.sort) if isinstance(type_, TypeVar) else classes_of(type_.name)).issuperset(sort)
