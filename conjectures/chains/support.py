"""What a proof can rest on: the laws of the calls in its statement, and of those in the clauses of its subjects.

A call with no law is unfolded, and the calls in its clauses count instead.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass

from conjectures.chains.calls import Calls, function_of
from conjectures.chains.laws import Law, Link
from conjectures.chains.supplies import Supplies
from conjectures.pretending import Missing
from conjectures.statements import canonical
from hol.terms import Term


@dataclass(frozen=True, slots=True)
class Chain:
    """`links` has the ways to prove each law, and `missing` the functions that they mention and the theory lacks."""

    goal: Sequence[Link]
    links: Mapping[Term, Sequence[Link]]
    missing: Sequence[Missing]
    is_literal: bool = False  # it only restates the goal, which the library then has to prove


def chain_from(
    goal: Term, at_goal: Sequence[Link], links_of: Callable[[Law], Iterable[Link]], supplies: Supplies
) -> Chain:
    """The goal may itself be one of the laws."""
    links: dict[Term, Sequence[Link]] = {}
    pending = [law for link in at_goal for law in (*link.first, *link.laws)]
    for law in pending:
        if law.statement not in links:
            links[law.statement] = list(links_of(law))
            pending += [own for link in links[law.statement] for own in link.laws]
    return Chain(links.get(canonical(goal), at_goal), links, supplies.missing_from(list(links)))


def link_for(
    calls: Calls,
    statement: Term,
    subjects: Sequence[Term],
    laws_of: Callable[[Term], Sequence[Law]],
    joint_laws: Callable[[Sequence[Term]], Sequence[Law]] = lambda _: (),
    given: Sequence[Law] = (),
) -> Link:
    """`joint_laws` gets the calls of one function together."""
    functions = list(dict.fromkeys(map(function_of, subjects)))
    family = list(dict.fromkeys([*functions, *(own for one in functions for own in calls.family(one))]))
    laws, opened = dict[Law, None](), list(family)
    groups = [list(calls.within(statement)), *map(calls.below, family)]

    def add(found: Iterable[Law]) -> None:
        for law in (law for law in dict.fromkeys(found) if law not in laws):
            laws[law], own = None, [*map(function_of, law.calls)]
            groups.append([call for call in calls.within(law.statement) if function_of(call) not in own])

    add(given)
    for group in groups:
        others = [call for call in dict.fromkeys(group) if function_of(call) not in family]
        for call in others:
            add(found := laws_of(call))
            if not found and calls.is_own(function := function_of(call)) and function not in opened:
                opened.append(function)
                groups += [] if calls.is_wrapper(function) else [calls.below(function)]
        add(joint_laws(others))
    return Link(list(laws), functions, opened)
