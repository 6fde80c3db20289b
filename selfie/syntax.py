"""SeLFiE's syntax tree and its reader, for the paper's notation and its ASCII spelling.

A file is a list of definitions, `name := assertion`, and of heuristics,
`heuristic name weight 1.5 "Reason." := assertion`. docs/selfie.md has the grammar.
"""

from __future__ import annotations

import re
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import TypeVar

from hol.errors import InputError
from hol.files import error_at

T = TypeVar("T")

DEEPEST = 60
MODIFIERS = ("induction", "arbitrary", "rule")
SORTS = ("term", "term_occ", "rule", "number")


@dataclass(frozen=True, slots=True)
class Literal:
    value: bool | int
    offset: int


@dataclass(frozen=True, slots=True)
class Name:
    text: str
    offset: int


@dataclass(frozen=True, slots=True)
class Connective:
    operator: str  # not, and, or, implies
    operands: tuple[Expression, ...]
    offset: int


@dataclass(frozen=True, slots=True)
class Quantifier:
    """`within` is a modifier, a term whose occurrences are meant, or None."""

    universal: bool
    variable: str
    sort: str
    within: str | Name | None
    body: Expression
    offset: int


@dataclass(frozen=True, slots=True)
class Definitional:
    universal: bool
    constant: Expression
    function: Expression
    arguments: tuple[Expression, ...]
    offset: int


@dataclass(frozen=True, slots=True)
class Lambda:
    parameters: tuple[str, ...]
    body: Expression
    offset: int


@dataclass(frozen=True, slots=True)
class Call:
    function: Expression
    arguments: tuple[Expression, ...]
    offset: int


Expression = Literal | Name | Connective | Quantifier | Definitional | Lambda | Call


@dataclass(frozen=True, slots=True)
class Text:
    file: Path | str
    content: str

    def error(self, offset: int, cause: str) -> InputError:
        return error_at(cause, self.file, self.content, offset)


@dataclass(frozen=True, slots=True)
class Declaration:
    """A heuristic has a weight and a reason; a definition has neither."""

    name: Name
    body: Expression
    text: Text
    weight: float | None = None
    reason: str = ""


_SPELLINGS = {
    "exists_def": ("∃_D", "∃D", "\\<exists>_D"),
    "forall_def": ("∀_D", "∀D", "\\<forall>_D"),
    "exists": ("∃", "\\<exists>"),
    "forall": ("∀", "\\<forall>"),
    "lambda": ("λ", "\\<lambda>", "%"),
    "implies": ("⟶", "→", "-->", "->", "\\<longrightarrow>"),
    "and": ("∧", "/\\", "&", "\\<and>"),
    "or": ("∨", "\\/", "|", "\\<or>"),
    "not": ("¬", "~", "\\<not>"),
    "in": ("∈", "\\<in>"),
}
_MEANING = {spelling: word for word, spellings in _SPELLINGS.items() for spelling in spellings}
_TOKEN = re.compile(
    r"(?:\s|#.*)*+("
    + "|".join(re.escape(spelling) + (r"(?!\w)" if spelling[-1] == "D" else "") for spelling in _MEANING)
    + r"""|:=|-?[0-9]{1,9}(?:\.[0-9]+)?|[A-Za-z_][A-Za-z0-9_']*|"[^"\n]*"|\S|$)"""
)
_RESERVED = {*_SPELLINGS, "heuristic", "True", "False"}


def parse(text: Text) -> list[Declaration]:
    return _Parser(text).declarations()


class _Parser:
    def __init__(self, text: Text) -> None:
        self._text = text
        self._tokens = [Name(_MEANING.get(t[1], t[1]), t.start(1)) for t in _TOKEN.finditer(text.content)]
        self._index = 0
        self._depth = 0

    @property
    def _next(self) -> Name:
        return self._tokens[self._index]

    def _take(self) -> Name:
        token = self._next
        self._index += bool(token.text)
        return token

    def _accept(self, text: str) -> bool:
        return self._next.text == text and bool(self._take())

    def _expected(self, what: str) -> InputError:
        found = f"`{self._next.text}`" if self._next.text else "the end of the file"
        return self._text.error(self._next.offset, f"expected {what}, found {found}")

    def _expect(self, text: str) -> None:
        if not self._accept(text):
            raise self._expected(f"`{text}`")

    def _name(self, what: str = "a name") -> Name:
        if not re.match("[A-Za-z_]", self._next.text) or self._next.text in _RESERVED:
            raise self._expected(what)
        return self._take()

    def _list(self, item: Callable[[], T]) -> tuple[T, ...]:
        closing = {"(": ")", "[": "]"}.get(self._next.text)
        if closing is None:
            raise self._expected("`[`")
        self._take()
        items = [] if self._next.text == closing else [item()]
        while self._accept(","):
            items.append(item())
        self._expect(closing)
        return tuple(items)

    def declarations(self) -> list[Declaration]:
        declarations = []
        while self._next.text:
            is_heuristic = self._accept("heuristic")
            name = self._name("a definition or `heuristic`")
            weight, reason = (self._weight(), self._reason()) if is_heuristic else (None, "")
            self._expect(":=")
            declarations.append(Declaration(name, self._expression(), self._text, weight, reason))
        return declarations

    def _weight(self) -> float:
        if not self._accept("weight"):
            return 1.0
        if not re.match("-?[0-9]", self._next.text):
            raise self._expected("a number")
        return float(self._take().text)

    def _reason(self) -> str:
        if len(self._next.text) < 2 or self._next.text[0] != '"':
            raise self._expected("the heuristic's reason, in double quotes")
        return self._take().text[1:-1]

    def _deeper(self) -> None:
        self._depth += 1
        if self._depth > DEEPEST:
            raise self._text.error(self._next.offset, f"this is nested deeper than the limit of {DEEPEST}")

    def _expression(self) -> Expression:
        self._deeper()
        result = self._chain("or", lambda: self._chain("and", self._unary))
        if self._accept("implies"):
            result = Connective("implies", (result, self._expression()), result.offset)
        self._depth -= 1
        return result

    def _chain(self, operator: str, operand: Callable[[], Expression]) -> Expression:
        operands = [operand()]
        while self._accept(operator):
            operands.append(operand())
        return operands[0] if len(operands) == 1 else Connective(operator, tuple(operands), operands[0].offset)

    def _unary(self) -> Expression:
        start = self._next
        if self._accept("not"):
            self._deeper()
            operand = self._unary()
            self._depth -= 1
            return Connective("not", (operand,), start.offset)
        if start.text in ("exists", "forall"):
            return self._quantifier()
        if start.text in ("exists_def", "forall_def"):
            return self._definitional()
        if self._accept("lambda"):
            parameters = self._list(self._name) if self._next.text in ("[", "(") else (self._name(),)
            self._expect(".")
            return Lambda(tuple(name.text for name in parameters), self._expression(), start.offset)
        result = self._primary()
        if self._next.text in ("[", "("):
            result = Call(result, self._list(self._expression), start.offset)
        return result

    def _primary(self) -> Expression:
        start = self._next
        if self._accept("("):
            inner = self._expression()
            self._expect(")")
            return inner
        if start.text in ("True", "False"):
            return Literal(self._take().text == "True", start.offset)
        if re.fullmatch("[0-9]+", start.text):
            return Literal(int(self._take().text), start.offset)
        return self._name("an assertion")

    def _quantifier(self) -> Quantifier:
        start, variable = self._take(), self._name("a variable")
        sort, within = "term_occ", None
        if self._next.text != "in":
            self._expect(":")
            if self._next.text not in (*SORTS, *MODIFIERS):
                raise self._expected("term, term_occ, rule, number, induction or arbitrary")
            sort = self._take().text
        if sort == "term_occ" and self._accept("in"):
            term = self._name("a term")
            if self._accept(":"):
                self._expect("term")
            self._expect(".")
            return Quantifier(start.text == "forall", variable.text, sort, term, self._expression(), start.offset)
        if sort == "term" and self._accept("in"):
            if self._next.text not in MODIFIERS:
                raise self._expected("induction, arbitrary or rule")
            sort = self._take().text
        if sort in MODIFIERS:
            sort, within = "rule" if sort == "rule" else "term", sort
        self._expect(".")
        return Quantifier(start.text == "forall", variable.text, sort, within, self._expression(), start.offset)

    def _definitional(self) -> Definitional:
        start = self._take()
        self._expect("(")
        constant = self._name("a term")
        self._expect(",")
        function = self._expression()
        self._expect(",")
        arguments = self._list(self._expression)
        self._expect(")")
        return Definitional(start.text == "forall_def", constant, function, arguments, start.offset)
