"""Recognises a home-made function as one of the library's: `elem x xs = (x : set (list_of xs))`."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from functools import partial
from itertools import permutations, product

from conjectures.chains import library
from conjectures.chains.containers import Containers
from conjectures.chains.laws import Law, Role, Subject, Topic
from conjectures.chains.numbers import Numbers, as_int
from hol.logic import mk_conj, mk_eq, mk_member, mk_not
from hol.operations import applied
from hol.terms import App, Term, beta_app, eta_contract, type_of
from hol.types import BOOL, INT, NAT, mk_fun

_MOST_JOINED = 3


def compared(order: Term, left: Term, right: Term) -> Term:
    return beta_app(beta_app(order, left), right)


def _fails(test: Term, element: Term) -> Term:
    return mk_not(beta_app(test, element))


class Meanings:
    """`orders` are the comparisons of elements that the theory makes, in both directions.

    It knows `take` and `drop` only if it `has_slices`: a law for the two together is all that a sort needs of them.
    """

    def __init__(self, containers: Containers, numbers: Numbers, orders: Sequence[Term], has_slices: bool) -> None:
        self._containers, self._numbers, self._orders, self._has_slices = containers, numbers, orders, has_slices

    def law(self, subject: Subject) -> Law | None:
        if self._containers.containers_among(subject.results):
            return self._of_lists(subject)
        if subject.is_taken_apart:
            return None
        match self._containers.containers_among(subject.inputs):
            case []:
                return self._numbers.meaning(subject.calls[0])
            case [container]:
                readings = self._observations(subject.calls[0], self._containers.listed(container), subject.inputs)
                found = next(filter(subject.test(), readings), None)
                return subject.law(found, Topic.MEANING) if found else None
        return self._of_permutation(subject)

    def _of_lists(self, subject: Subject) -> Law | None:
        fits, equations = subject.test(), []
        for result in map(self._containers.listed, self._containers.containers_among(subject.results)):
            if (value := next((own for own in self._lists(subject.inputs) if fits(mk_eq(result, own))), None)) is None:
                return None
            equations += [mk_eq(result, value)] * (value is not result)
        role = Role.INSTANCE if subject.is_taken_apart else Role.SIMP
        return subject.law(mk_conj(equations), Topic.MEANING, role) if equations else None

    def _lists(self, inputs: Sequence[Term]) -> Iterator[Term]:
        containers, listed = self._containers.containers_among(inputs), self._containers.listed
        for joined in filter(None, (containers, self._containers.holders_among(inputs))):
            yield from (listed(*order) for order in permutations(joined) if len(joined) <= _MOST_JOINED)
        for first, *others in permutations(containers) if 0 < len(containers) < _MOST_JOINED else ():
            yield library.append(library.reverse(listed(first)), listed(*others))
        for container in containers if len(containers) == 1 else ():
            yield from (library.filtered(test, listed(container)) for test in self._tests(inputs))
            yield from (library.without(own, listed(container)) for own in self._elements_among(inputs))
            amounts = filter(None, map(self._numbers.as_nat, inputs)) if self._has_slices else ()
            for amount, name in product(amounts, library.SLICES):
                yield library.call(name, [amount, listed(container)], self._containers.flat)

    def _elements_among(self, inputs: Sequence[Term]) -> list[Term]:
        return [own for own in inputs if type_of(own) is self._containers.element]

    def _tests(self, inputs: Sequence[Term]) -> list[Term]:
        """Of an element: by a given predicate, or against a given element."""
        element, pivots = self._containers.element, self._elements_among(inputs)
        plain = [own for own in inputs if type_of(own) is mk_fun([element], BOOL)]
        plain += [eta_contract(beta_app(order, pivot)) for order, pivot in product(self._orders, pivots)]
        plain += [library.predicate(element, partial(mk_eq, right=pivot)) for pivot in pivots]
        return [*plain, *(library.predicate(element, partial(_fails, own)) for own in plain)]

    def _observations(self, call: Term, items: Term, inputs: Sequence[Term]) -> Iterator[Term]:
        elements = self._elements_among(inputs)
        values = [
            *(mk_member(own, library.set_of(items)) for own in elements),
            *(App(library.counts(items), own) for own in elements),
            *(library.each(items, partial(beta_app, own)) for own in self._tests(inputs)),
        ]
        if len(inputs) == 1:
            values += [library.sorted_by(order, items) for order in self._orders]
            values += [own.of(items) for own in (library.MEMBERS, library.BAG, library.LENGTH, library.TOTAL)]
            values += [applied("List.distinct", items, BOOL), mk_eq(items, library.empty(self._containers.element))]
        seen = self._numbers.value_of(call) or call
        for value in values:
            if type_of(value) is NAT and type_of(seen) is INT:
                yield mk_eq(seen, as_int(value))
            elif type_of(value) is type_of(seen):
                yield mk_eq(seen, value)

    def _of_permutation(self, subject: Subject) -> Law | None:
        """Tests cannot confirm that two functions are equal, so they compare multisets."""
        (call,) = subject.calls
        lists = [self._containers.listed(own) for own in self._containers.containers_among(subject.inputs)]
        if type_of(call) is not BOOL or len(lists) != 2:
            return None
        tested, stated = (mk_eq(call, mk_eq(*map(seen, lists))) for seen in (library.bag_of, library.counts))
        return subject.law(stated, Topic.MEANING) if subject.test()(tested) else None
