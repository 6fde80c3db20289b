"""Conjectures about an inductive relation: rules that its definition lacks, and that proofs tend to need."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import permutations

from conjectures.statements import variables_for
from hol.backend import Context
from hol.definitions import DefinedBy
from hol.logic import Subgoal, dest_rule, mk_eq, mk_rule, predicate_of
from hol.operations import APPEND, CONS, MK_PAIR, NIL, joiner_of, mk_tuple, operation
from hol.relations import Judgement, judgement_in
from hol.terms import (
    App,
    Const,
    Free,
    Term,
    Var,
    head_name,
    schematics,
    strip_app,
    subst_types,
    substitute,
    type_of,
)
from hol.types import Type, TypeCon, TypeVar, match_type


@dataclass(frozen=True)
class Relation:
    """As a goal has it, with its parameters. Its columns are its other arguments, or the parts of a set's tuples.

    If one has the type of the last, those two are its ends, and come last.
    """

    judgement: Judgement
    parameters: int
    clauses: Sequence[Term]

    @cached_property
    def _written_types(self) -> list[Type]:
        types = [type_of(own) for own in self.judgement.arguments[self.parameters :]]
        concluded = filter(None, (judgement_in(dest_rule(clause).conclusion) for clause in self.clauses))
        width = min(len(_spine(own.arguments[-1])) for own in concluded) if self.judgement.is_membership else 0
        while len(types) < width and isinstance(pair := types[-1], TypeCon):
            types[-1:] = pair.args
        return types

    @cached_property
    def _order(self) -> list[int]:
        *others, last = self._written_types
        start = [place for place, type_ in enumerate(others) if type_ is last][-1:]
        return [*(place for place in range(len(others)) if place not in start), *start, len(others)]

    @cached_property
    def types(self) -> list[Type]:
        return [self._written_types[place] for place in self._order]

    def columns_of(self, formula: Term) -> list[Term] | None:
        """None if the formula asserts something else."""
        own = judgement_in(formula)
        if own is None or own.relation is not self.judgement.relation:
            return None
        columns = list(own.arguments[self.parameters :])
        while len(columns) < len(self.types) and head_name(columns[-1]) == MK_PAIR:
            columns[-1:] = strip_app(columns[-1])[1]
        return [columns[place] for place in self._order] if len(columns) == len(self.types) else None

    def of(self, columns: Sequence[Term]) -> Term:
        written = [columns[self._order.index(place)] for place in range(len(columns))]
        arguments = [mk_tuple(written)] if self.judgement.is_membership else written
        return self.judgement.of((*self.judgement.arguments[: self.parameters], *arguments))

    def variables(self, mark: str = "") -> list[Term]:
        return [Free(f"{own.name}.{mark}", own.type) for own in variables_for(self.types)]

    def rules(self) -> Iterator[Subgoal]:
        """At its type and parameters, with free variables."""
        for clause in self.clauses:
            types: dict[TypeVar, Type] = {}
            own = judgement_in(dest_rule(clause).conclusion)
            if own and match_type(own.relation.type, self.judgement.relation.type, types):
                typed = subst_types(clause, types)
                values: dict[Term, Term] = {one: Free(f"{one.name[1:]}.", one.type) for one in schematics(typed)}
                given = zip(own.arguments[: self.parameters], self.judgement.arguments, strict=False)
                values |= {subst_types(one, types): value for one, value in given if isinstance(one, Var)}
                yield dest_rule(substitute(typed, values))

    @property
    def has_ends(self) -> bool:
        return len(types := self.types) > 1 and types[-1] is types[-2]


def _spine(term: Term) -> list[Term]:
    parts = strip_app(term)[1]
    return [parts[0], *_spine(parts[1])] if head_name(term) == MK_PAIR else [term]


def relation_in(context: Context, formula: Term) -> Relation | None:
    definition = context.definition(name) if (name := predicate_of(formula)) else None
    judgement = judgement_in(formula)
    if definition is None or judgement is None or definition.defined_by is not DefinedBy.INDUCTIVE:
        return None
    has_columns = len(judgement.arguments) > definition.parameters
    return Relation(judgement, definition.parameters, definition.clauses) if has_columns else None


def _joined(one: Term, other: Term) -> Term:
    joiner = joiner_of(type_of(one))
    return operation(joiner, one, other) if joiner else one


def _compositions(relation: Relation) -> Iterator[Term]:
    """Two derivations make one: end to end, or side by side. Counts and traces add up, and all else is shared."""
    first = relation.variables()
    second = [
        other if joiner_of(type_of(own)) else own for own, other in zip(first, relation.variables("2"), strict=True)
    ]
    if relation.has_ends:
        *labels, start, middle = first
        end = relation.variables("3")[-1]
        for later in (labels, second[:-2]):
            whole = [own if own is other else _joined(own, other) for own, other in zip(labels, later, strict=True)]
            premises = [relation.of(first), relation.of([*later, middle, end])]
            yield mk_rule(premises, relation.of([*whole, start, end]))
    if second != first:
        yield mk_rule([relation.of(first), relation.of(second)], relation.of(list(map(_joined, first, second))))


def _at_the_rear(label: Term) -> Term:
    if isinstance(label, App) and head_name(label) == CONS:
        return operation(APPEND, label.arg, App(label.fun, Const(NIL, type_of(label))))
    return label


def _at_the_other_end(relation: Relation) -> Iterator[Term]:
    """Of each rule that adds a step at one end."""
    for rule in relation.rules() if relation.has_ends else ():
        inner = {own: columns for own in rule.premises if (columns := relation.columns_of(own))}
        whole = relation.columns_of(rule.conclusion)
        if len(inner) != 1 or whole is None:
            continue
        ((premise, (*labels, first, last)),), (start, end) = inner.items(), whole[-2:]
        if not all(isinstance(own, Free) for own in (first, last, start, end)) or (first is start) == (last is end):
            continue
        shift = {last: start, end: last} if first is start else {start: first, first: end}
        steps = [substitute(own, shift) for own in rule.premises if own is not premise]
        rest = relation.of([*labels, *((last, end) if first is start else (start, first))])
        yield mk_rule([rest, *steps], relation.of([*map(_at_the_rear, whole[:-2]), start, end]))


def _liftings(relation: Relation, step: Relation) -> Iterator[Term]:
    """Where a step inside a constructor is a step, so are many."""
    labels = relation.variables()[:-2]
    for rule in step.rules() if relation.has_ends and step.types[-2:] == relation.types[-2:] else ():
        inner = {own: columns for own in rule.premises if (columns := step.columns_of(own))}
        if len(inner) == 1 and (whole := step.columns_of(rule.conclusion)):
            premises = [relation.of([*labels, *inner[own][-2:]]) if own in inner else own for own in rule.premises]
            yield mk_rule(premises, relation.of([*labels, *whole[-2:]]))


def _inclusions(smaller: Relation, larger: Relation) -> Iterator[Term]:
    variables = smaller.variables()
    for chosen in permutations(variables, len(larger.types)):
        if [*map(type_of, chosen)] == larger.types and (conclusion := larger.of(chosen)) is not smaller.of(variables):
            yield mk_rule([smaller.of(variables)], conclusion)


def steps_of(context: Context, relation: Relation) -> list[Relation]:
    """The other relations that its rules ask for."""
    found = (relation_in(context, premise) for rule in relation.rules() for premise in rule.premises)
    others = {own.judgement.relation: own for own in found if own}
    return [own for name, own in others.items() if name is not relation.judgement.relation]


def missing_rules(context: Context, wanted: Relation, given: Sequence[Relation]) -> Iterator[Term]:
    """They conclude `wanted`, some of them from the relations that are `given`."""
    yield from _at_the_other_end(wanted)
    yield from _compositions(wanted)
    yield from (own for step in steps_of(context, wanted) for own in _liftings(wanted, step))
    yield from (own for smaller in given for own in _inclusions(smaller, wanted))


def determinism(relation: Relation) -> Term:
    columns, other = relation.variables(), relation.variables("2")[-1]
    return mk_rule([relation.of(columns), relation.of([*columns[:-1], other])], mk_eq(columns[-1], other))
