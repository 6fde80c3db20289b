"""The Python API: what the command line does, without the printing."""

from __future__ import annotations

import atexit
from collections.abc import Generator, Iterable, Iterator, Sequence
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import TypeVar

from hol.errors import BackendFault, BrokenEnvironment, InputError
from hol.source import Source
from prover.events import Event, Loaded
from prover.options import Options
from prover.processes.runtime import allow_deep_terms
from prover.results import Result
from prover.running.backends import Backends, Listener
from prover.running.ledger import Ledger
from prover.running.plans import make_plan
from prover.running.proving import theory_events
from prover.running.theories import collect_sources

_Resource = TypeVar("_Resource", Backends, Generator[Event, None, None])


@contextmanager
def _closing(resource: _Resource) -> Iterator[_Resource]:
    """Also if the program ends first. Python closes an unfinished generator only once modules and threads are gone."""

    def close_at_exit() -> None:
        with suppress(ValueError):  # the generator is running in a daemon thread
            resource.close()

    atexit.register(close_at_exit)
    try:
        yield resource
    finally:
        atexit.unregister(close_at_exit)
        resource.close()


def run(
    sources: Sequence[Source], options: Options, backends: Backends, progress: Listener
) -> Generator[Event, None, None]:
    """Everything that happens, in the order of the theories. A bad theory is an event, and the others go on."""
    allow_deep_terms()
    for name in options.strategies:
        make_plan(name, options)
    reported = set()
    with _closing(_events(sources, options, backends, progress)) as events:
        for event in events:
            if isinstance(event, InputError):  # a mistake in an import comes with each theory that imports it
                if event.identity in reported:
                    continue
                reported.add(event.identity)
            yield event


def _events(
    sources: Sequence[Source], options: Options, backends: Backends, progress: Listener
) -> Generator[Event, None, None]:
    ledger = Ledger()
    if options.scheduler or (options.jobs > 1 and len(sources) > 1):
        from prover.processes import cluster, workers

        spread = cluster.on_cluster if options.scheduler else workers.on_local_workers
        yield from (ledger.enter(event) if isinstance(event, Result) else event for event in spread(sources, options))
        return
    for source in sources:
        try:
            yield from theory_events(source, options, backends, ledger, progress)
        except BackendFault as fault:
            raise BrokenEnvironment(f"while loading {source.path}: {fault}") from fault


def prove(paths: Path | str | Iterable[Path | str], options: Options | None = None) -> Iterator[Result]:
    """The result of each goal in these files and folders, as it is found.

    Raises `InputError` at the first bad file, after the results of those of its goals that could be tried, and
    `BrokenEnvironment` if the back end is missing or does not start.
    """
    sources = collect_sources([paths] if isinstance(paths, Path | str) else paths)
    errors: list[InputError] = []
    results_due = 0
    with _closing(Backends()) as backends:
        for event in run(sources, options or Options(), backends, lambda _: None):
            if isinstance(event, Loaded):
                results_due += event.results_due
            elif isinstance(event, InputError):
                errors.append(event)
            elif isinstance(event, Result):
                results_due -= 1
                yield event
            if errors and not results_due:
                break
    if errors:
        raise errors[0]
