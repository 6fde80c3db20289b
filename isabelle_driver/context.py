"""Definitions and facts, asked of Isabelle once for each goal."""

from __future__ import annotations

import contextlib
import threading
from collections.abc import Callable, Collection, Hashable, Iterable, Mapping, Sequence
from typing import Any, TypeVar, cast

from hol.backend import Context
from hol.definitions import Datatype, DefinedBy, Definition, Fact, Origin
from hol.errors import BackendFault, Rejected
from hol.logic import LOGICAL
from hol.precedents import Precedent
from hol.scanner import quote
from hol.terms import Const, Term, constants, frees
from hol.types import TypeCon, strip_fun
from isabelle_driver import pieces
from isabelle_driver.descriptions import read_datatype, read_definition, read_facts
from isabelle_driver.handle import Handle
from isabelle_driver.printing import printed, read_back
from isabelle_driver.service import Service
from isabelle_driver.service import StatementCache as StatementCache

T = TypeVar("T")

_CONSTANT, _TYPE, _FACT = "constant", "type", "fact"
_PREFETCHED_DEPTH = 2

# What the wire format hides from Python.
_UNSEEN = ("HOL.Trueprop", "Groups.zero_class.zero", "Groups.one_class.one", "Num.numeral_class.numeral")
_DIGITS = ("Num.num.One", "Num.num.Bit0", "Num.num.Bit1")


class IsabelleContext(Context):
    """`state` is the goal's; `before` precedes its statement or notepad. The statement may name a locale `target`.

    `latest` is a state of the same theory that has every name which `state` has. Only those names are taken from it.
    """

    def __init__(
        self,
        state: Handle,
        before: Handle,
        target: str | None,
        service: Service,
        precedents: Callable[[], Sequence[Precedent]] = tuple,
        is_in_notepad: bool = False,
        latest: Handle | None = None,
    ) -> None:
        self._latest = latest or state
        self._is_in_notepad = is_in_notepad
        self._precedents = precedents
        self._state = state
        self._before = before
        self._target = f"(in {target})" if target else ""
        self.service = service
        self._answers: dict[Hashable, Any] = {}
        self._locks: dict[Hashable, threading.Lock] = {}

    @property
    def outer(self) -> Handle:
        """A state with the scope that a new lemma would have."""
        return self._once("outer", lambda: self._stating("HOL.True"))

    def state_lemma(self, statement: str) -> Handle:
        if self._is_in_notepad:
            raise Rejected("no lemma can be stated in a notepad")
        return self._stating(statement)

    def _stating(self, statement: str) -> Handle:
        return self._before.run(f"lemma {self._target} {quote(statement)}")

    def _text_of(self, statement: Term) -> str | None:
        return self._once(("text", statement), lambda: read_back("show_statement", self.outer, statement))

    def show_statement(self, statement: Term) -> str:
        return self._text_of(statement) or printed("display", self.outer, statement)

    def readable_text(self, statement: Term) -> str:
        """Raises `Rejected`, since a lemma is stated with no time limit."""
        if (text := self._text_of(statement)) is None:
            raise Rejected("Isabelle takes too long to read this statement")
        return text

    def holder_of(self, name: str, statement: Term) -> Handle:
        """A state that has `statement` as a fact, on trust. Others borrow it from there, so it is read only once."""

        def made() -> Handle:
            return Handle(self.outer.channel, ["with_lemma", self.outer.name, name, self.readable_text(statement)])

        return self._once(("holder", name, statement), made)

    def _once(self, key: Hashable, compute: Callable[[], T]) -> T:
        if key not in self._answers:
            # Two threads often want one answer at the same moment.
            with self._locks.setdefault(key, threading.Lock()):
                if key not in self._answers:
                    self._answers[key] = compute()
        return cast(T, self._answers[key])

    def _ask(self, read: Callable[[Any], T], operation: str, *words: str) -> T:
        request = (operation, self._state.name, *words)
        return self._once(request, lambda: read(self._state.channel.request(request).value))

    def _described(self, wanted: Iterable[tuple[str, str]]) -> list[Definition | Datatype | None]:
        """By kind and name, in one request. Isabelle is asked at each goal, since a rule may leave the simplifier."""
        wanted = list(wanted)
        if pieces.DEFINITIONS in self.service.missing:
            return [None] * len(wanted)
        if missing := [key for key in wanted if key not in self._answers]:
            request = ["describe", self._state.name, *(word for key in missing for word in key)]
            for (kind, name), text in zip(missing, self._state.channel.request(request).value, strict=True):
                self._answers[kind, name] = read_definition(name, text) if kind == _CONSTANT else read_datatype(text)
        return [self._answers[key] for key in wanted]

    def _description(self, kind: str, name: str) -> object:
        key = (kind, name)
        return self._answers[key] if key in self._answers else self._described([key])[0]

    def prefetch(self, terms: Sequence[Term]) -> None:
        """With the constants that the user's definitions call."""
        self._once("prefetched", threading.Thread(target=self._fetch_rules, name="rules", daemon=True).start)
        for _ in range(_PREFETCHED_DEPTH):
            atoms = [atom for term in terms for atom in (*constants(term), *frees(term))]
            names = (atom.name for atom in atoms if isinstance(atom, Const) and _may_be_defined(atom.name))
            results = (strip_fun(atom.type)[1] for atom in atoms)
            types = (type_.name for type_ in results if isinstance(type_, TypeCon))
            keys = dict.fromkeys([*((_CONSTANT, name) for name in names), *((_TYPE, name) for name in types)])
            found = self._described(key for key in keys if key not in self._answers)
            own = (one for one in found if isinstance(one, Definition) and one.origin is not Origin.LIBRARY)
            terms = [clause for one in own if one.defined_by is not DefinedBy.INDUCTIVE for clause in one.clauses]

    def _fetch_rules(self) -> None:
        """On the other core. Whoever needs them meets the fault again."""
        with contextlib.suppress(BackendFault, Rejected):
            self.rules()

    def definition(self, constant: str) -> Definition | None:
        return cast(Definition | None, self._description(_CONSTANT, constant)) if _may_be_defined(constant) else None

    def datatype(self, type_name: str) -> Datatype | None:
        return cast(Datatype | None, self._description(_TYPE, type_name))

    def fact(self, name: str) -> Sequence[Fact]:
        base, bracket, index = name.partition("(")
        self.prefetch_facts([base])
        facts: Sequence[Fact] = self._answers[_FACT, base.strip('"')]
        return [fact for fact in facts if fact.name.endswith(bracket + index)] if bracket else facts

    def prefetch_facts(self, names: Collection[str]) -> None:
        bare = (name.partition("(")[0].strip('"') for name in names)
        if missing := [name for name in bare if (_FACT, name) not in self._answers]:
            found = self._state.channel.request(["named", self._state.name, *missing]).value
            numbered = self._statements_of([group for groups in found for group in groups])
            for name, groups in zip(missing, found, strict=True):
                self._answers[_FACT, name] = read_facts(groups, numbered)

    def facts(self) -> Sequence[Fact]:
        return self._users("facts")

    def rules(self) -> Sequence[Fact]:
        return self._users("rules")

    def _users(self, operation: str) -> Sequence[Fact]:
        if pieces.LIBRARY in self.service.missing:
            return ()
        return self._ask(self._read_facts, operation, self.outer.name, self._latest.name)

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
        return read_facts(groups, self._statements_of(groups))

    def _statements_of(self, groups: Any) -> Mapping[int, Term]:
        numbers = [entry[0] for _, _, entries in groups for entry in entries if isinstance(entry[0], int)]
        return self.service.statements.fetch(self._state, numbers)


def _may_be_defined(constant: str) -> bool:
    return constant not in LOGICAL and not constant.isdecimal()
