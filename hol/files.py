"""Text files as people save them. Every reader of the project gets its text here."""

from __future__ import annotations

import codecs
import os
import re
from dataclasses import dataclass
from pathlib import Path

from hol.errors import InputError

LARGEST_FILE = 16 * 2**20

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32-le"),
    (codecs.BOM_UTF32_BE, "utf-32-be"),
    (codecs.BOM_UTF8, "utf-8"),
    (codecs.BOM_UTF16_LE, "utf-16-le"),
    (codecs.BOM_UTF16_BE, "utf-16-be"),
)
# Line ends, and bytes that are not UTF-8, which decoding leaves as surrogates.
IRREGULAR = "\r\n?|[\udc80-\udcff\xa0]"


@dataclass(frozen=True, slots=True)
class SavedText:
    """`encode(characters)` gives back the file's very bytes."""

    characters: str
    encoding: str = "utf-8"
    mark: bytes = b""

    def encode(self, characters: str) -> bytes:
        return self.mark + characters.encode(self.encoding, "surrogateescape")

    @property
    def line_end(self) -> str:
        found = re.search("\r\n?|\n", self.characters)
        return found[0] if found else "\n"


def regular(irregular: str) -> str:
    """A line feed for a line end, a plain space for a hard one, and Latin-1's character for a stray byte."""
    if irregular[0] == "\r":
        return "\n"
    return chr(ord(irregular) & 0xFF).replace("\xa0", " ")


def decode(data: bytes, path: Path) -> SavedText:
    if len(data) > LARGEST_FILE:
        raise InputError(f"this file is larger than the limit of {LARGEST_FILE // 2**20} MiB", path)
    unmarked = {1: "utf-16-le", 0: "utf-16-be"}.get(data.find(0, 0, 2), "utf-8")
    mark, encoding = next(((mark, name) for mark, name in _MARKS if data.startswith(mark)), (b"", unmarked))
    try:
        characters = data[len(mark) :].decode(encoding, "surrogateescape" if encoding == "utf-8" else "strict")
    except UnicodeDecodeError as error:
        raise InputError(
            f"this file starts as {encoding} but is not ({error.reason}); save it as UTF-8", path
        ) from error
    if "\0" in characters:
        line = characters.count("\n", 0, characters.index("\0")) + 1
        raise InputError("this is not a text file: it holds a NUL byte", path, line)
    return SavedText(characters, encoding, mark)


def cache_folder() -> Path:
    return Path(os.environ.get("XDG_CACHE_HOME") or Path.home() / ".cache") / "isaprove"


def read_saved(path: Path) -> SavedText:
    try:
        with path.open("rb") as file:
            return decode(file.read(LARGEST_FILE + 1), path)
    except OSError as error:
        raise InputError(f"cannot read this file: {(error.strerror or str(error)).lower()}", path) from error


def read_text(path: Path) -> str:
    return re.sub(IRREGULAR, lambda found: regular(found[0]), read_saved(path).characters)


def error_at(cause: str, file: Path | str, text: str, offset: int) -> InputError:
    """An error that shows its line, with a caret."""
    start = text.rfind("\n", 0, offset) + 1
    line = text[start:].partition("\n")[0].replace("\t", " ")
    first = max(offset - start - 80, 0)
    excerpt = f"  {line[first : first + 160]}\n  {' ' * (offset - start - first)}^"
    return InputError(cause, file, text.count("\n", 0, offset) + 1, offset - start + 1, excerpt)
