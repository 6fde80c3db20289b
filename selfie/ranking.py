"""Ranks inductions by the summed weights of the heuristics that they satisfy.

It goes in stages. Terms and rules are scored first, by the heuristics that do not look at `arbitrary:`. The best few
then get their sets of arbitrary variables, and the next few only when those are used up. A method is run only when its
suggestion is asked for; one that fails, or gives subgoals that were seen before, is passed over.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field
from itertools import combinations, compress, islice

from hol.backend import State
from hol.deadline import Deadline
from hol.errors import Unsupported
from hol.terms import Free
from selfie.candidates import Candidates
from selfie.induction import Induction
from selfie.judge import Judge
from selfie.language.atoms import Reads
from selfie.library import Heuristic, Library, bundled_heuristics

_BATCH = 8
_ALL_SUBSETS_UP_TO = 3
_MOST_VARIANTS = 6
_REPETITION_COST = 0.25
_MOST_REASONS = 3
_SECONDS_TO_APPLY = 3.0


@dataclass(frozen=True, slots=True)
class Scored:
    induction: Induction
    score: float


@dataclass(frozen=True, slots=True)
class Suggestion:
    """`state` is the one after `method`."""

    method: str
    terms: tuple[str, ...]
    score: float
    state: State
    induction: Induction
    _explain: Callable[[Induction], tuple[str, ...]] = field(repr=False)

    @property
    def arbitrary(self) -> tuple[str, ...]:
        return tuple(variable.name for variable in self.induction.arbitrary)

    @property
    def rule(self) -> str | None:
        return self.induction.rule.name if self.induction.rule else None

    @property
    def reasons(self) -> tuple[str, ...]:
        """Worked out when asked for, and under the ranking's deadline."""
        return self._explain(self.induction)


class Ranking:
    """The inductions for the first subgoal of `state`, which must have one."""

    def __init__(self, state: State, deadline: Deadline, heuristics: Library | None = None) -> None:
        self.judge = Judge(state, deadline)
        self._state = state
        self._deadline = deadline
        self._candidates = Candidates(state)
        self._heuristics = [each for each in (bundled_heuristics() if heuristics is None else heuristics) if each.weight]
        self._early = [each for each in self._heuristics if Reads.ARBITRARY not in each.test.reads]
        self._late = [each for each in self._heuristics if Reads.ARBITRARY in each.test.reads]

    def score(self, induction: Induction) -> float:
        return self._sum(induction, self._heuristics)

    def _sum(self, induction: Induction, heuristics: Sequence[Heuristic]) -> float:
        return sum([each.weight for each in compress(heuristics, self.judge.verdicts(induction, heuristics))])

    def scored(self) -> Iterator[Scored]:
        """Best first, with no method run. Each further variant of one induction costs a little, for variety."""
        plain = _best_first([Scored(each, self._sum(each, self._early)) for each in self._candidates])
        ceiling = float("inf")
        for start in range(0, len(plain), _BATCH):
            batch = [
                Scored(variant.induction, base.score + variant.score - repeats * _REPETITION_COST)
                for base in plain[start : start + _BATCH]
                for repeats, variant in enumerate(self.variants(base.induction)[:_MOST_VARIANTS])
            ]
            for each in _best_first(batch):
                ceiling = min(ceiling, each.score)
                yield Scored(each.induction, ceiling)

    def variants(self, induction: Induction) -> list[Scored]:
        """`induction` with sets of arbitrary variables, best first by the heuristics that look at them.

        Where there are many variables, each is tried alone and left out alone, and the sets are then the prefixes of
        the order that this gives: the work grows with their number, not with that of their subsets.
        """
        pool = self._candidates.generalisable(induction)
        tried: dict[frozenset[Free], Scored] = {}

        def score(chosen: frozenset[Free]) -> float:
            if chosen not in tried:
                variant = induction.generalising([variable for variable in pool if variable in chosen])
                tried[chosen] = Scored(variant, self._sum(variant, self._late))
            return tried[chosen].score

        if len(pool) <= _ALL_SUBSETS_UP_TO:
            sets = [frozenset(chosen) for size in range(len(pool) + 1) for chosen in combinations(pool, size)]
        else:
            order = sorted(pool, key=lambda each: score(frozenset(pool) - {each}) - score(frozenset({each})))
            sets = [frozenset(order[:size]) for size in range(len(pool) + 1)]
        for chosen in sets:
            score(chosen)
        return sorted(tried.values(), key=lambda each: (-each.score, len(each.induction.arbitrary)))

    def suggestions(self) -> Iterator[Suggestion]:
        seen = {self._state.keys}
        failed = set()
        for each in self.scored():
            self._deadline.check()
            plain = each.induction.generalising(())
            if plain in failed:
                continue
            method = each.induction.method(self._state)
            after = self._apply(method)
            if after is None:
                failed.add(plain if each.induction.rule is None or not each.induction.arbitrary else each.induction)
            elif after.keys not in seen:
                seen.add(after.keys)
                terms = each.induction.written_terms(self._state)
                yield Suggestion(method, terms, round(each.score, 2), after, each.induction, self._reasons)

    def _apply(self, method: str) -> State | None:
        try:
            return self._deadline.attempt(_SECONDS_TO_APPLY, lambda limit: self._state.apply(method, limit))
        except Unsupported:
            return None

    def _reasons(self, induction: Induction) -> tuple[str, ...]:
        """The heuristics that hold, by how much they set `induction` apart from its rivals."""
        holding = compress(self._heuristics, self.judge.verdicts(induction, self._heuristics))
        telling = self.judge.applicable(induction, [each for each in holding if each.weight > 0])
        rivals = [self.judge.verdicts(each.induction, telling) for each in islice(self.scored(), 20)]
        lead = {each: each.weight * (0.1 + sum(not row[n] for row in rivals)) for n, each in enumerate(telling)}
        return tuple(each.reason for each in sorted(telling, key=lambda each: -lead[each])[:_MOST_REASONS])


def _best_first(scored: Sequence[Scored]) -> list[Scored]:
    return sorted(scored, key=lambda each: -each.score)


def ranked(state: State, deadline: Deadline, heuristics: Library | None = None) -> Iterator[Suggestion]:
    if not state.solved:
        yield from Ranking(state, deadline, heuristics).suggestions()


def rank(state: State, deadline: Deadline, heuristics: Library | None = None, limit: int = 10) -> list[Suggestion]:
    return list(islice(ranked(state, deadline, heuristics), limit))
