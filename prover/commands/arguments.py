"""The command line's syntax."""

from __future__ import annotations

import argparse
import math
import re
from collections.abc import Sequence
from dataclasses import fields
from pathlib import Path

from hol.outline import Place
from prover.options import Options

SUBCOMMANDS = {
    "suggest": "the ten best inductions for each goal, with reasons",
    "check": "judge the inductions that a theory already has",
    "explore": "find and prove laws about a theory's functions",
    "doctor": "what was found, what is missing, and what to do about it",
    "server": "show or stop the warm Isabelle",
}

_EXAMPLES = """examples:
  prove examples/Reverse.thy
  prove examples/Reverse.thy --goal onto_reverse --strategy selfie --compare
  prove examples --backend builtin --diff
  prove suggest examples/Reverse.thy --goal onto_reverse

exit status: 0 all proved, 1 some not, 2 bad input or usage, 3 broken environment, 130 interrupted
"""


def _place(text: str) -> Place:
    found = re.fullmatch(r"([1-9][0-9]*)(?::([1-9][0-9]*))?", text)
    if not found:
        raise argparse.ArgumentTypeError(f"expected LINE or LINE:COLUMN, not `{text}`")
    return Place(int(found[1]), int(found[2]) if found[2] else None)


def _seconds(text: str) -> float:
    if not re.fullmatch(r"[0-9]*\.?[0-9]+", text) or not 0 < float(text) < math.inf:
        raise argparse.ArgumentTypeError(f"expected a positive number of seconds, not `{text}`")
    return min(float(text), 1e6)


def _count(text: str) -> int:
    if not re.fullmatch("[1-9][0-9]*", text):
        raise argparse.ArgumentTypeError(f"expected a whole number from 1 up, not `{text}`")
    return int(text)


def _add_loading(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("files", nargs="+", metavar="FILE.thy|DIR", help="theories or folders of them; - reads standard input")
    add("--stdin-name", type=Path, default=Path("Scratch.thy"), metavar="FILE.thy", help="where - is taken to lie")
    add("--backend", choices=["auto", "isabelle", "builtin"], default="auto", help="auto: Isabelle if one is found")
    add("--isabelle", metavar="PATH", help="the `isabelle` program, or Isabelle's folder")
    add(
        "-d",
        dest="directories",
        action="append",
        default=[],
        type=Path,
        metavar="DIR",
        help="a folder with a ROOT file",
    )
    add("-l", dest="logic", metavar="SESSION", help="the session to start from")
    add("--skip-proofs", action="store_true", help="do not check the theory's finished proofs")
    add("--no-server", action="store_true", help="leave no warm Isabelle behind")
    add("--json", action="store_true", help="one JSON object a line")


def _add_goals(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("--goal", metavar="NAME", help="only this lemma")
    add(
        "--line",
        dest="lines",
        action="append",
        default=[],
        type=_place,
        metavar="N[:COLUMN]",
        help="the goal at that proof command; repeatable",
    )
    add(
        "--heuristics",
        action="append",
        default=[],
        type=Path,
        metavar="FILE.selfie",
        help="more heuristics; repeatable",
    )
    add("--no-bundled-heuristics", dest="bundled_heuristics", action="store_false", help="use only those")


def _add_proving(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add(
        "--strategy",
        default="default",
        metavar="NAME|FILE.yaml",
        help="default, selfie, baseline, try_hard or your own",
    )
    add("--timeout", type=_seconds, default=30.0, metavar="SECONDS", help="for each goal (30)")
    add("--jobs", type=_count, default=1, metavar="N", help="theories, or goals of one theory, to work on at once")
    add("--verify", action="store_true", help="have Isabelle replay the built-in engine's proofs")
    add("--compare", nargs="?", const="baseline", metavar="NAME|FILE.yaml", help="also run this strategy (baseline)")
    add("--report", type=Path, metavar="FILE.html", help="write the results as a page")
    add("--log", type=Path, metavar="FILE.jsonl", help="append results here, and resume from it")
    add("--scheduler", metavar="ADDRESS", help="spread the theories over this Dask cluster")
    add("--trace", action="store_true", help="show each search as a tree")
    add("--watch", action="store_true", help="prove again whenever a theory is saved")
    writing = parser.add_mutually_exclusive_group().add_argument
    writing("--write", action="store_true", help="put the proofs into the theory")
    writing("--output", type=Path, metavar="FILE|DIR", help="put them into a copy")
    writing("--diff", action="store_true", help="show what --write would change")


def parse_arguments(words: Sequence[str]) -> argparse.Namespace:
    command = words[0] if words and words[0] in SUBCOMMANDS else None
    others = "".join(f"\n  prove {name:<9}{purpose}" for name, purpose in SUBCOMMANDS.items())
    parser = argparse.ArgumentParser(
        prog=f"prove {command}" if command else "prove",
        description=SUBCOMMANDS[command] if command else "Prove every sorry and oops of Isabelle/HOL theories.",
        epilog=None if command else f"other commands:{others}\n\n{_EXAMPLES}",
        formatter_class=argparse.RawDescriptionHelpFormatter,
        allow_abbrev=False,
    )
    parser.set_defaults(command=command)
    if command == "server":
        parser.add_argument("action", choices=["status", "stop"], nargs="?", default="status")
    elif command == "doctor":
        parser.add_argument("--isabelle", metavar="PATH", help="the `isabelle` program, or Isabelle's folder")
    else:
        _add_loading(parser)
    if command in (None, "suggest", "check"):
        _add_goals(parser)
    if command is None:
        _add_proving(parser)
    elif command == "suggest":
        parser.add_argument(
            "--features", type=Path, metavar="FILE.csv|FILE.jsonl", help="write every verdict on every candidate"
        )
    elif command == "check":
        parser.add_argument("--induct", metavar="CALL", help="judge this call at the goals, as in 'xs arbitrary: ys'")
    elif command == "explore":
        parser.add_argument("--timeout", type=_seconds, default=30.0, metavar="SECONDS", help="for each theory (30)")
    arguments = parser.parse_intermixed_args(words[1:] if command else words)
    if command is None and "-" in arguments.files and (arguments.write or arguments.watch):
        parser.error("standard input cannot be written or watched; use --output or --diff")
    if command is None and arguments.compare == arguments.strategy:
        parser.error(f"--compare needs a strategy other than {arguments.strategy}")
    return arguments


def options_of(arguments: argparse.Namespace) -> Options:
    given = {field.name: getattr(arguments, field.name) for field in fields(Options) if field.name in arguments}
    return Options(**{name: tuple(value) if isinstance(value, list) else value for name, value in given.items()})  # type: ignore[arg-type]
