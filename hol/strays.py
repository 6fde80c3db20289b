"""Text that belongs to no command, though it follows one.

A command runs up to the next keyword, so a mistyped or obsolete one would be read as more of the command before it:

    lemma a: "P" sorry
    lema b: "Q"          (* not a part of `sorry`, which a proof would then overwrite *)
"""

from __future__ import annotations

import difflib
from collections.abc import Iterator, Sequence
from dataclasses import replace

from hol.keywords import MAIN_KEYWORDS, Role
from hol.methods import end_of_brackets, end_of_method
from hol.outline import Command, Flaw
from hol.scanner import Token, TokenKind
from hol.source import Source

_NO_ARGUMENTS = frozenset(
    {"sorry", "oops", "done", "end", "next", "then", ".", "..", "{", "}", "moreover", "ultimately"}
)
_ONE_ARGUMENT = frozenset({"chapter", "section", "subsection", "subsubsection", "paragraph", "text", "txt"})
_MOST_METHODS = {"by": 2, "apply": 1, "proof": 1, "qed": 1}
_OBSOLETE = {
    "axclass": "class",
    "axioms": "axiomatization",
    "constdefs": "definition",
    "datatype_new": "datatype",
    "defs": "definition",
    "header": "section",
    "recdef": "fun",
    "theorems": "lemmas",
    "types": "type_synonym",
}
_OFTEN_TYPED = (
    *("lemma", "theorem", "corollary", "fun", "function", "primrec", "definition", "abbreviation"),
    *("datatype", "type_synonym", "inductive", "value"),
)
_QUOTED = (TokenKind.STRING, TokenKind.CARTOUCHE)
_LEAST_LIKENESS = 0.8
_CONNECTING_WORDS = frozenset({"and", "where", "for", "if", "when", "fixes", "assumes", "shows", "obtains", "defines"})


def without_strays(source: Source, command: Command) -> Iterator[Command]:
    """`command`, and what was taken for a part of it as commands of their own, each with a flaw."""
    while (index := _stray_index(source, command)) is not None:
        own, rest = command.arguments[:index], command.arguments[index:]
        end = own[-1].end if own else source.text.index(command.keyword, command.start) + len(command.keyword)
        yield replace(command, arguments=own, end=end)
        command = stray_command(rest)
    yield command


def stray_command(tokens: Sequence[Token]) -> Command:
    """It stands for the command that was probably meant, and otherwise has the role of a step."""
    first = tokens[0]
    meant = _meant_by(first.word)
    if first.word in _OBSOLETE:
        cause = f"Isabelle no longer has the command `{first.word}`; use `{meant}`"
    else:
        hint = f"; did you mean `{meant}`?" if meant else ""
        cause = f"expected a command, found `{' '.join(first.text.split())[:40]}`{hint}"
    role = MAIN_KEYWORDS[meant] if meant else Role.STEP
    arguments = tokens[1:] if first.word else tokens
    return Command(
        meant or first.word, role, tuple(arguments), first.start, tokens[-1].end, 0, Flaw(first.start, cause)
    )


def has_open_quotation(command: Command) -> bool:
    return any(token.kind is TokenKind.BROKEN and token.text[0] == '"' for token in command.arguments)


def _meant_by(word: str) -> str | None:
    close = difflib.get_close_matches(word.lower(), _OFTEN_TYPED, 1, _LEAST_LIKENESS)
    return _OBSOLETE.get(word) or next(iter(close), None)


def _stray_index(source: Source, command: Command) -> int | None:
    tokens = command.arguments
    if not tokens:
        return None
    if command.flaw is None and command.keyword in _NO_ARGUMENTS:
        return 0
    if command.flaw is None and command.keyword in _ONE_ARGUMENT and tokens[0].symbol != "(":
        return 1 if len(tokens) > 1 else None
    if command.flaw is None and command.keyword in _MOST_METHODS:
        return _index_after_methods(source, command)
    if has_open_quotation(command):
        return None
    index = 1
    while index < len(tokens):
        if _starts_command(source, command, index):
            return index
        is_bracket = tokens[index].symbol in ("(", "[")
        index = (end_of_brackets(tokens, index) if is_bracket else None) or index + 1
    return None


def _index_after_methods(source: Source, command: Command) -> int | None:
    """The first line that begins after a whole method, unless all the arguments are methods."""
    tokens, ends = command.arguments, [0]
    while len(ends) <= _MOST_METHODS[command.keyword] and (end := end_of_method(tokens, ends[-1])):
        ends.append(end)
    if ends[-1] == len(tokens) and tokens[-1].kind is not TokenKind.BROKEN:
        return None
    later = [end for end in ends[command.keyword in ("by", "apply") :] if end < len(tokens)]
    return next((i for i in later if not tokens[i].symbol and "\n" in _space_before(source, tokens[i])), None)


def _starts_command(source: Source, command: Command, index: int) -> bool:
    tokens = command.arguments
    token, before = tokens[index], tokens[index - 1]
    if before.word == "begin":
        return True
    space = _space_before(source, token)
    is_apart = space.count("\n") > 1 or (space.endswith("\n") and before.kind is TokenKind.STRING)
    if not is_apart or before.word in _CONNECTING_WORDS or before.symbol not in ("", ")", "]"):
        return False
    if token.kind is TokenKind.BROKEN:
        return token.text.startswith("(*") and space.count("\n") > 1
    if not any(earlier.kind in _QUOTED or earlier.symbol == "=" for earlier in tokens[:index]):
        return False  # the command has hardly begun
    goes_on = [later.word or later.symbol for later in tokens[index + 1 :]]
    if command.keyword in _OFTEN_TYPED and token.word and goes_on[:1] in (["::"], ["where"], ["and"]):
        return token.word not in _CONNECTING_WORDS and "where" in goes_on  # a definition that lacks its keyword
    has_name = index + 1 < len(tokens) and tokens[index + 1].symbol in ("", "(")
    return has_name and bool(token.word) and _meant_by(token.word) is not None


def _space_before(source: Source, token: Token) -> str:
    start = token.start
    while start and source.text[start - 1].isspace():
        start -= 1
    return source.text[start : token.start]
