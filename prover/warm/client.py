"""Runs a command on the warm server, which it starts if need be."""

from __future__ import annotations

import contextlib
import fcntl
import os
import pickle
import signal
import socket
import subprocess
import sys
import time
from argparse import Namespace

from hol.files import LARGEST_FILE
from prover.commands.arguments import options_of
from prover.processes.runtime import own_module
from prover.reporting.console import Console
from prover.running.backends import isabelle_for
from prover.warm.protocol import BUSY, STALE, Request, identity, server_folder

_SECONDS_TO_START = 15.0
_SECONDS_TO_STOP = 5.0


def run_on_server(arguments: Namespace, console: Console) -> int | None:
    """The exit status, or None if the command has to run here after all."""
    if "-" in arguments.files:
        arguments.stdin_data = sys.stdin.buffer.read(LARGEST_FILE + 1)
    if installation := isabelle_for(options_of(arguments)):
        arguments.isabelle = str(installation.executable)
    status: int | None = STALE
    for _ in range(2):
        if status == STALE:
            with _connect() or contextlib.nullcontext() as connection:
                status = _exchange(connection, arguments) if connection else None
            if status == STALE and (process := find_server()):
                stop_server(process)
    if status is None:
        console.warn("the warm server ended unexpectedly, so this starts again without it")
    return None if status in (BUSY, STALE) else status


def _connect() -> socket.socket | None:
    address, started = str(server_folder() / "socket"), None
    give_up = time.monotonic() + _SECONDS_TO_START
    while time.monotonic() < give_up:
        connection = socket.socket(socket.AF_UNIX)
        if connection.connect_ex(address) == 0:
            return connection
        connection.close()
        if started is None or started.poll() is not None:
            nothing = subprocess.DEVNULL
            started = subprocess.Popen(
                **own_module("prover.warm.server"),
                stdin=nothing,
                stdout=nothing,
                stderr=nothing,
                cwd="/",
                start_new_session=True,
            )
        time.sleep(0.02)
    return None


def _exchange(connection: socket.socket, arguments: Namespace) -> int | None:
    try:
        socket.send_fds(connection, [b"\0"], [sys.stdout.fileno(), sys.stderr.fileno()])
        connection.sendall(
            pickle.dumps(identity()) + pickle.dumps(Request(arguments, os.getcwd(), sys.stdout.encoding))
        )
        try:
            answer = connection.recv(1)
        except KeyboardInterrupt:
            connection.sendall(b"\0")
            answer = connection.recv(1)
    except OSError:
        return None
    return answer[0] if answer else None


def find_server() -> int | None:
    """Its process number. The server holds a lock for as long as it lives, so the number is never a stale one."""
    with contextlib.suppress(FileNotFoundError), open(server_folder() / "lock") as lock:
        try:
            fcntl.flock(lock, fcntl.LOCK_SH | fcntl.LOCK_NB)
        except BlockingIOError:
            return int(lock.read() or 0) or None
    return None


def stop_server(process: int) -> None:
    for blow in (signal.SIGTERM, signal.SIGKILL):
        with contextlib.suppress(ProcessLookupError):
            os.kill(process, blow)
        give_up = time.monotonic() + _SECONDS_TO_STOP
        while time.monotonic() < give_up:
            if find_server() != process:
                return
            time.sleep(0.02)
