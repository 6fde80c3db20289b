"""The built-in engine as the partner of a search on Isabelle, in another process. Isabelle replays what it finds.

It works ahead while Isabelle starts and loads. After that it works only in the turns that the search gives it.
Run as a module, this forks such processes: a job and then orders come in on standard input, and news go out.
"""

from __future__ import annotations

import contextlib
import importlib
import math
import os
import pickle
import sys
import threading
import time
from collections.abc import Callable, Iterator
from dataclasses import replace
from pathlib import Path

from hol.deadline import Deadline
from hol.errors import InputError
from hol.source import Source
from proof_search.knowledge import Knowledge
from proof_search.setting import Answer, Setting
from prover.options import Options
from prover.processes.runtime import tune_for_search
from prover.processes.standby import Standby, serve_forks
from prover.running.naming import LemmaNames
from prover.running.plans import make_plan
from prover.running.solving import Found, Solving

_POLL = 0.02
_NEEDED_BY_MOST_JOBS = ("hol_engine.backend", "conjectures.top_down", "conjectures.bottom_up")


def _working_folder() -> str:
    """Relative paths start there, and a process that stood by may have begun elsewhere."""
    try:
        return os.getcwd()
    except FileNotFoundError:
        return "/"


class Scout:
    def __init__(
        self, source: Source, options: Options, knowledge: Knowledge | None = None, standby: Standby | None = None
    ) -> None:
        self._own_standby = Standby(__name__)
        self._fork = (standby or self._own_standby).take()
        self._knowledge = knowledge or Knowledge()
        self._changed = threading.Condition()
        self._answers: dict[int, Found | None] = {}
        self._listeners: dict[int, Callable[[Found], None]] = {}
        self._began: dict[int, float] = {}
        self._answered: dict[int, float] = {}
        self._start_up_ended = math.inf
        self._turns = 1  # the first is the start-up
        self._ended = False
        self._send(_working_folder(), source, replace(options, trace=False, journal=None))
        threading.Thread(target=self._listen, name="scout", daemon=True).start()

    def _send(self, *message: object) -> None:
        with self._changed, contextlib.suppress(OSError):
            self._fork.channel.sendall(pickle.dumps(message))

    def _listen(self) -> None:
        ends = contextlib.suppress(EOFError, OSError, ValueError, pickle.UnpicklingError)
        with ends, self._fork.channel.makefile("rb") as news:
            while True:
                match pickle.load(news):
                    case "began", offset:
                        self._began[offset] = time.monotonic()
                    case "lemma", statement, steps:
                        self._knowledge.receive_lemma(statement, steps)
                    case "answer", offset, found:
                        self._hear_answer(offset, found)
        with self._changed:
            self._ended = True
            self._changed.notify_all()

    def _hear_answer(self, offset: int, found: Found | None) -> None:
        with self._changed:
            self._answers[offset], self._answered[offset] = found, time.monotonic()
            listener = self._listeners.get(offset)
            self._changed.notify_all()
        if found and listener:
            listener(found)

    def _count_turns(self, change: int) -> None:
        with self._changed:
            self._turns += change
            self._send("work" if self._turns else "rest")

    def end_start_up(self) -> None:
        self._start_up_ended = time.monotonic()
        self._count_turns(-1)

    def head_start(self, offset: int) -> float:
        """The seconds that it searched for the goal at `offset` during the start-up."""
        end = min(self._answered.get(offset, math.inf), self._start_up_ended, time.monotonic())
        return max(end - self._began.get(offset, math.inf), 0)

    def work(self, offset: int, seconds: float, deadline: Deadline) -> Answer:
        end = time.monotonic() + seconds
        self._count_turns(1)
        try:
            with self._changed:
                while not (offset in self._answers or self._ended):
                    deadline.check()
                    if time.monotonic() >= end:
                        return Answer.NOT_YET
                    self._changed.wait(_POLL)
                return Answer.PROVED if self._answers.get(offset) else Answer.GIVEN_UP
        finally:
            self._count_turns(-1)

    def wait(self, offset: int, seconds: float) -> None:
        self.work(offset, seconds, Deadline())

    @contextlib.contextmanager
    def watching(self, offset: int, listener: Callable[[Found], None]) -> Iterator[Found | None]:
        """The proof of the goal at `offset`, if there is one yet; `listener` gets one that comes during the block."""
        with self._changed:
            self._listeners[offset] = listener
            known = self._answers.get(offset)
        try:
            yield known
        finally:
            del self._listeners[offset]
            self._send("settled", offset)

    def close(self) -> None:
        self._fork.close()
        self._own_standby.close()


def _scout() -> None:
    from hol_engine.backend import BuiltinBackend

    folder, source, options = pickle.load(sys.stdin.buffer)
    os.chdir(folder)
    settled: set[int] = set()
    current: dict[int, Solving] = {}
    may_work, telling = threading.Event(), threading.Lock()
    may_work.set()

    def tell(*news: object) -> None:
        with telling:
            pickle.dump(news, sys.stdout.buffer)
            sys.stdout.buffer.flush()

    def obey() -> None:
        with contextlib.suppress(EOFError):
            while True:
                match pickle.load(sys.stdin.buffer):
                    case ("work",):
                        may_work.set()
                    case ("rest",):
                        may_work.clear()
                    case "settled", offset:
                        settled.add(offset)
                        if solving := current.get(offset):
                            solving.cancel()
        os._exit(0)

    def await_turn(deadline: Deadline) -> None:
        while not (may_work.wait(_POLL) or deadline.expired):
            pass
        deadline.check()

    threading.Thread(target=obey, daemon=True).start()
    with contextlib.suppress(InputError):  # Isabelle has the last word on the theory
        setting = Setting(Knowledge(lambda *lemma: tell("lemma", *lemma)), await_turn=await_turn)
        # Isabelle's `metis` is no oracle.
        plan = replace(make_plan(options.strategy, options), avoids_oracles=False, setting=setting)
        names = LemmaNames(Source(Path(), ""))
        for goal in BuiltinBackend().load_draft(source, options.selection, skip_proofs=True).goals:
            if (offset := goal.hole.start) not in settled:
                current[offset] = solving = Solving(source, goal, plan, names, "builtin")
                tell("began", offset)
                solving.result()
                tell("answer", offset, current.pop(offset).found)


def _stand_by() -> None:
    from hol_engine.library import prelude

    tune_for_search()
    prelude()
    for module in _NEEDED_BY_MOST_JOBS:
        importlib.import_module(module)
    serve_forks(_scout)


if __name__ == "__main__":
    _stand_by()
