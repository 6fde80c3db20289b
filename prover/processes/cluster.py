"""Spreads theories over a Dask cluster."""

from __future__ import annotations

import concurrent.futures
import time
from collections.abc import Generator, Iterator, Sequence
from dataclasses import replace
from typing import Any

from hol.errors import BackendFault, BrokenEnvironment
from hol.source import Source
from prover.events import Event, Notice
from prover.options import Options
from prover.processes.workers import lost_theory, run_theory

SECONDS_WITHOUT_WORKERS = 60.0  # a cluster that scales on demand needs a while
SECONDS_TO_ANSWER = 15

_SECONDS_BETWEEN_LOOKS = 1.0


def on_cluster(sources: Sequence[Source], options: Options) -> Iterator[Event]:
    try:
        from distributed import Client, KilledWorker
    except ImportError as error:
        raise BrokenEnvironment("--scheduler needs Dask: install prove with the extra `cluster`") from error
    try:
        client: Any = Client(options.scheduler, timeout=SECONDS_TO_ANSWER, set_as_default=False)  # type: ignore[no-untyped-call]
    except (OSError, ValueError) as error:
        raise BrokenEnvironment(f"no Dask scheduler answers at {options.scheduler}: {error}") from error
    each = replace(options, jobs=1).absolute()
    try:
        futures = [
            client.submit(run_theory, replace(source, path=source.path.absolute()), each, pure=False)
            for source in sources
        ]
        for source, future in zip(sources, futures, strict=True):
            try:
                events = yield from _await(client, future, options.scheduler)
            except KilledWorker:
                events = lost_theory(source, options)
            yield from events
    except (BrokenEnvironment, BackendFault):
        raise
    except Exception as error:  # Dask has many ways to say that it lost the scheduler, and they change
        if client.status == "running" and not isinstance(error, OSError | concurrent.futures.CancelledError):
            cause = f"a worker of {options.scheduler} failed; each needs this release of prove"
        else:
            cause = f"the Dask scheduler at {options.scheduler} was lost; with --log, the same command resumes"
        raise BrokenEnvironment(f"{cause} ({type(error).__name__}: {str(error).strip()})") from error
    finally:
        _close(client)


def _await(client: Any, future: Any, address: str | None) -> Generator[Event, None, list[Event]]:
    """Dask itself would wait for ever on a scheduler that has no workers, or that has stopped answering."""
    alone_since = None
    while True:
        try:
            return list(future.result(timeout=_SECONDS_BETWEEN_LOOKS))
        except TimeoutError:
            workers = (
                client.sync(client.scheduler.ncores, callback_timeout=SECONDS_TO_ANSWER) if client.scheduler else None
            )
        if workers is None:
            raise ConnectionError("it closed the connection")
        if workers:
            alone_since = None
        elif alone_since is None:
            alone_since = time.monotonic()
            yield Notice(f"the Dask scheduler at {address} has no workers; waiting {SECONDS_WITHOUT_WORKERS:.0f} s")
        elif time.monotonic() - alone_since > SECONDS_WITHOUT_WORKERS:
            raise BrokenEnvironment(f"the Dask scheduler at {address} has no workers; start one with `dask worker`")


def _close(client: Any) -> None:
    try:
        client.close(timeout=_SECONDS_BETWEEN_LOOKS)
    except (OSError, concurrent.futures.CancelledError):
        return  # there is nobody left to take leave of
