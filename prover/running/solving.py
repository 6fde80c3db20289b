"""One goal under one strategy: search, shrink, replay from the text, and report.

The work runs in a thread of its own, so that the answer comes on time whatever that thread is waiting for.
"""

from __future__ import annotations

import contextlib
import queue
import threading
import time
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace
from functools import partial

from hol.backend import Assumption, Goal, State
from hol.deadline import Deadline, Expired
from hol.errors import BackendFault, InputError, Rejected, Unsupported
from hol.faults import Faults
from hol.script import Addition, Steps, render
from hol.source import Source
from proof_search.setting import Setting
from proof_search.shrinking import Hints, shrink
from prover.processes.garbage import COLLECTOR
from prover.reporting.abridging import abridged
from prover.results import Result, Status, blank_result
from prover.running.naming import LemmaNames
from prover.running.replaying import EarlyReplay
from selfie.library import Heuristic
from strategies import records
from strategies.search import Report, Stop, search
from strategies.syntax import Strategy

GRACE = 0.3

# No collection starts this near the limit, since one takes less; nor just after it, while the answer goes out.
_QUIET_SECONDS, _QUIET_SHARE, _QUIET_AFTER = 4.0, 0.75, 0.05
# This long before the limit, the lemmas that are proved so far are shrunk and replayed, beside the search.
_STOCKTAKING_SECONDS, _STOCKTAKING_SHARE = 4.0, 0.15
_SHOWN_SUBGOALS = 5
_REPLAY_ALONE = 1.0
_SHRINK_LEAST, _SHRINK_SHARE, _SHRINK_MOST = 0.5, 0.5, 2.0
_SECOND_SEARCH_LEAST, _SECOND_SEARCH_SHARE = 3.0, 2.0
_ADVICE = {
    Stop.TIMEOUT: "out of time; raise --timeout, or state a lemma that the open subgoals need",
    Stop.EXHAUSTED: "nothing is left to try; state a lemma for the open subgoals, or use --strategy try_hard",
    Stop.DEPTH: "the strategy reached its depth of recursion; raise `depth` under `limits` in its file",
}


def second_search_seconds(spent: float) -> float:
    """For a proof that assumes less, once there is one."""
    return _SECOND_SEARCH_LEAST + _SECOND_SEARCH_SHARE * spent


@dataclass(frozen=True, slots=True)
class Found:
    """A proof that has not been replayed yet."""

    steps: Steps
    lemmas: tuple[Addition, ...]


@dataclass(frozen=True, slots=True)
class Plan:
    strategy: Strategy
    heuristics: Sequence[Heuristic] | None
    timeout: float
    trace: bool
    avoids_oracles: bool = True
    setting: Setting = field(default_factory=Setting, compare=False)  # it learns, so a plan serves one theory only


class Solving:
    """`offer` may be called at any time with a proof from elsewhere, which is replayed beside the search."""

    def __init__(self, source: Source, goal: Goal, plan: Plan, names: LemmaNames, checker: str) -> None:
        self._goal, self._plan, self._names, self._checker = goal, plan, names, checker
        self._blank = blank_result(source, goal.hole, plan.strategy.name)
        self._if_late = replace(self._blank, message=_ADVICE[Stop.TIMEOUT])
        self._answers: queue.SimpleQueue[Result] = queue.SimpleQueue()
        self._trace = records.Span(plan.strategy.name) if plan.trace else None
        self._faults = Faults()
        self._started = time.monotonic()
        self._deadline, self._replay_deadline = Deadline(plan.timeout), Deadline(plan.timeout + GRACE)
        self._proved_so_far: Callable[[Deadline], Sequence[Addition]] = lambda _: ()
        self._progress: tuple[str, ...] = ()
        self.found: Found | None = None
        self.mistake: InputError | None = None  # of the user's, if one ended the search

    def result(self, ready: Found | None = None) -> Result:
        """Searches only if `ready` is missing or does not replay soon."""
        threading.Thread(target=self._work, args=(ready,), name="goal", daemon=True).start()
        try:
            answer = self._awaited()
        finally:
            self.cancel()
            self._proved_so_far = lambda _: ()  # the search refers back to this object
        if answer.status in (Status.TIMEOUT, Status.UNKNOWN):
            answer = replace(answer, progress=self._progress)
        trace = "\n".join(self._trace.lines()) if self._trace else None
        return replace(answer, seconds=time.monotonic() - self._started, trace=trace, faults=self._faults.noted)

    def _awaited(self) -> Result:
        quiet = min(_QUIET_SECONDS, _QUIET_SHARE * self._plan.timeout)
        with contextlib.suppress(queue.Empty):
            return self._answers.get(timeout=max(self._deadline.remaining - quiet, 0))
        with contextlib.suppress(queue.Empty), COLLECTOR.held_off(_QUIET_AFTER):
            with contextlib.suppress(queue.Empty):
                stocktaking = min(_STOCKTAKING_SECONDS, _STOCKTAKING_SHARE * self._plan.timeout)
                return self._answers.get(timeout=max(self._deadline.remaining - stocktaking, 0))
            threading.Thread(target=self._keep_progress, name="progress", daemon=True).start()
            return self._answers.get(timeout=self._replay_deadline.remaining + 0.02)
        return self._if_late

    def _keep_progress(self) -> None:
        refusals = contextlib.suppress(Rejected, Unsupported, BackendFault, Expired)
        with refusals, self._faults.contained("replaying the lemmas so far", Rejected):
            if lemmas := self._names.preview((), self._proved_so_far(self._deadline))[1]:
                texts = tuple(lemma.text(self._goal.hole.block.target) for lemma in lemmas)
                self._goal.replay_lemmas(texts, self._replay_deadline)
                self._progress = texts

    def cancel(self) -> None:
        self._deadline.cancel()
        self._replay_deadline.cancel()

    def offer(self, found: Found) -> None:
        refusals = contextlib.suppress(Rejected, Unsupported, BackendFault, Expired)
        with refusals, self._faults.contained("replaying the engine's proof", Rejected):
            self._answers.put(self._replay(found))

    def _search_behind(self, ready: Found) -> None:
        """A proof from elsewhere may loop here, so the search waits only a while for its replay."""
        replaying = threading.Thread(target=self.offer, args=(ready,), name="replay", daemon=True)
        replaying.start()
        replaying.join(min(_REPLAY_ALONE, self._deadline.remaining / 2))
        if self.found is None:
            result = self._search()
            if result.status is Status.UNKNOWN:
                replaying.join()
            self._answers.put(result)

    def _work(self, ready: Found | None) -> None:
        try:
            if ready:
                self._search_behind(ready)
            else:
                self._answers.put(self._search())
        except Expired:
            self._answers.put(self._if_late)
        except Unsupported as error:
            self._answers.put(replace(self._blank, status=Status.UNSUPPORTED, message=str(error)))
        except InputError as error:
            self.mistake = error
            self._answers.put(replace(self._blank, status=Status.ERROR, message=str(error)))
        except Exception as error:  # one goal's failure must not cost the others their answers
            is_fault = isinstance(error, BackendFault)
            cause = str(error) if is_fault else f"{type(error).__name__}: {error}; please report this"
            self._answers.put(replace(self._blank, status=Status.ERROR, message=cause))

    def _search(self) -> Result:
        first = self._goal.state()
        report, opening = self._report(first, self._deadline)
        if report.stop is Stop.REFUTED:
            values = dict(report.counterexample)
            return replace(self._blank, status=Status.REFUTED, counterexample=values, message=report.account)
        if report.stop is not Stop.PROVED:
            return self._failure(report, opening)
        self._if_late = result = self._checked(first, report, opening)
        if self._plan.avoids_oracles and any(assumption.is_oracle for assumption in result.assumes):
            return self._without_oracles(first) or result
        return result

    def _report(self, first: State, deadline: Deadline) -> tuple[Report, Steps]:
        """The search's report, and the steps that come before its own."""
        state, opening = first, Steps()
        if facts := self._goal.unchained_facts():
            chained = first.run(step := f"using {' '.join(facts)}", deadline)
            state, opening = (chained, (step,)) if chained else (first, ())

        def keep(steps: Steps) -> None:
            if self._if_late.status is not Status.PROVED:
                self._if_late = replace(self._if_late, attempt=(*opening, *steps))

        def watch(proved_so_far: Callable[[Deadline], Sequence[Addition]]) -> None:
            self._proved_so_far = proved_so_far

        bare = first if opening else None
        setting = replace(self._plan.setting, bare=bare, opening=opening, on_attempt=keep, on_search=watch)
        report = search(self._plan.strategy, state, deadline, self._plan.heuristics, self._trace, self._faults, setting)
        return report, () if report.is_bare else opening

    def _without_oracles(self, first: State) -> Result | None:
        if (strict := first.without_oracles()) is None:
            return None
        seconds = second_search_seconds(time.monotonic() - self._started)
        with self._deadline.within(seconds) as limit:
            report, opening = self._report(strict, limit)
        return self._checked(strict, report, opening) if report.stop is Stop.PROVED else None

    def _checked(self, first: State, report: Report, opening: Steps) -> Result:
        found = Found((*opening, *report.steps), report.lemmas)
        early = EarlyReplay(self._goal, self._replay_deadline)
        try:
            shrunk = self._shrunk(first, found, report.hints.after(opening), early)
            return self._replay(shrunk, early.finish(shrunk.steps))
        except Rejected:
            return self._replay(found)

    def _shrunk(self, state: State, found: Found, hints: Hints, early: EarlyReplay) -> Found:
        """Takes a share of the time that the search did, and leaves as much again for the replay."""
        if found.lemmas:
            return found  # lemma discovery has shrunk each proof in its own scope
        spent = time.monotonic() - self._started
        seconds = min(_SHRINK_LEAST + _SHRINK_SHARE * spent, _SHRINK_MOST, self._deadline.remaining / 2)
        steps, on_likely = None, early.begin if state.is_parallel else None
        with self._faults.contained("shrinking"):
            shrinking = partial(shrink, state, found.steps, hints=hints, on_likely=on_likely)
            steps = self._replay_deadline.attempt(seconds, shrinking)
        return found if steps is None else Found(steps, ())

    def _replay(self, found: Found, known: Sequence[Assumption] | None = None) -> Result:
        """`known` is what an earlier replay of the same text gave. Only a proof that replays takes lemma names."""
        named = self._names.preview(found.steps, found.lemmas)
        result = self._replay_named(*named, known)
        if (settled := self._names.settle(found.steps, found.lemmas)) != named:  # another proof took one meanwhile
            result = self._replay_named(*settled, None)
        self.found = found
        return result

    def _replay_named(self, steps: Steps, lemmas: Sequence[Addition], known: Sequence[Assumption] | None) -> Result:
        proof, texts = render(steps), tuple(lemma.text(self._goal.hole.block.target) for lemma in lemmas)
        assumes = tuple(self._goal.replay(proof, texts, self._replay_deadline) if known is None else known)
        return replace(
            self._blank, status=Status.PROVED, checked_by=self._checker, proof=proof, lemmas=texts, assumes=assumes
        )

    def _failure(self, report: Report, opening: Steps) -> Result:
        status = Status.TIMEOUT if report.stop is Stop.TIMEOUT else Status.UNKNOWN
        message = "; ".join([_ADVICE[report.stop], *report.unsupported])
        result = replace(self._blank, status=status, message=message, conjectures=tuple(report.conjectures))
        if report.attempt is None:
            return result
        subgoals = report.attempt.subgoals
        functions = tuple(function.text(self._goal.hole.block.target) for function in report.attempt.functions)
        self._if_late = result = replace(result, attempt=(*opening, *report.attempt.steps), lemmas=functions)
        shown = [report.attempt.state.display(abridged(subgoal.term)) for subgoal in subgoals[:_SHOWN_SUBGOALS]]
        more = [f"... and {len(subgoals) - len(shown)} more"] * (len(subgoals) > len(shown))
        return replace(result, open_subgoals=(*shown, *more))
