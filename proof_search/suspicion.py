"""Which facts make calls slow: those that have been in calls that ran out of time, and in none that did not."""

from __future__ import annotations

import math
from collections import Counter

from hol.script import Steps
from proof_search.usage import facts_in, name_of


def _names(steps: Steps) -> set[str]:
    return {name_of(fact) for step in steps for fact in facts_in(step)}


class Suspicion:
    def __init__(self) -> None:
        self._delays: Counter[str] = Counter()
        self._cleared: set[str] = set()

    def note(self, steps: Steps, is_late: bool) -> None:
        if is_late:
            self._delays.update(_names(steps))
        else:
            self._cleared |= _names(steps)

    def of(self, steps: Steps) -> float:
        """One for each doubling of the delays that the worst of its facts has had a part in."""
        suspects = _names(steps) - self._cleared if self._delays else ()
        return math.log2(1 + max(map(self._delays.__getitem__, suspects), default=0))
