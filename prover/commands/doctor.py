"""`prove doctor`: what was found, what is missing, and what to do about it. The output is fit for a bug report."""

from __future__ import annotations

import importlib.metadata
import importlib.util
import platform
import shutil
import textwrap
import time
from argparse import Namespace
from collections.abc import Callable
from dataclasses import replace
from functools import partial
from pathlib import Path

from hol.backend import State
from hol.deadline import Deadline
from hol.errors import BackendFault, BrokenEnvironment, InputError, Unsupported
from hol.outline import Selection
from hol.source import Source
from isabelle_driver import pieces
from isabelle_driver.backend import IsabelleBackend
from isabelle_driver.errors import CoreFailure
from isabelle_driver.installation import Installation, find_isabelle
from prover import api
from prover.cli import ALL_PROVED, BROKEN_ENVIRONMENT
from prover.options import Options
from prover.reporting.console import Console
from prover.results import Result, Status
from prover.running.backends import NO_ISABELLE, Backends

_PROBE = Source(
    Path("Doctor.thy"),
    """theory Doctor imports Main begin
fun copies :: "nat => 'a => 'a list" where "copies 0 x = []" | "copies (Suc n) x = x # copies n x"
lemma by_induction: "length (copies n x) = n" sorry
lemma by_hammer: "length (copies n x) = length (copies n y)" sorry
lemma false: "copies n x = []" oops
end""",
)
_SECONDS_A_TOOL = 30.0
_TOOLS: dict[pieces.Piece, tuple[str, Callable[[State, Deadline], object]]] = {
    pieces.HAMMER: ("by_hammer", lambda state, deadline: state.hammer(deadline)),
    pieces.QUICKCHECK: ("false", lambda state, deadline: state.quickcheck(deadline).counterexample),
    pieces.NITPICK: ("false", lambda state, deadline: state.nitpick(deadline).counterexample),
}


def run(arguments: Namespace, backends: Backends, console: Console) -> int:
    doctor = _Doctor(backends, console)
    doctor.check_python()
    is_healthy = doctor.check_proving("the built-in engine", Options(backend="builtin"))
    try:
        installation = find_isabelle(arguments.isabelle)
        if installation is None:
            doctor.report(False, NO_ISABELLE)
        else:
            is_healthy &= doctor.check_isabelle(installation)
    except (BrokenEnvironment, BackendFault) as error:
        doctor.report(False, "a working Isabelle", str(error))
        is_healthy = False
    return ALL_PROVED if is_healthy else BROKEN_ENVIRONMENT


class _Doctor:
    def __init__(self, backends: Backends, console: Console) -> None:
        self._backends, self._console = backends, console

    def report(self, is_fine: bool, text: str, details: str = "") -> None:
        self._console.out(f"{'found  ' if is_fine else 'missing'}  {text}")
        if details:
            self._console.out(textwrap.indent(details, " " * 11))

    def check_python(self) -> None:
        self.report(True, f"prove {_version('isaprove')}, on Python {platform.python_version()}, {platform.platform()}")
        for module, package, purpose, remedy in (
            ("z3", "z3-solver", "the built-in engine's hammer", "install the package z3-solver"),
            ("distributed", "distributed", "Dask for --scheduler", "install prove with the extra `cluster`"),
        ):
            is_present = importlib.util.find_spec(module) is not None
            self.report(
                is_present, f"{package} {_version(package)}, {purpose}" if is_present else f"{purpose}: {remedy}"
            )
        if (first := shutil.which("prove")) and b"perl" in Path(first).read_bytes()[:80]:
            self.report(False, f"`prove` on PATH is Perl's ({first}): run `isaprove` instead")

    def check_proving(self, title: str, options: Options) -> bool:
        """The strategy `selfie` gets no help from the other back end."""
        start = time.monotonic()
        options = replace(options, goal="by_induction", strategy="selfie")
        events = list(api.run([_PROBE], options, self._backends, self._console.progress))
        result = next((event for event in events if isinstance(event, Result)), None)
        if result and result.status is Status.PROVED:
            self.report(
                True, f"{title}: it starts and proves a goal in {time.monotonic() - start:.1f} s, {result.proof}"
            )
            return True
        said = [str(event) for event in events if isinstance(event, InputError)]
        said += [f"{result.status}: {result.message}", *result.faults] if result else []
        self.report(False, f"{title}: it does not prove a goal", "\n".join(said))
        return False

    def check_isabelle(self, installation: Installation) -> bool:
        options = Options(backend="isabelle", isabelle=str(installation.executable))
        self.report(True, f"{installation.version()} at {installation.executable}")
        try:
            is_healthy = self.check_proving("Isabelle", options)
        except BrokenEnvironment as error:
            if isinstance(error.__context__, CoreFailure):  # the fallback failed too
                self.report(False, error.__context__.part, error.__context__.message)
            raise
        backend = self._backends.get(options, self._console.progress)
        if fallback := self._backends.fallback:
            self.report(False, f"{fallback.failure.part}, so {fallback.consequence}", fallback.failure.message)
        elif isinstance(backend, IsabelleBackend):
            self._check_pieces(backend, installation)
        return is_healthy

    def _check_pieces(self, backend: IsabelleBackend, installation: Installation) -> None:
        self.report(True, pieces.LOOP)
        for piece in pieces.PIECES:
            if piece in backend.failures:
                self.report(False, f"{piece.title}, so {piece.loss}", backend.failures[piece])
            elif piece not in _TOOLS:
                self.report(True, piece.title)
            else:
                self._check_tool(piece, backend, installation)
        spellings = ", ".join(f"{name} {number}" for name, number in sorted(backend.spellings().items()))
        self.report(True, f"the spellings that compiled: {spellings}")

    def _check_tool(self, piece: pieces.Piece, backend: IsabelleBackend, installation: Installation) -> None:
        goal, works = _TOOLS[piece]
        provers = ", ".join(installation.provers()) or "no prover"
        title = f"{piece.title}, with {provers}" if piece is pieces.HAMMER else piece.title
        if piece is pieces.NITPICK and not installation.settings.get("KODKODI"):
            self.report(False, "Kodkod, without which Nitpick compiles but cannot run: an official release brings it")
            return
        state = backend.load(_PROBE, Selection(goal)).goals[0].state()
        try:
            has_worked = bool(Deadline().attempt(_SECONDS_A_TOOL, partial(works, state)))
        except Unsupported as error:
            self.report(False, title, str(error))
            return
        self.report(has_worked, title if has_worked else f"{title}: it compiles, but gives no answer on an easy goal")


def _version(package: str) -> str:
    try:
        return importlib.metadata.version(package)
    except importlib.metadata.PackageNotFoundError:
        return "(not installed)"
