"""Meets goals by computing what they determine, where chance would hardly ever meet them.

Given `xs`, the goals `halve xs = (l, r)` and `x : set l` give `l` and `r` by matching, and then each member for `x`. An
equation also takes `@` and `+` apart, and an inductive relation is asked for the arguments that are not known yet.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import TYPE_CHECKING, Protocol

from hol.evaluation.values import Value, Values, ground_type
from hol.logic import CONJ, EX, MEMBER, args_of, dest_binder, dest_eq, mk_eq
from hol.operations import MK_PAIR, joiner_of
from hol.terms import Free, Term, beta_app, frees, head_name, instantiate, mk_app, strip_app, type_of
from hol.types import Type, is_fun

if TYPE_CHECKING:
    from hol.evaluation.compiler import Compiler
    from hol.evaluation.queries import Query

# Which goal goes next: the lowest of these, and then the first.
_READY, _GUIDED, _UNGUIDED, _BLOCKED = range(4)


class Source(Protocol):
    """Where a plan gets what it cannot compute."""

    def values(self, type_: Type) -> Iterable[Value]: ...

    def answers(self, query: Query, inputs: Values) -> Iterable[Values]: ...


Step = Callable[[Values, Source], Iterable[Values]]  # gives the values of the variables that it adds


def goals_in(formula: Term, compiler: Compiler) -> Iterator[Term]:
    """Its conjuncts, with a new variable for each witness."""
    if parts := args_of(CONJ, 2, formula):
        yield from (goal for part in parts for goal in goals_in(part, compiler))
    elif binder := dest_binder(EX, formula):
        yield from goals_in(instantiate(binder.body, compiler.new_variable(binder.type)), compiler)
    elif (parts := args_of(MEMBER, 2, formula)) and (test := args_of("Set.Collect", 1, parts[1])):
        yield from goals_in(beta_app(test[0], parts[0]), compiler)
    elif (parts := args_of("Product_Type.prod.case_prod", 2, formula)) and (pair := args_of(MK_PAIR, 2, parts[1])):
        yield from goals_in(beta_app(beta_app(parts[0], pair[0]), pair[1]), compiler)
    else:
        yield formula


def matches_in(goal: Term) -> list[tuple[Term, Term]]:
    """The ways to read it as a pattern, and the value or set that this has to fit."""
    if sides := dest_eq(goal):
        return [(sides[1], sides[0]), (sides[0], sides[1])]
    return [(parts[0], parts[1])] if (parts := args_of(MEMBER, 2, goal)) else []


def can_be_matched(pattern: Term, compiler: Compiler) -> bool:
    is_joined = args_of(joiner_of(type_of(pattern)) or "", 2, pattern)
    is_built = compiler.context.is_constructed(pattern) and not is_fun(type_of(pattern))
    return isinstance(pattern, Free) or bool(is_joined) or is_built


def _splits(whole: Value) -> Iterable[Values]:
    if isinstance(whole, tuple):
        return ((whole[:cut], whole[cut:]) for cut in range(len(whole) + 1))
    return ((part, whole - part) for part in range(whole + 1))


class Plan:
    """`variables` begin with `known`, and end with all those of `goals` and `wanted`. Raises `Untestable`."""

    def __init__(
        self, compiler: Compiler, known: Sequence[Free], goals: Iterable[Term], wanted: Iterable[Free] = ()
    ) -> None:
        self._compiler = compiler
        self.variables = list(known)
        self.steps: list[Step] = []
        pending = [goal for formula in goals for goal in goals_in(formula, compiler)]
        while pending:
            delays = list(map(self._delay, pending))
            index = delays.index(min(delays))
            pending[index : index + 1] = self._take(pending[index])
        for variable in wanted:
            if variable not in self.variables:
                self._guess(variable)

    def run(self, known: Values, source: Source, start: int = 0) -> Iterator[Values]:
        if start == len(self.steps):
            yield known
            return
        for more in self.steps[start](known, source):
            self._compiler.spend()
            yield from self.run(known + more, source, start + 1)

    def _unknowns(self, term: Term) -> list[Free]:
        return [variable for variable in frees(term) if variable not in self.variables]

    def _match_in(self, goal: Term) -> tuple[Term, Term] | None:
        ready = (own for own in matches_in(goal) if not self._unknowns(own[1]))
        return next((own for own in ready if can_be_matched(own[0], self._compiler)), None)

    def _delay(self, goal: Term) -> int:
        if not self._unknowns(goal):
            return _READY
        if asked := self._compiler.queries.asked_by(goal, self.variables):
            return _GUIDED if asked.query.is_guided else _UNGUIDED
        return _READY if self._match_in(goal) else _BLOCKED

    def _take(self, goal: Term) -> list[Term]:
        """Adds a step for the goal, and gives what is left of it."""
        if asked := self._compiler.queries.asked_by(goal, self.variables):
            query, inputs = asked.query, self._compiler.functions(self.variables, asked.inputs)
            self.steps.append(lambda known, source: source.answers(query, inputs(*known)))
            return self._naming(asked.outputs)
        if not self._unknowns(goal):
            holds = self._compiler.function(self.variables, goal)
            self.steps.append(lambda known, _: [()] if holds(*known) else ())
            return []
        if found := self._match_in(goal):
            return self._match(*found) if dest_eq(goal) else self._choose(*found)
        alone = [pattern for pattern, _ in matches_in(goal)]
        self._guess(min(self._unknowns(goal), key=alone.__contains__))
        return [goal]

    def _naming(self, parts: Sequence[Term]) -> list[Term]:
        """The last step gives values for these. Those that are no new variables leave equations."""
        equations = []
        for part in parts:
            is_new = isinstance(part, Free) and part not in self.variables
            variable = part if isinstance(part, Free) and is_new else self._compiler.new_variable(type_of(part))
            self.variables.append(variable)
            equations += [] if is_new else [mk_eq(variable, part)]
        return equations

    def _match(self, pattern: Term, value: Term) -> list[Term]:
        compute, (head, parts) = self._compiler.function(self.variables, value), strip_app(pattern)
        if isinstance(pattern, Free):
            self.steps.append(lambda known, _: [(compute(*known),)])
        elif head_name(pattern) == joiner_of(type_of(pattern)):
            self.steps.append(lambda known, _: _splits(compute(*known)))
        else:
            match = self._compiler.matcher(mk_app(head, (self._compiler.new_variable(type_of(own)) for own in parts)))
            self.steps.append(lambda known, _: () if (fields := match(compute(*known))) is None else [fields])
        return self._naming(parts or [pattern] * isinstance(pattern, Free))

    def _choose(self, pattern: Term, members: Term) -> list[Term]:
        compute = self._compiler.function(self.variables, members)
        self.steps.append(lambda known, _: ((member,) for member in compute(*known)))
        return self._naming([pattern])

    def _guess(self, variable: Free) -> None:
        self._compiler.generators.of(type_ := ground_type(variable.type))
        self.steps.append(lambda _, source: ((value,) for value in source.values(type_)))
        self.variables.append(variable)
