"""The prelude: the part of Main that the engine has. It is read once and then kept in the user's cache folder."""

from __future__ import annotations

import contextlib
import hashlib
import os
import pickle
from collections.abc import Iterator
from functools import cache
from pathlib import Path

from hol.definitions import Origin
from hol.files import cache_folder
from hol.outline import Block, read_blocks, read_header
from hol.source import Source, read_source
from hol_engine.scope import Table
from hol_engine.theory.builder import Builder
from hol_engine.theory.reader import Site, TheoryReader

PRELUDE = Path(__file__).parent / "prelude"
_THEORIES = ("Logic", "Numbers", "Sets", "Lists")


def read_prelude(builder: Builder) -> Iterator[tuple[Source, Block, Site]]:
    for name in _THEORIES:
        source = read_source(PRELUDE / f"{name}.thy")
        reader = TheoryReader(source, builder, skip_proofs=False)
        for block in read_blocks(source, read_header(source)):
            yield source, block, reader.read(block)
            if reader.last_gap:
                raise source.error(block.head.start, f"the prelude needs {reader.last_gap.cause}")


@cache
def prelude() -> Table:
    root = PRELUDE.parents[1]
    files = sorted(
        file
        for package in ("hol", "hol_engine")
        for file in (root / package).rglob("*")
        if file.suffix in (".py", ".thy")
    )
    stamp = hashlib.sha256(
        repr([(file.name, file.stat().st_mtime_ns, file.stat().st_size) for file in files]).encode()
    ).digest()
    cached = cache_folder() / f"prelude-{hashlib.sha256(bytes(root)).hexdigest()[:12]}.pickle"
    with contextlib.suppress(Exception), cached.open("rb") as file:  # whatever is wrong with it, it is made anew
        if file.read(len(stamp)) == stamp:
            return pickle.load(file)  # type: ignore[no-any-return]
    builder = Builder("Main", [], Origin.LIBRARY)
    for _ in read_prelude(builder):
        pass
    with contextlib.suppress(OSError):
        cached.parent.mkdir(parents=True, exist_ok=True)
        scratch = cached.with_suffix(f".{os.getpid()}")
        scratch.write_bytes(stamp + pickle.dumps(builder.table))
        scratch.replace(cached)
    return builder.table
