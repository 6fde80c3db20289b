"""Compiles terms and the clauses of their constants to Python. Each constant is compiled once for each type.

A value that it returns is the term's value however unspecified values are read: it stops with `Unknown` at the
first one that it needs. Recursion is paid for with fuel, so a function that does not terminate also stops.
"""

from __future__ import annotations

import re
import threading
import weakref
from collections.abc import Callable, Sequence, Sized
from functools import partial
from itertools import count
from typing import Any

from hol.backend import Context
from hol.definitions import DefinedBy
from hol.evaluation.bounded import over_a_set
from hol.evaluation.comparing import Comparer
from hol.evaluation.deferring import deferred
from hol.evaluation.generators import Generators
from hol.evaluation.instances import equation_at, unguarded
from hol.evaluation.primitives import (
    COMPARING,
    GENERAL,
    ON_ELEMENTS,
    ON_MULTISETS,
    ON_RESULT,
    OVERLOADED,
    RUNTIME,
    unknown,
)
from hol.evaluation.queries import Queries
from hol.evaluation.searching import search_for
from hol.evaluation.values import LIST, MULTISET, NO_VALUE, PAIR, SET, Untestable, Value, ValuesOf, constructors_of
from hol.evaluation.values import ground_type as ground_type
from hol.logic import ACCESSIBLE, ALL, EQ, EX, META_ALL, META_EQ, SIZE, dest_number
from hol.terms import Abs, Const, Free, Term, Var, beta_app, constants, frees, head_name, map_types, strip_app, type_of
from hol.types import BOOL, INT, NAT, Type, TypeCon, base_name, dest_fun, is_fun, strip_fun

FUEL = 3000

_ITEMS_A_UNIT_OF_FUEL, _FUEL_OF_A_STEP = 16, 2

Names = dict[Term, str]


def numerals_in(term: Term) -> list[int]:
    return [number for number in map(dest_number, constants(term)) if number is not None]


def _paid(fuel: list[int], items: Sized) -> Sized:
    fuel[0] -= len(items) // _ITEMS_A_UNIT_OF_FUEL
    return items if fuel[0] >= 0 else unknown()


class Compiler:
    """Compiled functions share `fuel`, so they must run under `lock`.

    One that `is_hopeful` takes every call to terminate, as `f_dom` would say. Its values are then only guesses.
    """

    def __init__(self, context: Context, is_hopeful: bool = False) -> None:
        self.context, self._is_hopeful = context, is_hopeful
        # Recursive generators and functions are cycles, and must not keep a whole theory until the collector comes.
        self.generators = Generators(weakref.proxy(context))
        self.lock = threading.RLock()
        self.fuel = [0]
        self.numerals: dict[int, None] = {}  # those in the definitions that it has compiled
        self._namespace: dict[str, Any] = {**RUNTIME, "fuel": self.fuel, "paid": partial(_paid, self.fuel)}
        self._functions: dict[Const, tuple[str, int] | Untestable] = {}
        self._comparer = Comparer(weakref.proxy(context), self.generators)
        self._weak_self = weakref.proxy(self)
        self.queries = Queries(self._weak_self)
        self._fresh = (f"x{number}" for number in count())

    def function(self, variables: Sequence[Free], term: Term) -> Callable[..., Value]:
        """`term` as a function of `variables`. Raises `Untestable`."""
        with self.lock:
            names: Names = {Free(v.name, ground_type(v.type)): next(self._fresh) for v in variables}
            code = self._expression(map_types(term, ground_type), names)
            return self._run(eval, f"lambda {', '.join(names.values())}: {code}")  # type: ignore[no-any-return]

    def functions(self, variables: Sequence[Free], terms: Sequence[Term]) -> ValuesOf:
        """Like `function`, for all their values."""
        parts = [self.function(variables, term) for term in terms]
        return lambda *values: tuple([part(*values) for part in parts])

    def evaluate(self, function: Callable[..., Value], *arguments: Value) -> Value | None:
        """With new fuel. None if it has no value."""
        self.fuel[0] = FUEL
        try:
            return function(*arguments)
        except NO_VALUE:
            return None

    def spend(self) -> None:
        """For a step of a search."""
        self.fuel[0] -= _FUEL_OF_A_STEP
        if self.fuel[0] < 0:
            unknown()

    def new_variable(self, type_: Type) -> Free:
        return Free(f"{next(self._fresh)}.", type_)

    def is_pattern(self, term: Term) -> bool:
        """Whether it is made of constructors, numerals and distinct variables."""
        try:
            self._match(map_types(term, ground_type), "", {})
        except Untestable:
            return False
        return True

    def matcher(self, pattern: Term) -> Callable[[Value], tuple[Value, ...] | None]:
        """From a value to those of the pattern's variables, if it fits. Raises `Untestable`."""
        with self.lock:
            names: Names = {}
            tests = " and ".join(self._match(map_types(pattern, ground_type), "value", names)) or "True"
            parts = "".join(f"{part}, " for part in names.values())
            return self._run(eval, f"lambda value: ({parts}) if {tests} else None")  # type: ignore[no-any-return]

    def _run(self, how: Callable[[str, dict[str, Any]], Any], code: str) -> Any:
        try:
            return how(code, self._namespace)
        except (SyntaxError, MemoryError, RecursionError) as error:
            raise Untestable("a term that is nested too deeply") from error

    def is_comparable(self, type_: Type) -> bool:
        return self._comparer.is_comparable(type_)

    def _named(self, value: Value) -> str:
        self._namespace[name := next(self._fresh)] = value
        return name

    def _expression(self, term: Term, names: Names) -> str:
        if isinstance(term, Abs) or (is_fun(type_of(term)) and self.queries.is_relation(head_name(term))):
            variable, name = self.new_variable(dest_fun(type_of(term))[0]), next(self._fresh)
            return f"(lambda {name}: {self._expression(beta_app(term, variable), {**names, variable: name})})"
        if self._is_hopeful and head_name(term) == ACCESSIBLE:
            return "True"
        if inlined := deferred(term):
            return self._expression(inlined, names)
        term = over_a_set(term) or term
        if search := search_for(term, self._weak_self):
            return f"{self._named(search)}({', '.join(self._expression(own, names) for own in frees(term))})"
        head, args = strip_app(term)
        codes = [self._expression(arg, names) for arg in args]
        if isinstance(head, Const):
            template, arity = self._template(head)
            missing = [next(self._fresh) for _ in range(arity - len(codes))]
            code = template.format(*codes[:arity], *missing)
            for name in reversed(missing):
                code = f"(lambda {name}: {code})"
            codes = codes[arity:]
        elif isinstance(head, Abs):
            code = self._expression(head, names)
        elif head in names:
            code = names[head]
        else:
            raise Untestable(f"the variable {head}")
        return code + "".join(f"({argument})" for argument in codes)

    def _template(self, constant: Const) -> tuple[str, int]:
        template = self._primitive(constant) or self._datatype_operation(constant)
        if template is None:
            name, arity = self._defined(constant)
            return f"{name}({_holes(arity)})", arity
        return template, max(map(int, re.findall(r"\{(\d+)\}", template)), default=-1) + 1

    def _primitive(self, constant: Const) -> str | None:
        name, (arguments, result) = constant.name, strip_fun(constant.type)
        if dest_number(constant) is not None:
            numeral = name if constant.type in (NAT, INT) else OVERLOADED.get(constant.type.name, {}).get(name)
            if numeral is None:
                raise Untestable(f"numbers of type {constant.type}")
            return numeral
        if name in ON_MULTISETS and (multisets := [t for t in (*arguments, result) if t.name == MULTISET]):
            if not all(map(self.is_comparable, multisets)):
                raise Untestable("a multiset of functions")
            return ON_MULTISETS[name]
        if name in (EQ, META_EQ) and not self.is_comparable(arguments[0]):
            self.generators.of(arguments[0])
            return f"{self._named(partial(self._comparer.are_equal, arguments[0]))}({{0}}, {{1}})"
        if name in COMPARING:
            if not self.is_comparable(result if name == "Set.image" else arguments[0]):
                raise Untestable("equality of functions")
            return COMPARING[name] if _is_flat(arguments[0]) else COMPARING[name].replace("{0}", "small({0})")
        if name == "Fun.fun_upd" and self.is_comparable(arguments[1]):
            return "updatable({0}).at({1}, {2})"
        if name in (ALL, META_ALL, EX):
            values, complete = self.generators.sample(strip_fun(arguments[0])[0][0])
            sample = self._named(values)
            return f"({'' if name == EX else 'not '}search(paid({sample}), {{0}}, {name == EX}, {complete}))"
        if "_class." in name:
            base = base_name(name)
            at = result if base in ON_RESULT or not arguments else arguments[0]
            at = at.args[0] if base in ON_ELEMENTS and isinstance(at, TypeCon) and at.args else at
            if (
                isinstance(at, TypeCon)
                and (at.name != SET or self.is_comparable(at))
                and not (base == "bot" and arguments)
                and not (base in ("sum", "prod") and len(arguments) != 2)
            ):
                return OVERLOADED.get(at.name, {}).get(name)
        return GENERAL.get(name)

    def _datatype_operation(self, constant: Const) -> str | None:
        arguments, result = strip_fun(constant.type)
        if (index := self._constructor_index(constant)) is not None:
            return f"({index}, {_holes(len(arguments))})"
        for position, type_ in enumerate(arguments):
            datatype = self.context.datatype(type_.name) if isinstance(type_, TypeCon) and not is_fun(type_) else None
            if datatype is None or not isinstance(type_, TypeCon):
                continue
            if datatype.case_constant == constant.name and position == len(datatype.constructors):
                return self._case(type_, position)
            selected = [
                (i, row.index(constant.name)) for i, row in enumerate(datatype.selectors) if constant.name in row
            ]
            if selected and position == 0 and type_ is not NAT:
                choices = "".join(f"v[{field + 1}] if v[0] == {index} else " for index, field in selected)
                return f"(lambda v: {choices}unknown())({{0}})"
        return None

    def _constructor_index(self, constant: Const) -> int | None:
        result = strip_fun(constant.type)[1]
        datatype = self.context.datatype_of(result)
        names = [constructor.name for constructor in datatype.constructors] if datatype else []
        return names.index(constant.name) if constant.name in names else None

    def _view(self, type_: TypeCon, index: int, value: str) -> tuple[str, list[str]]:
        """The test for the constructor at `index`, and its fields."""
        if type_ is BOOL:
            return (f"not {value}" if index else value), []
        if type_ is NAT:
            return (value, [f"({value} - 1)"]) if index else (f"not {value}", [])
        if type_.name == LIST:
            return (value, [f"{value}[0]", f"{value}[1:]"]) if index else (f"not {value}", [])
        if type_.name == PAIR:
            return "True", [f"{value}[0]", f"{value}[1]"]
        fields = constructors_of(self.context, type_)[index].fields
        return f"{value}[0] == {index}", [f"{value}[{number + 1}]" for number in range(len(fields))]

    def _case(self, type_: TypeCon, branches: int) -> str:
        value, code = next(self._fresh), ""
        for index in range(branches):
            test, fields = self._view(type_, index, value)
            code += f"{{{index}}}" + "".join(f"({field})" for field in fields) + f" if {test} else "
        return f"(lambda {value}: {code}None)({{{branches}}})"

    def _defined(self, constant: Const) -> tuple[str, int]:
        if constant not in self._functions:
            before = set(self._functions)
            try:
                self._define(constant)
            except Untestable as error:
                # Whatever was compiled on the way may call this one.
                self._functions = {c: f for c, f in self._functions.items() if c in before or isinstance(f, Untestable)}
                self._functions[constant] = Untestable(*error.args)  # its traceback would keep the callers alive
        found = self._functions[constant]
        if isinstance(found, Untestable):
            raise Untestable(*found.args)
        return found

    def _clauses(self, constant: Const) -> Sequence[Term]:
        if constant.name == SIZE:
            return self.context.size_equations(strip_fun(constant.type)[0][0].name)
        definition = self.context.definition(constant.name)
        is_function = definition and definition.defined_by not in (DefinedBy.INDUCTIVE, DefinedBy.COINDUCTIVE)
        return definition.clauses if definition and is_function else ()

    def _define(self, constant: Const) -> None:
        if not (clauses := self._clauses(constant)):
            raise Untestable(f"the constant {constant.name}")
        equations = [equation_at(constant, unguarded(own) if self._is_hopeful else own) for own in clauses]
        self.numerals.update(dict.fromkeys(number for clause in clauses for number in numerals_in(clause)))
        arity = max(len(patterns) for patterns, _ in equations)
        name, parameters = next(self._fresh), [next(self._fresh) for _ in range(arity)]
        self._functions[constant] = (name, arity)
        lines = [f"def {name}({', '.join(parameters)}):", "    fuel[0] -= 1", "    if fuel[0] < 0: unknown()"]
        for patterns, right in equations:
            names: Names = {}
            tests = [
                test for p, value in zip(patterns, parameters, strict=False) for test in self._match(p, value, names)
            ]
            variables: Names = {variable: next(self._fresh) for variable in names}
            bindings = "".join(f"{variables[variable]} = {value}; " for variable, value in names.items())
            extra = "".join(f"({parameter})" for parameter in parameters[len(patterns) :])
            body = self._expression(right, variables)
            lines.append(f"    if {' and '.join(tests) or 'True'}: {bindings}return {body}{extra}")
        self._run(exec, "\n".join([*lines, "    unknown()"]))

    def _match(self, pattern: Term, value: str, names: Names) -> list[str]:
        head, args = strip_app(pattern)
        if isinstance(pattern, Var | Free) and pattern not in names:
            names[pattern] = value
            return []
        if isinstance(pattern, Const) and dest_number(pattern) is not None and pattern.type in (NAT, INT):
            return [f"{value} == {pattern.name}"]
        index = self._constructor_index(head) if isinstance(head, Const) else None
        type_ = strip_fun(head.type)[1] if isinstance(head, Const) else None
        if index is None or not isinstance(type_, TypeCon):
            raise Untestable(f"the pattern {pattern}")
        test, fields = self._view(type_, index, value)
        return [test, *(t for arg, field in zip(args, fields, strict=True) for t in self._match(arg, field, names))]


def _is_flat(type_: Type) -> bool:
    """Whether its values have no parts that could be shared. Functions are never compared."""
    element = type_.args[0] if isinstance(type_, TypeCon) and type_.name in (LIST, SET) else type_
    return is_fun(type_) or element in (NAT, INT, BOOL)


def _holes(count: int) -> str:
    return "".join(f"{{{index}}}, " for index in range(count))
