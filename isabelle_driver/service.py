"""What the goals of one running Isabelle share."""

from __future__ import annotations

from collections.abc import Collection
from dataclasses import dataclass, field

from hol.terms import Term
from isabelle_driver.handle import Handle
from isabelle_driver.pieces import Piece
from isabelle_driver.wire import decode_term

_STATEMENTS_A_GENERATION = 4000  # some 25 MB


class StatementCache:
    """Statements by the numbers that Isabelle gave them, so that the goals of a theory fetch each one once.

    One that a whole generation has not asked for is forgotten, as those of a finished theory are.
    """

    def __init__(self) -> None:
        self._known: dict[int, Term] = {}
        self._older: dict[int, Term] = {}

    def fetch(self, state: Handle, numbers: Collection[int]) -> dict[int, Term]:
        if len(self._known) > _STATEMENTS_A_GENERATION:
            self._known, self._older = {}, self._known
        known, older = self._known, self._older
        known.update({number: older[number] for number in numbers if number in older})
        if missing := [str(number) for number in numbers if number not in known]:
            for number, data in state.channel.request(["statements", state.name, *missing]).value:
                known[number] = decode_term(data)
        return known


@dataclass(frozen=True, slots=True)
class Service:
    threads: int
    missing: Collection[Piece]
    statements: StatementCache = field(default_factory=StatementCache)
