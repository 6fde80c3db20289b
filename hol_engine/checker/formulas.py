"""Admits terms into the checker: each must be closed and well typed, and is then kept in one normal form.

The normal form has no beta or eta redex, and has HOL's connectives for those of Pure: `!!x. P x ==> Q` is `ALL x. P x
--> Q`. Terms are hash-consed, so two normal terms mean the same for that reason exactly when they are one object.
"""

from __future__ import annotations

from collections.abc import Iterable
from typing import Protocol

from hol import logic
from hol.terms import Abs, App, Bound, Const, Term, eta_contract, instantiate
from hol.types import BOOL, Type, TypeCon, TypeVar, is_fun, match_type, mk_fun
from hol_engine.checker.certificates import Fact, Invalid

_IN_HOL = {logic.META_IMP: logic.IMP, logic.META_ALL: logic.ALL, logic.META_EQ: logic.EQ, logic.META_CONJ: logic.CONJ}


class Theory(Protocol):
    """All that the checker takes on trust."""

    def type_of_constant(self, name: str) -> Type | None:
        """Its most general type, with schematic type variables."""

    def has_sort(self, type_: Type, sort: tuple[str, ...]) -> bool: ...

    def has_fact(self, fact: Fact) -> bool: ...


def require(condition: object, complaint: str) -> None:
    if not condition:
        raise Invalid(complaint)


class Formulas:
    def __init__(self, theory: Theory) -> None:
        self._theory = theory
        self._types: dict[Term, Type] = {}
        self._normal: dict[Term, Term] = {}

    def admit(self, term: Term, type_: Type | None = BOOL) -> Term:
        """The normal form of `term`, which must have `type_` unless that is None."""
        found = self.type_of(term)
        require(type_ in (None, found), "a term has the wrong type")
        return self.normal(term)

    def type_of(self, term: Term, binders: tuple[Type, ...] = ()) -> Type:
        if term in self._types:
            return self._types[term]
        if isinstance(term, Bound):
            require(term.index < len(binders), "a bound variable has no binder")
            return binders[term.index]
        if isinstance(term, App):
            function = self.type_of(term.fun, binders)
            if not (isinstance(function, TypeCon) and is_fun(function)):
                raise Invalid("what is applied is no function")
            require(function.args[0] is self.type_of(term.arg, binders), "an argument has the wrong type")
            type_ = function.args[1]
        elif isinstance(term, Abs):
            type_ = mk_fun([term.type], self.type_of(term.body, (term.type, *binders)))
        else:
            require(not isinstance(term, Const) or self._is_declared(term), f"no constant {term} has this type")
            type_ = term.type
        if not term.loose:
            self._types[term] = type_
        return type_

    def _is_declared(self, constant: Const) -> bool:
        if constant.name.isdecimal():
            return True  # a numeral means something only at nat and int
        general, types = self._theory.type_of_constant(constant.name), dict[TypeVar, Type]()
        return general is not None and match_type(general, constant.type, types) and self.respects_sorts(types.items())

    def respects_sorts(self, types: Iterable[tuple[TypeVar, Type]]) -> bool:
        return all(self._theory.has_sort(type_, variable.sort) for variable, type_ in types)

    def normal(self, term: Term) -> Term:
        """For a term that is known to be well typed."""
        result = self._normal.get(term)
        if result is None:
            if isinstance(term, App):
                function, argument = self.normal(term.fun), self.normal(term.arg)
                result = (
                    self.normal(instantiate(function.body, argument))
                    if isinstance(function, Abs)
                    else App(function, argument)
                )
            elif isinstance(term, Abs):
                result = eta_contract(Abs(term.hint, term.type, self.normal(term.body)))
            elif isinstance(term, Const) and term.name in _IN_HOL:
                result = Const(_IN_HOL[term.name], term.type)
            else:
                result = term
            self._normal[term] = result
        return result
