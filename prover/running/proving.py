"""All the goals of one theory."""

from __future__ import annotations

import contextlib
import threading
from collections.abc import Collection, Generator, Iterable, Iterator
from dataclasses import replace
from functools import partial
from typing import TYPE_CHECKING

from hol.backend import Backend, Goal
from hol.caching import forget_earlier_theories
from hol.errors import BackendFault, InputError
from hol.outline import Hole
from hol.source import Edit, Source, blanked
from prover.events import Event, Loaded
from prover.options import Options
from prover.processes.standby import Standby
from prover.results import Result, Span, Status
from prover.running.backends import Backends, Listener
from prover.running.ledger import Ledger
from prover.running.naming import LemmaNames
from prover.running.plans import make_plan
from prover.running.result_log import ResultLog
from prover.running.solving import GRACE, Plan, Solving, second_search_seconds

if TYPE_CHECKING:
    from prover.processes.scouting import Scout
    from prover.running.fallback import Fallback


def theory_events(
    source: Source, options: Options, backends: Backends, ledger: Ledger, progress: Listener
) -> Iterator[Event]:
    """A theory that cannot be read at all is one event."""

    def start(backend: Backend) -> tuple[Event, Generator[Event, None, None]]:
        events = TheoryRun(source, options, backend, ledger, backends.fallback, backends.scouts).events()
        return next(events), events

    try:
        loaded, rest = backends.use(options, progress, start)
        with contextlib.closing(rest):
            yield loaded
            yield from rest
    except InputError as error:
        yield error


class TheoryRun:
    def __init__(
        self,
        source: Source,
        options: Options,
        backend: Backend,
        ledger: Ledger,
        fallback: Fallback | None = None,
        scouts: Standby | None = None,
    ) -> None:
        self._fallback, self._scouts = fallback, scouts
        self._source, self._options, self._backend, self._ledger = source, options, backend, ledger
        self._plans = [make_plan(name, options) for name in options.strategies]
        self._names = LemmaNames(source)
        self._log = options.log and ResultLog(options.log, source, backend.name, options.skip_proofs)
        self._scout: Scout | None = None
        self._goals: list[Goal] | None = None
        self._loading = threading.Lock()
        self._is_in_doubt = False
        self._active: set[Solving] = set()
        self._late_errors: list[InputError] = []  # mistakes that only a search brings out

    def events(self) -> Generator[Event, None, None]:
        forget_earlier_theories()
        options = self._options
        # A comparison would not be fair if one side had help.
        if (
            self._backend.name == "isabelle"
            and not options.compare
            and (options.verify or self._plans[0].strategy.states_lemmas)
        ):
            from prover.processes.scouting import Scout

            self._scout = Scout(self._source, options, self._plans[0].setting.knowledge, self._scouts)
        try:
            self._backend.drop_if_burdened()
            theory = self._backend.load_draft(self._source, options.selection, options.skip_proofs)
            self._goals = list(theory.goals)
            if self._scout:
                self._scout.end_start_up()
            # Who goes first changes from goal to goal, so that neither always finds the other's caches warm.
            turns = [(i, plan) for i in range(len(theory.goals)) for plan in self._plans[:: -1 if i % 2 else 1]]
            notices = [self._fallback.notice] if self._fallback else []
            yield Loaded(self._source, len(turns), (*notices, *theory.warnings))
            yield from theory.errors
            if self._fallback is None:
                yield from self._settled(turns, self._ledger)
            else:
                unchecked = list(self._settled(turns, self._ledger.copy()))
                for event in self._fallback.checked(self._source, unchecked, theory.errors, options.skip_proofs):
                    yield self._ledger.enter(event) if isinstance(event, Result) else event
            yield from self._late_errors
        finally:
            for solving in list(self._active):
                solving.cancel()
            if self._scout:
                self._scout.close()

    def _settled(self, turns: list[tuple[int, Plan]], ledger: Ledger) -> Iterator[Result]:
        for (index, plan), result in zip(turns, self._results(turns), strict=True):
            yield ledger.enter(self._assuming_less(index, plan, result, ledger))

    def _results(self, turns: list[tuple[int, Plan]]) -> Iterator[Result]:
        if self._options.jobs == 1 or self._backend.name != "isabelle":
            yield from (self._answer(*turn) for turn in turns)
            return
        from concurrent.futures import ThreadPoolExecutor

        pool = ThreadPoolExecutor(self._options.jobs)
        try:
            yield from pool.map(lambda turn: self._answer(*turn), turns)
        finally:
            pool.shutdown(wait=False, cancel_futures=True)

    def _goal(self, index: int) -> Goal:
        with self._loading:
            # A goal must not spend its time on a process that hung during the one before.
            if self._is_in_doubt and not self._backend.recover():
                self._goals = None
            self._is_in_doubt = False
            # With several jobs, other goals may be using the process.
            if self._options.jobs == 1 and self._backend.drop_if_burdened():
                self._goals = None
            if self._goals is None:
                self._goals = list(
                    self._backend.load_draft(self._source, self._options.selection, self._options.skip_proofs).goals
                )
            return self._goals[index]

    def _answer(self, index: int, plan: Plan) -> Result:
        goal = self._goal(index)
        if self._log and (earlier := self._log.find(plan, goal.hole.start)):
            return replace(earlier, file=str(self._source.path))
        looping = self._looping_before(goal, plan)
        result = self._solved_without(looping, index, plan) if looping else None
        result = result or self._solve(goal, plan, self._scout)
        if self._log:
            self._log.append(plan, result)
        return result

    def _terminations(self) -> list[Hole]:
        return [goal.hole for goal in self._goals or () if goal.hole.block.head.keyword == "termination"]

    def _looping_before(self, goal: Goal, plan: Plan) -> list[Span]:
        """The refuted terminations, whose equations would only lead the search for another to a withdrawn proof."""
        holes = self._terminations()
        earlier = holes[: holes.index(goal.hole)] if goal.hole in holes else []
        found = (self._ledger.result_at(plan.strategy.name, self._source.path, hole.start) for hole in earlier)
        return [result.span for result in found if result and result.status is Status.REFUTED]

    def _solve(self, goal: Goal, plan: Plan, scout: Scout | None) -> Result:
        if scout and self._options.verify:
            scout.wait(goal.hole.start, plan.timeout + GRACE + 5)
        if scout:
            plan = replace(plan, setting=replace(plan.setting, partner=partial(scout.work, goal.hole.start)))
        solving = Solving(self._source, goal, plan, self._names, self._backend.name)
        self._active.add(solving)
        with scout.watching(goal.hole.start, solving.offer) if scout else contextlib.nullcontext() as ready:
            result = solving.result(ready)
        if scout and solving.found and (solving.found is ready or solving.found.lemmas):
            result = replace(result, seconds=result.seconds + scout.head_start(goal.hole.start))
        if solving.mistake:
            self._late_errors.append(solving.mistake)
        self._active.discard(solving)
        self._is_in_doubt |= result.status is not Status.PROVED
        # A shorter silence may be a garbage collection, and the search has had most of its time.
        was_hung = self._backend.is_silent and self._backend.silent_seconds > result.seconds / 2
        if result.status is Status.TIMEOUT and was_hung:
            return replace(result, status=Status.ERROR, message="Isabelle stopped answering")
        return result

    def _assuming_less(self, index: int, plan: Plan, result: Result, ledger: Ledger) -> Result:
        """Tries again without the lemmas that were refuted, and then briefly without those that stayed open."""
        dropped: set[Span] = set()
        while (refuted := _lemmas_among(ledger.refuted_under(result), result)) and dropped.isdisjoint(refuted):
            dropped |= refuted
            if (again := self._solved_without(dropped, index, plan)) is None:
                return result
            result = again
        unproved = _lemmas_among(ledger.open_under(result), result)
        terminations = {hole.block.head.start for hole in self._terminations()}
        unproved = {span for span in unproved if span.statement not in terminations}
        seconds = min(second_search_seconds(result.seconds), plan.timeout - result.seconds)
        if not unproved or seconds <= 0:
            return result
        again = self._solved_without(dropped | unproved, index, replace(plan, timeout=seconds))
        if again is None:
            return result
        is_better = again.status is Status.PROVED and not ledger.refuted_under(again)
        is_better = is_better and len(ledger.copy().enter(again).assumes) < len(ledger.copy().enter(result).assumes)
        return replace(again if is_better else result, seconds=result.seconds + again.seconds)

    def _solved_without(self, lemmas: Collection[Span], index: int, plan: Plan) -> Result | None:
        """In a copy of the theory where these end in `oops`, which keeps every offset."""
        edits = [_abandoning(self._source, span) for span in sorted(lemmas, key=lambda span: span.start)]
        copy = Source(self._source.path, self._source.text).edited(edits)
        start = self._goal(index).hole.start
        try:
            with self._loading:
                goals = self._backend.load_draft(copy, self._options.selection, self._options.skip_proofs).goals
        except (InputError, BackendFault):
            return None
        goal = next((goal for goal in goals if goal.hole.start == start), None)
        return self._solve(goal, plan, None) if goal else None


def _lemmas_among(earlier: Iterable[Result], result: Result) -> set[Span]:
    """Those of its own theory, but for the statement that it is a part of."""
    return {own.span for own in earlier if own.file == result.file and own.span.statement != result.span.statement}


def _abandoning(source: Source, span: Span) -> Edit:
    """Where `oops` does not fit, the whole statement goes."""
    if span.end - span.start >= len("oops"):
        return Edit(span.start, span.end, "oops" + blanked(source.text[span.start + len("oops") : span.end]))
    return Edit(span.statement, span.end, blanked(source.text[span.statement : span.end]))
