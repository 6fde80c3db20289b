"""Definitions and facts, asked of Isabelle once for each goal."""

from __future__ import annotations

from collections.abc import Callable, Collection, Hashable, Sequence
from typing import Any, TypeVar, cast

from hol.backend import Context
from hol.definitions import Datatype, DefinedBy, Definition, Fact, Origin
from hol.logic import LOGICAL
from hol.precedents import Precedent
from hol.scanner import quote
from hol.terms import Const
from hol.types import TypeCon
from isabelle_driver import pieces
from isabelle_driver.handle import Handle
from isabelle_driver.service import Service
from isabelle_driver.service import StatementCache as StatementCache
from isabelle_driver.wire import decode_term, decode_type

T = TypeVar("T")

# What the wire format hides from Python.
_UNSEEN = ("HOL.Trueprop", "Groups.zero_class.zero", "Groups.one_class.one", "Num.numeral_class.numeral")
_DIGITS = ("Num.num.One", "Num.num.Bit0", "Num.num.Bit1")


class IsabelleContext(Context):
    """`state` is the goal's; `before` precedes its statement, which names the locale `target` if it has one."""

    def __init__(
        self,
        state: Handle,
        before: Handle,
        target: str | None,
        service: Service,
        precedents: Callable[[], Sequence[Precedent]] = tuple,
    ) -> None:
        self._precedents = precedents
        self._state = state
        self._before = before
        self._target = f"(in {target})" if target else ""
        self.service = service
        self._answers: dict[Hashable, Any] = {}

    @property
    def outer(self) -> Handle:
        """A state with the scope that a new lemma would have."""
        return self._once("outer", lambda: self.state_lemma("HOL.True"))

    def state_lemma(self, statement: str) -> Handle:
        return self._before.run(f"lemma {self._target} {quote(statement)}")

    def _once(self, key: Hashable, compute: Callable[[], T]) -> T:
        if key not in self._answers:
            self._answers.setdefault(key, compute())
        return cast(T, self._answers[key])

    def _ask(self, read: Callable[[Any], T], operation: str, *words: str) -> T:
        request = (operation, self._state.name, *words)
        return self._once(request, lambda: read(self._state.channel.request(request).value))

    def definition(self, constant: str) -> Definition | None:
        def read(data: Any) -> Definition | None:
            if data is None or not data["clauses"]:
                return None
            return Definition(
                constant,
                DefinedBy(data["kind"]),
                Origin(data["origin"]),
                tuple(map(decode_term, data["clauses"])),
                data["unfold"],
                data["is_simp"],
                self._read_facts(data["inductions"]),
                self._read_facts(data["cases"]),
                data["parameters"],
            )

        if constant in LOGICAL or constant.isdecimal() or pieces.DEFINITIONS in self.service.missing:
            return None
        return self._ask(read, "definition", constant)

    def datatype(self, type_name: str) -> Datatype | None:
        def read(data: Any) -> Datatype | None:
            if data is None:
                return None
            return Datatype(
                cast(TypeCon, decode_type(data["type"])),
                Origin(data["origin"]),
                tuple(cast(Const, decode_term(constructor)) for constructor in data["constructors"]),
                data["case"],
                tuple(map(tuple, data["selectors"])),
                data["split"],
                self._read_facts(data["inductions"]),
            )

        return None if pieces.DEFINITIONS in self.service.missing else self._ask(read, "datatype", type_name)

    def fact(self, name: str) -> Sequence[Fact]:
        base, bracket, index = name.partition("(")
        facts = self._ask(self._read_facts, "fact", base.strip('"'))
        return [fact for fact in facts if fact.name.endswith(bracket + index)] if bracket else facts

    def facts(self) -> Sequence[Fact]:
        return () if pieces.LIBRARY in self.service.missing else self._ask(self._read_facts, "facts", self.outer.name)

    def library_facts(self, constants: Collection[str]) -> Sequence[Fact]:
        if pieces.LIBRARY in self.service.missing:
            return ()
        return self._ask(self._read_facts, "library_facts", *sorted({*constants, *LOGICAL, *_UNSEEN, *_DIGITS}))

    def fixed_variables(self) -> frozenset[str]:
        outer = self.outer
        return self._once("fixes", lambda: frozenset(outer.channel.request(["fixes", outer.name]).value))

    def precedents(self) -> Sequence[Precedent]:
        return self._precedents()

    def _read_facts(self, groups: Any) -> tuple[Fact, ...]:
        numbers = [entry[0] for _, _, entries in groups for entry in entries if isinstance(entry[0], int)]
        known = self.service.statements.fetch(self._state, numbers)
        return tuple(
            Fact(
                name if len(entries) == 1 else f"{name}({index})",
                known[statement] if isinstance(statement, int) else decode_term(statement),
                Origin(origin),
                *flags,
            )
            for name, origin, entries in groups
            for index, (statement, *flags) in enumerate(entries, 1)
            if not isinstance(statement, int) or statement in known
        )
