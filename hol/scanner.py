"""Isabelle's outer syntax as tokens. Spaces and comments, formal ones included, are dropped.

`lemma a: "x"` is WORD lemma, WORD a, SYMBOL :, STRING x. What stands inside strings and cartouches is not looked at.
"""

from __future__ import annotations

import re
import string
from dataclasses import dataclass
from enum import Enum

from hol.source import Source


class TokenKind(Enum):
    WORD = "word"  # a name, qualified or not
    VARIABLE = "variable"  # ?x, 'a, ?'a
    NUMBER = "number"
    STRING = "string"
    LITERAL_FACT = "literal_fact"  # `...`
    CARTOUCHE = "cartouche"
    SYMBOL = "symbol"


@dataclass(frozen=True, slots=True)
class Token:
    """`text` is the content, without quotes or brackets; `start` and `end` include them."""

    kind: TokenKind
    text: str
    start: int
    end: int


_GREEK = (
    "alpha|beta|gamma|delta|epsilon|zeta|eta|theta|iota|kappa|mu|nu|xi|pi|rho|sigma|tau|upsilon|phi|chi|psi|omega"
    "|Gamma|Delta|Theta|Lambda|Xi|Pi|Sigma|Upsilon|Phi|Psi|Omega"
)
_DOUBLED = "|".join(letter * 2 for letter in string.ascii_letters)
_LETTER = rf"(?:[A-Za-z]|\\<(?:[A-Za-z]|{_DOUBLED}|{_GREEK})>)"
IDENTIFIER = rf"{_LETTER}(?:(?:\\<\^sub>)?(?:{_LETTER}|[0-9_']))*+"
_OPEN, _CLOSE = "\\<open>", "\\<close>"

_TOKEN = re.compile(
    rf"""\s*+(?:
      (?P<comment>\(\*)
    | (?P<formal>(?:\\<comment>|\\<\^cancel>|\\<\^latex>|\\<\^marker>)\s*(?=\\<open>))
    | (?P<cartouche>\\<open>)
    | (?P<word>{IDENTIFIER}(?:\.{IDENTIFIER})*+)
    | (?P<variable>(?:\?'?|'){IDENTIFIER}(?:\.\d+)?)
    | (?P<number>\d+(?:\.\d+)?)
    | (?P<string>"(?:[^"\\]|\\.)*+")
    | (?P<literal_fact>`(?:[^`\\]|\\.)*+`)
    | (?P<symbol>\\<\^?\w+>|\.\.\.?|::|[!\#$%&*+\-/<=>?@^_|~]+|\S)
    )""",
    re.VERBOSE | re.DOTALL,
)
_COMMENT_BRACKETS = re.compile(r"(\(\*)|\*\)")
_CARTOUCHE_BRACKETS = re.compile(r"(\\<open>)|\\<close>")
_ESCAPE = re.compile(r"""\\(["`\\])""")


def _closing(source: Source, start: int, brackets: re.Pattern[str], what: str) -> int:
    depth = 0
    for found in brackets.finditer(source.text, start):
        depth += 1 if found[1] else -1
        if not depth:
            return found.end()
    raise source.error(start, f"this {what} is never closed")


def scan(source: Source, start: int = 0, end: int | None = None) -> list[Token]:
    text, tokens, position = source.text, [], start
    while found := _TOKEN.match(text, position, len(text) if end is None else end):
        group = found.lastgroup or ""
        begin, position = found.span(group)
        content = found[group]
        if group == "comment":
            position = _closing(source, begin, _COMMENT_BRACKETS, "comment")
            continue
        if group == "formal":
            position = _closing(source, position, _CARTOUCHE_BRACKETS, "cartouche")
            continue
        if group == "cartouche":
            position = _closing(source, begin, _CARTOUCHE_BRACKETS, "cartouche")
            content = text[begin + len(_OPEN) : position - len(_CLOSE)]
        elif group in ("string", "literal_fact"):
            content = _ESCAPE.sub(r"\1", content[1:-1])
        elif content in ('"', "`"):
            raise source.error(begin, "this quotation is never closed")
        elif content == _CLOSE:
            raise source.error(begin, "this closes no cartouche")
        tokens.append(Token(TokenKind(group), content, begin, position))
    return tokens


def quote(term: str) -> str:
    """`term` as one token of outer syntax: bare when it is a name, otherwise in quotes or a cartouche."""
    if re.fullmatch(IDENTIFIER, term) and term not in _RESERVED:
        return term
    return f"{_OPEN}{term}{_CLOSE}" if '"' in term else f'"{term}"'


# Keywords of the outer syntax that people also use as names of variables.
_RESERVED_WORDS = (
    "also and apply assume back begin binder by case class context define defer done end export_code file fix fixes "
    "for from fun have hence if imports in includes infix instance is lemma let locale module_name moreover next note "
    "notes obtain open oracle output overloaded prefer print proof prop qed record rule sorry setup show structure "
    "subgoal supply syntax term text then theory thm thus txt typ using value when where with write"
)
_RESERVED = frozenset(_RESERVED_WORDS.split())
