"""Plans a chain for a goal about lists and trees.

For `ordered (hsort xs)` it finds that `ordered` is the library's `sorted`, and then for each helper of `hsort` which
invariant and which elements it keeps. Two sorts are equal if both are sorted and keep every count.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from dataclasses import replace

from conjectures.chains import library
from conjectures.chains.calls import Calls, function_of
from conjectures.chains.containers import Containers, elements_in
from conjectures.chains.finding import Finder
from conjectures.chains.laws import Law, Link, Topic
from conjectures.chains.linking import NEEDS, Linker
from conjectures.chains.meanings import Meanings
from conjectures.chains.numbers import Numbers
from conjectures.chains.ordering import Ordering
from conjectures.chains.principles import POINTWISE, Principles
from conjectures.chains.samples import Samples
from conjectures.chains.supplies import Supplies, mentioned_by
from conjectures.chains.support import Chain, chain_from
from conjectures.statements import variables_for
from hol.backend import Context
from hol.deadline import Deadline
from hol.evaluation.values import Untestable
from hol.logic import Subgoal, dest_eq, mk_eq
from hol.operations import LESS, LESS_EQ
from hol.terms import (
    Const,
    Free,
    Term,
    constants,
    eta_normal,
    frees,
    head_name,
    mk_app,
    mk_lambdas,
    strip_app,
    subterms,
    type_of,
)
from hol.types import BOOL, Type, TypeCon, mk_fun, strip_fun

_MOST_ELEMENT_TYPES = 2
_MOST_FUNCTIONS = 60


def chain_of_contents(goal: Subgoal, context: Context, deadline: Deadline) -> Chain | None:
    calls = Calls(context)
    at_the_top = list(calls.within(goal.body))
    results = (type_of(call) for call in at_the_top if calls.is_own(function_of(call)))
    elements = list(dict.fromkeys(element for type_ in results for element in elements_in(context, type_)))
    if not elements or len(calls.reached_from(at_the_top)) > _MOST_FUNCTIONS:
        return None
    # Beside a type variable, a number is mostly a rank or a height.
    for element in sorted(elements, key=lambda own: isinstance(own, TypeCon))[:_MOST_ELEMENT_TYPES]:
        with suppress(Untestable):
            containers = Containers(Supplies(context), element)
            samples = Samples(containers, deadline)
            literal, observed = (_Planner(goal, containers, samples, has_slices) for has_slices in (True, False))
            if chain := literal.literal_chain() or observed.chain():
                return chain
    return None


def _orders(functions: Sequence[Const], element: Type, numbers: Numbers) -> list[Term]:
    """One that is home-made is spelt as its meaning, since the simplifier would rewrite it to that."""
    comparing, pair = mk_fun([element, element], BOOL), variables_for([element, element])
    found = [own for own in functions if own.type is comparing]
    if any(own.name in (LESS, LESS_EQ) for own in found):
        found = list(dict.fromkeys([Const(LESS_EQ, comparing), *found]))
    calls = [mk_app(own, pair) for own in found]
    meant = [strip_app(law.statement)[1][1] if (law := numbers.meaning(own)) else own for own in calls]
    return [eta_normal(mk_lambdas(pair[::step], own)) for step in (1, -1) for own in meant]


class _Planner:
    def __init__(self, goal: Subgoal, containers: Containers, samples: Samples, has_slices: bool) -> None:
        self._goal, self._containers, self._samples = goal, containers, samples
        self._calls = calls = Calls(containers.context)
        self._at_the_top = list(dict.fromkeys(calls.within(goal.body)))
        plain = [own for own in calls.reached_from(self._at_the_top) if not calls.is_wrapper(own)]
        self._numbers, self._principles = Numbers(containers.supplies, {}), Principles(containers)
        self._orders = _orders(plain, containers.element, self._numbers)
        meanings = Meanings(containers, self._numbers, self._orders, has_slices)
        self._finder = Finder(containers, calls, samples, meanings)
        self._linker = Linker(containers, calls, self._finder, self._principles)

    def _links(self, law: Law) -> Iterable[Link]:
        known = self._principles.links.get(law.statement) or self._numbers.links.get(law.statement)
        return known or self._linker.links(law)

    def _chain(self, at_goal: Sequence[Link]) -> Chain:
        return chain_from(self._goal.body, at_goal, self._links, self._containers.supplies)

    def _is_recursive(self, call: Term) -> bool:
        return self._calls.is_own(function_of(call)) and bool(self._calls.family(function_of(call)))

    def _equality(self, type_: Type) -> list[Law]:
        if self._containers.is_list(type_) and type_ is not self._containers.flat:
            return [self._principles.equality(type_)]
        return list(filter(None, [self._numbers.equality(type_)]))

    def _equality_at_goal(self) -> list[Law]:
        return self._equality(type_of(sides[0])) if (sides := dest_eq(self._goal.conclusion)) else []

    def literal_chain(self) -> Chain | None:
        """If each function of the goal is one of the library's."""
        recursive = [own for own in self._at_the_top if self._is_recursive(own)]
        unknown = (own for own in reversed(recursive) if not self._finder.laws(own, Topic.MEANING))
        if not recursive or any(function_of(own) not in self._containers.supplies.functions for own in unknown):
            return None
        link = self._linker.link(self._goal.body, (), NEEDS[Topic.MEANING])
        if not link.laws:
            return None
        return replace(self._chain([replace(link, first=self._equality_at_goal())]), is_literal=True)

    def chain(self) -> Chain | None:
        observers = (own for own in self._at_the_top if not self._finder.gives_container(own))
        meanings = {function_of(own): self._finder.laws(own, Topic.MEANING) for own in observers}
        said = [self._goal.body, *(law.statement for laws in meanings.values() for law in laws)]
        names, invariants = mentioned_by(said), [own for own in meanings if not meanings[own] and self._is_test(own)]
        common_order = self._order_of_both_sides()
        order = common_order or next(self._orders_in(said), None)
        tallies = [own for own in library.TALLIES if own.name in names]
        self._finder.tallies = list(dict.fromkeys([*tallies, library.COUNTING]))
        self._finder.ordering = Ordering(self._containers, order, invariants)
        topics = [
            *NEEDS[Topic.TALLY] * bool(tallies or common_order),
            *NEEDS[Topic.MEMBERS] * (library.ELEMENTS in names),
            *NEEDS[Topic.ORDER] * bool(order or invariants),
        ]
        link = self._linker.link(self._goal.body, (), dict.fromkeys(topics))
        link = replace(link, facts=[*link.facts, *[POINTWISE] * bool(common_order or library.COUNT in names)])
        if common_order:
            unique = self._principles.uniqueness(common_order, self._linker.removal(), self._comparing(common_order))
            links = [replace(link, first=[*self._equality_at_goal(), unique])]
        else:
            links = [replace(link, first=self._equality_at_goal()), *self._by_recursion(topics)]
        has_helpers = any(self._finder.gives_container(call) for own in links for law in own.laws for call in law.calls)
        return self._chain(links) if has_helpers else None

    def _is_test(self, function: Const) -> bool:
        types, result = strip_fun(function.type)
        is_test = result is BOOL and len(types) == 1 and self._containers.holds(types[0])
        return is_test and self._calls.is_own(function) and not self._calls.is_wrapper(function)

    def _orders_in(self, terms: Sequence[Term]) -> Iterator[Term]:
        calls = (own for term in terms for own in subterms(term) if head_name(own) == library.SORTED)
        orders = (order for call in calls for order in strip_app(call)[1][:1] if not order.loose and not frees(order))
        return (own for own in orders if strip_fun(type_of(own))[0][:1] == [self._containers.element])

    def _order_of_both_sides(self) -> Term | None:
        """If the goal equates two sorted permutations of each other."""
        sides = dest_eq(self._goal.conclusion)
        if not sides or not self._containers.is_list(type_of(sides[0])):
            return None
        lists = [self._containers.listed(side) for side in sides]
        fits = self._samples.test(frees(self._goal.conclusion), self._goal.premises)
        order = next((own for own in self._orders if fits(library.sorted_by(own, lists[0]))), None)
        return order if order and fits(mk_eq(*map(library.bag_of, lists))) else None

    def _comparing(self, order: Term) -> list[Law]:
        is_by_value = not {*constants(order)}.isdisjoint(self._containers.supplies.functions)
        return self._equality(self._containers.element) if is_by_value else []

    def _by_recursion(self, topics: Sequence[Topic]) -> Iterator[Link]:
        """A goal about one helper may say more than its laws do."""
        for call in self._calls.within(self._goal.conclusion):
            is_plain = all(isinstance(own, Free) for own in strip_app(call)[1]) and call in subterms(self._goal.body)
            is_supply = function_of(call) in self._containers.supplies.functions
            is_helper = self._finder.gives_container(call) and not is_supply
            if topics and is_plain and is_helper and self._is_recursive(call):
                lower = [law for law in self._finder.laws(call, Topic.MEMBERS) if Topic.ORDER in topics]
                yield self._linker.link(self._goal.body, [call], dict.fromkeys(topics), lower)
                return
