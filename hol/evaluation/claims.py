"""A statement made ready for testing, and its check on given values."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import partial

from hol.deadline import Deadline
from hol.evaluation.compiler import FUEL, Compiler, ground_type
from hol.evaluation.solving import Solver
from hol.evaluation.values import NO_VALUE, SET, Value, show_value, small
from hol.logic import ALL, EX, IMP, META_ALL, META_IMP, Subgoal, args_of, dest_binder, dest_eq, mk_member
from hol.operations import mk_pair
from hol.terms import (
    App,
    Free,
    Term,
    constants,
    frees,
    head_name,
    instantiate,
    mk_lambdas,
    substitute,
    subterms,
    type_of,
    variant,
)
from hol.types import BOOL, TypeCon, is_fun, strip_fun

_PATIENCE_WITH_UNKNOWN = 25
_QUERIES_A_TEST = 30  # on average; where they are more, fewer tests are made
_LOST_SEARCHES, _PASSES_FOR_A_LOST_SEARCH = 2, 12


@dataclass(frozen=True, slots=True)
class Claim:
    """`shown` has each variable of the statement, or the term that a premise said it is, or the set of its pairs."""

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


def with_finite_relations(claim: Claim, compiler: Compiler) -> Claim:
    """The `r` of `star r x y` becomes a finite set of pairs. All its steps can be listed, and a path may be missing."""
    calls = (part for term in claim.terms for part in subterms(term) if isinstance(part, App))
    passed = {own: call for call in calls for own in call.args if own in claim.shown and is_fun(type_of(own))}
    for variable, call in passed.items():
        types, result = strip_fun(type_of(variable))
        is_relation = len(types) == 2 and result is BOOL and compiler.queries.is_relation(head_name(call))
        if isinstance(variable, Free) and is_relation:
            x, y = map(compiler.new_variable, types)
            pairs = compiler.new_variable(TypeCon(SET, (type_of(pair := mk_pair(x, y)),)))
            claim = claim.changed(partial(substitute, mapping={variable: mk_lambdas([x, y], mk_member(pair, pairs))}))
            claim = replace(claim, shown={**claim.shown, variable: pairs})
    return claim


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
        # What a search does not find may not exist, so a test in which it gives up cannot be left out of the count.
        names = [constant.name for constant in constants(claim.conclusion)]
        self._searches = EX in names or any(map(compiler.queries.is_relation, names))
        self._no_value = (*NO_VALUE, TypeError, AttributeError) if unspecified else NO_VALUE

    def is_in_doubt(self, tally: Tally) -> bool:
        return self._searches and tally.unknown * _PASSES_FOR_A_LOST_SEARCH > tally.passed

    def _patience(self, passed: int) -> int:
        """With tests that have no outcome."""
        if self._searches:
            return _LOST_SEARCHES + passed // _PASSES_FOR_A_LOST_SEARCH
        return _PATIENCE_WITH_UNKNOWN + 2 * passed

    def run(self, assignments: Iterable[Sequence[Value]], tests: int, deadline: Deadline) -> Tally:
        passed = unknown = 0
        queries, allowance = self._compiler.queries, self._compiler.queries.count + _QUERIES_A_TEST * tests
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
            if passed >= tests or unknown > self._patience(passed) or queries.count > allowance:
                break
        return Tally(passed, unknown)

    def shown(self, counterexample: Sequence[Value]) -> dict[str, str]:
        compiler = self._compiler
        compiler.fuel[0] = FUEL
        # A generated function shows the points at which it was asked, so all values come before any text.
        functions = {own: compiler.function(self.solver.variables, term) for own, term in self._claim.shown.items()}
        values = {variable: small(function(*counterexample)) for variable, function in functions.items()}
        return {own.name: self._text(own, value) for own, value in values.items()}

    def _text(self, variable: Free, value: Value) -> str:
        type_ = type_of(self._claim.shown[variable])
        text = show_value(self._compiler.context, ground_type(type_), value)
        return text if type_ is variable.type else f"\\<lambda>x y. (x, y) \\<in> {text}"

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
