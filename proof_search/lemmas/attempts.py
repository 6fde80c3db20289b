"""The quick prover that lemma discovery calls on the goal and on each conjecture.

It tries the best inductions, simplifies with the lemmas found so far, and gives what is left a case split or a call
of `metis`. What still resists is handed back as stuck.
"""

from __future__ import annotations

from collections.abc import Hashable, Iterator, Sequence
from dataclasses import dataclass, field
from functools import partial
from itertools import islice

from hol.backend import State, Verdict
from hol.deadline import Deadline
from hol.definitions import DefinedBy
from hol.errors import Rejected
from hol.evaluation.testing import Tester
from hol.logic import Subgoal, dest_eq
from hol.script import Steps, apply_step, focus_step
from hol.terms import Term
from proof_search.facts.blockers import blocking_terms
from proof_search.facts.relevance import FactPool
from proof_search.facts.shapes import symbols
from proof_search.lemmas.search import Outcome, Proved
from proof_search.methods import Method
from proof_search.moves import View
from selfie.library import Heuristic
from selfie.ranking import Judge

_INDUCTIONS = {False: 2, True: 4}
_MORE_FOR_THE_GOAL = 2
_MOST_OPEN = 10
_MOST_FOR_METIS = 14
_STEP_SECONDS, _METIS_SECONDS = 0.25, 0.05
_FEW_TESTS = 30
_REMEMBERED_GOALS = 300


@dataclass(frozen=True, slots=True)
class Effort:
    splits: int
    with_metis: bool


@dataclass
class _Opening:
    """A state after an induction, and how many of the lemmas it has been given."""

    steps: Steps
    state: State
    given: int
    is_hopeless: bool = False


@dataclass
class _Goal:
    view: View
    openings: list[_Opening]
    more: Iterator[_Opening]


@dataclass
class _Stuck:
    prover: LemmaProver
    view: View
    lemmas: Sequence[Proved] = field(repr=False)

    @property
    def subgoal(self) -> Subgoal:
        return self.view.subgoal

    def is_closed_by(self, lemma: Proved, deadline: Deadline) -> bool:
        try:
            state = self.view.state.with_lemma(lemma.name, lemma.statement)
        except Rejected:
            return False
        method = (
            self.prover.simplification(self.view, [*self.lemmas, lemma]) if lemma.rewrites else f"metis {lemma.name}"
        )
        after = self.prover.run(state, (apply_step(str(method)),), deadline, _METIS_SECONDS)
        return after is not None and after.solved


class LemmaProver:
    def __init__(self, start: State, tester: Tester, heuristics: Sequence[Heuristic] | None) -> None:
        self._base = start
        self._given = 0
        self._tester = tester
        self._heuristics = heuristics
        self._pool = FactPool(start.context)
        self._goals: dict[Term | None, _Goal] = {}
        self._closings: dict[Hashable, Steps | None] = {}
        self.slowness = 3.0 if start.is_parallel else 1

    def run(self, state: State, steps: Steps, deadline: Deadline, seconds: float = _STEP_SECONDS) -> State | None:
        return deadline.attempt(seconds * self.slowness, partial(state.run, "\n".join(steps)))

    @staticmethod
    def _with_lemmas(state: State, lemmas: Sequence[Proved]) -> State:
        for lemma in lemmas:
            state = state if lemma.steps is None else state.with_lemma(lemma.name, lemma.statement)
        return state

    def start_of(self, statement: Term | None, lemmas: Sequence[Proved]) -> State:
        self._base, self._given = self._with_lemmas(self._base, lemmas[self._given :]), len(lemmas)
        return self._base if statement is None else self._base.open_lemma(statement)

    def _goal(self, statement: Term | None, lemmas: Sequence[Proved]) -> _Goal:
        goal = self._goals.pop(statement, None)
        if goal is None:
            state, given = self.start_of(statement, lemmas), len(lemmas)
            ranked = Judge(state, self._heuristics).suggestions(Deadline())
            more = (_Opening((apply_step(suggestion.method),), suggestion.state, given) for suggestion in ranked)
            first = state.subgoals[0]
            whole = Subgoal(first.params, (*state.chained, *first.premises), first.conclusion)
            goal = _Goal(View(self._pool, whole, state), [_Opening((), state, given)], more)
        self._goals[statement] = goal
        if len(self._goals) > _REMEMBERED_GOALS:
            del self._goals[next(iter(self._goals))]
        return goal

    @staticmethod
    def simplification(view: View, lemmas: Sequence[Proved]) -> Method:
        rewrites = [lemma.name for lemma in lemmas if lemma.rewrites]
        splits = [rule for rule in view.splits if rule != "if_splits"]
        return Method(
            "auto", simp=[*view.lets, *view.deeper_unfoldings, *rewrites], split=splits, intro=view.introductions
        )

    def attempt(self, statement: Term | None, lemmas: Sequence[Proved], thorough: bool, deadline: Deadline) -> Outcome:
        try:
            goal = self._goal(statement, lemmas)
        except Rejected:
            return Outcome()
        simplify = (apply_step(str(self.simplification(goal.view, lemmas))),)
        results: list[tuple[Steps, State]] = []
        for number in range(1 + _INDUCTIONS[thorough] + _MORE_FOR_THE_GOAL * (statement is None)):
            goal.openings += islice(goal.more, number + 1 - len(goal.openings) if number >= len(goal.openings) else 0)
            for opening in goal.openings[number : number + 1]:
                opening.state, opening.given = self._with_lemmas(opening.state, lemmas[opening.given :]), len(lemmas)
                after = None if opening.is_hopeless else self.run(opening.state, simplify, deadline)
                if after is not None and after.solved:
                    return Outcome((*opening.steps, *simplify), is_trivial=not opening.steps)
                if after is not None and len(after.keys) <= _MOST_OPEN:
                    opening.is_hopeless = bool(opening.steps) and any(
                        self._is_false(own, deadline) for own in after.subgoals
                    )
                    results += [] if opening.is_hopeless else [((*opening.steps, *simplify), after)]
                elif not opening.steps and after is None and not opening.state.chained:
                    results.append(((), opening.state))
        stuck: list[_Stuck] = []
        inducting = [result for result in results if len(result[0]) > 1]
        for number, (steps, state) in enumerate(
            [*inducting[:1], *(r for r in results if r not in inducting), *inducting[1:]]
        ):
            depth = 1 + (thorough and number < 2) if thorough or number < 2 else 0
            blocks, left = self._close_all(
                state, lemmas, Effort(depth, thorough), deadline, 1 if thorough or stuck else 3
            )
            if not left:
                return Outcome((*steps, *blocks))
            stuck += [_Stuck(self, view, list(lemmas)) for view in left]
        return Outcome(stuck=stuck)

    def _is_false(self, subgoal: Subgoal, deadline: Deadline) -> bool:
        return self._tester.test(subgoal, deadline, _FEW_TESTS).verdict is Verdict.REFUTED

    def _close_all(
        self, state: State, lemmas: Sequence[Proved], effort: Effort, deadline: Deadline, patience: int = 1
    ) -> tuple[Steps, list[View]]:
        """The proofs of the subgoals, and the first `patience` subgoals that have none."""
        steps: list[str] = []
        left: list[View] = []
        for index, subgoal in enumerate(state.subgoals):
            focus = focus_step(param.name for param in subgoal.params)
            focused = state.run(f"prefer {index + 1}\n{focus}", deadline)
            view = View(self._pool, subgoal, focused or state)
            relevant = [lemma for lemma in lemmas if symbols(lemma.statement) & view.constants]
            key = (state.keys[index], focus, effort, len(relevant))
            if focused and key not in self._closings:
                self._closings[key] = self._close(view, lemmas, effort, deadline)
            if (closing := self._closings.get(key)) is not None:
                steps += [focus, *closing, "done"]
            elif len(left := [*left, view]) == patience:
                break
        return tuple(steps), left

    def _close(self, view: View, lemmas: Sequence[Proved], effort: Effort, deadline: Deadline) -> Steps | None:
        simplify = self.simplification(view, lemmas)
        for steps, seconds in self._closers(view, lemmas, simplify, effort):
            after = self.run(view.state, steps, deadline, seconds)
            if after is not None and after.solved:
                return steps
        for term in blocking_terms(view)[: min(effort.splits, 2)]:
            steps = (apply_step(f"cases {view.text(term)}"), apply_step(str(simplify)))
            after = self.run(view.state, steps, deadline)
            if after is not None and len(after.keys) <= 3:
                blocks, left = self._close_all(after, lemmas, Effort(effort.splits - 1, effort.with_metis), deadline)
                if not left:
                    return (*steps, *blocks)
        return None

    @staticmethod
    def _closers(
        view: View, lemmas: Sequence[Proved], simplify: Method, effort: Effort
    ) -> Iterator[tuple[Steps, float]]:
        rules = [lemma.name for lemma in lemmas if not lemma.rewrites and symbols(lemma.statement) <= view.constants]
        if rules and not effort.with_metis and dest_eq(view.subgoal.conclusion) is None:
            yield (apply_step(" ".join(["metis", *rules[-4:]])),), _METIS_SECONDS
        if "HOL.If" in view.constants:
            yield (apply_step(str(Method("auto", simplify.simp, view.splits))),), _STEP_SECONDS
        if any(name.endswith(".times") for name in view.constants):
            yield (apply_step(str(simplify.with_simp(["algebra_simps"]))),), _STEP_SECONDS
        if effort.with_metis:
            present = [lemma for lemma in reversed(lemmas) if len(symbols(lemma.statement) - view.constants) <= 1]
            present.sort(key=lambda lemma: (len(symbols(lemma.statement) - view.constants), lemma.rewrites))
            is_equational = dest_eq(view.subgoal.conclusion) is not None
            clauses = [d.unfold for d in view.own_definitions if d.unfold and d.defined_by is not DefinedBy.INDUCTIVE]
            facts = [
                *(lemma.name for lemma in present[:_MOST_FOR_METIS]),
                *(clauses if is_equational or effort.splits > 1 else ()),
            ]
            yield (apply_step(" ".join(["metis", *facts])),), _METIS_SECONDS
