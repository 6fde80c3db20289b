"""The earlier place of `hol_engine.goals`."""

from collections.abc import Collection, Iterable

from hol.logic import Subgoal
from hol_engine.goals import *  # noqa: F403
from hol_engine.goals import fixed_names, spellings, with_params
from hol_engine.methods import calls
from hol_engine.methods.record import Record


def names_in(goal: Subgoal) -> set[str]:
    return fixed_names(goal) | {param.name for param in goal.params}


def avoiding(goal: Subgoal, names: Collection[str]) -> Subgoal:
    """With none of these names for a parameter."""
    return with_params(goal, spellings(goal, names))


def split_conjunctions(goals: Iterable[Subgoal]) -> list[Subgoal]:
    return calls.split_conjunctions(goals, Record())
