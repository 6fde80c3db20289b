"""ROOT and ROOTS files, as far as they say where a session's theories are."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from pathlib import Path

from hol.scanner import Token, TokenKind, scan
from hol.source import read_source

_SECTIONS = frozenset(
    {"description", "options", "sessions", "directories", "theories", "document_theories", "document_files"}
    | {"export_files", "export_classpath", "chapter", "chapter_definition"}
)


@dataclass(frozen=True, slots=True)
class Session:
    name: str
    parent: str | None
    root: Path  # the folder of its ROOT file
    folders: tuple[Path, ...]
    global_theories: frozenset[str]

    def theory_file(self, base_name: str) -> Path | None:
        return next((file for folder in self.folders if (file := folder / f"{base_name}.thy").is_file()), None)


def read_sessions(folders: Iterable[Path]) -> dict[str, Session]:
    """The sessions of these folders, and of those that their ROOTS files list."""
    sessions: dict[str, Session] = {}
    pending, seen = list(folders), set()
    while pending:
        folder = pending.pop().resolve()
        if folder in seen:
            continue
        seen.add(folder)
        if (folder / "ROOT").is_file():
            sessions.update((session.name, session) for session in _read_root(folder))
        if (folder / "ROOTS").is_file():
            lines = (line.strip() for line in read_source(folder / "ROOTS").text.splitlines())
            pending += [folder / Path(line).expanduser() for line in lines if line and not line.startswith("#")]
    return sessions


def enclosing_roots(file: Path) -> list[Path]:
    """The folders above `file` that hold a ROOT or ROOTS file."""
    return [folder for folder in file.resolve().parents if any((folder / name).is_file() for name in ("ROOT", "ROOTS"))]


def _read_root(folder: Path) -> Iterator[Session]:
    source = read_source(folder / "ROOT")
    tokens = scan(source)
    starts = [i for i, token in enumerate(tokens) if _is_bare(token, "session")]
    for start, end in zip(starts, [*starts[1:], len(tokens)], strict=False):
        entry = _join_dashed_names(tokens[start + 1 : end])
        equals = next((i for i, token in enumerate(entry) if _is_bare(token, "=")), 0)
        if not equals:
            raise source.error(tokens[start].start, "expected `session NAME = PARENT +`")
        head, body = entry[:equals], entry[equals + 1 :]
        main = folder / head[-1].text if len(head) > 2 and _is_bare(head[-2], "in") else folder
        parent = body[0].text if len(body) > 1 and _is_bare(body[1], "+") else None
        folders, global_theories, section = [main], set(), ""
        for index, token in enumerate(body):
            if token.kind is TokenKind.WORD and token.text in _SECTIONS:
                section = token.text
            elif section == "directories":
                folders.append(main / token.text)
            elif section == "theories" and _is_bare(token, "global"):
                global_theories.add(body[index - 2].text.rpartition("/")[2])
        yield Session(head[0].text, parent, folder, tuple(f.resolve() for f in folders), frozenset(global_theories))


def _is_bare(token: Token, text: str) -> bool:
    return token.text == text and token.kind in (TokenKind.WORD, TokenKind.SYMBOL)


def _join_dashed_names(tokens: list[Token]) -> list[Token]:
    """People leave out the quotes around `HOL-Library`; the scanner sees three tokens there."""
    joined: list[Token] = []
    for token in tokens:
        last = joined[-1] if joined else None
        if last and last.end == token.start and re.fullmatch(r"[\w-]+", last.text + token.text):
            joined[-1] = Token(TokenKind.STRING, last.text + token.text, last.start, token.end)
        else:
            joined.append(token)
    return joined
