"""Reading the tokens of one command from left to right."""

from __future__ import annotations

import re
from collections.abc import Sequence

from hol.errors import Unsupported
from hol.scanner import Token, TokenKind

_TEXTS = (TokenKind.WORD, TokenKind.STRING, TokenKind.CARTOUCHE, TokenKind.NUMBER, TokenKind.VARIABLE)
KEYWORDS = frozenset(
    {"and", "where", "for", "if", "when", "fixes", "assumes", "shows", "obtains", "includes", "defines", "is"}
)


class Cursor:
    def __init__(self, tokens: Sequence[Token]) -> None:
        self._tokens = [piece for token in tokens for piece in _pieces(token)]
        self.index = 0

    @property
    def at_end(self) -> bool:
        return self.index >= len(self._tokens)

    def token(self, offset: int = 0) -> Token | None:
        return self._tokens[self.index + offset] if self.index + offset < len(self._tokens) else None

    def peek(self, offset: int = 0) -> str:
        """The next word or symbol; nothing for what is quoted."""
        token = self.token(offset)
        return token.text if token and token.kind in (TokenKind.WORD, TokenKind.SYMBOL, TokenKind.NUMBER) else ""

    def rest(self) -> list[Token]:
        return self._tokens[self.index :]

    def accept(self, *texts: str) -> bool:
        found = self.peek() in texts
        self.index += found
        return found

    def stuck(self) -> Unsupported:
        token = self.token()
        return Unsupported(f"the syntax at `{token.text[:30]}`" if token else "a command that ends early")

    def expect(self, text: str) -> None:
        if not self.accept(text):
            raise self.stuck()

    def finish(self) -> None:
        if not self.at_end:
            raise self.stuck()

    @property
    def has_text(self) -> bool:
        token = self.token()
        return token is not None and token.kind in _TEXTS and self.peek() not in KEYWORDS

    def text(self) -> str:
        """A name, or a type or term with or without quotes."""
        token = self.token()
        if token is None or not (self.has_text or self.peek() in ("*", "**", "_")):
            raise self.stuck()
        self.index += 1
        return token.text


def _pieces(token: Token) -> list[Token]:
    """The scanner joins symbols that stand together, as in `intro!:` and `(simp)+|auto`."""
    if token.kind is not TokenKind.SYMBOL or not re.fullmatch(r"[+?|!]{2,}", token.text):
        return [token]
    return [Token(token.kind, character, token.start, token.end) for character in token.text]
