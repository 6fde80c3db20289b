"""What the searches of one theory have found out, kept for its later goals.

A proof here is only a hint. A later goal has other facts and simplification rules, so its search runs the steps again
before it relies on them. A refutation rests on definitions alone, and stays true.
"""

from __future__ import annotations

import hashlib
import re
import threading
from collections.abc import Callable, Hashable, Iterable, MutableMapping
from typing import TypeVar

from hol.script import NewFunction, Steps
from hol.terms import Term, constants, frees
from proof_search.facts.pool import Candidate

K = TypeVar("K")
V = TypeVar("V")

_MOST_ENTRIES = 4000  # of each kind
_DIGEST_BYTES = 6
WORKING_NAME = re.compile(rf"\blemma_[0-9a-f]{{{2 * _DIGEST_BYTES}}}\b")


def working_name(statement: Term) -> str:
    """What steps call a conjecture until the proof is printed. It is the same for every goal and in every process."""
    types = [(term.name, term.type) for term in (*frees(statement), *constants(statement))]
    return "lemma_" + hashlib.blake2b(repr((statement, types)).encode(), digest_size=_DIGEST_BYTES).hexdigest()


def cited_names(steps: Iterable[str]) -> list[str]:
    return list(dict.fromkeys(WORKING_NAME.findall(" ".join(steps))))


class Knowledge:
    """`arrivals` counts the lemmas that came from elsewhere, so that a running search can notice one."""

    def __init__(self, on_lemma: Callable[[Term, Steps], None] | None = None) -> None:
        self._on_lemma = on_lemma
        self._lock = threading.Lock()
        self._proofs: dict[Hashable, Steps] = {}
        self._lemmas: dict[str, Term] = {}
        self._refuted: dict[Term, None] = {}
        self._extended: dict[tuple[NewFunction, ...], Knowledge] = {}
        self.arrivals = 0
        self.popular: list[Candidate] = []  # see `FactPool`
        self.looping: set[str] = set()  # the facts that have made the simplifier loop

    def after(self, functions: tuple[NewFunction, ...]) -> Knowledge:
        """What is known once these are defined. It serves only the goals that define the same."""
        extended = self._extended.setdefault(functions, Knowledge())
        for statement in self.lemmas():
            if steps := self.proof_of(statement):
                extended.receive_lemma(statement, steps)
        return extended

    def _put(self, table: MutableMapping[K, V], key: K, value: V) -> None:
        with self._lock:
            table.pop(key, None)
            table[key] = value
            if len(table) > _MOST_ENTRIES:
                del table[next(iter(table))]

    def note_proof(self, key: Hashable, steps: Steps) -> None:
        self._put(self._proofs, key, steps)

    def note_lemma(self, statement: Term, steps: Steps) -> None:
        self._put(self._proofs, statement, steps)
        self._put(self._lemmas, working_name(statement), statement)
        if self._on_lemma:
            self._on_lemma(statement, steps)

    def receive_lemma(self, statement: Term, steps: Steps) -> None:
        if statement not in self._proofs:
            self.note_lemma(statement, steps)
            self.arrivals += 1

    def note_refuted(self, statement: Term) -> None:
        self._put(self._refuted, statement, None)

    def proof_of(self, key: Hashable) -> Steps | None:
        """`key` is a lemma's statement, or what a search calls a subgoal by."""
        return self._proofs.get(key)

    def lemma_named(self, name: str) -> Term | None:
        return self._lemmas.get(name)

    def lemmas(self) -> list[Term]:
        with self._lock:
            return list(self._lemmas.values())

    def is_refuted(self, statement: Term) -> bool:
        return statement in self._refuted
