"""Tokens of inner syntax. The longest delimiter in scope wins, as in Isabelle."""

from __future__ import annotations

import re
from dataclasses import dataclass
from itertools import filterfalse

from hol.errors import Unsupported
from hol.scanner import IDENTIFIER
from hol_engine.scope import DELIMITERS, Scope
from hol_engine.tables import main_table

_ASCII = {"=>": "\\<Rightarrow>", "%": "\\<lambda>", "!!": "\\<And>", "[|": "\\<lbrakk>", "|]": "\\<rbrakk>"}
# The parser reads these as their parts: a bracket and what follows it.
_COMPOSITE = re.compile(r"\(.*\)|\[\]|\{(\}|\.\.<?)|[01]")
_PIECE = re.compile(
    rf"""(?P<skip>\s+|\\<comment>\s*\\<open>.*?\\<close>)
    |(?P<string>''(?:[^'\\]|'(?!'))*'')
    |(?P<name>\??{IDENTIFIER}(?:\.{IDENTIFIER})*+|\?{IDENTIFIER}\.\d+)
    |(?P<type>\??'{IDENTIFIER})
    |(?P<number>[0-9]+)""",
    re.VERBOSE | re.DOTALL,
)


@dataclass(frozen=True, slots=True)
class Token:
    kind: str  # name, type, number, string, delimiter or end
    text: str


END = Token("end", "")
_BY_FIRST: dict[str, list[str]] = {}
for _delimiter in filterfalse(_COMPOSITE.fullmatch, main_table().delimiters):
    _BY_FIRST.setdefault(_delimiter[0], []).append(_delimiter)


def tokenize(text: str, scope: Scope) -> list[Token]:
    tokens, position = [], 0
    while position < len(text):
        piece = _PIECE.match(text, position)
        if piece and piece.lastgroup == "skip":
            position = piece.end()
            continue
        known = [*_BY_FIRST.get(text[position], ()), *scope.all(DELIMITERS, text[position])]
        delimiter = max((d for d in known if text.startswith(d, position)), key=len, default="")
        if piece and len(piece[0]) > len(delimiter):
            tokens.append(Token(piece.lastgroup or "", piece[0]))
            position = piece.end()
        elif delimiter:
            tokens.append(Token("delimiter", _ASCII.get(delimiter, delimiter)))
            position += len(delimiter)
        else:
            symbol = re.match(r"\\<\^?\w+>|.", text[position:], re.DOTALL)
            raise Unsupported(f"the symbol `{symbol and symbol[0]}`")
    return [*tokens, END]
