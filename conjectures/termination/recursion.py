"""The recursive calls behind a `termination` goal, read from what the method `relation` leaves of it.

Isabelle packs a function's arguments into a tuple, and those of mutual functions into a sum. Here they are unpacked.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass

from conjectures.statements import variable_name
from hol.backend import State
from hol.deadline import Deadline
from hol.logic import ACCESSIBLE, ALL, MEMBER, Subgoal, args_of, dest_binder
from hol.operations import MK_PAIR
from hol.terms import App, Free, Term, head_name, strip_app, type_of, variant
from hol.types import base_name

_INJECTIONS = ("Sum_Type.Inl", "Sum_Type.Inr")

Place = tuple[int, ...]  # of a function in the sum: 0 for each `Inl` on the way, 1 for each `Inr`


@dataclass(frozen=True, slots=True, eq=False)
class Call:
    caller: Place
    patterns: tuple[Term, ...]
    callee: Place
    arguments: tuple[Term, ...]
    conditions: tuple[Term, ...]
    variables: tuple[Free, ...]  # any other is fixed by the scope


@dataclass(frozen=True, slots=True)
class Recursion:
    name: str
    parameters: dict[Place, tuple[Free, ...]]
    calls: Sequence[Call]

    @property
    def is_nested(self) -> bool:
        return any(head_name(condition) == ACCESSIBLE for call in self.calls for condition in call.conditions)


def name_of_recursion(goal: Subgoal) -> str | None:
    binder = dest_binder(ALL, goal.conclusion)
    claim = binder and args_of(ACCESSIBLE, 2, binder.body)
    relation = head_name(claim[0]) if claim and not goal.premises else None
    return base_name(relation).removesuffix("_rel") if relation and relation.endswith("_rel") else None


def recursion_of(state: State, deadline: Deadline) -> Recursion | None:
    """None unless `state` is at the start of a termination proof with some call."""
    name = name_of_recursion(state.subgoals[0]) if len(state.keys) == 1 else None
    opened = state.apply('relation "{}"', deadline) if name else None
    steps = {goal: step for goal in (opened.subgoals if opened else ()) if (step := _new_and_old(goal))}
    if name is None or not steps:
        return None
    packed = [term for step in steps.values() for term in step]
    unpacked = _unpacked(packed, ())
    calls = [Call(*unpacked[old], *unpacked[new], goal.premises, goal.params) for goal, (new, old) in steps.items()]
    patterns_first = [*(unpacked[old] for _, old in steps.values()), *unpacked.values()]
    places = sorted({place for place, _ in patterns_first})
    parameters = {place: _parameters([row for own, row in patterns_first if own == place]) for place in places}
    return Recursion(name, parameters, calls)


def _new_and_old(goal: Subgoal) -> tuple[Term, ...] | None:
    membership = args_of(MEMBER, 2, goal.conclusion)
    return args_of(MK_PAIR, 2, membership[0]) if membership else None


def _unpacked(terms: Sequence[Term], place: Place) -> dict[Term, tuple[Place, tuple[Term, ...]]]:
    """As far as all of `terms` show their structure."""
    found: dict[Term, tuple[Place, tuple[Term, ...]]] = {}
    if all(head_name(term) in _INJECTIONS for term in terms):
        for side, injection in enumerate(_INJECTIONS):
            inside = {term: term.arg for term in terms if isinstance(term, App) and head_name(term) == injection}
            inner = _unpacked(list(inside.values()), (*place, side)) if inside else {}
            found |= {term: inner[part] for term, part in inside.items()}
        return found
    rows: dict[Term, tuple[Term, ...]] = {term: (term,) for term in terms}
    while all(args_of(MK_PAIR, 2, row[-1]) for row in rows.values()):
        rows = {term: (*row[:-1], *strip_app(row[-1])[1]) for term, row in rows.items()}
    return {term: (place, row) for term, row in rows.items()}


def _parameters(rows: Sequence[Sequence[Term]]) -> tuple[Free, ...]:
    """Named as in the clauses, where one has a variable there."""
    parameters: list[Free] = []
    unnamed: Counter[str] = Counter()
    for column in zip(*rows, strict=True):
        type_ = type_of(column[0])
        name = next((term.name for term in column if isinstance(term, Free) and term.name[0].isalpha()), None)
        if name is None or not name.replace("'", "").isalnum():
            name = variable_name(type_, unnamed[family := variable_name(type_, 0)])
            unnamed[family] += 1
        parameters.append(Free(variant(name, [parameter.name for parameter in parameters]), type_))
    return tuple(parameters)
