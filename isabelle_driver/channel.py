"""Requests to the ML loop: many at once, each with a deadline, over one socket.

A message is a line of chunk lengths and then the chunks. A caller never waits for Isabelle to notice a cancellation.
Isabelle counts as hung when it answers no ping for `PATIENCE` seconds.

About one cancellation of a looping `auto` in a thousand is lost, and its thread then hears no other. It would fill the
heap and stall the process, so it is killed. Isabelle is burdened after that, since a lock may be left taken, and also
when such a thread is one that cannot be killed. A burdened one still serves, so it is ended here only when it has been
idle for `PATIENCE` seconds.
"""

from __future__ import annotations

import contextlib
import itertools
import json
import math
import queue
import socket
import threading
import time
from collections import deque
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from typing import Any

from hol.deadline import Deadline, Expired
from hol.errors import BackendFault, Rejected

PATIENCE = 20.0
_PING_INTERVAL = 1.0
_ROUNDS_TO_STOP = 3  # of pings that were answered, since a garbage collection delays a cancellation too
_USUAL_PAUSE = 3.0  # of the garbage collector


@dataclass(frozen=True, slots=True)
class Reply:
    number: int  # the request's, which is also that of the state that it made
    value: Any


class Channel:
    def __init__(self, connection: socket.socket, on_fault: Callable[[], None]) -> None:
        self._connection = connection
        self._on_fault = on_fault
        self._numbers = itertools.count(1)
        self._lock = threading.Lock()
        self._waiting: dict[int, queue.SimpleQueue[tuple[bytes, bytes] | None]] = {}
        self._abandoned: dict[int, int] = {}  # the rounds that each request has outlived its cancellation
        self._released: deque[int] = deque()
        self._outbox: queue.SimpleQueue[bytes] = queue.SimpleQueue()
        self._last_heard = self._last_needed = time.monotonic()
        self._ended = threading.Event()
        self.fault: str | None = None
        self.is_burdened = False
        self.live_states = 0
        for work in (self._read, self._write, self._watch):
            threading.Thread(target=work, name=f"isabelle{work.__name__}", daemon=True).start()

    def request(self, words: Iterable[str], deadline: Deadline | None = None) -> Reply:
        """Raises `Rejected` with Isabelle's message if the operation fails."""
        deadline = deadline or Deadline()
        deadline.check()
        number, inbox = next(self._numbers), queue.SimpleQueue[tuple[bytes, bytes] | None]()
        with self._lock:
            if self.fault:
                raise BackendFault(self.fault)
            self._waiting[number] = inbox
        answer = None
        try:
            self._send([str(number), *words])
            with deadline.on_cancel(lambda: inbox.put(None)), contextlib.suppress(queue.Empty):
                answer = inbox.get(timeout=None if deadline.end == math.inf else deadline.remaining)
        finally:
            self._last_needed = time.monotonic()
            if answer is None:
                self._abandon(number)
        if answer is None:
            raise BackendFault(self.fault) if self.fault else Expired
        value = json.loads(answer[1].decode(errors="replace"))
        if answer[0] != b"ok":
            raise Rejected(value)
        return Reply(number, value)

    @property
    def silent_seconds(self) -> float:
        return time.monotonic() - self._last_heard

    @property
    def is_silent(self) -> bool:
        return self.silent_seconds > _USUAL_PAUSE

    def await_answer(self) -> bool:
        """False if the channel fails before Isabelle answers a ping."""
        heard = self._last_heard
        self._send(["ping"])
        while heard == self._last_heard and not self._ended.wait(0.002):
            pass
        return not self.fault

    def post(self, words: Iterable[str]) -> None:
        """Make a request and ignore its reply."""
        self._send([str(next(self._numbers)), *words])

    def release(self, number: int) -> None:
        """Takes no lock, since finalisers call it."""
        self._released.append(number)

    def fail(self, cause: str) -> None:
        with self._lock:
            if self.fault:
                return
            self.fault = cause
            for inbox in self._waiting.values():
                inbox.put(None)
        self._ended.set()
        self._outbox.put(b"")
        with contextlib.suppress(OSError):
            self._connection.shutdown(socket.SHUT_RDWR)
        self._on_fault()

    def _abandon(self, number: int) -> None:
        with self._lock:
            if self._waiting.pop(number, None) is None:
                self.release(number)
                return
            self._abandoned[number] = 0
        self._send(["cancel", str(number)])

    def _send(self, words: list[str]) -> None:
        chunks = [word.encode(errors="replace") for word in words]
        message = b"".join([",".join(str(len(chunk)) for chunk in chunks).encode(), b"\n", *chunks])
        self._outbox.put(message)

    def _write(self) -> None:
        # A thread of its own, so that a full socket blocks no caller past its deadline.
        with contextlib.suppress(OSError):
            while message := self._outbox.get():
                self._connection.sendall(message)

    def _read(self) -> None:
        with contextlib.suppress(OSError, ValueError), self._connection, self._connection.makefile("rb") as stream:
            while header := stream.readline():
                digits, status, payload = (stream.read(int(length)) for length in header.split(b","))
                self._last_heard = time.monotonic()
                self._deliver(int(digits), status, payload)
        self.fail("Isabelle stopped unexpectedly; it may have run out of memory")

    def _deliver(self, number: int, status: bytes, payload: bytes) -> None:
        with self._lock:
            if inbox := self._waiting.pop(number, None):
                inbox.put((status, payload))
            elif self._abandoned.pop(number, None) is not None:
                self.release(number)
            elif not number:
                self.live_states = int(payload)
                self.is_burdened |= status == b"burdened"

    def _watch(self) -> None:
        # Counts its own rounds, so that a machine that slept does not look like a hang.
        silent_rounds, heard = 0, self._last_heard
        while not self._ended.wait(_PING_INTERVAL):
            if released := [str(self._released.popleft()) for _ in range(len(self._released))]:
                self._send(["release", *released])
            silent_rounds, heard = (silent_rounds + 1 if heard == self._last_heard else 0), self._last_heard
            if not silent_rounds:
                self._kill_overdue()
            if silent_rounds * _PING_INTERVAL > PATIENCE:
                self.fail("Isabelle stopped answering")
            elif self.is_burdened and not self._waiting and time.monotonic() - self._last_needed > PATIENCE:
                self.fail("Isabelle did not stop a cancelled step")
            self._send(["ping"])

    def _kill_overdue(self) -> None:
        with self._lock:
            for number in self._abandoned:
                self._abandoned[number] += 1
                if self._abandoned[number] == _ROUNDS_TO_STOP:
                    self.is_burdened = True
                    self._send(["kill", str(number)])
