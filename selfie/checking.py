"""Type inference for SeLFiE, and the rule that no occurrence passes into a definitional quantifier.

An occurrence is a place in one statement, so it means nothing in the clauses of a definition. It may neither be an
argument of the quantifier nor be mentioned by its function.
"""

from __future__ import annotations

import difflib
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from selfie.atoms import ATOMS, NUMBER, OCCURRENCE, TERM
from selfie.syntax import (
    Call,
    Connective,
    Declaration,
    Definitional,
    Expression,
    Lambda,
    Literal,
    Name,
    Quantifier,
    Text,
)

ASSERTION = "assertion"


@dataclass(eq=False)
class _Unknown:
    value: Sort | None = None


@dataclass(frozen=True)
class _Function:
    parameters: tuple[Sort, ...]


Sort = str | _Unknown | _Function


@dataclass(frozen=True)
class _Variable:
    sort: Sort
    level: int  # how many definitional quantifiers enclose its binder


@dataclass(frozen=True)
class _Crossing:
    sort: Sort
    text: Text
    offset: int


def _resolved(sort: Sort) -> Sort:
    while isinstance(sort, _Unknown) and sort.value is not None:
        sort = sort.value
    return sort


def _describe(sort: Sort) -> str:
    sort = _resolved(sort)
    if isinstance(sort, _Function):
        return f"a function of [{', '.join(_describe(p).partition(' ')[2] for p in sort.parameters)}]"
    return "any value" if isinstance(sort, _Unknown) else f"{'an' if sort == ASSERTION else 'a'} {sort}"


def _occurs(unknown: _Unknown, sort: Sort) -> bool:
    sort = _resolved(sort)
    return sort is unknown or (isinstance(sort, _Function) and any(_occurs(unknown, p) for p in sort.parameters))


def _unify(left: Sort, right: Sort) -> bool:
    left, right = _resolved(left), _resolved(right)
    if left is right:
        return True
    if isinstance(left, _Unknown):
        if _occurs(left, right):
            return False
        left.value = right
        return True
    if isinstance(right, _Unknown):
        return _unify(right, left)
    if isinstance(left, _Function) and isinstance(right, _Function):
        pairs = zip(left.parameters, right.parameters, strict=False)
        return len(left.parameters) == len(right.parameters) and all(_unify(*pair) for pair in pairs)
    return left == right


def check(declarations: Sequence[Declaration]) -> None:
    """Raises `InputError` at the first fault. Declarations may use each other in any order."""
    sorts: dict[str, Sort] = {name: _Function(atom.sorts) for name, atom in ATOMS.items()}
    for declaration in declarations:
        name, body = declaration.name, declaration.body
        if name.text in sorts:
            raise declaration.text.error(name.offset, f"`{name.text}` is defined already")
        is_function = isinstance(body, Lambda) and declaration.weight is None
        sorts[name.text] = (
            _Function(tuple(_Unknown() for _ in body.parameters))
            if isinstance(body, Lambda) and is_function
            else ASSERTION
        )
    crossings: list[_Crossing] = []
    for declaration in declarations:
        _Checker(declaration.text, sorts, crossings).expect(declaration.body, sorts[declaration.name.text], {}, 0)
    for crossing in crossings:
        sort = _resolved(crossing.sort)
        if sort == OCCURRENCE or isinstance(sort, _Function):
            what = "an occurrence" if sort == OCCURRENCE else "a local function"
            raise crossing.text.error(
                crossing.offset, f"{what} cannot pass into a definitional quantifier; pass a term or a number"
            )


class _Checker:
    def __init__(self, text: Text, sorts: Mapping[str, Sort], crossings: list[_Crossing]) -> None:
        self._text = text
        self._sorts = sorts
        self._crossings = crossings

    def expect(self, node: Expression, wanted: Sort, scope: Mapping[str, _Variable], level: int) -> None:
        found = self._infer(node, wanted, scope, level)
        if not _unify(found, wanted):
            raise self._text.error(node.offset, f"expected {_describe(wanted)}, found {_describe(found)}")

    def _infer(self, node: Expression, wanted: Sort, scope: Mapping[str, _Variable], level: int) -> Sort:
        match node:
            case Literal(value):
                return ASSERTION if isinstance(value, bool) else NUMBER
            case Name():
                return self._look_up(node, scope, level)
            case Connective(_, operands):
                for operand in operands:
                    self.expect(operand, ASSERTION, scope, level)
            case Quantifier(_, variable, sort, within, body):
                if isinstance(within, Name):
                    self.expect(within, TERM, scope, level)
                self.expect(body, ASSERTION, {**scope, variable: _Variable(sort, level)}, level)
            case Lambda(parameters, body):
                if len(set(parameters)) < len(parameters):
                    raise self._text.error(node.offset, "two parameters have the same name")
                function = _Function(tuple(_Unknown() for _ in parameters))
                _unify(function, wanted)
                inner = {
                    name: _Variable(sort, level) for name, sort in zip(parameters, function.parameters, strict=True)
                }
                self.expect(body, ASSERTION, {**scope, **inner}, level)
                return function
            case Call(callee, arguments):
                self._apply(callee, arguments, scope, level, level)
            case Definitional(_, constant, callee, arguments):
                self.expect(constant, TERM, scope, level)
                for argument in arguments:
                    sort_passed = _Unknown()
                    self.expect(argument, sort_passed, scope, level)
                    self._crossings.append(_Crossing(sort_passed, self._text, argument.offset))
                    if _resolved(sort_passed) == OCCURRENCE:
                        return ASSERTION
                self._apply(callee, arguments, scope, level, level + 1)
        return ASSERTION

    def _apply(
        self,
        callee: Expression,
        arguments: Sequence[Expression],
        scope: Mapping[str, _Variable],
        level: int,
        inner: int,
    ) -> None:
        function = _Function(tuple(_Unknown() for _ in arguments))
        self.expect(callee, function, scope, inner)
        for argument, sort in zip(arguments, function.parameters, strict=True):
            self.expect(argument, sort, scope, level)

    def _look_up(self, name: Name, scope: Mapping[str, _Variable], level: int) -> Sort:
        if variable := scope.get(name.text):
            if variable.level < level:
                self._crossings.append(_Crossing(variable.sort, self._text, name.offset))
            return variable.sort
        if name.text not in self._sorts:
            close = difflib.get_close_matches(name.text, [*scope, *self._sorts], 1)
            raise self._text.error(
                name.offset, f"unknown name `{name.text}`" + (f"; did you mean `{close[0]}`?" if close else "")
            )
        return self._sorts[name.text]
