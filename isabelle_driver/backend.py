"""The back end: starts Isabelle on a heap that holds a theory's library imports, and again whenever it has to."""

from __future__ import annotations

import os
import threading
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path

from hol.backend import Backend, Theory
from hol.errors import BackendFault, BrokenEnvironment
from hol.outline import Selection
from hol.source import Source
from isabelle_driver.errors import CoreFailure
from isabelle_driver.goal import IsabelleGoal
from isabelle_driver.imports import Resolver, TheoryFile
from isabelle_driver.installation import Installation
from isabelle_driver.libraries import Library, Progress, provide_heap
from isabelle_driver.loading import LoadedTheory, Loader
from isabelle_driver.pieces import Piece, warnings_about
from isabelle_driver.process import IsabelleProcess
from isabelle_driver.service import Service


@dataclass
class _Running:
    library: Library
    process: IsabelleProcess
    loader: Loader
    service: Service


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
        self._has_started = False

    def prepare(self, sources: Sequence[Source]) -> None:
        """Start on one heap for all of `sources`, so that no restart falls between them."""
        with self._lock:
            self._prepared = self._resolver.resolve(sources)[1]
            self._serving(self._prepared)

    def load(self, source: Source, selection: Selection, skip_proofs: bool = False) -> Theory:
        return self.load_draft(source, selection, skip_proofs).without_errors()

    def load_draft(self, source: Source, selection: Selection, skip_proofs: bool = False) -> Theory:
        with self._lock:
            (file,), library = self._resolver.resolve([source])
            running, theory = self._loaded(file, library, selection, skip_proofs)
            keywords = theory.keywords
            latest = theory.runs[max(block for _, block in theory.holes)].before if theory.holes else None
            goals = [
                theory.mistakes.blocked(hole)
                or IsabelleGoal(
                    hole, theory.runs[block], theory.history(block), keywords, running.service, theory.proofs, latest
                )
                for hole, block in theory.holes
            ]
            broken_proofs = [warning for run in theory.history() for warning in run.warnings]
            return Theory(goals, [*warnings_about(running.process.failures), *broken_proofs], theory.mistakes.errors)

    def _loaded(
        self, file: TheoryFile, library: Library, selection: Selection, skip_proofs: bool
    ) -> tuple[_Running, LoadedTheory]:
        """A step that an earlier goal left running may bring a process down, so a used one is replaced once."""
        self.recover()
        used, running = self._running, self._serving(library)
        try:
            return running, running.loader.load(file, selection, skip_proofs)
        except BackendFault as fault:
            was_closed = self._running is None
            if running is not used or was_closed:
                raise
            self.progress(f"{fault}; starting it again")
        running = self._serving(library)
        return running, running.loader.load(file, selection, skip_proofs)

    @property
    def failures(self) -> Mapping[Piece, str]:
        """The compiler's message for each piece of the running driver that is off."""
        return self._running.process.failures if self._running else {}

    def spellings(self) -> Mapping[str, int]:
        """For each value that releases spell differently, the number of the spelling that compiled."""
        return self._running.process.channel.request(["spellings"]).value if self._running else {}

    def _serving(self, library: Library) -> _Running:
        running = self._running
        if running and not running.process.channel.fault and running.library.covers(library):
            return running
        self.close()
        if self._prepared and self._prepared.covers(library):
            library = self._prepared
        heap = provide_heap(self._installation, library, self.progress)
        try:
            process = IsabelleProcess(self._installation, heap, self._threads, self.progress)
        except CoreFailure as failure:
            if self._has_started:  # then the driver is not to blame
                raise BrokenEnvironment(str(failure)) from failure
            raise
        self._has_started = True
        self._running = _Running(library, process, Loader(process), Service(self._threads, process.failures))
        return self._running

    @property
    def is_silent(self) -> bool:
        running = self._running
        return running is not None and running.process.channel.is_silent

    @property
    def silent_seconds(self) -> float:
        running = self._running
        return running.process.channel.silent_seconds if running else 0.0

    def recover(self) -> bool:
        running = self._running
        return running is not None and running.process.channel.await_answer()

    def drop_if_burdened(self) -> bool:
        with self._lock:
            if self._running is None or not self._running.process.channel.is_burdened:
                return False
            self.progress("Isabelle did not stop a cancelled step; starting it again")
            self.close()
            return True

    def close(self) -> None:
        running, self._running = self._running, None
        if running:
            running.process.close()
