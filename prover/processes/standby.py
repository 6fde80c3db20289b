"""A process that imports once and forks for each job, since importing takes longer than an easy proof does."""

from __future__ import annotations

import contextlib
import os
import select
import signal
import socket
import sys
from collections.abc import Callable
from subprocess import DEVNULL, Popen
from typing import NoReturn

from prover.processes.runtime import own_module


class Fork:
    """One job's process. `channel` is its standard input and output.

    It is killed when `lifeline` closes, since one that is deep in a computation would not notice the channel's end.
    """

    def __init__(self, channel: socket.socket, lifeline: socket.socket) -> None:
        self.channel, self._lifeline = channel, lifeline

    def close(self) -> None:
        with contextlib.suppress(OSError):
            self.channel.shutdown(socket.SHUT_RDWR)  # wakes the threads that use it
        self.channel.close()
        self._lifeline.close()


class Standby:
    """Gives out forks of a module that calls `serve_forks`. It starts that when the first one is wanted."""

    def __init__(self, module: str) -> None:
        self._module = module
        self._running: tuple[Popen[bytes], socket.socket] | None = None

    def _requests(self) -> socket.socket:
        if self._running and self._running[0].poll() is not None:
            self.close()
        if self._running is None:
            ours, theirs = socket.socketpair()
            with theirs:
                process = Popen(**own_module(self._module), stdin=theirs.fileno(), stdout=DEVNULL, stderr=DEVNULL)
            self._running = process, ours
        return self._running[1]

    def take(self) -> Fork:
        """It does not wait for the fork. If there can be none, the channel ends at once."""
        requests = self._requests()
        (channel, far_channel), (lifeline, far_lifeline) = socket.socketpair(), socket.socketpair()
        with far_channel, far_lifeline, contextlib.suppress(OSError):
            socket.send_fds(requests, [b"."], [far_channel.fileno(), far_lifeline.fileno()])
        return Fork(channel, lifeline)

    def close(self) -> None:
        """Ends its forks too."""
        running, self._running = self._running, None
        if running:
            process, requests = running
            requests.close()
            process.terminate()
            process.wait()


def _forked(job: Callable[[], None], channel: int) -> int:
    if pid := os.fork():
        os.close(channel)
        return pid
    try:
        os.dup2(channel, sys.stdin.fileno())
        os.dup2(channel, sys.stdout.fileno())
        job()
    finally:
        os._exit(0)


def _kill(pid: int) -> None:
    os.kill(pid, signal.SIGKILL)
    os.waitpid(pid, 0)


def serve_forks(job: Callable[[], None]) -> NoReturn:
    """The other side of a `Standby`. No thread may have been started, since a fork would lack it."""
    requests = socket.socket(fileno=sys.stdin.fileno())
    by_lifeline: dict[int, int] = {}
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    try:
        while True:
            for ready in select.select([*by_lifeline, requests.fileno()], [], [])[0]:
                if ready in by_lifeline:
                    _kill(by_lifeline.pop(ready))
                    os.close(ready)
                elif descriptors := socket.recv_fds(requests, 1, 2)[1]:
                    channel, lifeline = descriptors
                    by_lifeline[lifeline] = _forked(job, channel)
                else:
                    raise SystemExit
    finally:
        signal.signal(signal.SIGTERM, signal.SIG_IGN)
        for pid in by_lifeline.values():
            _kill(pid)
        os._exit(0)
