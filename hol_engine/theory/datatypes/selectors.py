"""The selectors and discriminators of a datatype that asks for them."""

from __future__ import annotations

from collections.abc import Collection, Sequence

from hol.errors import Unsupported
from hol.logic import FALSE, TRUE, mk_eq, mk_not
from hol.terms import App, Const, Free, Term, constants, strip_app, subst_types, type_of
from hol.types import BOOL, Type, TypeVar, match_type, mk_fun
from hol_engine.environment import generalise
from hol_engine.syntax.trees import Refused
from hol_engine.theory.builder import Builder, head_of_equation, theorem
from hol_engine.theory.datatypes.drafts import Draft, Row, member
from hol_engine.theory.functions import check_closed
from hol_engine.theory.patterns import check_patterns


def define_selectors(builder: Builder, draft: Draft, rows: Sequence[Row]) -> tuple[tuple[str, ...], ...]:
    """The result names each constructor's selectors."""
    if not draft.has_selectors:
        return ()
    selectors: dict[str, Const] = {}
    equations, table = [], []
    for row, alternative in zip(rows, draft.alternatives, strict=True):
        own = []
        for index, (written, variable) in enumerate(zip(alternative.selectors, row.variables, strict=True), 1):
            name = member(draft, written or f"un_{row.name}{index if len(row.variables) > 1 else ''}")
            if name not in selectors:
                selectors[name] = builder.add_constant(name, mk_fun([draft.type], variable.type))
            if selectors[name].type is not mk_fun([draft.type], variable.type) or name in own:
                raise Refused(f"the selector `{written}` has two meanings")
            equations.append(mk_eq(App(selectors[name], row.value), variable))
            own.append(name)
        table.append(tuple(own))
    for text in draft.defaults:
        equations.append(_default(builder, text, draft, equations, selectors.values()))
    places: list[Term] = [*selectors.values(), *(row.constructor for row in rows)]
    equations.sort(key=lambda equation: list(map(places.index, _selector_and_constructor(equation))))
    builder.note(f"{draft.type.name}.sel", list(map(theorem, equations)), is_simp=True)
    _define_discriminators(builder, draft, rows)
    return tuple(table)


def _selector_and_constructor(equation: Term) -> tuple[Term, Term]:
    selector, (value,), _ = head_of_equation(equation)
    return selector, strip_app(value)[0]


def _default(builder: Builder, text: str, draft: Draft, settled: Sequence[Term], selectors: Collection[Const]) -> Term:
    """An equation for a selector on a constructor that lacks it."""
    written = builder.environment().read(text, BOOL)
    selector, arguments, value = head_of_equation(written)
    types: dict[TypeVar, Type] = {}
    if len(arguments) == 1 and match_type(type_of(generalise(arguments[0])), draft.type, types):
        check_patterns(arguments, builder.scope, Unsupported)
        check_closed(selector, arguments, value, ())
        equation = subst_types(written, {TypeVar(variable.name[1:], variable.sort): t for variable, t in types.items()})
        case = _selector_and_constructor(equation)
        is_open = case[0] in selectors and case not in map(_selector_and_constructor, settled)
        is_flat = isinstance(case[1], Const) and all(isinstance(field, Free) for field in strip_app(arguments[0])[1])
        if is_open and is_flat and {own.name for own in selectors}.isdisjoint(used.name for used in constants(value)):
            return equation
    raise Unsupported("this default of a selector")


def _define_discriminators(builder: Builder, draft: Draft, rows: Sequence[Row]) -> None:
    # These are tested for by the name that the user gave, or by an equation.
    is_testable = [bool(a.discriminator) or not a.fields for a in draft.alternatives]
    tests = []
    for row, alternative in zip(rows, draft.alternatives, strict=True):
        is_other = len(rows) == 2 and (is_testable[1] if row is rows[0] else is_testable[0] or not is_testable[1])
        is_implied = len(rows) == 1 or not row.variables or is_other
        if alternative.discriminator or not is_implied:
            name = member(draft, alternative.discriminator or f"is_{row.name}")
            test = builder.add_constant(name, mk_fun([draft.type], BOOL))
            cases = [theorem(mk_eq(App(test, other.value), TRUE if other is row else FALSE)) for other in rows]
            builder.add_definition(name, None, cases)
            tests += [App(test, other.value) if other is row else mk_not(App(test, other.value)) for other in rows]
    builder.note(f"{draft.type.name}.disc", list(map(theorem, tests)), is_simp=True)
