"""Moves that induct on the derivation of any premise or chained fact, and lose nothing of what it says.

Its arguments are named as they stand, and every other variable is arbitrary. SeLFiE prefers what people write, which is
less where less will do.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import partial
from itertools import chain, islice

from hol.backend import State
from hol.deadline import Deadline
from hol.logic import CONJ, META_CONJ, dest_rule, predicate_of
from hol.operations import MK_PAIR
from hol.relations import judgement_in
from hol.scanner import quote
from hol.script import Steps, apply_step
from hol.terms import Term, Var, frees, head_name, match, strip_app, type_of
from proof_search.moves.inducting import inducting, is_covered_by_induct
from proof_search.moves.move import Attempt, Attempts, call
from proof_search.moves.view import Site, Stage, View
from selfie.induction import Induction
from selfie.ranking import Judge

_MOST_PREMISES, _MOST_RULES, _DEEPEST = 3, 2, 2
_SECONDS_TO_APPLY = 2.0


def _generalised(head: Induction, state: State) -> Induction:
    """The variables of a derivation that the rule holds fixed stay so."""
    goal, fixed = state.whole_subgoal, state.context.fixed_variables()
    inside = {variable for term in head.terms for variable in frees(term)}
    consumed = frees(goal.premises[0]) if head.rule and head.rule.consumes and goal.premises else ()
    named = (term for term in head.terms if all(term in group for group in head.groups))
    kept = {*named, *goal.params, *(own for own in consumed if own not in inside)}
    return replace(head, arbitrary=tuple(own for own in frees(goal.body) if own not in kept and own.name not in fixed))


def _leaves(term: Term) -> list[Term]:
    return [leaf for part in strip_app(term)[1] for leaf in _leaves(part)] if head_name(term) == MK_PAIR else [term]


def _split_format(head: Induction, state: State) -> Induction | None:
    """With a variable of the rule for each part of a tuple. A closure's rule is first fixed at its relation."""
    leaves = tuple(leaf for term in head.terms for leaf in _leaves(term))
    is_whole = all(type_of(leaf).name != "Product_Type.prod" for leaf in leaves)
    if head.rule is None or leaves == head.terms or not is_whole or state.backend != "isabelle":
        return None
    values: dict[Var, Term] = {}
    match(dest_rule(head.rule.statement).premises[0], state.whole_subgoal.premises[0], values, {})
    fixing = [f"{own.name[1:]} = {quote(state.show(term))}" for own, term in values.items() if term not in head.terms]
    attributes = [*[f"where {' and '.join(fixing)}"] * bool(fixing), "split_format(complete)"]
    return Induction((leaves,), (), replace(head.rule, name=f"{head.rule.name}[{', '.join(attributes)}]"))


def _inductions(view: View, state: State, deadline: Deadline) -> Iterator[Induction]:
    """On the first premise, by each of the rules that rank best."""
    ranked = (own.induction for own in Judge(state, view.resources.heuristics).scored(deadline))
    heads = {own.rule.name: own for own in reversed(list(ranked)) if own.rule and own.rule.consumes and own.terms}
    for head in islice(reversed(heads.values()), _MOST_RULES):
        whole = _split_format(head, state) or head
        # Where a pattern comes back unchanged, as that of a loop does, the hypothesis can stay simple.
        simple = [replace(whole, arbitrary=())] if any(map(state.context.is_constructed, whole.terms)) else []
        inductions = [_generalised(whole, state), *simple]
        yield from reversed(inductions) if _is_loop(view, state.whole_subgoal.premises[0]) else inductions


def _at_the_front(view: View, premise: Term, deadline: Deadline) -> tuple[Steps, State] | None:
    """`induct` takes only the first."""
    if view.subgoal.premises[0] is premise:
        return (), view.state
    steps: Steps = ("apply -",) if view.state.chained else ()
    inserted = view.state.run(steps[0], deadline) if steps else view.state
    if inserted is None or premise not in (premises := inserted.subgoals[0].premises):
        return None
    steps += (apply_step(f"rotate_tac {place}"),) if (place := premises.index(premise)) else ()
    state = view.state.run("\n".join(steps), deadline)
    return (steps, state) if state else None


def _derived(view: View) -> Sequence[Term]:
    names = {definition.name for definition in view.predicates}
    premises = (own for own in view.subgoal.premises if predicate_of(own) in names and judgement_in(own) and frees(own))
    return sorted(premises, key=lambda own: not _is_loop(view, own))[:_MOST_PREMISES]


def _applied(steps: Steps, state: State, inductions: Iterator[Induction], deadline: Deadline) -> Attempts:
    for method in (induction.text(state) for induction in inductions):
        if after := deadline.attempt(_SECONDS_TO_APPLY, partial(state.apply, method)):
            yield Attempt((*steps, apply_step(method)), after=after)


def _subject(view: View, formula: Term) -> Term | None:
    """The first constructor term that it judges."""
    judgement = judgement_in(formula)
    leaves = (leaf for own in judgement.arguments for leaf in _leaves(own)) if judgement else ()
    return next(filter(view.context.is_constructed, leaves), None)


def _is_loop(view: View, premise: Term) -> bool:
    """Whether a rule asks for its subject again, as for `While b c`."""
    subject, name = _subject(view, premise), predicate_of(premise)
    for rule in (dest_rule(clause) for own in view.predicates if own.name == name for clause in own.clauses):
        own = _subject(view, rule.conclusion)
        asked = (_subject(view, other) for other in rule.premises if predicate_of(other) == name)
        if subject and own and head_name(own) == head_name(subject) and own in asked:
            return True
    return False


def _induct_loop(view: View, deadline: Deadline) -> Attempts:
    return _along(view, [own for own in _derived(view) if _is_loop(view, own)], deadline)


def _follow(view: View, deadline: Deadline) -> Attempts:
    return _along(view, _derived(view), deadline)


def _along(view: View, premises: Sequence[Term], deadline: Deadline) -> Attempts:
    """Each premise gets its best rule before any gets its second."""
    fronts = filter(None, (_at_the_front(view, premise, deadline) for premise in premises))
    later = []
    for steps, state in fronts:
        attempts = _applied(steps, state, _inductions(view, state, deadline), deadline)
        yield from islice(attempts, 1)
        later.append(attempts)
    yield from chain.from_iterable(later)


def _together(view: View, deadline: Deadline) -> Attempts:
    """By a mutual rule, which has a part for each of the claims."""
    conclusion = view.subgoal.conclusion
    if head_name(conclusion) == META_CONJ:
        ranked = (own.induction for own in Judge(view.state, view.resources.heuristics).scored(deadline, None))
        mutual = {own.rule.name: own for own in ranked if own.rule and len(own.groups) != 1}
        heads = (_generalised(own, view.state) if own.groups else replace(own, arbitrary=()) for own in mutual.values())
        yield from _applied((), view.state, islice(heads, _MOST_RULES), deadline)
    elif head_name(conclusion) == CONJ and view.own_predicates[1:] and not view.subgoal.premises:
        families = dict.fromkeys(own.unfold.removesuffix(".intros") for own in view.own_predicates if own.unfold)
        yield from (call(f"rule {family}.induct") for family in families if view.context.fact(f"{family}.inducts"))


def _induct_rule(view: View, deadline: Deadline) -> Attempts:
    return chain(_together(view, deadline), _follow(view, deadline))


def _is_nested(site: Site) -> bool:
    return site.inductions < _DEEPEST and not is_covered_by_induct(site)


MOVES = {
    "induct_rule": inducting(_induct_rule, Stage.FRESH, is_covered_by_induct),
    "induct_premise": inducting(_follow, Stage.ANY, _is_nested),
    "induct_loop": inducting(_induct_loop, Stage.ANY, _is_nested),
}
