"""What a fact of the user's rests on. A proof is looked into only when a result uses its fact, and then once."""

from __future__ import annotations

from collections.abc import Callable, Collection, Sequence
from dataclasses import dataclass

from hol.backend import Assumption
from hol.deadline import Deadline
from hol.moved import moved
from hol_engine.scope import Obligation, Theorem

__getattr__ = moved(check_proof="hol_engine.theory.rechecking")

_SECONDS_A_PROOF = 2.0
_SHARE_OF_WHAT_IS_LEFT = 0.5


def assumptions_of(theorems: Collection[Theorem], deadline: Deadline) -> list[Assumption]:
    obligations = dict.fromkeys(theorem.obligation for theorem in theorems if theorem.obligation)
    found = {assumption for obligation in obligations for assumption in obligation.assumptions(deadline)}
    return sorted(found, key=lambda assumption: (str(assumption.file), assumption.offset or 0))


@dataclass(frozen=True, eq=False)
class Owed:
    owed: Sequence[Assumption]

    def assumptions(self, deadline: Deadline) -> Sequence[Assumption]:
        return self.owed


@dataclass(frozen=True, eq=False)
class Joint:
    theorems: frozenset[Theorem]

    @classmethod
    def of(cls, theorems: Collection[Theorem]) -> Obligation | None:
        return cls(frozenset(theorems)) if theorems else None

    def assumptions(self, deadline: Deadline) -> Sequence[Assumption]:
        return assumptions_of(self.theorems, deadline)


class Checkable:
    """`check` gives the facts that a proof uses, or None if it finds no proof; then `doubt` is what is assumed."""

    def __init__(self, check: Callable[[Deadline], Collection[Theorem] | None], doubt: Assumption) -> None:
        self._check = check
        self._doubt = doubt
        self._used: Collection[Theorem] | None = None
        self._is_settled = False

    def assumptions(self, deadline: Deadline) -> Sequence[Assumption]:
        if not self._is_settled:
            seconds = min(_SECONDS_A_PROOF, deadline.remaining * _SHARE_OF_WHAT_IS_LEFT)
            self._used = deadline.attempt(seconds, self._check)
            self._is_settled = self._used is not None or seconds == _SECONDS_A_PROOF
        return [self._doubt] if self._used is None else assumptions_of(self._used, deadline)
