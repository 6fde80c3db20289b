"""Refutes linear constraints by Fourier-Motzkin elimination with rounding. `checker.arithmetic` reads them."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence

from hol.caching import term_cache
from hol.deadline import Deadline
from hol.terms import Term
from hol.types import Type
from hol_engine.checker import arithmetic
from hol_engine.checker.arithmetic import Reading, add, constraints_of, is_absurd, tightened
from hol_engine.checker.certificates import Cases, Constraint
from hol_engine.names import LINORDER
from hol_engine.sorts import has_sort

_MOST_CONSTRAINTS = 400
_MOST_SPLITS = 9

Combine = Callable[..., Constraint]


def _is_linear_order(type_: Type) -> bool:
    return has_sort(type_, [LINORDER])


@term_cache(8192)
def read(formula: Term, holds: bool = True) -> Reading | None:
    return arithmetic.read(formula, _is_linear_order, holds)


def contradictory(readings: Iterable[Reading], splitting: bool = True, deadline: Deadline | None = None) -> bool:
    certain, choices = constraints_of(readings)
    return _all_refuted(certain, to_split(choices) if splitting else [], deadline)


def to_split(choices: Sequence[Cases]) -> Sequence[Cases]:
    """The goal's cases and those of outer terms are the last to be read, and the likeliest to matter."""
    return choices[::-1][:_MOST_SPLITS]


def _all_refuted(certain: list[Constraint], choices: Sequence[Cases], deadline: Deadline | None) -> bool:
    if absurdity(certain) is not None:
        return True
    if deadline:
        deadline.check()
    return bool(choices) and all(_all_refuted([*certain, *case], choices[1:], deadline) for case in choices[0])


def combined(*parts: tuple[int, Constraint]) -> Constraint:
    return tightened(add(*parts))


def absurdity(constraints: Sequence[Constraint], combine: Combine = combined) -> Constraint | None:
    """A false constraint that `combine` made from these."""
    pending = [own if tightened(own) is own else combine((1, own)) for own in constraints]
    while len(pending) <= _MOST_CONSTRAINTS:
        signs: dict[Term, list[int]] = {}
        for constraint in pending:
            if is_absurd(constraint):
                return constraint
            for atom, coefficient in constraint.items():
                if atom is not None:
                    signs.setdefault(atom, [0, 0])[coefficient > 0] += 1
        if not signs:
            return None
        one_sided = {atom for atom, counts in signs.items() if 0 in counts}
        if one_sided:
            pending = [constraint for constraint in pending if one_sided.isdisjoint(constraint)]
            continue
        chosen = min(
            signs, key=lambda atom: signs[atom][0] * signs[atom][1] * max(abs(c.get(atom, 0)) for c in pending)
        )
        upper, lower = ([c for c in pending if sign * c.get(chosen, 0) > 0] for sign in (1, -1))
        sums = (combine((-low[chosen], up), (up[chosen], low)) for up in upper for low in lower)
        pending = list({frozenset(c.items()): c for c in (*(c for c in pending if chosen not in c), *sums)}.values())
    return None
