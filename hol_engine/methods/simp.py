"""`simp` on a subgoal: the premises rewrite each other and the conclusion, and then `if` and `case` are split."""

from __future__ import annotations

from collections.abc import Collection, Iterator
from dataclasses import replace
from functools import partial

from hol import logic
from hol.logic import FALSE, TRUE, Subgoal, mk_conj, mk_connective, mk_eq, mk_not, mk_rule, quantified
from hol.terms import Abs, App, Const, Free, Term, beta_app, mk_abs, mk_app, substitute, subterms, type_of
from hol.types import BOOL, Type, strip_fun
from hol_engine.goals import pruned
from hol_engine.methods.record import ConclusionSplit, PremiseSplit, Step
from hol_engine.methods.rewrite_rules import rewrites_to_itself
from hol_engine.methods.simplifier import Looping, SimpSet
from hol_engine.scope import CASE_OF, Scope, Split
from hol_engine.syntax.cases import constructors_at, fresh_variable

_MOST_ROUNDS = 40
_MOST_SPLITS = 60


def simp(goal: Subgoal, simps: SimpSet, splits: Collection[Split]) -> list[Subgoal]:
    in_conclusion = {split.constant for split in splits if not split.in_premises}
    in_premises = {split.constant for split in splits if split.in_premises}
    results, pending, record = [], [(goal, 0)], simps.record
    while pending:
        current, depth = pending.pop()
        for simplified in record.rewrite(current, partial(_simplified, current, simps)):
            if depth > _MOST_SPLITS:
                raise Looping
            if (conclusion := _split_formula(simplified.conclusion, in_conclusion, simps.scope)) is not None:
                step: Step | None = Step([replace(simplified, conclusion=conclusion)], [ConclusionSplit(in_conclusion)])
            else:
                step = _split_premise(simplified, in_premises, simps.scope)
            if step is None:
                results.append(simplified if simps.only else pruned(simplified))
            else:
                pending += [(case, depth + 1) for case in reversed(record.reduce(simplified, *step))]
    return results


def _simplified(goal: Subgoal, simps: SimpSet) -> list[Subgoal]:
    """Nothing if the subgoal is solved."""
    premises = list(goal.premises)
    if not simps.is_unfolding and any(rewrites_to_itself(premise, premises) for premise in premises):
        raise Looping
    index = unchanged = rounds = 0
    while unchanged < len(premises):
        index %= len(premises)
        new = simps.record.simplifier(simps, premises[:index] + premises[index + 1 :]).normal(premises[index])
        if new is FALSE:
            return []
        if new is TRUE and not simps.only:
            del premises[index]
            continue
        unchanged, rounds = (unchanged + 1, rounds) if new is premises[index] else (1, rounds + 1)
        premises[index] = new
        index += 1
        if rounds > _MOST_ROUNDS + len(premises):
            raise Looping
    simplifier = simps.record.simplifier(simps, premises)
    conclusion = simplifier.normal(goal.conclusion)
    return [] if simplifier.solves(conclusion) else [Subgoal(goal.params, tuple(premises), conclusion)]


def _branches(term: App, scope: Scope) -> Iterator[tuple[list[Free], Term, Term]]:
    """For each branch of an `if` or a `case`: its variables, the condition for taking it, and its value."""
    if isinstance(term.head, Const) and term.head.name == logic.IF:
        yield from (([], term.args[0], term.args[1]), ([], mk_not(term.args[0]), term.args[2]))
        return
    for constructor, value in zip(constructors_at(scope, type_of(term.arg)), term.args, strict=False):
        fields: list[Free] = []
        for type_ in strip_fun(constructor.type)[0]:
            fields.append(fresh_variable(f"x{len(fields) + 1}", type_))
            value = beta_app(value, fields[-1])
        yield fields, mk_eq(term.arg, mk_app(constructor, fields)), value


def splittable(formula: Term, constants: Collection[str], scope: Scope) -> App | None:
    for term in subterms(formula) if constants else ():
        if isinstance(term, App) and isinstance(term.head, Const) and term.head.name in constants:
            found = scope.get(CASE_OF, term.head.name)
            arity = 3 if found is None else len(constructors_at(scope, _subject_type(term.head, found))) + 1
            while isinstance(term, App) and len(term.args) > arity:
                term = term.fun
            if isinstance(term, App) and len(term.args) == arity and not term.loose:
                return term
    return None


def _subject_type(case: Const, type_name: str) -> Type:
    return next(type_ for type_ in strip_fun(case.type)[0] if type_.name == type_name)


def _split_formula(formula: Term, constants: Collection[str], scope: Scope) -> Term | None:
    if (term := splittable(formula, constants, scope)) is not None:
        return mk_conj(
            [
                quantified(fields, mk_connective(logic.IMP, condition, substitute(formula, {term: value})), logic.ALL)
                for fields, condition, value in _branches(term, scope)
            ]
        )
    if not isinstance(formula, App) or not any(isinstance(t, Const) and t.name in constants for t in subterms(formula)):
        return None
    # What is left depends on a bound variable, and is split under its quantifier.
    for index, argument in enumerate(formula.args):
        variable = fresh_variable(argument.hint, argument.type) if isinstance(argument, Abs) else None
        inner = beta_app(argument, variable) if variable else argument
        if type_of(inner) is BOOL and (split := _split_formula(inner, constants, scope)) is not None:
            new = mk_abs(variable, split) if variable else split
            return mk_app(formula.head, [*formula.args[:index], new, *formula.args[index + 1 :]])
    return None


def _split_premise(goal: Subgoal, constants: Collection[str], scope: Scope) -> Step | None:
    for index, premise in enumerate(goal.premises):
        if isinstance(premise, App) and isinstance(premise.head, Const) and premise.head.name.startswith("Pure."):
            continue
        if (term := splittable(premise, constants, scope)) is not None:
            others, cases = goal.premises[:index] + goal.premises[index + 1 :], []
            for fields, condition, value in _branches(term, scope):
                case = mk_rule([condition, substitute(premise, {term: value})], goal.conclusion)
                cases.append(Subgoal(goal.params, others, quantified(fields, case)))
            return Step(cases, [PremiseSplit(premise, term)])
    return None
