"""What the moves know of a subgoal."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Iterable, Sequence
from dataclasses import dataclass, field
from enum import Flag, auto
from itertools import permutations

from hol.backend import State
from hol.deadline import Deadline
from hol.logic import Subgoal, dest_eq, dest_rule, predicate_of
from hol.script import NewFunction, Steps
from hol.terms import Term, substitute
from proof_search.facts.arguments import Arguments
from proof_search.facts.lazy import lazy
from proof_search.facts.relevance import FactPool
from proof_search.knowledge import Knowledge
from proof_search.lemmas import Lemmas
from proof_search.methods import Method
from proof_search.setting import Setting
from proof_search.suspicion import Suspicion
from proof_search.trial import Trial
from selfie.library import Heuristic

Hammering = Callable[[State, float, Deadline], Steps | None]  # for some seconds


class Stage(Flag):
    FRESH = auto()  # as an induction or a case split left it
    SIMPLIFIED = auto()  # as `auto` left it
    ANY = FRESH | SIMPLIFIED


@dataclass(frozen=True, slots=True)
class Site:
    """Where a subgoal stands. `inductions` counts those above it, within its own proof."""

    stage: Stage
    inductions: int = 0
    in_lemma: bool = False
    is_whole: bool = False  # the statement of the goal or of a lemma
    is_split: bool = False  # into cases, since the last induction
    is_detour: bool = False  # anywhere but under the best induction and plain simplification

    @property
    def is_goal(self) -> bool:
        return self.is_whole and not self.in_lemma


@dataclass(frozen=True, slots=True)
class Supply:
    """Functions that the theory lacks, and the goal's state once they are defined."""

    functions: Sequence[NewFunction]
    state: State


@dataclass(slots=True)
class Resources:
    """What all the subgoals of one search draw on."""

    pool: FactPool
    lemmas: Lemmas
    trial: Trial
    setting: Setting
    heuristics: Sequence[Heuristic] | None
    hammer: Hammering
    hammer_seconds: float
    successes: list[Steps] = field(default_factory=list)  # the calls with facts that have closed a subgoal
    suspicion: Suspicion = field(default_factory=Suspicion)
    undeclared: list[str] = field(default_factory=list)  # simplification rules of the theory that loop on this goal
    supply: Supply | None = None  # it ends the search, and another begins from there

    @property
    def knowledge(self) -> Knowledge:
        return self.setting.knowledge


class View(Arguments):
    """A subgoal in focus, in its search. It first came up in the proof of the conjecture `within`, or of the goal."""

    def __init__(
        self,
        resources: Resources,
        subgoal: Subgoal,
        state: State,
        site: Site,
        key: Hashable = None,
        within: Term | None = None,
    ) -> None:
        super().__init__(resources.pool.outside_proof if site.in_lemma else resources.pool, subgoal, state)
        self.resources = resources
        self.site = site
        self.within = within
        self.key = key  # what `Knowledge` has it under
        self.cores: list[Sequence[str]] = []  # facts that were enough for an outside prover, and have not been tried
        self.late_calls: list[Steps] = []  # that ran out of time, and have not been looked into
        self.slow_calls: list[Steps] = []  # that ran out of time, and have not been restrained

    def state_with(self, conjectures: Iterable[Term]) -> State:
        """The state in which these may be cited. Raises `Rejected`."""
        return self.state.with_lemmas(self.resources.lemmas.by_name(conjectures))

    @property
    def _lemma_rewrites(self) -> list[str]:
        return [lemma.name for lemma in self.resources.lemmas.proved if lemma.redex]

    @property
    def basics(self) -> list[str]:
        return [*self.lets, *self._lemma_rewrites]

    @property
    def simplification(self) -> Method:
        """`auto` with all that is known not to loop, for a normal form that conjectures can be made from."""
        users = [lemma.name for lemma in self.resources.lemmas.of_the_user if lemma.redex]
        equations = [*self.lets, *self.deeper_unfoldings, *users, *self._lemma_rewrites]
        return Method("auto", simp=equations, split=self.case_splits, intro=self.introductions)

    @lazy
    def unique_derivations(self) -> set[Term]:
        """`big c v`, for a hypothesis `!!w. big c w ==> v = w`."""
        return {
            substitute(premise, {result: known})
            for rule in map(dest_rule, self.subgoal.premises)
            for result, known in permutations(dest_eq(rule.conclusion) or (), 2)
            if result in rule.params
            for premise in rule.premises
            if self.is_relation(predicate_of(premise) or "")
        }

    @property
    def may_loop(self) -> bool:
        """The simplifier does, with a hypothesis that says a relation's result is unique."""
        return bool(self.unique_derivations)

    @property
    def deriving(self) -> Method:
        return Method("auto", simp=self.basics, intro=self.introductions)

    @property
    def plain(self) -> Method:
        """What a subgoal gets first."""
        return self.simplification if self.site.in_lemma else Method("auto", simp=self._lemma_rewrites)
