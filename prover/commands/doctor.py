"""`prove doctor`: what was found, what is missing, and what to do about it."""

from __future__ import annotations

import importlib.util
import shutil
import sys
import time
from argparse import Namespace
from pathlib import Path

from hol.deadline import Deadline
from hol.errors import BackendFault, BrokenEnvironment
from hol.outline import Selection
from hol.source import Source
from isabelle_driver.installation import find_isabelle
from prover.backends import NO_ISABELLE, Backends
from prover.cli import ALL_PROVED, BROKEN_ENVIRONMENT
from prover.console import Console
from prover.options import Options

_PROBE = Source(Path("Doctor.thy"), 'theory Doctor imports Main begin lemma "xs @ [] = xs" sorry end')


def run(arguments: Namespace, backends: Backends, console: Console) -> int:
    def report(fine: bool, text: str) -> None:
        console.out(f"{'found  ' if fine else 'missing'}  {text}")

    def probe(backend: str) -> str:
        start = time.monotonic()
        goal = (
            backends.get(Options(backend=backend, isabelle=arguments.isabelle), console.progress)
            .load(_PROBE, Selection())
            .goals[0]
        )
        goal.replay("by (induct xs) auto", [], Deadline(120))
        return f"it starts and checks a proof in {time.monotonic() - start:.1f} s"

    report(True, f"Python {sys.version.split()[0]}")
    report(True, f"the built-in engine: {probe('builtin')}")
    for module, purpose, remedy in (
        ("z3", "Z3, the built-in engine's hammer", "install the package z3-solver"),
        ("distributed", "Dask, for --scheduler", "install prove with the extra `cluster`"),
    ):
        present = importlib.util.find_spec(module) is not None
        report(present, purpose if present else f"{purpose}: {remedy}")
    if (first := shutil.which("prove")) and b"perl" in Path(first).read_bytes()[:80]:
        report(False, f"`prove` on PATH is Perl's ({first}): run `isaprove` instead")
    try:
        installation = find_isabelle(arguments.isabelle)
        if installation is None:
            report(False, NO_ISABELLE)
            return ALL_PROVED
        report(True, f"{installation.version()} at {installation.executable}: {probe('isabelle')}")
    except (BrokenEnvironment, BackendFault) as error:
        report(False, f"a working Isabelle: {error}")
        return BROKEN_ENVIRONMENT
    provers = installation.provers()
    report(bool(provers), f"Sledgehammer's provers: {', '.join(provers) or 'none; an official release brings them'}")
    has_kodkod = bool(installation.settings.get("KODKODI"))
    report(has_kodkod, "Kodkod, for Nitpick" + ("" if has_kodkod else ": an official release brings it"))
    return ALL_PROVED
