"""Subgoals in normal form: parameters first, then premises.

A parameter's name holds a dot, which no fixed variable's does. So a fact or a term from the user can be put into any
subgoal without capture. Parameters get plain names only where a person reads or writes them: see `spellings`.
"""

from __future__ import annotations

from collections.abc import Collection, Sequence
from itertools import zip_longest

from hol import logic
from hol.logic import Subgoal, args_of, dest_binder
from hol.terms import App, Free, Term, frees, instantiate, substitute
from hol.types import Type


def _stem(name: str) -> str:
    return name.partition(".")[0].lstrip("?").rstrip("_") or "x"


def new_param(hint: str, type_: Type, others: Sequence[Free]) -> Free:
    name = f"{_stem(hint)}."
    while any(other.name == name for other in others):
        name += "'"
    return Free(name, type_)


def refined(goal: Subgoal, conclusion: Term, premises: Sequence[Term] | None = None) -> Subgoal:
    """`goal` with a new conclusion, whose own parameters and premises join the goal's."""
    params, assumed = list(goal.params), list(goal.premises if premises is None else premises)
    while True:
        if parts := args_of(logic.META_IMP, 2, conclusion):
            assumed.append(parts[0])
            conclusion = parts[1]
        elif binder := dest_binder(logic.META_ALL, conclusion):
            params.append(new_param(binder.hint, binder.type, params))
            conclusion = instantiate(binder.body, params[-1])
        else:
            return Subgoal(tuple(params), tuple(assumed), conclusion)


def substituted(goal: Subgoal, mapping: dict[Term, Term]) -> Subgoal:
    params = tuple(new for param in goal.params if isinstance(new := mapping.get(param, param), Free))
    return Subgoal(
        params, tuple(substitute(premise, mapping) for premise in goal.premises), substitute(goal.conclusion, mapping)
    )


def fixed_names(goal: Subgoal) -> set[str]:
    return {v.name for term in (*goal.premises, goal.conclusion) for v in frees(term) if v not in goal.params}


def spellings(goal: Subgoal, avoid: Collection[str]) -> list[Free]:
    """A plain name for each parameter, by Isabelle's scheme: x, xa, xb, ..."""
    taken, spelt = {*avoid, *fixed_names(goal)} if goal.params else set(), []
    for param in goal.params:
        name = stem = _stem(param.name)
        number = 0
        while name in taken:
            name, number = stem + "a" * (number // 26) + chr(ord("a") + number % 26), number + 1
        taken.add(name)
        spelt.append(Free(name, param.type))
    return spelt


def surely_named(goal: Subgoal) -> list[Free]:
    """The parameters whose names Isabelle keeps. It may contract `!!k. p k` to `All p`, and then calls it `x`."""
    if not isinstance(goal.conclusion, App):
        return list(goal.params)
    elsewhere = {variable for term in (*goal.premises, goal.conclusion.fun) for variable in frees(term)}
    return [param for param in goal.params if param is not goal.conclusion.arg or param in elsewhere]


def with_params(goal: Subgoal, params: Sequence[Free]) -> Subgoal:
    return substituted(goal, dict(zip(goal.params, params, strict=True))) if params else goal


def internal(name: str, taken: Collection[str]) -> str:
    """A name that ends in `_`, which no text can refer to."""
    stem = _stem(name)
    while f"{stem}_" in taken:
        stem += "'"
    return f"{stem}_"


def fixed_as(goal: Subgoal, written: Sequence[str], avoid: Collection[str], nameless: int) -> list[Free]:
    """The parameters as `case` and `subgoal` fix them: as `written`, or else by their own names.

    The first `nameless` have no names of their own, and of two with one name the later hides the earlier.
    """
    own = ["_" if index < nameless else _stem(param.name) for index, param in enumerate(goal.params)]
    names = [given if given != "_" else name for given, name in zip_longest(written, own, fillvalue="_")]
    taken = {*avoid, *fixed_names(goal)}
    for index, param in enumerate(goal.params):
        if names[index] == "_" or names[index] in names[index + 1 :]:
            names[index] = internal(param.name, taken)
            taken.add(names[index])
    return [Free(name, param.type) for name, param in zip(names, goal.params, strict=True)]


def pruned(goal: Subgoal) -> Subgoal:
    used = (
        {variable for term in (*goal.premises, goal.conclusion) for variable in frees(term)} if goal.params else set()
    )
    return Subgoal(tuple(param for param in goal.params if param in used), goal.premises, goal.conclusion)
