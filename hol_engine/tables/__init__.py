"""What Main and some libraries declare, as Isabelle itself lists it. `python -m benchmarks.tables` remakes the files.

The engine understands a small part of Main. These tables say what the rest is called, so that none of it is taken for
a variable, and under which names Isabelle knows the part that the engine has.
"""

from __future__ import annotations

import json
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from typing import Any

FOLDER = Path(__file__).parent
LIBRARIES = ("Complex_Main", "HOL-Library.Multiset", "HOL-Library.Tree")
LIBRARY_TYPES = ("Real.real", "Multiset.multiset", "Tree.tree")  # those that the prelude has


@dataclass(frozen=True, slots=True)
class MainTable:
    constants: frozenset[str]  # every name with no dot that is a constant
    delimiters: frozenset[str]
    superclasses: Mapping[str, Sequence[str]]
    # The rest is only about what the prelude has.
    instances: Mapping[str, Sequence[str]]  # a type's classes, whatever its arguments are
    constant_spellings: Mapping[str, Sequence[str]]  # by long name; a hidden name is missing
    type_spellings: Mapping[str, Sequence[str]]
    fact_spellings: Mapping[str, Sequence[str]]  # none where Isabelle has more theorems under the name


@dataclass(frozen=True, slots=True)
class LibraryTable(MainTable):
    """Only the names, delimiters and classes that mean something else than they do in Main."""

    types: Sequence[str]


def _fields(name: str) -> dict[str, Any]:
    fields = json.loads((FOLDER / f"{name}.json").read_text())
    return {**fields, **{key: frozenset(fields[key]) for key in ("constants", "delimiters")}}


@cache
def main_table() -> MainTable:
    return MainTable(**_fields("Main"))


@cache
def library_table(name: str) -> LibraryTable | None:
    return LibraryTable(**_fields(name)) if name in LIBRARIES else None


def all_tables() -> Iterator[MainTable]:
    """Main's first, so that a search for something of Main's reads no other."""
    yield main_table()
    yield from filter(None, map(library_table, LIBRARIES))


def is_name_in_main(name: str) -> bool:
    return name != "_" and (name in main_table().constants or name in main_table().delimiters)
