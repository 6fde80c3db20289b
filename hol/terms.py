"""HOL's terms: the simply typed lambda calculus, with de Bruijn indices for bound variables.

`rev xs` is `App(Const("List.rev", T), Free("xs", U))`. Terms that are equal up to the names of bound variables are the
same object. Every term knows its `size` and how many enclosing binders it refers to (`loose`, 0 when closed).

Two things differ from Isabelle/ML. `Trueprop` is left out, so `Pure.imp` and `Pure.all` are connectives on `bool`.
A numeral, 0 and 1 included, is one constant named by its digits: `Const("42", NAT)`.
"""

from __future__ import annotations

from collections.abc import Callable, Collection, Iterable, Iterator, Mapping, Sequence
from typing import Self

from hol.interning import Interned, initialise, intern, lookup
from hol.types import Type, TypeCon, TypeVar, base_name, dest_fun, match_type, subst_type, type_vars


class Named(Interned):
    __slots__ = ("name", "type")
    __match_args__ = ("name", "type")
    name: str
    type: Type
    loose = 0
    size = 1

    def __new__(cls, name: str, type_: Type) -> Self:
        key = (cls, name, type_)
        entry = lookup(key)
        self: Self | None = entry() if entry else None
        if self is not None:
            return self
        self = object.__new__(cls)
        initialise(self, "name", name)
        initialise(self, "type", type_)
        return intern(key, self)

    def __reduce__(self) -> tuple[object, ...]:
        return self.__class__, (self.name, self.type)

    def __repr__(self) -> str:
        return self.name


class Const(Named):
    __slots__ = ()

    def __repr__(self) -> str:
        return base_name(self.name)


class Free(Named):
    """A fixed variable. Its name is the one that a proof method would use."""

    __slots__ = ()


class Var(Named):
    """A schematic variable of a fact, named as Isabelle prints it: `?x`, `?x1.0`."""

    __slots__ = ()


class Bound(Interned):
    __slots__ = ("index", "loose")
    __match_args__ = ("index",)
    index: int
    loose: int
    size = 1

    def __new__(cls, index: int) -> Bound:
        entry = lookup(index)
        self: Bound | None = entry() if entry else None
        if self is not None:
            return self
        self = object.__new__(cls)
        initialise(self, "index", index)
        initialise(self, "loose", index + 1)
        return intern(index, self)

    def __reduce__(self) -> tuple[object, ...]:
        return Bound, (self.index,)

    def __repr__(self) -> str:
        return f"#{self.index}"


class Abs(Interned):
    """`hint` only helps printing. It is the name under which this abstraction was first built."""

    __slots__ = ("body", "hint", "loose", "size", "type")
    __match_args__ = ("hint", "type", "body")
    hint: str
    type: Type
    body: Term
    loose: int
    size: int

    def __new__(cls, hint: str, type_: Type, body: Term) -> Abs:
        key = (type_, body)
        entry = lookup(key)
        self: Abs | None = entry() if entry else None
        if self is not None:
            return self
        self = object.__new__(cls)
        initialise(self, "hint", hint)
        initialise(self, "type", type_)
        initialise(self, "body", body)
        initialise(self, "loose", max(body.loose - 1, 0))
        initialise(self, "size", body.size + 1)
        return intern(key, self)

    def __reduce__(self) -> tuple[object, ...]:
        return Abs, (self.hint, self.type, self.body)

    def __repr__(self) -> str:
        return f"(%{self.hint}. {self.body})"


class App(Interned):
    """`head` and `args` are the spine: for `f x y`, `fun` is `f x`, `head` is `f` and `args` is `(x, y)`."""

    __slots__ = ("arg", "args", "fun", "head", "loose", "size")
    __match_args__ = ("fun", "arg")
    fun: Term
    arg: Term
    head: Term
    args: tuple[Term, ...]
    loose: int
    size: int

    def __new__(cls, fun: Term, arg: Term) -> App:
        key = (fun, arg)
        entry = lookup(key)
        self: App | None = entry() if entry else None
        if self is not None:
            return self
        self = object.__new__(cls)
        initialise(self, "fun", fun)
        initialise(self, "arg", arg)
        if isinstance(fun, App):
            initialise(self, "head", fun.head)
            initialise(self, "args", (*fun.args, arg))
        else:
            initialise(self, "head", fun)
            initialise(self, "args", (arg,))
        initialise(self, "loose", fun.loose if fun.loose > arg.loose else arg.loose)
        initialise(self, "size", fun.size + arg.size)
        return intern(key, self)

    def __reduce__(self) -> tuple[object, ...]:
        return App, (self.fun, self.arg)

    def __repr__(self) -> str:
        return f"({self.head} {' '.join(map(repr, self.args))})"


Term = Const | Free | Var | Bound | Abs | App

_INNERMOST = Bound(0)


def mk_app(head: Term, args: Iterable[Term]) -> Term:
    for arg in args:
        head = App(head, arg)
    return head


def strip_app(term: Term) -> tuple[Term, tuple[Term, ...]]:
    return (term.head, term.args) if isinstance(term, App) else (term, ())


def head_name(term: Term) -> str | None:
    """The name of the constant that `term` applies, if it applies one."""
    head = term.head if isinstance(term, App) else term
    return head.name if isinstance(head, Const) else None


def type_of(term: Term, binders: tuple[Type, ...] = ()) -> Type:
    """`binders` are the types of the enclosing bound variables, innermost first."""
    if isinstance(term, App):
        return dest_fun(type_of(term.fun, binders))[1]
    if isinstance(term, Abs):
        return TypeCon("fun", (term.type, type_of(term.body, (term.type, *binders))))
    return binders[term.index] if isinstance(term, Bound) else term.type


def subterms(term: Term) -> Iterator[Term]:
    """Each distinct subterm once, outside in and left to right. Partial applications on a spine are passed over."""
    seen = set()
    pending = [term]
    while pending:
        term = pending.pop()
        if term not in seen:
            seen.add(term)
            yield term
            if isinstance(term, App):
                pending.extend(reversed(term.args))
                pending.append(term.head)
            elif isinstance(term, Abs):
                pending.append(term.body)


def frees(term: Term) -> list[Free]:
    return [subterm for subterm in subterms(term) if isinstance(subterm, Free)]


def schematics(term: Term) -> list[Var]:
    return [subterm for subterm in subterms(term) if isinstance(subterm, Var)]


def constants(term: Term) -> list[Const]:
    return [subterm for subterm in subterms(term) if isinstance(subterm, Const)]


def lift(term: Term, by: int, depth: int = 0) -> Term:
    if term.loose <= depth or not by:
        return term
    if isinstance(term, App):
        return App(lift(term.fun, by, depth), lift(term.arg, by, depth))
    if isinstance(term, Abs):
        return Abs(term.hint, term.type, lift(term.body, by, depth + 1))
    return Bound(term.loose - 1 + by)


def beta_app(fun: Term, arg: Term) -> Term:
    """Apply `fun`, and reduce if it is an abstraction."""
    return instantiate(fun.body, arg) if isinstance(fun, Abs) else App(fun, arg)


def instantiate(body: Term, value: Term, depth: int = 0) -> Term:
    """Put `value` for the variable that `body`'s binder bound, reducing the redexes that this makes."""
    if body.loose <= depth:
        return body
    if isinstance(body, App):
        return beta_app(instantiate(body.fun, value, depth), instantiate(body.arg, value, depth))
    if isinstance(body, Abs):
        return Abs(body.hint, body.type, instantiate(body.body, value, depth + 1))
    return lift(value, depth) if body.loose == depth + 1 else Bound(body.loose - 2)


def uses_bound(term: Term, index: int = 0) -> bool:
    if term.loose <= index:
        return False
    if isinstance(term, App):
        return uses_bound(term.fun, index) or uses_bound(term.arg, index)
    return uses_bound(term.body, index + 1) if isinstance(term, Abs) else term.loose == index + 1


def eta_contract(term: Term) -> Term:
    """At the top only."""
    if (
        isinstance(term, Abs)
        and isinstance(body := term.body, App)
        and body.arg is _INNERMOST
        and not uses_bound(body.fun)
    ):
        return instantiate(body.fun, _INNERMOST)
    return term


def eta_normal(term: Term) -> Term:
    if isinstance(term, App):
        return App(eta_normal(term.fun), eta_normal(term.arg))
    return eta_contract(Abs(term.hint, term.type, eta_normal(term.body))) if isinstance(term, Abs) else term


def mk_abs(variable: Free | Var, body: Term) -> Abs:
    return Abs(variable.name.lstrip("?").partition(".")[0], variable.type, _bind(variable, body, 0))


def _bind(variable: Free | Var, term: Term, depth: int) -> Term:
    if term is variable:
        return Bound(depth)
    if isinstance(term, App):
        return App(_bind(variable, term.fun, depth), _bind(variable, term.arg, depth))
    if isinstance(term, Abs):
        return Abs(term.hint, term.type, _bind(variable, term.body, depth + 1))
    return term


def mk_lambdas(variables: Sequence[Free], body: Term) -> Term:
    for variable in reversed(variables):
        body = mk_abs(variable, body)
    return body


def substitute(term: Term, mapping: Mapping[Term, Term]) -> Term:
    """Replace closed subterms by closed terms, all at once and outside in, reducing the redexes that this makes."""
    return _substitute(term, dict(mapping))


def _substitute(term: Term, done: dict[Term, Term]) -> Term:
    """Not nested in its caller: a closure that calls itself is a cycle, which would keep `done` until a collection."""
    result = done.get(term)
    if result is None:
        if isinstance(term, App):
            result = beta_app(_substitute(term.fun, done), _substitute(term.arg, done))
        elif isinstance(term, Abs):
            result = Abs(term.hint, term.type, _substitute(term.body, done))
        else:
            result = term
        done[term] = result
    return result


def map_types(term: Term, change: Callable[[Type], Type]) -> Term:
    if isinstance(term, App):
        return App(map_types(term.fun, change), map_types(term.arg, change))
    if isinstance(term, Abs):
        return Abs(term.hint, change(term.type), map_types(term.body, change))
    return term if isinstance(term, Bound) else type(term)(term.name, change(term.type))


def type_vars_in(term: Term) -> set[TypeVar]:
    typed = (part for part in subterms(term) if isinstance(part, Const | Free | Var | Abs))
    return {variable for part in typed for variable in type_vars(part.type)}


def subst_types(term: Term, mapping: Mapping[TypeVar, Type]) -> Term:
    return map_types(term, lambda type_: subst_type(type_, mapping)) if mapping else term


def match(pattern: Term, term: Term, values: dict[Var, Term], types: dict[TypeVar, Type]) -> bool:
    """First-order matching: extend `values` and `types` so that they turn `pattern` into `term`."""
    if isinstance(pattern, Var):
        return (
            not term.loose
            and values.setdefault(pattern, term) is term
            and match_type(pattern.type, type_of(term), types)
        )
    if isinstance(pattern, App):
        return (
            isinstance(term, App)
            and match(pattern.fun, term.fun, values, types)
            and match(pattern.arg, term.arg, values, types)
        )
    if isinstance(pattern, Abs):
        return (
            isinstance(term, Abs)
            and match_type(pattern.type, term.type, types)
            and match(pattern.body, term.body, values, types)
        )
    if isinstance(pattern, Const):
        return isinstance(term, Const) and pattern.name == term.name and match_type(pattern.type, term.type, types)
    return pattern is term


def variant(name: str, taken: Collection[str]) -> str:
    """`name`, primed as often as it takes to avoid `taken`."""
    while name in taken:
        name += "'"
    return name
