"""`prove suggest`: the best inductions for each goal, and the verdicts behind them."""

from __future__ import annotations

import csv
import io
import json
from argparse import Namespace
from collections.abc import Sequence
from itertools import islice
from pathlib import Path
from typing import Any

from hol.deadline import Deadline
from prover.cli import ALL_PROVED
from prover.commands.arguments import options_of
from prover.commands.inputs import open_goals, sources_of, with_assumptions
from prover.reporting.console import Console
from prover.running.backends import Backends
from prover.writing.saving import write_atomically
from selfie.library import load_heuristics
from selfie.ranking import Judge

_SHOWN = 10
_REASONS = 3


def run(arguments: Namespace, backends: Backends, console: Console) -> int:
    options = options_of(arguments)
    heuristics = load_heuristics(options.heuristics, options.bundled_heuristics)
    rows: list[dict[str, Any]] = []
    for source in sources_of(arguments):
        for goal, bare in open_goals(source, options.selection, arguments, backends, console):
            using, state = with_assumptions(goal, bare)
            judge = Judge(state, heuristics)
            place = {"file": str(source.path), "line": goal.hole.line, "name": goal.hole.name}
            best = list(islice(judge.suggestions(Deadline()), _SHOWN))
            reasons = judge.reasons([suggestion.induction for suggestion in best])
            candidates = [
                {
                    "method": suggestion.method,
                    "terms": [state.show(term) for term in suggestion.induction.terms],
                    "arbitrary": [variable.name for variable in suggestion.induction.arbitrary],
                    "rule": suggestion.induction.rule and suggestion.induction.rule.name,
                    "score": round(suggestion.score, 2),
                    "reasons": own[:_REASONS],
                }
                for suggestion, own in zip(best, reasons, strict=True)
            ]
            _print({**place, "using": using or None, "candidates": candidates}, console)
            for scored in judge.scored(Deadline(), heads=None) if arguments.features else ():
                verdicts = {
                    h.name: int(holds) for h, holds in zip(heuristics, judge.verdicts(scored.induction), strict=True)
                }
                rows.append(
                    {
                        **place,
                        "method": scored.induction.text(state),
                        "score": round(scored.score, 3),
                        "verdicts": verdicts,
                    }
                )
    if arguments.features:
        _write_features(arguments.features, rows, [heuristic.name for heuristic in heuristics])
    return ALL_PROVED


def _print(answer: dict[str, Any], console: Console) -> None:
    if console.as_json:
        console.json(answer)
        return
    console.out(f"{answer['file']}:{answer['line']}: {answer['name'] or 'goal'}")
    for candidate in answer["candidates"]:
        console.out(
            f"  {candidate['score']:6.2f}  {' '.join(filter(None, [answer['using'], 'apply']))} ({candidate['method']})"
        )
        for reason in candidate["reasons"]:
            console.out(f"            {reason}")
    if not answer["candidates"]:
        console.out("  no induction applies here")


def _as_text(cell: object) -> object:
    """A spreadsheet would run a cell that starts like a formula."""
    return f"'{cell}" if isinstance(cell, str) and cell.startswith(("=", "+", "-", "@", "\t", "\r")) else cell


def _write_features(path: Path, rows: Sequence[dict[str, Any]], names: Sequence[str]) -> None:
    text = io.StringIO()
    if path.suffix.lower() == ".csv":
        columns = ["file", "line", "name", "method", "score"]
        writer = csv.writer(text)
        writer.writerow([*columns, *names])
        writer.writerows([*(_as_text(row[column]) for column in columns), *row["verdicts"].values()] for row in rows)
    else:
        text.writelines(json.dumps(row) + "\n" for row in rows)
    write_atomically(path, text.getvalue().encode(errors="replace"))
