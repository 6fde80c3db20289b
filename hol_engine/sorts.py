"""The type classes that the engine knows, with their superclasses and instances."""

from __future__ import annotations

from collections.abc import Iterable
from functools import cache

from hol.types import Type, TypeVar

_PARENTS = {
    "Orderings.ord": "",
    "Orderings.preorder": "ord",
    "Orderings.order": "preorder",
    "Orderings.linorder": "order",
    "Orderings.bot": "",
    "Lattices.sup": "",
    "Lattices.inf": "",
    "Groups.zero": "",
    "Groups.one": "",
    "Groups.plus": "",
    "Groups.minus": "",
    "Groups.uminus": "",
    "Groups.times": "",
    "Groups.abs": "",
    "Groups.semigroup_add": "plus",
    "Groups.ab_semigroup_add": "semigroup_add",
    "Groups.monoid_add": "semigroup_add zero",
    "Groups.comm_monoid_add": "monoid_add ab_semigroup_add",
    "Groups.semigroup_mult": "times",
    "Groups.ab_semigroup_mult": "semigroup_mult",
    "Groups.monoid_mult": "semigroup_mult power",
    "Groups.comm_monoid_mult": "monoid_mult ab_semigroup_mult dvd",
    "Power.power": "one times",
    "Num.numeral": "one semigroup_add",
    "Rings.dvd": "times",
    "Rings.divide": "",
    "Rings.modulo": "divide dvd",
    "Rings.semiring_1": "comm_monoid_add monoid_mult numeral",
    "Rings.comm_semiring_1": "semiring_1 comm_monoid_mult",
    "Rings.comm_ring_1": "comm_semiring_1 minus uminus",
    "Nat.size": "",
}
CLASSES = {name.rpartition(".")[2]: name for name in _PARENTS}
SIZE, LINORDER = CLASSES["size"], CLASSES["linorder"]

_INSTANCES = {
    "Nat.nat": "linorder comm_semiring_1 minus modulo size sup inf bot",
    "Int.int": "linorder comm_ring_1 modulo abs sup inf",
    "HOL.bool": "linorder bot sup inf minus uminus size",
    "Set.set": "order bot sup inf minus uminus",
    "fun": "",
}


@cache
def closure(classes: tuple[str, ...]) -> frozenset[str]:
    parents = (closure(tuple(CLASSES[parent] for parent in _PARENTS[name].split())) for name in classes)
    return frozenset(classes).union(*parents)


def minimal(classes: Iterable[str]) -> tuple[str, ...]:
    own = set(classes)
    return tuple(sorted(name for name in own if not any(name in closure((other,)) for other in own - {name})))


@cache
def classes_of(type_name: str) -> frozenset[str]:
    """Any other type is a datatype, which has a size, or a declared one, on which `size` is left unspecified."""
    return closure(tuple(CLASSES[name] for name in _INSTANCES.get(type_name, "size").split()))


def has_sort(type_: Type, sort: Iterable[str]) -> bool:
    return (closure(type_.sort) if isinstance(type_, TypeVar) else classes_of(type_.name)).issuperset(sort)
