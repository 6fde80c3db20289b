"""Lets the built-in engine search in another process while Isabelle starts or works. Isabelle replays what it finds.

Run as a module, this is that process: a job comes in on standard input, and one answer for each goal goes out.
"""

from __future__ import annotations

import contextlib
import os
import pickle
import subprocess
import sys
import threading
from collections.abc import Callable, Iterator
from dataclasses import replace
from pathlib import Path

from hol.errors import InputError
from hol.source import Source
from prover.options import Options
from prover.processes.runtime import own_module, tune_for_search
from prover.running.naming import LemmaNames
from prover.running.plans import make_plan
from prover.running.solving import Found, Solving


class Scout:
    def __init__(self, source: Source, options: Options) -> None:
        self._process = subprocess.Popen(
            **own_module(__name__), stdin=subprocess.PIPE, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL
        )
        self._changed = threading.Condition()
        self._answers: dict[int, Found | None] = {}
        self._listeners: dict[int, Callable[[Found], None]] = {}
        self._ended = False
        self._send((source, replace(options, trace=False)))
        threading.Thread(target=self._listen, name="scout", daemon=True).start()

    def _send(self, message: object) -> None:
        with contextlib.suppress(OSError, ValueError):
            if self._process.stdin:
                pickle.dump(message, self._process.stdin)
                self._process.stdin.flush()

    def _listen(self) -> None:
        with contextlib.suppress(EOFError, OSError, ValueError, pickle.UnpicklingError):
            while self._process.stdout:
                offset, found = pickle.load(self._process.stdout)
                with self._changed:
                    self._answers[offset] = found
                    listener = self._listeners.get(offset)
                    self._changed.notify_all()
                if found and listener:
                    listener(found)
        with self._changed:
            self._ended = True
            self._changed.notify_all()

    def wait(self, offset: int, seconds: float) -> None:
        with self._changed:
            self._changed.wait_for(lambda: offset in self._answers or self._ended, seconds)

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
            self._send(offset)

    def close(self) -> None:
        self._process.kill()
        self._process.wait()
        for stream in filter(None, (self._process.stdin, self._process.stdout)):
            with contextlib.suppress(OSError):
                stream.close()


def _scout() -> None:
    from hol_engine.backend import BuiltinBackend

    tune_for_search()
    source, options = pickle.load(sys.stdin.buffer)
    settled: set[int] = set()
    current: dict[int, Solving] = {}

    def hear_of_settled_goals() -> None:
        with contextlib.suppress(EOFError):
            while True:
                settled.add(offset := pickle.load(sys.stdin.buffer))
                if solving := current.get(offset):
                    solving.cancel()
        os._exit(0)

    threading.Thread(target=hear_of_settled_goals, daemon=True).start()
    with contextlib.suppress(InputError):  # Isabelle has the last word on the theory
        plan = replace(make_plan(options.strategy, options), avoids_oracles=False)  # Isabelle's `metis` is none
        names = LemmaNames(Source(Path(), ""))
        for goal in BuiltinBackend().load_draft(source, options.selection, skip_proofs=True).goals:
            if (offset := goal.hole.start) not in settled:
                current[offset] = solving = Solving(source, goal, plan, names, "builtin")
                solving.result()
                pickle.dump((offset, current.pop(offset).found), sys.stdout.buffer)
                sys.stdout.buffer.flush()
    os._exit(0)


if __name__ == "__main__":
    _scout()
