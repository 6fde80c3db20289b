"""Chooses back ends and keeps them for as long as they are useful. Each is imported only when it is wanted."""

from __future__ import annotations

from collections.abc import Callable, Hashable
from typing import TYPE_CHECKING, Self, TypeVar

from hol.backend import Backend
from hol.errors import BrokenEnvironment
from isabelle_driver.errors import CoreFailure
from isabelle_driver.installation import Installation, find_isabelle
from prover.options import Options
from prover.processes.standby import Standby

if TYPE_CHECKING:
    from prover.running.fallback import Fallback

T = TypeVar("T")
Listener = Callable[[str], None]

NO_ISABELLE = (
    "no Isabelle found. Install one from https://isabelle.in.tum.de and put `isabelle` on PATH, "
    "name it with --isabelle or ISABELLE_HOME, or use --backend builtin"
)


def isabelle_for(options: Options) -> Installation | None:
    """The Isabelle that is to check the proofs, or None for the built-in engine."""
    if options.backend == "builtin" and not options.verify:
        return None
    found = find_isabelle(options.isabelle)
    if found is None and (options.backend == "isabelle" or options.verify):
        raise BrokenEnvironment(NO_ISABELLE)
    return found


class Backends:
    """Holds at most one Isabelle, since each takes gigabytes. With a `fallback`, the engine stands in for it."""

    def __init__(self) -> None:
        self.fallback: Fallback | None = None
        self.scouts = Standby("prover.processes.scouting")
        self._key: Hashable = None
        self._backend: Backend | None = None
        self._progress: Listener = lambda _: None

    def get(self, options: Options, progress: Listener) -> Backend:
        installation = isabelle_for(options)
        directories = tuple(directory.resolve() for directory in options.directories)
        key = installation and (installation, directories, options.logic)
        self._progress = progress
        if self._backend is None or key != self._key:
            self.close()
            if installation is None:
                from hol_engine.backend import BuiltinBackend

                self._backend = BuiltinBackend()
            else:
                from isabelle_driver.backend import IsabelleBackend

                self._backend = IsabelleBackend(
                    installation,
                    directories=directories,
                    logic=options.logic,
                    progress=lambda text: self._progress(text),
                )
            self._key = key
        return self._backend

    def use(self, options: Options, progress: Listener, load: Callable[[Backend], T]) -> T:
        """`load` on the back end, or on the engine if it turns out that the driver does not work on this Isabelle."""
        try:
            return load(self.get(options, progress))
        except CoreFailure as failure:
            return load(self._fall_back(options, failure))

    def _fall_back(self, options: Options, failure: CoreFailure) -> Backend:
        from hol_engine.backend import BuiltinBackend
        from isabelle_driver.batch import BatchChecker
        from prover.running.fallback import Fallback

        installation = isabelle_for(options)
        if installation is None:
            raise failure
        checker = BatchChecker(installation, options.directories, options.logic, lambda text: self._progress(text))
        checker.try_out()
        self.close()
        self._backend, self.fallback = BuiltinBackend(), Fallback(failure, checker)
        return self._backend

    def close(self) -> None:
        backend, self._backend, self.fallback = self._backend, None, None
        self.scouts.close()
        if backend:
            backend.close()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()
