"""Replays ahead of time. Shrinking leaves a core idle, and mostly ends with a proof that it has had for a while."""

from __future__ import annotations

import queue
import threading
from collections.abc import Sequence
from contextlib import ExitStack

from hol.backend import Assumption, Goal
from hol.deadline import Deadline
from hol.script import Steps, render

_Answer = Sequence[Assumption] | None  # None if the replay did not succeed


class EarlyReplay:
    """Of one proof at a time, with no lemmas. Only one thread may use it."""

    def __init__(self, goal: Goal, deadline: Deadline) -> None:
        self._goal, self._deadline = goal, deadline
        self._proof: str | None = None
        self._answer: queue.SimpleQueue[_Answer] = queue.SimpleQueue()
        self._running = ExitStack()

    def begin(self, steps: Steps) -> None:
        if (proof := render(steps)) != self._proof:
            self._running.close()
            self._proof, self._answer = proof, queue.SimpleQueue()
            limit = self._running.enter_context(self._deadline.within())
            threading.Thread(target=self._replay, args=(proof, limit, self._answer), name="replay", daemon=True).start()

    def _replay(self, proof: str, limit: Deadline, answer: queue.SimpleQueue[_Answer]) -> None:
        try:
            answer.put(self._goal.replay(proof, (), limit))
        except BaseException:  # if the proof is wanted, the ordinary replay meets the same fault and reports it
            answer.put(None)

    def finish(self, steps: Steps) -> _Answer:
        """What `steps` assume, if they are the proof that was begun last."""
        with self._running:
            return self._answer.get() if render(steps) == self._proof else None
