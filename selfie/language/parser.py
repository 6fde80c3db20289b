"""Reads heuristic files, written with the paper's symbols, Isabelle's names for them, or ASCII.

A quantifier's body reaches as far to the right as it can. The one exception makes the paper's Program 1 mean what it
says: the body of a negated `EX` ends before an implication.
"""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import TypeVar

from hol.errors import InputError
from hol.source import Source
from selfie.language.tree import (
    Apply,
    Connective,
    Declaration,
    Definitional,
    Domain,
    Lambda,
    Literal,
    Name,
    Node,
    Not,
    Operator,
    Quantifier,
)

T = TypeVar("T")

MOST_CHARACTERS = 1_000_000
DEEPEST_NESTING = 60
MOST_ARGUMENTS = 30
LARGEST_WEIGHT = 1e6

_SPELLINGS = {
    "ALL": "∀ \\<forall> ALL forall",
    "EX": "∃ \\<exists> EX exists",
    "%": "λ \\<lambda> % lambda",
    "&": "∧ \\<and> & /\\ and",
    "|": "∨ \\<or> | \\/ or",
    "-->": "⟶ → \\<longrightarrow> \\<rightarrow> --> ->",
    "~": "¬ \\<not> ~ not",
    "in": "∈ \\<in> in",
    **{word: word for word in (":=", ":", ".", ",", "(", ")", "[", "]", "True", "False", "heuristic")},
}
_KINDS = {spelling: kind for kind, spellings in _SPELLINGS.items() for spelling in spellings.split()}
_TOKEN = re.compile(
    r"""\s*+(?:
      (?P<remark>\#[^\n]*)
    | (?P<comment>\(\*)
    | (?P<ALL_D>(?:(?:∀|\\<forall>)(?:_|\\<\^sub>|⇩)?|ALL_|forall_)D(?=\s*\())
    | (?P<EX_D>(?:(?:∃|\\<exists>)(?:_|\\<\^sub>|⇩)?|EX_|exists_)D(?=\s*\())
    | (?P<name>[A-Za-z_][A-Za-z0-9_']*)
    | (?P<number>[-+]?[0-9]+(?:\.[0-9]+)?)
    | (?P<text>"(?:[^"\\]|\\.)*+")
    | (?P<symbol>\\<\^?\w+>|:=|--?>|/\\|\\/|\S)
    )""",
    re.VERBOSE | re.DOTALL,
)
_COMMENT_BRACKETS = re.compile(r"(\(\*)|\*\)")
_DOMAINS = {domain.value: domain for domain in Domain} | {"term_occurrence": Domain.OCCURRENCE}
_EXCERPT_WIDTH = 100


def error_at(source: Source, offset: int, cause: str) -> InputError:
    """An error that shows its line, with a caret."""
    column = source.column_of(offset)
    before = source.text[offset - column + 1 : offset][-_EXCERPT_WIDTH:]
    after = source.text[offset : offset + _EXCERPT_WIDTH].partition("\n")[0]
    line = "".join(character if character.isprintable() else " " for character in before + after)
    return InputError(cause, source.path, source.line_of(offset), column, f"  {line}\n  {' ' * len(before)}^")


@dataclass(frozen=True, slots=True)
class _Token:
    kind: str
    text: str
    offset: int


def _comment_end(source: Source, start: int) -> int:
    depth = 0
    for bracket in _COMMENT_BRACKETS.finditer(source.text, start):
        depth += 1 if bracket[1] else -1
        if not depth:
            return bracket.end()
    raise error_at(source, start, "this comment is never closed")


def _scan(source: Source) -> Iterator[_Token]:
    position = 0
    while found := _TOKEN.match(source.text, position):
        group = found.lastgroup or ""
        start, position = found.span(group)
        text = found[group]
        if group == "comment":
            position = _comment_end(source, start)
        elif text == '"':
            raise error_at(source, start, "this quotation is never closed")
        elif group != "remark":
            yield _Token(_KINDS.get(text, group), text, start)
    yield _Token("end", "", len(source.text.rstrip()))


class _Parser:
    def __init__(self, source: Source) -> None:
        self._source = source
        self._tokens = list(_scan(source))
        self._index = 0
        self._depth = 0

    @property
    def _next(self) -> _Token:
        return self._tokens[self._index]

    def _accept(self, kind: str) -> bool:
        found = self._next.kind == kind
        self._index += found
        return found

    def _unexpected(self, wanted: str) -> InputError:
        token = self._next
        found = "the end of the file" if token.kind == "end" else f"`{repr(token.text[:40])[1:-1]}`"
        return error_at(self._source, token.offset, f"expected {wanted}, found {found.replace(chr(92) * 2, chr(92))}")

    def _expect(self, kind: str, wanted: str = "") -> _Token:
        token = self._next
        if not self._accept(kind):
            raise self._unexpected(wanted or f"`{kind}`")
        return token

    def declarations(self) -> list[Declaration]:
        found = []
        while (start := self._next).kind != "end":
            if self._accept("heuristic"):
                found.append(self._heuristic())
            elif start.kind == "name" and self._tokens[self._index + 1].kind == ":=":
                self._index += 2
                found.append(Declaration(start.offset, start.text, self._assertion()))
            elif not found:
                name = self._source.path.stem
                found.append(Declaration(start.offset, name, self._assertion(), f"The assertion in {name} holds."))
            else:
                raise self._unexpected("a connective, `heuristic NAME` or `NAME :=`")
        return found

    def _heuristic(self) -> Declaration:
        name = self._expect("name", "the heuristic's name")
        weight = 1.0
        if self._next.text == "weight":
            self._index += 1
            number = self._expect("number", "a number, such as 1.5")
            weight = float(number.text)
            if abs(weight) > LARGEST_WEIGHT:
                raise error_at(self._source, number.offset, f"a weight is at most {LARGEST_WEIGHT:,.0f} in size")
        quoted = self._expect("text", "the heuristic's reason, in double quotes").text
        reason = " ".join(quoted[1:-1].replace('\\"', '"').split())
        self._expect(":=")
        return Declaration(name.offset, name.text, self._assertion(), reason, weight)

    def _chain(self, kind: str, operator: Operator, operand: Callable[[], Node]) -> Node:
        operands = [operand()]
        while self._accept(kind):
            operands.append(operand())
        return Connective(operands[0].offset, operator, tuple(operands)) if len(operands) > 1 else operands[0]

    def _assertion(self) -> Node:
        return self._chain("-->", Operator.IMPLIES, self._disjunction)

    def _disjunction(self) -> Node:
        return self._chain("|", Operator.OR, lambda: self._chain("&", Operator.AND, self._prefixed))

    def _prefixed(self, negated: bool = False) -> Node:
        token = self._next
        self._depth += 1
        if self._depth > DEEPEST_NESTING:
            cause = f"nested more than {DEEPEST_NESTING} deep; give the inner part a name with `:=`"
            raise error_at(self._source, token.offset, cause)
        node: Node
        if self._accept("~"):
            node = Not(token.offset, self._prefixed(negated=True))
        elif self._accept("ALL") or self._accept("EX"):
            node = self._quantifier(token, self._disjunction if negated and token.kind == "EX" else self._assertion)
        elif self._accept("%"):
            node = self._lambda(token)
        elif self._accept("ALL_D") or self._accept("EX_D"):
            node = self._definitional(token)
        else:
            node = self._primary()
            if self._next.kind in ("(", "["):
                node = Apply(node.offset, node, self._list(self._assertion))
        self._depth -= 1
        return node

    def _primary(self) -> Node:
        token = self._next
        if self._accept("name"):
            return Name(token.offset, token.text)
        if self._accept("True") or self._accept("False"):
            return Literal(token.offset, token.kind == "True")
        if self._accept("number"):
            if not token.text.isdecimal() or len(token.text) > 6:
                raise error_at(self._source, token.offset, "a number here is a natural number of at most six digits")
            return Literal(token.offset, int(token.text))
        self._expect("(", "an assertion")
        node = self._assertion()
        self._expect(")")
        return node

    def _list(self, item: Callable[[], T]) -> tuple[T, ...]:
        opening = self._next
        if not (self._accept("(") or self._accept("[")):
            raise self._unexpected("a list in brackets, such as `[x, y]`")
        closing = ")" if opening.kind == "(" else "]"
        items = [] if self._next.kind == closing else [item()]
        while self._accept(","):
            items.append(item())
        self._expect(closing, f"`,` or `{closing}`")
        if len(items) > MOST_ARGUMENTS:
            raise error_at(self._source, opening.offset, f"a list holds at most {MOST_ARGUMENTS} items")
        return tuple(items)

    def _domain(self) -> Domain:
        if self._next.text not in _DOMAINS:
            raise self._unexpected("one of " + ", ".join(domain.value for domain in Domain))
        return _DOMAINS[self._expect("name").text]

    def _quantifier(self, start: _Token, body: Callable[[], Node]) -> Node:
        variable = self._expect("name", "a variable").text
        domain, of = None, None
        if self._next.kind != "in":
            self._expect(":", "`:` and the variable's type")
            domain = self._domain()
        if domain in (None, Domain.TERM, Domain.OCCURRENCE) and self._accept("in"):
            if domain is not Domain.OCCURRENCE and self._next.text in ("induction", "arbitrary", "rule"):
                domain = self._domain()
            elif domain is Domain.TERM:
                raise self._unexpected("induction, arbitrary or rule")
            else:
                of = self._prefixed()
                if self._accept(":"):
                    if self._next.text != "term":
                        raise self._unexpected("`term`")
                    self._index += 1
        self._expect(".")
        return Quantifier(start.offset, start.kind == "ALL", variable, domain or Domain.OCCURRENCE, of, body())

    def _lambda(self, start: _Token) -> Node:
        def parameter() -> str:
            return self._expect("name", "a parameter").text

        parameters = (parameter(),) if self._next.kind == "name" else self._list(parameter)
        if len(set(parameters)) < len(parameters):
            raise error_at(self._source, start.offset, "two parameters have the same name")
        self._expect(".")
        return Lambda(start.offset, parameters, self._assertion())

    def _definitional(self, start: _Token) -> Node:
        self._expect("(")
        constant = self._assertion()
        self._expect(",", "`,` and the function that examines a clause")
        function = self._assertion()
        self._expect(",", "`,` and the list of the function's arguments")
        arguments = self._list(self._assertion)
        self._expect(")")
        return Definitional(start.offset, start.kind == "ALL_D", constant, function, arguments)


def parse(source: Source) -> list[Declaration]:
    """A file may open with a bare assertion, which becomes a heuristic under the file's name."""
    if len(source.text) > MOST_CHARACTERS:
        raise InputError(f"a heuristic file holds at most {MOST_CHARACTERS:,} characters", source.path)
    return _Parser(source).declarations()
