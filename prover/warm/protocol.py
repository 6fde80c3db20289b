"""Where the server is, and what passes between it and a command.

The command sends its standard output and error as descriptors, then a `Request`. The server answers with one byte,
the exit status or `BUSY` or `STALE`. Any byte from the command, or its end, interrupts the run. Pickles are safe
here because only this user can enter the socket's folder.
"""

from __future__ import annotations

import os
import stat
import sys
from argparse import Namespace
from dataclasses import dataclass
from pathlib import Path

from hol.errors import BrokenEnvironment

BUSY, STALE = 250, 251

_PACKAGES = ("conjectures", "hol", "hol_engine", "isabelle_driver", "proof_search", "prover", "selfie", "strategies")
_LONGEST_FOLDER = 70  # a socket's path has about 100 bytes


@dataclass(frozen=True, slots=True)
class Request:
    arguments: Namespace
    folder: str
    encoding: str


def server_folder() -> Path:
    parent = os.environ.get("XDG_RUNTIME_DIR") or os.environ.get("TMPDIR") or "/tmp"
    folder = (
        Path(parent if len(parent) < _LONGEST_FOLDER and os.path.isdir(parent) else "/tmp") / f"isaprove-{os.getuid()}"
    )
    try:
        folder.mkdir(mode=0o700, exist_ok=True)
        status = folder.lstat()
    except OSError as error:
        raise BrokenEnvironment(f"cannot make {folder}: {error.strerror}; use --no-server") from error
    if not stat.S_ISDIR(status.st_mode) or status.st_uid != os.getuid() or status.st_mode & 0o077:
        raise BrokenEnvironment(f"{folder} is open to other users; remove it, or use --no-server")
    return folder


def identity() -> bytes:
    """Differs when the program or the settings that Isabelle sees have changed, so that a server must be replaced."""
    root = Path(__file__).parents[2]
    newest = max(
        os.stat(os.path.join(folder, name)).st_mtime_ns
        for package in _PACKAGES
        for folder, _, names in os.walk(root / package)
        if not folder.endswith("__pycache__")
        for name in names
    )
    settings = sorted(
        (k, v) for k, v in os.environ.items() if k.startswith(("ISABELLE", "ISAPROVE", "XDG_CACHE", "HOME"))
    )
    return repr((sys.executable, str(root), newest, settings)).encode(errors="replace")
