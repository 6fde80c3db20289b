"""Asks Z3 which facts suffice for a subgoal, and then looks for an ordinary method that closes it with them.

Nothing here is trusted: what it returns has been run, and is replayed like any other step.
"""

from __future__ import annotations

import importlib.util
from collections.abc import Iterator, Sequence
from functools import partial

from hol.backend import State
from hol.deadline import Deadline
from hol.definitions import Fact
from hol.errors import Unsupported
from hol.logic import LOGICAL, Subgoal
from hol.script import Steps, apply_step
from hol.terms import Term, constants, frees
from hol.types import TypeCon
from hol_engine.methods.smt import unsatisfiable_core

_MOST_FACTS = 60
_Z3_SECONDS = 1.0
_SECONDS_A_METHOD = 0.6


def _names(term: Term) -> set[str]:
    return {c.name for c in constants(term) if c.name not in LOGICAL and not c.name.isdecimal()}


def _select(state: State, goal: Subgoal, given: Sequence[Fact]) -> list[Fact]:
    context, present = state.context, _names(goal.body)
    definitions = [d for name in sorted(present) if (d := context.definition(name))]
    nearby = present.union(*(_names(clause) for d in definitions for clause in d.clauses))
    types = {
        variable.type.name.partition(".")[2] for variable in frees(goal.body) if isinstance(variable.type, TypeCon)
    }
    names = [
        *(d.unfold or "" for d in definitions),
        *(f"{t}.{rule}" for t in sorted(types) for rule in ("inject", "distinct", "exhaust")),
    ]
    stated = [*given, *(fact for fact in context.facts() if fact.is_stated), *context.library_facts(nearby)]
    shares = {
        fact: len(own & present) / (len(own) + len(own - nearby) + 0.5)
        for fact in stated
        if (own := _names(fact.statement))
    }
    ranked = sorted((fact for fact in shares if shares[fact]), key=lambda fact: -shares[fact] - (fact in given))
    return [*(fact for name in names for fact in context.fact(name)), *ranked[:_MOST_FACTS]]


def _attempts(core: Sequence[Fact]) -> Iterator[Steps]:
    extra = " ".join(fact.name for fact in core if not fact.is_simp and "." not in fact.name)
    yield (apply_step(f"simp add: {extra}" if extra else "simp"),)
    for method in ("auto[1]", "fastforce", "linarith"):
        yield (*([f"using {extra}"] if extra else []), apply_step(method))
    yield (apply_step(" ".join(["metis", *(fact.name for fact in core)])),)


def hammer(state: State, given: Sequence[Fact], deadline: Deadline) -> Steps | None:
    if importlib.util.find_spec("z3") is None:
        raise Unsupported("the built-in hammer needs the package z3-solver")
    goal = state.whole_subgoal
    facts = _select(state, goal, given)
    for arithmetic in (True, False):
        core = unsatisfiable_core(goal, [fact.statement for fact in facts], arithmetic, deadline, _Z3_SECONDS)
        if core is None and arithmetic:
            return None
        for steps in _attempts([facts[index] for index in core]) if core is not None else ():
            after = deadline.attempt(_SECONDS_A_METHOD, partial(state.run, "\n".join(steps)))
            if after is not None and len(after.keys) < len(state.keys):
                return steps
    return None
