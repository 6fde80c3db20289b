"""HOL's types, under Isabelle's long names.

A type is a variable or a constructor applied to types: `'a list` is `TypeCon("List.list", (TypeVar("'a"),))`.
Equal types are the same object. Isabelle's `prop` does not occur: it is read as `bool`.
"""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from itertools import repeat

from hol.interning import Interned, initialise, intern, lookup


def base_name(long_name: str) -> str:
    return long_name.rpartition(".")[2]


class TypeVar(Interned):
    """`'a`, or `?'a` when schematic. The sort lists its classes by long name, without `HOL.type`."""

    __slots__ = ("name", "sort")
    __match_args__ = ("name", "sort")
    name: str
    sort: tuple[str, ...]

    def __new__(cls, name: str, sort: tuple[str, ...] = ()) -> TypeVar:
        key = (cls, name, sort)
        entry = lookup(key)
        self: TypeVar | None = entry() if entry else None
        if self is not None:
            return self
        self = object.__new__(cls)
        initialise(self, "name", name)
        initialise(self, "sort", sort)
        return intern(key, self)

    def __reduce__(self) -> tuple[object, ...]:
        return TypeVar, (self.name, self.sort)

    def __repr__(self) -> str:
        return self.name


class TypeCon(Interned):
    __slots__ = ("args", "name")
    __match_args__ = ("name", "args")
    name: str
    args: tuple[Type, ...]

    def __new__(cls, name: str, args: tuple[Type, ...] = ()) -> TypeCon:
        key = (cls, name, args)
        entry = lookup(key)
        self: TypeCon | None = entry() if entry else None
        if self is not None:
            return self
        self = object.__new__(cls)
        initialise(self, "name", name)
        initialise(self, "args", args)
        return intern(key, self)

    def __reduce__(self) -> tuple[object, ...]:
        return TypeCon, (self.name, self.args)

    def __repr__(self) -> str:
        if self.name == "fun":
            return f"({self.args[0]} => {self.args[1]})"
        name = base_name(self.name)
        return f"({', '.join(map(repr, self.args))}) {name}" if self.args else name


Type = TypeVar | TypeCon

BOOL = TypeCon("HOL.bool")
NAT = TypeCon("Nat.nat")
INT = TypeCon("Int.int")


def mk_fun(arguments: Sequence[Type], result: Type) -> Type:
    for argument in reversed(arguments):
        result = TypeCon("fun", (argument, result))
    return result


def is_fun(type_: Type) -> bool:
    return isinstance(type_, TypeCon) and type_.name == "fun"


def dest_fun(type_: Type) -> tuple[Type, Type]:
    if not (isinstance(type_, TypeCon) and type_.name == "fun"):
        raise TypeError(f"not a function type: {type_}")
    return type_.args[0], type_.args[1]


def strip_fun(type_: Type) -> tuple[list[Type], Type]:
    arguments = []
    while isinstance(type_, TypeCon) and type_.name == "fun":
        arguments.append(type_.args[0])
        type_ = type_.args[1]
    return arguments, type_


def type_vars(type_: Type) -> Iterator[TypeVar]:
    if isinstance(type_, TypeVar):
        yield type_
    else:
        for argument in type_.args:
            yield from type_vars(argument)


def subst_type(type_: Type, mapping: Mapping[TypeVar, Type]) -> Type:
    if isinstance(type_, TypeVar):
        return mapping.get(type_, type_)
    if not type_.args:
        return type_
    return TypeCon(type_.name, tuple([subst_type(argument, mapping) for argument in type_.args]))


def match_type(pattern: Type, type_: Type, mapping: dict[TypeVar, Type]) -> bool:
    """Extend `mapping` so that it turns `pattern` into `type_`. Only schematic variables move; sorts are ignored."""
    if isinstance(pattern, TypeVar):
        return (mapping.setdefault(pattern, type_) if pattern.name[0] == "?" else pattern) is type_
    if not pattern.args:
        return pattern is type_
    return (
        isinstance(type_, TypeCon)
        and pattern.name == type_.name
        and all(map(match_type, pattern.args, type_.args, repeat(mapping)))
    )
