"""Resolves names and infers types, with sorts, for several terms that share their variables.

Visiting a tree unifies as it goes, and gives a function that builds the term once every type is known.
"""

from __future__ import annotations

import re
from collections.abc import Callable, Collection, Iterator, Mapping, Sequence
from functools import cache
from itertools import count
from string import ascii_lowercase

from hol.errors import Unsupported
from hol.logic import META_ALL, META_CONJ, META_EQ, META_IMP, MOST_DIGITS, PURE
from hol.terms import Const, Free, Term, Var, beta_app, mk_abs, subst_types, type_of
from hol.types import BOOL, Type, TypeCon, TypeVar, base_name, type_vars
from hol_engine.derived_names import stem_of
from hol_engine.scope import (
    CONSTANTS,
    DATATYPES,
    DEFAULT_SORT,
    FOREIGN,
    HAS_COERCIONS,
    Constant,
    Gap,
    Scope,
    unsupported,
)
from hol_engine.sorts import CLASSES, SIZE, classes_of, closure, minimal
from hol_engine.syntax.cases import compile_case, fresh_variable
from hol_engine.syntax.parser import parse_term
from hol_engine.syntax.trees import ANY_TYPE, Apply, Bind, Case, Fixed, Refused, Tree, Typed, Word
from hol_engine.tables import LIBRARY_TYPES, main_table
from hol_engine.tables import is_name_in_main as is_name_in_main

# What no library gives another meaning.
_SETTLED = frozenset(
    {"True", "False", "Suc", "Nil", "Cons", "None", "Some", "length", "rev", "map", "set", "fst", "snd"}
)
_PLAIN_VARIABLE = re.compile(r"[A-Za-z]s?s?[0-9']*|_")


class _Node:
    """A type being inferred: a constructor, a fixed variable (`arguments` is None), or unknown (no `name`)."""

    __slots__ = ("arguments", "classes", "link", "name")

    def __init__(self, name: str = "", arguments: Sequence[_Node] | None = None, classes: Sequence[str] = ()) -> None:
        self.name, self.arguments, self.classes = name, arguments, set(classes)
        self.link: _Node | None = None

    def root(self) -> _Node:
        node = self
        while node.link:
            node = node.link
        return node

    def holds(self, other: _Node) -> bool:
        node = self.root()
        return node is other or any(argument.holds(other) for argument in node.arguments or ())

    def __str__(self) -> str:
        node = self.root()
        if node.name == "fun" and node.arguments:
            return f"({node.arguments[0]} => {node.arguments[1]})"
        return " ".join([*map(str, node.arguments or ()), base_name(node.name) or "_"])


def _check_levels(tree: Tree, may_be_meta: bool = True) -> None:
    """The engine gives the connectives of Pure the type bool. In Isabelle they cannot stand inside a formula."""
    match tree:
        case Fixed(name) if name in PURE:
            raise Unsupported("a connective of Pure inside a formula")
        case Apply(Fixed(name), arguments) if may_be_meta and name in (META_IMP, META_CONJ, META_EQ):
            for argument in arguments:
                _check_levels(argument, name != META_EQ)
        case Apply(Fixed(name), (Bind(_, body) | Typed(Bind(_, body), _),)) if may_be_meta and name == META_ALL:
            _check_levels(body)
        case Apply(function, arguments):
            for part in (function, *arguments):
                _check_levels(part, False)
        case Bind(_, inner) | Typed(inner, _):
            _check_levels(inner, False)
        case Case(subject, branches):
            for part in (subject, *(side for branch in branches for side in branch)):
                _check_levels(part, False)


Build = Callable[[], Term]
_Local = tuple[_Node, Build]


class Inference:
    """`variables` are those in scope, with their types if known. They hide constants of the same name."""

    def __init__(
        self, scope: Scope, variables: Mapping[str, Type | None], terms: Mapping[str, Term] | None = None
    ) -> None:
        self._scope = scope
        self._terms = terms or {}
        self._fixed: dict[str, _Node] = {}
        self._sorts: dict[str, tuple[str, ...]] = {}
        for variable in (own for type_ in variables.values() if type_ for own in type_vars(type_)):
            self._sorts.setdefault(variable.name, variable.sort)
        self._variables = {name: self._node(type_ or ANY_TYPE) for name, type_ in variables.items()}
        self._dummies = count()
        self._invented = self._new_type_names()
        self._foreign = scope.get(FOREIGN)
        self._default_sort = scope.get(DEFAULT_SORT)

    def add(self, text: str, expected: Type | None = BOOL) -> Build:
        tree = parse_term(text, self._scope)
        _check_levels(tree)
        type_, build = self._visit(tree, {})
        if expected is not None:
            self._unify(self._node(expected), type_)
        return build

    def add_apart(self, text: str, fixed: Collection[str] = ()) -> Build:
        """A clause whose variables are its own. `fixed` are those of its `for`."""
        shared = dict(self._variables)
        if not shared.keys().isdisjoint(fixed):
            raise Unsupported("a clause whose `for` hides a name of the definition")
        self._variables |= {name: _Node() for name in fixed}
        build = self.add(text)
        self._variables = shared
        return build

    def type_of(self, variable: str) -> Type:
        return self._type(self._variables[variable])

    def _new_type_names(self) -> Iterator[str]:
        names = (f"'{letter}{round_ or ''}" for round_ in count() for letter in ascii_lowercase)
        return (name for name in names if name not in self._fixed)

    def _node(self, type_: Type, general: dict[TypeVar, _Node] | None = None) -> _Node:
        if isinstance(type_, TypeCon):
            return _Node(type_.name, [self._node(argument, general) for argument in type_.args])
        if type_ is ANY_TYPE:
            return _Node()
        if general is not None:
            return general.setdefault(type_, _Node(classes=type_.sort))
        node = self._fixed.setdefault(type_.name, _Node(type_.name))
        if type_.sort and self._sorts.setdefault(type_.name, type_.sort) != type_.sort:
            raise Unsupported(f"the type variable {type_.name} with two sorts")
        node.classes.update(type_.sort)
        return node

    def _type(self, node: _Node) -> Type:
        node = node.root()
        if node.arguments is not None:
            return TypeCon(node.name, tuple(map(self._type, node.arguments)))
        if gap := self._default_sort:
            raise unsupported("the sort of a type variable", gap)
        node.name = node.name or next(self._invented)
        return TypeVar(node.name, minimal(node.classes))

    def _unify(self, left: _Node, right: _Node) -> None:
        if not self._unifies(left, right):
            may_coerce = self._foreign or self._scope.has(HAS_COERCIONS, None)
            error = Unsupported if may_coerce else Refused
            raise error(f"a type clash: {left} against {right}")

    def _unifies(self, left: _Node, right: _Node) -> bool:
        left, right = left.root(), right.root()
        if left is right:
            return True
        if left.name and right.name:
            pairs = zip(left.arguments or (), right.arguments or (), strict=False)
            return left.name == right.name and all(self._unifies(*pair) for pair in pairs)
        unknown, other = (right, left) if left.name else (left, right)
        if other.holds(unknown):
            return False
        if not other.name:
            other.classes |= unknown.classes
        elif unknown.classes:
            known = closure(tuple(other.classes)) if other.arguments is None else self._classes_of(other.name)
            if missing := unknown.classes - known:
                raise Unsupported(f"the class {min(missing).rpartition('.')[2]} on the type {other}")
        unknown.link = other
        return True

    def _classes_of(self, type_name: str) -> frozenset[str]:
        """Of a user's types only datatypes have a size. A record is none: it has no `case`."""
        found = self._scope.get(DATATYPES, type_name)
        has_size = (found and found.split) or type_name in LIBRARY_TYPES or type_name in main_table().instances
        return classes_of(type_name) if has_size else classes_of(type_name) - {SIZE}

    def _visit(self, tree: Tree, bound: Mapping[str, _Local]) -> _Local:
        match tree:
            case Word(text):
                return bound.get(text) or self._word(text)
            case Fixed(name):
                return self._constant(name, self._scope.get(CONSTANTS, name))
            case Typed(inner, written):
                wanted = self._node(written)
                type_, build = self._visit(inner, bound)
                self._unify(wanted, type_)
                return type_, build
            case Apply(function, arguments):
                return self._application(self._visit(function, bound), [self._visit(a, bound) for a in arguments])
            case Bind(name, body):
                variable = self._new_local(name)
                type_, build = self._visit(body, bound if name == "_" else {**bound, name: variable})
                return _Node("fun", [variable[0], type_]), lambda: mk_abs(variable[1](), build())  # type: ignore[arg-type]
        return self._case(tree, bound)

    def _application(self, function: _Local, arguments: Sequence[_Local]) -> _Local:
        type_ = function[0]
        for argument, _ in arguments:
            root = type_.root()
            parts = root.arguments if root.name == "fun" and root.arguments else [_Node(), _Node()]
            if parts is not root.arguments:
                self._unify(root, _Node("fun", parts))
            self._unify(parts[0], argument)
            type_ = parts[1]

        def build() -> Term:
            term = function[1]()
            for _, argument in arguments:
                term = beta_app(term, argument())
            return term

        return type_, build

    def _new_local(self, name: str) -> _Local:
        node = _Node()
        return node, cache(lambda: fresh_variable(name.strip("_") or "uu", self._type(node)))

    def _word(self, text: str) -> _Local:
        if text.isdecimal():
            if len(text) > MOST_DIGITS:
                raise Unsupported(f"a number with more than {MOST_DIGITS} digits")
            node = _Node(classes=[CLASSES[{0: "zero", 1: "one"}.get(int(text), "numeral")]])
            return node, lambda: Const(str(int(text)), self._type(node))
        if text in self._terms:
            return self._node(type_of(self._terms[text])), lambda: self._terms[text]
        if text == "_":
            text = f"uu{next(self._dummies) or ''}_"
        elif text.endswith("_") and not self._scope.has(CONSTANTS, text):
            raise Unsupported(f"the name `{text}`, which Isabelle keeps for itself")
        elif text not in self._variables:
            found = self._scope.get(CONSTANTS, text)
            self._refuse_guess(text, found)
            if found or "." in text.lstrip("?").rstrip("0123456789").rstrip("."):
                return self._constant(text, found)
        if text[0] == "?":
            raise Unsupported(f"the schematic variable `{text}`")
        node = self._variables.setdefault(text, _Node())
        return node, lambda: Free(text, self._type(node))

    def _refuse_guess(self, text: str, found: Constant | Gap | None) -> None:
        if found is None and is_name_in_main(text):
            raise Unsupported(f"Main's constant `{text}`")
        if found is None and (stem := stem_of(text, self._scope)):
            raise Unsupported(f"the name `{text}`, which Isabelle may have derived from `{stem}`")
        is_prelude = isinstance(found, Constant) and self._scope.layers[0][0].entries.get((CONSTANTS.name, found.name))
        if self._foreign and (
            text not in _SETTLED if is_prelude else not found and not _PLAIN_VARIABLE.fullmatch(text)
        ):
            raise unsupported(f"the meaning of `{text}`", self._foreign)

    def _constant(self, name: str, found: Constant | Gap | None) -> _Local:
        if name in self._variables and "." not in name:  # the notation of a function that is being defined
            return self._word(name)
        if found is None:
            raise Unsupported(f"the constant `{name}`")
        if isinstance(found, Gap):
            raise unsupported(f"`{name}`", found)
        general: dict[TypeVar, _Node] = {}
        node = self._node(found.type, general)
        if (expansion := found.expansion) is not None:
            return node, lambda: subst_types(expansion, {v: self._type(general[v]) for v in type_vars(found.type)})
        return node, lambda: Const(found.name, self._type(node))

    def _case(self, tree: Case, bound: Mapping[str, _Local]) -> _Local:
        subject, result = self._visit(tree.subject, bound), _Node()
        branches = []
        for pattern, body in tree.branches:
            variables: dict[str, _Local] = {}
            pattern_type, build_pattern = self._visit(self._bind_pattern(pattern, variables), variables)
            self._unify(subject[0], pattern_type)
            body_type, build_body = self._visit(body, {**bound, **variables})
            self._unify(result, body_type)
            branches.append((build_pattern, build_body))
        return result, lambda: compile_case(self._scope, subject[1](), [(p(), b()) for p, b in branches])

    def _bind_pattern(self, pattern: Tree, variables: dict[str, _Local]) -> Tree:
        match pattern:
            case Apply(function, arguments):
                return Apply(function, tuple(self._bind_pattern(argument, variables) for argument in arguments))
            case Typed(inner, written):
                return Typed(self._bind_pattern(inner, variables), written)
            case Word(text) if not text.isdecimal():
                found = self._scope.get(CONSTANTS, text)
                self._refuse_guess(text, found)
                if found and text in self._variables:
                    raise Unsupported(f"the pattern `{text}`, which is a constant and a variable")
                if found:  # a pattern binds no constant's name, be it a constructor or not
                    return Fixed(found.name if isinstance(found, Constant) else text)
                name = f"_{len(variables)}" if text == "_" else text
                if name in variables:
                    raise Refused(f"the variable `{name}` occurs twice in a pattern")
                variables[name] = self._new_local(text)
                return Word(name)
        return pattern


class PatternInference(Inference):
    """Reads the pattern of `is` or `let`, whose schematic variables and `_` stand for any term."""

    def _new_type_names(self) -> Iterator[str]:
        return (f"?{name}" for name in super()._new_type_names())

    def _word(self, text: str) -> _Local:
        if text[0] not in "?_":
            return super()._word(text)
        name = f"?.{next(self._dummies)}" if text == "_" else text
        node = self._variables.setdefault(name, _Node())
        return node, lambda: Var(name, self._type(node))
