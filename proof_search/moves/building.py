"""Moves that plan a derivation of the conclusion, and give the back end its witnesses and instances."""

from __future__ import annotations

from collections import Counter
from collections.abc import Collection, Iterator, Sequence
from dataclasses import replace
from functools import cache, partial
from itertools import islice

from hol.caching import term_cache
from hol.deadline import Deadline
from hol.definitions import DefinedBy, Origin
from hol.logic import EX, LOGICAL, Subgoal, dest_rule, mk_rule, opposite, predicate_of
from hol.terms import Free, Term, constants, frees, head_name, schematics
from proof_search.derivations.backwards import Derivation, Deriver, denied_in
from proof_search.derivations.rules import Rule, is_chosen, rule_of_clause, rules_in
from proof_search.lemmas import Proved, as_pattern
from proof_search.methods import Method
from proof_search.moves.move import Attempt, Attempts, Move, call
from proof_search.moves.view import Stage, View

_MOST_LEMMAS, _MOST_RELATIONS = 16, 8
_LEMMAS_OF_A_LARGE_THEORY = 200
_MOST_DERIVATIONS, _MOST_SPLITS, _MOST_IN_A_BATCH = 2, 2, 8
_DOUBT_OF_A_CONJECTURE, _RISK_OF_A_GAP = 0.5, 1.0
_SECONDS_TO_TEST = 0.04  # a false claim mostly fails at once, and derivations for the premises are slow to draw
_REGROUPING = ("ac_simps", "numeral_eq_Suc")
_RISK_OF_A_LONE_RULE = 2.0  # the other cases would have none


def _defining_rules(view: View, wanted: Sequence[Term]) -> dict[str, list[Rule]]:
    """Of the predicates in these formulas, and of those that their rules ask for."""
    found: dict[str, list[Rule]] = {}
    names = [own.name for formula in wanted for own in constants(formula)]
    for name in names:
        definition = view.context.definition(name) if name not in found and len(found) < _MOST_RELATIONS else None
        if definition and definition.defined_by is DefinedBy.INDUCTIVE and definition.unfold:
            facts = (fact for fact in view.context.fact(definition.unfold) if fact.statement in definition.clauses)
            found[name] = [rule for fact in facts for rule in rules_in(fact.name, fact.statement)]
        elif definition and definition.is_simp and definition.origin is not Origin.LIBRARY:
            found |= {name: own} if (own := list(filter(None, map(rule_of_clause, definition.clauses)))) else {}
        names += [own.name for rule in found.get(name, ()) for part in rule.premises for own in constants(part)
                  if own.name not in names]  # fmt: skip
    return found


@term_cache(4096)
def _concluded_by(statement: Term) -> frozenset[str | None]:
    return frozenset(predicate_of(own.conclusion) for own in rules_in(None, statement))


def _lemma_rules(view: View, relations: Collection[str]) -> Iterator[Rule]:
    wanted = {*relations, *(own.name for own in view.own_definitions)}

    def concludes_one(statement: Term) -> bool:
        return not wanted.isdisjoint(_concluded_by(statement))

    proved = (own for own in view.resources.lemmas.proved if concludes_one(own.statement))
    yield from (rule for own in proved for rule in rules_in(own.name, as_pattern(own.statement)))
    facts = [fact for own in reversed(view.pool.lemmas) for fact in own.facts if concludes_one(fact.statement)]
    if len(facts) > _MOST_LEMMAS:  # to rank them takes longer than most derivations
        facts = [choice.fact for choice in view.own if concludes_one(choice.fact.statement)][:_MOST_LEMMAS]
    yield from (rule for fact in facts for rule in rules_in(fact.name, fact.statement))
    for name in relations:
        definition = view.context.definition(name)
        if definition and definition.origin is Origin.LIBRARY:
            chaining = view.context.fact(f"{name.rpartition('.')[2]}_trans")
            yield from (rule for fact in chaining for rule in rules_in(fact.name, fact.statement))


def derivations_for(
    view: View, deadline: Deadline, conjectures: Sequence[Term] = (), may_split: bool = False
) -> Iterator[list[Derivation]]:
    """In batches, between which other moves may have a turn."""
    relations, is_existential = {own.name for own in view.predicates}, head_name(view.subgoal.conclusion) == EX
    if not (relations or is_existential):
        return
    wanted = [view.subgoal.conclusion, *denied_in(view.subgoal)]
    is_wanted = is_existential or any(own.name in relations for formula in wanted for own in constants(formula))
    if not is_wanted or not (defining := _defining_rules(view, wanted)):
        return
    rules = [rule for own in defining.values() for rule in own]
    stated = {(own.premises, own.conclusion) for own in rules}
    rules += [own for own in _lemma_rules(view, defining) if (own.premises, own.conclusion) not in stated]
    name_of = view.resources.lemmas.name_of
    rules += [rule for own in conjectures for rule in rules_in(name_of(own), as_pattern(own), own)]

    holds = cache(partial(view.resources.trial.holds, deadline=deadline))

    def may_use(rule: Rule) -> bool:
        return rule.conjecture is None or holds(rule.conjecture)

    def is_derived(name: str) -> bool:
        return name in defining or view.is_relation(name)

    for batch in Deriver(view.context, view.subgoal, rules, is_derived, may_use, may_split).derivations(deadline):
        yield batch[:_MOST_IN_A_BATCH]


def conjectures_of(derivation: Derivation) -> list[Term]:
    return list(dict.fromkeys(rule.conjecture for rule in derivation.rules if rule.conjecture))


def _assuming_premises(view: View, claim: Term) -> Subgoal:
    """Those that bear on it directly. A quantified one would make most tests unknown."""
    plain = (own for own in view.subgoal.premises if not dest_rule(own).params)
    return dest_rule(mk_rule([own for own in plain if not {*frees(own)}.isdisjoint(frees(claim))], claim))


def _may_fail(view: View, claim: Term, deadline: Deadline) -> bool:
    is_false = partial(view.resources.trial.is_false, _assuming_premises(view, claim))
    return bool(deadline.attempt(_SECONDS_TO_TEST, is_false))


def _values_in(derivation: Derivation) -> list[Term]:
    return [*derivation.witnesses, *(term for rule in derivation.rules for term in rule.variables)]


def _by_names(view: View, derivation: Derivation) -> Attempts:
    names = list(dict.fromkeys(rule.name for rule in derivation.rules if rule.name))
    risk = _RISK_OF_A_GAP * (len(derivation.conditions) + len(derivation.equations))
    yield from [call(" ".join([name, *names])) for name in ("meson", "metis")] if not risk else []
    yield replace(call(Method("fastforce", simp=view.basics, intro=names)), risk=risk)


def _may_close(view: View, derivation: Derivation, deadline: Deadline) -> bool:
    if not (derivation.rules or derivation.witnesses) or not all(map(view.is_quotable, _values_in(derivation))):
        return False
    return not any(_may_fail(view, own, deadline) for own in (*derivation.equations, *derivation.conditions))


def _attempts(view: View, derivation: Derivation) -> Attempts:
    """`blast` finds the instances itself where nothing has to be computed, which reads better."""
    if any(map(is_chosen, _values_in(derivation))):
        return _by_names(view, derivation)
    opening = tuple(map(view.witness_step, derivation.witnesses))
    named = {rule: rule.name for rule in derivation.rules if rule.name}
    instances = list(dict.fromkeys(view.instance(name, rule.variables) for rule, name in reversed(named.items())))
    gaps = len(derivation.conditions) + len(derivation.equations)
    calls = [call(Method("auto", simp=view.basics), instances)]
    if derivation.is_literal and named and not gaps:
        names = list(dict.fromkeys(named.values()))
        by_meson = [call(" ".join(["meson", *names]))] * (view.state.backend == "isabelle")  # elsewhere an oracle
        calls = [call(Method("blast", intro=names)), *by_meson, call("blast", instances), *calls]
    elif not gaps:
        regrouping = filter(view.context.fact, _REGROUPING)
        calls.append(call(Method("fastforce", simp=[*view.basics, *regrouping]), instances))
    doubt = _DOUBT_OF_A_CONJECTURE * len(conjectures_of(derivation)) + _RISK_OF_A_GAP * gaps
    return (Attempt((*opening, *own.steps), doubt, risk=_RISK_OF_A_GAP * gaps) for own in calls)


def built_from(view: View, batches: Iterator[list[Derivation]], deadline: Deadline) -> Attempts:
    left = _MOST_DERIVATIONS
    for batch in batches:
        chosen = list(islice((own for own in batch if _may_close(view, own, deadline)), left))
        yield from [attempt for own in chosen for attempt in _attempts(view, own)] or [Attempt()]
        if not (left := left - len(chosen)):
            return


def delay_among_many_lemmas(view: View) -> list[Attempt]:
    """Planning is slow there, and the advised facts are likelier to do."""
    return [Attempt()] if view.predicates and len(view.pool.lemmas) > _LEMMAS_OF_A_LARGE_THEORY else []


def _build(view: View, deadline: Deadline) -> Attempts:
    yield from delay_among_many_lemmas(view)
    yield from built_from(view, derivations_for(view, deadline), deadline)


def _deciding(view: View, derivation: Derivation, deadline: Deadline) -> tuple[Term, ...]:
    """What it needs to know, if nothing else is amiss."""
    claims = [own for own in (*derivation.equations, *derivation.conditions) if not (schematics(own) or is_chosen(own))]
    if any(_may_fail(view, own, deadline) for own in claims if own in derivation.equations):
        return ()
    holds = partial(view.resources.trial.holds, deadline=deadline)
    conditions = (own for own in claims if own in derivation.conditions and view.is_quotable(own))
    undecided = [own for own in conditions if not holds(_assuming_premises(view, own).body)]
    if any(holds(_assuming_premises(view, opposite(own)).body) for own in undecided):
        return ()
    return tuple(dict.fromkeys(derivation.blockers)) or tuple(map(_positive, undecided[:1]))


def _positive(condition: Term) -> Term:
    return min(condition, opposite(condition), key=lambda own: own.size)


def _decide(view: View, deadline: Deadline) -> Attempts:
    """A split on whatever decides which rule applies. Most of its cases close at once, so `auto` follows if it can."""
    yield from delay_among_many_lemmas(view)
    batch = next(derivations_for(view, deadline, may_split=True), [])
    wishes = Counter(filter(None, (_deciding(view, own, deadline) for own in batch)))
    for terms, count in wishes.most_common(_MOST_SPLITS):
        is_alone = wishes.total() == 1 or (count == 1 and isinstance(terms[0], Free))
        risk = _RISK_OF_A_LONE_RULE * is_alone
        split = view.split_on(terms)
        yield from (replace(call(method), doubt=risk, risk=risk) for method in (f"{split}; {view.deriving}", split))


def _concludes_relation(view: View, lemma: Proved) -> bool:
    name = predicate_of(dest_rule(lemma.statement).conclusion)
    return name is not None and name not in LOGICAL and name in view.constants and view.is_relation(name)


MOVES = {
    "build": Move(_build, Stage.ANY, 0.15, Stage.SIMPLIFIED, reversible=False, is_woken_by=_concludes_relation),
    "decide": Move(_decide, Stage.SIMPLIFIED, leaves=Stage.FRESH),
}
