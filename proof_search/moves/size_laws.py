"""The laws that testing finds for the sizes of a function's results. Each is sought once in a search."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import permutations
from typing import TYPE_CHECKING

from conjectures.signature import signature_of
from conjectures.statements import canonical, variables_for
from hol.deadline import Deadline
from hol.definitions import Fact
from hol.logic import ACCESSIBLE, conjuncts, dest_eq, dest_rule, mk_conj, mk_eq, mk_rule
from hol.terms import App, Const, Free, Term, head_name, match, mk_app, strip_app, subst_types, substitute, type_of
from hol.types import Type, TypeVar, match_type, strip_fun
from proof_search.moves.view import View

if TYPE_CHECKING:
    from conjectures.sizes import SizeLaws


@dataclass(frozen=True, slots=True)
class Law:
    statement: Term
    function: Const
    is_exact: bool

    @property
    def rewrites(self) -> bool:
        rule = dest_rule(self.statement)
        return not rule.premises and all(map(dest_eq, conjuncts(rule.conclusion)))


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
    """With those that call it and that it calls, since one induction has to prove the laws of all."""
    signature = signature_of(view.context, [function])
    partners = [own for own in signature.functions if {*permutations((own.name, function.name))} <= {*signature.calls}]
    return sorted({function, *partners}, key=lambda own: own.name)


def laws_of_result(view: View, function: Const, deadline: Deadline) -> Iterator[Law]:
    if rule := own_partial_rule(view, function):
        arguments, laws = laws_of_call(view, function, deadline)
        if laws.plain:
            yield Law(canonical(mk_rule([_domain(rule, arguments)], laws.plain)), function, False)
        return
    found = [laws_of_call(view, member, deadline)[1] for member in family_of(view, function)]
    for is_exact, parts in enumerate(([own.plain for own in found], [own.exact for own in found])):
        if all(parts):
            yield Law(canonical(mk_conj(list(filter(None, parts)))), function, bool(is_exact))


def laws_of_parts(view: View, function: Const, deadline: Deadline) -> Iterator[Law]:
    """Where a premise takes its result apart, as in `(l, r) = halve xs`."""
    parameters = strip_fun(function.type)[0]
    for sides in () if own_partial_rule(view, function) else filter(None, map(dest_eq, view.subgoal.premises)):
        for called, pattern in permutations(sides):
            is_taken_apart = strip_app(called)[0] is function and view.context.datatype_built_by(pattern)
            if is_taken_apart and isinstance(pattern, App):
                variables = variables_for([*parameters, *map(type_of, pattern.args)])
                arguments, fields = variables[: len(parameters)], variables[len(parameters) :]
                general = {called: mk_app(function, arguments), pattern: mk_app(pattern.head, fields)}
                laws = _tested(view, fields, arguments, [mk_eq(*map(general.__getitem__, sides))], deadline)
                yield from [Law(canonical(laws.plain), function, False)] if laws.plain else []
