"""The move that shows a measure to fall, from laws for the sizes of the functions' results.

For `size (filter p xs) < Suc (size xs)` it proposes `size (filter p xs) <= size xs`. It tries all the laws that testing
finds, on trust, and keeps only those without which the subgoal stays open.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import partial
from itertools import islice

from conjectures.signature import is_constructor, signature_of
from hol.deadline import Deadline
from hol.definitions import DefinedBy
from hol.errors import Rejected
from hol.logic import ACCESSIBLE, LOGICAL, dest_rule
from hol.terms import App, Const, Term, Var, head_name, match, schematics, strip_app, subterms, type_of
from hol.types import strip_fun
from proof_search.facts.shapes import unfolds_again
from proof_search.facts.vocabulary import symbols
from proof_search.lemmas import as_pattern
from proof_search.methods import Method
from proof_search.moves.move import Attempt, Attempts, call
from proof_search.moves.size_laws import Law, laws_of_parts, laws_of_result, own_partial_rule
from proof_search.moves.view import Site, View

_OF_TERMINATION = frozenset({ACCESSIBLE, "Wellfounded.measure", "List.measures"})
_MOST_FUNCTIONS, _MOST_INSTANCES = 8, 4
_RISK_IN_A_PLAIN_LAW = 3
_SECONDS_A_TRIAL = 2.0


def _is_wrapper(view: View, function: Term) -> bool:
    return all(callee != head_name(function) for _, callee in signature_of(view.context, [function]).calls)


def _functions(view: View) -> list[Const]:
    """Those that compute something, at the types at which they are called. One that only calls others brings them."""
    defined = [own.name for own in view.definitions if own.defined_by is not DefinedBy.INDUCTIVE]
    calls = (term for name in defined for term in view.applications[name] if isinstance(term, App))
    heads = [term.head for term in calls if len(term.args) == len(strip_fun(type_of(term.head))[0])]
    heads += [own for head in heads if _is_wrapper(view, head) for own in signature_of(view.context, [head]).functions]
    usable = (head for head in heads if isinstance(head, Const) and head.name not in LOGICAL)
    return [head for head in dict.fromkeys(usable) if not is_constructor(view.context, head)][:_MOST_FUNCTIONS]


def _matches(view: View, rule: Term, function: Const) -> Iterator[dict[Var, Term]]:
    """Its premise fixes the variables, or else its call."""
    premises = dest_rule(rule).premises
    pattern = premises[0] if premises else next(term for term in subterms(rule) if strip_app(term)[0] is function)
    for term in view.subgoal.premises if premises else view.applications.get(function.name, ()):
        values: dict[Var, Term] = {}
        if match(pattern, term, values, {}) and all(map(view.is_quotable, values.values())):
            yield values


def _instances(view: View, law: Law) -> Iterator[str]:
    name, rule = view.resources.lemmas.name_of(law.statement), as_pattern(law.statement)
    for values in islice(_matches(view, rule, law.function), _MOST_INSTANCES):
        yield view.instance(name, [values.get(own) for own in schematics(rule)])


def _attempt(view: View, laws: Sequence[Law]) -> Attempt:
    """A function that unfolds on any arguments would be gone before its law could rewrite it."""
    equations = [law for law in laws if law.rewrites]
    definitions = filter(None, (view.context.definition(law.function.name) for law in laws))
    endless = (own for own in definitions if own.is_simp and any(map(unfolds_again, own.clauses)))
    deleted = [("simp del", own.unfold) for own in endless if own.unfold]
    names = [view.resources.lemmas.name_of(law.statement) for law in equations]
    instances = (text for law in laws if not law.rewrites for text in _instances(view, law))
    method = Method("auto", simp=[*view.lets, *names], split=view.case_splits, rare=deleted)
    return call(method, dict.fromkeys(instances))


def _closing(view: View, laws: Sequence[Law], deadline: Deadline) -> Attempt | None:
    attempt = _attempt(view, laws)
    try:
        state = view.state_with(law.statement for law in laws)
    except Rejected:
        return None
    after = deadline.attempt(_SECONDS_A_TRIAL, partial(state.run, "\n".join(attempt.steps)))
    return replace(attempt, after=after) if after and after.solved else None


def is_near_a_measure(site: Site) -> bool:
    """Its trials are dear, and under other inductions it finds only what it found above."""
    return not site.inductions or (site.in_lemma and not site.is_detour)


def by_size_laws(view: View, deadline: Deadline) -> Attempts:
    goal = view.resources.pool.goal
    if goal is None or _OF_TERMINATION.isdisjoint(symbols(goal)):
        return
    functions = _functions(view)
    if view.site.in_lemma:
        is_partial = any(head_name(premise) == ACCESSIBLE for premise in view.subgoal.premises)
        yield from [] if is_partial else [Attempt(risk=_RISK_IN_A_PLAIN_LAW)]
        functions = [own for own in functions if not own_partial_rule(view, own)]  # the hypotheses speak of those
    found = [law for function in functions for law in laws_of_result(view, function, deadline)]
    found += [law for own in functions if not _is_wrapper(view, own) for law in laws_of_parts(view, own, deadline)]
    laws = [law for law in dict.fromkeys(found) if view.resources.trial.is_worth_proving(law.statement, deadline)]
    plain = [law for law in laws if not law.is_exact]
    exact = {law.function for law in laws if law.is_exact}
    for kept in dict.fromkeys([tuple(plain), tuple(law for law in laws if law.is_exact or law.function not in exact)]):
        if kept and (best := _closing(view, kept, deadline)):
            names = {view.resources.lemmas.name_of(law.statement): law for law in kept}
            used = best.after.has_used(list(names)) if best.after else {}
            needed = tuple(law for name, law in names.items() if used.get(name, True))
            if needed != kept and (leaner := _closing(view, needed, deadline)):
                kept, best = needed, leaner
            for law in () if used else kept:
                fewer = tuple(other for other in kept if other is not law)
                if leaner := _closing(view, fewer, deadline):
                    kept, best = fewer, leaner
            yield best
