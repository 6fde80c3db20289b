"""What an assertion can see while it runs: the definitions in scope and the induction that is being judged."""

from __future__ import annotations

from collections.abc import Collection, Hashable, Sequence
from typing import TypeVar

from hol.backend import Context
from hol.definitions import Datatype, Definition, Fact
from hol.precedents import WrittenInduction
from hol.terms import Const, Term
from hol.types import Type, TypeCon, strip_fun
from selfie.induction import Induction
from selfie.tables import Table

Domain = TypeVar("Domain", bound=Collection[object])

MOST_STEPS = 3_000_000


class Runaway(Exception):
    pass


class Scene:
    def __init__(self, context: Context, precedents: Sequence[WrittenInduction] = ()) -> None:
        self.context = context
        self.precedents = precedents  # the nearest first
        self.steps = 0
        self.undecided: set[str] = set()  # the bundled heuristics that this goal is too large for
        self.induction: Sequence[Term] = ()
        self.arbitrary: Sequence[Term] = ()
        self.rule: Sequence[Fact] = ()
        self.groups: Sequence[Sequence[Term | None]] = ()
        self.rule_key: Hashable = None
        self._clauses: dict[Term, list[Table]] = {}

    def judge(self, induction: Induction) -> None:
        self.induction, self.arbitrary, self.groups = induction.terms, induction.arbitrary, induction.groups
        self.rule = (induction.rule,) if induction.rule else ()
        self.rule_key = induction.rule and induction.rule.name

    def charge(self, domain: Domain) -> Domain:
        self.steps += len(domain) + 1
        if self.steps > MOST_STEPS:
            raise Runaway
        return domain

    def definition(self, term: Term) -> Definition | None:
        return self.context.definition(term.name) if isinstance(term, Const) else None

    def datatype(self, type_: Type) -> Datatype | None:
        return self.context.datatype(type_.name) if isinstance(type_, TypeCon) and type_.name != "fun" else None

    def clauses(self, term: Term) -> Sequence[Table]:
        if term not in self._clauses:
            definition = self.definition(term)
            self._clauses[term] = [Table.of_clause(clause) for clause in definition.clauses] if definition else []
        return self._clauses[term]

    def is_constructor(self, table: Table, term: Term) -> bool:
        if not isinstance(term, Const):
            return False
        datatype = self.datatype(strip_fun(table.type(term))[1])
        return datatype is not None and any(constructor.name == term.name for constructor in datatype.constructors)
