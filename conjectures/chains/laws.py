"""What the laws of a chain have in common."""

from __future__ import annotations

from collections.abc import Collection, Sequence
from dataclasses import dataclass
from enum import Enum, Flag, auto

from conjectures.chains.calls import function_of
from conjectures.chains.containers import Containers
from conjectures.chains.library import COUNT, counts, empty, list_of
from conjectures.chains.samples import Samples, Test
from conjectures.signature import constructors_at
from conjectures.statements import canonical
from hol.logic import dest_eq, dest_rule, mk_eq, mk_not, mk_rule
from hol.terms import App, Const, Free, Term, frees, head_name, mk_app, strip_app, subterms, type_of
from hol.types import is_fun, strip_fun


class Topic(Enum):
    MEANING = auto()  # `list_of (app xs ys) = list_of xs @ list_of ys`
    CHOICE = auto()  # `least x xs : set (x # xs)`
    TALLY = auto()  # `mset (merge xs ys) = mset xs + mset ys`
    MEMBERS = auto()  # `set (merge xs ys) = set xs Un set ys`
    ORDER = auto()  # `sorted xs ==> sorted ys ==> sorted (merge xs ys)`


class Role(Flag):
    SIMP = auto()
    DEST = auto()
    RULE = auto()  # only among the `first` of a link
    INSTANCE = auto()  # on the subgoals that the others leave


@dataclass(frozen=True, slots=True)
class Law:
    """It is proved by the recursion of `calls`. Their variables are not those of the statement."""

    statement: Term
    calls: tuple[Term, ...]
    topic: Topic
    role: Role = Role.SIMP

    @property
    def anchors(self) -> list[Term]:
        """The parts by which a subgoal shows the instance that it needs: the calls, and what is counted."""
        functions = set(map(function_of, self.calls))
        named = [own for own in dest_rule(self.statement).premises if _is_result(own, functions)]
        parts = [own for own in subterms(self.statement) if isinstance(own, App) and not own.loose]
        calls = named or [own for own in parts if own.head in functions and not is_fun(type_of(own))]
        counted = {own.args[1] for own in parts if head_name(own) == COUNT and len(own.args) == 2}
        anywhere = (counts(Free("anywhere.", list_of(type_of(own)))) for own in counted)
        return [*calls, *map(App, anywhere, counted)]


def _is_result(premise: Term, functions: Collection[Term]) -> bool:
    return any(strip_app(left)[0] in functions for left in (dest_eq(premise) or ())[:1])


@dataclass(frozen=True, slots=True)
class Link:
    """A way to prove a statement from some laws, by the recursion of `subjects` if there are any."""

    laws: Sequence[Law]
    subjects: Sequence[Const] = ()
    opened: Sequence[Const] = ()  # the functions whose clauses it needs
    partners: Sequence[Law] = ()  # what a mutual recursion has to prove at the same time
    facts: Sequence[str] = ()  # of the library
    first: Sequence[Law] = ()  # to apply to the conclusion, before all else
    is_general: bool = False  # in the variables that its subjects do not get
    in_lockstep: bool = False  # by recursion on both sides of an equation


@dataclass(frozen=True, slots=True)
class Subject:
    """Calls whose results a law is about. A tuple's fields are `results`, and a premise names them."""

    calls: tuple[Term, ...]
    results: Sequence[Term]
    inputs: Sequence[Term]
    premises: Sequence[Term]
    samples: Samples

    @property
    def is_taken_apart(self) -> bool:
        return self.results[0] not in self.calls

    @property
    def name(self) -> str:
        return function_of(self.calls[0]).name

    @property
    def variables(self) -> list[Free]:
        return list(dict.fromkeys(own for call in self.calls for own in frees(call)))

    def test(self, *premises: Term) -> Test:
        return self.samples.test(self.variables, [*self.premises, *premises])

    def law(self, claim: Term, topic: Topic, role: Role = Role.SIMP, given: Sequence[Term] = ()) -> Law:
        role |= Role.INSTANCE if self.is_taken_apart or self.calls[1:] else role
        return Law(canonical(mk_rule([*self.premises, *given], claim)), self.calls, topic, role)


def subject_of(calls: Sequence[Term], containers: Containers, samples: Samples) -> Subject:
    """An argument must not be empty, if a call has no value there."""
    inputs = list(dict.fromkeys(own for call in calls for own in strip_app(call)[1] if isinstance(own, Free)))
    results, premises = list(calls), []
    is_passed_on = type_of(calls[0]) in map(type_of, inputs)  # a queue, say, and not just several results
    if len(calls) == 1 and containers.is_tuple(type_of(calls[0])) and not is_passed_on:
        (constructor,) = constructors_at(containers.context, type_of(calls[0]))
        results = [Free(f"field{place}.", type_) for place, type_ in enumerate(strip_fun(constructor.type)[0])]
        premises.append(mk_eq(calls[0], mk_app(constructor, results)))
    for container in containers.containers_among(inputs):
        is_empty = mk_eq(containers.listed(container), empty(containers.element))
        has_value = samples.test(frees(calls[0]), [is_empty])(mk_eq(calls[0], calls[0]))
        premises += [] if has_value else [mk_not(is_empty)]
    return Subject(tuple(calls), results or calls, inputs, premises, samples)
