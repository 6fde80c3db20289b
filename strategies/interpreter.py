"""A strategy is a function from a proof state to a lazy stream of states. An empty stream is failure.

This module has the combinators. A deadline is an exception, and only `Limit` turns its own into failure.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from contextlib import closing
from dataclasses import replace
from itertools import islice

from hol.deadline import Deadline, Expired
from hol.errors import Unsupported
from proof_search.parallel import CORES, in_parallel
from strategies import atomic
from strategies.best_first import best_first, conjecture, generalize
from strategies.records import Progress, Refuted, Run, Span, Stream
from strategies.syntax import METHODS, Step

_MOST_SPANS = 200


def interpret(step: Step, progress: Progress, run: Run) -> Stream:
    if run.span is None or len(run.span.children) >= _MOST_SPANS:
        return _guarded(step, progress, replace(run, span=None) if run.span else run)
    after = f", after {progress.steps[-1]}" if progress.steps else ""
    span = Span((str(step) if step.word in ("User", "Dynamic") else step.word) + after)
    run.span.children.append(span)
    return span.timed(_guarded(step, progress, replace(run, span=span)))


def _guarded(step: Step, progress: Progress, run: Run) -> Stream:
    run.deadline.check()
    try:
        with run.search.faults.contained(step.word, Refuted):
            yield from _MEANINGS.get(step.word, _named)(step, progress, run)
    except Unsupported as error:
        run.search.unsupported.append(f"{step.word}: {error}")


def _named(step: Step, progress: Progress, run: Run) -> Stream:
    name = step.word.lower()
    left = run.recursions_left - (name in run.entered)
    if left < 0:
        run.search.cut_short = True
        return iter(())
    inner = replace(run, recursions_left=left, entered=run.entered | {name})
    return interpret(run.search.strategy.definitions[name], progress, inner)


def _in_sequence(steps: Sequence[Step], progress: Progress, run: Run) -> Stream:
    streams = [iter([progress])]
    while streams:
        result = next(streams[-1], None)
        if result is None:
            streams.pop()
        elif len(streams) > len(steps):
            yield result
        else:
            streams.append(interpret(steps[len(streams) - 1], result, run))


def _first_with_results(streams: Callable[[Step], Stream], parts: Sequence[Step]) -> Stream:
    for stream in map(streams, parts):
        if (first := next(stream, None)) is not None:
            yield first
            yield from stream
            return


def _ors(step: Step, progress: Progress, run: Run) -> Stream:
    return _first_with_results(lambda part: interpret(part, progress, run), step.parts)


def _alts(step: Step, progress: Progress, run: Run) -> Stream:
    return (result for part in step.parts for result in interpret(part, progress, run))


def _parallel_alts(step: Step, progress: Progress, run: Run) -> Stream:
    def branch(part: Step, deadline: Deadline) -> Stream:
        return interpret(part, progress, run.until(deadline))

    return in_parallel(lambda _: step.parts, branch, run.deadline, len(step.parts))


def _parallel_ors(step: Step, progress: Progress, run: Run) -> Stream:
    """The first branch to give a result wins, and goes on alone."""
    with run.deadline.within() as whole:
        deadlines = [Deadline(whole.remaining) for _ in step.parts]
        streams = [interpret(part, progress, run.until(d)) for part, d in zip(step.parts, deadlines, strict=True)]

        def cancel_all_but(winner: int | None = None) -> None:
            for index, deadline in enumerate(deadlines):
                if index != winner:
                    deadline.cancel()

        def first(index: int, _: Deadline) -> list[tuple[int, Progress]]:
            return [(index, result) for result in islice(streams[index], 1)]

        with whole.on_cancel(cancel_all_but):
            try:
                with closing(in_parallel(lambda _: range(len(streams)), first, whole, len(streams))) as firsts:
                    found = next(firsts, None)
                if found:
                    cancel_all_but(found[0])
                    yield found[1]
                    yield from streams[found[0]]
            finally:
                cancel_all_but()


def _parallel_then(step: Step, progress: Progress, run: Run) -> Stream:
    most = 1 if step.word == "PThenOne" else None

    def candidates(deadline: Deadline) -> Stream:
        results = enumerate(interpret(step.parts[0], progress, run.until(deadline)))
        return (replace(result, rank=(*result.rank, number)) for number, result in results)

    def follow(candidate: Progress, deadline: Deadline) -> Stream:
        return islice(interpret(step.parts[1], candidate, run.until(deadline)), most)

    with closing(in_parallel(candidates, follow, run.deadline, max(CORES, 2))) as results:
        if most is None:
            yield from results
            return
        winner = next(results, None)
    yield from filter(None, [winner])


def _repeat(step: Step, progress: Progress, run: Run) -> Stream:
    """A step that changes nothing counts as failing, or this would never end."""
    streams = [iter([progress])]
    while streams:
        current = next(streams[-1], None)
        if current is None:
            streams.pop()
            continue
        before = (current.state.keys, current.focus)
        changed = _without(before, interpret(step.parts[0], current, run))
        first = next(changed, None)
        if first is None:
            yield current
        else:
            streams += [changed, iter([first])]


def _without(unchanged: object, stream: Stream) -> Stream:
    return (result for result in stream if (result.state.keys, result.focus) != unchanged)


def _try(step: Step, progress: Progress, run: Run) -> Stream:
    return _first_with_results(lambda part: interpret(part, progress, run), [*step.parts, Step("Skip", step.place)])


def _fails(step: Step, progress: Progress, run: Run) -> Stream:
    if next(interpret(step.parts[0], progress, run), None) is None:
        yield progress


def _limit(step: Step, progress: Progress, run: Run) -> Stream:
    try:
        with run.deadline.within(step.number) as deadline:
            yield from interpret(step.parts[0], progress, run.until(deadline))
    except Expired:
        run.deadline.check()


_MEANINGS: dict[str, Callable[[Step, Progress, Run], Stream]] = {
    "Thens": lambda step, progress, run: _in_sequence(step.parts, progress, run),
    "Ors": _ors,
    "POrs": _parallel_ors,
    "Alts": _alts,
    "PAlts": _parallel_alts,
    "PThenOne": _parallel_then,
    "PThenAll": _parallel_then,
    "Repeat": _repeat,
    "RepeatN": lambda step, progress, run: _in_sequence(step.parts * len(progress.state.keys), progress, run),
    "Cut": lambda step, progress, run: islice(interpret(step.parts[0], progress, run), int(step.number)),
    "Limit": _limit,
    "Try": _try,
    "Fails": _fails,
    "Skip": lambda step, progress, run: iter([progress]),
    "Fail": lambda step, progress, run: iter(()),
    **dict.fromkeys([*METHODS, "User"], atomic.method),
    "Dynamic": atomic.dynamic,
    "Semantic_Induct": atomic.semantic_induct,
    "Hammer": atomic.hammer,
    "Quickcheck": atomic.quickcheck,
    "Nitpick": atomic.nitpick,
    "Solved": atomic.solved,
    "Subgoal": atomic.subgoal,
    "Defer": atomic.defer,
    "Best_First": best_first,
    "Generalize": generalize,
    "Conjecture": conjecture,
}
