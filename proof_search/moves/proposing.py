"""Moves that propose lemmas: from a stuck subgoal, from the goal's functions, and from what the run has proved.

Most of `conjectures` is imported only when one of them is reached, to keep start-up short.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import suppress
from functools import partial
from itertools import islice

from conjectures.signature import Signature, is_constructor, signature_of
from conjectures.statements import canonical, weight
from hol.deadline import Deadline
from hol.evaluation.values import Untestable
from hol.logic import LOGICAL, dest_rule
from hol.terms import App, Const, Free, Term, frees, head_name, strip_app, subterms
from proof_search.facts.vocabulary import constant_names
from proof_search.moves.bounding import by_size_laws, is_near_a_measure
from proof_search.moves.inheriting import by_its_link
from proof_search.moves.move import Attempt, Attempts, Move, call
from proof_search.moves.supplying import SUPPLY, by_new_measure
from proof_search.moves.supposing import by_missing_rules, by_unique_results
from proof_search.moves.transferring import TRANSFER, by_a_chain
from proof_search.moves.view import Site, Stage, View

# Doubts: for each symbol of a statement, and for what makes a law an instance of a better one.
_PER_SYMBOL = 0.11
_PER_SYMBOL_OF_A_LAW, _PER_SYMBOL_OF_A_TEMPLATE = 0.165, 0.037
_TEMPLATE, _CONNECTIVE = 1.0, -1.0
_PER_REPEATED_VARIABLE, _PER_CONSTRUCTOR, _PER_CONSTRUCTOR_WITH_PREMISES = 0.5, 0.3, 0.2
_USUAL_CONSTRUCTORS = 2
_MOST_ACCUMULATOR_CALLS, _MOST_CHAINS = 2, 2
_MOST_SYNTHESISED, _MOST_UPDATE_LAWS = 8, 12
_RISK_OF_RELATIONS = 3  # a test that searches for derivations takes about ten times as long


def _offers(view: View, statements: Iterable[Term], deadline: Deadline, for_premises: Sequence[Term] = ()) -> Attempts:
    """Each conjecture that passes testing, with the call by which it might close the subgoal."""
    lemmas, offered = view.resources.lemmas, set()
    for proposed in statements:
        statement = lemmas.spelling(proposed)
        if statement is None or statement in offered or not view.resources.trial.holds(statement, deadline):
            continue
        offered.add(statement)
        name, doubt = lemmas.name_of(statement), _PER_SYMBOL * weight(statement)
        names = [name, *map(lemmas.name_of, for_premises if dest_rule(statement).premises else ())]
        method = view.simplification.with_simp(names) if lemmas.would_rewrite(statement) else f"metis {name}"
        yield Attempt(call(method).steps, doubt, leads={statement: doubt})


def _delay_for_relations(view: View) -> list[Attempt]:
    return [Attempt(risk=_RISK_OF_RELATIONS)] if view.own_predicates else []


def _generalise(view: View, deadline: Deadline) -> Attempts:
    from conjectures.top_down import conjectures_for, preservations

    holds = partial(view.resources.trial.holds, deadline=deadline)
    yield from _delay_for_relations(view)
    preserved = list(filter(holds, dict.fromkeys(map(canonical, preservations(view.subgoal)))))
    yield from _offers(view, conjectures_for(view.subgoal, holds), deadline, preserved)


def _accumulator_calls(view: View) -> list[Term]:
    from conjectures.bottom_up import open_calls

    def is_constructed(term: Term) -> bool:
        head = strip_app(term)[0]
        return isinstance(head, Const) and head.name not in LOGICAL and is_constructor(view.context, head)

    conclusion, relations = view.subgoal.conclusion, [definition.name for definition in view.predicates]
    opened = open_calls(conclusion, list(filter(is_constructed, subterms(conclusion))))
    calls = (canonical(term) for term in opened if head_name(term) not in (None, *LOGICAL, *relations))
    return list(islice(dict.fromkeys(calls), _MOST_ACCUMULATOR_CALLS))


def _equations_for(view: View, left_sides: Iterable[Term], signature: Signature, deadline: Deadline) -> Attempts:
    from conjectures.bottom_up import synthesised

    lemmas, tester = view.resources.lemmas, view.resources.trial.tester
    for left in left_sides:
        if left not in lemmas.synthesised and len(lemmas.synthesised) < _MOST_SYNTHESISED:
            symbols_to_use = [*signature.constructors, *signature.functions]
            lemmas.synthesised[left] = list(synthesised(left, tester, symbols_to_use, deadline))
            yield from () if lemmas.synthesised[left] else [Attempt()]
        yield from _offers(view, lemmas.synthesised.get(left, ()), deadline)


def _synthesise(view: View, deadline: Deadline) -> Attempts:
    """What a call gives when its accumulator is any value."""
    yield from _delay_for_relations(view)
    yield from _equations_for(view, _accumulator_calls(view), view.resources.lemmas.signature, deadline)


def _after_updates(view: View, deadline: Deadline) -> Attempts:
    from conjectures.chains.laws import Link
    from conjectures.updates import update_laws

    lemmas, own = view.resources.lemmas, {definition.name for definition in view.own_definitions}
    for law, update in islice(update_laws(view.subgoal.body, own, view.context), _MOST_UPDATE_LAWS):
        if not lemmas.is_goal(law) and view.resources.trial.holds(law, deadline):
            lemmas.links[law] = [Link((), [update], [update], is_general=True)]
            yield Attempt(call(view.simplification.with_simp([lemmas.name_of(law)])).steps, leads={law: 0})


def _observe(view: View, deadline: Deadline) -> Attempts:
    """How one function sees the result of another, as in `set (f x xs)` or `get (put k v t) j`."""
    from conjectures.bottom_up import observations, views_of_results

    body = view.subgoal.body
    signature = signature_of(view.context, [body])  # simplifying may have brought in an observer that the goal lacks
    views = views_of_results(body, signature.functions, {definition.name for definition in view.own_definitions})
    chains = dict.fromkeys(map(canonical, [*observations(body, signature.functions)[:1], *views]))
    yield from _after_updates(view, deadline)
    yield from _equations_for(view, islice(chains, _MOST_CHAINS), signature, deadline)


def _widen(view: View, deadline: Deadline) -> Attempts:
    """Such a lemma could not rewrite the goal, which therefore gets the one instance that it needs."""
    from conjectures.accumulators import widenings
    from conjectures.chains.laws import Link

    for widened in widenings(view.subgoal, view.context):
        if view.resources.trial.holds(statement := canonical(widened.statement), deadline):
            if widened.loop:
                view.resources.lemmas.links[statement] = [Link((), [widened.loop], [widened.loop])]
            values = [widened.starts.get(own, own) for own in frees(widened.statement)]
            yield call("auto", [view.instance(view.resources.lemmas.name_of(statement), values)])


def _doubt_of_law(law: Term, constructors: Sequence[Const]) -> float:
    from conjectures.top_down import occurrences

    parts = list(occurrences(law))
    repeats = sum(isinstance(part, Free) for part in parts) - 2 * len(frees(law))
    built = sum(isinstance(part, App | Const) and strip_app(part)[0] in constructors for part in parts)
    return (
        _PER_SYMBOL_OF_A_LAW * weight(law)
        + _PER_REPEATED_VARIABLE * max(repeats, 0)
        + _PER_CONSTRUCTOR * max(built - _USUAL_CONSTRUCTORS, 0)
        + _PER_CONSTRUCTOR_WITH_PREMISES * built * bool(dest_rule(law).premises)
    )


def _batches_of_laws(view: View, deadline: Deadline) -> Iterator[dict[Term, float]]:
    from conjectures.bottom_up import connective_laws, enumerated, templates

    signature = view.resources.lemmas.signature
    yield {
        **{law: _TEMPLATE + _PER_SYMBOL_OF_A_TEMPLATE * weight(law) for law in templates(signature)},
        **dict.fromkeys(connective_laws(signature), _CONNECTIVE),
    }
    with suppress(Untestable):
        for of_one_size in enumerated(view.resources.trial.tester, signature, deadline):
            most_general_first = sorted(of_one_size, key=lambda law: -len(frees(law)))
            yield {law: _doubt_of_law(law, signature.constructors) for law in most_general_first}


def _laws(view: View, deadline: Deadline) -> Attempts:
    """They are tested when their turn comes, which for most is never."""
    for batch in _batches_of_laws(view, deadline):
        leads: dict[Term, float] = {}
        for law, doubt in batch.items():
            deadline.check()
            if statement := view.resources.lemmas.spelling(law):
                leads.setdefault(statement, doubt)
        yield Attempt(leads=leads)


def _revive(view: View, _: Deadline) -> Attempts:
    """The lemmas that were proved for an earlier goal, or by the other back end, about this goal's functions."""
    lemmas = view.resources.lemmas
    if remembered := view.resources.knowledge.lemmas():
        own = view.constants.union(*lemmas.signature.calls)
        functions = {function.name for function in lemmas.signature.functions}
        mentioned = {law: constant_names(law) for law in remembered}
        fitting = [law for law, names in mentioned.items() if names & functions and len(names - own - functions) <= 1]
        yield Attempt(leads={law: _PER_SYMBOL * weight(law) for law in fitting if not lemmas.is_goal(law)})


def _linking(attempts: Callable[[View, Deadline], Attempts], where: Callable[[Site], bool]) -> Move:
    return Move(attempts, Stage.FRESH, leaves=Stage.ANY, reversible=False, where=where, inducts=True)


TOP_DOWN = {
    "generalise": Move(_generalise, Stage.SIMPLIFIED),
    "synthesise": Move(_synthesise, Stage.SIMPLIFIED),
    "observe": Move(_observe, Stage.SIMPLIFIED),
    "widen": Move(_widen, Stage.ANY, where=lambda site: site.is_goal),
    "bound": Move(by_size_laws, Stage.ANY, where=is_near_a_measure, outdates=True),
    SUPPLY: Move(by_new_measure, Stage.FRESH, where=lambda site: site.is_goal),
    TRANSFER: _linking(by_a_chain, lambda site: site.is_goal),
    "inherit": _linking(by_its_link, lambda site: site.is_whole and site.in_lemma),
    "relate": Move(by_missing_rules, Stage.SIMPLIFIED, 0.15),
    "determine": Move(by_unique_results, Stage.SIMPLIFIED, 0.15),
}
BOTTOM_UP = {"laws": Move(_laws, Stage.ANY, where=lambda site: site.is_goal, only_leads=True)}
MOVES = {**TOP_DOWN, **BOTTOM_UP, "revive": Move(_revive, Stage.ANY, where=lambda site: site.is_goal, only_leads=True)}
