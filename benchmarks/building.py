"""Writes a run's proofs back into its theories, and has `isabelle build` check them as one session."""

from __future__ import annotations

import subprocess
import tempfile
from collections.abc import Sequence
from pathlib import Path

from hol.errors import BrokenEnvironment
from hol.source import Source
from isabelle_driver.installation import find_isabelle
from prover.results import Result, Status
from prover.writing.splicing import splice

# A suite may leave termination to `sorry`, and a proof that only the engine has checked may loop.
_ROOT = 'session Written = HOL + options [quick_and_dirty, timeout = 1800] sessions "HOL-Library" theories {}\n'


def build_errors(sources: Sequence[Source], results: Sequence[Result]) -> list[str]:
    """The lines of Isabelle's complaints. The theories must have different names, and import none from elsewhere."""
    if (installation := find_isabelle()) is None:
        raise BrokenEnvironment("no Isabelle found")
    with tempfile.TemporaryDirectory() as folder:
        names = []
        for source in sources:
            proved = [own for own in results if own.status is Status.PROVED and Path(own.file) == source.path]
            (Path(folder) / source.path.name).write_bytes(splice(source, proved).data)
            names += [f'"{source.path.stem}"'] * bool(proved)
        (Path(folder) / "ROOT").write_text(_ROOT.format(" ".join(names)))
        done = subprocess.run([installation.executable, "build", "-D", folder], capture_output=True, text=True)
    return (done.stdout + done.stderr).splitlines() if done.returncode else []
