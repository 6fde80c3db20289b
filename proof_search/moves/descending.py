"""Moves that prove a law of a termination proof by the recursion of the function that it is about.

`descend` makes the whole proof in one attempt, from the laws of the functions that this one calls. So the laws are
proved in the order of the call graph, and no time goes on other inductions.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import replace

from conjectures.signature import signature_of
from hol.deadline import Deadline
from hol.definitions import DefinedBy
from hol.logic import ACCESSIBLE, IMP, Subgoal, args_of, conjuncts, dest_rule
from hol.script import Steps, apply_step
from hol.terms import App, Const, Free, Term, Var, constants, frees, head_name, mk_lambdas, strip_app, subterms
from hol.types import base_name
from proof_search.facts.shapes import unfolds_again
from proof_search.moves.bounding import SECONDS_A_TRIAL, leanest, method_with, worth_proving
from proof_search.moves.move import Attempt, Attempts, Move, call
from proof_search.moves.observed_laws import law_seen_by, laws_of_comparisons, observations
from proof_search.moves.size_laws import (
    Law,
    Use,
    family_of,
    helpers_among,
    laws_of_call,
    laws_of_result,
    own_partial_rule,
)
from proof_search.moves.view import Stage, View


def _claims_of_partners(view: View, function: Const, deadline: Deadline) -> Iterator[tuple[Const, str]]:
    """Their own laws, for their predicates in the family's rule."""
    for partner in family_of(view, function):
        if partner is not function and (rule := own_partial_rule(view, partner)):
            arguments, laws = laws_of_call(view, partner, deadline)
            predicate = strip_app(dest_rule(rule.statement).conclusion)[0]
            if laws.plain and isinstance(predicate, Var):
                yield partner, f"{predicate.name[1:]} = {view.text(mk_lambdas(arguments, laws.plain))}"


def _partial_induction(view: View, deadline: Deadline) -> Steps:
    """For a law about a call, which holds wherever that call terminates."""
    if not any(head_name(premise) == ACCESSIBLE for premise in view.subgoal.premises[:1]):
        return ()
    for term in subterms(view.subgoal.conclusion):
        function, arguments = strip_app(term)
        if isinstance(function, Const) and arguments and (rule := own_partial_rule(view, function)):
            partners = dict(_claims_of_partners(view, function, deadline))
            name = f"{rule.name}[where {' and '.join(partners.values())}]" if partners else rule.name
            definitions = filter(None, (view.context.definition(own.name) for own in (function, *partners)))
            unfolding = " ".join(["simp_all only:", *(own.unfold for own in definitions if own.unfold)])
            return apply_step(f"induct {' '.join(map(view.text, arguments))} rule: {name}"), apply_step(unfolding)
    return ()


def _induct_partial(view: View, deadline: Deadline) -> Attempts:
    if steps := _partial_induction(view, deadline):
        yield Attempt(steps)


def _arbitrary(view: View, variables: Sequence[Free]) -> str:
    return " ".join(["arbitrary:", *map(view.text, variables)]) if variables else ""


def _induction(*words: str) -> str:
    return apply_step(" ".join(filter(None, ["induct", *words])))


def _computation_induction(view: View, function: Const) -> Steps:
    """One that would unfold for ever is unfolded once."""
    definition = view.context.definition(function.name)
    calls = (own for own in subterms(view.subgoal.body) if isinstance(own, App) and own.head is function)
    subject = next(calls, None)
    if not (subject and definition and definition.defined_by is DefinedBy.FUN and definition.induction_rules):
        return ()
    others = [own for premise in view.subgoal.premises for own in frees(premise) if own not in subject.args]
    rule = definition.induction_rules[0].name
    induction = _induction(*map(view.text, subject.args), _arbitrary(view, others), f"rule: {rule}")
    is_endless = len(definition.clauses) == 1 and unfolds_again(definition.clauses[0])
    return (induction, apply_step(f"subst {definition.unfold}")) if is_endless else (induction,)


def _into_domain(view: View, relation: Term) -> Attempts:
    """That a call terminates, by the size of one argument."""
    from conjectures.sizes import size_of

    variables = frees(view.subgoal.conclusion)
    descent = apply_step(f"rule accp.intros; erule {base_name(head_name(relation) or '')}.cases; auto")
    for size in filter(None, (size_of(view.context, own) for own in variables)):
        others = [own for own in variables if own is not size]
        yield Attempt((_induction(view.text(size), _arbitrary(view, others), "rule: less_induct"), descent))


def _laws_below(view: View, function: Const, deadline: Deadline) -> Iterator[Law]:
    """For what the function calls. If the law is about an observer, for what that calls, and for comparisons."""
    callees = signature_of(view.context, [function]).functions
    for observer, source in observations(view):
        inner = (own for own in signature_of(view.context, [observer]).functions if own is not observer)
        yield from (law for own in inner for law in law_seen_by(view, own, source, deadline))
        yield from laws_of_comparisons(view, callees)
        return
    family = family_of(view, function)
    for callee in (own for own in helpers_among(view, callees) if own not in family):
        yield from laws_of_result(view, callee, deadline)


def _assumed(law: Subgoal) -> list[Term]:
    implications = filter(None, (args_of(IMP, 2, own) for own in conjuncts(law.conclusion)))
    return [*law.premises, *(condition for condition, _ in implications)]


def _descend(view: View, deadline: Deadline) -> Attempts:
    function = view.within and view.resources.lemmas.subjects.get(view.within)
    if not function:
        return
    if domain := args_of(ACCESSIBLE, 2, view.subgoal.conclusion):
        yield from _into_domain(view, domain[0])
        return
    is_alone = len(family_of(view, function)) == 1
    opening = _partial_induction(view, deadline) or (_computation_induction(view, function) if is_alone else ())
    if not opening:
        return
    functions = signature_of(view.context, [view.subgoal.conclusion, function]).functions
    definitions = filter(None, (view.context.definition(own.name) for own in functions))
    splits = view.splits_for(clause for own in definitions for clause in own.clauses)
    if not any(function in constants(own) for own in _assumed(view.subgoal)):
        splits = [rule for rule in splits if rule != "if_splits"]  # the simplifier splits the conclusion by itself

    def attempt(laws: Sequence[Law]) -> Attempt:
        method = replace(method_with(view, laws, also_folded=[function]), split=splits)
        return Attempt((*opening, *call(method).steps))

    # The variables of the induction have no names, so there can be no instances.
    usable = (law for law in _laws_below(view, function, deadline) if law.use is not Use.INSTANCE)
    laws = worth_proving(view, usable, deadline)
    yield from leanest(view, laws, attempt, deadline)


MOVES = {
    "descend": Move(
        _descend, Stage.FRESH, SECONDS_A_TRIAL, where=lambda site: site.is_whole and site.in_lemma, outdates=True
    ),
    "induct_partial": Move(
        _induct_partial, Stage.FRESH, 0.5, Stage.FRESH, reversible=False, where=lambda site: site.is_whole, inducts=True
    ),
}
