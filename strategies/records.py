"""What travels through a search, and what it keeps on the side."""

from __future__ import annotations

import threading
import time
from collections.abc import Callable, Hashable, Iterator, Mapping, Sequence
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass, field, replace
from typing import Any, TypeVar, cast

from hol.backend import State
from hol.deadline import Deadline
from hol.faults import Faults
from hol.logic import Subgoal
from hol.script import Addition, NewFunction, Steps
from hol.terms import Term
from proof_search.scheduler import BestFirst
from proof_search.setting import Setting
from proof_search.shrinking import Hints
from selfie.library import Heuristic
from strategies.syntax import Strategy

T = TypeVar("T")


@dataclass(frozen=True, slots=True)
class Progress:
    """A state and how it was reached. `focus` counts open `subgoal` commands; a lower `rank` came earlier."""

    state: State
    steps: Steps = ()
    lemmas: tuple[Addition, ...] = ()
    focus: int = 0
    rank: tuple[int, ...] = ()
    is_bare: bool = False  # the steps begin at `Setting.bare`

    def then(self, steps: Steps, state: State) -> Progress:
        return replace(self, state=state, steps=(*self.steps, *steps))


Stream = Iterator[Progress]


@dataclass(frozen=True, slots=True)
class Attempt:
    """An unfinished proof. A lower `badness` is more worth showing."""

    steps: Steps
    state: State
    badness: float
    left: Sequence[Subgoal] | None = None  # if they are not the state's own
    functions: Sequence[NewFunction] = ()  # that the steps use

    @property
    def subgoals(self) -> Sequence[Subgoal]:
        return self.state.subgoals if self.left is None else self.left


class Refuted(Exception):
    """The goal itself is false, which ends every branch."""

    def __init__(self, counterexample: Mapping[str, str], account: str | None = None) -> None:
        super().__init__(counterexample)
        self.account = account
        self.counterexample = counterexample


@dataclass
class Span:
    """A node of the trace: one step on one state."""

    label: str
    seconds: float = 0
    results: int = 0
    children: list[Span] = field(default_factory=list)

    def lines(self, depth: int = 0) -> Iterator[str]:
        outcome = f"{self.results} result{'s' * (self.results > 1)}" if self.results else "no result"
        yield "  " * depth + (f"{self.label}: {outcome}, {1000 * self.seconds:.0f} ms" if depth else self.label)
        for child in list(self.children):
            yield from child.lines(depth + 1)

    def timed(self, stream: Stream) -> Stream:
        while True:
            start = time.monotonic()
            try:
                result = next(stream, None)
            finally:
                self.seconds += time.monotonic() - start
            if result is None:
                return
            self.results += 1
            yield result


@dataclass
class Search:
    """Shared by all branches of one search, and by nothing else."""

    strategy: Strategy
    start: State
    heuristics: Sequence[Heuristic] | None
    best: Attempt | None = None
    conjectures: list[Term] = field(default_factory=list)
    unsupported: list[str] = field(default_factory=list)
    cut_short: bool = False  # by the depth of recursion
    faults: Faults = field(default_factory=Faults, kw_only=True)
    setting: Setting = field(default_factory=Setting, kw_only=True)
    deadline: Deadline = field(default_factory=Deadline, kw_only=True)  # whatever a `Limit` says
    hints: dict[Steps, Hints] = field(default_factory=dict, kw_only=True)  # for shrinking those proofs
    restated: State | None = field(default=None, kw_only=True)  # after new functions, which conjectures may mention
    has_sought_loop: bool = field(default=False, kw_only=True)  # to the end, and in vain
    _ending: ExitStack = field(default_factory=ExitStack, kw_only=True)
    _accounts: list[Callable[[], None]] = field(default_factory=list, kw_only=True)
    _shared: dict[Hashable, Any] = field(default_factory=dict)
    _lock: threading.RLock = field(default_factory=threading.RLock)

    def note(self, attempt: Attempt) -> None:
        # The search's attempt of now is better than the one that it had before.
        if self.best is None or attempt.badness < self.best.badness or attempt.badness == self.best.badness == 0:
            self.best = attempt
            if self.setting.on_attempt:
                self.setting.on_attempt(attempt.steps)

    def shared(self, key: Hashable, make: Callable[[], T]) -> T:
        with self._lock:
            if key not in self._shared:
                self._shared[key] = make()
            return cast(T, self._shared[key])

    @contextmanager
    def accounted_for(self, note_progress: Callable[[], None]) -> Iterator[None]:
        """The report does not wait for a branch to stop, so `take_stock` notes how far this one is."""
        self._accounts.append(note_progress)
        try:
            yield
        finally:
            self._accounts.remove(note_progress)

    def take_stock(self) -> None:
        for note_progress in list(self._accounts):
            note_progress()

    def closed_at_end(self, graph: BestFirst) -> BestFirst:
        self._ending.callback(graph.close)
        return graph

    def close(self) -> None:
        self._ending.close()


@dataclass(frozen=True, slots=True)
class Run:
    """One branch's view of the search. `entered` are the names of the strategies that it is inside."""

    search: Search
    deadline: Deadline
    recursions_left: int
    span: Span | None = None
    entered: frozenset[str] = frozenset()

    def until(self, deadline: Deadline) -> Run:
        return replace(self, deadline=deadline)
