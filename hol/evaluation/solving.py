"""Tells the variables of a statement that its conditions determine from those that a test has to choose."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from itertools import cycle
from random import Random

from hol.evaluation.compiler import Compiler
from hol.evaluation.deriving import Drawing
from hol.evaluation.plans import Plan, goals_in, matches_in
from hol.evaluation.values import Value, Values
from hol.relations import judgement_in
from hol.terms import Free, Term, frees

_MOST_SOLUTIONS = 4
_SIZES = (0, 1, 1, 2, 2, 2, 3, 3, 4, 5)  # of derivations, by turns


class Solver:
    """`variables` have those of the conditions and of `others`: first the `inputs`, which begin with `given`.

    If it `draws` derivations, it has other solutions each time. Raises `Untestable`.
    """

    def __init__(
        self, compiler: Compiler, conditions: Sequence[Term], others: Iterable[Term], given: Sequence[Free] = ()
    ) -> None:
        self._compiler = compiler
        self._random, self._sizes = Random(0), cycle(_SIZES)
        goals = [goal for condition in conditions for goal in goals_in(condition, compiler)]
        derived = [goal for goal in goals if compiler.queries.definition(goal)]
        self.draws = bool(derived)
        seen, outputs = set(given), {variable for goal in derived for variable in self._derived_by(goal)} - set(given)
        for goal in goals:
            outputs.update(self._matched_by(goal, seen))
            seen.update(frees(goal))
        mentioned = (variable for term in (*given, *others, *conditions) for variable in frees(term))
        self.inputs = [variable for variable in dict.fromkeys(mentioned) if variable not in outputs]
        self._plan = Plan(compiler, self.inputs, goals)
        self.variables = self._plan.variables

    def _derived_by(self, goal: Term) -> list[Free]:
        definition, judgement = self._compiler.queries.definition(goal), judgement_in(goal)
        arguments = judgement.arguments[definition.parameters :] if definition and judgement else ()
        return [variable for argument in arguments for variable in frees(argument)]

    def _matched_by(self, goal: Term, seen: set[Free]) -> list[Free]:
        for pattern, source in matches_in(goal):
            new = frees(pattern)
            if new and seen.union(frees(source)).isdisjoint(new) and self._compiler.is_pattern(pattern):
                return new
        return []

    def solutions(self, inputs: Sequence[Value]) -> list[Values]:
        """Some values of `variables` that meet the conditions. It runs compiled code, and so needs its lock."""
        found, source = [tuple(inputs)], Drawing(self._compiler, self._random, next(self._sizes))
        for step in self._plan.steps:
            found = [known + more for known in found for more in step(known, source)][:_MOST_SOLUTIONS]
        return found
