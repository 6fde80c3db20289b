"""Spreads theories over local processes or a Dask cluster. A theory whose worker dies is given to another."""

from __future__ import annotations

import multiprocessing
import os
import signal
import threading
from collections.abc import Iterator, Sequence
from concurrent.futures import Future, ProcessPoolExecutor
from concurrent.futures.process import BrokenProcessPool
from dataclasses import replace

from hol.errors import BrokenEnvironment, InputError
from hol.outline import find_holes, read_blocks, read_header
from hol.source import Source
from prover.backends import Backends
from prover.events import Event, Loaded
from prover.ledger import Ledger
from prover.options import Options
from prover.proving import TheoryRun
from prover.results import Status, blank_result
from prover.runtime import tune_for_search

_TRIES = 3
_per_thread = threading.local()


def run_theory(source: Source, options: Options) -> list[Event]:
    """Runs in a worker, which keeps its back end from one theory to the next."""
    tune_for_search()
    backends = _per_thread.__dict__.setdefault("backends", Backends())
    try:
        return list(TheoryRun(source, options, backends.get(options, lambda _: None), Ledger()).events())
    except InputError as error:
        return [error]


def _lost(source: Source, options: Options) -> list[Event]:
    holes = find_holes(source, read_blocks(source, read_header(source)), options.selection)
    message = f"its worker died {_TRIES} times; it may have run out of memory"
    results = [
        replace(blank_result(source, hole, strategy), status=Status.ERROR, message=message)
        for hole in holes
        for strategy in options.strategies
    ]
    return [Loaded(source, len(results), ()), *results]


def _follow_parent() -> None:
    """The parent handles Ctrl-C, and a worker must not outlive it."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)

    def watch() -> None:
        if parent := multiprocessing.parent_process():
            parent.join()
            os._exit(1)

    threading.Thread(target=watch, daemon=True).start()


def on_local_workers(sources: Sequence[Source], options: Options) -> Iterator[Event]:
    each, futures = replace(options, jobs=1), dict[int, Future[list[Event]]]()
    pool = None
    try:
        for index, source in enumerate(sources):
            for attempt in range(_TRIES):
                if pool is None:
                    pool = ProcessPoolExecutor(options.jobs, multiprocessing.get_context("spawn"), _follow_parent)
                # After a second death the theory runs alone, so that another's fault is not held against it.
                for later in range(index, len(sources) if attempt < _TRIES - 1 else index + 1):
                    if later not in futures:
                        futures[later] = pool.submit(run_theory, sources[later], each)
                try:
                    yield from futures.pop(index).result()
                    break
                except BrokenProcessPool:
                    pool.shutdown()
                    pool, futures = None, {i: future for i, future in futures.items() if not future.exception()}
            else:
                yield from _lost(source, options)
    finally:
        if pool:
            for process in multiprocessing.active_children():
                process.kill()
            pool.shutdown(cancel_futures=True)


def on_cluster(sources: Sequence[Source], options: Options) -> Iterator[Event]:
    try:
        from distributed import Client, KilledWorker
    except ImportError as error:
        raise BrokenEnvironment("--scheduler needs Dask: install prove with the extra `cluster`") from error
    try:
        client = Client(options.scheduler, timeout=15, set_as_default=False)  # type: ignore[no-untyped-call]
    except (OSError, ValueError) as error:
        raise BrokenEnvironment(f"no Dask scheduler answers at {options.scheduler}: {error}") from error
    each = replace(options, jobs=1).absolute()
    with client:
        futures = [
            client.submit(run_theory, replace(source, path=source.path.absolute()), each, pure=False)
            for source in sources
        ]
        for source, future in zip(sources, futures, strict=True):
            try:
                yield from future.result()
            except KilledWorker:
                yield from _lost(source, options)
