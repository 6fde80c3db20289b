"""What a move costs: one more point means about twice the time, or half the chance.

A cost is a sum of traits, each times its price. The prices are in `costs.json`, by move. Each back end has a
table, and another for goals about the user's inductive relations, whose proofs have more cases and go deeper.

| Trait | Is paid |
|---|---|
| `cost` | for an attempt of the move; the option `costs` of `Best_First` replaces this one |
| `fresh`, `top`, `lemma` | if the subgoal is not simplified yet; has no induction above it; is in a lemma's proof |
| `split`, `detour` | if the subgoal comes from a case split; from more than the best induction and `auto` |
| `risk` | for each halving of the chance that the move itself gives the attempt |
| `later`, `retry` | for each doubling of the attempt's number; for each time that it has run out of time |
| `toll`, `lead` | for all work on what the attempt left; on a conjecture that it proposed without closing anything |
| `toll_later`, `toll_lemma`, `doubt` | likewise: by the attempt's number; in a lemma; by the move's estimate |
| `breadth`, `wear` | likewise, for each doubling of the open subgoals; of the time spent on them |
| `stall` | likewise, for each doubling of the time since one of them was closed |

Those under `graph` belong to no move: the wear of a node's `tasks`, `leads` and, if it is stuck, `branches`; being
`outdated`; the `growth` of a subgoal, and its conclusion staying `unchanged`; the `suspicion` that a call is slow.
`python -m benchmarks.fitting` makes the file from logs of the search.
"""

from __future__ import annotations

import json
import math
from collections.abc import Mapping
from functools import cache
from pathlib import Path

Traits = Mapping[str, float]  # by names such as "metis.retry"

FITTED = Path(__file__).with_suffix(".json")
_UNNOTICED_SECONDS = 0.1


def wear_of(seconds: float) -> float:
    return math.log2(1 + seconds / _UNNOTICED_SECONDS)


class Prices:
    def __init__(self, by_trait: Mapping[str, float]) -> None:
        self.by_trait = by_trait

    def of(self, traits: Traits) -> float:
        total = 0.0
        for name, amount in traits.items():
            total += amount * self.by_trait.get(name, 0)
        return total

    def with_costs(self, costs: Mapping[str, float]) -> Prices:
        return Prices({**self.by_trait, **{f"{move}.cost": cost for move, cost in costs.items()}})

    @property
    def costs(self) -> dict[str, float]:
        return {name.removesuffix(".cost"): price for name, price in self.by_trait.items() if name.endswith(".cost")}


def table_for(backend: str, is_about_relations: bool) -> str:
    return f"{backend} relations" if is_about_relations else backend


@cache
def fitted_prices(table: str) -> Prices:
    rows = json.loads(FITTED.read_text(encoding="utf-8"))[table]
    return Prices({f"{move}.{trait}": price for move, row in rows.items() for trait, price in row.items()})


DEFAULT_COSTS = fitted_prices("isabelle").costs
