"""The tokens of a term or a type, and the place that a parser has reached in them."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import TypeVar

from hol.errors import Unsupported
from hol_engine.scope import Scope
from hol_engine.syntax.lexer import Token, tokenize
from hol_engine.syntax.trees import Refused, Tree

T = TypeVar("T")

ATOMIC = 1000
DEEPEST = 400
CLOSING = {"(": ")", "[": "]", "{": "}", "{#": "#}", "\\<lparr>": "\\<rparr>", "(|": "|)"}


class Stream:
    def __init__(self, text: str, scope: Scope) -> None:
        self.scope = scope
        self.tokens = tokenize(text, scope)
        self.index = 0
        self.depth = 0

    def whole(self, read: Callable[[], T]) -> T:
        delimiters = [token.text for token in self.tokens if token.kind == "delimiter"]
        if sum(d.count("(") for d in delimiters) != sum(d.count(")") for d in delimiters):
            raise Refused("the brackets of this term do not match")
        result = read()
        if self.next.kind != "end":
            raise self.stuck()
        return result

    @property
    def next(self) -> Token:
        return self.tokens[self.index]

    def at(self, offset: int = 0) -> str:
        """The delimiter there, or nothing."""
        token = self.tokens[min(self.index + offset, len(self.tokens) - 1)]
        return token.text if token.kind == "delimiter" else ""

    def take(self) -> str:
        token = self.next
        self.index += token.kind != "end"
        return token.text

    def accept(self, *texts: str) -> bool:
        return self.at() in texts and bool(self.take())

    def stuck(self) -> Exception:
        if self.next.kind == "end":
            return Refused("this term ends too early")
        return Unsupported(f"the syntax at `{' '.join(token.text for token in self.tokens[self.index :][:4])}`")

    def expect(self, *texts: str) -> str:
        if self.at() not in texts:
            raise self.stuck()
        return self.take()

    def separated(self, separator: str, item: Callable[[], T]) -> list[T]:
        items = [item()]
        while self.accept(separator):
            items.append(item())
        return items

    def descend(self, levels: int = 1) -> None:
        self.depth += levels
        if self.depth > DEEPEST:
            raise Unsupported(f"a term nested deeper than the limit of {DEEPEST}")

    def ahead(self, start: int = 0) -> Iterator[tuple[int, str]]:
        """The delimiters with their offsets, outside further brackets and up to the end of the enclosing ones."""
        depth = 0
        for offset in range(start, len(self.tokens) - self.index):
            text = self.at(offset)
            depth += (text in CLOSING) - (text in CLOSING.values())
            if depth < 0:
                return
            if depth == 0 and text:
                yield offset, text

    def attempt(self, read: Callable[[], T]) -> T | None:
        """Goes back to where it was if `read` fails."""
        index, depth = self.index, self.depth
        try:
            return read()
        except (Unsupported, Refused):
            self.index, self.depth = index, depth
            return None

    @contextmanager
    def ending_at(self, offset: int) -> Iterator[None]:
        """Keeps the delimiter there from being read as an operator."""
        index = self.index + offset
        kept, self.tokens[index] = self.tokens[index], Token("stop", self.tokens[index].text)
        try:
            yield
        finally:
            self.tokens[index] = kept


class TermStream(Stream):
    """What the readers of special forms need of the parser."""

    def term(self, least: int = 0) -> Tree:
        raise NotImplementedError
