"""The words that act on a proof state directly: methods, tools and control."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from functools import partial
from itertools import islice

from conjectures.termination.recursion import recursion_of
from hol.backend import Context, State, TestOutcome, Verdict
from hol.deadline import Deadline
from hol.evaluation.testing import Tester
from hol.logic import Subgoal
from hol.script import Steps, apply_step, focus_step
from hol.terms import Free, Term, frees
from proof_search.hammering import Hammer
from selfie.ranking import Judge
from strategies.records import Attempt, Progress, Refuted, Run, Search, Stream
from strategies.syntax import METHODS, Step
from strategies.variants import variants

_NITPICK_SECONDS = 10.0
_FEW_TESTS = 60


def advance(progress: Progress, steps: Steps, run: Run) -> Stream:
    state = run.deadline.attempt(run.search.strategy.limits.step_seconds, partial(progress.state.run, "\n".join(steps)))
    if state is not None:
        yield progress.then(steps, state)


def method(step: Step, progress: Progress, run: Run) -> Stream:
    if not progress.state.solved:
        yield from advance(progress, (apply_step(step.text or METHODS[step.word]),), run)


def dynamic(step: Step, progress: Progress, run: Run) -> Stream:
    seen = {progress.state.keys}
    for text in variants(METHODS[step.parts[0].word], progress.state) if progress.state.keys else ():
        for result in advance(progress, (apply_step(text),), run):
            if result.state.keys not in seen:
                seen.add(result.state.keys)
                yield result


def semantic_induct(step: Step, progress: Progress, run: Run) -> Stream:
    if not progress.state.solved:
        suggestions = Judge(progress.state, run.search.heuristics).suggestions(run.deadline)
        for suggestion in islice(suggestions, step.options["count"]):
            yield progress.then((apply_step(suggestion.method),), suggestion.state)


def hammer(_: Step, progress: Progress, run: Run) -> Stream:
    if not progress.state.solved:
        note_attempt(progress, run.search)
        seconds = run.search.strategy.limits.hammer_seconds
        steps = run.search.shared(Hammer, Hammer).close_first(progress.state, progress.rank, seconds, run.deadline)
        yield from advance(progress, steps, run) if steps else ()


def tester_of(search: Search) -> Tester:
    return search.shared(Tester, lambda: Tester(search.start.context))


def quickcheck(step: Step, progress: Progress, run: Run) -> Stream:
    """Unless `thorough`, the back end is asked only about a subgoal that fails a few evaluations here."""
    state = progress.state

    def fails(subgoal: Subgoal, assumptions: Sequence[Term]) -> bool:
        assumed = subgoal.assuming([*assumptions, *state.chained])
        return tester_of(run.search).test(assumed, run.deadline, _FEW_TESTS).verdict is Verdict.REFUTED

    def is_suspect(subgoal: Subgoal) -> bool:
        state.context.prefetch([*state.chained, subgoal.body])
        if not fails(subgoal, ()):
            return False
        hidden = _assumptions_about(frees(subgoal.body), state.context)
        return not hidden or fails(subgoal, hidden)

    seconds = math.inf if step.options["patient"] else run.search.strategy.limits.step_seconds
    if state is run.search.start and not state.solved and not run.search.has_sought_loop:
        run.deadline.attempt(seconds, partial(_refute_termination, run.search))
    indices = [i for i, subgoal in enumerate(state.subgoals) if step.options["thorough"] or is_suspect(subgoal)]
    return _tested(progress, run, indices, seconds, lambda state, deadline: state.quickcheck(deadline))


def _refute_termination(search: Search, deadline: Deadline) -> None:
    if recursion := recursion_of(search.start, deadline):
        from conjectures.termination.loops import find_loop

        if loop := find_loop(search.start, recursion, tester_of(search), deadline):
            raise Refuted(loop.counterexample, loop.account)
    search.has_sought_loop = True


def _assumptions_about(variables: Sequence[Free], context: Context) -> list[Term]:
    """What the enclosing proof or locale says of them. Without it a true goal may well look false."""
    statements = (fact.statement for fact in context.facts())
    return [statement for statement in statements if not set(variables).isdisjoint(frees(statement))]


def nitpick(_: Step, progress: Progress, run: Run) -> Stream:
    indices = range(len(progress.state.keys))
    return _tested(progress, run, indices, _NITPICK_SECONDS, lambda state, deadline: state.nitpick(deadline))


def _tested(
    progress: Progress, run: Run, indices: Iterable[int], seconds: float, test: Callable[[State, Deadline], TestOutcome]
) -> Stream:
    with run.deadline.within(seconds) as limit:
        for index in indices:
            state = progress.state.run(f"prefer {index + 1}", run.deadline) if index else progress.state
            outcome = state and run.deadline.attempt(limit.remaining, partial(test, state))
            if outcome and outcome.verdict is Verdict.REFUTED:
                if progress.state is run.search.start:
                    raise Refuted(outcome.counterexample)
                return
    yield progress


def solved(_: Step, progress: Progress, run: Run) -> Stream:
    if not progress.state.solved:
        note_attempt(progress, run.search)
    elif progress.focus:
        yield from advance(replace(progress, focus=progress.focus - 1), ("done",), run)
    else:
        yield progress


def subgoal(_: Step, progress: Progress, run: Run) -> Stream:
    if not progress.state.solved:
        focus = focus_step(param.name for param in progress.state.subgoals[0].params)
        yield from advance(replace(progress, focus=progress.focus + 1), (focus,), run)


def defer(_: Step, progress: Progress, run: Run) -> Stream:
    return advance(progress, ("defer",), run)


def note_attempt(progress: Progress, search: Search) -> None:
    state = progress.state
    inducts = any(step.startswith("apply (induct") for step in progress.steps)
    badness = 100 * (not inducts) + 10 + len(state.keys) + sum(progress.rank) / 2
    search.note(Attempt(progress.steps, state, badness))
