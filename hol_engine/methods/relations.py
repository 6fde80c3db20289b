"""The methods for a `termination` goal: `relation` takes a well-founded relation, `lexicographic_order` finds one."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from itertools import product

from hol import logic
from hol.errors import Unsupported
from hol.logic import Subgoal, premises_and_conclusion
from hol.terms import Abs, App, Const, Free, Term, Var, beta_app, constants, mk_abs, mk_app, strip_app, type_of
from hol.types import NAT, Type, TypeCon, mk_fun, subst_type
from hol_engine import names
from hol_engine.cursor import Cursor
from hol_engine.environment import Environment
from hol_engine.matching import Types, Values, fill, match
from hol_engine.methods.calls import Call, Goals, Method, on_first
from hol_engine.methods.classical import Reasoner
from hol_engine.methods.measures import Change, change_of, first_descent, sizes_of
from hol_engine.methods.numerals import mk_number
from hol_engine.methods.record import Cited, Record
from hol_engine.methods.resolution import backwards
from hol_engine.methods.simplifier import Looping, SimpSet
from hol_engine.scope import FACTS, TERMINATION_RULES, Named, Scope, Split, TerminationRule, Theorem
from hol_engine.syntax.cases import fresh_variable

_SPLITS = (Split(logic.IF, False),)


def termination_simps(scope: Scope) -> Sequence[Theorem]:
    found = scope.get(FACTS, "termination_simp")
    return found.theorems if isinstance(found, Named) else ()


def is_shown(goal: Subgoal, simps: SimpSet) -> bool:
    try:
        return not Reasoner(simps, _SPLITS, (), (), ()).auto(goal)
    except Looping:
        return False


def _rules_for(goal: Subgoal, scope: Scope) -> list[TerminationRule]:
    return [rule for own in constants(goal.conclusion) for rule in scope.all(TERMINATION_RULES, own.name)]


def _by_relation(goal: Subgoal, call: Call, record: Record, relation: Callable[[Type], Term]) -> Goals | None:
    """That the relation is well-founded, and that it holds of each recursive call. It is made for its type."""
    for rule in (own.theorem for own in _rules_for(goal, call.environment.scope)):
        conditions, conclusion = premises_and_conclusion(rule.statement)
        unknown = strip_app(conditions[0])[1][-1]
        values: Values = {}
        types: Types = {}
        if match(conclusion, goal.conclusion, values, types) and isinstance(unknown, Var):
            values[unknown] = relation(subst_type(unknown.type, types))
            parts = [replace(goal, conclusion=fill(condition, values, types)) for condition in conditions]
            return record.reduce(goal, parts, [Cited(rule, values, types)])
    return None


def relation_method(_: str, cursor: Cursor, environment: Environment) -> Method:
    text = cursor.text()

    def step(goal: Subgoal, call: Call) -> Goals | None:
        if any(rule.is_nested for rule in _rules_for(goal, environment.scope)):
            raise Unsupported("`relation` for a nested recursion")
        return _by_relation(goal, call, call.record, lambda type_: environment.read(text, type_))

    return on_first(step)


def lexicographic_order(*_: object) -> Method:
    def step(goal: Subgoal, call: Call) -> Goals | None:
        calls = _by_relation(goal, call, Record(), lambda type_: Free("R.", type_))
        order = None if calls is None else _order(calls[1:], call)
        parts = None if order is None else _by_relation(goal, call, call.record, lambda t: _measures(order, t))
        return [] if parts and all(_descends(part, call) for part in parts) else None

    return on_first(step)


def _simps(call: Call, record: Record) -> SimpSet:
    return SimpSet(call.environment.scope, call.deadline, record, termination_simps(call.environment.scope))


def _order(calls: Sequence[Subgoal], call: Call) -> list[Term] | None:
    """Measures, each of which shrinks at some of the calls that those before it leave, and grows at none."""

    def change(goal: Subgoal, measure: Term) -> Change:
        new, old = (beta_app(measure, side) for side in _new_and_old(goal))
        return change_of(new, old, lambda claim: is_shown(replace(goal, conclusion=claim), _simps(call, Record())))

    order: list[Term] = []
    while calls:
        domain = type_of(_new_and_old(calls[0])[0])
        descent = first_descent(calls, (*_sizes(domain), *_indicators(domain)), change)
        if descent is None:
            return None
        measure, calls = descent
        order.append(measure)
    return order


def _new_and_old(goal: Subgoal) -> Sequence[Term]:
    return strip_app(strip_app(goal.conclusion)[1][0])[1]


def _sides(type_: Type) -> Sequence[Type]:
    return type_.args if isinstance(type_, TypeCon) and type_.name == names.SUM else ()


def _by_side(type_: Type, branches: Sequence[Term]) -> Term:
    return mk_app(Const("Sum_Type.sum.case_sum", mk_fun([*map(type_of, branches), type_], NAT)), branches)


def _sizes(type_: Type) -> list[Term]:
    """The arguments of mutual functions are a sum, and each function has a measure of its own."""
    if sides := _sides(type_):
        return [_by_side(type_, branches) for branches in product(*map(_sizes, sides))]
    variable = fresh_variable("x", type_)
    return [mk_abs(variable, size) for size in sizes_of(variable)]


def _indicators(type_: Type) -> Iterator[Term]:
    """For each of mutual functions, the measure that is 1 at its calls and 0 at the others'."""
    if sides := _sides(type_):
        zeros = [Abs("x", side, mk_number(0, NAT)) for side in sides]
        yield from (_by_side(type_, [own, zeros[1]]) for own in _indicators(sides[0]))
        yield from (_by_side(type_, [zeros[0], own]) for own in _indicators(sides[1]))
    else:
        yield Abs("x", type_, mk_number(1, NAT))


def _measures(order: Sequence[Term], relation_type: Type) -> Term:
    pair = relation_type.args[0] if isinstance(relation_type, TypeCon) else relation_type
    measure = mk_fun(pair.args[:1] if isinstance(pair, TypeCon) else (), NAT)
    several = TypeCon(names.LIST, (measure,))
    items: Term = Const(names.NIL, several)
    for own in reversed(order):
        items = mk_app(Const(names.CONS, mk_fun([measure, several], several)), [own, items])
    return App(Const("List.measures", mk_fun([several], relation_type)), items)


def _descends(goal: Subgoal, call: Call) -> bool:
    """Takes the measures one by one, since the simplifier would lose sight of a `<=` in their disjunction."""
    for name in ("List.measures_less", "List.measures_lesseq", "List.wf_measures"):
        (rule,) = call.environment.named(name)
        for found in backwards(goal, *premises_and_conclusion(rule.statement)):
            parts = call.record.reduce(goal, *found.citing(rule))
            compared, later = parts[:1], parts[1:]
            if all(is_shown(part, _simps(call, call.record)) for part in compared):
                return all(_descends(part, call) for part in later)
    return False
