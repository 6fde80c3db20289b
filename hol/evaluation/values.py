"""HOL's values in Python, and the two ways in which an evaluation can give no answer.

Numbers are `int`, lists and pairs `tuple`, finite sets `frozenset`, functions one-argument callables. A
multiset is the set of its elements with their counts. Any other datatype's value is a tuple of its constructor's
number and its fields. A type variable is read as `int`.
"""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from typing import Any

from hol.backend import Context
from hol.definitions import Datatype
from hol.types import BOOL, INT, NAT, Type, TypeCon, TypeVar, base_name, match_type, strip_fun, subst_type, type_vars

LIST, PAIR, SET, MULTISET = "List.list", "Product_Type.prod", "Set.set", "Multiset.multiset"
CHAR = "String.char"

Value = Any
Values = tuple[Value, ...]
ValuesOf = Callable[..., Values]

# The classes that the integers are known to belong to. A type variable of any other sort cannot be read as `int`.
_CLASSES_OF_INT = re.compile(
    r"HOL\.(type|equal)|Orderings\.(ord|preorder|order|linorder)|Nat\.semiring_1|Num\.numeral|Power\.power"
    r"|Groups\.(zero|one|plus|minus|uminus|times|(ab_)?(semi)?group_add|(ab_)?semigroup_mult|(comm_)?monoid_(add|mult))"
    r"|Rings\.((comm_)?(semi)?ring(_0|_1)?|idom|linordered_(semidom|idom))"
)

MOST_PARTS = 20_000


class Untestable(Exception):
    """Something in the term cannot be run at all."""


class Unknown(Exception):
    """This one evaluation met an unspecified value, an endless quantifier, a huge value or the end of its fuel."""


NO_VALUE = (Unknown, RecursionError, OverflowError)


@dataclass(frozen=True, slots=True, eq=False)
class Unspecified:
    """The value of a term such as `hd []`. A use raises `Unknown` or `TypeError`, but for comparing it with itself."""

    text: str

    def __eq__(self, other: object) -> bool:
        return self is other or bool(self)

    def __bool__(self) -> bool:
        raise Unknown


@dataclass(frozen=True, slots=True)
class Constructor:
    name: str
    fields: tuple[Type, ...]


def ground_type(type_: Type) -> Type:
    variables = set(type_vars(type_))
    for variable in variables:
        if not all(map(_CLASSES_OF_INT.fullmatch, variable.sort)):
            raise Untestable(f"the sort of {variable}")
    return subst_type(type_, dict.fromkeys(variables, INT)) if variables else type_


def constructors_of(context: Context, type_: TypeCon) -> Sequence[Constructor]:
    datatype: Datatype | None = context.datatype(type_.name)
    mapping: dict[TypeVar, Type] = {}
    if datatype is None or not match_type(datatype.type, type_, mapping):
        raise Untestable(f"values of type {type_}")
    return [
        Constructor(c.name, tuple(subst_type(field, mapping) for field in strip_fun(c.type)[0]))
        for c in datatype.constructors
    ]


def small(value: Value) -> Value:
    """`value`, unless it is too large to compare, hash or show: with shared parts, a few steps build a huge one."""
    parts = [value]
    for part in parts:
        if type(part) in (tuple, frozenset):
            parts += part
            if len(parts) > MOST_PARTS:
                raise Unknown
    return value


def letter(text: str) -> Value:
    """Its bits, the lowest first."""
    return (0, *(bool(ord(text) >> bit & 1) for bit in range(8)))


def _as_text(characters: Iterable[Value]) -> str | None:
    text = "".join(chr(sum(bit << place for place, bit in enumerate(own[1:]))) for own in characters)
    return f"''{text}''" if text.isascii() and text.isalnum() else None


def bag(items: Iterable[Value]) -> Value:
    return frozenset(Counter(map(small, items)).items())


def members(multiset: Value) -> Value:
    """As a list, in no particular order."""
    return tuple(item for item, count in multiset for _ in range(count))


class Mapping:
    """A generated function. It makes up each result when first asked, and can then show what it was asked."""

    def __init__(self, result_for: Callable[[Value], Value]) -> None:
        self._result_for = result_for
        self.graph: dict[Value, Value] = {}

    def __call__(self, argument: Value) -> Value:
        if small(argument) not in self.graph:
            self.graph[argument] = self._result_for(argument)
        return self.graph[argument]


class Updated:
    """`base(x := y, ...)`. Two that compare equal are one function, so a table finds a state that it has seen."""

    __slots__ = ("base", "changes")

    def __init__(self, base: Callable[[Value], Value], changes: dict[Value, Value]) -> None:
        self.base, self.changes = base, changes

    @staticmethod
    def of(function: Callable[[Value], Value]) -> Updated:
        return function if isinstance(function, Updated) else Updated(function, {})

    def at(self, argument: Value, result: Value) -> Updated:
        return Updated(self.base, {**self.changes, small(argument): small(result)})

    def __call__(self, argument: Value) -> Value:
        return self.changes[argument] if small(argument) in self.changes else self.base(argument)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Updated) and self.base is other.base and self.changes == other.changes

    def __hash__(self) -> int:
        return hash((self.base, frozenset(self.changes)))


def parts_of(context: Context, type_: Type, seen: set[Type] | None = None) -> Iterator[Type]:
    """`type_` and every type that its values can contain."""
    seen = set() if seen is None else seen
    if type_ not in seen:
        seen.add(type_)
        yield type_
        if isinstance(type_, TypeCon) and type_ not in (NAT, INT, BOOL):
            is_plain = type_.name in ("fun", SET, MULTISET, LIST, PAIR)
            for part in type_.args if is_plain else [f for c in constructors_of(context, type_) for f in c.fields]:
                yield from parts_of(context, part, seen)


def show_value(context: Context, type_: Type, value: Value, nested: bool = False) -> str:
    def inner(part: Type, item: Value) -> str:
        return show_value(context, part, item)

    if isinstance(value, Unspecified):
        text = value.text
    elif isinstance(type_, TypeVar) or type_ in (NAT, INT, BOOL):
        text = str(value)
    elif type_.name == CHAR and (literal := _as_text([value])):
        text = f"CHR {literal}"
    elif type_.name == LIST and type_.args[0].name == CHAR and (literal := _as_text(value)):
        return literal
    elif type_.name in (LIST, SET):
        items = [inner(type_.args[0], item) for item in value]
        return f"[{', '.join(items)}]" if type_.name == LIST else f"{{{', '.join(sorted(items))}}}"
    elif type_.name == MULTISET:
        return f"{{#{', '.join(sorted(inner(type_.args[0], item) for item in members(value)))}{'#' * bool(value)}}}"
    elif fields := list(_record_fields(context, type_, value)):
        return f"\\<lparr>{', '.join(fields)}\\<rparr>"
    elif type_.name == PAIR:
        return f"({inner(type_.args[0], value[0])}, {inner(type_.args[1], value[1])})"
    elif type_.name == "fun":
        function = Updated.of(value)
        graph = {**(function.base.graph if isinstance(function.base, Mapping) else {}), **function.changes}.items()
        points = ", ".join(f"{inner(type_.args[0], x)} := {inner(type_.args[1], y)}" for x, y in graph)
        return f"(\\<lambda>_. undefined)({points})" if points else "undefined"
    else:
        constructor = constructors_of(context, type_)[value[0]]
        fields = [show_value(context, t, v, True) for t, v in zip(constructor.fields, value[1:], strict=True)]
        text = " ".join([base_name(constructor.name), *fields])
    return f"({text})" if nested and (" " in text or text[0] == "-") else text


def _record_fields(context: Context, type_: Type, value: Value) -> Iterator[str]:
    """Nothing for what is no record: only a record's type has the name of its constructor."""
    datatype = context.datatype(type_.name) if isinstance(type_, TypeCon) and type_.name.endswith("_ext") else None
    if isinstance(type_, TypeCon) and datatype and datatype.selectors and datatype.constructors[0].name == type_.name:
        *own, (_, more, rest) = zip(
            datatype.selectors[0], constructors_of(context, type_)[0].fields, value[1:], strict=True
        )
        yield from (f"{name.rpartition('.')[2]} = {show_value(context, t, v)}" for name, t, v in own)
        if more.name != "Product_Type.unit":
            yield from list(_record_fields(context, more, rest)) or [f"\\<dots> = {show_value(context, more, rest)}"]
