"""Gives the heuristics' verdicts on inductions for one goal, and stops a heuristic that runs away."""

from __future__ import annotations

from collections.abc import Sequence

from hol.backend import State
from hol.deadline import Deadline
from hol.errors import InputError
from selfie.induction import Induction
from selfie.language.scope import MOST_STEPS, Runaway, Trial
from selfie.language.tables import goal_table
from selfie.library import Heuristic


class Judge:
    """A user's heuristic that runs away is an `InputError`. A bundled one just fails from then on, for this goal."""

    def __init__(self, state: State, deadline: Deadline) -> None:
        self._trial = Trial(goal_table(state.subgoals[0], state.chained), state.context, deadline)
        self._stopped: set[Heuristic] = set()

    def verdicts(self, induction: Induction, heuristics: Sequence[Heuristic]) -> list[bool]:
        self._trial.consider(induction)
        return [self._run(heuristic, holds=True) for heuristic in heuristics]

    def applicable(self, induction: Induction, heuristics: Sequence[Heuristic]) -> list[Heuristic]:
        """Those whose condition is met, so that they have something to say."""
        self._trial.consider(induction)
        return [heuristic for heuristic in heuristics if self._run(heuristic, holds=False)]

    def _run(self, heuristic: Heuristic, holds: bool) -> bool:
        if heuristic in self._stopped:
            return False
        trial = self._trial
        trial.running = heuristic.name
        try:
            return (heuristic.test.holds if holds else heuristic.test.applies)(trial.goal)
        except (Runaway, RecursionError) as error:
            if heuristic.is_bundled:
                self._stopped.add(heuristic)
                return False
            excess = f"took over {MOST_STEPS:,} steps" if isinstance(error, Runaway) else "nested its calls too deeply"
            cause = f"the heuristic `{heuristic.name}` was stopped: it {excess} on one goal; narrow its quantifiers"
            raise InputError(cause, heuristic.file, heuristic.line) from None
