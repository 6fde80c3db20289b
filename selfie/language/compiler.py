"""Turns checked declarations into Python functions of a scope.

Each quantifier and lambda becomes one function of its free variables. A quantifier loops over an atom's index when a
condition of its body has one. A verdict is remembered under the parts of the induction that it reads, so the work on
the goal and its definitions is shared by all candidates. No text of the file goes into the code: names become numbers.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import count
from typing import Any

from selfie.language.atoms import ATOMS, Reads
from selfie.language.scope import Scope
from selfie.language.tree import (
    Apply,
    Connective,
    Declaration,
    Definitional,
    Domain,
    Lambda,
    Literal,
    Name,
    Node,
    Not,
    Operator,
    Quantifier,
    children,
    free_names,
)

Test = Callable[[Scope], bool]
Variables = Mapping[str, str]

_DOMAINS = {
    Domain.TERM: "s.table.terms",
    Domain.OCCURRENCE: "s.table.occurrences",
    Domain.NUMBER: "s.table.numbers",
    Domain.RULE: "t.rules",
    Domain.INDUCTION: "t.terms",
    Domain.ARBITRARY: "t.arbitrary",
}
_DOMAIN_READS = {Domain.RULE: Reads.RULES, Domain.INDUCTION: Reads.TERMS, Domain.ARBITRARY: Reads.ARBITRARY}
_KEYS = {Reads.TERMS: "t.terms_key", Reads.ARBITRARY: "t.arbitrary_key", Reads.RULES: "t.rules_key"}
_WHOLE_INDUCTION = Reads.TERMS | Reads.ARBITRARY | Reads.RULES


@dataclass(frozen=True, slots=True)
class Compiled:
    """`applies` is false where the assertion holds only because its condition is not met."""

    holds: Test
    applies: Test
    reads: Reads


@dataclass(frozen=True, slots=True)
class _Global:
    code: str
    reads: Reads


def _conjuncts(node: Node) -> Iterator[Node]:
    if isinstance(node, Connective) and node.operator is Operator.AND:
        for operand in node.operands:
            yield from _conjuncts(operand)
    else:
        yield node


def _conditions(node: Quantifier) -> list[Node]:
    """What must hold of a value for it to decide the quantifier."""
    if not node.universal:
        return list(_conjuncts(node.body))
    if isinstance(node.body, Connective) and node.body.operator is Operator.IMPLIES:
        return [each for condition in node.body.operands[:-1] for each in _conjuncts(condition)]
    return []


def _applicability(node: Node) -> Node:
    if isinstance(node, Quantifier) and node.universal:
        return Quantifier(node.offset, False, node.variable, node.domain, node.of, _applicability(node.body))
    if isinstance(node, Connective) and node.operator is Operator.IMPLIES:
        return Connective(node.offset, Operator.AND, (*node.operands[:-1], _applicability(node.operands[-1])))
    return Literal(node.offset, True)


class Compiler:
    """Compiles files one after another, in step with a `Checker`."""

    def __init__(self) -> None:
        self._namespace: dict[str, Any] = {"__builtins__": {"len": len}}
        self._globals: dict[str, _Global] = {}
        self._numbers = count()
        self._lines: list[str] = []
        self._known_reads: dict[Node, Reads] = {}
        for name, atom in ATOMS.items():
            self._namespace[name] = atom.function
            self._namespace.update({f"{name}_{position}": index for position, index in atom.indices.items()})

    def compile(self, ordered: Sequence[Declaration]) -> dict[Declaration, Compiled]:
        heuristics = {}
        for declaration in ordered:
            body = declaration.body
            if isinstance(body, Lambda):
                code = self._lambda(body, {}, remember=True)
            elif isinstance(body, Name) and body.text in self._globals:
                code = self._globals[body.text].code
            elif isinstance(body, Name):
                code = self._expression(body, {}, Reads.NOTHING)
            else:
                code = f"{self._closed(body)}(s)"
            if declaration.reason is not None:
                applies = _applicability(body)
                heuristics[declaration] = code.removesuffix("(s)"), self._closed(applies), self._reads(body, {})
            self._globals[declaration.name] = _Global(code, self._reads(body, {}))
        exec("\n".join(self._lines), self._namespace)
        self._lines, self._known_reads = [], {}
        return {
            declaration: Compiled(self._namespace[holds], self._namespace[applies], reads)
            for declaration, (holds, applies, reads) in heuristics.items()
        }

    def _closed(self, node: Node) -> str:
        return self._lambda(Lambda(node.offset, (), node), {}, remember=True)

    def _reads(self, node: Node, variables: Variables) -> Reads:
        reads = self._known_reads.get(node)
        if reads is None:
            reads = Reads.NOTHING
            if isinstance(node, Name) and node.text not in variables:
                reads = (self._globals.get(node.text) or ATOMS[node.text]).reads
            elif isinstance(node, Apply) and isinstance(node.function, Name) and node.function.text in variables:
                reads = Reads.PARAMETER
            elif isinstance(node, Definitional):
                reads = Reads.CLAUSES
            elif isinstance(node, Quantifier):
                reads = _DOMAIN_READS.get(node.domain, reads)
            elif isinstance(node, Lambda):
                variables = {**variables, **dict.fromkeys(node.parameters, "")}
            for child in children(node):
                if isinstance(node, Quantifier) and child is node.body:
                    variables = {**variables, node.variable: ""}
                reads |= self._reads(child, variables)
            self._known_reads[node] = reads
        return reads

    def _define(self, parameters: Sequence[str], body: Sequence[str], memo: Reads | None) -> str:
        """`body` leaves its verdict in `r`. With `memo`, the verdict is remembered under those parts."""
        number = next(self._numbers)
        lines = [f"def f{number}({', '.join(['s', *parameters])}):", " t = s.trial"]
        if memo is None or _WHOLE_INDUCTION in memo or Reads.PARAMETER in memo:
            lines += [*(f" {line}" for line in body), " return r"]
        else:
            key = ", ".join([str(number), *parameters, *(code for part, code in _KEYS.items() if part in memo)])
            lines += [f" k = {key}", " r = s.memo.get(k)", " if r is None:"]
            lines += [*(f"  {line}" for line in body), "  s.memo[k] = r", " return r"]
        self._lines += lines
        return f"f{number}"

    def _captured(self, node: Node, variables: Variables) -> list[str]:
        return list(dict.fromkeys(variables[name.text] for name in free_names(node) if name.text in variables))

    def _lambda(self, node: Lambda, variables: Variables, remember: bool = False) -> str:
        own = {name: f"v{next(self._numbers)}" for name in node.parameters}
        captured = self._captured(node, variables)
        reads = self._reads(node, variables)
        value = self._expression(node.body, {**variables, **own}, reads)
        body = ["t.fuel -= 1", "if t.fuel < 0: t.refuel()", f"r = {value}"]
        function = self._define([*captured, *own.values()], body, reads if remember else None)
        return f"(lambda s, *a: {function}(s, {', '.join(captured)}, *a))" if captured else function

    def _expression(self, node: Node, variables: Variables, outer: Reads) -> str:
        """`outer` is what the enclosing function reads. A part that reads less is worth remembering."""
        match node:
            case Literal():
                return repr(node.value)
            case Name() if node.text in variables:
                return variables[node.text]
            case Name() if node.text in self._globals:
                return self._globals[node.text].code
            case Name():
                return node.text if ATOMS[node.text].takes_scope else f"(lambda s, *a: {node.text}(*a))"
            case Not():
                return f"(not {self._expression(node.operand, variables, outer)})"
            case Connective():
                operands = [self._expression(operand, variables, outer) for operand in node.operands]
                if node.operator is Operator.IMPLIES:
                    operands[:-1] = [f"not {operand}" for operand in operands[:-1]]
                return f"({(' and ' if node.operator is Operator.AND else ' or ').join(operands)})"
            case Lambda():
                return self._lambda(node, variables)
            case Apply():
                arguments = [self._expression(argument, variables, outer) for argument in node.arguments]
                if name := self._atom_name(node, variables):
                    return f"{name}({', '.join(['s', *arguments] if ATOMS[name].takes_scope else arguments)})"
                return f"{self._expression(node.function, variables, outer)}({', '.join(['s', *arguments])})"
            case _:
                return self._loop(node, variables, outer)

    def _atom_name(self, node: Apply, variables: Variables) -> str | None:
        function = node.function
        is_atom = isinstance(function, Name) and function.text in ATOMS and function.text not in variables
        return function.text if isinstance(function, Name) and is_atom else None

    def _loop(self, node: Quantifier | Definitional, variables: Variables, outer: Reads) -> str:
        reads = self._reads(node, variables)
        value = f"v{next(self._numbers)}"
        if isinstance(node, Quantifier):
            domain = self._domain(node, variables, reads)
            test = self._expression(node.body, {**variables, node.variable: value}, reads)
        else:
            domain = f"t.clauses({self._expression(node.constant, variables, reads)})"
            arguments = [self._expression(argument, variables, reads) for argument in node.arguments]
            test = f"{self._expression(node.function, variables, reads)}({', '.join([value, *arguments])})"
        body = [
            f"d = {domain}; r = {node.universal}; t.fuel -= len(d) + 1",
            "if t.fuel < 0: t.refuel()",
            f"for {value} in d:",
            f" if {'not ' * node.universal}{test}: r = {not node.universal}; break",
        ]
        is_shared = reads & _WHOLE_INDUCTION != outer & _WHOLE_INDUCTION
        captured = self._captured(node, variables)
        return f"{self._define(captured, body, reads if is_shared else None)}({', '.join(['s', *captured])})"

    def _domain(self, node: Quantifier, variables: Variables, reads: Reads) -> str:
        if node.of:
            return f"s.table.of.get({self._expression(node.of, variables, reads)}, ())"
        for condition in _conditions(node) if node.domain not in _DOMAIN_READS else ():
            if isinstance(condition, Apply) and (name := self._atom_name(condition, {**variables, node.variable: ""})):
                arguments = condition.arguments
                places = [n for n, each in enumerate(arguments) if any(v.text == node.variable for v in free_names(each))]
                if len(places) == 1 and places[0] in ATOMS[name].indices and isinstance(arguments[places[0]], Name):
                    others = [self._expression(each, variables, reads) for n, each in enumerate(arguments) if n != places[0]]
                    return f"{name}_{places[0]}({', '.join(['s', *others])})"
        return _DOMAINS[node.domain]
