"""Infers the types of a file's declarations, and keeps occurrences out of definitional quantifiers.

A parameter's type follows from its use, and is the same at every call. Every lambda gives an assertion.
"""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from difflib import get_close_matches
from graphlib import CycleError, TopologicalSorter

from hol.source import Source
from selfie.language.atoms import ATOMS, Sort
from selfie.language.parser import error_at
from selfie.language.tree import (
    Apply,
    Declaration,
    Definitional,
    Domain,
    Lambda,
    Literal,
    Name,
    Node,
    Quantifier,
    children,
    free_names,
)

_HIGHEST_ORDER = 3
_SORTS = {Domain.OCCURRENCE: Sort.OCCURRENCE, Domain.RULE: Sort.RULE, Domain.NUMBER: Sort.NUMBER}


@dataclass(eq=False, slots=True)
class _Unknown:
    solution: Type | None = None


@dataclass(frozen=True, eq=False, slots=True)
class _Function:
    parameters: tuple[Type, ...]
    result: Sort = Sort.ASSERTION


Type = Sort | _Function | _Unknown


def _resolve(type_: Type) -> Type:
    while isinstance(type_, _Unknown) and type_.solution is not None:
        type_ = type_.solution
    return type_


def _describe(type_: Type) -> str:
    type_ = _resolve(type_)
    if isinstance(type_, _Function):
        kinds = [kind.value if isinstance(kind := _resolve(each), Sort) else "a value" for each in type_.parameters]
        return f"a function of [{', '.join(kinds)}]"
    return type_.value if isinstance(type_, Sort) else "a value"


def _fits(unknown: _Unknown, type_: Type, order: int) -> bool:
    """A function that takes itself has no finite order, so this is the occurs check too."""
    type_ = _resolve(type_)
    if isinstance(type_, _Function):
        return order < _HIGHEST_ORDER and all(_fits(unknown, each, order + 1) for each in type_.parameters)
    return type_ is not unknown


def _unify(left: Type, right: Type, order: int = 0) -> bool:
    left, right = _resolve(left), _resolve(right)
    if left is right:
        return True
    if isinstance(left, _Unknown):
        fits = _fits(left, right, order)
        left.solution = right if fits else None
        return fits
    if isinstance(right, _Unknown):
        return _unify(right, left, order)
    return (
        isinstance(left, _Function)
        and isinstance(right, _Function)
        and order <= _HIGHEST_ORDER
        and (len(left.parameters), left.result) == (len(right.parameters), right.result)
        and all(_unify(a, b, order + 1) for a, b in zip(left.parameters, right.parameters, strict=True))
    )


class Checker:
    """Checks files one after another. Each may use the names of those before it, and hide them."""

    def __init__(self) -> None:
        self._types: dict[str, Type] = {name: _Function(atom.parameters, atom.result) for name, atom in ATOMS.items()}
        self._crossings: list[tuple[Node, Type]] = []

    def check(self, source: Source, declarations: Sequence[Declaration]) -> list[Declaration]:
        """The declarations, each after those that it uses."""
        self._source = source
        self._crossings = []
        ordered = self._in_order_of_use(declarations)
        for declaration in ordered:
            if declaration.reason is None:
                self._types[declaration.name] = self._infer(declaration.body, {})
            else:
                self._expect(declaration.body, Sort.ASSERTION, {})
                self._types[declaration.name] = Sort.ASSERTION
        for node, type_ in self._crossings:
            if not (_unify(type_, Sort.TERM) or _unify(type_, Sort.NUMBER)):
                cause = f"only terms and numbers pass into a definitional quantifier, and this is {_describe(type_)}"
                hint = "; pass its term, with term_of(...)" if _resolve(type_) is Sort.OCCURRENCE else ""
                raise error_at(source, node.offset, cause + hint)
        return ordered

    def _in_order_of_use(self, declarations: Sequence[Declaration]) -> list[Declaration]:
        named: dict[str, Declaration] = {}
        for each in declarations:
            if named.setdefault(each.name, each) is not each:
                raise error_at(self._source, each.offset, f"`{each.name}` is declared twice")
            if each.name in ATOMS:
                raise error_at(self._source, each.offset, f"`{each.name}` is the name of an atomic assertion")
        uses = {each: [named[n.text] for n in free_names(each.body) if n.text in named] for each in declarations}
        try:
            return list(TopologicalSorter(uses).static_order())
        except CycleError as error:
            first = error.args[1][0]
            raise error_at(self._source, first.offset, f"`{first.name}` is defined in terms of itself") from None

    def _expect(self, node: Node, wanted: Type, variables: Mapping[str, Type]) -> None:
        found = self._infer(node, variables)
        if not _unify(found, wanted):
            raise error_at(self._source, node.offset, f"expected {_describe(wanted)}, found {_describe(found)}")

    def _infer(self, node: Node, variables: Mapping[str, Type]) -> Type:
        match node:
            case Name():
                return self._look_up(node, variables)
            case Literal():
                return Sort.ASSERTION if isinstance(node.value, bool) else Sort.NUMBER
            case Lambda():
                parameters: dict[str, Type] = {name: _Unknown() for name in node.parameters}
                self._expect(node.body, Sort.ASSERTION, {**variables, **parameters})
                return _Function(tuple(parameters.values()))
            case Apply():
                return self._apply(node.function, node.arguments, variables).result
            case Quantifier():
                if node.of:
                    self._expect(node.of, Sort.TERM, variables)
                bound = {**variables, node.variable: _SORTS.get(node.domain, Sort.TERM)}
                self._expect(node.body, Sort.ASSERTION, bound)
            case Definitional():
                self._check_definitional(node, variables)
            case _:
                for operand in children(node):
                    self._expect(operand, Sort.ASSERTION, variables)
        return Sort.ASSERTION

    def _look_up(self, name: Name, variables: Mapping[str, Type]) -> Type:
        type_ = variables.get(name.text) or self._types.get(name.text)
        if type_ is None:
            near = get_close_matches(name.text[:80], [*variables, *list(self._types)[:1000]], 1)
            hint = f"; did you mean `{near[0]}`?" if near else ""
            raise error_at(self._source, name.offset, f"`{name.text[:80]}` is not defined{hint}")
        return type_

    def _apply(
        self, function: Node, arguments: Sequence[Node], variables: Mapping[str, Type], crossing: bool = False
    ) -> _Function:
        type_ = self._infer(function, variables)
        if isinstance(_resolve(type_), _Unknown):
            _unify(type_, _Function(tuple(_Unknown() for _ in arguments)))
        type_ = _resolve(type_)
        if not isinstance(type_, _Function):
            raise error_at(self._source, function.offset, f"expected a function, found {_describe(type_)}")
        if len(type_.parameters) != len(arguments):
            cause = f"this is {_describe(type_)}, but is given {len(arguments)} argument(s)"
            raise error_at(self._source, function.offset, cause)
        for argument, wanted in zip(arguments, type_.parameters, strict=True):
            if crossing and isinstance(argument, Name) and _resolve(self._infer(argument, variables)) is Sort.OCCURRENCE:
                # Whatever the function wants, the fault to report is the crossing.
                wanted = Sort.OCCURRENCE
            self._expect(argument, wanted, variables)
            if crossing:
                self._crossings.append((argument, wanted))
        return type_

    def _check_definitional(self, node: Definitional, variables: Mapping[str, Type]) -> None:
        self._expect(node.constant, Sort.TERM, variables)
        if self._apply(node.function, node.arguments, variables, crossing=True).result is not Sort.ASSERTION:
            raise error_at(self._source, node.function.offset, "this function gives no assertion")
        self._crossings += [(n, variables[n.text]) for n in free_names(node.function) if n.text in variables]
