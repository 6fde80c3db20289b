"""The prelude: what the engine has of Main and of some libraries. That of Main is kept in the user's cache folder."""

from __future__ import annotations

import contextlib
import hashlib
import os
import pickle
from collections.abc import Iterator
from functools import cache
from pathlib import Path
from typing import Any

from hol.definitions import Origin
from hol.files import cache_folder
from hol.outline import Block, read_blocks, read_header
from hol.source import Source, read_source
from hol.types import base_name
from hol_engine.scope import CONSTANTS, DELIMITERS, FACTS, HAS_COERCIONS, NOTATION, TYPES, Gap, Table
from hol_engine.tables import LIBRARIES, LibraryTable, MainTable, library_table, main_table
from hol_engine.theory.builder import COLLECTIONS, Builder
from hol_engine.theory.reader import Site, TheoryReader

PRELUDE = Path(__file__).parent / "prelude"
_THEORIES: dict[str, tuple[str, ...]] = {"Main": ("Logic", "Numbers", "Sets", "Sums", "Lists", "Sorting", "Relations")}
_THEORIES |= {name: (base_name(name),) for name in LIBRARIES}


def read_prelude(builder: Builder) -> Iterator[tuple[Source, Block, Site]]:
    """Of Main or of a library, whichever `builder` is for."""
    for name in _THEORIES[builder.theory]:
        source = read_source(PRELUDE / f"{name}.thy")
        reader = TheoryReader(source, builder, skip_proofs=False)
        for block in read_blocks(source, read_header(source)):
            yield source, block, reader.read(block)
            if reader.last_gap:
                raise source.error(block.head.start, f"the prelude needs {reader.last_gap.cause}")


def prelude_builder(name: str) -> Builder:
    """Ready to read the prelude of Main or of a library."""
    builder = Builder(name, [] if name == "Main" else [prelude()], Origin.LIBRARY)
    if declared := library_table(name):
        _leave_gaps(builder.table, declared, Gap(0, f"from {name}"))
    if name == "Complex_Main":
        builder.table.add(HAS_COERCIONS, None, True)
    return builder


def _leave_gaps(table: Table, declared: LibraryTable, gap: Gap) -> None:
    for constant in declared.constants:
        table.add(CONSTANTS, constant, gap)
    for type_name in declared.types:
        table.add(TYPES, type_name, gap)
    for delimiter in declared.delimiters:
        table.add(DELIMITERS, delimiter[0], delimiter)
        if delimiter in main_table().delimiters:  # the library takes it away
            table.add(NOTATION, delimiter, gap)


def _built(name: str, real: MainTable) -> Table:
    """The prelude declares each thing under every spelling. Isabelle hides some, and has no name for some facts."""
    builder = prelude_builder(name)
    for _ in read_prelude(builder):
        pass

    def is_real(kind: str, name: Any, value: Any) -> bool:
        if isinstance(value, Gap):
            return kind != CONSTANTS.name or name in real.constants
        if kind == CONSTANTS.name:
            return name in real.constant_spellings[value.name]
        if kind == TYPES.name:
            return name in real.type_spellings[value.name]
        return kind != FACTS.name or name in COLLECTIONS or name in real.fact_spellings.get(value.name, ())

    for (kind, key), values in builder.table.entries.items():
        values[:] = [(index, value) for index, value in values if is_real(kind, key, value)]
    return builder.table


@cache
def library(name: str) -> Table | None:
    """For a library that the engine knows: what its prelude has, and a gap for each other name."""
    declared = library_table(name)
    return _built(name, declared) if declared else None


@cache
def prelude() -> Table:
    root = PRELUDE.parents[1]
    files = sorted(
        file
        for package in ("hol", "hol_engine")
        for file in (root / package).rglob("*")
        if file.suffix in (".py", ".thy", ".json")
    )
    stamp = hashlib.sha256(
        repr([(file.name, file.stat().st_mtime_ns, file.stat().st_size) for file in files]).encode()
    ).digest()
    cached = cache_folder() / f"prelude-{hashlib.sha256(bytes(root)).hexdigest()[:12]}.pickle"
    with contextlib.suppress(Exception), cached.open("rb") as file:  # whatever is wrong with it, it is made anew
        if file.read(len(stamp)) == stamp:
            return pickle.load(file)  # type: ignore[no-any-return]
    table = _built("Main", main_table())
    with contextlib.suppress(OSError):
        cached.parent.mkdir(parents=True, exist_ok=True)
        scratch = cached.with_suffix(f".{os.getpid()}")
        scratch.write_bytes(stamp + pickle.dumps(table))
        scratch.replace(cached)
    return table
