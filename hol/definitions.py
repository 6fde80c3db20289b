"""What a back end knows of a theory's constants, datatypes and facts.

Statements use schematic variables (`Var`, `?'a`) for what is general in them. The names of facts are spelt so that
they can go into a proof method at the goal that was asked about.
"""

from __future__ import annotations

from dataclasses import dataclass
from enum import Enum

from hol.terms import Const, Term
from hol.types import TypeCon


class Origin(Enum):
    PROOF = "proof"  # noted inside the proof that encloses the goal
    USER = "user"  # the theory itself, or an import that was read from source
    LIBRARY = "library"


@dataclass(frozen=True, slots=True)
class Fact:
    """One theorem. A member of a list is named with its index, as in `rev.simps(2)`."""

    name: str
    statement: Term
    origin: Origin
    is_simp: bool = False
    consumes: int = 0  # for an induction or case rule, how many chained facts it takes
    is_stated: bool = False  # by `lemma` and its like, not derived by a definition


class DefinedBy(Enum):
    FUN = "fun"  # `function` too
    PRIMREC = "primrec"
    DEFINITION = "definition"
    INDUCTIVE = "inductive"
    COINDUCTIVE = "coinductive"
    OTHER = "other"


@dataclass(frozen=True, slots=True)
class Definition:
    """`clauses` are equations that do not overlap, or introduction rules. Cases that they omit are unspecified."""

    name: str
    defined_by: DefinedBy
    origin: Origin
    clauses: tuple[Term, ...]
    unfold: str | None = None  # the fact that holds the clauses: `f_def`, `f.simps`, `p.intros`
    is_simp: bool = False  # the simplifier uses the clauses unasked
    induction_rules: tuple[Fact, ...] = ()
    case_rules: tuple[Fact, ...] = ()
    parameters: int = 0  # leading arguments that a locale or a `for` clause fixes


@dataclass(frozen=True, slots=True)
class Datatype:
    """A free type. `nat` counts as one, with the constructors `0` and `Suc`; so do `bool` and pairs."""

    type: TypeCon
    origin: Origin
    constructors: tuple[Const, ...]
    case_constant: str
    selectors: tuple[tuple[str, ...], ...] = ()  # for each constructor, if the type has selectors
    split: str | None = None  # the fact that splits its case expressions, in premises too: `list.splits`
    induction_rules: tuple[Fact, ...] = ()
