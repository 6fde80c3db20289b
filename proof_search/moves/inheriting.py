"""The move that proves a link of a chain: the recursion of a helper, and `auto` with the laws of what that calls.

Those laws are taken on trust, and only the ones that the proof uses become conjectures. So a chain is proved from the
goal downwards, in the order of the call graph.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import partial
from itertools import islice
from typing import TYPE_CHECKING

from hol.backend import State
from hol.deadline import Deadline
from hol.definitions import Origin
from hol.errors import Rejected
from hol.logic import LET, dest_eq, dest_rule
from hol.operations import TIMES
from hol.script import Steps, apply_step, focus_step
from hol.terms import Const, Free, constants, frees, schematics
from hol.types import BOOL, strip_fun
from proof_search.facts.arguments import unfoldings_of
from proof_search.facts.blockers import weighed_blockers
from proof_search.facts.instances import values_where
from proof_search.facts.vocabulary import constant_names
from proof_search.lemmas import as_pattern
from proof_search.methods import Method
from proof_search.moves.library import library_rewrites
from proof_search.moves.move import Attempt, Attempts, call
from proof_search.moves.recursions import definitions_of, openings, unruly
from proof_search.moves.view import View
from proof_search.usage import thinned

if TYPE_CHECKING:
    from conjectures.chains.laws import Law, Link

SECONDS_A_LINK = 2.0

_SECONDS_A_SUBGOAL = 1.0
_DOUBT_OF_A_PART = 3
_MOST_SUBGOALS, _DEEPEST = 12, 2
_MOST_INSTANCES, _MOST_BLOCKERS, _MOST_OF_THE_LIBRARY = 3, 2, 6
_FOR_MULTISETS = (["ac_simps"], ["multiset_eq_iff"], ["multiset_eq_iff", "ac_simps"])
_EXTREMES = {"Orderings.ord_class.min": "min_def", "Orderings.ord_class.max": "max_def"}


@dataclass(frozen=True, slots=True)
class _Run:
    """`lean` are the steps without the facts that they did not use."""

    state: State
    steps: Steps = ()
    lean: Steps = ()

    def then(self, steps: Steps, seconds: float, deadline: Deadline) -> _Run | None:
        after = deadline.attempt(seconds, partial(self.state.run, "\n".join(steps)))
        return _Run(after, (*self.steps, *steps), (*self.lean, *thinned(steps, after))) if after else None


def _with_laws(view: View, link: Link) -> Method:
    """A helper stays folded, since it would be gone before its law could rewrite it."""
    from conjectures.chains.calls import function_of
    from conjectures.chains.laws import Role

    def names(role: Role) -> list[str]:
        return [view.resources.lemmas.name_of(law.statement) for law in link.laws if role in law.role]

    def is_helper(function: Const) -> bool:
        return function not in link.opened and strip_fun(function.type)[1] is not BOOL

    helpers = filter(is_helper, (function_of(own) for law in link.laws for own in law.calls))
    folded = [*(own for own in definitions_of(view, helpers) if own.origin is not Origin.LIBRARY), *unruly(view, link)]
    subjects = definitions_of(view, link.subjects)
    opened = [own for own in definitions_of(view, link.opened) if own not in folded or own in subjects]
    partners = definitions_of(view, [function_of(law.calls[0]) for law in link.partners])
    terms = [view.subgoal.body, *(clause for own in (*opened, *partners) for clause in own.clauses)]
    splits = view.splits_for(terms)
    if not any(own in constants(premise) for own in link.subjects for premise in view.subgoal.premises):
        splits = [rule for rule in splits if rule != "if_splits"]  # the simplifier splits the conclusion by itself
    lets = ["Let_def"] * any(LET in constant_names(term) for term in terms)
    own_definitions = [own for own in opened if own.origin is not Origin.LIBRARY]
    facts = [name for name in link.facts if view.context.fact(name)]
    equations = [*lets, *unfoldings_of(own_definitions), *names(Role.SIMP), *facts]
    rules = [own.unfold for own in folded if own.unfold and own.is_simp]
    rules += [name for law in link.laws for name in law.rivals if view.context.fact(name)]
    deleted = [("simp del", name) for name in rules]
    return Method("auto", equations, splits, dest=names(Role.DEST), rare=deleted)


def _instances(view: View, laws: Sequence[Law]) -> dict[str, list[str]]:
    """By the names of their laws."""
    from conjectures.chains.laws import Role

    found = {}
    for law in (law for law in laws if Role.INSTANCE in law.role):
        name, variables = view.resources.lemmas.name_of(law.statement), schematics(as_pattern(law.statement))
        matches = values_where([*map(as_pattern, law.anchors)], view.applications)
        rows = dict.fromkeys(tuple(map(values.get, variables)) for values in matches)
        usable = (row for row in rows if all(map(view.is_quotable, filter(None, row))))
        found[name] = [view.instance(name, row) for row in islice(usable, _MOST_INSTANCES)]
    return {name: texts for name, texts in found.items() if texts}


def _finishers(view: View, link: Link, method: Method) -> Iterator[tuple[Steps, bool]]:
    """Each with whether it may leave subgoals. A law would rewrite its own instances away."""
    instances = _instances(view, link.laws)
    facts, rest = [text for texts in instances.values() for text in texts], method.without(list(instances))
    yield from [(call(rest, facts).steps, False)] * bool(facts)
    if any("ultiset" in name for name in view.constants):
        yield from ((call(rest.with_simp(own), facts).steps, False) for own in _FOR_MULTISETS)
    splitting = replace(rest, split=[*rest.split, "if_splits"])
    if extremes := [fact for name, fact in _EXTREMES.items() if name in view.constants]:
        yield call(splitting.with_simp(extremes), facts).steps, False
    if TIMES in view.constants:
        yield call("presburger").steps, False
    yield call(splitting.named("fastforce"), facts).steps, False
    if link.first and not link.subjects:
        yield from ((call(Method("simp", [own])).steps, False) for own in library_rewrites(view, _MOST_OF_THE_LIBRARY))
    # To split the variable of an induction hypothesis would spoil that.
    hypothesised = {own for premise in view.subgoal.premises if dest_rule(premise).params for own in frees(premise)}
    blockers = list(filter(view.is_quotable, weighed_blockers(view)))
    blockers.sort(key=lambda own: (not isinstance(own, Free), own in hypothesised))
    for blocker in blockers[:_MOST_BLOCKERS]:
        yield (*call(view.split_on([blocker])).steps, *call(method).steps), True
    yield call(splitting.named("force"), facts).steps, False


def _closed(view: View, link: Link, method: Method, run: _Run, depth: int, deadline: Deadline) -> _Run | None:
    """With a proof of its first subgoal."""
    subgoal = run.state.subgoals[0]
    if focused := run.then((focus_step(own.name for own in subgoal.params),), SECONDS_A_LINK, deadline):
        for steps, may_leave in _finishers(View(view.resources, subgoal, focused.state, view.site), link, method):
            after = focused.then(steps, _SECONDS_A_SUBGOAL, deadline)
            after = after and _finished(view, link, method, after, depth - 1 if may_leave else 0, deadline)
            if after:
                return after.then(("done",), SECONDS_A_LINK, deadline)
    return None


def _finished(view: View, link: Link, method: Method, run: _Run, depth: int, deadline: Deadline) -> _Run | None:
    """With a proof of each subgoal that is left."""
    current: _Run | None = run
    while current and not current.state.solved:
        is_hopeless = not depth or len(current.state.keys) > _MOST_SUBGOALS
        current = None if is_hopeless else _closed(view, link, method, current, depth, deadline)
    return current


def _first_steps(view: View, link: Link) -> Steps:
    def method(law: Law) -> str:
        is_rule = dest_rule(law.statement).premises or not dest_eq(law.statement)
        return f"{'rule' if is_rule else 'subst'} {view.resources.lemmas.name_of(law.statement)}"

    return tuple(apply_step(method(law)) for law in link.first)


def _simplified(run: _Run, method: Method, deadline: Deadline) -> _Run | None:
    """Where `auto` is late, that is mostly its search on a case that it cannot close."""
    calls = (call(own).steps for own in (method, replace(method, name="simp_all", dest=())))
    return next(filter(None, (run.then(steps, SECONDS_A_LINK, deadline) for steps in calls)), None)


def _leanest(start: State, run: _Run, deadline: Deadline) -> Attempt:
    if run.lean != run.steps:
        after = deadline.attempt(SECONDS_A_LINK, partial(start.run, "\n".join(run.lean)))
        if after and after.keys == run.state.keys:
            return Attempt(run.lean, after=after)
    return Attempt(run.steps, after=run.state)


def following(view: View, links: Sequence[Link], deadline: Deadline) -> Attempts:
    """First those that close the statement, and then the one that left the least, for the other moves to go on with."""
    unfinished: list[tuple[State, _Run]] = []
    for link in links:
        try:
            start = view.state_with(law.statement for law in (*link.first, *link.laws))
        except Rejected:
            continue
        method = _with_laws(view, link)
        for opening in openings(view, link):
            first = (*_first_steps(view, link), *([apply_step(opening)] if opening else ()))
            opened = _Run(start).then(first, SECONDS_A_LINK, deadline) if first else _Run(start)
            run = _simplified(opened, method, deadline) if opened else None
            if run and (whole := _finished(view, link, method, run, _DEEPEST, deadline)):
                yield _leanest(start, whole, deadline)
            else:
                unfinished += [(start, run)] if run else []
                yield Attempt()
    if unfinished:
        start, run = min(unfinished, key=lambda pair: len(pair[1].state.keys))
        yield replace(_leanest(start, run, deadline), doubt=_DOUBT_OF_A_PART)


def by_its_link(view: View, deadline: Deadline) -> Attempts:
    return following(view, view.resources.lemmas.links.get(view.within, ()) if view.within else (), deadline)
