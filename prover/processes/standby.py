"""A process that is started before it is wanted, since importing takes longer than an easy proof does."""

from __future__ import annotations

import contextlib
import subprocess

from prover.processes.runtime import own_module


class Standby:
    """Gives out processes of one module. Each waits for its job on standard input, and ends when that closes."""

    def __init__(self, module: str) -> None:
        self._module = module
        self._waiting: subprocess.Popen[bytes] | None = None
        self._is_wanted = False

    def _started(self) -> subprocess.Popen[bytes]:
        return subprocess.Popen(
            **own_module(self._module), stdin=subprocess.PIPE, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL
        )

    def take(self) -> subprocess.Popen[bytes]:
        if self._waiting and self._waiting.poll() is not None:
            self.close()
        process, self._waiting, self._is_wanted = self._waiting or self._started(), None, True
        return process

    def refill(self) -> None:
        """Starts the next one, if the last was taken. Where the system refuses, `take` meets the fault again."""
        if self._is_wanted and self._waiting is None:
            with contextlib.suppress(OSError):
                self._waiting = self._started()

    def close(self) -> None:
        process, self._waiting, self._is_wanted = self._waiting, None, False
        if process:
            stop(process)


def stop(process: subprocess.Popen[bytes]) -> None:
    process.kill()
    process.wait()
    for stream in filter(None, (process.stdin, process.stdout)):
        with contextlib.suppress(OSError):
            stream.close()
