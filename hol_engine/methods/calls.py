"""A method takes the subgoals to new ones, or to None when it fails. This is what every method shares."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, replace

from hol import logic
from hol.deadline import Deadline
from hol.errors import Unsupported
from hol.logic import Subgoal, args_of, mk_binder
from hol.terms import Term, constants, eta_normal, schematics, substitute
from hol_engine.environment import Environment
from hol_engine.methods import induction
from hol_engine.methods.record import Inserted, Record
from hol_engine.methods.resolution import is_ground
from hol_engine.methods.simplifier import Looping
from hol_engine.methods.smt import monomorphic
from hol_engine.scope import Theorem
from hol_engine.syntax.cases import fresh_variable

Goals = list[Subgoal]


@dataclass
class Call:
    """One run of a method: what it is given, and what it leaves besides subgoals."""

    environment: Environment
    deadline: Deadline
    chained: Sequence[Theorem]
    record: Record
    cases: Sequence[induction.Case] = ()

    @property
    def used(self) -> set[Theorem]:
        return self.record.used

    def use(self, theorems: Sequence[Theorem]) -> None:
        self.record.use(*theorems)

    def inserted(self, goal: Subgoal, theorems: Sequence[Theorem] | None = None) -> Subgoal:
        """A fact's schematic variables are quantified. One with schematic types is fixed at the goal's if possible."""
        theorems = self.chained if theorems is None else theorems
        added = [Inserted(own, closed(statement)) for own in theorems for statement in at_types_of(own.statement, goal)]
        if not added:
            return goal
        premises = (*goal.premises, *(reason.premise for reason in added))
        return self.record.reduce(goal, [replace(goal, premises=premises)], added)[0]


def split_conjunctions(goals: Iterable[Subgoal], record: Record) -> list[Subgoal]:
    """`shows A and B` is two subgoals to every method but induction."""
    result = []
    for goal in goals:
        if parts := args_of(logic.META_CONJ, 2, goal.conclusion):
            premises = tuple(part for premise in goal.premises for part in logic.conjuncts(premise, logic.META_CONJ))
            halves = record.reduce(goal, [Subgoal(goal.params, premises, part) for part in parts])
            result += split_conjunctions(halves, record)
        else:
            result.append(goal)
    return result


Method = Callable[[Goals, Call], Goals | None]


def at_types_of(statement: Term, goal: Subgoal) -> list[Term]:
    if is_ground(closed(statement)):
        return [statement]
    return list(monomorphic(statement, [c for term in (goal.conclusion, *goal.premises) for c in constants(term)]))[:1]


def closed(statement: Term) -> Term:
    for variable in reversed(schematics(statement)):
        fresh = fresh_variable(variable.name.lstrip("?"), variable.type)
        statement = mk_binder(logic.META_ALL, fresh, substitute(statement, {variable: fresh}))
    return statement


def failure(name: str, environment: Environment) -> Goals | None:
    """Of a method that is weaker than Isabelle's, so that `?`, `+` and `|` cannot rely on its failing."""
    if not environment.may_guess:
        raise Unsupported(f"an earlier `{name}` that fails in the built-in engine")
    return None


def is_unchanged(before: Goals, after: Goals) -> bool:
    """Isabelle does not tell `P` from `%x. P x`."""
    pairs = zip(before, after, strict=False)
    return len(before) == len(after) and all(eta_normal(old.term) is eta_normal(new.term) for old, new in pairs)


def on_first(step: Callable[[Subgoal, Call], Goals | None], conjunctions: bool = True) -> Method:
    def run(goals: Goals, call: Call) -> Goals | None:
        goals = split_conjunctions(goals, call.record) if conjunctions else goals
        try:
            result = step(goals[0], call) if goals else None
        except Looping:
            return None
        return None if result is None else result + goals[1:]

    return run


def on_each(step: Callable[[Subgoal, Call], Goals], must_change: bool = True, inserts: bool = False) -> Method:
    """With `inserts`, chained facts become premises first, which counts as no change."""

    def run(goals: Goals, call: Call) -> Goals | None:
        goals = split_conjunctions(goals, call.record)
        goals = [call.inserted(goal) for goal in goals] if inserts else goals
        try:
            result = [new for goal in goals for new in step(goal, call)]
        except Looping:
            return None
        return None if must_change and is_unchanged(goals, result) else result

    return run
