"""The proof of one link of a chain: an opening, `auto` with the link's laws, and a few ways to close what is left."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import partial
from itertools import islice

from conjectures.chains.calls import function_of
from conjectures.chains.laws import Law, Link, Role
from conjectures.chains.library import COUNT
from hol.backend import State
from hol.deadline import Deadline
from hol.definitions import Origin
from hol.logic import LET, dest_eq, dest_rule
from hol.operations import TIMES
from hol.script import Steps, apply_step, focus_step, premises_named_by
from hol.terms import Const, Free, constants, frees, schematics
from hol.types import BOOL, strip_fun
from proof_search.facts.arguments import unfoldings_of
from proof_search.facts.blockers import weighed_blockers
from proof_search.facts.instances import values_where
from proof_search.facts.vocabulary import constant_names
from proof_search.lemmas import as_pattern
from proof_search.methods import Method
from proof_search.moves.instantiating import by_hypotheses
from proof_search.moves.library import library_rewrites
from proof_search.moves.move import Attempt, call
from proof_search.moves.recursions import definitions_of, unruly
from proof_search.moves.view import View
from proof_search.usage import thinned

_SHARE_TO_SIMPLIFY, _SHARE_TO_CLOSE = 0.5, 0.2  # of the time for a whole proof, that one call gets
_MOST_SUBGOALS, _DEEPEST = 12, 2
_MOST_INSTANCES, _MOST_BLOCKERS, _MOST_OF_THE_LIBRARY = 3, 2, 6
_COUNT_OF_A_STRANGER = "count_notin"  # its condition is tried at every count, and loops with laws for membership
_FOR_MULTISETS = (["ac_simps"], ["multiset_eq_iff"], ["multiset_eq_iff", "ac_simps"])
_EXTREMES = {"Orderings.ord_class.min": "min_def", "Orderings.ord_class.max": "max_def"}


@dataclass(frozen=True, slots=True)
class Run:
    """`lean` are the steps without the facts that they did not use."""

    state: State
    steps: Steps = ()
    lean: Steps = ()

    def then(self, steps: Steps, seconds: float, deadline: Deadline) -> Run | None:
        after = deadline.attempt(seconds, partial(self.state.run, "\n".join(steps))) if steps else self.state
        return Run(after, (*self.steps, *steps), (*self.lean, *thinned(steps, after))) if after else None


def _with_laws(view: View, link: Link) -> Method:
    """A helper stays folded, since it would be gone before its law could rewrite it."""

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
    if any(COUNT in constant_names(own) for own in (view.subgoal.body, *(law.statement for law in link.laws))):
        rules += [_COUNT_OF_A_STRANGER] if view.context.fact(_COUNT_OF_A_STRANGER) else []
    deleted = [("simp del", name) for name in rules]
    return Method("auto", equations, splits, dest=names(Role.DEST), rare=deleted)


def _instances(view: View, laws: Sequence[Law]) -> dict[str, list[str]]:
    """By the names of their laws."""
    found = {}
    for law in (law for law in laws if Role.INSTANCE in law.role):
        name, variables = view.resources.lemmas.name_of(law.statement), schematics(as_pattern(law.statement))
        matches = values_where([*map(as_pattern, law.anchors)], view.applications)
        rows = dict.fromkeys(tuple(map(values.get, variables)) for values in matches)
        usable = (row for row in rows if all(map(view.is_quotable, filter(None, row))))
        found[name] = [view.instance(name, row) for row in islice(usable, _MOST_INSTANCES)]
    return {name: texts for name, texts in found.items() if texts}


def _finishers(view: View, link: Link, method: Method, deadline: Deadline) -> Iterator[tuple[Steps, bool]]:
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
    yield from ((own.steps, False) for own in islice(by_hypotheses(view, deadline), 1))
    if link.first and not link.subjects:
        yield from ((call(Method("simp", [own])).steps, False) for own in library_rewrites(view, _MOST_OF_THE_LIBRARY))
    # To split the variable of an induction hypothesis would spoil that.
    hypothesised = {own for premise in view.subgoal.premises if dest_rule(premise).params for own in frees(premise)}
    blockers = list(filter(view.is_quotable, weighed_blockers(view)))
    blockers.sort(key=lambda own: (not isinstance(own, Free), own in hypothesised))
    for blocker in blockers[:_MOST_BLOCKERS]:
        yield (*call(view.split_on([blocker])).steps, *call(method).steps), True
    yield call(splitting.named("force"), facts).steps, False


def _first_steps(view: View, link: Link) -> Steps:
    def method(law: Law) -> str:
        is_rule = dest_rule(law.statement).premises or not dest_eq(law.statement)
        return f"{'rule' if is_rule else 'subst'} {view.resources.lemmas.name_of(law.statement)}"

    return tuple(apply_step(method(law)) for law in link.first)


class LinkProver:
    """Raises `Rejected` if a law cannot be stated here."""

    def __init__(self, view: View, link: Link) -> None:
        self._view, self._link = view, link
        self._start = view.state_with(law.statement for law in (*link.first, *link.laws))
        self._method = _with_laws(view, link)

    def run(self, opening: str | None, seconds: float, deadline: Deadline) -> Run | None:
        """A whole proof, or else its beginning."""
        first = (*_first_steps(self._view, self._link), *([apply_step(opening)] if opening else ()))
        with deadline.within(seconds) as limit:
            opened = Run(self._start).then(first, seconds, deadline)
            # A case whose other variables have to be split would only fall into many under `auto`.
            run = self._simplified(opened, seconds, deadline) if opened and not self._link.is_general else opened
            finish = partial(self._finished, run, _DEEPEST, _SHARE_TO_CLOSE * seconds)
            return deadline.attempt(limit.remaining, finish) or run

    def attempt(self, run: Run, seconds: float, deadline: Deadline) -> Attempt:
        """With as few laws as it needs, since each one that it cites has to be proved."""
        lean = Run(self._start).then(run.lean, seconds, deadline) if run.lean != run.steps else None
        best = lean if lean and lean.state.keys == run.state.keys else run
        return Attempt(best.steps, after=best.state)

    def _simplified(self, run: Run, seconds: float, deadline: Deadline) -> Run | None:
        """Where `auto` is late, that is mostly its search on a case that it cannot close."""
        calls = (call(own).steps for own in (self._method, replace(self._method, name="simp_all", dest=())))
        return next(filter(None, (run.then(steps, _SHARE_TO_SIMPLIFY * seconds, deadline) for steps in calls)), None)

    def _finished(self, run: Run | None, depth: int, seconds: float, deadline: Deadline) -> Run | None:
        while run and not run.state.solved:
            is_hopeless = not depth or len(run.state.keys) > _MOST_SUBGOALS
            run = None if is_hopeless else self._with_first_closed(run, depth, seconds, deadline)
        return run

    def _with_first_closed(self, run: Run, depth: int, seconds: float, deadline: Deadline) -> Run | None:
        subgoal = run.state.subgoals[0]
        names = [own.name for own in subgoal.params]
        if focused := run.then((focus_step(names),), deadline.remaining, deadline):
            view = View(self._view.resources, subgoal, focused.state, self._view.site)
            for steps, may_leave in _finishers(view, self._link, self._method, deadline):
                if premises := premises_named_by(steps[0]):
                    after = run.then((focus_step(names, premises), *steps[1:]), seconds, deadline)
                else:
                    after = focused.then(steps, seconds, deadline)
                if closed := self._finished(after, depth - 1 if may_leave else 0, seconds, deadline):
                    return closed.then(("done",), deadline.remaining, deadline)
        return None
