"""Moves that use a conjecture about an inductive relation as a rule. It is proved only if the subgoal then closes."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from itertools import combinations, islice
from typing import TYPE_CHECKING

from conjectures.statements import canonical
from hol.deadline import Deadline
from hol.logic import EX, mk_binder, mk_eq, mk_rule, predicate_of
from hol.terms import Abs, Free, Term, eta_normal, instantiate, subterms, type_of
from hol.types import BOOL
from proof_search.methods import Method
from proof_search.moves.building import built_from, conjectures_of, delay_among_many_lemmas, derivations_for
from proof_search.moves.move import Attempts, call
from proof_search.moves.view import View

if TYPE_CHECKING:
    from conjectures.relations import Relation

_ATTEMPTS_BEFORE_SYNTHESIS = 2


def _opened(formula: Term) -> Iterator[Term]:
    """Its parts, with a free variable for each that is bound."""
    for part in subterms(formula):
        if isinstance(part, Abs) and not part.loose:
            yield from _opened(instantiate(part.body, Free("bound.", part.type)))
        elif not part.loose and type_of(part) is BOOL:
            yield part


def _relations(view: View, formulas: Iterable[Term]) -> list[Relation]:
    from conjectures.relations import relation_in

    names = {definition.name for definition in view.predicates}
    parts = (part for formula in formulas for part in _opened(eta_normal(formula)) if predicate_of(part) in names)
    found = filter(None, (relation_in(view.context, part) for part in parts))
    return list({own.judgement.relation: own for own in found}.values())


def _result_of(view: View, relation: Relation, deadline: Deadline) -> Term | None:
    """A term for its last column, from the others."""
    from conjectures.witnesses import witnesses

    columns, known, trial = relation.variables(), view.resources.lemmas.synthesised, view.resources.trial
    if (formula := relation.of(columns)) not in known and columns[1:] and isinstance(result := columns[-1], Free):
        is_total = trial.holds(mk_binder(EX, result, formula), deadline)
        known[formula] = list(islice(witnesses(result, formula, (), trial.tester, deadline), is_total))
    return next(iter(known.get(formula, ())), None)


def _usable(view: View, statements: Iterable[Term]) -> list[Term]:
    lemmas = view.resources.lemmas
    settled = {view.within, *(own.statement for own in lemmas.proved)}
    return [own for own in dict.fromkeys(map(canonical, statements)) if own not in settled and not lemmas.is_goal(own)]


def _with_rules(view: View, statements: Iterable[Term], deadline: Deadline) -> Attempts:
    conjectures = _usable(view, statements)
    batches = derivations_for(view, deadline, conjectures) if conjectures else ()
    return built_from(view, (list(filter(conjectures_of, batch)) for batch in batches), deadline)


def by_missing_rules(view: View, deadline: Deadline) -> Attempts:
    if not (concluded := _relations(view, [view.subgoal.conclusion])):
        return
    from conjectures.relations import missing_rules, steps_of

    yield from delay_among_many_lemmas(view)
    wanted = [*concluded, *(step for own in concluded for step in steps_of(view.context, own))]
    given = _relations(view, view.subgoal.premises)
    rules = [rule for own in wanted for rule in missing_rules(view.context, own, given)]
    attempts = _with_rules(view, rules, deadline)
    yield from islice(attempts, _ATTEMPTS_BEFORE_SYNTHESIS)
    results = [own.of([*own.variables()[:-1], term]) for own in wanted if (term := _result_of(view, own, deadline))]
    yield from _with_rules(view, [*rules, *results], deadline) if results else attempts


def _uniqueness(view: View, relation: Relation, deadline: Deadline) -> Iterator[Term]:
    from conjectures.relations import determinism

    rows = filter(None, map(relation.columns_of, map(eta_normal, view.subgoal.premises)))
    if any(one[:-1] == other[:-1] != [] for one, other in combinations(rows, 2)):
        yield determinism(relation)
    if term := _result_of(view, relation, deadline):
        yield mk_rule([relation.of(columns := relation.variables())], mk_eq(columns[-1], term))


def by_unique_results(view: View, deadline: Deadline) -> Attempts:
    """A premise's relation is a function, and maybe one that a term describes."""
    for relation in _relations(view, view.subgoal.premises):
        for statement in _usable(view, _uniqueness(view, relation, deadline)):
            if view.resources.trial.holds(statement, deadline):
                yield call(Method("fastforce", simp=view.basics, dest=[view.resources.lemmas.name_of(statement)]))
