"""`prove server status` and `prove server stop`."""

from __future__ import annotations

from argparse import Namespace

from prover.cli import ALL_PROVED
from prover.reporting.console import Console
from prover.running.backends import Backends
from prover.warm.client import find_server, stop_server
from prover.warm.protocol import server_folder


def run(arguments: Namespace, _: Backends, console: Console) -> int:
    process = find_server()
    if process is None:
        console.out("no server is running")
    elif arguments.action == "stop":
        stop_server(process)
        console.out("the server has stopped")
    else:
        console.out(f"a server is running as process {process}, in {server_folder()}")
    return ALL_PROVED
