"""Induction rules, taken apart: `majors ==> cases ==> ?P variables`."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache

from hol.definitions import DefinedBy, Definition, Fact, Origin
from hol.logic import LOGICAL, META_IMP, args_of, dest_rule
from hol.terms import App, Free, Term, Var, constants, match, schematics, strip_app
from hol.types import Type, TypeVar


@dataclass(frozen=True, eq=False, slots=True)
class Rule:
    """`majors` are the premises that facts must fill. `constant` names the definition that gave the rule, if one did.

    A strong rule has a single case, whose hypothesis covers everything smaller.
    """

    name: str
    origin: Origin
    variables: tuple[Var, ...] = ()
    majors: tuple[Term, ...] = ()
    constant: str | None = None
    is_for_predicate: bool = False
    has_hypothesis: bool = True
    is_strong: bool = False
    constants: frozenset[str] = frozenset()

    def instance(self, facts: Sequence[Term]) -> dict[Var, Term] | None:
        """The values that these facts give to the variables of the first majors, if they match them."""
        values: dict[Var, Term] = {}
        types: dict[TypeVar, Type] = {}
        pairs = list(zip(self.majors, facts, strict=False))
        return values if pairs and all(match(major, fact, values, types) for major, fact in pairs) else None


def concludes_with_variable(statement: Term) -> bool:
    """A quick test that nearly every fact other than an induction rule fails."""
    while implication := args_of(META_IMP, 2, statement):
        statement = implication[1]
    return isinstance(statement, App) and isinstance(statement.head, Var)


def read_rule(fact: Fact, source: Definition | None = None) -> Rule | None:
    """None if `fact` does not have the shape of an induction rule."""
    if source is None:
        return _read_rule(fact, None, False)
    return _read_rule(fact, source.name, source.defined_by is DefinedBy.INDUCTIVE)


@lru_cache(maxsize=1024)
def _read_rule(fact: Fact, constant: str | None, is_for_predicate: bool) -> Rule | None:
    whole = dest_rule(fact.statement)
    predicate, arguments = strip_app(whole.conclusion)
    variables = tuple(argument for argument in arguments if isinstance(argument, Var))
    if not isinstance(predicate, Var) or not variables or len(variables) < len(arguments):
        return None
    cases = [dest_rule(premise) for premise in whole.premises[fact.consumes :]]
    hypotheses = [premise for case in cases for premise in case.premises if predicate in schematics(premise)]
    return Rule(
        fact.name,
        fact.origin,
        variables,
        whole.premises[: fact.consumes],
        constant,
        is_for_predicate,
        has_hypothesis=bool(hypotheses),
        is_strong=len(cases) == 1 and all(isinstance(each, Free) for each in strip_app(cases[0].conclusion)[1]),
        constants=frozenset(each.name for each in constants(fact.statement)) - LOGICAL,
    )
