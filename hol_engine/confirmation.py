"""The final replay: runs a script while its steps are recorded, and has the checker confirm them."""

from __future__ import annotations

from collections.abc import Sequence

from hol.backend import Assumption, Doubt
from hol.deadline import Deadline
from hol.errors import BackendFault
from hol.logic import TRUE
from hol.outline import Command
from hol.types import Type
from hol_engine import sorts
from hol_engine.certifying.citing import Sources
from hol_engine.certifying.steps import Certifier
from hol_engine.checker.certificates import Fact, Invalid
from hol_engine.checker.rules import check
from hol_engine.methods.proofs import Proof, run_commands
from hol_engine.scope import CONSTANTS, GIVEN, Constant, Theorem
from hol_engine.theory.obligations import Owed

# Stands among the facts that a proof uses when Z3 vouched for one of its steps.
BY_ORACLE = Theorem(TRUE, Owed([Assumption("the oracle Z3", Doubt.UNCHECKED, None, None, None)]))


class Confirmation:
    """What a proof of `start` may rest on: the theory before it, and the facts of the enclosing proof."""

    def __init__(self, start: Proof) -> None:
        self._start = start
        self._scope = start.environment.scope
        local = (theorem for theorems in start.environment.facts.values() for theorem in theorems)
        self._given = {*self._scope.all(GIVEN), *local, *start.chained}
        self.record = Certifier(Sources(self._scope, self._given.__contains__))

    def type_of_constant(self, name: str) -> Type | None:
        found = self._scope.get(CONSTANTS, name)
        return found.type if isinstance(found, Constant) and found.name == name and not found.expansion else None

    def has_sort(self, type_: Type, sort: tuple[str, ...]) -> bool:
        return sorts.has_sort(type_, sort)

    def has_fact(self, fact: Fact) -> bool:
        return (
            isinstance(fact.source, Theorem) and fact.source in self._given and fact.source.statement is fact.statement
        )

    def facts_used(self, deadline: Deadline) -> frozenset[Theorem]:
        """Once the methods have closed every subgoal under `record`. Only facts with obligations are listed."""
        used = set(self._start.used)
        for goal in self._start.goals:
            try:
                grounds = check(self.record.certificate(goal), goal.term, self, deadline.check)
            except Invalid as error:
                raise BackendFault(
                    f"the checker refuses a step of the built-in engine: {error}; please report this"
                ) from error
            used |= {
                fact.source for fact in grounds.facts if isinstance(fact.source, Theorem) and fact.source.obligation
            }
            used |= {BY_ORACLE} if grounds.oracles else set()
        return frozenset(used)


def replay(start: Proof, commands: Sequence[Command], deadline: Deadline) -> frozenset[Theorem] | None:
    """The facts with obligations that the proof rests on, or None if `commands` do not finish it."""
    confirmation = Confirmation(start)
    proof = run_commands(start, commands, deadline, confirmation.record)
    return confirmation.facts_used(deadline) if proof and proof.finished else None
