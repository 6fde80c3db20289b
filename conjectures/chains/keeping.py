"""Laws for which elements a helper keeps, as an observer sees them: `set (merge xs ys) = set xs Un set ys`."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from functools import partial
from itertools import combinations

from conjectures.chains import library
from conjectures.chains.containers import Containers
from conjectures.chains.laws import Law, Role, Subject, Topic
from conjectures.chains.library import BAG, COUNTING, ELEMENTS, FILTER, MEMBERS, MSET, REMOVE, REV, Observer
from hol.logic import IF, SIZE, mk_eq, mk_member
from hol.operations import APPEND, MINUS, operation
from hol.terms import App, Const, Free, Term, type_of
from hol.types import NAT

_SORT = "List.linorder_class.sort_key"
# By observer: the library's functions for which the simplifier has the law already.
_KNOWN = {ELEMENTS: (REV, FILTER, _SORT), MSET: (REV, FILTER, _SORT), SIZE: (REV, _SORT, "List.list.map")}


def _seen(observer: Observer, values: Sequence[Term], containers: Containers) -> Term:
    held = containers.containers_among(values)
    elements = [own for own in containers.holders_among(values) if own not in held]
    return observer.of_all([containers.listed(*elements, *held[:1]), *map(containers.listed, held[1:])])


def _sources(subject: Subject, containers: Containers) -> Iterator[Sequence[Term]]:
    """An argument of the elements' type may be only a pivot, or a number."""
    held = containers.containers_among(subject.inputs)
    elements = [own for own in subject.inputs if type_of(own) is containers.element]
    return ([*chosen, *held] for number in range(len(elements) + 1) for chosen in combinations(elements, number))


def kept(subject: Subject, observer: Observer, containers: Containers) -> Iterator[Law]:
    if subject.name in (APPEND, *_KNOWN.get(observer.name, ())) and len(subject.calls) == 1:
        return
    # One count says little on one test.
    topic, judge = (Topic.MEMBERS, MEMBERS) if observer is MEMBERS else (Topic.TALLY, observer)
    judge, fits = BAG if judge is COUNTING else judge, subject.test()
    held = containers.containers_among(subject.results)
    for results in (held, containers.holders_among(subject.results)):
        for sources in _sources(subject, containers):
            if fits(mk_eq(_seen(judge, results, containers), _seen(judge, sources, containers))):
                before, after = _seen(observer, sources, containers), _seen(observer, results, containers)
                yield subject.law(mk_eq(after, before), topic, Role.SIMP if results == held else Role.INSTANCE)
                return
    if len(subject.calls) == 1:
        yield from _among(subject, containers) if observer is MEMBERS else _left_out(subject, observer, containers)


def _among(subject: Subject, containers: Containers) -> Iterator[Law]:
    """That it makes up no element."""
    member = Free("member.", containers.element)
    for items in map(containers.listed, containers.containers_among(subject.results)):
        for sources in _sources(subject, containers):
            known = _seen(MEMBERS, sources, containers)
            if subject.test()(library.each(items, partial(mk_member, set_=known))):
                given = [mk_member(member, library.set_of(items))]
                yield subject.law(mk_member(member, known), Topic.MEMBERS, Role.DEST, given)
                break


def _left_out(subject: Subject, observer: Observer, containers: Containers) -> Iterator[Law]:
    """For the library's functions that drop elements."""
    if subject.name not in (FILTER, REMOVE) or len(subject.inputs) != 2:
        return
    first, before = subject.inputs[0], observer.of(subject.inputs[1])
    if subject.name == REMOVE and observer in (COUNTING, BAG):
        after = operation(MINUS, before, observer.of(containers.listed(first)))
    elif subject.name == FILTER and observer is COUNTING:
        after = library.call(IF, [App(first, library.counted(containers.element)), before, Const("0", NAT)], NAT)
    else:
        return
    yield subject.law(mk_eq(observer.of(subject.calls[0]), after), Topic.TALLY)


def chosen(subject: Subject, containers: Containers) -> Iterator[Law]:
    """That a result is one of the elements."""
    if containers.containers_among(subject.inputs):
        among = library.set_of(containers.listed(*subject.inputs))
        for result in (own for own in subject.results if type_of(own) is containers.element):
            if subject.test()(mk_member(result, among)):
                yield subject.law(mk_member(result, among), Topic.CHOICE, Role.INSTANCE)
