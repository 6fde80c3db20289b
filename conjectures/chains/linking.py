"""Which laws about lists and trees the proof of each may cite. No law rests on one of a later topic."""

from __future__ import annotations

from collections.abc import Collection, Iterator, Sequence
from dataclasses import replace

from conjectures.chains import library
from conjectures.chains.calls import Calls, function_of, general
from conjectures.chains.containers import Containers
from conjectures.chains.finding import Finder
from conjectures.chains.laws import Law, Link, Role, Topic
from conjectures.chains.principles import Principles
from conjectures.chains.supplies import mentioned_by
from conjectures.chains.support import link_for
from conjectures.statements import variables_for
from hol.logic import dest_eq, dest_rule
from hol.terms import Term, mk_app, strip_app, type_of
from hol.types import BOOL, INT, NAT, is_fun, strip_fun

NEEDS = {
    Topic.MEANING: (Topic.MEANING,),
    Topic.CHOICE: (Topic.MEANING, Topic.CHOICE),
    Topic.TALLY: (Topic.MEANING, Topic.CHOICE, Topic.TALLY),
    Topic.MEMBERS: (Topic.MEANING, Topic.CHOICE, Topic.MEMBERS),
    Topic.ORDER: (Topic.MEANING, Topic.CHOICE, Topic.MEMBERS, Topic.ORDER),
}
_ONE_STEP = dict(zip(library.SLICES, ("take_Cons", "drop_Cons"), strict=True))  # clauses that the simplifier lacks


def _seen_as(law: Law) -> Term:
    return (dest_eq(claim := dest_rule(law.statement).conclusion) or [claim])[-1]


class Linker:
    def __init__(self, containers: Containers, calls: Calls, finder: Finder, principles: Principles) -> None:
        self._containers, self._calls, self._finder, self._principles = containers, calls, finder, principles

    def removal(self) -> list[Law]:
        item, items = variables_for([self._containers.element, self._containers.flat])
        return self._finder.laws(library.without(item, items), Topic.TALLY)

    def links(self, law: Law) -> Iterator[Link]:
        """The likeliest first."""
        lower = [topic for topic in NEEDS[law.topic] if topic is not law.topic and not law.calls[1:]]
        own = [known for topic in lower for known in self._finder.laws(law.calls[0], topic)]
        link = self.link(law.statement, law.calls, NEEDS[law.topic], own)
        link = replace(link, partners=[*self._partners(law)])
        if law.topic is Topic.MEANING and any(is_fun(type_of(side)) for side in dest_eq(_seen_as(law)) or ()):
            laws = [known for known in link.laws if known.topic is Topic.MEANING]
            link = replace(link, laws=[*laws, *self._principles.permutation(self.removal())])
        by_counts = list(self._by_counts(law))
        is_roundabout = any(known.role is not Role.SIMP for known in link.laws)
        yield from [*by_counts, link] if is_roundabout else [link, *by_counts]

    def _by_counts(self, law: Law) -> Iterator[Link]:
        if law.topic is Topic.MEMBERS and len(law.calls) == 1 and law.role is Role.SIMP:
            tallies = self._finder.laws(law.calls[0], Topic.TALLY)
            if counting := [own for own in tallies if library.COUNT in mentioned_by([own.statement])]:
                yield Link([*counting, self._principles.member()])

    def _partners(self, law: Law) -> Iterator[Law]:
        function, observers = function_of(law.calls[0]), mentioned_by([_seen_as(law)])
        for partner in self._calls.family(function) if len(law.calls) == 1 else ():
            call = general(mk_app(partner, variables_for(strip_fun(partner.type)[0])))
            alike = (own for own in self._finder.laws(call, law.topic) if mentioned_by([_seen_as(own)]) == observers)
            yield from filter(None, [next(alike, None)] * (partner is not function))

    def link(
        self, statement: Term, subjects: Sequence[Term], topics: Collection[Topic], given: Sequence[Law] = ()
    ) -> Link:
        def laws_of(call: Term) -> list[Law]:
            found = [law for topic in topics for law in self._finder.laws(call, topic)]
            # A smart constructor keeps an order only if its arguments fit each other, so it is unfolded.
            builds = self._finder.gives_container(call) and not self._calls.family(function_of(call))
            has_order = any(law.topic in (Topic.MEANING, Topic.ORDER) for law in found)
            return [] if Topic.ORDER in topics and builds and not has_order else found

        def joint_laws(calls: Sequence[Term]) -> list[Law]:
            joint = [Topic.TALLY, *[Topic.MEMBERS] * (Topic.ORDER not in topics)]
            return [law for topic in joint if topic in topics for law in self._finder.joint_laws(calls, topic)]

        link = link_for(self._calls, statement, subjects, laws_of, joint_laws, given)
        cited = self._relevant(link.laws, statement, topics)
        names = mentioned_by([statement, *(own.statement for own in cited)])
        is_chosen = any(own.topic is Topic.CHOICE for own in cited)
        if is_chosen and {library.COUNT, library.REMOVE} <= names and Topic.ORDER not in topics:
            cited.append(self._principles.member())
        facts = ["sorted_wrt_append"] * (library.SORTED in names)
        facts += ["ball_Un"] * (Topic.ORDER in topics or library.SORTED in names)
        facts += [_ONE_STEP[own.name] for own in link.subjects if own.name in _ONE_STEP]
        return replace(link, laws=cited, facts=facts)

    def _relevant(self, laws: Sequence[Law], statement: Term, topics: Collection[Topic]) -> list[Law]:
        """What a comparison or a length means seldom matters to which elements are kept, yet it would be rewritten."""
        own_calls = {function_of(call) for call in self._calls.within(statement)}
        names = mentioned_by([statement, *(law.statement for law in laws)])
        compares = Topic.ORDER in topics or not names.isdisjoint([library.FILTER, library.SORTED, "Set.Ball"])

        def is_relevant(law: Law) -> bool:
            if law.topic is not Topic.MEANING or function_of(law.calls[0]) in own_calls:
                return True
            if type_of(law.calls[0]) is BOOL:
                return compares or bool(self._containers.containers_among(strip_app(law.calls[0])[1]))
            return type_of(_seen_as(law)) not in (NAT, INT) or tuple(topics) == NEEDS[Topic.MEANING]

        return list(filter(is_relevant, laws))
