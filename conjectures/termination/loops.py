"""Finds an input on which a recursion never ends. What it finds is certain, since it refutes the goal.

It follows the calls from small inputs, and accepts three kinds of evidence:

- a call that comes back with the same arguments, apart from those that decide nothing, such as an accumulator;
- one that comes back with its numbers shifted, if every further shift takes the same way: `f -1`, `f -4`, `f -7`;
- a clause that always calls an instance of its own pattern.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass
from functools import reduce
from itertools import chain, islice

from conjectures.termination.recursion import Call, Place, Recursion
from hol.backend import Context, State
from hol.deadline import Deadline
from hol.evaluation.compiler import Compiler, ground_type
from hol.evaluation.drifting import Drifting, drifting
from hol.evaluation.solving import Solver
from hol.evaluation.testing import Tester
from hol.evaluation.values import NO_VALUE, Untestable, Value, Values, parts_of, show_value, small
from hol.terms import Free, Term, Var, frees, match, substitute
from hol.types import INT, NAT, is_fun

_STARTS, _STEPS_FROM_A_START, _LONGEST_WAY = 40, 30, 12


@dataclass(frozen=True, slots=True)
class Loop:
    counterexample: dict[str, str]
    account: str


class _Step:
    """A call, compiled. Raises `Untestable`."""

    def __init__(self, call: Call, compiler: Compiler) -> None:
        self.call, self._compiler = call, compiler
        given = [variable for pattern in call.patterns for variable in frees(pattern)]
        self._solver = Solver(compiler, call.conditions, call.arguments, given)
        mentioned = {variable for term in (*given, *call.conditions, *call.arguments) for variable in frees(term)}
        if len(set(given)) < len(given) or not mentioned <= {*call.variables}:
            raise Untestable("a call that depends on its scope")
        self._matchers = [compiler.matcher(pattern) for pattern in call.patterns]
        self._arguments = compiler.functions(self._solver.variables, call.arguments)
        unbound = self._solver.inputs[len(given) :]
        self._arbitrary = [compiler.generators.sample(ground_type(variable.type))[0][0] for variable in unbound]

    def after(self, values: Values) -> list[Values]:
        """The arguments of some of the calls that it makes."""
        return self._compiler.evaluate(self._calls_from, values) or []

    def _calls_from(self, values: Values) -> list[Values]:
        matches = [own(value) for own, value in zip(self._matchers, values, strict=True)]
        if any(parts is None for parts in matches):
            return []
        solutions = self._solver.solutions([*chain(*filter(None, matches)), *self._arbitrary])
        return [small(self._arguments(*known)) for known in solutions]


@dataclass(frozen=True, slots=True)
class _Visit:
    place: Place
    values: Values
    reached_by: _Step | None = None


def _deciding(calls: Sequence[Call]) -> set[tuple[Place, int]]:
    """The arguments that have some bearing on which calls are made."""
    found: set[tuple[Place, int]] = set()
    while True:
        known = len(found)
        for call in calls:
            passed = [argument for index, argument in enumerate(call.arguments) if (call.callee, index) in found]
            needed = {variable for term in (*call.conditions, *passed) for variable in frees(term)}
            patterns = enumerate(call.patterns)
            found |= {(call.caller, index) for index, own in patterns if own in needed or not isinstance(own, Free)}
        if len(found) == known:
            return found


def _calls_own_pattern(call: Call) -> bool:
    general: dict[Term, Term] = {variable: Var(f"?{variable.name}", variable.type) for variable in call.variables}
    values: dict[Var, Term] = {}
    pairs = zip(call.patterns, call.arguments, strict=False)
    is_plain = call.caller == call.callee and not call.conditions
    return is_plain and all(match(substitute(pattern, general), argument, values, {}) for pattern, argument in pairs)


class _Finder:
    def __init__(self, recursion: Recursion, tester: Tester, deadline: Deadline) -> None:
        self._recursion, self._tester, self._deadline = recursion, tester, deadline
        self._steps: list[_Step] = []
        for call in recursion.calls:
            with suppress(Untestable):
                self._steps.append(_Step(call, tester.compiler))
        self._deciding = _deciding([step.call for step in self._steps])

    def endless_ways(self) -> Iterator[Sequence[_Visit]]:
        """Each from a call to the next of its kind."""
        conditions = [condition for step in self._steps for condition in step.call.conditions]
        for place in dict.fromkeys(step.call.caller for step in self._steps):
            types = [ground_type(parameter.type) for parameter in self._recursion.parameters[place]]
            ordinary = self._tester.assignments(types, _STARTS, stored=False)
            for start in chain(ordinary, self._tester.around_numerals(types, conditions, _STARTS)):
                self._deadline.check()
                for way in islice(self._ways([_Visit(place, tuple(start))]), _STEPS_FROM_A_START):
                    yield from (way[index:] for index in range(len(way) - 1) if self._repeats(way[index:]))

    def _ways(self, way: list[_Visit]) -> Iterator[list[_Visit]]:
        steps = (step for step in self._steps if step.call.caller == way[-1].place and len(way) < _LONGEST_WAY)
        longer = [[*way, _Visit(step.call.callee, own, step)] for step in steps for own in step.after(way[-1].values)]
        yield from longer
        for own in longer:
            yield from self._ways(own)

    def _repeats(self, way: Sequence[_Visit]) -> bool:
        first, last = way[0], way[-1]
        if first.place != last.place:
            return False
        if len(way) == 2 and last.reached_by and _calls_own_pattern(last.reached_by.call):
            return True
        deciding = [index for index in range(len(first.values)) if (first.place, index) in self._deciding]
        changed = [index for index in deciding if first.values[index] != last.values[index]]
        return not changed or self._drifts(way, deciding, changed)

    def _drifts(self, way: Sequence[_Visit], deciding: Sequence[int], changed: Sequence[int]) -> bool:
        parameters = self._recursion.parameters[way[0].place]
        start, goal = list(way[0].values), list(way[-1].values)
        for index in changed:
            type_ = parameters[index].type
            if not (type_ is INT or (type_ is NAT and start[index] < goal[index])):
                return False
            shift = goal[index] - start[index]
            start[index], goal[index] = Drifting(start[index], shift), Drifting(goal[index], shift)
        with suppress(TypeError, *NO_VALUE):
            reached = [tuple(start)]
            for step in filter(None, (visit.reached_by for visit in way[1:])):
                reached = [after for values in reached for after in step.after(values)][:_STEPS_FROM_A_START]
            return any(all(_is_same(values[index], goal[index]) for index in deciding) for values in reached)
        return False


def _is_same(value: Value, other: Value) -> bool:
    return bool(drifting(value) == other if isinstance(other, Drifting) else value == other)


def _shown(context: Context, parameters: Sequence[Free], visit: _Visit) -> dict[str, str]:
    """A mutual function's arguments are shown as the goal has them, within a sum."""
    pairs = list(zip(parameters, visit.values, strict=True))
    texts = {own.name: show_value(context, ground_type(own.type), value) for own, value in pairs}
    if not visit.place:
        return texts
    packed = reduce(lambda text, side: f"In{'lr'[side]} ({text})", reversed(visit.place), ", ".join(texts.values()))
    return {"x": packed}


def find_loop(state: State, recursion: Recursion, tester: Tester, deadline: Deadline) -> Loop | None:
    context = state.context
    if state.chained or state.assumptions != () or not context.knows_all_constants:
        return None
    with tester.compiler.lock, suppress(Untestable):
        for way in _Finder(recursion, tester, deadline).endless_ways():
            parameters = recursion.parameters[way[0].place]
            # A function that was computed on the way cannot be shown.
            has_functions = any(is_fun(part) for own in parameters for part in parts_of(context, ground_type(own.type)))
            if way[0].reached_by and has_functions:
                continue
            first, again = (_shown(context, parameters, visit) for visit in (way[0], way[-1]))
            values = ", ".join(f"{name} = {value}" for name, value in again.items())
            sequel = "itself" if again == first else "another" if has_functions else f"one with {values}"
            return Loop(first, f"{recursion.name} loops: this call leads to {sequel}, and so on for ever")
    return None
