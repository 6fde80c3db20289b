"""`Best_First`, `Conjecture` and `Generalize`: the words of PSL that are views of the one search.

Two uses of a word on one state share their graph, so a `Limit` between them loses nothing.
"""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import partial, reduce

from hol.backend import State
from hol.deadline import Deadline
from hol.logic import ALL, IMP, dest_rule, mk_binder, mk_connective
from hol.scanner import quote
from hol.script import Addition, NewFunction, Steps, apply_step, focus_step, without_unused_functions
from hol.terms import frees
from proof_search.extracting import best_attempt, hints_on, promising_conjectures, proved_on_the_way, script_of
from proof_search.hammering import Hammer
from proof_search.moves import MOVES, proposing
from proof_search.moves.supplying import SUPPLY
from proof_search.moves.view import Supply
from proof_search.parallel import CORES
from proof_search.scheduler import BestFirst, Means
from proof_search.trial import Trial
from strategies.atomic import advance, tester_of
from strategies.proven import Proven
from strategies.records import Attempt, Progress, Run, Search, Stream
from strategies.syntax import Step

_SHOWN_CONJECTURES = 3
_BADNESS_WITHOUT_INDUCTION = 100
_LEAST_SHARE = 0.01


def means_of(search: Search, costs: Mapping[str, float | None]) -> Means:
    """A move that `costs` does not name has its fitted cost, and None switches one off."""
    shared_hammer = search.shared(Hammer, Hammer)

    def hammer(state: State, seconds: float, deadline: Deadline) -> Steps | None:
        return shared_hammer.close_first(state, (), seconds, deadline)

    chosen = {name: costs.get(name) for name in MOVES if name not in costs or costs[name] is not None}
    threads = CORES if search.start.is_parallel else 1
    return Means(
        chosen, search.heuristics, tester_of(search), hammer, search.strategy.limits.hammer_seconds, threads,
        search.faults, search.setting,
    )  # fmt: skip


def best_first(step: Step, progress: Progress, run: Run) -> Stream:
    off = dict.fromkeys(() if step.options["lemmas"] else proposing.MOVES)
    share = 1.0 if progress.state.is_parallel else min(max(step.options["share"], _LEAST_SHARE), 1.0)
    return _searched(step, {**off, **step.options["costs"]}, share, progress, run)


def conjecture(step: Step, progress: Progress, run: Run) -> Stream:
    sources = {"top_down": proposing.TOP_DOWN, "bottom_up": proposing.BOTTOM_UP}
    off = [name for option, moves in sources.items() if not step.options[option] for name in moves]
    return _searched(step, dict.fromkeys([*off, "hammer"]), 1.0, progress, run)


def _note_progress(search: BestFirst, progress: Progress, shared: Search) -> None:
    first, subgoals = best_attempt(search)
    badness = 0 if len(first) > 1 else _BADNESS_WITHOUT_INDUCTION
    functions = [own for own in progress.lemmas if isinstance(own, NewFunction)]
    shared.note(Attempt((*progress.steps, *first), progress.state, badness, subgoals, functions))
    shared.conjectures[:] = promising_conjectures(search)[:_SHOWN_CONJECTURES] or shared.conjectures


def _proved_so_far(search: BestFirst, progress: Progress, deadline: Deadline) -> Sequence[Addition]:
    return without_unused_functions([*progress.lemmas, *proved_on_the_way(search, deadline)], ())


def _searched(step: Step, costs: Mapping[str, float | None], share: float, progress: Progress, run: Run) -> Stream:
    state, shared = progress.state, run.search
    if state.solved:
        yield progress
        return
    setting = shared.setting if state is shared.start else replace(shared.setting, bare=None, partner=None)
    if is_restated := state is shared.restated:
        functions = tuple(own for own in progress.lemmas if isinstance(own, NewFunction))
        setting = replace(setting, knowledge=setting.knowledge.after(functions), partner=shared.setting.partner)
    means = replace(means_of(shared, costs), word=step.word, setting=setting)
    search = shared.shared((BestFirst, state, *costs.items()), lambda: shared.closed_at_end(BestFirst(state, means)))
    if setting.on_search:
        setting.on_search(partial(_proved_so_far, search, progress))
    steps, note_progress = None, partial(_note_progress, search, progress, shared)
    with shared.accounted_for(note_progress):
        try:
            steps = search.solve(run.deadline, share)
        finally:
            if steps is None:
                note_progress()
    if steps is not None:
        script = script_of(search, steps, shared.deadline, is_restated=is_restated)
        after = Proven(setting.bare if setting.bare and script.is_bare else state, script.statements, script.steps)
        lemmas = (*progress.lemmas, *script.lemmas)
        done = replace(progress.then(script.steps, after), lemmas=lemmas, is_bare=script.is_bare)
        if not script.lemmas and script.steps == steps:
            shared.hints[done.steps] = hints_on(search.root).after(progress.steps)
        yield done
    elif supply := search.resources.supply:
        yield from _searched_after(supply, step, costs, share, progress, run)


def _searched_after(
    supply: Supply, step: Step, costs: Mapping[str, float | None], share: float, progress: Progress, run: Run
) -> Stream:
    run.search.restated = supply.state
    restated = replace(progress, state=supply.state, lemmas=(*supply.functions, *progress.lemmas))
    for done in _searched(step, {**costs, SUPPLY: None}, share, restated, run):
        yield replace(done, lemmas=without_unused_functions(done.lemmas, done.steps))


def generalize(_: Step, progress: Progress, run: Run) -> Stream:
    """Replaces the first subgoal by each more general one that passes testing."""
    from conjectures.top_down import generalisations

    state = progress.state
    if state.solved or state.subgoals[0].params:
        return
    whole = state.whole_subgoal
    trial = Trial(tester_of(run.search), whole, run.search.setting.knowledge)
    holds = partial(trial.is_worth_proving, deadline=run.deadline)
    for general in generalisations(whole.body, holds):
        if new := [variable for variable in frees(general) if variable not in frees(whole.body)]:
            rule = dest_rule(general)
            claim = reduce(
                lambda body, premise: mk_connective(IMP, premise, body), rule.premises[::-1], rule.conclusion
            )
            claim = reduce(lambda body, variable: mk_binder(ALL, variable, body), new[::-1], claim)
            steps = (apply_step(f"subgoal_tac {quote(state.show(claim))}"), "apply blast", "apply (intro allI impI)")
            for result in advance(progress, steps, run):
                focus = focus_step(param.name for param in result.state.subgoals[0].params)
                yield from advance(replace(result, focus=result.focus + 1), (focus,), run)
