"""`inductive`: the least predicate closed under its rules, which exists if it occurs only positively in them."""

from __future__ import annotations

from collections.abc import Sequence
from functools import reduce

from hol import logic
from hol.definitions import DefinedBy, Definition
from hol.errors import Unsupported
from hol.logic import FALSE, args_of, dest_rule, mk_binder, mk_conj, mk_connective, mk_eq, mk_rule
from hol.terms import Abs, App, Const, Free, Term, frees, mk_abs, mk_app, strip_app, substitute
from hol.types import BOOL, mk_fun, strip_fun
from hol_engine import names
from hol_engine.cursor import Cursor
from hol_engine.matching import occurs
from hol_engine.scope import DEFINITIONS
from hol_engine.syntax.trees import Refused
from hol_engine.theory.builder import Builder, theorem
from hol_engine.theory.functions import check_closed

_BINDERS = (logic.ALL, logic.EX, logic.META_ALL)


def _check_positive(predicate: Free, parameters: Sequence[Free], formula: Term, positive: bool = True) -> None:
    if not occurs(predicate, formula):
        return
    head, args = strip_app(formula)
    name = head.name if isinstance(head, Const) else ""
    if head is predicate and not any(occurs(predicate, arg) for arg in args):
        if not positive:
            raise Refused("this rule is not monotone: the predicate occurs negatively in a premise")
        if list(args[: len(parameters)]) != list(parameters):
            raise Refused("the predicate's parameters change in a rule")
        parts = []
    elif isinstance(formula, Abs):
        parts = [(formula.body, positive)]
    elif name in (logic.CONJ, logic.DISJ, *_BINDERS, logic.NOT):
        parts = [(arg, positive != (name == logic.NOT)) for arg in args]
    elif name in (logic.IMP, logic.META_IMP) and len(args) == 2:
        parts = [(args[0], not positive), (args[1], positive)]
    elif name in (names.BALL, names.BEX) and len(args) == 2 and not occurs(predicate, args[0]):
        parts = [(args[1], positive)]
    else:
        raise Unsupported("a rule whose monotonicity needs a lemma")
    for part, sign in parts:
        _check_positive(predicate, parameters, part, sign)


def _bind(binder: str, variables: Sequence[Free], body: Term) -> Term:
    return reduce(lambda inner, variable: mk_binder(binder, variable, inner), reversed(variables), body)


def inductive_command(builder: Builder, cursor: Cursor) -> None:
    specification = builder.read_specification(cursor)
    if len(specification.variables) > 1:
        raise Unsupported("mutually inductive predicates")
    (variable,), parameters = specification.variables, list(specification.parameters)
    argument_types, result = strip_fun(variable.type)
    rules = [dest_rule(formula) for formula in specification.formulas]
    for rule in rules:
        head, arguments = strip_app(rule.conclusion)
        if result is not BOOL or head is not variable or any(occurs(variable, argument) for argument in arguments):
            raise Refused("a rule must conclude the predicate that it defines")
        for formula in (*rule.premises, rule.conclusion):
            _check_positive(variable, parameters, formula)
        check_closed(variable, [rule.body], rule.body, ())
    constants = builder.add_constants(specification)
    predicate, name = mk_app(constants[variable], parameters), builder.long_name(specification.declared[0].name)
    subjects = [Free(f"a.{index}", type_) for index, type_ in enumerate(argument_types[len(parameters) :])]
    major, claim, thesis = (
        mk_app(predicate, subjects),
        Free("P.0", mk_fun([s.type for s in subjects], BOOL)),
        Free("P.0", BOOL),
    )
    ignored = [Free(f"p.{index}", parameter.type) for index, parameter in enumerate(parameters)]
    both = mk_connective(logic.CONJ, major, mk_app(claim, subjects))
    strengthened = reduce(lambda body, x: mk_abs(x, body), reversed([*ignored, *subjects]), both)
    steps, options, disjuncts = [], [], []
    for rule in rules:
        own = [v for v in frees(rule.body) if v is not variable and v not in parameters]
        values = strip_app(rule.conclusion)[1][len(parameters) :]
        premises = [substitute(premise, constants) for premise in rule.premises]
        assumed = [
            part
            for premise in rule.premises
            for part in _with_hypothesis(premise, variable, constants, claim, strengthened, len(parameters))
        ]
        equations = list(map(mk_eq, subjects, values))
        steps.append(_bind(logic.META_ALL, own, mk_rule(assumed, mk_app(claim, values))))
        options.append(_bind(logic.META_ALL, own, mk_rule([*equations, *premises], thesis)))
        disjuncts.append(_bind(logic.EX, own, mk_conj([*equations, *map(_in_object_logic, premises)])))
    labels = specification.labels
    # The cases are numbered only if no rule has a name.
    case_names = [label.name or "" for label in labels] if any(label.name for label in labels) else []
    introductions = [theorem(substitute(rule.body, constants)) for rule in rules]
    builder.note(f"{name}.intros", introductions)
    for label, introduction in zip(labels, introductions, strict=True):
        builder.note_as(label, [introduction], name)
    either = (
        reduce(lambda rest, part: mk_connective(logic.DISJ, part, rest), reversed(disjuncts[:-1]), disjuncts[-1])
        if rules
        else FALSE
    )
    builder.note(f"{name}.simps", [theorem(mk_eq(major, either))])
    induction = builder.note(
        f"{name}.induct", [theorem(mk_rule([major, *steps], mk_app(claim, subjects)), None, 1, case_names)]
    )
    cases = builder.note(f"{name}.cases", [theorem(mk_rule([major, *options], thesis), None, 1, case_names)])
    clauses, unfold = tuple(own.statement for own in introductions), f"{name.partition('.')[2]}.intros"
    definition = Definition(
        name,
        DefinedBy.INDUCTIVE,
        builder.origin,
        clauses,
        unfold,
        False,
        tuple(induction),
        tuple(cases),
        len(parameters),
    )
    builder.table.add(DEFINITIONS, name, definition)


def _with_hypothesis(
    premise: Term, variable: Free, constants: dict[Term, Term], claim: Free, strengthened: Term, parameters: int
) -> list[Term]:
    """A premise that only asserts the predicate gives two; deeper inside one, the two are a conjunction."""
    inner = dest_rule(premise)
    head, arguments = strip_app(inner.conclusion)
    if head is variable and not any(occurs(variable, condition) for condition in inner.premises):
        hypothesis = _bind(logic.META_ALL, inner.params, mk_rule(inner.premises, mk_app(claim, arguments[parameters:])))
        return [substitute(premise, constants), hypothesis]
    return [substitute(premise, {variable: strengthened})]


def _in_object_logic(formula: Term) -> Term:
    if parts := args_of(logic.META_IMP, 2, formula):
        return mk_connective(logic.IMP, *map(_in_object_logic, parts))
    binder = logic.dest_binder(logic.META_ALL, formula)
    if binder is None:
        return formula
    body = Abs(binder.hint, binder.type, _in_object_logic(binder.body))
    return App(Const(logic.ALL, mk_fun([mk_fun([binder.type], BOOL)], BOOL)), body)
