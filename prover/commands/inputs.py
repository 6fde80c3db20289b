"""The theories and goals that a command line names."""

from __future__ import annotations

import sys
from argparse import Namespace
from collections.abc import Iterator

from hol.backend import Goal, State
from hol.deadline import Deadline
from hol.errors import Unsupported
from hol.files import LARGEST_FILE, decode
from hol.outline import Selection
from hol.source import Source, source_of
from prover.commands.arguments import options_of
from prover.reporting.console import Console
from prover.running.backends import Backends
from prover.running.theories import collect_sources


def sources_of(arguments: Namespace) -> list[Source]:
    if "-" in arguments.files and "stdin_data" not in arguments:
        arguments.stdin_data = sys.stdin.buffer.read(LARGEST_FILE + 1)
    name = arguments.stdin_name
    return collect_sources(
        source_of(name, decode(arguments.stdin_data, name)) if f == "-" else f for f in arguments.files
    )


def open_goals(
    source: Source, selection: Selection, arguments: Namespace, backends: Backends, console: Console
) -> Iterator[tuple[Goal, State]]:
    """Goals that the back end cannot reach are warnings."""
    options = options_of(arguments)
    theory = backends.use(
        options, console.progress, lambda backend: backend.load_draft(source, selection, options.skip_proofs)
    )
    if backends.fallback:
        console.warn(f"{backends.fallback.cause}, so the built-in engine answers")
    for warning in theory.warnings:
        console.warn(warning)
    for mistake in theory.errors:
        console.mistake(mistake)
    for goal in theory.goals:
        try:
            state = goal.state()
        except Unsupported as error:
            console.warn(f"{source.path}:{goal.hole.line}: {error}")
            continue
        if not state.solved:
            yield goal, state


def with_assumptions(goal: Goal, state: State) -> tuple[str, State]:
    """The `using` command that a proof of `goal` starts with, if any, and the state after it."""
    facts = goal.unchained_facts()
    step = f"using {' '.join(facts)}"
    chained = state.run(step, Deadline()) if facts else None
    return (step, chained) if chained else ("", state)
