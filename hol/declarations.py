"""What a command declares, guessed from its tokens, for a command that could not be read.

Too many names cost the goals that mention one. Too few would let a constant pass for a variable.
"""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from hol.keywords import LEMMAS, MAIN_KEYWORDS, Role
from hol.methods import end_of_brackets
from hol.outline import Command, cut_commands
from hol.scanner import IDENTIFIER, Token, TokenKind, scan_draft
from hol.source import Source

_FACTS_ONLY = frozenset({*LEMMAS, "lemmas", "schematic_goal", "inductive_cases", "inductive_simps", "fun_cases"})
_NO_NEW_NAME = re.compile(
    r"ML\w*|export_\w+|code_\w+|\w+_params|declare|end|context|instance|instantiation|termination|sublocale|subclass"
    r"|(global_)?interpretation|(no_)?(type_)?(notation|translations)|\w*setup"
)
_RECORD_NAMES = ("more", "make", "fields", "extend", "truncate")
_QUOTED = (TokenKind.STRING, TokenKind.CARTOUCHE, TokenKind.BROKEN)
_OPENING = re.compile(r"\(\*|\\<open>")
_LEADING_NAME = re.compile(rf'(?:\A"?(?:\s*(?:\\<And>|!!)[^.]*\.)?|==>|\\<Longrightarrow>)[\s(]*({IDENTIFIER})')


@dataclass(frozen=True, slots=True)
class Declared:
    names: tuple[str, ...] = ()  # of constants, types and locales
    facts: tuple[str, ...] = ()
    delimiters: tuple[str, ...] = ()  # the first piece of each mixfix annotation


def declared_by(command: Command) -> Declared:
    keyword, tokens = command.keyword, command.arguments
    if MAIN_KEYWORDS.get(keyword, Role.THEORY) not in (Role.THEORY, Role.STATEMENT):
        return Declared()
    if [token.text for token in tokens[:2]] == ["(", "in"]:
        tokens = tokens[4:]
    labels = tuple(_labels(tokens))
    if keyword in _FACTS_ONLY:
        return Declared(facts=(*labels, *_followed_by("=", tokens)))
    if _NO_NEW_NAME.fullmatch(keyword):
        defined = _followed_by("=", tokens) if "interpretation" in keyword else ()
        return Declared(tuple(defined), labels, () if keyword == "context" else tuple(_delimiters(tokens)))
    if keyword in ("locale", "experiment"):  # its parameters and their notation stay inside it
        return Declared(tuple(_leading_names(tokens[:1])))
    words = [token.word for token in tokens]
    head = tokens[: next((i for i, word in enumerate(words) if word in ("where", "for", "assumes")), len(tokens))]
    names = [*_leading_names(head), *_typed_names(head, keyword), *_RECORD_NAMES * (keyword == "record")]
    names += [token.text for token in tokens[words.index("morphisms") + 1 :]] if "morphisms" in words else []
    names += [f"{name}p" for name in names] if keyword.endswith("inductive_set") else []
    if keyword not in MAIN_KEYWORDS:  # it may be anything, or the name of a definition that lacks its keyword
        names += [keyword, *(() if "where" in words else _heads_of_equations(tokens))]
    if "datatype" in keyword or keyword not in MAIN_KEYWORDS:
        names += [*labels, *(after.text for before, after in _pairs(tokens) if before.symbol in ("=", "|", ":"))]
        names = [name for name in names if name not in _selector_types(tokens)]
    elif "where" not in words and "type" not in keyword:
        names += _heads_of_equations(tokens)
    names = [name for name in names if re.fullmatch(IDENTIFIER, name)]
    return Declared(tuple(dict.fromkeys(names)), labels, tuple(_delimiters(tokens)))


def declared_in_draft(source: Source, command: Command) -> list[Declared]:
    """By `command`, and by the commands that an open comment or cartouche in it has swallowed."""
    declared = [declared_by(command)]
    for token in command.arguments:
        if token.kind is TokenKind.BROKEN and (opening := _OPENING.match(token.text)):
            text = source.text[command.start : token.start] + " " + token.text[opening.end() :]
            inner = list(scan_draft(Source(source.path, text)))
            declared += map(declared_by, cut_commands(inner, MAIN_KEYWORDS))
    return declared


def _pairs(tokens: Sequence[Token]) -> Iterator[tuple[Token, Token]]:
    return zip(tokens, tokens[1:], strict=False)


def _followed_by(symbol: str, tokens: Sequence[Token]) -> Iterator[str]:
    return (token.text for token, after in _pairs(tokens) if after.symbol == symbol and not token.symbol)


def _labels(tokens: Sequence[Token]) -> Iterator[str]:
    return (token.text for token, after in _pairs(tokens) if after.symbol in (":", "[") and not token.symbol)


def _leading_names(tokens: Sequence[Token]) -> Iterator[str]:
    """The first word, and that after each `and`, past options and type parameters."""
    for start in [0, *(index + 1 for index, token in enumerate(tokens) if token.word == "and")]:
        while start < len(tokens) and (tokens[start].symbol == "(" or tokens[start].kind is TokenKind.VARIABLE):
            start = end_of_brackets(tokens, start) or start + 1
        if start < len(tokens) and tokens[start].word != "where":
            yield tokens[start].text


def _typed_names(tokens: Sequence[Token], keyword: str) -> Iterator[str]:
    """`a`, `b` and `c` in `a b :: t and c d`. Where no `and` parts them, only the word before each `::`."""
    if keyword in ("consts", "record") or keyword not in MAIN_KEYWORDS or "type" in keyword:
        yield from _followed_by("::", tokens)
        return
    is_name, index = True, 0
    while index < len(tokens):
        token = tokens[index]
        is_name = token.word in ("and", "fixes") or (is_name and token.symbol not in ("::", "=") and token.word != "is")
        is_label = index + 1 < len(tokens) and tokens[index + 1].symbol in (":", "[")
        yield from [token.word] if is_name and not is_label and token.word not in ("", "and", "fixes") else ()
        index = (end_of_brackets(tokens, index) if token.symbol in ("(", "[") else None) or index + 1


def _selector_types(tokens: Sequence[Token]) -> set[str]:
    """The `nat` of `(size: nat)`, as against the `Leaf` of `is_leaf: Leaf`."""
    return {
        tokens[i].text for i in range(3, len(tokens)) if tokens[i - 1].symbol == ":" and tokens[i - 3].symbol == "("
    }


def _heads_of_equations(tokens: Sequence[Token]) -> Iterator[str]:
    for index, token in enumerate(tokens):
        before = tokens[index - 1] if index else None
        is_annotation = before is not None and (before.symbol in ("::", "(") or before.word.startswith("infix"))
        if token.kind in _QUOTED and not is_annotation:
            yield from _LEADING_NAME.findall(token.text)


def _delimiters(tokens: Sequence[Token]) -> Iterator[str]:
    return (pieces[0] for pieces in templates_in(tokens))


def templates_in(tokens: Sequence[Token]) -> Iterator[tuple[str, ...]]:
    """For each mixfix annotation, its delimiters or parts of them."""
    for before, token in _pairs(tokens):
        if token.kind in _QUOTED and (before.text in ("(", "binder") or before.text.startswith("infix")):
            pieces = re.split(r"(?:[_\s/()']|\\<open>.*?\\<close>|(?<=\()\d+)+", token.text)
            yield from filter(None, [tuple(piece for piece in pieces if piece and not piece.isdecimal())])
