"""The atomic assertions. docs/selfie.md says what each means.

An atom's `solvers` list the values of one argument for which it can hold, given the others that they name. With
them a quantifier looks its witnesses up instead of trying every occurrence.
"""

from __future__ import annotations

from collections.abc import Callable, Collection, Iterator
from dataclasses import dataclass, field
from typing import Any

from hol.definitions import DefinedBy, Fact, Origin
from hol.logic import IF, MEMBER, dest_rule
from hol.precedents import WrittenInduction
from hol.terms import App, Const, Free, Term, Var, constants, subterms
from hol.types import Type, TypeCon, base_name, is_fun, strip_fun
from selfie.scene import Scene
from selfie.tables import NOWHERE, Region, Table, is_bound

TERM, OCCURRENCE, NUMBER, RULE = "term", "term_occ", "number", "rule"


@dataclass(frozen=True, slots=True)
class Solver:
    wanted: int
    given: tuple[int, ...]
    values: Callable[..., Collection[Any]]


@dataclass(frozen=True, slots=True)
class Atom:
    sorts: tuple[str, ...]
    holds: Callable[..., bool]
    solvers: tuple[Solver, ...] = field(default=())
    reads: str | None = None  # the part of the induction that it looks at


def _some(occurrence: int) -> tuple[int, ...]:
    return () if occurrence == NOWHERE else (occurrence,)


def _defined_by(*kinds: DefinedBy) -> Atom:
    return Atom((TERM,), lambda s, t, x: (found := s.definition(x)) is not None and found.defined_by in kinds)


def _in_region(region: Region) -> Atom:
    return Atom((OCCURRENCE,), lambda s, t, o: t.region[o] is region)


def _is_recursive(scene: Scene, _: Table, term: Term) -> bool:
    return any(len(clause.occurrences_of.get(term, ())) > 1 for clause in scene.clauses(term))


def _mentioned_types(type_: Type) -> Iterator[str]:
    if isinstance(type_, TypeCon):
        yield type_.name
        for argument in type_.args:
            yield from _mentioned_types(argument)


def has_recursive_type(scene: Scene, table: Table, term: Term) -> bool:
    datatype = scene.datatype(table.type(term))
    if datatype is None:
        return False
    fields = {name for c in datatype.constructors for part in strip_fun(c.type)[0] for name in _mentioned_types(part)}
    mutual = any(
        len(dest_rule(rule.statement).premises) > len(datatype.constructors) for rule in datatype.induction_rules
    )
    return datatype.type.name in fields or mutual


def _is_rule_of(scene: Scene, _: Table, rule: Fact, term: Term) -> bool:
    definition = scene.definition(term)
    return definition is not None and any(own.name == rule.name for own in definition.induction_rules)


def _is_scrutinee(_: Scene, table: Table, occurrence: int) -> bool:
    head = table.head_over(occurrence)
    if head == NOWHERE or not isinstance(function := table.term[head], Const):
        return False
    if function.name == IF:
        return table.position[occurrence] == 1
    return base_name(function.name).startswith("case_") and table.arguments(head)[-1] == occurrence


def _is_predicate(_: Scene, table: Table, head: int) -> bool:
    application = table.parent[head] if table.position[head] == 0 else head
    if table.parent[application] == NOWHERE:
        return True
    over = table.head_over(application)
    is_set = table.position[application] == 2 and getattr(table.term[over], "name", None) == MEMBER
    return is_set and table.parent[table.parent[application]] == NOWHERE


def _is_fixed(scene: Scene, _: Table, term: Term) -> bool:
    return isinstance(term, Free) and term.name in scene.context.fixed_variables()


def _is_nth_induction_term(scene: Scene, _: Table, term: Term, number: int) -> bool:
    return any(0 < number <= len(group) and group[number - 1] is term for group in scene.groups)


def _is_nth_recursion_argument(scene: Scene, _: Table, term: Term, number: int, function: Term) -> bool:
    definition = scene.definition(function)
    return definition is not None and _is_nth_induction_term(scene, _, term, number - definition.parameters)


def _of_precedent(sorts: tuple[str, ...], holds: Callable[..., bool]) -> Atom:
    def of_nth(scene: Scene, _: Table, number: int, *arguments: object) -> bool:
        return 0 < number <= len(scene.precedents) and holds(scene.precedents[number - 1], *arguments)

    return Atom((NUMBER, *sorts), of_nth)


def _is_spelt(term: Term, words: Collection[str]) -> bool:
    return isinstance(term, Free) and term.name in words


def _cites(precedent: WrittenInduction, rule: Fact) -> bool:
    return precedent.rule == rule.name.partition("[")[0].partition("(")[0]


_SAME_TERMS = Atom((TERM, TERM), lambda s, t, x, y: x is y)

ATOMS: dict[str, Atom] = {
    "term_is_free": Atom((TERM,), lambda s, t, x: isinstance(x, Free | Var) and not is_bound(x)),
    "term_is_bound": Atom((TERM,), lambda s, t, x: is_bound(x)),
    "term_is_fixed": Atom((TERM,), _is_fixed),
    "term_is_constant": Atom((TERM,), lambda s, t, x: isinstance(x, Const)),
    "term_is_compound": Atom((TERM,), lambda s, t, x: isinstance(x, App)),
    "are_same_term": _SAME_TERMS,
    "are_same_terms": _SAME_TERMS,
    "is_subterm_of": Atom((TERM, TERM), lambda s, t, x, y: x is y or (isinstance(y, App) and x in subterms(y))),
    "is_constructor": Atom((TERM,), lambda s, t, x: s.is_constructor(t, x)),
    "is_defined_by_fun": _defined_by(DefinedBy.FUN),
    "is_defined_by_primrec": _defined_by(DefinedBy.PRIMREC),
    "is_defined_by_definition": _defined_by(DefinedBy.DEFINITION),
    "is_defined_by_inductive": _defined_by(DefinedBy.INDUCTIVE),
    "is_recursive": Atom((TERM,), _is_recursive),
    "is_from_library": Atom((TERM,), lambda s, t, x: (d := s.definition(x)) is None or d.origin is Origin.LIBRARY),
    "has_recursive_type": Atom((TERM,), has_recursive_type),
    "has_own_type": Atom((TERM,), lambda s, t, x: (d := s.datatype(t.type(x))) is not None and d.origin is Origin.USER),
    "has_function_type": Atom((TERM,), lambda s, t, x: is_fun(t.type(x))),
    "is_occurrence_of": Atom(
        (OCCURRENCE, TERM),
        lambda s, t, o, x: t.term[o] is x,
        (Solver(1, (0,), lambda t, o: (t.term[o],)), Solver(0, (1,), lambda t, x: t.occurrences_of.get(x, ()))),
    ),
    "are_same_occurrence": Atom((OCCURRENCE, OCCURRENCE), lambda s, t, o, p: o == p),
    "are_of_same_term": Atom(
        (OCCURRENCE, OCCURRENCE),
        lambda s, t, o, p: t.term[o] is t.term[p],
        tuple(Solver(i, (1 - i,), lambda t, o: t.occurrences_of[t.term[o]]) for i in (0, 1)),
    ),
    "is_nth_argument_of": Atom(
        (OCCURRENCE, NUMBER, OCCURRENCE),
        lambda s, t, o, n, f: t.position[o] == n > 0 and t.parent[o] + 1 == f,
        (
            Solver(0, (1, 2), lambda t, n, f: t.arguments(f)[n - 1 : n]),
            Solver(0, (2,), lambda t, f: t.arguments(f)),
            Solver(1, (0,), lambda t, o: (t.position[o],)),
            Solver(2, (0,), lambda t, o: _some(t.head_over(o))),
        ),
    ),
    "is_nth_argument_in": Atom(
        (OCCURRENCE, NUMBER, OCCURRENCE),
        lambda s, t, o, n, whole: t.position[o] == n > 0 and t.parent[o] == whole,
        (Solver(0, (2,), lambda t, whole: t.children[whole]), Solver(2, (0,), lambda t, o: _some(t.parent[o]))),
    ),
    "is_argument_of": Atom(
        (OCCURRENCE, OCCURRENCE),
        lambda s, t, o, f: t.head_over(o) == f,
        (Solver(0, (1,), lambda t, f: t.arguments(f)), Solver(1, (0,), lambda t, o: _some(t.head_over(o)))),
    ),
    "is_within_nth_argument_of": Atom(
        (OCCURRENCE, NUMBER, OCCURRENCE),
        lambda s, t, o, n, f: t.argument_number(o, f) == n > 0,
        (Solver(1, (0, 2), lambda t, o, f: (t.argument_number(o, f),)), Solver(2, (0,), lambda t, o: t.heads_above(o))),
    ),
    "is_within": Atom(
        (OCCURRENCE, OCCURRENCE),
        lambda s, t, o, whole: t.contains(whole, o),
        (Solver(0, (1,), lambda t, whole: range(whole, t.end[whole])),),
    ),
    "is_head_of": Atom(
        (OCCURRENCE, OCCURRENCE),
        lambda s, t, f, whole: f == (whole + 1 if isinstance(t.term[whole], App) else whole),
        (
            Solver(0, (1,), lambda t, whole: (whole + 1 if isinstance(t.term[whole], App) else whole,)),
            Solver(1, (0,), lambda t, f: (f, *_some(t.parent[f]))),
        ),
    ),
    "is_left_hand_side": Atom((OCCURRENCE,), lambda s, t, o: o == t.left, (Solver(0, (), lambda t: (t.left,)),)),
    "is_right_hand_side": Atom((OCCURRENCE,), lambda s, t, o: o == t.right, (Solver(0, (), lambda t: _some(t.right)),)),
    "is_in_left_hand_side": Atom((OCCURRENCE,), lambda s, t, o: t.contains(t.left, o)),
    "is_in_conclusion": _in_region(Region.CONCLUSION),
    "is_in_premise": _in_region(Region.PREMISE),
    "is_in_chained_fact": _in_region(Region.CHAINED),
    "is_in_first_assumption": Atom((OCCURRENCE,), lambda s, t, o: len(t.roots) > 1 and t.contains(0, o)),
    "is_predicate": Atom((OCCURRENCE,), _is_predicate),
    "is_scrutinee": Atom((OCCURRENCE,), _is_scrutinee),
    "are_same_number": Atom((NUMBER, NUMBER), lambda s, t, m, n: m == n),
    "is_less_than": Atom((NUMBER, NUMBER), lambda s, t, m, n: m < n),
    "is_parameter_of": Atom(
        (NUMBER, TERM), lambda s, t, n, f: (d := s.definition(f)) is not None and n <= d.parameters
    ),
    "is_nth_induction_term": Atom((TERM, NUMBER), _is_nth_induction_term, reads="induction"),
    "is_induction_term_for": Atom((TERM, NUMBER, TERM), _is_nth_recursion_argument, reads="induction"),
    "is_rule_of": Atom((RULE, TERM), _is_rule_of),
    "rule_consumes_fact": Atom((RULE,), lambda s, t, r: r.consumes > 0),
    "rule_is_from_library": Atom((RULE,), lambda s, t, r: r.origin is Origin.LIBRARY),
    "rule_is_stated": Atom((RULE,), lambda s, t, r: r.is_stated),
    "rule_has_one_case": Atom((RULE,), lambda s, t, r: len(dest_rule(r.statement).premises) == r.consumes + 1),
    "rule_has_precedent": Atom((RULE,), lambda s, t, r: any(_cites(precedent, r) for precedent in s.precedents)),
    "precedent_has_rule": _of_precedent((RULE,), _cites),
    "precedent_names_no_rule": _of_precedent((), lambda precedent: precedent.rule is None),
    "precedent_inducts_on": _of_precedent((TERM,), lambda precedent, x: _is_spelt(x, precedent.terms)),
    "precedent_generalises": _of_precedent((TERM,), lambda precedent, x: _is_spelt(x, precedent.arbitrary)),
    "rule_mentions": Atom(
        (RULE, TERM), lambda s, t, r, x: isinstance(x, Const) and any(c.name == x.name for c in constants(r.statement))
    ),
}
