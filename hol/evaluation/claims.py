"""A statement made ready for testing, and its check on given values."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass

from hol.deadline import Deadline
from hol.evaluation.compiler import Compiler, ground_type
from hol.evaluation.solving import Solver
from hol.evaluation.values import NO_VALUE, Value, show_value, small
from hol.logic import ALL, IMP, META_ALL, META_IMP, Subgoal, args_of, dest_binder, dest_eq
from hol.terms import Free, Term, frees, instantiate, substitute, variant

FUEL = 3000

_PATIENCE_WITH_UNKNOWN = 25


@dataclass(frozen=True, slots=True)
class Claim:
    """`shown` has each variable of the statement, or the term that a premise said it is."""

    premises: Sequence[Term]
    conclusion: Term
    shown: Mapping[Free, Term]

    @property
    def terms(self) -> list[Term]:
        return [self.conclusion, *self.premises, *self.shown.values()]

    def changed(self, change: Callable[[Term], Term]) -> Claim:
        shown = {variable: change(term) for variable, term in self.shown.items()}
        return Claim([*map(change, self.premises)], change(self.conclusion), shown)


def claim_of(subgoal: Subgoal) -> Claim:
    premises, conclusion = _opened(subgoal)
    variables = [variable for term in (conclusion, *premises) for variable in frees(term)]
    premises, conclusion, solved = _solved(premises, conclusion)
    return Claim(premises, conclusion, {variable: solved.get(variable, variable) for variable in variables})


@dataclass(frozen=True, slots=True)
class Tally:
    passed: int
    unknown: int
    counterexample: Sequence[Value] | None = None


class Check:
    """It needs the compiler's lock, and raises `Untestable`. `types` are those of the values that a test takes.

    The first of those are for the variables in `unspecified`, which may have `Unspecified` values.
    """

    def __init__(self, compiler: Compiler, claim: Claim, unspecified: Sequence[Free] = ()) -> None:
        self._compiler, self._claim = compiler, claim
        self.solver = Solver(compiler, claim.premises, claim.terms, unspecified)
        self.types = [ground_type(variable.type) for variable in self.solver.inputs]
        self._holds = compiler.function(self.solver.variables, claim.conclusion)
        self._no_value = (*NO_VALUE, TypeError, AttributeError) if unspecified else NO_VALUE

    def run(self, assignments: Iterable[Sequence[Value]], tests: int, deadline: Deadline) -> Tally:
        passed = unknown = 0
        fuel, solve, holds = self._compiler.fuel, self.solver.solutions, self._holds
        for inputs in assignments:
            deadline.check()
            fuel[0] = FUEL
            try:
                for values in (solutions := solve(inputs)):
                    if not holds(*values):
                        return Tally(passed, unknown, values)
                passed += bool(solutions)
            except self._no_value:
                unknown += 1
            if passed >= tests or unknown > _PATIENCE_WITH_UNKNOWN + 2 * passed:
                break
        return Tally(passed, unknown)

    def shown(self, counterexample: Sequence[Value]) -> dict[str, str]:
        compiler = self._compiler
        compiler.fuel[0] = FUEL
        # A generated function shows the points at which it was asked, so all values come before any text.
        functions = {own: compiler.function(self.solver.variables, term) for own, term in self._claim.shown.items()}
        values = {variable: small(function(*counterexample)) for variable, function in functions.items()}
        return {own.name: show_value(compiler.context, ground_type(own.type), value) for own, value in values.items()}

    def refutation(self, assignments: Iterable[Sequence[Value]], tests: int, limit: Deadline) -> dict[str, str] | None:
        with suppress(*self._no_value):
            values = self.run(assignments, tests, limit).counterexample
            return None if values is None else self.shown(values)
        return None


def _opened(subgoal: Subgoal) -> tuple[list[Term], Term]:
    """Quantifiers and implications of the conclusion become variables and premises."""
    premises, conclusion = list(subgoal.premises), subgoal.conclusion
    while True:
        if parts := args_of(IMP, 2, conclusion) or args_of(META_IMP, 2, conclusion):
            premises.append(parts[0])
            conclusion = parts[1]
        elif binder := dest_binder(ALL, conclusion) or dest_binder(META_ALL, conclusion):
            taken = {variable.name for term in (conclusion, *premises) for variable in frees(term)}
            conclusion = instantiate(binder.body, Free(variant(binder.hint, taken), binder.type))
        else:
            return premises, conclusion


def _solved(premises: list[Term], conclusion: Term) -> tuple[list[Term], Term, dict[Term, Term]]:
    solved: dict[Term, Term] = {}
    for index in range(len(premises)):
        sides = dest_eq(premises[index]) or ()
        for variable, value in zip(sides, sides[::-1], strict=True):
            if isinstance(variable, Free) and variable not in frees(value):
                step: dict[Term, Term] = {variable: value}
                solved = {name: substitute(term, step) for name, term in solved.items()} | step
                premises, conclusion = [substitute(premise, step) for premise in premises], substitute(conclusion, step)
                break
    return (
        [premise for premise in premises if not (sides := dest_eq(premise) or ()) or sides[0] is not sides[1]],
        conclusion,
        solved,
    )
