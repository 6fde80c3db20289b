"""Certificates for linear arithmetic: the search's elimination, run again with each sum remembered."""

from __future__ import annotations

from collections.abc import Sequence

from hol.logic import FALSE, TRUE, mk_eq, mk_not
from hol.terms import App, Term, eta_normal, substitute, type_of
from hol.types import BOOL
from hol_engine.certifying.arguments import Argument
from hol_engine.checker.arithmetic import constraints_of
from hol_engine.checker.certificates import (
    ByCases,
    Cases,
    Combination,
    Constraint,
    Contradiction,
    Instance,
    Proof,
    Refutation,
)
from hol_engine.methods import linear
from hol_engine.methods.numerals import summands
from hol_engine.syntax.cases import fresh_variable


def contradiction(literals: Sequence[Term]) -> Proof:
    """The last literal is the denied goal."""
    readings = {literal: reading for literal in literals if (reading := linear.read(eta_normal(literal)))}
    certain, choices = constraints_of(readings.values())
    own = [reading.cases] if (reading := readings.get(literals[-1])) and len(reading.cases) > 1 else []
    found = _refutation(certain, own) or _refutation(certain, linear.to_split(choices))
    return Contradiction(list(readings), found or Combination([]))  # which the checker will refuse


def _refutation(certain: list[Constraint], choices: Sequence[Cases]) -> Refutation | None:
    made: dict[int, tuple[Constraint, Combination]] = {}  # by identity; each is kept, so that none is reused

    def derivation(constraint: Constraint) -> Constraint | Combination:
        return made[id(constraint)][1] if id(constraint) in made else constraint

    def combine(*parts: tuple[int, Constraint]) -> Constraint:
        result = linear.combined(*parts)
        made[id(result)] = result, Combination([(factor, derivation(part)) for factor, part in parts])
        return result

    if (absurd := linear.absurdity(certain, combine)) is not None:
        return Combination([(1, derivation(absurd))])
    refutations = []
    for case in choices[0] if choices else ():
        if (own := _refutation([*certain, *case], choices[1:])) is None:
            return None
        refutations.append(own)
    return ByCases(choices[0], refutations) if choices else None


def linear_equation(term: App, result: Term) -> Proof:
    """`term = result`, for numbers or comparisons that differ only in how their summands are arranged.

    The summands become variables meanwhile, so that the cases of those inside them are not split.
    """
    parts = {atom for side in term.args for atom, _ in summands(side, 1) if atom is not None}
    # A part such as the `2 * n` of `3 * (2 * n)` may turn up in the result as the sum of others.
    atoms = {atom for atom in parts if list(summands(atom, 1)) == [(atom, 1)]}
    variables: dict[Term, Term] = {atom: fresh_variable("x", type_of(atom)) for atom in atoms}
    left, right = (substitute(side, variables) for side in (term, result))
    argument = Argument()
    if type_of(term) is BOOL:
        if result is not TRUE:
            argument.use(contradiction([left, mk_not(right)]))
        if result is not FALSE:
            argument.use(contradiction([right, mk_not(left)]))
    else:
        argument.use(contradiction([mk_not(mk_eq(left, right))]))
    return Instance(argument.equate(left, right), {}, {variable: atom for atom, variable in variables.items()})
