"""What an assertion is evaluated in: one table, and the trial of one induction on one goal."""

from __future__ import annotations

from collections import Counter
from collections.abc import Hashable

from hol.backend import Context
from hol.deadline import Deadline
from hol.definitions import Datatype, Definition
from hol.terms import Const, Term
from hol.types import Type, TypeCon
from selfie.induction import Induction
from selfie.language.tables import Table, clause_table, untyped
from selfie.rules import Rule

MOST_STEPS = 3_000_000
_STEPS_BETWEEN_CHECKS = 10_000


class Runaway(Exception):
    """The heuristic that is running has used up its steps for this goal."""


class Scope:
    """`memo` holds verdicts, each under the parts of the induction that it depends on."""

    __slots__ = ("memo", "table", "trial")

    def __init__(self, table: Table, trial: Trial) -> None:
        self.table = table
        self.trial = trial
        self.memo: dict[Hashable, bool] = {}


class Trial:
    """Serves one thread. The `_key` attributes number the parts of the induction, which makes memo keys cheap."""

    def __init__(self, table: Table, context: Context, deadline: Deadline) -> None:
        self.goal = Scope(table, self)
        self.context = context
        self.running = ""
        self.fuel = _STEPS_BETWEEN_CHECKS
        self._deadline = deadline
        self._spent: Counter[str] = Counter()
        self._clauses: dict[Term, list[Scope]] = {}
        self._numbers: dict[Hashable, int] = {}
        self.consider(Induction(()))

    def consider(self, induction: Induction) -> None:
        numbers = self._numbers
        self.induction = induction
        self.terms = tuple(map(untyped, induction.terms))
        self.arbitrary = induction.arbitrary
        self.rules: tuple[Rule, ...] = (induction.rule,) if induction.rule else ()
        self.terms_key = numbers.setdefault((self.terms, induction.implicit, induction.groups), len(numbers))
        self.arbitrary_key = numbers.setdefault(self.arbitrary, len(numbers))
        self.rules_key = numbers.setdefault(self.rules, len(numbers))

    def refuel(self) -> None:
        self._deadline.check()
        self._spent[self.running] += _STEPS_BETWEEN_CHECKS - self.fuel
        self.fuel = _STEPS_BETWEEN_CHECKS
        if self._spent[self.running] > MOST_STEPS:
            raise Runaway

    def definition(self, term: Term) -> Definition | None:
        return self.context.definition(term.name) if isinstance(term, Const) else None

    def datatype(self, type_: Type) -> Datatype | None:
        return self.context.datatype(type_.name) if isinstance(type_, TypeCon) and type_.name != "fun" else None

    def clauses(self, term: Term) -> list[Scope]:
        scopes = self._clauses.get(term)
        if scopes is None:
            self._deadline.check()
            definition = self.definition(term)
            clauses = definition.clauses if definition else ()
            scopes = self._clauses[term] = [Scope(clause_table(clause), self) for clause in clauses]
        return scopes
