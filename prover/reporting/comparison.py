"""The paper's table for a set of results: the share proved within each time, and the median speed-up."""

from __future__ import annotations

import statistics
from collections.abc import Sequence
from dataclasses import dataclass

from prover.results import Result, Status

TIMES = (0.3, 1, 3, 10, 30)


@dataclass(frozen=True, slots=True)
class Tally:
    strategy: str
    goals: int
    times: tuple[float, ...]  # of the goals proved, rising

    def within(self, seconds: float) -> int:
        return sum(time <= seconds for time in self.times)

    def cell(self, seconds: float) -> str:
        return f"{self.within(seconds)} ({self.within(seconds) / self.goals:.1%})"


def tallies(results: Sequence[Result], timeout: float) -> list[Tally]:
    """A proof whose replay ran just past the limit counts as within it."""
    by_strategy: dict[str, list[Result]] = {}
    for result in results:
        by_strategy.setdefault(result.strategy, []).append(result)
    return [
        Tally(name, len(own), tuple(sorted(min(r.seconds, timeout) for r in own if r.status is Status.PROVED)))
        for name, own in by_strategy.items()
    ]


def times_up_to(timeout: float) -> list[float]:
    return [*(time for time in TIMES if time < timeout), timeout]


def speed_up(results: Sequence[Result], fast: str, slow: str) -> str:
    seconds = {(r.strategy, r.file, r.span.start): r.seconds for r in results if r.status is Status.PROVED}
    ratios = [
        seconds[slow, file, start] / max(time, 1e-6)
        for (strategy, file, start), time in seconds.items()
        if strategy == fast and (slow, file, start) in seconds
    ]
    if not ratios:
        return f"no goal is proved by both {fast} and {slow}"
    median = statistics.median(ratios)
    return f"median speed-up of {fast} over {slow}: {median:.2f}, on the {len(ratios)} goals that both prove"


def table(results: Sequence[Result], timeout: float) -> str:
    columns = tallies(results, timeout)
    rows = [["proved within", *(tally.strategy for tally in columns)]]
    rows += [[f"{time:g} s", *(tally.cell(time) for tally in columns)] for time in times_up_to(timeout)]
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    lines = ["  ".join(cell.rjust(width) for cell, width in zip(row, widths, strict=True)) for row in rows]
    return "\n".join([*lines, *(speed_up(results, columns[0].strategy, other.strategy) for other in columns[1:])])
