"""The warm server. It runs one command at a time, in its main thread, and ends when it has been idle for a while.

Every command reads its theories afresh; the back end reruns the part of them that differs from the last time.
"""

from __future__ import annotations

import contextlib
import fcntl
import os
import pickle
import queue
import signal
import socket
import threading
from dataclasses import dataclass

from prover.cli import INTERRUPTED, execute
from prover.processes.runtime import tune_for_search
from prover.running.backends import Backends
from prover.warm.protocol import BUSY, STALE, Request, identity, server_folder

_IDLE_SECONDS = 15 * 60


@dataclass(frozen=True, slots=True)
class _Visit:
    connection: socket.socket
    descriptors: list[int]
    request: Request


class _Server:
    def __init__(self, listener: socket.socket) -> None:
        self._listener = listener
        self._identity = identity()
        self._visits: queue.SimpleQueue[_Visit] = queue.SimpleQueue()
        self._free = threading.Lock()
        self._interruptible: _Visit | None = None

    def serve(self, idle_seconds: float) -> None:
        signal.signal(signal.SIGINT, self._on_interrupt)
        signal.signal(signal.SIGTERM, self._on_terminate)
        threading.Thread(target=self._admit, daemon=True).start()
        with Backends() as backends, contextlib.suppress(queue.Empty):
            while True:
                visit = self._visits.get(timeout=idle_seconds)
                status = self._run(visit, backends)
                self._free.release()
                _answer(visit.connection, status)

    def _on_interrupt(self, *_: object) -> None:
        if self._interruptible:
            self._interruptible = None
            raise KeyboardInterrupt

    @staticmethod
    def _on_terminate(*_: object) -> None:
        raise SystemExit

    def _admit(self) -> None:
        while True:
            connection = self._listener.accept()[0]
            descriptors: list[int] = []
            status = STALE
            with (
                contextlib.suppress(Exception),
                connection.makefile("rb") as stream,
            ):  # another release may send anything
                descriptors = socket.recv_fds(connection, 1, 2)[1]
                is_current, request = pickle.load(stream) == self._identity, pickle.load(stream)
                if not self._free.acquire(blocking=False):
                    status = BUSY
                elif is_current:
                    self._visits.put(_Visit(connection, descriptors, request))
                    continue
                else:
                    self._free.release()
            for descriptor in descriptors:
                os.close(descriptor)
            _answer(connection, status)

    def _run(self, visit: _Visit, backends: Backends) -> int:
        def interrupt_when_told() -> None:
            with contextlib.suppress(OSError):
                visit.connection.recv(1)
            if self._interruptible is visit:
                signal.pthread_kill(threading.main_thread().ident or 0, signal.SIGINT)

        status = INTERRUPTED
        for descriptor in visit.descriptors:
            os.set_inheritable(descriptor, False)
        with (
            contextlib.suppress(OSError, KeyboardInterrupt),
            open(visit.descriptors[0], "w", encoding=visit.request.encoding) as output,
            open(visit.descriptors[1], "w", encoding=visit.request.encoding) as errors,
            contextlib.redirect_stdout(output),
            contextlib.redirect_stderr(errors),
        ):
            try:
                os.chdir(visit.request.folder)
                self._interruptible = visit
                threading.Thread(target=interrupt_when_told, daemon=True).start()
                status = execute(visit.request.arguments, backends)
            finally:
                self._interruptible = None
                os.chdir("/")
        return status


def _answer(connection: socket.socket, status: int) -> None:
    with connection, contextlib.suppress(OSError):
        connection.sendall(bytes([status]))
        connection.shutdown(socket.SHUT_RDWR)


def main() -> None:
    tune_for_search()
    folder = server_folder()
    with open(folder / "lock", "a") as lock, socket.socket(socket.AF_UNIX) as listener:
        try:
            fcntl.flock(lock, fcntl.LOCK_EX | fcntl.LOCK_NB)
        except BlockingIOError:
            return
        lock.truncate(0)
        print(os.getpid(), file=lock, flush=True)
        (folder / "socket").unlink(missing_ok=True)
        listener.bind(str(folder / "socket"))
        listener.listen()
        try:
            _Server(listener).serve(float(os.environ.get("ISAPROVE_IDLE_SECONDS") or _IDLE_SECONDS))
        finally:
            (folder / "socket").unlink(missing_ok=True)


if __name__ == "__main__":
    main()
