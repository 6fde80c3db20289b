"""Terms as text that both the engine and Isabelle read back, with types only where they are needed."""

from __future__ import annotations

import re
from collections.abc import Mapping

from hol import logic
from hol.errors import Unsupported
from hol.logic import args_of, dest_binder
from hol.terms import (
    Abs,
    App,
    Bound,
    Const,
    Free,
    Term,
    Var,
    frees,
    head_name,
    instantiate,
    mk_app,
    strip_app,
    subterms,
    type_of,
    variant,
)
from hol.types import Type, TypeCon, TypeVar, base_name, dest_fun, strip_fun, type_vars
from hol_engine import names
from hol_engine.matching import match
from hol_engine.scope import (
    ABBREVIATES,
    CONSTANTS,
    EXTENSIONS,
    NOTATION_OF,
    TYPES,
    Constant,
    Scope,
    TypeName,
    access_names,
)
from hol_engine.syntax.inference import Inference
from hol_engine.syntax.parser import ATOMIC, UPDATED
from hol_engine.syntax.trees import Refused

_BINDERS = {logic.ALL: ("\\<forall>", 10), logic.EX: ("\\<exists>", 10), logic.META_ALL: ("\\<And>", 0)}
_BOUNDED = {names.BALL: "\\<forall>", names.BEX: "\\<exists>"}
_NEGATED = {logic.EQ: "\\<noteq>", logic.MEMBER: "\\<notin>"}
_BIG_OPERATORS = {names.SUM_OVER: "\\<Sum>", names.PRODUCT_OVER: "\\<Prod>"}
_DOTS = {name: dots for table in (names.BETWEEN, names.UP_TO) for dots, name in table.items()}
_TIGHT = re.compile(r" (?=\\<\^sup>|\\<rangle>|, )|(?<=\\<langle>) ")
_PLAIN, _VARIABLES, _EVERYTHING = range(3)


def show(term: Term, scope: Scope, variables: Mapping[str, Type | None]) -> str:
    """`variables` are those whose types the reader will know."""
    text = ""
    fixed = {variable: variable for type_ in variables.values() if type_ for variable in type_vars(type_)}
    for level in (_PLAIN, _VARIABLES, _EVERYTHING):
        text = _Printer(scope, term, level, variables).text(term, 0)
        try:
            if _alike(Inference(scope, variables).add(text, None)(), term, dict(fixed)):
                return text
        except (Unsupported, Refused):
            break
    return _Printer(scope, term, _PLAIN, variables).text(term, 0) if level != _EVERYTHING else text


def _alike(left: Term, right: Term, renaming: dict[TypeVar, TypeVar]) -> bool:
    """Equal but for the names of type variables, and for eta-expansion under a binder."""

    def same(s: Type, t: Type) -> bool:
        if isinstance(s, TypeVar):
            is_new = s not in renaming
            return (
                isinstance(t, TypeVar)
                and s.sort == t.sort
                and not (is_new and t in renaming.values())
                and renaming.setdefault(s, t) is t
            )
        return isinstance(t, TypeCon) and s.name == t.name and all(map(same, s.args, t.args))

    atoms = [[t for t in subterms(term) if isinstance(t, Const | Free | Var)] for term in (left, right)]
    return len(atoms[0]) == len(atoms[1]) and all(
        a.name == b.name and same(a.type, b.type) for a, b in zip(*atoms, strict=True)
    )


def show_type(type_: Type, scope: Scope, least: int = 0) -> str:
    if isinstance(type_, TypeVar):
        classes = ", ".join(base_name(name) for name in type_.sort)
        text = f"{type_.name}::{classes if len(type_.sort) == 1 else f'{{{classes}}}'}" if classes else type_.name
        return f"({text})" if classes and least > 20 else text
    if infix := {"fun": ("\\<Rightarrow>", 0), names.PROD: ("\\<times>", 20)}.get(type_.name):
        text = f"{show_type(type_.args[0], scope, infix[1] + 1)} {infix[0]} {show_type(type_.args[1], scope, infix[1])}"
        return f"({text})" if least > infix[1] else text
    reaching = (
        n for n in access_names(type_.name) if isinstance(t := scope.get(TYPES, n), TypeName) and t.name == type_.name
    )
    arguments = [show_type(argument, scope, ATOMIC * (len(type_.args) == 1)) for argument in type_.args]
    return " ".join([*([f"({', '.join(arguments)})"] if len(arguments) > 1 else arguments), next(reaching, type_.name)])


class _Printer:
    def __init__(self, scope: Scope, whole: Term, level: int, known: Mapping[str, Type | None]) -> None:
        self._scope = scope
        self._level = level
        self._taken = {*known, *(variable.name for variable in frees(whole))}
        self._typed = {name for name, type_ in known.items() if type_}

    def text(self, term: Term, least: int) -> str:
        text, priority = self._form(term)
        return f"({text})" if priority < least else text

    def _annotated(self, text: str, type_: Type) -> str:
        return f"({text} :: {show_type(type_, self._scope)})"

    def _open(self, binder: Abs) -> tuple[str, Term]:
        name = binder.hint.rstrip("_") or "x"
        while name in self._taken or self._scope.has(CONSTANTS, name):
            name = variant(name + "'", self._taken)
        self._taken.add(name)
        self._typed.add(name)
        return name, instantiate(binder.body, Free(name, binder.type))

    def _variable(self, binder: Abs) -> tuple[str, Term]:
        name, body = self._open(binder)
        return (self._annotated(name, binder.type) if self._level else name), body

    def _abbreviated(self, constant: Const, args: tuple[Term, ...]) -> tuple[Const, tuple[Term, ...]]:
        for own in self._scope.all(ABBREVIATES, constant.name):
            taken = len(strip_app(own.expansion)[1]) if own.expansion else 0
            start = mk_app(constant, args[:taken])
            if own.expansion and len(args) >= taken and match(own.expansion, start, {}, {}):
                return Const(own.name, type_of(start)), args[taken:]
        return constant, args

    def _name(self, long_name: str) -> str:
        """Its shortest spelling."""
        for name in access_names(long_name):
            found = self._scope.get(CONSTANTS, name)
            if name not in self._taken and isinstance(found, Constant) and found.name == long_name:
                return name
        return long_name

    def _form(self, term: Term) -> tuple[str, int]:
        head, args = strip_app(term)
        if isinstance(term, Abs):
            name, body = self._variable(term)
            return f"\\<lambda>{name}. {self.text(body, 3)}", 3
        if isinstance(head, Const):
            return self._special(term, head, args) or self._constant(*self._abbreviated(head, args))
        if isinstance(head, Free | Var):
            text = self._annotated(head.name, head.type) if self._level and head.name not in self._typed else head.name
            self._typed.add(head.name)
        else:
            text = repr(head) if isinstance(head, Bound) else self.text(head, ATOMIC)
        return self._applied(text, args)

    def _applied(self, function: str, args: tuple[Term, ...]) -> tuple[str, int]:
        return " ".join([function, *(self.text(arg, ATOMIC) for arg in args)]), ATOMIC - bool(args)

    def _constant(self, constant: Const, args: tuple[Term, ...]) -> tuple[str, int]:
        text = self._name(constant.name)
        form = next(iter(self._scope.all(NOTATION_OF, constant.name)), None)
        if form and len(args) == sum(isinstance(part, int) for part in form.parts):
            rest = iter(args)
            text = " ".join(part if isinstance(part, str) else self.text(next(rest), part) for part in form.parts)
            text = _TIGHT.sub("", text)
            if args:
                return text, form.priority
        elif form and [type(part) for part in form.parts] == [int, str, int]:
            text = f"({form.parts[1]})"
        declared = self._scope.get(CONSTANTS, constant.name)
        is_polymorphic = not isinstance(declared, Constant) or any(type_vars(declared.type))
        if self._level == _EVERYTHING and is_polymorphic and not args:
            text = self._annotated(text, constant.type)
        return self._applied(text, args)

    def _special(self, term: Term, head: Const, args: tuple[Term, ...]) -> tuple[str, int] | None:
        if head.name == logic.DUMMY:
            return self._applied("_", args)
        if head.name in _BINDERS and (binder := dest_binder(head.name, term)):
            (symbol, priority), (name, body) = _BINDERS[head.name], self._variable(binder)
            return f"{symbol}{name}. {self.text(body, priority)}", priority
        if head.name in _BOUNDED and len(args) == 2:
            name, body = self._open(_expanded(args[1], dest_fun(strip_fun(head.type)[0][1])[0]))
            return f"{_BOUNDED[head.name]}{name}\\<in>{self.text(args[0], 0)}. {self.text(body, 10)}", 10
        if head.name == logic.IF and len(args) == 3:
            return f"if {self.text(args[0], 0)} then {self.text(args[1], 0)} else {self.text(args[2], 10)}", 10
        if head.name == logic.LET and len(args) == 2 and isinstance(args[1], Abs):
            name, body = self._open(args[1])
            return f"let {name} = {self.text(args[0], 0)} in {self.text(body, 10)}", 10
        if head.name == logic.NOT and args and isinstance(inner := args[0], App) and len(inner.args) == 2:
            symbol = _NEGATED.get(inner.head.name, "") if isinstance(inner.head, Const) else ""
            return (f"{self.text(inner.args[0], 51)} {symbol} {self.text(inner.args[1], 51)}", 50) if symbol else None
        if head.name == names.PAIR and len(args) == 2:
            return f"({self.text(args[0], 0)}, {self.text(args[1], 0)})", ATOMIC
        if head.name == names.FUN_UPD and len(args) == 3:
            return f"{self.text(args[0], ATOMIC)}({self.text(args[1], 0)} := {self.text(args[2], 0)})", UPDATED
        if head.name in _BIG_OPERATORS and len(args) == 2 and isinstance(args[0], Abs) and args[0].body is not Bound(0):
            name, body = self._variable(args[0])
            return f"{_BIG_OPERATORS[head.name]}{name}\\<in>{self.text(args[1], 51)}. {self.text(body, 10)}", 10
        if head.name == names.COLLECT and args and isinstance(args[0], Abs):
            name, body = self._variable(args[0])
            return f"{{{name}. {self.text(body, 0)}}}", ATOMIC
        if (dots := _DOTS.get(head.name)) and len(args) == len(strip_fun(head.type)[0]):
            *low, high = (self.text(bound, ATOMIC - 1) for bound in args)
            return f"{{{''.join(low)}{dots}{high}}}", ATOMIC
        return self._enumeration(term) or self._case(head, args) or self._record(term) or self._update(head, args)

    def _record(self, term: Term) -> tuple[str, int] | None:
        fields: list[str] = []
        while (own := self._scope.get(EXTENSIONS, head_name(term))) and own.constructor == head_name(term):
            *values, more = strip_app(term)[1] or (term,)
            if len(values) != len(own.fields):
                break
            fields += [f"{self._name(name)} = {self.text(v, 0)}" for name, v in zip(own.fields, values, strict=True)]
            term = more
        if not fields:
            return None
        rest = [] if head_name(term) == names.UNITY else [f"\\<dots> = {self.text(term, 0)}"]
        return f"\\<lparr>{', '.join([*fields, *rest])}\\<rparr>", ATOMIC

    def _update(self, head: Const, args: tuple[Term, ...]) -> tuple[str, int] | None:
        is_update = head.name.endswith(names.UPDATE) and self._scope.has(
            EXTENSIONS, head.name.removesuffix(names.UPDATE)
        )
        if not is_update or len(args) != 2 or not isinstance(args[0], Abs) or args[0].body.loose:
            return None
        field = self._name(head.name).removesuffix(names.UPDATE)
        return f"{self.text(args[1], UPDATED)}\\<lparr>{field} := {self.text(args[0].body, 0)}\\<rparr>", UPDATED

    def _enumeration(self, term: Term) -> tuple[str, int] | None:
        for add, empty, brackets in ((names.CONS, names.NIL, "[]"), (names.INSERT, names.BOT, "{}")):
            items, rest = [], term
            while parts := args_of(add, 2, rest):
                items.append(parts[0])
                rest = parts[1]
            if isinstance(rest, Const) and rest.name == empty and rest.type.name in (names.LIST, names.SET):
                text = brackets[0] + ", ".join(self.text(item, 0) for item in items) + brackets[1]
                return (self._annotated(text, rest.type) if self._level == _EVERYTHING and not items else text), ATOMIC
        return None

    def _case(self, head: Const, args: tuple[Term, ...]) -> tuple[str, int] | None:
        found = self._scope.constructors_under(head.name)
        if found is None or len(args) != len(found.datatype.constructors) + 1:
            return None
        branches = []
        for constructor, body, type_ in zip(found.datatype.constructors, args, strip_fun(head.type)[0], strict=False):
            pattern: Term = constructor
            for field in strip_fun(type_)[0][: len(strip_fun(constructor.type)[0])]:
                name, body = self._open(_expanded(body, field))
                pattern = App(pattern, Free(name, field))
            level, self._level = self._level, _PLAIN
            written, self._level = self.text(pattern, 0), level
            branches.append(f"{written} \\<Rightarrow> {self.text(body, 31)}")
        # Always in brackets: the reader refuses a bare one that another follows, even beyond an `of`, `in` or `else`.
        return f"(case {self.text(args[-1], 0)} of {' | '.join(branches)})", ATOMIC


def _expanded(function: Term, domain: Type) -> Abs:
    return function if isinstance(function, Abs) else Abs("x", domain, App(function, Bound(0)))
