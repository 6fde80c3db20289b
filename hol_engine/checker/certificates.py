"""A certificate is a graph of inferences. It is plain data: anyone may build one, and it means nothing until checked.

Each inference stands for a judgement `hypotheses |- conclusion`. It has the hypotheses of the proofs in it, but for
those that it is said to remove. For `f a = f b` from a fact `a = b`:

    Follows(mk_eq(App(f, a), App(f, b)), (Fact(mk_eq(a, b), source),))
"""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from hol.terms import Free, Term
from hol.types import Type, TypeVar

Constraint = dict[Term | None, int]  # a sum that is at most 0: each atom's coefficient, and under None the constant
Cases = list[list[Constraint]]  # all the constraints of one of the lists hold


class Invalid(Exception):
    """The certificate does not show what it claims."""


@dataclass(frozen=True, eq=False)
class Fact:
    """`|- statement`, if the caller says so of `source`. Only its schematic variables and types are general."""

    statement: Term
    source: object


@dataclass(frozen=True, eq=False)
class Assume:
    """`formula |- formula`."""

    formula: Term


@dataclass(frozen=True, eq=False)
class Discharge:
    """From `|- q`, `|- p1 --> ... --> q` without the hypotheses `p1, ...`."""

    premises: Sequence[Term]
    proof: Proof


@dataclass(frozen=True, eq=False)
class Instance:
    """Puts types for type variables, and then terms for variables."""

    proof: Proof
    types: Mapping[TypeVar, Type]
    values: Mapping[Term, Term]


@dataclass(frozen=True, eq=False)
class Example:
    """`|- (ALL x. P x) --> P value`, or `|- P value --> (EX x. P x)`."""

    quantified: Term
    value: Term


@dataclass(frozen=True, eq=False)
class Name:
    """Removes the hypothesis `P v --> (ALL x. P x)`, or `(EX x. P x) --> P v`, which some value of `v` satisfies."""

    quantified: Term
    variable: Free
    proof: Proof


@dataclass(frozen=True, eq=False)
class Abstract:
    """From `|- s = t`, `|- (%variable. s) = (%variable. t)`."""

    variable: Free
    proof: Proof


@dataclass(frozen=True, eq=False)
class Replace:
    """`|- old = new --> context old = context new`."""

    context: Term
    old: Term
    new: Term


@dataclass(frozen=True, eq=False)
class Follows:
    """`|- conclusion`, from the premises by truth tables and equality, with a case for each value of `splits`."""

    conclusion: Term
    premises: Sequence[Proof]
    splits: Sequence[Term] = ()


@dataclass(frozen=True, eq=False)
class Compute:
    """`|- formula`, which has only numerals and operations on them."""

    formula: Term


@dataclass(frozen=True, eq=False)
class Contradiction:
    """`|- l1 --> ... --> False`, for literals of linear arithmetic."""

    literals: Sequence[Term]
    refutation: Refutation


@dataclass(frozen=True, eq=False)
class Oracle:
    """`|- conclusion`, on the word of a tool that gives no proof. The checker reports its name."""

    name: str
    conclusion: Term
    premises: Sequence[Proof]


Proof = (
    Fact
    | Assume
    | Discharge
    | Instance
    | Example
    | Name
    | Abstract
    | Replace
    | Follows
    | Compute
    | Contradiction
    | Oracle
)


@dataclass(frozen=True, eq=False)
class Combination:
    """The sum of some constraints, each times a positive number."""

    parts: Sequence[tuple[int, Constraint | Combination]]


@dataclass(frozen=True, eq=False)
class ByCases:
    cases: Cases
    refutations: Sequence[Refutation]


Refutation = Combination | ByCases
