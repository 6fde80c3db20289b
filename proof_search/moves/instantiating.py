"""Moves that give `auto` instances of the induction hypotheses and of lemmas, made from the subgoal's own terms."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import count, groupby, islice

from hol.deadline import Deadline
from hol.definitions import Fact
from hol.logic import dest_eq, dest_rule, predicate_of
from hol.operations import PLUS, TIMES
from hol.relations import judgement_in
from hol.script import focus_step
from hol.terms import Term, eta_normal, frees, head_name, schematics, strip_app
from proof_search.facts.instances import Instance, Terms, aligned, as_rule, consequences, instances_of, is_among
from proof_search.facts.relevance import Choice
from proof_search.facts.shapes import shape_of
from proof_search.facts.situation import by_head
from proof_search.methods import Method
from proof_search.moves.move import Attempt, Attempts, Move, call, risk_of
from proof_search.moves.view import Stage, View

_LEAST_CHANCE = 0.004
_MOST_LEMMAS, _MOST_OF_ONE_FACT, _MOST_OF_HYPOTHESES = 10, 3, 8
_FEW_INSTANCES, _MANY_INSTANCES = 3, 10
_ROUNDS, _MOST_WHEN_SATURATING = 2, 16
_LARGEST_VALUES = 45  # together; Isabelle has to print each, and read it back
_SHARE_OF_THE_BEST = 0.6  # of the presence of a fact's best instance, which its others must have


@dataclass(frozen=True, slots=True)
class _Rule:
    name: str
    statement: Term
    attributes: tuple[str, ...] = ()
    premise: int | None = None  # its number, if it is a hypothesis


_Scores = Mapping[tuple[_Rule, Instance], float]


def _news(view: View, rule: Term, terms: Terms) -> list[Instance]:
    found = (one for one in instances_of(rule, terms) if sum(value.size for value in one.values) <= _LARGEST_VALUES)
    new = (one for one in found if one.presence and dest_rule(one.statement).conclusion not in view.subgoal.premises)
    best = list(islice(new, _MOST_OF_ONE_FACT))
    return [one for one in best if one.presence >= _SHARE_OF_THE_BEST * best[0].presence]


def _cited(view: View, rule: _Rule, instance: Instance) -> str:
    return view.instance(rule.name, instance.values, rule.attributes)


def _best(scores: _Scores, most: int) -> _Scores:
    return {key: scores[key] for key in sorted(scores, key=lambda key: -scores[key])[:most]}


def _is_rewritten_away(fact: Fact) -> bool:
    """Whether its instances would be, by the fact itself. Those of an inequality may first meet an assumption."""
    return fact.is_simp and dest_eq(shape_of(fact.statement).conclusion) is not None


def _scored(view: View, choices: Iterable[Choice]) -> _Scores:
    usable = [choice for choice in choices if choice.score >= _LEAST_CHANCE and not _is_rewritten_away(choice.fact)]
    return {
        (_Rule(choice.fact.name, choice.fact.statement), instance): choice.score * instance.presence
        for choice in usable[:_MOST_LEMMAS]
        for instance in _news(view, choice.fact.statement, view.applications)
    }


def _auto(view: View, facts: Iterable[str], equations: Sequence[str] = ()) -> Attempt:
    return call(Method("auto", simp=[*view.basics, *equations], split=view.splits), facts)


def _with_lemmas(view: View, scores: _Scores) -> Attempt:
    return replace(_auto(view, (_cited(view, *key) for key in scores)), risk=risk_of(max(scores.values())))


def _instances(view: View, _: Deadline) -> Attempts:
    if scores := _scored(view, view.own):
        yield from (_with_lemmas(view, _best(scores, most)) for most in (_FEW_INSTANCES, _MANY_INSTANCES))


def _selection(numbers: Iterable[int]) -> str:
    """As in `1-3,5`."""
    runs = [[number for _, number in run] for _, run in groupby(enumerate(numbers), lambda pair: pair[1] - pair[0])]
    return ",".join(f"{run[0]}-{run[-1]}" if run[1:] else str(run[0]) for run in runs)


def _name_for_premises(view: View) -> str:
    return next(name for primes in count() if not view.context.fact(name := "prems" + "'" * primes))


def _hypothesis_rules(view: View, name: str) -> Iterator[_Rule]:
    for number, premise in enumerate(view.subgoal.premises, 1):
        if variables := schematics(statement := as_rule(premise)):
            attributes = ("rule_format",) * (len(variables) > len(dest_rule(premise).params))
            yield _Rule(f"{name}({number})", statement, attributes, number)


def _in_place_of_hypotheses(view: View, name: str, scores: _Scores, equations: Sequence[str] = ()) -> Attempt:
    """The hypothesis that an instance comes from is left out, since it would rewrite that away."""
    replaced = {rule.premise for rule, _ in scores}
    facts = [_cited(view, *key) for key in scores]
    if replaced <= {None}:
        return _auto(view, facts)
    kept = [number for number in range(1, len(view.subgoal.premises) + 1) if number not in replaced]
    facts += [f"{name}({_selection(kept)})"] * bool(kept)
    return Attempt((focus_step((), name), *_auto(view, facts, equations).steps))


def _passes_a_sum(view: View) -> bool:
    """To one of the user's functions. The instance may have it the other way round."""
    calls = (own for definition in view.own_definitions for own in view.applications[definition.name])
    return any(head_name(argument) in (PLUS, TIMES) for own in calls for argument in strip_app(own)[1])


def by_hypotheses(view: View, _: Deadline) -> Attempts:
    name = _name_for_premises(view)
    rules = list(_hypothesis_rules(view, name)) if view.state.backend == "isabelle" else []
    scores = {(rule, one): one.presence for rule in rules for one in _news(view, rule.statement, view.applications)}
    if view.site.in_lemma:
        scores |= {(rule, one): one.presence for rule in rules for one in aligned(rule.statement, view.applications)}
    equations = ["ac_simps"] * (view.site.in_lemma and _passes_a_sum(view))
    for most in (0, _FEW_INSTANCES, _MANY_INSTANCES) if scores else ():
        lemmas = _best(_scored(view, view.own), most) if most else {}
        attempt = _in_place_of_hypotheses(view, name, {**_best(scores, _MOST_OF_HYPOTHESES), **lemmas}, equations)
        yield replace(attempt, risk=risk_of(max(scores.values())))


def _says_more(view: View, instance: Instance, facts: Sequence[Term]) -> bool:
    """A judgement about larger terms is only a larger derivation, of which there is no end."""
    conclusion = dest_rule(instance.statement).conclusion
    sides, judgement = dest_eq(conclusion), judgement_in(conclusion)
    if is_among(conclusion, facts) or (sides and (sides[0] is sides[1] or sides[0] in frees(sides[1]))):
        return False
    if judgement is None or not view.is_relation(judgement.relation.name):
        return True
    return {*judgement.arguments} <= {*instance.values}


def _forward(view: View, _: Deadline) -> Attempts:
    """What the hypotheses and the user's lemmas conclude from the premises at hand, such as that two results agree."""
    if not view.own_predicates:
        return
    name, facts = _name_for_premises(view), list(map(eta_normal, view.subgoal.premises))
    relations = {definition.name for definition in view.own_predicates}
    hypotheses = _hypothesis_rules(view, name) if view.state.backend == "isabelle" and not view.site.is_whole else ()
    about_relations = (own for own in view.own if not relations.isdisjoint(map(predicate_of, own.shape.premises)))
    lemmas = [_Rule(own.fact.name, own.fact.statement) for own in about_relations if not own.shape.is_elimination]
    scores: dict[tuple[_Rule, Instance], float] = {}
    for rule in (*hypotheses, *lemmas):
        found = consequences(rule.statement, facts)
        new = (one for one in found if _says_more(view, one, facts) and all(map(view.is_quotable, one.values)))
        distinct = {frozenset(one.values): one for one in new}  # a symmetric rule gives each equation twice
        scores |= {(rule, one): one.presence for one in islice(distinct.values(), _MOST_OF_ONE_FACT)}
    if scores:
        yield _in_place_of_hypotheses(view, name, _best(scores, _MOST_OF_HYPOTHESES))


def saturating(view: View, facts: Iterable[Fact]) -> Attempts:
    """With instances of these few facts and the hypotheses; then also with those for the terms that they bring."""
    name = _name_for_premises(view)
    hypotheses = () if view.site.is_whole else _hypothesis_rules(view, name)
    rules = [*hypotheses, *(_Rule(fact.name, fact.statement) for fact in facts if not _is_rewritten_away(fact))]
    scores: dict[tuple[_Rule, Instance], float] = {}
    for round_ in range(_ROUNDS):
        terms = by_head([view.subgoal.body, *(one.statement for _, one in scores)])
        known = {one.statement for _, one in scores}
        found = ((rule, one) for rule in rules for one in _news(view, rule.statement, terms))
        scores |= {(rule, one): one.presence - round_ for rule, one in found if one.statement not in known}
        yield _in_place_of_hypotheses(view, name, _best(scores, _MOST_WHEN_SATURATING))


MOVES = {
    "hypotheses": Move(
        by_hypotheses, Stage.SIMPLIFIED, 0.15, Stage.SIMPLIFIED, reversible=False, where=lambda site: not site.is_whole
    ),
    "forward": Move(_forward, Stage.SIMPLIFIED, 0.15, Stage.SIMPLIFIED, reversible=False),
    "instances": Move(_instances, Stage.ANY, leaves=Stage.SIMPLIFIED),
}
