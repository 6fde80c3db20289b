"""A `datatype` command as it is written."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace

from hol.errors import Unsupported
from hol.scanner import TokenKind
from hol.terms import Const, Free, mk_app
from hol.types import Type, TypeCon, TypeVar, base_name, type_vars
from hol_engine.cursor import Cursor
from hol_engine.scope import CONSTANTS, Gap, TypeName
from hol_engine.syntax.parser import parse_type
from hol_engine.syntax.trees import Refused
from hol_engine.theory.builder import Builder, Notation, read_notation


@dataclass(frozen=True, slots=True)
class Alternative:
    name: str
    field_texts: Sequence[str]
    selectors: Sequence[str | None]
    discriminator: str | None
    notation: Notation | None
    fields: Sequence[Type] = ()


@dataclass(frozen=True, slots=True)
class Draft:
    type: TypeCon
    alternatives: Sequence[Alternative]
    set_names: Sequence[str | None]
    map_name: str | None
    has_selectors: bool = False
    defaults: Sequence[str] = ()  # equations for selectors on other constructors


DEAD = "dead"
NOT_DERIVED = Gap(0, "that Isabelle derives from a datatype")


def read_type_head(builder: Builder, cursor: Cursor) -> tuple[TypeCon, list[str | None]]:
    parameters: list[Type] = []
    set_names: list[str | None] = []
    bracketed = cursor.accept("(")
    while (bracketed and not cursor.accept(")")) or (
        not parameters and (t := cursor.token()) and t.kind is TokenKind.VARIABLE
    ):
        set_names.append(cursor.text() if cursor.peek(1) == ":" or cursor.peek() == DEAD else None)
        cursor.accept(":")
        if (token := cursor.token()) is None or token.kind is not TokenKind.VARIABLE:
            raise cursor.stuck()
        parameters.append(TypeVar(cursor.text()))
        if cursor.peek() == "::":
            raise Unsupported("a type parameter with a sort")
        if not cursor.accept(",") and bracketed:
            cursor.expect(")")
            break
    if len(set(parameters)) < len(parameters):
        raise Refused("a type parameter is repeated")
    return TypeCon(builder.long_name(cursor.text()), tuple(parameters)), set_names


def _read_alternative(cursor: Cursor) -> Alternative:
    discriminator = cursor.text() if cursor.peek(1) == ":" else None
    cursor.accept(":")
    name, texts, selectors = cursor.text(), [], []
    while cursor.has_text or (cursor.peek() == "(" and cursor.peek(2) == ":"):
        is_named = cursor.accept("(")
        selectors.append(cursor.text() if is_named else None)
        cursor.accept(":")
        texts.append(cursor.text())
        if is_named:
            cursor.expect(")")
    return Alternative(name, texts, selectors, discriminator, read_notation(cursor))


def _read_options(cursor: Cursor) -> bool:
    """Whether selectors are asked for. Of the plugins, only `size` gives something that the engine has."""
    has_selectors = False
    if cursor.peek(1) in ("discs_sels", "plugins") and cursor.accept("("):
        while not cursor.accept(")"):
            if cursor.accept("discs_sels"):
                has_selectors = True
            else:
                cursor.expect("plugins")
                keeps_only, listed = cursor.text() == "only", []
                cursor.expect(":")
                while cursor.has_text:
                    listed.append(cursor.text())
                if ("size" in listed) != keeps_only:
                    raise Unsupported("a datatype without `size`")
            cursor.accept(",")
    return has_selectors


def _read_function_names(builder: Builder, cursor: Cursor) -> str | None:
    """That of the map function."""
    given = {}
    if cursor.accept("for"):
        while cursor.peek() in ("map", "rel", "pred"):
            role, _, name = cursor.text(), cursor.accept(":"), cursor.text()
            given[role] = name
    builder.add_gap((name for role, name in given.items() if role != "map"), NOT_DERIVED, [CONSTANTS])
    return given.get("map")


def read_drafts(builder: Builder, cursor: Cursor) -> list[Draft]:
    """Declares the types, which their own fields may name."""
    drafts: list[Draft] = []
    has_selectors = _read_options(cursor)
    while not drafts or cursor.accept("and"):
        type_, set_names = read_type_head(builder, cursor)
        cursor.expect("=")
        alternatives = [_read_alternative(cursor)]
        while cursor.accept("|"):
            alternatives.append(_read_alternative(cursor))
        map_name, defaults = _read_function_names(builder, cursor), []
        if cursor.accept("where"):
            defaults.append(cursor.text())
            while cursor.accept("|"):
                defaults.append(cursor.text())
        has_selectors |= bool(defaults) or any(a.discriminator or any(a.selectors) for a in alternatives)
        drafts.append(Draft(type_, alternatives, set_names, map_name, defaults=defaults))
    cursor.finish()
    for draft in drafts:
        builder.add_type(TypeName(draft.type.name, tuple(type_vars(draft.type))))
    return [
        replace(
            d,
            has_selectors=has_selectors,
            alternatives=[
                replace(a, fields=[parse_type(t, builder.scope) for t in a.field_texts]) for a in d.alternatives
            ],
        )
        for d in drafts
    ]


class Row:
    """A constructor, applied to variables."""

    def __init__(self, constructor: Const, fields: Sequence[Type]) -> None:
        self.constructor = constructor
        self.name = base_name(constructor.name)
        self.variables = [Free(f"x{index + 1}", field) for index, field in enumerate(fields)]
        self.value = mk_app(constructor, self.variables)


def member(draft: Draft, name: str) -> str:
    return name if "." in name else f"{draft.type.name}.{name}"


def mentions(drafts: Sequence[Draft], type_: Type) -> bool:
    if not isinstance(type_, TypeCon):
        return False
    return any(draft.type.name == type_.name for draft in drafts) or any(mentions(drafts, a) for a in type_.args)
