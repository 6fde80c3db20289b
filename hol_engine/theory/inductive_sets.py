"""An inductive set as a predicate. It has an argument for each part that every mention of an element spells out."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from hol import logic
from hol.errors import Unsupported
from hol.logic import args_of, mk_member
from hol.terms import Abs, App, Free, Term, mk_app, mk_lambdas, strip_app, subterms
from hol.types import BOOL, Type, TypeCon, mk_fun, strip_fun
from hol_engine import names
from hol_engine.syntax.cases import fresh_variable
from hol_engine.syntax.trees import Refused
from hol_engine.tuples import mk_pair


class AsPredicate:
    def __init__(self, variable: Free, parameter_count: int, formulas: Sequence[Term]) -> None:
        types, result = strip_fun(variable.type)
        if not isinstance(result, TypeCon) or result.name != names.SET:
            raise Refused("what `inductive_set` defines must be a set")
        if len(types) != parameter_count:
            raise Unsupported("an inductive set with an argument that `for` does not name")
        self._set = variable
        self._parameters = [fresh_variable("p", type_) for type_ in types]
        elements = [parts[0] for formula in formulas for term in subterms(formula) if (parts := self._member(term))]
        self._shape = _common_shape(elements, result.args[0])
        self._parts = [part for part in _spelt(self._shape, self._shape) if isinstance(part, Free)]
        self.predicate = Free(f"{variable.name}.", mk_fun([*types, *(part.type for part in self._parts)], BOOL))

    def _member(self, term: Term) -> tuple[Term, ...] | None:
        parts = args_of(logic.MEMBER, 2, term)
        return parts if parts and strip_app(parts[1])[0] is self._set else None

    def rewritten(self, term: Term) -> Term:
        if parts := self._member(term):
            arguments = [*strip_app(parts[1])[1], *_spelt(self._shape, parts[0])]
            return mk_app(self.predicate, map(self.rewritten, arguments))
        if term is self._set:
            raise Unsupported("a rule that uses its set other than by membership")
        if isinstance(term, Abs):
            return Abs(term.hint, term.type, self.rewritten(term.body))
        return App(self.rewritten(term.fun), self.rewritten(term.arg)) if isinstance(term, App) else term

    def meaning(self, constant: Term) -> Term:
        """The predicate, given the constant for the set."""
        return mk_lambdas([*self._parameters, *self._parts], mk_member(self._shape, mk_app(constant, self._parameters)))


def _common_shape(elements: Sequence[Term], type_: Type) -> Term:
    """A tuple of variables that all `elements` are instances of."""
    pairs = [args_of(names.PAIR, 2, element) or () for element in elements]
    if not (pairs and all(pairs) and isinstance(type_, TypeCon)):
        return fresh_variable("a", type_)
    return mk_pair(*(_common_shape([pair[side] for pair in pairs], type_.args[side]) for side in (0, 1)))


def _spelt(shape: Term, element: Term) -> Iterator[Term]:
    if halves := args_of(names.PAIR, 2, shape):
        for half, part in zip(halves, strip_app(element)[1], strict=True):
            yield from _spelt(half, part)
    else:
        yield element
