"""Heuristics, read from the bundled files and from the user's.

A user's file sees the bundled helpers, and its heuristic takes the place of a bundled one of the same name.
"""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cache
from pathlib import Path

from hol.errors import InputError
from hol.source import Source, read_source
from selfie.language.checker import Checker
from selfie.language.compiler import Compiled, Compiler
from selfie.language.parser import parse

BUNDLED = Path(__file__).parent / "heuristics"
WEIGHTS = BUNDLED / "weights.txt"
_HELPERS = BUNDLED / "helpers.selfie"
_HEURISTICS = [BUNDLED / f"{name}.selfie" for name in ("terms", "rules", "arbitrary", "paper")]


@dataclass(frozen=True, eq=False, slots=True)
class Heuristic:
    name: str
    weight: float
    reason: str
    test: Compiled
    file: Path
    line: int

    @property
    def is_bundled(self) -> bool:
        return self.file.parent == BUNDLED


Library = tuple[Heuristic, ...]


def compile_heuristics(sources: Sequence[Source]) -> Library:
    """Raises `InputError`, with the line and a caret."""
    checker, compiler = Checker(), Compiler()
    heuristics = {}
    for source in (read_source(_HELPERS), *sources):
        declarations = parse(source)
        tests = compiler.compile(checker.check(source, declarations))
        for each in declarations:
            if each.reason is not None:
                line = source.line_of(each.offset)
                heuristics[each.name] = Heuristic(each.name, each.weight, each.reason, tests[each], source.path, line)
    return tuple(heuristics.values())


def reweighted(library: Library, weights: Mapping[str, float]) -> Library:
    return tuple(replace(each, weight=weights.get(each.name, each.weight)) for each in library)


@cache
def bundled_heuristics() -> Library:
    rows = [line.split() for line in WEIGHTS.read_text(encoding="utf-8").splitlines() if not line.startswith("#")]
    weights = {name: float(weight) for name, weight in rows}
    return reweighted(compile_heuristics([read_source(path) for path in _HEURISTICS]), weights)


def load_heuristics(paths: Sequence[Path] = (), bundled: bool = True) -> Library:
    """The heuristics in these files, beside the bundled ones or instead of them."""
    own = compile_heuristics([read_source(path) for path in paths]) if paths else ()
    if paths and not own:
        raise InputError('no heuristic here: write `heuristic NAME "Reason." := ASSERTION`', paths[-1])
    return tuple({each.name: each for each in (*(bundled_heuristics() if bundled else ()), *own)}.values())
