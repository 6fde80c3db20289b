"""The atomic assertions. Each one's type is read from its annotations, and docs/selfie-reference.md lists them all.

An atom may have an index for a parameter: a function of the other arguments that gives every value for which the atom
can hold. The compiler loops over that instead of the quantifier's whole domain.
"""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from enum import Enum, Flag, auto
from typing import TypeVar

from hol.definitions import DefinedBy, Origin
from hol.logic import IF, LOGICAL, dest_eq
from hol.terms import Abs, App, Const, Free, Term, Var, type_of
from hol.types import Type, TypeCon, is_fun, strip_fun
from selfie.language.scope import Scope
from selfie.language.tables import Occurrence, Region, Side, is_bound
from selfie.rules import Rule

F = TypeVar("F", bound=Callable[..., object])
Index = Callable[..., Sequence[object]]


class Sort(Enum):
    ASSERTION = "an assertion"
    TERM = "a term"
    OCCURRENCE = "an occurrence"
    RULE = "a rule"
    NUMBER = "a number"


class Reads(Flag):
    """What a verdict depends on, besides the goal."""

    NOTHING = 0
    TERMS = auto()
    ARBITRARY = auto()
    RULES = auto()
    CLAUSES = auto()


@dataclass(frozen=True, slots=True)
class Atom:
    function: Callable[..., object]
    takes_scope: bool
    parameters: tuple[Sort, ...]
    result: Sort
    reads: Reads
    indices: Mapping[int, Index]


ATOMS: dict[str, Atom] = {}
_SORTS = {"bool": Sort.ASSERTION, "Term": Sort.TERM, "Occurrence": Sort.OCCURRENCE, "Rule": Sort.RULE, "int": Sort.NUMBER}


def atom(reads: Reads = Reads.NOTHING, **indices: Index) -> Callable[[F], F]:
    """An index is named after its parameter, and takes the scope and the other arguments."""

    def register(function: F) -> F:
        sorts = {name: _SORTS[text] for name, text in function.__annotations__.items() if name != "scope"}
        result = sorts.pop("return")
        by_position = {list(sorts).index(name): index for name, index in indices.items()}
        takes_scope = "scope" in function.__annotations__
        ATOMS[function.__name__] = Atom(function, takes_scope, tuple(sorts.values()), result, reads, by_position)
        return function

    return register


def _position(_: Scope, argument: Occurrence, __: Occurrence) -> Sequence[int]:
    return (argument.position,) if argument.position > 0 else ()


def _caller(_: Scope, argument: Occurrence, *__: object) -> Sequence[Occurrence]:
    return (argument.parent,) if argument.parent else ()


def _ancestors(_: Scope, inner: Occurrence) -> list[Occurrence]:
    found = [inner]
    while parent := found[-1].parent:
        found.append(parent)
    return found


# From occurrences to terms


@atom()
def term_of(occurrence: Occurrence) -> Term:
    return occurrence.term


@atom()
def head_of(call: Occurrence) -> Term:
    return call.head.term


# Terms


@atom()
def are_same_term(one: Term, other: Term) -> bool:
    return one is other


ATOMS["are_same_terms"] = ATOMS["are_same_term"]  # the paper spells it both ways


@atom(term=lambda scope: [term for term in scope.table.terms if isinstance(term, Free)])
def term_is_free(term: Term) -> bool:
    return isinstance(term, Free)


@atom()
def term_is_variable(term: Term) -> bool:
    return isinstance(term, (Free, Var))


@atom()
def term_is_bound(term: Term) -> bool:
    return is_bound(term)


@atom(term=lambda scope: [term for term in scope.table.terms if isinstance(term, Const)])
def term_is_constant(term: Term) -> bool:
    return isinstance(term, Const)


@atom()
def term_is_application(term: Term) -> bool:
    return isinstance(term, App)


@atom()
def term_is_lambda(term: Term) -> bool:
    return isinstance(term, Abs)


@atom()
def term_is_connective(term: Term) -> bool:
    return isinstance(term, Const) and term.name in LOGICAL


@atom()
def term_is_fixed(scope: Scope, term: Term) -> bool:
    return isinstance(term, Free) and term.name in scope.trial.context.fixed_variables()


def _type(scope: Scope, term: Term) -> Type:
    return (scope.table if term in scope.table.of else scope.trial.goal.table).type_of(term)


@atom()
def term_is_constructor(scope: Scope, term: Term) -> bool:
    if not isinstance(term, Const):
        return False
    datatype = scope.trial.datatype(strip_fun(_type(scope, term))[1])
    return term.name.isdecimal() or bool(datatype and any(each.name == term.name for each in datatype.constructors))


@atom()
def is_subterm_of(part: Term, whole: Term) -> bool:
    pending = [whole]
    while pending:
        term = pending.pop()
        if term is part or (isinstance(term, Const) and isinstance(part, Const) and term.name == part.name):
            return True
        if isinstance(term, App):
            pending += (term.head, *term.args)
        elif isinstance(term, Abs):
            pending.append(term.body)
    return False


# Types


@atom()
def have_same_type(scope: Scope, one: Term, other: Term) -> bool:
    return _type(scope, one) is _type(scope, other)


@atom()
def has_function_type(scope: Scope, term: Term) -> bool:
    return is_fun(_type(scope, term))


def _mentions(type_: Type, name: str) -> bool:
    return isinstance(type_, TypeCon) and (type_.name == name or any(_mentions(each, name) for each in type_.args))


@atom()
def has_recursive_datatype(scope: Scope, term: Term) -> bool:
    datatype = scope.trial.datatype(_type(scope, term))
    return datatype is not None and any(
        _mentions(field, datatype.type.name) for each in datatype.constructors for field in strip_fun(each.type)[0]
    )


@atom()
def has_user_datatype(scope: Scope, term: Term) -> bool:
    datatype = scope.trial.datatype(_type(scope, term))
    return datatype is not None and datatype.origin is not Origin.LIBRARY


# How constants were defined


def _is_defined_by(scope: Scope, term: Term, way: DefinedBy) -> bool:
    definition = scope.trial.definition(term)
    return definition is not None and definition.defined_by is way


@atom()
def is_defined_by_fun(scope: Scope, term: Term) -> bool:
    return _is_defined_by(scope, term, DefinedBy.FUN)


@atom()
def is_defined_by_primrec(scope: Scope, term: Term) -> bool:
    return _is_defined_by(scope, term, DefinedBy.PRIMREC)


@atom()
def is_defined_by_inductive(scope: Scope, term: Term) -> bool:
    return _is_defined_by(scope, term, DefinedBy.INDUCTIVE)


@atom()
def is_defined_by_definition(scope: Scope, term: Term) -> bool:
    return _is_defined_by(scope, term, DefinedBy.DEFINITION)


@atom()
def is_defined_by_user(scope: Scope, term: Term) -> bool:
    definition = scope.trial.definition(term)
    return definition is not None and definition.origin is not Origin.LIBRARY


@atom()
def has_definition(scope: Scope, term: Term) -> bool:
    return scope.trial.definition(term) is not None


# Occurrences


@atom()
def are_same_occurrence(one: Occurrence, other: Occurrence) -> bool:
    return one is other


@atom(one=lambda scope, other: scope.table.of[other.term], other=lambda scope, one: scope.table.of[one.term])
def are_of_same_term(one: Occurrence, other: Occurrence) -> bool:
    return one.term is other.term


@atom(call=lambda scope: scope.table.calls)
def is_call(call: Occurrence) -> bool:
    return bool(call.arguments)


@atom(call=lambda scope, function: [o.parent for o in scope.table.of.get(function, ()) if o.position == 0])
def is_call_of(call: Occurrence, function: Term) -> bool:
    return call.head.term is function and call.head is not call


@atom(argument=lambda _, call: call.arguments, call=_caller)
def is_argument_in(argument: Occurrence, call: Occurrence) -> bool:
    return argument.parent is call and argument.position > 0


@atom(argument=lambda _, n, call: call.arguments[n - 1 : n], n=_position, call=_caller)
def is_nth_argument_in(argument: Occurrence, n: int, call: Occurrence) -> bool:
    return argument.parent is call and argument.position == n > 0


@atom(
    argument=lambda _, n, head: head.parent.arguments[n - 1 : n] if head.parent else (),
    n=_position,
    head=lambda _, argument, n: (argument.parent.head,) if argument.parent else (),
)
def is_nth_argument_of(argument: Occurrence, n: int, head: Occurrence) -> bool:
    return argument.parent is head.parent and head.position == 0 and argument.position == n > 0


@atom(inner=lambda scope, outer: scope.table.occurrences[outer.start : outer.end + 1], outer=_ancestors)
def is_inside(inner: Occurrence, outer: Occurrence) -> bool:
    return outer.start <= inner.start <= outer.end


@atom()
def occurs_inside(scope: Scope, term: Term, outer: Occurrence) -> bool:
    return any(outer.start <= inner.start <= outer.end for inner in scope.table.of.get(term, ()))


@atom()
def is_before(one: Occurrence, other: Occurrence) -> bool:
    return one.start < other.start


@atom(occurrence=lambda scope: scope.table.statements)
def is_statement(occurrence: Occurrence) -> bool:
    return occurrence.parent is None


@atom()
def is_in_conclusion(occurrence: Occurrence) -> bool:
    return occurrence.region is Region.CONCLUSION


@atom()
def is_in_premise(occurrence: Occurrence) -> bool:
    return occurrence.region is not Region.CONCLUSION


@atom()
def is_in_chained_fact(occurrence: Occurrence) -> bool:
    return occurrence.region is Region.CHAINED


@atom(occurrence=lambda scope: scope.table.calls)
def is_equation(occurrence: Occurrence) -> bool:
    return dest_eq(occurrence.term) is not None


@atom(occurrence=lambda scope: scope.table.left_sides)
def is_left_hand_side(occurrence: Occurrence) -> bool:
    return occurrence.side is Side.LEFT and occurrence.parent is not None and occurrence.parent.parent is None


@atom(occurrence=lambda scope: scope.table.right_sides)
def is_right_hand_side(occurrence: Occurrence) -> bool:
    return occurrence.side is Side.RIGHT and occurrence.parent is not None and occurrence.parent.parent is None


@atom()
def is_in_left_hand_side(occurrence: Occurrence) -> bool:
    return occurrence.side is Side.LEFT


@atom()
def is_in_right_hand_side(occurrence: Occurrence) -> bool:
    return occurrence.side is Side.RIGHT


@atom()
def is_case_subject(scope: Scope, occurrence: Occurrence) -> bool:
    head = occurrence.parent.head.term if occurrence.parent else None
    if not (isinstance(head, Const) and "case_" in head.name):
        return False
    datatype = scope.trial.datatype(type_of(occurrence.original))
    return (
        datatype is not None
        and datatype.case_constant == head.name
        and occurrence.position == len(datatype.constructors) + 1
    )


@atom()
def is_in_condition(occurrence: Occurrence) -> bool:
    while parent := occurrence.parent:
        if occurrence.position == 1 and isinstance(head := parent.head.term, Const) and head.name == IF:
            return True
        occurrence = parent
    return False


# Numbers


@atom()
def are_same_number(one: int, other: int) -> bool:
    return one == other


@atom()
def is_less_than(one: int, other: int) -> bool:
    return one < other


# The induction


@atom(Reads.TERMS)
def is_induction_term(scope: Scope, term: Term) -> bool:
    return term in scope.trial.terms


@atom(Reads.TERMS)
def is_nth_induction_term(scope: Scope, term: Term, n: int) -> bool:
    return term in scope.trial.terms[n - 1 : n]


@atom(Reads.TERMS)
def terms_are_implicit(scope: Scope) -> bool:
    return scope.trial.induction.implicit


@atom(Reads.TERMS)
def is_simultaneous(scope: Scope) -> bool:
    return bool(scope.trial.induction.groups)


@atom(Reads.ARBITRARY)
def is_arbitrary(scope: Scope, term: Term) -> bool:
    return term in scope.trial.arbitrary


# Rules


@atom()
def is_rule_of(rule: Rule, term: Term) -> bool:
    return isinstance(term, Const) and rule.constant == term.name


@atom(Reads.TERMS)
def rule_follows_call(scope: Scope, rule: Rule, call: Occurrence) -> bool:
    if not is_rule_of(rule, call.head.term):
        return False
    definition = scope.trial.definition(call.head.term)
    arguments = call.arguments[definition.parameters if definition else 0 :][: len(rule.variables)]
    return tuple(argument.term for argument in arguments) == scope.trial.terms


@atom()
def rule_is_from_function(rule: Rule) -> bool:
    return rule.constant is not None and not rule.is_for_predicate


@atom()
def rule_is_from_predicate(rule: Rule) -> bool:
    return rule.is_for_predicate


@atom()
def rule_is_from_library(rule: Rule) -> bool:
    return rule.origin is Origin.LIBRARY


@atom()
def rule_consumes_fact(rule: Rule) -> bool:
    return bool(rule.majors)


@atom()
def rule_consumes_several(rule: Rule) -> bool:
    return len(rule.majors) > 1


@atom()
def rule_consumes(rule: Rule, statement: Occurrence) -> bool:
    return statement.parent is None and is_in_premise(statement) and rule.instance([statement.original]) is not None


@atom()
def rule_has_hypothesis(rule: Rule) -> bool:
    return rule.has_hypothesis


@atom()
def rule_is_strong(rule: Rule) -> bool:
    return rule.is_strong


@atom()
def rule_builds_with_function(scope: Scope, rule: Rule) -> bool:
    return not rule.is_strong and any(map(scope.trial.context.definition, rule.constants))


@atom()
def rule_mentions(rule: Rule, term: Term) -> bool:
    return isinstance(term, Const) and term.name in rule.constants
