"""The laws that testing finds for the sizes of a function's results. Each is sought once in a search."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from enum import Enum, auto
from itertools import permutations
from typing import TYPE_CHECKING

from conjectures.signature import is_constructor, signature_of
from conjectures.statements import canonical, variables_for
from hol.deadline import Deadline
from hol.definitions import Fact
from hol.logic import ACCESSIBLE, conjuncts, dest_eq, dest_rule, mk_conj, mk_rule
from hol.terms import (
    App,
    Const,
    Free,
    Term,
    Var,
    head_name,
    match,
    mk_app,
    strip_app,
    subst_types,
    substitute,
    subterms,
    type_of,
)
from hol.types import Type, TypeVar, match_type, strip_fun
from proof_search.moves.view import View

if TYPE_CHECKING:
    from conjectures.sizes import SizeLaws


class Use(Enum):
    SIMP = auto()
    DEST = auto()
    INSTANCE = auto()  # for each call in the subgoal


@dataclass(frozen=True, slots=True)
class Law:
    statement: Term
    function: Const
    is_exact: bool
    use: Use


def _law_of_call(premises: Sequence[Term], claim: Term, function: Const, is_exact: bool) -> Law:
    use = Use.SIMP if all(map(dest_eq, conjuncts(claim))) else Use.INSTANCE
    return Law(canonical(mk_rule(premises, claim)), function, is_exact, use)


def is_wrapper(view: View, function: Term) -> bool:
    return all(callee != head_name(function) for _, callee in signature_of(view.context, [function]).calls)


def helpers_among(view: View, functions: Iterable[Term]) -> list[Const]:
    """Those that compute something, and that the simplifier does not just replace by their definitions."""

    def is_helper(function: Const) -> bool:
        definition = view.context.definition(function.name)
        if definition and definition.is_simp and len(definition.clauses) == 1 and is_wrapper(view, function):
            sides = dest_eq(dest_rule(definition.clauses[0]).conclusion)
            return not (sides and all(isinstance(own, Var) for own in strip_app(sides[0])[1]))
        return definition is not None and not is_constructor(view.context, function)

    return [own for own in dict.fromkeys(functions) if isinstance(own, Const) and is_helper(own)]


def _tested(
    view: View, results: Sequence[Term], arguments: Sequence[Free], premises: Sequence[Term], deadline: Deadline
) -> SizeLaws:
    from conjectures.sizes import size_laws

    known = view.resources.lemmas.size_laws
    if (key := (*results, *premises)) not in known:
        known[key] = size_laws(results, arguments, premises, view.resources.trial.tester, deadline)
    return known[key]


def laws_of_call(view: View, function: Const, deadline: Deadline) -> tuple[list[Free], SizeLaws]:
    arguments = variables_for(strip_fun(function.type)[0])
    return arguments, _tested(view, [mk_app(function, arguments)], arguments, (), deadline)


def partial_rules(view: View, function: Const) -> list[Fact]:
    """`pinduct`, with a rule for each function of the family, while their termination is open."""
    definition = view.context.definition(function.name)
    rules = definition.induction_rules if definition else ()
    return [
        rule for rule in rules if any(head_name(own) == ACCESSIBLE for own in dest_rule(rule.statement).premises[:1])
    ]


def own_partial_rule(view: View, function: Const) -> Fact | None:
    definition = view.context.definition(function.name)
    guards = dest_rule(definition.clauses[0]).premises if definition else ()
    fitting = (
        own for own in partial_rules(view, function) if match(dest_rule(own.statement).premises[0], guards[0], {}, {})
    )
    return next(fitting, None) if guards else None


def _domain(rule: Fact, arguments: Sequence[Free]) -> Term:
    """That the call on these arguments terminates."""
    parts, types = dest_rule(rule.statement), dict[TypeVar, Type]()
    variables = strip_app(parts.conclusion)[1]
    for variable, argument in zip(variables, arguments, strict=False):
        match_type(type_of(variable), argument.type, types)
    values = {subst_types(variable, types): argument for variable, argument in zip(variables, arguments, strict=False)}
    return substitute(subst_types(parts.premises[0], types), dict(values.items()))


def family_of(view: View, function: Const) -> list[Const]:
    """With those that it calls and that lead back to it, since one induction has to prove the laws of all."""
    called = signature_of(view.context, [function]).functions
    calling = (own for own in called if own is not function and view.context.definition(own.name))
    partners = [own for own in calling if function in signature_of(view.context, [own]).functions]
    return sorted({function, *partners}, key=lambda own: own.name)


def _laws_under_domain(view: View, function: Const, rule: Fact, deadline: Deadline) -> Iterator[Law]:
    """A helper whose termination is not known gets a law for its domain too. The goal's own has that as a premise."""
    from conjectures.termination.domains import conditions_to_end

    arguments, laws = laws_of_call(view, function, deadline)
    domain, goal = _domain(rule, arguments), view.resources.pool.goal
    is_own = goal is not None and strip_app(domain)[1][0] in subterms(goal)
    for is_exact, claim in enumerate([laws.plain] if is_own else [laws.plain, laws.exact]):
        yield from [_law_of_call([domain], claim, function, bool(is_exact))] if claim else []
    conditions = None if is_own else conditions_to_end(function, arguments, view.resources.trial.tester, deadline)
    if conditions is not None:
        yield Law(canonical(mk_rule(conditions, domain)), function, False, Use.SIMP)


def laws_of_result(view: View, function: Const, deadline: Deadline) -> Iterator[Law]:
    if rule := own_partial_rule(view, function):
        yield from _laws_under_domain(view, function, rule, deadline)
        return
    found = [laws_of_call(view, member, deadline)[1] for member in family_of(view, function)]
    for is_exact, parts in enumerate(([own.plain for own in found], [own.exact for own in found])):
        if all(parts):
            yield _law_of_call((), mk_conj(list(filter(None, parts))), function, bool(is_exact))


def calls_taken_apart(view: View) -> Iterator[tuple[App, App, Term]]:
    """Each with its pattern, and the premise that says so, as in `(l, r) = halve xs`."""
    for premise in view.subgoal.premises:
        for called, pattern in permutations(dest_eq(premise) or (), 2):
            if isinstance(called, App) and isinstance(pattern, App) and view.context.datatype_built_by(pattern):
                yield called, pattern, premise


def laws_of_parts(view: View, function: Const, deadline: Deadline) -> Iterator[Law]:
    parameters = strip_fun(function.type)[0]
    for called, pattern, premise in () if own_partial_rule(view, function) else calls_taken_apart(view):
        if called.head is function:
            variables = variables_for([*parameters, *map(type_of, pattern.args)])
            arguments, fields = variables[: len(parameters)], variables[len(parameters) :]
            general: dict[Term, Term] = {called: mk_app(function, arguments), pattern: mk_app(pattern.head, fields)}
            laws = _tested(view, fields, arguments, [substitute(premise, general)], deadline)
            yield from [Law(canonical(laws.plain), function, False, Use.INSTANCE)] if laws.plain else []
