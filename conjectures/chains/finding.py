"""The laws of each call under a goal. They are sought when first asked for."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import combinations

from conjectures.chains import library
from conjectures.chains.calls import Calls, function_of, general, special, with_their_functions
from conjectures.chains.containers import Containers
from conjectures.chains.keeping import chosen, kept
from conjectures.chains.laws import Law, Role, Subject, Topic, subject_of
from conjectures.chains.library import Observer
from conjectures.chains.meanings import Meanings
from conjectures.chains.ordering import Ordering
from conjectures.chains.samples import Samples
from hol.terms import Term, strip_app, type_of

_MOST_PARTS = 3  # that a list is split into


class Finder:
    """`tallies` and `ordering` depend on what the goal means, and are set once its meanings are found."""

    def __init__(self, containers: Containers, calls: Calls, samples: Samples, meanings: Meanings) -> None:
        self._containers, self._calls, self._samples = containers, calls, samples
        self._meanings = meanings
        self.tallies: Sequence[Observer] = ()
        self.ordering = Ordering(containers, None, ())
        self._subjects: dict[tuple[Term, ...], Subject] = {}
        self._laws: dict[tuple[tuple[Term, ...], Topic], list[Law]] = {}

    def gives_container(self, call: Term) -> bool:
        return self._containers.holds(type_of(call))

    def laws(self, call: Term, topic: Topic) -> list[Law]:
        """For any functions among its arguments, or else for those that it has."""
        function = function_of(call)
        is_helper = self._calls.is_own(function) or (function.name.startswith("List.") and self.gives_container(call))
        if not is_helper or self._calls.is_wrapper(function):
            return []
        if topic in (Topic.CHOICE, Topic.TALLY, Topic.MEMBERS) and self._is_rewritten(call):
            return []
        forms = dict.fromkeys([general(call), special(call)])
        return next(filter(None, (self._about((form,), topic) for form in forms)), [])

    def _is_rewritten(self, call: Term) -> bool:
        return any(law.role is Role.SIMP for law in self.laws(call, Topic.MEANING))

    def joint_laws(self, calls: Sequence[Term], topic: Topic) -> list[Law]:
        """For calls that each keep a part of one container, as `take` and `drop` do."""
        parts = [own for own in calls if self.gives_container(own) and self._is_partial(own)]
        groups = (group for number in range(2, _MOST_PARTS + 1) for group in combinations(parts, number))
        sharing = (group for group in groups if self._share_a_container(group))
        return [law for group in sharing for law in self._about(tuple(with_their_functions(group)), topic)]

    def _is_partial(self, call: Term) -> bool:
        function = function_of(call)
        is_helper = self._calls.is_own(function) or function.name.startswith("List.")
        has_laws = self.laws(call, Topic.MEANING) or self.laws(call, Topic.TALLY)
        is_known = function.name == library.FILTER and library.LENGTH not in self.tallies
        return is_helper and not (has_laws or is_known or self._calls.is_wrapper(function))

    def _share_a_container(self, calls: Sequence[Term]) -> bool:
        sources = {tuple(self._containers.containers_among(strip_app(own)[1])) for own in calls}
        return [*map(len, sources)] == [1]

    def _about(self, calls: tuple[Term, ...], topic: Topic) -> list[Law]:
        if (calls, topic) not in self._laws:
            if calls not in self._subjects:
                self._subjects[calls] = subject_of(calls, self._containers, self._samples)
            self._laws[calls, topic] = list(self._sought(self._subjects[calls], topic))
        # The search for a law may have been the first to see that the theory's function is one of the supplies.
        return [] if function_of(calls[0]) in self._containers.supplies.functions else self._laws[calls, topic]

    def _sought(self, subject: Subject, topic: Topic) -> Iterator[Law]:
        has_containers = bool(self._containers.containers_among(subject.results))
        match topic:
            case Topic.MEANING:
                yield from filter(None, [self._meanings.law(subject)])
            case Topic.CHOICE:
                yield from chosen(subject, self._containers)
            case Topic.TALLY | Topic.MEMBERS if has_containers:
                for observer in self.tallies if topic is Topic.TALLY else [library.MEMBERS]:
                    yield from kept(subject, observer, self._containers)
            case Topic.ORDER:
                yield from self.ordering.laws(subject, bool(self._about(subject.calls, Topic.MEANING)))
