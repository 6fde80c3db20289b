"""Laws for how a function to `nat`, such as a measure, sees a helper's result: `weight (rotate t) <= weight t`."""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import suppress

from conjectures.sizes import sums_of, test_on_samples
from hol.deadline import Deadline
from hol.evaluation.solving import Solver
from hol.evaluation.testing import Tester
from hol.evaluation.values import Untestable
from hol.logic import IMP, mk_conj, mk_connective, mk_eq, mk_rule, opposite
from hol.operations import LESS, LESS_EQ, operation
from hol.terms import App, Free, Term, type_of


def observed_law(
    observer: Term,
    result: Term,
    arguments: Sequence[Free],
    premises: Sequence[Term],
    conditions: Sequence[Term],
    tester: Tester,
    deadline: Deadline,
) -> Term | None:
    """An equation; or else a bound, which is strict under the first of `conditions` that makes it so."""
    after = App(observer, result)
    sums = sums_of([App(observer, own) for own in arguments if own.type is type_of(result)])
    with tester.compiler.lock, suppress(Untestable):
        fits = test_on_samples(Solver(tester.compiler, premises, [after], arguments), tester, deadline)
        if equation := next(filter(fits, (mk_eq(after, before) for before in sums)), None):
            return mk_rule(premises, equation)
        for before in sums:
            bound, fall = operation(LESS_EQ, after, before), operation(LESS, after, before)
            if fits(bound):
                falls = (mk_connective(IMP, own, fall) for own in conditions if not fits(opposite(own)))
                strict = next(filter(fits, falls), None)
                return mk_rule(premises, fall if fits(fall) else mk_conj([bound, strict]) if strict else bound)
    return None
