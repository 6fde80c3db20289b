"""The test data of a chain. It is made once for each type, and has sorted lists, search trees and heaps among it."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from random import Random

from conjectures.chains.containers import Containers
from conjectures.sizes import test_on
from conjectures.statements import canonical
from hol.deadline import Deadline
from hol.evaluation.arranging import Arranger
from hol.evaluation.solving import Solver
from hol.evaluation.testing import Tester
from hol.evaluation.values import Untestable, Value, Values, ground_type
from hol.terms import Free, Term, frees
from hol.types import Type

Test = Callable[[Term], bool]

_SIZES = (1, 2, 3, 5, 6)
_SAMPLES = 90
_CHANCE_OF_A_NEIGHBOUR, _FARTHEST_NEIGHBOUR = 0.3, 2  # neighbours in a pool often have the same elements


class Samples:
    """It has a compiler of its own, and serves one thread."""

    def __init__(self, containers: Containers, deadline: Deadline) -> None:
        self._containers, self._deadline = containers, deadline
        self._tester = Tester(containers.context)
        self._arranger = Arranger(containers.context, ground_type(containers.element))
        self._pools: dict[tuple[Type, tuple[Term, ...]], list[Value]] = {}
        self._tests: dict[tuple[tuple[Free, ...], tuple[Term, ...]], Test] = {}

    def test(self, variables: Sequence[Free], premises: Sequence[Term] = ()) -> Test:
        """Of claims about these variables and those that the premises determine. What cannot be run fails."""
        if (key := (tuple(variables), tuple(premises))) not in self._tests:
            try:
                solver = Solver(self._tester.compiler, premises, (), variables)
                self._tests[key] = test_on(self._rows(solver, premises), solver.variables, self._tester, self._deadline)
            except Untestable:
                self._tests[key] = lambda _: False

        def fits(claim: Term) -> bool:
            try:
                return self._tests[key](claim)
            except Untestable:
                return False

        return fits

    def _rows(self, solver: Solver, premises: Sequence[Term]) -> list[Values]:
        pools = [self._pool(own.type, [p for p in premises if frees(p) == [own]]) for own in solver.inputs]
        random, rows = Random(len(pools)), list[Values]()
        for _ in range(_SAMPLES if all(pools) else 0):
            self._deadline.check()
            place, inputs = 0, []
            for before, pool in zip([None, *pools], pools, strict=False):
                is_near = before is pool and random.random() < _CHANCE_OF_A_NEIGHBOUR
                place = place + random.randint(0, _FARTHEST_NEIGHBOUR) if is_near else random.randrange(len(pool))
                inputs.append(pool[place % len(pool)])
            rows += self._tester.compiler.evaluate(solver.solutions, inputs) or []
        return rows

    def _pool(self, type_: Type, conditions: Sequence[Term]) -> list[Value]:
        if (key := (type_, tuple(map(canonical, conditions)))) not in self._pools:
            self._pools[key] = self._meeting(type_, conditions) if conditions else self._generated(type_)
        return self._pools[key]

    def _generated(self, type_: Type) -> list[Value]:
        ground = ground_type(type_)
        values = [value for size in _SIZES for value in self._tester.compiler.generators.pool(ground, size)]
        if not self._containers.holds(type_):
            return values
        return [own for value in dict.fromkeys(values) for own in self._arranger.arrangements(ground, value)]

    def _meeting(self, type_: Type, conditions: Sequence[Term]) -> list[Value]:
        compiler = self._tester.compiler
        meets = compiler.function(frees(conditions[-1]), conditions[-1])
        return [value for value in self._pool(type_, conditions[:-1]) if compiler.evaluate(meets, value)]
