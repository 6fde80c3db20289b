"""Functions that the theory lacks. Tests run in a context that pretends to have them, so that few are defined."""

from __future__ import annotations

from collections.abc import Callable, Collection, Iterable, Sequence
from dataclasses import dataclass

from conjectures.signature import constructors_at
from conjectures.statements import variables_for
from hol.backend import Context
from hol.definitions import Datatype, DefinedBy, Definition, Fact, Origin
from hol.logic import mk_eq
from hol.terms import App, Const, Free, Term, mk_app
from hol.types import strip_fun

Clause = Callable[[Term, Const, Sequence[Free]], Term]  # from the function, a constructor and its fields to a value


@dataclass(frozen=True, slots=True)
class Missing:
    """`constant` stands for it in the clauses, and `wish` is what it should be called."""

    wish: str
    constant: Const
    clauses: tuple[Term, ...]


def by_recursion(context: Context, wish: str, constant: Const, value: Clause, given: Sequence[Free] = ()) -> Missing:
    """On its last argument. `value` gets the function applied to the others, which are `given`."""
    function, clauses = mk_app(constant, given), []
    for constructor in constructors_at(context, strip_fun(constant.type)[0][-1]):
        fields = variables_for([*(own.type for own in given), *strip_fun(constructor.type)[0]])[len(given) :]
        clauses.append(mk_eq(App(function, mk_app(constructor, fields)), value(function, constructor, fields)))
    return Missing(wish, constant, tuple(clauses))


class Pretending(Context):
    def __init__(self, real: Context, functions: Iterable[Missing] = ()) -> None:
        self._real = real
        self.missing = {own.constant.name: own for own in functions}

    def definition(self, constant: str) -> Definition | None:
        if own := self.missing.get(constant):
            return Definition(constant, DefinedBy.PRIMREC, Origin.USER, own.clauses, is_simp=True)
        return self._real.definition(constant)

    def facts(self) -> Sequence[Fact]:
        pretended = (Fact(name, own.clauses[0], Origin.USER) for name, own in self.missing.items())
        return [*self._real.facts(), *pretended]

    def datatype(self, type_name: str) -> Datatype | None:
        return self._real.datatype(type_name)

    def size_equations(self, type_name: str) -> Sequence[Term]:
        return self._real.size_equations(type_name)

    def fact(self, name: str) -> Sequence[Fact]:
        return self._real.fact(name)

    def library_facts(self, constants: Collection[str]) -> Sequence[Fact]:
        return self._real.library_facts(constants)

    def fixed_variables(self) -> frozenset[str]:
        return self._real.fixed_variables()
