"""Spreads theories over local processes. A theory whose worker dies is given to another."""

from __future__ import annotations

import multiprocessing
import os
import signal
import threading
from collections.abc import Iterator, Sequence
from concurrent.futures import Future, ProcessPoolExecutor
from concurrent.futures.process import BrokenProcessPool
from dataclasses import replace

from hol.draft import read_draft
from hol.moved import moved
from hol.outline import find_holes, read_header
from hol.source import Source
from prover.events import Event, Loaded
from prover.options import Options
from prover.processes.runtime import tune_for_search
from prover.results import Status, blank_result
from prover.running.backends import Backends
from prover.running.ledger import Ledger
from prover.running.proving import theory_events

_TRIES = 3
_per_thread = threading.local()


def run_theory(source: Source, options: Options) -> list[Event]:
    """Runs in a worker, which keeps its back end from one theory to the next."""
    tune_for_search()
    backends = _per_thread.__dict__.setdefault("backends", Backends())
    return list(theory_events(source, options, backends, Ledger(), lambda _: None))


def lost_theory(source: Source, options: Options) -> list[Event]:
    holes = find_holes(source, read_draft(source, read_header(source), are_all_keywords=False), options.selection)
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
                yield from lost_theory(source, options)
    finally:
        if pool:
            for process in multiprocessing.active_children():
                process.kill()
            pool.shutdown(cancel_futures=True)


__getattr__ = moved(on_cluster="prover.processes.cluster")
