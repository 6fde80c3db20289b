"""The laws that belong to no function of the user's: what counts say of a list, and when two values are equal."""

from __future__ import annotations

from collections.abc import Sequence

from conjectures.chains import library
from conjectures.chains.calls import function_of
from conjectures.chains.containers import Containers
from conjectures.chains.laws import Law, Link, Role, Topic
from conjectures.chains.library import cons, counts, set_of
from conjectures.statements import canonical, variables_for
from hol.logic import mk_conj, mk_eq, mk_member, mk_rule
from hol.operations import LESS, operation
from hol.terms import App, Const, Term
from hol.types import NAT, Type

POINTWISE = "fun_eq_iff"


class Principles:
    """Each law that it hands out has its proof in `links`."""

    def __init__(self, containers: Containers) -> None:
        self._containers = containers
        self._a, self._xs, self._ys = variables_for([containers.element, containers.flat, containers.flat])
        self.links: dict[Term, list[Link]] = {}

    def _law(self, statement: Term, link: Link, role: Role = Role.SIMP) -> Law:
        law = Law(canonical(statement), (), Topic.MEANING, role)
        self.links[law.statement] = [link]
        return law

    def _on_a_list(self, *laws: Law, facts: Sequence[str] = ()) -> Link:
        return Link(laws, [function_of(counts(self._xs))], facts=facts)

    def member(self) -> Law:
        is_counted = operation(LESS, Const("0", NAT), App(counts(self._xs), self._a))
        return self._law(mk_eq(mk_member(self._a, set_of(self._xs)), is_counted), self._on_a_list())

    def permutation(self, removal: Sequence[Law]) -> list[Law]:
        """Equal counts, by recursion on the first list. `removal` has the counts of `remove1`."""
        a, xs, ys, nothing = self._a, self._xs, self._ys, library.empty(self._containers.element)
        peeled = mk_conj([mk_member(a, set_of(ys)), mk_eq(counts(xs), counts(library.without(a, ys)))])
        facts = [POINTWISE, "all_conj_distrib"]
        peeling = Link([self.member(), *removal], facts=facts)
        return [
            self._law(mk_eq(mk_eq(counts(nothing), counts(ys)), mk_eq(ys, nothing)), self._on_a_list(facts=facts)),
            self._law(mk_eq(mk_eq(counts(cons(a, xs)), counts(ys)), peeled), peeling),
        ]

    def uniqueness(self, order: Term, removal: Sequence[Law], comparing: Sequence[Law]) -> Law:
        """A sorted list is fixed by its counts. `comparing` says when home-made elements are equal."""
        a, xs, ys = self._a, self._xs, self._ys
        head = self._law(
            mk_rule([mk_eq(counts(xs), counts(cons(a, ys)))], mk_member(a, set_of(xs))),
            Link([self.member()], facts=[POINTWISE]),
            Role.DEST,
        )
        premises, agree = [library.sorted_by(order, xs), library.sorted_by(order, ys)], mk_eq(counts(xs), counts(ys))
        # As an equivalence, since a hypothesis that ends in `xs = ys` makes the simplifier loop.
        link = Link([*self.permutation(removal), head, *comparing], in_lockstep=True)
        rewriting = self._law(mk_rule(premises, mk_eq(agree, mk_eq(xs, ys))), link)
        return self._law(mk_rule([*premises, agree], mk_eq(xs, ys)), Link([rewriting]), Role.RULE)

    def equality(self, type_: Type) -> Law:
        """Home-made lists are equal if the library's are."""
        values = variables_for([type_, type_])
        lists = map(self._containers.listed, values)
        return self._law(mk_eq(mk_eq(*values), mk_eq(*lists)), Link((), in_lockstep=True))
