"""Whole processes: start-up on each back end, growth with a theory's length, and a soak of the warm server."""

from __future__ import annotations

import argparse
import os
import statistics
import subprocess
import tempfile
import time
from pathlib import Path

import psutil

from prover.processes.runtime import own_module
from prover.warm.client import find_server, stop_server

_EXAMPLE = [str(Path(__file__).parents[1] / "examples" / "Reverse.thy"), "--goal", "onto_reverse"]
_GOALS_A_THEORY = 50


def _measure(words: list[str], runs: int) -> tuple[float, int]:
    """The median of the seconds, and the largest process in MiB."""
    seconds, peak = [], 0
    for _ in range(runs):
        start = time.monotonic()
        process = subprocess.Popen(**own_module("prover", *words), stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
        _, status, usage = os.wait4(process.pid, 0)
        process.returncode = status
        if status:
            raise SystemExit(f"prove {' '.join(words)} did not prove everything")
        seconds.append(time.monotonic() - start)
        peak = max(peak, usage.ru_maxrss // 1024)
    return statistics.median(seconds), peak


def _theory(folder: Path, functions: int, ending: str, tag: int = 0) -> str:
    parts = [
        f'fun f{i} :: "nat list => nat" where "f{i} [] = {tag}" | "f{i} (x # xs) = Suc (f{i} xs)"\n'
        f'lemma "f{i} xs = length xs + {tag}" {ending}'
        for i in range(functions)
    ]
    path = folder / "Long.thy"
    path.write_text("\n".join(["theory Long imports Main begin", *parts, "lemma True sorry", "end"]))
    return str(path)


def _start_up() -> None:
    for words in (["--backend", "builtin"], []):
        _measure([*_EXAMPLE, *words], 1)
    builtin, memory = _measure([*_EXAMPLE, "--backend", "builtin"], 5)
    warm, cold = _measure(_EXAMPLE, 5)[0], _measure([*_EXAMPLE, "--no-server"], 1)[0]
    print(f"cold Isabelle: {cold:.2f} s")
    print(f"warm Isabelle: {warm:.2f} s, {cold / warm:.0f} times less")
    print(f"built-in engine: {builtin:.2f} s, {cold / builtin:.0f} times less, {memory} MiB", flush=True)


def _growth(folder: Path) -> None:
    for functions in (0, 100, 1000):
        seconds, memory = _measure([_theory(folder, functions, "by (induct xs) auto"), "--backend", "builtin"], 3)
        print(f"{functions} functions and lemmas: {seconds:.2f} s, {memory} MiB", flush=True)


def _soak(folder: Path, goals: int) -> None:
    for turn in range(goals // _GOALS_A_THEORY):
        _measure([_theory(folder, _GOALS_A_THEORY - 1, "sorry", turn)], 1)
        server = psutil.Process(find_server())
        own, others = server.memory_info().rss, sum(p.memory_info().rss for p in server.children(recursive=True))
        print(f"{(turn + 1) * _GOALS_A_THEORY} goals: server {own >> 20} MiB, Isabelle {others >> 20} MiB", flush=True)


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m benchmarks.processes", description=__doc__)
    parser.add_argument("--soak", type=int, default=1000, metavar="GOALS")
    arguments = parser.parse_args()
    with tempfile.TemporaryDirectory() as folder:
        os.environ |= {"XDG_RUNTIME_DIR": folder, "ISAPROVE_SERVER": "on"}
        try:
            _start_up()
            _growth(Path(folder))
            _soak(Path(folder), arguments.soak)
        finally:
            if server := find_server():
                stop_server(server)


if __name__ == "__main__":
    main()
