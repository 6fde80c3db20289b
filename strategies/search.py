"""Runs a strategy on a goal until it leaves no subgoal, allowing deeper recursion in each round."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from contextlib import closing
from dataclasses import dataclass, field
from enum import Enum

from hol.backend import State
from hol.deadline import Deadline, Expired
from hol.faults import Faults
from hol.script import Addition, Steps
from proof_search.setting import Setting
from proof_search.shrinking import NO_HINTS, Hints
from selfie.library import Heuristic
from strategies.atomic import advance, note_attempt
from strategies.interpreter import interpret
from strategies.records import Attempt, Progress, Refuted, Run, Search, Span
from strategies.syntax import Strategy


class Stop(Enum):
    PROVED = "proved"
    REFUTED = "refuted"
    EXHAUSTED = "exhausted"
    TIMEOUT = "timeout"
    DEPTH = "depth"


@dataclass(frozen=True, slots=True)
class Report:
    stop: Stop
    steps: Steps = ()
    lemmas: tuple[Addition, ...] = ()
    counterexample: Mapping[str, str] = field(default_factory=dict)
    attempt: Attempt | None = None
    conjectures: Sequence[str] = ()  # passed testing, and would close an open subgoal
    unsupported: Sequence[str] = ()
    is_bare: bool = False  # the steps begin at `Setting.bare`
    hints: Hints = NO_HINTS
    account: str | None = None  # of how the counterexample refutes the goal


def search(
    strategy: Strategy,
    state: State,
    deadline: Deadline,
    heuristics: Sequence[Heuristic] | None = None,
    trace: Span | None = None,
    faults: Faults | None = None,
    setting: Setting | None = None,
) -> Report:
    faults, setting = faults or Faults(), setting or Setting()
    shared = Search(strategy, state, heuristics, faults=faults, setting=setting, deadline=deadline)
    with closing(shared):
        return _in_rounds(shared, deadline, trace)


def _in_rounds(shared: Search, deadline: Deadline, trace: Span | None) -> Report:
    strategy = shared.strategy
    stop = Stop.DEPTH
    try:
        with deadline.within(strategy.limits.seconds) as limit:
            for depth in range(strategy.limits.depth + 1):
                shared.cut_short = False
                if proof := _first_proof(Run(shared, limit, depth, trace)):
                    hints = shared.hints.get(proof.steps, NO_HINTS)
                    return Report(Stop.PROVED, proof.steps, proof.lemmas, is_bare=proof.is_bare, hints=hints)
                if not shared.cut_short:
                    stop = Stop.EXHAUSTED
                    break
    except Refuted as refutation:
        return Report(Stop.REFUTED, counterexample=refutation.counterexample, account=refutation.account)
    except Expired:
        stop = Stop.TIMEOUT
    shared.take_stock()
    unsupported = list(dict.fromkeys(shared.unsupported))
    return Report(
        stop,
        attempt=shared.best,
        conjectures=[(shared.restated or shared.start).show_statement(c) for c in shared.conjectures],
        unsupported=unsupported,
    )


def _first_proof(run: Run) -> Progress | None:
    start = Progress(run.search.start)
    for result in [start] if start.state.solved else interpret(run.search.strategy.main, start, run):
        if result.state.solved and result.focus:
            result = next(advance(result, ("done",) * result.focus, run), start)
        if result.state.solved:
            return result
        note_attempt(result, run.search)
    return None
