"""What a run is asked to do. The command line and the Python API both fill this record."""

from __future__ import annotations

from dataclasses import dataclass, replace
from pathlib import Path

from hol.outline import Place, Selection


@dataclass(frozen=True, slots=True)
class Options:
    goal: str | None = None
    lines: tuple[Place, ...] = ()
    strategy: str = "default"
    compare: str | None = None
    backend: str = "auto"
    verify: bool = False
    timeout: float = 30.0
    jobs: int = 1
    skip_proofs: bool = False
    isabelle: str | None = None
    directories: tuple[Path, ...] = ()
    logic: str | None = None
    heuristics: tuple[Path, ...] = ()
    bundled_heuristics: bool = True
    trace: bool = False
    log: Path | None = None
    scheduler: str | None = None
    journal: Path | None = None  # see `proof_search.journal`

    @property
    def selection(self) -> Selection:
        return Selection(self.goal, self.lines)

    @property
    def strategies(self) -> list[str]:
        """The strategy, and then the one that it is compared with."""
        return list(filter(None, (self.strategy, self.compare)))

    def absolute(self) -> Options:
        """For a process with another working folder."""

        def located(strategy: str) -> str:
            return str(Path(strategy).absolute()) if Path(strategy).is_file() else strategy

        return replace(
            self,
            strategy=located(self.strategy),
            compare=self.compare and located(self.compare),
            directories=tuple(directory.absolute() for directory in self.directories),
            heuristics=tuple(file.absolute() for file in self.heuristics),
            log=self.log and self.log.absolute(),
            journal=self.journal and self.journal.absolute(),
        )
