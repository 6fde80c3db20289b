"""What is declared at one place in a theory.

Each theory keeps one growing table. A scope is a list of tables, each with the number of its entries that are
visible, so taking a snapshot costs nothing and a goal never sees what follows it.
"""

from __future__ import annotations

import math
from collections.abc import Hashable, Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, Generic, Protocol, TypeVar

from hol.backend import Assumption
from hol.deadline import Deadline
from hol.definitions import Datatype, Definition, Fact, Origin
from hol.errors import Unsupported
from hol.terms import Term, Var
from hol.types import Type
from hol.types import TypeVar as HolTypeVar

V = TypeVar("V")


class Obligation(Protocol):
    """A proof that the user owes or gave. It is looked into only when a result rests on it."""

    def assumptions(self, deadline: Deadline) -> Sequence[Assumption]: ...


@dataclass(frozen=True, slots=True)
class Split:
    constant: str
    in_premises: bool


@dataclass(frozen=True, eq=False)
class Theorem:
    statement: Term
    obligation: Obligation | None = None
    consumes: int = 0
    case_names: tuple[str, ...] = ()
    split: Split | None = None
    derived: dict[Hashable, Any] = field(default_factory=dict)  # its forms as a rule, made on first use
    origin: Derivation | None = None


@dataclass(frozen=True, slots=True)
class Derivation:
    """An attribute made the theorem from this instance of another."""

    parent: Theorem
    values: Mapping[Var, Term]
    types: Mapping[HolTypeVar, Type]


@dataclass(frozen=True, slots=True)
class Named:
    name: str
    theorems: tuple[Theorem, ...]
    origin: Origin
    is_stated: bool = False


@dataclass(frozen=True, slots=True)
class Constant:
    """An abbreviation has an `expansion`, and no term ever holds it."""

    name: str
    type: Type
    expansion: Term | None = None


@dataclass(frozen=True, slots=True)
class TypeName:
    name: str
    parameters: tuple[HolTypeVar, ...]
    synonym: Type | None = None


@dataclass(frozen=True, slots=True)
class Mixfix:
    """`parts` are delimiters and, for arguments, their least priorities."""

    constant: str
    parts: tuple[str | int, ...]
    priority: int


@dataclass(frozen=True, slots=True)
class Constructors:
    """A datatype with what the methods and later definitions need of it."""

    datatype: Datatype
    exhaust: Theorem
    induct: Theorem
    live: tuple[bool, ...]  # for each parameter, whether another datatype may recurse through it
    map_constant: str | None = None
    set_constant: str | None = None
    split: Theorem | None = None  # a record has no `case`
    equations: Sequence[Theorem] = ()  # what makes two of its values equal or unequal, and the rules of `case`


@dataclass(frozen=True, slots=True)
class TerminationRule:
    """For a nested recursion Isabelle's rule also lets one assume that the inner calls end, and so differs."""

    theorem: Theorem
    is_nested: bool


@dataclass(frozen=True, slots=True)
class Gap:
    """Something that the engine passed over, and that a goal cannot do without. One of a library has no line."""

    line: int
    cause: str
    file: Path | None = None
    delimiters: tuple[str, ...] = ()  # of a notation: a text that lacks one of them does not use it


class Blocked(Unsupported):
    """What leads to a gap shares it, so that a refusal names the first cause and its line."""

    def __init__(self, what: str, gap: Gap) -> None:
        super().__init__(f"{what} depends on {gap.cause}")
        self.gap = gap


def unsupported(what: str, gap: Gap) -> Unsupported:
    return Blocked(what, gap) if gap.line else Unsupported(f"{what} {gap.cause}")


@dataclass(frozen=True, slots=True)
class Extension:
    """What one `record` command adds. The constructor's last argument holds the fields of later ones."""

    constructor: str
    fields: tuple[str, ...]


@dataclass(frozen=True)
class Kind(Generic[V]):
    name: str


CONSTANTS = Kind[Constant | Gap]("constant")  # under every name that reaches it
TYPES = Kind[TypeName | Gap]("type")
FACTS = Kind[Named | Gap]("fact")
FACT_ORDER = Kind[Named]("facts in order")
GIVEN = Kind[Theorem]("theorem")  # each that a proof may rest on, with a name or without
NOTATION = Kind[Mixfix | Gap]("notation")  # under its first delimiter
TYPE_NOTATION = Kind[Gap]("type notation")  # under its first delimiter
NOTATION_OF = Kind[Mixfix]("notation of")
ABBREVIATES = Kind[Constant]("abbreviates")  # under the constant that it stands for
DELIMITERS = Kind[str]("delimiter")  # under its first character
DATATYPES = Kind[Constructors]("datatype")
CONSTRUCTOR_OF = Kind[str]("constructor")
EXTENSIONS = Kind[Extension]("record extension")  # under its constructor and each of its fields
DEFAULT_RULES = Kind[Theorem]("default rule")  # under `induct` or `cases`, then `type` or `pred`, then the name
TERMINATION_RULES = Kind[TerminationRule]("termination")  # under the relation of the recursive calls
SIZES = Kind[Term]("size equation")  # under the datatype
CASE_OF = Kind[str]("case")
DEFINITIONS = Kind[Definition]("definition")
SIMPS = Kind[tuple[Theorem, bool]]("simp")  # under the head that it rewrites; False removes it
RULES = Kind[Theorem]("rule")  # under intro, elim, dest or split
FOREIGN = Kind[Gap]("foreign import")
CONGRUENCES = Kind[Gap]("congruence rule")  # of the user's, for the conditions of recursive calls
SIMPROCS = Kind[Gap]("simproc")
DEFAULT_SORT = Kind[Gap]("default sort")
HAS_COERCIONS = Kind[bool]("coercions")
STEMS = Kind[bool]("stem")  # under each name that a user declared


class Table:
    def __init__(self) -> None:
        self.size = 0
        self.entries: dict[tuple[str, Hashable], list[tuple[int, Any]]] = {}

    def add(self, kind: Kind[V], key: Hashable, value: V) -> None:
        self.entries.setdefault((kind.name, key), []).append((self.size, value))
        self.size += 1

    def truncate(self, size: int) -> None:
        """Forgets all that was added since it had this size."""
        for values in self.entries.values() if size < self.size else ():
            while values and values[-1][0] >= size:
                values.pop()
        self.size = size


class Scope:
    def __init__(self, layers: Sequence[tuple[Table, float]]) -> None:
        self.layers = tuple(layers)
        self.cache: dict[Hashable, Any] = {}

    @classmethod
    def of_whole(cls, tables: Sequence[Table]) -> Scope:
        """A scope that sees whatever the tables hold when it is asked."""
        return cls([(table, math.inf) for table in tables])

    def with_table(self, table: Table) -> Scope:
        return Scope([*self.layers, (table, math.inf)])

    def frozen(self) -> Scope:
        return Scope([(table, min(limit, table.size)) for table, limit in self.layers])

    def all(self, kind: Kind[V], key: Hashable = None) -> list[V]:
        """Oldest first."""
        entry = (kind.name, key)
        return [value for table, limit in self.layers for index, value in table.entries.get(entry, ()) if index < limit]

    def has(self, kind: Kind[Any], key: Hashable) -> bool:
        return self.get(kind, key) is not None

    def constructors_under(self, case_constant: str) -> Constructors | None:
        type_name = self.get(CASE_OF, case_constant)
        return self.get(DATATYPES, type_name)

    def get(self, kind: Kind[V], key: Hashable = None) -> V | None:
        for table, limit in reversed(self.layers):
            for index, value in reversed(table.entries.get((kind.name, key), ())):
                if index < limit:
                    return value  # type: ignore[no-any-return]
        return None


def access_names(long_name: str) -> list[str]:
    """`List.list.Nil` is also `Nil`, `list.Nil` and `List.Nil`. The shortest come first."""
    parts = long_name.split(".")
    names = [".".join(parts[start:]) for start in reversed(range(len(parts)))]
    return names + ([f"{parts[0]}.{parts[-1]}"] if len(parts) > 2 else [])


def facts_of(named: Named, name: str, is_simp: Sequence[bool] = ()) -> list[Fact]:
    return [
        Fact(
            name if len(named.theorems) == 1 else f"{name}({index + 1})",
            theorem.statement,
            named.origin,
            bool(is_simp) and is_simp[index],
            theorem.consumes,
            named.is_stated,
        )
        for index, theorem in enumerate(named.theorems)
    ]
