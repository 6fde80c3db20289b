"""The back end: starts Isabelle on a heap that holds a theory's library imports, and again whenever it has to."""

from __future__ import annotations

import os
import threading
from collections.abc import Sequence
from dataclasses import dataclass, field
from pathlib import Path

from hol.backend import Backend, Theory
from hol.outline import Selection
from hol.source import Source
from isabelle_driver.context import StatementCache
from isabelle_driver.goal import IsabelleGoal
from isabelle_driver.imports import Resolver
from isabelle_driver.installation import Installation
from isabelle_driver.libraries import Library, Progress, provide_heap
from isabelle_driver.loading import Loader
from isabelle_driver.process import IsabelleProcess


@dataclass
class _Running:
    library: Library
    process: IsabelleProcess
    loader: Loader
    statements: StatementCache = field(default_factory=StatementCache)


class IsabelleBackend(Backend):
    """`directories` and `logic` are Isabelle's -d and -l. `progress` hears of heaps being built."""

    name = "isabelle"

    def __init__(
        self,
        installation: Installation,
        *,
        directories: Sequence[Path] = (),
        logic: str | None = None,
        threads: int | None = None,
        progress: Progress | None = None,
    ) -> None:
        self._installation = installation
        self._resolver = Resolver(installation, directories, logic)
        # One of Isabelle's workers runs the request loop.
        self._threads = max(threads or min(os.cpu_count() or 2, 8), 2)
        self.progress: Progress = progress or (lambda _: None)
        self._lock = threading.RLock()
        self._running: _Running | None = None
        self._prepared: Library | None = None

    def prepare(self, sources: Sequence[Source]) -> None:
        """Start on one heap for all of `sources`, so that no restart falls between them."""
        with self._lock:
            self._prepared = self._resolver.resolve(sources)[1]
            self._serving(self._prepared)

    def load(self, source: Source, selection: Selection, skip_proofs: bool = False) -> Theory:
        with self._lock:
            (file,), library = self._resolver.resolve([source])
            self.recover()
            running = self._serving(library)
            theory = running.loader.load(file, selection, skip_proofs)
            keywords = theory.keywords
            goals = [
                IsabelleGoal(
                    hole, theory.runs[block], keywords, theory.untracked(block), running.statements, self._threads
                )
                for hole, block in theory.holes
            ]
            return Theory(goals, [warning for run in theory.history() for warning in run.warnings])

    def _serving(self, library: Library) -> _Running:
        running = self._running
        if running and not running.process.channel.fault and running.library.covers(library):
            return running
        self.close()
        if self._prepared and self._prepared.covers(library):
            library = self._prepared
        heap = provide_heap(self._installation, library, self.progress)
        process = IsabelleProcess(self._installation, heap, self._threads, self.progress)
        self._running = _Running(library, process, Loader(process))
        return self._running

    @property
    def is_silent(self) -> bool:
        running = self._running
        return running is not None and running.process.channel.is_silent

    def recover(self) -> bool:
        running = self._running
        return running is not None and running.process.channel.await_answer()

    def close(self) -> None:
        running, self._running = self._running, None
        if running:
            running.process.close()
