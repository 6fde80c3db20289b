"""One self-contained page: the table, a plot of goals proved against time, and every result."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from html import escape

from prover.reporting.comparison import Tally, speed_up, tallies, times_up_to
from prover.reporting.console import describe
from prover.results import Result

_COLOURS = ("#1f66b3", "#c8570d")
_LEFT, _RIGHT, _TOP, _BOTTOM = 50, 620, 20, 260
_EARLIEST = 0.01
_STYLE = """
body { font: 16px/1.45 system-ui, sans-serif; max-width: 60rem; margin: 2rem auto; padding: 0 1rem; color: #222 }
table { border-collapse: collapse } th, td { padding: .25rem .8rem; border-bottom: 1px solid #ddd; text-align: right }
#goals { width: 100%; table-layout: fixed } #goals th, #goals td { text-align: left; vertical-align: top }
#goals td:first-child { overflow-wrap: anywhere } pre { white-space: pre-wrap; margin: .3rem 0; font-size: 13px }
.proved { color: #17702b } .refuted, .error { color: #b3261e } svg { max-width: 640px; font-size: 12px }
"""


def render_report(results: Sequence[Result], timeout: float) -> str:
    columns = tallies(results, timeout)
    names = [tally.strategy for tally in columns]
    heads = "".join(f"<th>{escape(name)}</th>" for name in names)
    rows = (
        f"<tr><td>{t:g} s</td>{''.join(f'<td>{c.cell(t)}</td>' for c in columns)}</tr>" for t in times_up_to(timeout)
    )
    return "\n".join(
        [
            f'<!doctype html><html lang="en"><meta charset="utf-8"><title>prove</title><style>{_STYLE}</style>',
            f"<h1>{escape(' against '.join(names) or 'No goals')}</h1>",
            f"<table><tr><th>Proved within</th>{heads}</tr>{''.join(rows)}</table>",
            *(f"<p>The {escape(speed_up(results, names[0], other))}.</p>" for other in names[1:]),
            f"<h2>Goals proved against time</h2>{''.join(_plot(columns, timeout))}",
            f'<h2>Goals</h2><table id="goals"><tr><th>Goal</th>{heads}</tr>'
            f"{''.join(_goal_rows(results, names))}</table>",
            "</html>\n",
        ]
    )


def _plot(columns: Sequence[Tally], timeout: float) -> Iterator[str]:
    goals, last = max((tally.goals for tally in columns), default=1), max(timeout, 10 * _EARLIEST)

    def x(seconds: float) -> float:
        return round(_LEFT + (_RIGHT - _LEFT) * math.log(max(seconds, _EARLIEST) / _EARLIEST, last / _EARLIEST), 1)

    def y(count: float) -> float:
        return round(_BOTTOM - (_BOTTOM - _TOP) * count / goals, 1)

    yield '<svg viewBox="0 0 640 290" role="img" aria-label="Goals proved against time">'
    for time in (_EARLIEST, 0.1, *times_up_to(timeout)):
        yield f'<path d="M{x(time)} {_TOP}V{_BOTTOM}" stroke="#e4e4e4"/>'
        yield f'<text x="{x(time)}" y="{_BOTTOM + 18}" text-anchor="middle">{time:g} s</text>'
    for count in sorted({0, goals // 2, goals}):
        yield f'<path d="M{_LEFT} {y(count)}H{_RIGHT}" stroke="#e4e4e4"/>'
        yield f'<text x="{_LEFT - 8}" y="{y(count) + 4}" text-anchor="end">{count}</text>'
    for number, (tally, colour) in enumerate(zip(columns, _COLOURS, strict=False)):
        steps = "".join(f"H{x(time)}V{y(count)}" for count, time in enumerate(tally.times, 1))
        yield f'<path d="M{_LEFT} {_BOTTOM}{steps}H{_RIGHT}" fill="none" stroke="{colour}" stroke-width="2"/>'
        yield f'<text x="{_LEFT + 10}" y="{_TOP + 16 * (number + 1)}" fill="{colour}">{escape(tally.strategy)}</text>'
    yield "</svg>"


def _goal_rows(results: Sequence[Result], names: Sequence[str]) -> Iterator[str]:
    goals: dict[tuple[str, int], dict[str, Result]] = {}
    for result in results:
        goals.setdefault((result.file, result.span.start), {})[result.strategy] = result
    for by_strategy in goals.values():
        first = next(iter(by_strategy.values()))
        yield f"<tr><td>{escape(first.name or 'goal')}<br><small>{escape(first.file)}:{first.line}</small></td>"
        for own in map(by_strategy.get, names):
            body = "\n".join(list(describe(own, False))[1:]) if own else ""
            head = f'<span class="{own.status}">{own.status}</span>, {own.seconds:.2f} s' if own else ""
            yield f"<td>{head}<pre>{escape(body)}</pre></td>"
        yield "</tr>"
