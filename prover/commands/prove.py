"""`prove FILE.thy`."""

from __future__ import annotations

import time
from argparse import Namespace
from collections import Counter
from contextlib import closing
from pathlib import Path

from hol.errors import InputError
from prover import api
from prover.cli import ALL_PROVED, BAD_INPUT, INTERRUPTED, SOME_NOT_PROVED
from prover.commands.arguments import options_of
from prover.commands.inputs import sources_of
from prover.events import Loaded, Notice
from prover.reporting.console import Console
from prover.results import Result, Status
from prover.running.backends import Backends

_WATCH_INTERVAL = 0.2


def run(arguments: Namespace, backends: Backends, console: Console) -> int:
    if not arguments.watch:
        return _prove_once(arguments, backends, console)
    while True:
        before = _stamps(arguments)
        try:
            if _prove_once(arguments, backends, console) == INTERRUPTED:
                return INTERRUPTED
        except InputError as error:
            console.error(str(error))
        console.close()
        console.note("watching for changes; Ctrl-C ends")
        while _stamps(arguments) == before:
            time.sleep(_WATCH_INTERVAL)


def _stamps(arguments: Namespace) -> dict[Path, int]:
    """The theories beside those named count too, since they are the likely imports."""
    stamps = {}
    for given in map(Path, arguments.files):
        for file in given.rglob("*.thy") if given.is_dir() else given.parent.glob("*.thy"):
            try:
                stamps[file] = file.stat().st_mtime_ns
            except OSError:
                continue  # an editor is replacing it
    return stamps


def _prove_once(arguments: Namespace, backends: Backends, console: Console) -> int:
    options, sources = options_of(arguments), sources_of(arguments)
    if options.lines and len(sources) > 1:
        raise InputError("--line needs exactly one theory")
    results: list[Result] = []
    errors: list[InputError] = []
    loaded = []
    interrupted = False
    try:
        with closing(api.run(sources, options, backends, console.progress)) as events:
            for event in events:
                if isinstance(event, Result):
                    results.append(event)
                    console.result(event, with_strategy=bool(options.compare))
                elif isinstance(event, Loaded):
                    loaded.append(event.source.path.absolute())
                    console.expect(event.results_due, event.source.path.name)
                    for warning in event.warnings:
                        console.warn(warning)
                elif isinstance(event, Notice):
                    console.warn(event.text)
                elif not (options.goal and len(sources) > 1 and event.cause.startswith("no lemma is named")):
                    errors.append(event)
                    console.error(str(event))
    except KeyboardInterrupt:
        interrupted = True
    console.close()
    if options.goal and not (loaded or errors or interrupted):
        raise InputError(f"no lemma is named `{options.goal}`")
    own = [result for result in results if result.strategy == results[0].strategy]
    _summarise(own, results, arguments, console, bool(loaded))
    written = True
    if arguments.write or arguments.output or arguments.diff:
        from prover.writing.delivery import deliver

        if interrupted:  # with no time to load the new text, only what cannot break it goes in
            own = [result for result in own if not result.span.replaces_oops]
        backend = None if interrupted else backends.get(options, console.progress)
        written = deliver([s for s in sources if s.path.absolute() in loaded], own, arguments, backend, console)
    if interrupted:
        return INTERRUPTED
    if errors or not written:
        return BAD_INPUT
    return ALL_PROVED if all(result.status is Status.PROVED for result in own) else SOME_NOT_PROVED


def _summarise(own: list[Result], results: list[Result], arguments: Namespace, console: Console, loaded: bool) -> None:
    counts = Counter(result.status for result in own)
    others = "".join(f", {count} {status}" for status, count in counts.items() if status is not Status.PROVED)
    if loaded:
        console.note(f"{counts[Status.PROVED]} of {len(own)} proved{others}" if own else "no sorry or oops to prove")
    if arguments.compare and results:
        from prover.reporting.comparison import table

        (console.note if console.as_json else console.out)("\n" + table(results, arguments.timeout))
    if arguments.report:
        from prover.reporting.html_report import render_report
        from prover.writing.saving import write_atomically

        write_atomically(arguments.report, render_report(results, arguments.timeout).encode(errors="replace"))
