"""Where a function terminates, if it is not known to do so everywhere."""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import suppress
from itertools import combinations

from conjectures.sizes import samples_of
from hol.deadline import Deadline
from hol.evaluation.solving import Solver
from hol.evaluation.testing import Tester
from hol.evaluation.values import Untestable
from hol.operations import LESS, LESS_EQ, operation
from hol.terms import Const, Free, Term, mk_app
from hol.types import INT, NAT

_SAMPLES = 40
_MOST_CONDITIONS = 2


def conditions_to_end(
    function: Const, arguments: Sequence[Free], tester: Tester, deadline: Deadline
) -> Sequence[Term] | None:
    """The fewest signs of its numbers under which every test of it ends."""
    numbers = [own for own in arguments if own.type in (NAT, INT)]
    signs = [operation(LESS_EQ, Const("0", INT), own) for own in numbers if own.type is INT]
    signs += [operation(LESS, Const("0", own.type), own) for own in numbers]
    compiler = tester.compiler
    with compiler.lock, suppress(Untestable):
        run = compiler.function(arguments, mk_app(function, arguments))
        for conditions in (own for count in range(_MOST_CONDITIONS + 1) for own in combinations(signs, count)):
            deadline.check()
            samples = samples_of(Solver(compiler, conditions, (), arguments), tester, _SAMPLES)
            if samples and all(compiler.evaluate(run, *values) is not None for values in samples):
                return conditions
    return None
