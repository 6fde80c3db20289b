"""Reads what the ML side says of facts, definitions and datatypes. A text that was read before is not read again."""

from __future__ import annotations

import json
from collections.abc import Mapping
from typing import Any, cast

from hol.caching import term_cache
from hol.definitions import Datatype, DefinedBy, Definition, Fact, Origin
from hol.terms import Const, Term
from hol.types import TypeCon
from isabelle_driver.wire import decode_term, decode_type

_MOST_REMEMBERED = 512


def read_facts(groups: Any, numbered: Mapping[int, Term]) -> tuple[Fact, ...]:
    """A statement comes in full, or as its number."""
    return tuple(
        Fact(
            name if len(entries) == 1 else f"{name}({index})",
            numbered[statement] if isinstance(statement, int) else decode_term(statement),
            Origin(origin),
            *flags,
        )
        for name, origin, entries in groups
        for index, (statement, *flags) in enumerate(entries, 1)
        if not isinstance(statement, int) or statement in numbered
    )


@term_cache(_MOST_REMEMBERED)
def read_definition(constant: str, text: str) -> Definition | None:
    data = json.loads(text)
    if data is None or not data["clauses"]:
        return None
    return Definition(
        constant,
        DefinedBy(data["kind"]),
        Origin(data["origin"]),
        tuple(map(decode_term, data["clauses"])),
        data["unfold"],
        data["is_simp"],
        read_facts(data["inductions"], {}),
        read_facts(data["cases"], {}),
        data["parameters"],
    )


@term_cache(_MOST_REMEMBERED)
def read_datatype(text: str) -> Datatype | None:
    data = json.loads(text)
    if data is None:
        return None
    return Datatype(
        cast(TypeCon, decode_type(data["type"])),
        Origin(data["origin"]),
        tuple(cast(Const, decode_term(constructor)) for constructor in data["constructors"]),
        data["case"],
        tuple(map(tuple, data["selectors"])),
        data["split"],
        read_facts(data["inductions"], {}),
    )
