"""The move that shows a measure to fall, from laws for the sizes of the functions' results.

For `size (filter p xs) < Suc (size xs)` it proposes `size (filter p xs) <= size xs`. It tries all the laws that testing
finds, on trust, and keeps only those without which the subgoal stays open.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import replace
from functools import partial
from itertools import islice, permutations

from conjectures.signature import signature_of
from hol.deadline import Deadline
from hol.definitions import DefinedBy
from hol.errors import Rejected
from hol.logic import ACCESSIBLE, dest_eq, dest_rule, mk_eq
from hol.terms import App, Const, Term, Var, constants, head_name, match, schematics, strip_app, subterms, type_of
from hol.types import strip_fun
from proof_search.facts.shapes import unfolds_again
from proof_search.facts.vocabulary import symbols
from proof_search.lemmas import as_pattern
from proof_search.methods import Method
from proof_search.moves.move import Attempt, Attempts, call
from proof_search.moves.observed_laws import law_seen_by, observations
from proof_search.moves.size_laws import (
    Law,
    Use,
    family_of,
    helpers_among,
    is_wrapper,
    laws_of_parts,
    laws_of_result,
    own_partial_rule,
)
from proof_search.moves.view import Site, View

SECONDS_A_TRIAL = 3.0

_OF_TERMINATION = frozenset({ACCESSIBLE, "Wellfounded.measure", "List.measures"})
_MOST_FUNCTIONS, _MOST_INSTANCES = 8, 4
_RISK_IN_A_PLAIN_LAW = 3


def _functions(view: View) -> list[Const]:
    """At the types at which they are called. One that only calls others brings them."""
    defined = [own.name for own in view.definitions if own.defined_by is not DefinedBy.INDUCTIVE]
    calls = (term for name in defined for term in view.applications[name] if isinstance(term, App))
    heads = [term.head for term in calls if len(term.args) == len(strip_fun(type_of(term.head))[0])]
    heads += [own for head in heads if is_wrapper(view, head) for own in signature_of(view.context, [head]).functions]
    return helpers_among(view, heads)[:_MOST_FUNCTIONS]


def _matches(view: View, rule: Term, function: Const) -> Iterator[dict[Var, Term]]:
    """A premise that takes its result apart fixes the variables, or else its call."""
    premises = [own for own in dest_rule(rule).premises if head_name(own) != ACCESSIBLE]
    pattern = premises[0] if premises else next(term for term in subterms(rule) if strip_app(term)[0] is function)
    equations = [mk_eq(*sides) for own in view.subgoal.premises for sides in permutations(dest_eq(own) or (), 2)]
    for term in equations if premises else view.applications.get(function.name, ()):
        values: dict[Var, Term] = {}
        if match(pattern, term, values, {}) and all(map(view.is_quotable, values.values())):
            yield values


def _instances(view: View, law: Law) -> Iterator[str]:
    name, rule = view.resources.lemmas.name_of(law.statement), as_pattern(law.statement)
    for values in islice(_matches(view, rule, law.function), _MOST_INSTANCES):
        yield view.instance(name, [values.get(own) for own in schematics(rule)])


def method_with(view: View, laws: Sequence[Law], also_folded: Sequence[Const] = ()) -> Method:
    """A function that unfolds on any arguments would be gone before its law could rewrite it."""
    functions = (*(law.function for law in laws), *also_folded)
    definitions = filter(None, (view.context.definition(function.name) for function in functions))
    endless = (own for own in definitions if own.is_simp and any(map(unfolds_again, own.clauses)))
    deleted = [("simp del", own.unfold) for own in endless if own.unfold]
    names = {use: [view.resources.lemmas.name_of(law.statement) for law in laws if law.use is use] for use in Use}
    return Method("auto", [*view.lets, *names[Use.SIMP]], view.case_splits, dest=names[Use.DEST], rare=deleted)


def _attempt(view: View, laws: Sequence[Law]) -> Attempt:
    instances = (text for law in laws if law.use is Use.INSTANCE for text in _instances(view, law))
    return call(method_with(view, laws), dict.fromkeys(instances))


def worth_proving(view: View, laws: Iterable[Law], deadline: Deadline) -> list[Law]:
    """Without the one in whose proof the subgoal stands."""
    others = (law for law in dict.fromkeys(laws) if law.statement is not view.within)
    passed = [law for law in others if view.resources.trial.is_worth_proving(law.statement, deadline)]
    view.resources.lemmas.subjects.update((law.statement, law.function) for law in passed)
    return passed


def leanest(
    view: View, laws: Sequence[Law], attempt_with: Callable[[Sequence[Law]], Attempt], deadline: Deadline
) -> Attempts:
    """If the laws close the subgoal on trust, the attempt with only those that it needs."""

    def closing(chosen: Sequence[Law]) -> Attempt | None:
        attempt = attempt_with(chosen)
        try:
            state = view.state_with(law.statement for law in chosen)
        except Rejected:
            return None
        after = deadline.attempt(SECONDS_A_TRIAL, partial(state.run, "\n".join(attempt.steps)))
        return replace(attempt, after=after) if after and after.solved else None

    if best := closing(laws):
        names = {view.resources.lemmas.name_of(law.statement): law for law in laws}
        used = best.after.has_used(list(names)) if best.after and names else {}
        needed = [law for name, law in names.items() if used.get(name, True)]
        if len(needed) < len(laws) and (leaner := closing(needed)):
            best = leaner
        for law in () if used else laws:
            fewer = [other for other in needed if other is not law]
            if leaner := closing(fewer):
                needed, best = fewer, leaner
        yield best


def is_near_a_measure(site: Site) -> bool:
    """Its trials are dear, and under other inductions it finds only what it found above."""
    return not site.inductions or (site.in_lemma and not site.is_detour)


def _laws_for(view: View, deadline: Deadline) -> Iterator[Law]:
    functions, own = _functions(view), constants(view.within) if view.within else []
    # The hypotheses speak of those.
    inducted = [partner for one in own if own_partial_rule(view, one) for partner in family_of(view, one)]
    for function in (function for function in functions if function not in inducted):
        yield from laws_of_result(view, function, deadline)
        yield from () if is_wrapper(view, function) else laws_of_parts(view, function, deadline)
    for observer, source in observations(view):
        yield from () if observer in own else law_seen_by(view, observer, source, deadline)


def by_size_laws(view: View, deadline: Deadline) -> Attempts:
    goal = view.resources.pool.goal
    if goal is None or _OF_TERMINATION.isdisjoint(symbols(goal)):
        return
    if view.site.in_lemma and not any(head_name(premise) == ACCESSIBLE for premise in view.subgoal.premises):
        yield Attempt(risk=_RISK_IN_A_PLAIN_LAW)
    laws = worth_proving(view, _laws_for(view, deadline), deadline)
    exact = {law.function for law in laws if law.is_exact}
    plain = tuple(law for law in laws if not law.is_exact)
    strongest = tuple(law for law in laws if law.use is Use.SIMP or law.function not in exact)
    for chosen in filter(None, dict.fromkeys([plain, strongest])):
        yield from leanest(view, chosen, partial(_attempt, view), deadline)
