"""`Best_First` as a word of PSL. Two uses on one state share their graph, so a `Limit` between them loses nothing."""

from __future__ import annotations

from hol.backend import State
from hol.deadline import Deadline
from hol.script import Steps
from proof_search.costs import DEFAULT_COSTS
from proof_search.hammering import Hammer
from proof_search.parallel import CORES
from proof_search.scheduler import BestFirst, Means
from strategies.atomic import tester_of
from strategies.records import Attempt, Progress, Run, Search, Stream
from strategies.syntax import Step


def means_of(search: Search, costs: dict[str, float | None]) -> Means:
    def hammer(state: State, seconds: float, deadline: Deadline) -> Steps | None:
        return search.shared(Hammer, Hammer).close_first(state, (), seconds, deadline)

    chosen = {name: cost for name, cost in {**DEFAULT_COSTS, **costs}.items() if cost is not None}
    threads = CORES if search.start.is_parallel else 1
    seconds = search.strategy.limits.hammer_seconds
    return Means(chosen, search.heuristics, tester_of(search), hammer, seconds, threads, search.faults)


def best_first(step: Step, progress: Progress, run: Run) -> Stream:
    state, costs = progress.state, step.options["costs"]
    if state.solved:
        yield progress
        return
    graph = run.search.shared((BestFirst, state, *costs.items()), lambda: BestFirst(state, means_of(run.search, costs)))
    try:
        steps = graph.solve(run.deadline, 1.0 if state.is_parallel else min(max(step.options["share"], 0.01), 1.0))
    finally:
        if best := graph.best_attempt():
            first, nodes = best
            run.search.best = Attempt(
                (*progress.steps, *first, "apply auto"), state, 0, [node.subgoal for node in nodes]
            )
    if steps is not None and (after := state.run("\n".join(steps), run.deadline)):
        yield progress.then(steps, after)
