"""A theory's text, as the scanner and the back ends want it: LF line ends and `\\<symbols>`."""

from __future__ import annotations

import re
from bisect import bisect_right
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path

from hol.errors import InputError


@dataclass(frozen=True)
class Source:
    """Offsets everywhere count characters of `text`. Lines and columns count from 1."""

    path: Path
    text: str

    @cached_property
    def _line_starts(self) -> list[int]:
        return [0, *(found.end() for found in re.finditer("\n", self.text))]

    def line_of(self, offset: int) -> int:
        return bisect_right(self._line_starts, offset)

    def column_of(self, offset: int) -> int:
        return offset - self._line_starts[self.line_of(offset) - 1] + 1

    def error(self, offset: int, cause: str) -> InputError:
        return InputError(cause, self.path, self.line_of(offset), self.column_of(offset))


def read_source(path: Path) -> Source:
    try:
        return Source(path, path.read_text(encoding="utf-8"))
    except (OSError, UnicodeDecodeError) as error:
        raise InputError(f"cannot read this file: {error}", path) from error
