"""`prove check`: judges the inductions written in a theory, or one given with --induct."""

from __future__ import annotations

from argparse import Namespace
from collections.abc import Sequence
from typing import Any

from hol.backend import State
from hol.deadline import Deadline
from hol.draft import read_draft
from hol.errors import InputError
from hol.outline import Command, Place, Selection, read_header
from hol.source import Source
from prover.cli import ALL_PROVED, SOME_NOT_PROVED
from prover.commands.arguments import options_of
from prover.commands.inputs import open_goals, sources_of, with_assumptions
from prover.reporting.console import Console
from prover.running.backends import Backends
from selfie.induction import METHODS, leading_induction, read_induction
from selfie.library import Heuristic, load_heuristics
from selfie.ranking import Judge

_SHOWN = 5
_MARGIN = 0.5


def run(arguments: Namespace, backends: Backends, console: Console) -> int:
    options = options_of(arguments)
    heuristics = load_heuristics(options.heuristics, options.bundled_heuristics)
    given = arguments.induct and arguments.induct.strip()
    if given and given.lstrip("(").split()[0] not in METHODS:
        given = f"induct {given}"
    status, judged = ALL_PROVED, 0
    for source in sources_of(arguments):
        selection = options.selection
        if not (given or options.lines):
            selection = Selection(places=tuple(written_inductions(source, options.goal)))
        for goal, state in (
            open_goals(source, selection, arguments, backends, console) if given or selection.places else ()
        ):
            call = given or written_call(source, goal.hole.command)
            if not call:
                raise source.error(goal.hole.start, "no induction starts here; give one with --induct")
            try:
                verdict = _judge(call, with_assumptions(goal, state)[1] if given else state, heuristics)
            except InputError as error:
                raise error if error.file else source.error(goal.hole.start, error.cause) from error
            _print({"file": str(source.path), "line": goal.hole.line, "name": goal.hole.name, **verdict}, console)
            status, judged = SOME_NOT_PROVED if verdict["better"] or not verdict["applies"] else status, judged + 1
    if not judged:
        console.note("no induction to judge")
    return status


def written_call(source: Source, command: Command) -> str | None:
    if command.keyword not in ("apply", "by", "proof") or not command.arguments:
        return None
    return leading_induction(source.text[command.arguments[0].start : command.end])


def written_inductions(source: Source, name: str | None = None) -> dict[Place, Command]:
    """The commands that begin with an induction: all of them, or those in the proof of `name`."""
    return {
        Place(source.line_of(command.start), source.column_of(command.start)): command
        for block in read_draft(source, read_header(source), are_all_keywords=False)
        for command in block.commands
        if name in (None, block.name) and written_call(source, command)
    }


def _judge(call: str, state: State, heuristics: Sequence[Heuristic]) -> dict[str, Any]:
    judge, after = Judge(state, heuristics), state.apply(call, Deadline(60))
    suggestions = list(judge.suggestions(Deadline()))
    # The same induction may be spelt with more or fewer terms; the heuristics see the fullest spelling.
    same = next((s.induction for s in suggestions if after and s.state.keys == after.keys), None)
    verdicts = judge.verdicts(same or read_induction(call, state))
    score = sum(heuristic.weight for heuristic, holds in zip(heuristics, verdicts, strict=True) if holds)
    best = suggestions[0] if suggestions and (after is None or suggestions[0].score > score + _MARGIN) else None
    attainable = judge.verdicts(best.induction) if best else verdicts
    failed = [
        (heuristic, avoidable)
        for heuristic, holds, avoidable in zip(heuristics, verdicts, attainable, strict=True)
        if not holds and heuristic.name not in judge.undecided
    ]
    failed.sort(key=lambda pair: (not pair[1], -pair[0].weight))
    return {
        "method": " ".join(call.split()),
        "applies": after is not None,
        "score": round(score, 2),
        "failed": [{"name": heuristic.name, "reason": heuristic.reason} for heuristic, _ in failed],
        "better": best and {"method": best.method, "score": round(best.score, 2)},
    }


def _print(answer: dict[str, Any], console: Console) -> None:
    if console.as_json:
        console.json(answer)
        return
    outcome = f"scores {answer['score']:.2f}" if answer["applies"] else "does not apply"
    console.out(f"{answer['file']}:{answer['line']}: {answer['name'] or 'goal'}: ({answer['method']}) {outcome}")
    for failed in answer["failed"][:_SHOWN]:
        console.out(f"  fails {failed['name']}: {failed['reason']}")
    if rest := answer["failed"][_SHOWN:]:
        console.out(f"  fails too: {', '.join(failed['name'] for failed in rest)}")
    better = answer["better"]
    console.out(
        f"  better: ({better['method']}) scores {better['score']:.2f}" if better else "  no call is clearly better"
    )
