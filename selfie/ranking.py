"""Ranks a goal's inductions by the summed weights of the heuristics that hold for them.

Terms and rules are scored first. Only the best get sets of arbitrary variables, and where there are many variables
those sets are grown from the verdicts on single ones. Methods are applied last and lazily, to drop the calls that
fail and to count equal results once.
"""

from __future__ import annotations

import heapq
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import partial
from itertools import combinations

from hol.backend import State
from hol.deadline import Deadline
from hol.terms import App, Free, frees
from selfie.candidates import Candidates
from selfie.induction import Induction
from selfie.library import Heuristic, bundled_heuristics
from selfie.precedents import nearest_inductions
from selfie.scene import Scene
from selfie.tables import Table

_BEST_HEADS = 6
_FEW_VARIABLES = 3
_DOUBTFUL_VARIABLES = 2
_SECONDS_TO_APPLY = 2.0
# Each further variant of one head is less likely to succeed where the earlier ones failed.
_REPETITION = 0.25


@dataclass(frozen=True, slots=True)
class Scored:
    induction: Induction
    score: float


@dataclass(frozen=True, slots=True)
class Suggestion:
    induction: Induction
    score: float
    method: str
    state: State  # after the method


class Judge:
    """The heuristics at the first subgoal of one state."""

    def __init__(self, state: State, heuristics: Sequence[Heuristic] | None = None) -> None:
        self.heuristics = bundled_heuristics() if heuristics is None else heuristics
        self._state = state
        self._subgoal = state.subgoals[0]
        self._goal = Table(state.chained, self._subgoal.premises, self._subgoal.conclusion)
        context = state.context
        context.prefetch([*state.chained, self._subgoal.body])
        self._scene = Scene(context, nearest_inductions(context.precedents(), self._goal.occurrences_of))
        self._first_stage = [h for h in self.heuristics if not h.judges_arbitrary]
        self._second_stage = [h for h in self.heuristics if h.judges_arbitrary]

    @property
    def undecided(self) -> frozenset[str]:
        """The names of the heuristics that have given up on this goal. Their verdicts are False, and mean nothing."""
        return frozenset(self._scene.undecided)

    def verdicts(self, induction: Induction) -> list[bool]:
        self._scene.judge(induction)
        return [heuristic.holds(self._scene, self._goal) for heuristic in self.heuristics]

    def reasons(self, inductions: Sequence[Induction]) -> list[list[str]]:
        """For each induction, the reasons of the heuristics that hold: first the weighty ones that its rivals fail."""
        table = [self.verdicts(induction) for induction in inductions]
        rivals_failing = [column.count(False) for column in zip(*table, strict=True)]
        order = sorted(range(len(rivals_failing)), key=lambda i: -self.heuristics[i].weight * (rivals_failing[i] + 0.1))
        return [[self.heuristics[i].reason for i in order if row[i]] for row in table]

    def _score(self, induction: Induction, heuristics: Sequence[Heuristic]) -> float:
        self._scene.judge(induction)
        return sum(heuristic.weight for heuristic in heuristics if heuristic.holds(self._scene, self._goal))

    def scored(self, deadline: Deadline, heads: int | None = _BEST_HEADS) -> list[Scored]:
        """Best first. Candidates beyond the best `heads` are offered with one set of variables."""
        while True:
            undecided = self.undecided
            ranking = list(self._ranking(deadline, heads))
            # A heuristic that gave up midway would favour the earlier candidates.
            if self.undecided == undecided:
                return ranking

    def _ranking(self, deadline: Deadline, heads: int | None) -> Iterator[Scored]:
        candidates = Candidates(self._scene, self._goal, self._subgoal.params)
        first = []
        for induction in candidates.all():
            deadline.check()
            first.append(Scored(induction, self._score(induction, self._first_stage)))
        most_to_gain = sum(max(heuristic.weight, 0) for heuristic in self._second_stage)
        waiting: list[tuple[float, int, int, Scored]] = []
        for place, head in enumerate(sorted(first, key=lambda scored: -scored.score)[: heads and 3 * heads]):
            while waiting and waiting[0][-1].score >= head.score + most_to_gain:
                yield heapq.heappop(waiting)[-1]
            deadline.check()
            variants = self._generalisations(head.induction, candidates.variables, heads is None or place < heads)
            for repeat, variant in enumerate(sorted(variants, key=lambda scored: -scored.score)):
                score = head.score + variant.score - _REPETITION * repeat
                heapq.heappush(waiting, (-score, place, repeat, Scored(variant.induction, score)))
        yield from (entry[-1] for entry in sorted(waiting))

    def _lazily_scored(self, deadline: Deadline) -> Iterator[Scored]:
        """As `scored`, but a head gets its variables only when it might come next. It may start again."""
        undecided = self.undecided
        for scored in self._ranking(deadline, _BEST_HEADS):
            if self.undecided != undecided:
                yield from self.scored(deadline)
                return
            yield scored

    def _generalisations(self, head: Induction, variables: Sequence[Free], thorough: bool) -> list[Scored]:
        if head.is_tactic:
            return [Scored(head, self._score(head, self._second_stage))]
        inside = {variable for term in head.terms if not isinstance(term, Free) for variable in frees(term)}
        inside -= {term.head for term in head.terms if isinstance(term, App)}  # a measure stays the same function
        others = [variable for variable in variables if variable not in head.terms]
        if head.rule and head.rule.consumes:
            consumed = frees(self._goal.term[0])
            others = [variable for variable in others if variable in inside or variable not in consumed]
        required = {variable for variable in others if variable in inside}
        optional = [variable for variable in others if variable not in inside]
        scores: dict[frozenset[Free], Scored] = {}

        def score(chosen: Sequence[Free]) -> float:
            key = frozenset([*required, *chosen])
            if key not in scores:
                induction = replace(head, arbitrary=tuple(variable for variable in others if variable in key))
                scores[key] = Scored(induction, self._score(induction, self._second_stage))
            return scores[key].score

        alone = score(())
        if thorough and len(optional) <= _FEW_VARIABLES:
            for size in range(1, len(optional) + 1):
                for chosen in combinations(optional, size):
                    score(chosen)
        elif thorough:
            everything = score(optional)
            # Some heuristics notice one variable too many, others one too few, so both ends are probed.
            gains = {v: score([v]) - alone + everything - score([w for w in optional if w is not v]) for v in optional}
            probed, scores = scores, {}
            order = sorted(optional, key=lambda variable: -gains[variable])
            wanted = sum(gains[variable] > 0 for variable in order)
            for size in {0, len(order), *range(max(wanted - _DOUBTFUL_VARIABLES, 0), wanted + _DOUBTFUL_VARIABLES)}:
                score(order[:size])
            scores |= dict(sorted(probed.items(), key=lambda item: -item[1].score)[:3])
        # With a rule that consumes a fact, a pattern such as `While b c` is mostly meant to stay as it is.
        if required and head.rule and head.rule.consumes:
            scores[frozenset()] = Scored(head, self._score(head, self._second_stage))
        return list(scores.values())

    def suggestions(self, deadline: Deadline) -> Iterator[Suggestion]:
        seen = {self._state.keys}
        for scored in self._lazily_scored(deadline):
            method = scored.induction.text(self._state)
            after = deadline.attempt(_SECONDS_TO_APPLY, partial(self._state.apply, method))
            if after is not None and after.keys not in seen:
                seen.add(after.keys)
                yield Suggestion(scored.induction, scored.score, method, after)
