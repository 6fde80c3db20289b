"""Laws for the order of a helper's result: `heap l ==> heap r ==> heap (meld l r)`.

Each type has some invariants that might hold: the user's own, or else those of sorted lists, heaps and search trees.
A law has the fewest of them among its premises with which it passes the tests.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import product

from conjectures.chains import library
from conjectures.chains.containers import Containers, fields_of
from conjectures.chains.laws import Law, Role, Subject, Topic
from conjectures.chains.meanings import compared
from conjectures.statements import canonical
from hol.logic import FALSE, TRUE, mk_conj, mk_rule
from hol.terms import App, Const, Free, Term, head_name, substitute, type_of
from hol.types import BOOL, Type, mk_fun

_MOST_CONTAINERS = 3


class Ordering:
    """`own` are the user's invariants that mean nothing in the library's terms."""

    def __init__(self, containers: Containers, order: Term | None, own: Sequence[Const]) -> None:
        self._containers, self._order, self._own = containers, order, own

    def _invariants(self, value: Term) -> list[Term]:
        """What each says of `value`."""
        type_ = type_of(value)
        own: list[Term] = [App(invariant, value) for invariant in self._own if invariant.type is mk_fun([type_], BOOL)]
        in_order = [library.sorted_by(self._order, self._containers.listed(value))] if self._order else []
        if own or self._containers.is_list(type_):
            return [*own, *in_order]
        rows = fields_of(self._containers.context, type_)
        if not any(self._containers.element in row for row in rows):
            inner = [Free("x", field) for row in rows for field in row if field is not type_]
            has_any = any(map(self._invariants, self._containers.containers_among(inner)))
            return [App(self._from_the_root("all_ordered", type_), value)] if has_any else []
        return [App(self._from_the_root("heap_ordered", type_), value), *in_order] if self._order else []

    def _from_the_root(self, wish: str, type_: Type) -> Const:
        def value(itself: Term, _: Const, fields: Sequence[Free]) -> Term:
            below = self._containers.containers_among(fields)
            roots = [own for own in fields if own.type is self._containers.element]
            inner = ([App(itself, own)] if type_of(own) is type_ else self._invariants(own)[:1] for own in below)
            bounds = (self._bound(root, own, False) for root in roots for own in below)
            return mk_conj([*bounds, *(claim for claims in inner for claim in claims)])

        return self._containers.supplies.function(wish, type_, BOOL, value)

    def _bound(self, element: Term, other: Term, is_upper: bool) -> Term:
        def holds_for(y: Term) -> Term:
            return compared(self._order, *((y, element) if is_upper else (element, y))) if self._order else TRUE

        is_element = type_of(other) is self._containers.element
        return holds_for(other) if is_element else library.each(self._containers.listed(other), holds_for)

    def _fewest_premises(self, subject: Subject, claim: Term) -> list[Term] | None:
        containers = self._containers.containers_among(subject.inputs)[:_MOST_CONTAINERS]
        choices = product(*([None, *self._invariants(own)] for own in containers))
        candidates = sorted((list(filter(None, choice)) for choice in choices), key=len)
        return next((premises for premises in candidates if subject.test(*premises)(claim)), None)

    def laws(self, subject: Subject, has_meaning: bool) -> Iterator[Law]:
        """The library knows when a function that `has_meaning` gives a sorted list."""
        for result in self._containers.containers_among(subject.results):
            for claim in self._invariants(result):
                is_known = has_meaning and head_name(claim) == library.SORTED
                if not is_known and (premises := self._fewest_premises(subject, claim)) is not None:
                    yield subject.law(claim, Topic.ORDER, given=premises)
        yield from self._flagged(subject)
        yield from self._bounds(subject) if self._order else ()

    def _flagged(self, subject: Subject) -> Iterator[Law]:
        """A flag in the result may say that there was nothing to do."""
        flags = [own for own in subject.results if type_of(own) is BOOL and subject.is_taken_apart]
        for flag, value, container in product(flags, (FALSE, TRUE), self._containers.containers_among(subject.inputs)):
            premises = [substitute(own, {flag: value}) for own in subject.premises]
            for claim in filter(subject.samples.test(subject.variables, premises), self._invariants(container)):
                yield Law(canonical(mk_rule(premises, claim)), subject.calls, Topic.ORDER, Role.SIMP | Role.INSTANCE)

    def _bounds(self, subject: Subject) -> Iterator[Law]:
        """That an element of the result is the least of some others, or the greatest."""
        if not self._containers.containers_among(subject.inputs):
            return
        for result, is_upper in product(subject.results, (False, True)):
            if type_of(result) is self._containers.element:
                others = self._containers.holders_among([*subject.inputs, *subject.results])
                claim = mk_conj([self._bound(result, own, is_upper) for own in others if own is not result])
                if (premises := self._fewest_premises(subject, claim)) is not None:
                    yield subject.law(claim, Topic.ORDER, Role.INSTANCE, premises)
