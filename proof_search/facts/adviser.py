"""How likely a person would be to cite a fact at a subgoal, and in which role: logistic regressions on the evidence.

`advice.json` has their weights, and for the most cited facts of Isabelle's library the number of theories that cite
each. `python -m benchmarks.advising` makes it.
"""

from __future__ import annotations

import json
import math
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cache
from pathlib import Path

Evidence = dict[str, float]

FITTED = Path(__file__).with_name("advice.json")
CITED = "cited"  # the model of being cited at all; the others are named by their roles
ALWAYS = "always"  # the weight that no evidence multiplies


@dataclass(frozen=True, slots=True)
class Adviser:
    weights: Mapping[str, Mapping[str, float]]
    popularity: Mapping[str, int]

    def chance(self, evidence: Evidence, model: str = CITED) -> float:
        weights = self.weights[model]
        logit = weights[ALWAYS] + sum([amount * weights.get(name, 0) for name, amount in evidence.items() if amount])
        return 1 / (1 + math.exp(-logit))


@cache
def fitted_adviser() -> Adviser:
    return Adviser(**json.loads(FITTED.read_text(encoding="utf-8")))
