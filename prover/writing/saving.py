"""Writes files so that a kill or a full disk leaves the old one or the new one."""

from __future__ import annotations

import contextlib
import os
import secrets
import stat
from collections.abc import Sequence
from pathlib import Path

from hol.errors import InputError
from hol.source import read_source
from prover.results import Result
from prover.writing.splicing import splice

_CHANGED = "this file has changed since it was read, so it is left as it is"


def write_atomically(path: Path, data: bytes, expected: bytes | None = None) -> None:
    """Through a symbolic link, and keeping permissions. Refuses unless the file still holds `expected`."""
    target = Path(os.path.realpath(path))
    scratch = target.with_name(f".prove-{secrets.token_hex(4)}.tmp")
    try:
        old = target.stat() if target.exists() else None
        if old and not stat.S_ISREG(old.st_mode):
            target.write_bytes(data)  # a device or a pipe must not be replaced
            return
        if old and not os.access(target, os.W_OK):
            raise PermissionError(0, "it is read-only")
        with open(scratch, "xb") as file:
            if old:
                os.fchmod(file.fileno(), stat.S_IMODE(old.st_mode))
                with contextlib.suppress(OSError):
                    os.fchown(file.fileno(), old.st_uid, old.st_gid)
            file.write(data)
            file.flush()
            os.fsync(file.fileno())
        if expected is not None and target.read_bytes() != expected:
            raise InputError(_CHANGED, path)
        os.replace(scratch, target)
    except OSError as error:
        raise InputError(f"cannot write this file: {(error.strerror or str(error)).lower()}", path) from error
    finally:
        with contextlib.suppress(OSError):
            scratch.unlink()


def write_proofs(path: Path | str, results: Sequence[Result]) -> None:
    """Put the proofs among `results` into the theory at `path`, which must be as it was when they were found."""
    source = read_source(Path(path))
    own = [result for result in results if Path(result.file).resolve() == source.path.resolve()]
    if any(result.text_digest != source.digest for result in own):
        raise InputError(_CHANGED, path)
    write_atomically(source.path, splice(source, own).data, source.data)
