"""Turns checked declarations into Python functions of a scene, a table and their arguments.

A declaration remembers its answers in the table, under its arguments and the parts of the induction that it reads,
so that candidates share most of their work. One that calls itself with the same arguments gets False.
No text of the user's reaches the generated code: every name in it is made here.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import count
from typing import Any

from selfie.atoms import ATOMS
from selfie.syntax import Call, Connective, Declaration, Definitional, Expression, Lambda, Literal, Name, Quantifier

DEFINITIONS = "definitions"

_DOMAINS = {"term": "t.occurrences_of", "term_occ": "t.occurrences", "number": "t.numbers"}
_MEMO_KEYS = {"induction": "s.groups", "arbitrary": "s.arbitrary", "rule": "s.rule_key"}


@dataclass(frozen=True, slots=True)
class Compiled:
    """`reads` holds the modifiers that it depends on, and `DEFINITIONS` if it has a definitional quantifier."""

    run: Callable[..., bool]
    reads: frozenset[str]


def compile_all(declarations: Sequence[Declaration]) -> dict[str, Compiled]:
    names = {name: f"g{number}" for number, name in enumerate([*ATOMS, *(d.name.text for d in declarations)])}
    namespace: dict[str, Any] = {names[name]: atom.holds for name, atom in ATOMS.items()}
    writers = {declaration.name.text: _Writer(declaration, names, namespace) for declaration in declarations}
    reads = {name: _all_reads(name, writers) for name in writers}
    for name, writer in writers.items():
        key = ", ".join([names[name], *writer.parameters, *(_MEMO_KEYS[m] for m in _MEMO_KEYS if m in reads[name])])
        code = (
            f"def {names[name]}({', '.join(['s', 't', *writer.parameters])}):\n"
            f"    key = ({key},); memo = t.memo\n"
            "    if key not in memo:\n"
            "        memo[key] = False\n"
            f"        try: memo[key] = {writer.body}\n"
            "        except BaseException: del memo[key]; raise\n"
            "    return memo[key]\n"
        )
        try:
            exec(code, namespace)
        except (SyntaxError, RecursionError, MemoryError) as error:
            raise writer.declaration.text.error(writer.declaration.name.offset, "this is nested too deeply") from error
    return {name: Compiled(namespace[names[name]], reads[name]) for name in writers}


def _all_reads(name: str, writers: Mapping[str, _Writer]) -> frozenset[str]:
    reached, pending = {name}, [name]
    while pending:
        fresh = (writers[pending.pop()].uses & writers.keys()) - reached
        reached |= fresh
        pending += fresh
    return frozenset().union(*(writers[used].reads for used in reached))


def _necessary(node: Expression, universal: bool) -> Iterator[tuple[Call, frozenset[str]]]:
    """The calls that must hold for `node` to be true (or, if `universal`, false), with the names bound on the way."""
    match node:
        case Call() if not universal:
            yield node, frozenset()
        case Connective("and", operands) if not universal:
            for operand in operands:
                yield from _necessary(operand, False)
        case Connective("implies", (condition, consequence)) if universal:
            yield from _necessary(condition, False)
            yield from _necessary(consequence, True)
        case Quantifier() if node.universal == universal:
            for call, bound in _necessary(node.body, universal):
                yield call, bound | {node.variable}


class _Writer:
    def __init__(self, declaration: Declaration, names: Mapping[str, str], namespace: dict[str, Any]) -> None:
        self.declaration = declaration
        self.uses: set[str] = set()
        self.reads: set[str] = set()
        self._names = names
        self._namespace = namespace
        self._fresh = (f"v{number}" for number in count())
        body = declaration.body
        scope = {name: next(self._fresh) for name in body.parameters} if isinstance(body, Lambda) else {}
        self.parameters = list(scope.values())
        self.body = self._write(body.body if isinstance(body, Lambda) else body, scope)

    def _write(self, node: Expression, scope: Mapping[str, str], as_function: bool = False) -> str:
        match node:
            case Literal(value):
                return repr(value)
            case Name(text):
                return scope.get(text) or self._global(text, as_function)
            case Connective("not", (operand,)):
                return f"(not {self._write(operand, scope)})"
            case Connective("implies", (condition, consequence)):
                return f"(not {self._write(condition, scope)} or {self._write(consequence, scope)})"
            case Connective(operator, operands):
                return "(" + f" {operator} ".join(self._write(operand, scope) for operand in operands) + ")"
            case Quantifier(universal, variable, _, _, body):
                name = next(self._fresh)
                test = self._write(body, {**scope, variable: name})
                return f"{'all' if universal else 'any'}({test} for {name} in {self._domain(node, scope)})"
            case Lambda(parameters, body):
                inner = {name: next(self._fresh) for name in parameters}
                return f"(lambda {', '.join(['s', 't', *inner.values()])}: {self._write(body, {**scope, **inner})})"
            case Call(function, arguments):
                values = ["s", "t", *(self._write(argument, scope) for argument in arguments)]
                return f"{self._write(function, scope, True)}({', '.join(values)})"
            case Definitional(universal, constant, function, arguments):
                self.reads.add(DEFINITIONS)
                clause = next(self._fresh)
                values = ["s", clause, *(self._write(argument, scope) for argument in arguments)]
                test = f"{self._write(function, scope, True)}({', '.join(values)})"
                clauses = f"s.charge(s.clauses({self._write(constant, scope)}))"
                return f"{'all' if universal else 'any'}({test} for {clause} in {clauses})"
        raise TypeError(node)

    def _global(self, name: str, as_function: bool) -> str:
        self.uses.add(name)
        if name in ATOMS and (modifier := ATOMS[name].reads):
            self.reads.add(modifier)
        function = self._names[name]
        if as_function or name in ATOMS:
            return function
        return f"({function}(s, t) if {function}.__code__.co_argcount == 2 else {function})"

    def _domain(self, node: Quantifier, scope: Mapping[str, str]) -> str:
        if isinstance(node.within, Name):
            return f"s.charge(t.occurrences_of.get({self._write(node.within, scope)}, ()))"
        if node.within:
            self.reads.add(node.within)
            return f"s.charge(s.{node.within})"
        return f"s.charge({self._looked_up(node, scope) or _DOMAINS[node.sort]})"

    def _looked_up(self, node: Quantifier, scope: Mapping[str, str]) -> str | None:
        for call, bound in _necessary(node.body, node.universal):
            callee = call.function.text if isinstance(call.function, Name) else ""
            if callee not in ATOMS or callee in (*scope, *bound, node.variable) or node.variable in bound:
                continue
            names = [argument.text if isinstance(argument, Name) else None for argument in call.arguments]
            known = set(scope) - bound - {node.variable}
            for solver in ATOMS[callee].solvers:
                if names[solver.wanted] == node.variable and all(names[i] in known for i in solver.given):
                    function = f"solve{len(self._namespace)}"
                    self._namespace[function] = solver.values
                    return f"{function}({', '.join(['t', *(scope[names[i] or ''] for i in solver.given)])})"
        return None
