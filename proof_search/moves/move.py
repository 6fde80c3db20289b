"""What all moves have in common."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import dataclass, field

from hol.backend import State
from hol.deadline import Deadline
from hol.script import Steps, apply_step
from hol.terms import Term
from proof_search.lemmas import Proved
from proof_search.methods import Method
from proof_search.moves.view import Site, Stage, View

_LEAST_CHANCE = 0.001


@dataclass(frozen=True, slots=True)
class Attempt:
    """Steps to run on a subgoal. They may cite conjectures, which then have to be proved too.

    A doubt adds to the cost of what it leaves, and a risk to that of the attempt itself. An attempt with nothing in it
    only lets other moves have a turn.
    """

    steps: Steps = ()
    doubt: float = 0
    after: State | None = None  # if the move has run the steps itself
    leads: Mapping[Term, float] = field(default_factory=dict)  # conjectures worth proving, each with its doubt
    refutes: bool = False
    risk: float = 0
    suspicion: float = 0  # that it will run out of time
    is_useful: bool = False  # in a way that no proof of this search will show, so the journal has to be told


Attempts = Iterator[Attempt]


@dataclass(frozen=True, slots=True)
class Move:
    """`seconds` limits an attempt. With no stage in `leaves`, an attempt that leaves subgoals has failed."""

    attempts: Callable[[View, Deadline], Attempts]
    stage: Stage
    seconds: float = 0.1
    leaves: Stage | None = None
    reversible: bool = True
    where: Callable[[Site], bool] = lambda _: True
    inducts: bool = False
    splits: bool = False  # into cases, though it goes on to simplify them
    only_leads: bool = False
    outdates: bool = False  # what it leaves is so likely to be proved that the subgoal's other branches give way
    is_on_call: bool = False  # it is made only when an event has given it something to try
    is_woken_by: Callable[[View, Proved], bool] | None = None  # whether a new lemma makes it worth another try

    @property
    def only_simplifies(self) -> bool:
        return self.leaves is Stage.SIMPLIFIED

    def applies(self, site: Site) -> bool:
        return bool(site.stage & self.stage) and self.where(site)

    def site_after(self, site: Site) -> Site:
        is_split = not self.inducts and (site.is_split or self.splits or self.leaves is Stage.FRESH)
        return Site(self.leaves or Stage.FRESH, site.inductions + self.inducts, site.in_lemma, is_split=is_split)


def risk_of(chance: float) -> float:
    return -math.log2(min(max(chance, _LEAST_CHANCE), 1))


def call(method: Method | str, using: Iterable[str] = ()) -> Attempt:
    facts = " ".join(using)
    return Attempt((*([f"using {facts}"] if facts else []), apply_step(str(method))))
