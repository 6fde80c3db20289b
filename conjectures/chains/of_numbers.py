"""Plans a chain for a goal about home-made numbers: the meaning of each function, and then the library's arithmetic."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace
from itertools import islice, product

from conjectures.chains.calls import Calls, function_of, general
from conjectures.chains.laws import Law, Link
from conjectures.chains.numbers import Numbers, readings_of
from conjectures.chains.supplies import Supplies
from conjectures.chains.support import Chain, chain_from, link_for
from conjectures.signature import parts_of
from hol.backend import Context
from hol.deadline import Deadline
from hol.logic import Subgoal, dest_eq
from hol.terms import Term, subterms, type_of

_MOST_READINGS = 8
_MULTIPLYING_OUT = ("algebra_simps",)


def chain_of_numbers(goal: Subgoal, context: Context, deadline: Deadline) -> Chain | None:
    calls = Calls(context)
    functions = filter(calls.is_own, calls.reached_from(list(calls.within(goal.body))))
    types = dict.fromkeys(type_ for function in functions for type_ in parts_of(function))
    choices = {type_: found for type_ in types if (found := readings_of(context, type_))}
    chains = []
    for readings in islice(product(*choices.values()), _MOST_READINGS if choices else 0):
        deadline.check()
        supplies = Supplies(context)
        chains.append(_chain(goal, supplies, Numbers(supplies, dict(zip(choices, readings, strict=True)))))
    return min(filter(None, chains), key=_largest_law, default=None)


def _largest_law(chain: Chain) -> int:
    return max(statement.size for statement in chain.links)


def _chain(goal: Subgoal, supplies: Supplies, numbers: Numbers) -> Chain | None:
    calls = Calls(supplies.context)

    def laws_of(call: Term) -> list[Law]:
        function = function_of(call)
        if not calls.is_own(function) or function in supplies.functions:
            return []
        if calls.is_wrapper(function) and all(laws_of(own) for own in calls.below(function) if is_users(own)):
            return []
        return list(filter(None, [numbers.meaning(general(call))]))

    def is_users(call: Term) -> bool:
        return calls.is_own(function_of(call))

    def links(law: Law) -> Iterator[Link]:
        link = link_for(calls, law.statement, law.calls, laws_of) if law.calls else None
        yield from [replace(link, facts=_MULTIPLYING_OUT)] if link else numbers.links[law.statement]

    link = link_for(calls, goal.body, (), laws_of)
    if not link.laws or any(calls.family(function) for function in link.opened if function not in supplies.functions):
        return None
    equations = filter(None, (dest_eq(own) for own in subterms(goal.body) if not own.loose))
    compared = dict.fromkeys(type_of(left) for left, _ in equations)
    laws = [*link.laws, *filter(None, map(numbers.equality, compared))]
    return chain_from(goal.body, [replace(link, laws=laws, facts=_MULTIPLYING_OUT)], links, supplies)
