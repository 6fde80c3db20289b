"""Subgoals in normal form: parameters first, with names that clash with nothing."""

from __future__ import annotations

from collections.abc import Collection, Iterable, Sequence

from hol import logic
from hol.logic import Subgoal, args_of, dest_binder
from hol.terms import Free, Term, frees, instantiate, substitute
from hol.types import Type


def names_in(goal: Subgoal) -> set[str]:
    terms = (*goal.params, *goal.premises, goal.conclusion)
    return {variable.name for term in terms for variable in frees(term)}


def new_param(hint: str, type_: Type, taken: Collection[str]) -> Free:
    """Isabelle's scheme: x, xa, xb, ..."""
    base = hint.partition(".")[0].lstrip("?").rstrip("_") or "x"
    name, number = base, 0
    while name in taken:
        name, number = base + "a" * (number // 26) + chr(ord("a") + number % 26), number + 1
    return Free(name, type_)


def refined(
    goal: Subgoal, conclusion: Term, premises: Sequence[Term] | None = None, avoid: Collection[str] = ()
) -> Subgoal:
    """`goal` with a new conclusion, whose own parameters and premises join the goal's."""
    params, assumed = list(goal.params), list(goal.premises if premises is None else premises)
    taken: set[str] | None = None
    while True:
        if parts := args_of(logic.META_IMP, 2, conclusion):
            assumed.append(parts[0])
            conclusion = parts[1]
        elif binder := dest_binder(logic.META_ALL, conclusion):
            taken = taken or {*avoid, *names_in(Subgoal(goal.params, tuple(assumed), conclusion))}
            params.append(new_param(binder.hint, binder.type, taken))
            taken.add(params[-1].name)
            conclusion = instantiate(binder.body, params[-1])
        else:
            return Subgoal(tuple(params), tuple(assumed), conclusion)


def substituted(goal: Subgoal, mapping: dict[Term, Term]) -> Subgoal:
    params = tuple(new for param in goal.params if isinstance(new := mapping.get(param, param), Free))
    return Subgoal(
        params, tuple(substitute(premise, mapping) for premise in goal.premises), substitute(goal.conclusion, mapping)
    )


def avoiding(goal: Subgoal, names: Collection[str]) -> Subgoal:
    """Renames parameters, so that a fact about variables with these names cannot be mistaken for one about them."""
    mapping: dict[Term, Term] = {}
    taken = {*names, *names_in(goal)} if any(param.name in names for param in goal.params) else set()
    for param in goal.params:
        if param.name in names:
            mapping[param] = renamed = new_param(param.name, param.type, taken)
            taken.add(renamed.name)
    return substituted(goal, mapping) if mapping else goal


def pruned(goal: Subgoal) -> Subgoal:
    used = (
        {variable for term in (*goal.premises, goal.conclusion) for variable in frees(term)} if goal.params else set()
    )
    return Subgoal(tuple(param for param in goal.params if param in used), goal.premises, goal.conclusion)


def split_conjunctions(goals: Iterable[Subgoal]) -> list[Subgoal]:
    """`shows A and B` is two subgoals to every method but induction."""
    result = []
    for goal in goals:
        parts = args_of(logic.META_CONJ, 2, goal.conclusion)
        result += split_conjunctions(refined(goal, part) for part in parts) if parts else [goal]
    return result
