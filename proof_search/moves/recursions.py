"""The openings of a proof that follows the recursion of given functions: an induction, and one step of unfolding."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from itertools import permutations

from conjectures.chains.calls import function_of
from conjectures.chains.containers import fields_of
from conjectures.chains.laws import Law, Link
from hol.definitions import DefinedBy, Definition, Fact, Origin
from hol.logic import dest_eq, dest_rule
from hol.terms import App, Const, Free, Term, Var, frees, mk_lambdas, schematics, strip_app, substitute, subterms
from hol.types import base_name, is_fun, strip_fun
from proof_search.facts.shapes import unfolds_again
from proof_search.facts.vocabulary import constant_names
from proof_search.moves.view import View

_MOST_MUTUAL = 4


def induction(view: View, terms: Sequence[Term], arbitrary: Sequence[Term] = (), rule: str | None = None) -> str:
    words = ["induct", *map(view.text, terms)]
    words += ["arbitrary:", *map(view.text, arbitrary)] if arbitrary else []
    return " ".join([*words, *(["rule:", rule] if rule else [])])


def call_of(function: Const, term: Term) -> App | None:
    calls = (own for own in subterms(term) if isinstance(own, App) and own.head is function and not own.loose)
    return max(calls, key=lambda call: len(call.args), default=None)


def definitions_of(view: View, functions: Iterable[Const]) -> list[Definition]:
    return list(filter(None, (view.context.definition(own.name) for own in functions)))


def _always_unfolds(definition: Definition) -> bool:
    sides = dest_eq(dest_rule(definition.clauses[0]).conclusion)
    return sides is not None and all(isinstance(own, Var) for own in strip_app(sides[0])[1])


def unruly(view: View, link: Link) -> list[Definition]:
    """The functions that the simplifier would unfold without end, or into those that the hypotheses speak of."""
    partners = [function_of(law.calls[0]) for law in link.partners]
    mutual = definitions_of(view, [*link.subjects, *partners] * bool(partners))
    endless = (own for own in definitions_of(view, link.opened) if any(map(unfolds_again, own.clauses)))
    found = [*(mutual if any(map(_always_unfolds, mutual)) else ()), *endless]
    return list({own.name: own for own in found if own.unfold and own.origin is not Origin.LIBRARY}.values())


def _one_step(view: View, link: Link) -> list[str]:
    stubborn = unruly(view, link)
    if link.partners:
        return [" ".join(["subst", *(own.unfold or "" for own in stubborn)])] * bool(stubborn)
    return [f"subst {own.unfold}" for own in definitions_of(view, link.subjects) if own in stubborn]


def _claim_of_partner(view: View, partner: Law, own_call: App) -> Term | None:
    """As a predicate of its arguments, and with this statement's other variables."""
    call = call_of(function_of(partner.calls[0]), partner.statement)
    arguments = [own for own in call.args if isinstance(own, Free)] if call else []
    theirs = [own for own in frees(partner.statement) if own not in arguments]
    ours = [own for own in frees(view.subgoal.body) if own not in own_call.args]
    if dest_rule(partner.statement).premises or [own.type for own in theirs] != [own.type for own in ours]:
        return None
    return substitute(mk_lambdas(arguments, partner.statement), dict(zip(theirs, ours, strict=True)))


def _mutual_rule(view: View, link: Link, call: App, rules: Sequence[Fact]) -> str | None:
    """The function's own part of the rule, with the claims of its partners. The rule's name has their order."""
    claims: dict[str, Term | None] = {base_name(link.subjects[0].name): None}
    claims |= {base_name(function_of(own.calls[0]).name): _claim_of_partner(view, own, call) for own in link.partners}
    family = rules[0].name.rpartition(".")[0]
    orders = permutations(claims) if len(claims) <= _MOST_MUTUAL else ()
    order = next((own for own in orders if base_name(family) == "_".join(own)), ())
    parts = view.context.fact(f"{family}.induct")
    if len(parts) != len(order) or [*claims.values()].count(None) != 1:
        return None
    predicates = (strip_app(dest_rule(part.statement).conclusion)[0] for part in parts)
    values = {predicate: claims[name] for predicate, name in zip(predicates, order, strict=True)}
    own = parts[order.index(base_name(link.subjects[0].name))]
    listed = [values.get(variable) for variable in schematics(own.statement)]
    while listed and listed[-1] is None:
        listed.pop()
    return view.instance(own.name, listed)


def _varying(view: View, link: Link) -> list[Free]:
    terms = [view.subgoal.body] if link.is_general else view.subgoal.premises
    return [own for term in terms for own in frees(term)]


def _by_computation(view: View, link: Link, call: App) -> Iterator[str]:
    definition = view.context.definition(link.subjects[0].name)
    is_plain = len({own for own in call.args if isinstance(own, Free)}) == len(call.args)
    if is_plain and definition and definition.defined_by is DefinedBy.FUN and (rules := definition.induction_rules):
        others = [own for own in _varying(view, link) if own not in call.args]
        if rule := _mutual_rule(view, link, call, rules) if link.partners else rules[0].name:
            yield induction(view, call.args, list(dict.fromkeys(others)), rule)


def _by_structure(view: View, link: Link) -> Iterator[str]:
    calls = [own for own in subterms(view.subgoal.body) if isinstance(own, App) and own.head in link.subjects]
    arguments = list(dict.fromkeys(own for call in calls for own in call.args if isinstance(own, Free)))
    named = [*(own for call in calls for own in frees(call)), *_varying(view, link)]
    data = [own for own in dict.fromkeys([*arguments, *named]) if not is_fun(own.type)]
    rows = {own: fields_of(view.context, own.type) for own in arguments}
    recursive = [own for own in arguments if any(own.type in row for row in rows[own])]
    for variable in sorted(recursive, key=lambda own: -max(map(len, rows[own]))):
        yield induction(view, [variable], [own for own in data if own is not variable])


def _by_cases(view: View, function: Const, call: App) -> Iterator[str | None]:
    """For a function that is not recursive."""
    clauses = (clause for own in definitions_of(view, [function]) for clause in own.clauses)
    if not any(function.name in constant_names(right) for own in clauses for right in (dest_eq(own) or ())[1:]):
        data = [own for own in call.args if isinstance(own, Free) and view.context.datatype_of(own.type)]
        yield view.split_on(data) or None


def _inductions(view: View, link: Link, calls: Sequence[App]) -> list[str]:
    whole = [own for own in calls[:1] if len(own.args) == len(strip_fun(link.subjects[0].type)[0])]
    by_computation = list(_by_computation(view, link, whole[0])) if whole else []
    by_structure = [] if link.partners else list(_by_structure(view, link))
    return [*by_structure[:1], *by_computation] if link.subjects[1:] else [*by_computation, *by_structure]


def openings(view: View, link: Link) -> Iterator[str | None]:
    """Methods, the likeliest first. None is no induction."""
    if link.in_lockstep:
        left, right = frees(view.subgoal.conclusion)
        yield induction(view, [left], [right])
    elif calls := [call for own in link.subjects if (call := call_of(own, view.subgoal.body))]:
        yield from ("; ".join([own, *_one_step(view, link)]) for own in _inductions(view, link, calls))
        yield from _by_cases(view, link.subjects[0], calls[0])
    else:
        yield None
