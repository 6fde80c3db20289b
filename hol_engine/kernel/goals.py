"""The earlier place of `hol_engine.goals`, where parameters have plain names."""

from collections.abc import Collection, Iterable, Sequence

from hol.logic import TRUE, Subgoal
from hol.terms import Free, Term
from hol.types import Type
from hol_engine import goals as current
from hol_engine.goals import *  # noqa: F403
from hol_engine.goals import fixed_names, spellings, substituted, with_params
from hol_engine.methods import calls
from hol_engine.methods.record import Record


def names_in(goal: Subgoal) -> set[str]:
    return fixed_names(goal) | {param.name for param in goal.params}


def new_param(hint: str, type_: Type, taken: Collection[str]) -> Free:  # type: ignore[no-redef]
    return spellings(Subgoal((Free(hint, type_),), (), TRUE), taken)[0]


def refined(  # type: ignore[no-redef]
    goal: Subgoal, conclusion: Term, premises: Sequence[Term] | None = None, avoid: Collection[str] = ()
) -> Subgoal:
    whole = current.refined(goal, conclusion, premises)
    added = Subgoal(whole.params[len(goal.params) :], whole.premises, whole.conclusion)
    spelt = spellings(added, {*avoid, *(param.name for param in goal.params)})
    return substituted(whole, dict(zip(added.params, spelt, strict=True)))


def avoiding(goal: Subgoal, names: Collection[str]) -> Subgoal:
    """With none of these names for a parameter."""
    return with_params(goal, spellings(goal, names))


def split_conjunctions(goals: Iterable[Subgoal]) -> list[Subgoal]:
    return calls.split_conjunctions(goals, Record())
