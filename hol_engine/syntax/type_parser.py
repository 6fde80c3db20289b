"""Reads types."""

from __future__ import annotations

from collections.abc import Sequence
from functools import partial

from hol.errors import Unsupported
from hol.types import Type, TypeCon, TypeVar, subst_type
from hol_engine import names
from hol_engine.scope import TYPE_NOTATION, TYPES, Gap, Scope, unsupported
from hol_engine.sorts import class_named, minimal
from hol_engine.syntax.stream import Stream
from hol_engine.syntax.trees import ANY_TYPE, Refused

_INFIXES = {
    "\\<Rightarrow>": ("fun", 0),
    "+": (names.SUM, 10),
    "*": (names.PROD, 20),
    "\\<times>": (names.PROD, 20),
}


def read_type(stream: Stream, least: int = 0) -> Type:
    stream.descend()
    if stream.accept("("):
        arguments = stream.separated(",", partial(read_type, stream))
        stream.expect(")")
    elif stream.next.kind == "type":
        arguments = [TypeVar(stream.take(), _sort(stream) if stream.accept("::") else ())]
    else:
        arguments = [ANY_TYPE] if stream.accept("_") else []
    while stream.next.kind == "name":
        arguments = [_applied(stream.take(), arguments, stream.scope)]
    if len(arguments) != 1:
        raise stream.stuck()
    result = arguments[0]
    while stream.at() in _INFIXES and _INFIXES[stream.at()][1] >= least:
        if gap := stream.scope.get(TYPE_NOTATION, stream.at()):
            raise unsupported(f"`{stream.at()}` in a type", gap)
        name, priority = _INFIXES[stream.take()]
        result = TypeCon(name, (result, read_type(stream, priority)))
    stream.depth -= 1
    return result


def _sort(stream: Stream) -> tuple[str, ...]:
    braced = stream.accept("{")
    if braced and stream.at() == "}":
        raise Unsupported("the empty sort `{}`")
    words = stream.separated(",", stream.take) if braced else [stream.take()]
    if braced:
        stream.expect("}")
    return minimal(class_named(word) for word in words if word != "type")


def _applied(name: str, arguments: Sequence[Type], scope: Scope) -> Type:
    found = scope.get(TYPES, name)
    if found is None:
        raise Unsupported(f"the type `{name}`")
    if isinstance(found, Gap):
        raise unsupported(f"the type `{name}`", found)
    if len(arguments) != len(found.parameters):
        raise Refused(f"the type `{name}` takes {len(found.parameters)} arguments")
    if found.synonym is None:
        return TypeCon(found.name, tuple(arguments))
    return subst_type(found.synonym, dict(zip(found.parameters, arguments, strict=True)))
