"""What a command leaves behind when the engine passes over it: a gap under each name and notation that it may touch."""

from __future__ import annotations

import re
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path

from hol.declarations import declared_by, templates_in
from hol.errors import Unsupported
from hol.outline import Command
from hol.scanner import TokenKind
from hol_engine import scope as kinds
from hol_engine.scope import Blocked, Gap, Scope, access_names
from hol_engine.syntax.lexer import Token, tokenize
from hol_engine.theory.builder import Builder

_CHANGE_NAMES = re.compile(r"(no_)?syntax|hide_\w+|(no_)?adhoc_overloading")
_CHANGE_ANYTHING = re.compile(r"ML\w*|(local_)?setup|(syntax_)?declaration|parse_\w+|unbundle|open_bundle")
_DERIVED = ("_def", ".simps", ".induct", ".cases", ".intros")
_READS_LEFT_AS_RIGHT = ("=>", "==", "\\<rightharpoonup>", "\\<rightleftharpoons>")


def gap_for(error: Exception, line: int, file: Path) -> Gap:
    """That of the first cause, if `error` comes of an earlier gap."""
    if isinstance(error, Blocked):
        return error.gap
    return Gap(line, "a term that is too deep" if isinstance(error, RecursionError) else str(error), file)


def leave_gap(builder: Builder, head: Command, gap: Gap, is_enclosed: bool) -> None:
    """Notation that is declared inside a locale stays there."""
    keyword = head.keyword
    if _CHANGE_ANYTHING.fullmatch(keyword):
        builder.table.add(kinds.FOREIGN, None, gap)
    if keyword == "default_sort":
        builder.table.add(kinds.DEFAULT_SORT, None, gap)
    declared = declared_by(head)
    names = declared.names
    if _CHANGE_NAMES.fullmatch(keyword):
        names = tuple(name for token in head.arguments if token.word for name in access_names(token.word))
    facts = [*declared.facts, *(name + suffix for name in names for suffix in ("", *_DERIVED))]
    if builder.scope.get(kinds.FOREIGN):  # ML may have changed the prefix, so that a long name is declared again
        facts += [builder.long_name(name) for name in facts]
    builder.add_gap(facts, gap, [kinds.FACTS])
    builder.add_stems(declared.names)
    is_type = "type" in keyword or keyword == "record"
    builder.add_gap(names, gap, [kinds.CONSTANTS, kinds.TYPES] if is_type else [kinds.CONSTANTS])
    for delimiters in templates_in(head.arguments) if declared.delimiters and not is_enclosed else ():
        builder.table.add(kinds.NOTATION, delimiters[0], replace(gap, delimiters=delimiters))
        builder.add_gap(delimiters[:1], gap, [kinds.TYPE_NOTATION] if is_type and "datatype" not in keyword else [])
        for delimiter in delimiters:
            builder.table.add(kinds.DELIMITERS, delimiter[0], delimiter)
    if keyword.endswith("translations"):
        _leave_for_translations(builder, head, gap)


def _leave_for_translations(builder: Builder, head: Command, gap: Gap) -> None:
    """A rule may give a new meaning to what the engine would read in the old way."""
    try:
        tokens = [token for text in _left_sides(head) for token in _translated(text, builder.scope)]
    except Unsupported:
        builder.table.add(kinds.FOREIGN, None, gap)
        return
    for token in tokens:
        if token.kind == "delimiter":
            builder.table.add(kinds.NOTATION, token.text, gap)
        elif builder.scope.has(kinds.CONSTANTS, token.text):
            builder.table.add(kinds.CONSTANTS, token.text, gap)


def _left_sides(head: Command) -> Iterator[str]:
    for token, after in zip(head.arguments, head.arguments[1:], strict=False):
        if token.kind in (TokenKind.STRING, TokenKind.CARTOUCHE) and after.text in _READS_LEFT_AS_RIGHT:
            yield token.text


def _translated(pattern: str, scope: Scope) -> list[Token]:
    """Nothing for a pattern that needs new syntax, which is a gap already."""
    tokens = [] if re.match(r"\s*_[A-Za-z]", pattern) else tokenize(pattern, scope)
    is_new = any(isinstance(scope.get(kinds.NOTATION, token.text), Gap) for token in tokens)
    return [] if is_new else [token for token in tokens if token.text not in ("(", ")")]
