"""Adds declarations to the theory that is being read, and reads the parts that several commands share."""

from __future__ import annotations

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from typing import Any

from hol import logic
from hol.definitions import DefinedBy, Definition, Fact, Origin
from hol.errors import Unsupported
from hol.scanner import TokenKind
from hol.terms import Const, Free, Term, frees, head_name, strip_app, type_of
from hol.types import Type, TypeCon, base_name
from hol_engine import scope as kinds
from hol_engine.cursor import Cursor
from hol_engine.environment import Environment, generalise
from hol_engine.methods.rewrite_rules import theorem_rules
from hol_engine.scope import (
    Constant,
    Gap,
    Mixfix,
    Named,
    Obligation,
    Scope,
    Split,
    Table,
    Theorem,
    TypeName,
    access_names,
    facts_of,
)
from hol_engine.sorts import CLASSES, has_sort
from hol_engine.syntax.inference import Inference
from hol_engine.syntax.parser import ATOMIC, parse_type
from hol_engine.syntax.trees import Refused
from hol_engine.theory.attributes import CONVERSIONS, IGNORED, subject_of, with_attribute

_MIXFIX_PIECE = re.compile(r"'(.)|(\\<open>.*?\\<close>|\([0-9]*|\)|/|\s)|(_)|(\\<\^?\w+>|.)", re.DOTALL)
_IF_SPLITS = {"if_split": False, "if_split_asm": True}
COLLECTIONS = ("algebra_simps", "ac_simps", "field_simps", "termination_simp", "measure_function")


@dataclass(frozen=True, slots=True)
class Notation:
    parts: tuple[str | int, ...]
    priority: int


@dataclass(frozen=True, slots=True)
class Declared:
    name: str
    type: Type | None
    notation: Notation | None


@dataclass(frozen=True, slots=True)
class Label:
    name: str | None = None
    attributes: tuple[tuple[str, ...], ...] = ()


@dataclass(frozen=True, slots=True)
class Specification:
    """The names with their types, and the formulas, in which those names are still variables."""

    declared: Sequence[Declared]
    variables: Sequence[Free]
    parameters: Sequence[Free]
    labels: Sequence[Label]
    formulas: Sequence[Term]


def read_label(cursor: Cursor) -> Label:
    start = cursor.index
    name = cursor.text() if (cursor.has_text or cursor.peek() in ("*", "**")) and cursor.peek(1) in (":", "[") else None
    attributes = read_attributes(cursor)
    if cursor.accept(":"):
        return Label(name, attributes)
    cursor.index = start
    return Label()


def read_attributes(cursor: Cursor) -> tuple[tuple[str, ...], ...]:
    attributes: list[list[str]] = [[]]
    depth = int(cursor.accept("["))
    while depth:
        token = cursor.token()
        if token is None:
            raise cursor.stuck()
        depth += (cursor.peek() == "[") - (cursor.peek() == "]")
        if depth == 1 and cursor.peek() == ",":
            attributes.append([])
        elif depth:
            attributes[-1].append(token.text)
        cursor.index += 1
    return tuple(tuple(words) for words in attributes if words)


def read_notation(cursor: Cursor) -> Notation | None:
    following = cursor.token(1)
    is_template = following is not None and following.kind in (TokenKind.STRING, TokenKind.CARTOUCHE)
    if cursor.peek() != "(" or not (is_template or cursor.peek(1) in ("infix", "infixl", "infixr", "binder")):
        return None
    cursor.expect("(")
    if cursor.peek() == "binder":
        raise Unsupported("a binder's notation")
    if not is_template:
        kind, symbol, priority = cursor.text(), re.sub("'(.)", r"\1", cursor.text()), _number(cursor)
        notation = Notation((priority + (kind != "infixl"), symbol, priority + (kind != "infixr")), priority)
    else:
        template, priorities = cursor.text(), []
        if cursor.accept("["):
            while not cursor.accept("]"):
                priorities.append(_number(cursor))
                cursor.accept(",")
        notation = Notation(_template_parts(template, priorities), ATOMIC if cursor.peek() == ")" else _number(cursor))
    cursor.expect(")")
    return notation


def _number(cursor: Cursor) -> int:
    if not cursor.peek().isdecimal():
        raise cursor.stuck()
    return int(cursor.text())


def _template_parts(template: str, priorities: list[int]) -> tuple[str | int, ...]:
    parts: list[str | int] = [""]
    for escaped, layout, argument, plain in _MIXFIX_PIECE.findall(template):
        if argument:
            parts += [priorities.pop(0) if priorities else 0, ""]
        elif layout:
            parts.append("")
        else:
            parts[-1] = f"{parts[-1]}{escaped or plain}"
    parts = [part for part in parts if part != ""]
    if not any(isinstance(part, str) for part in parts[:2]) or template.replace("''", "").endswith("'"):
        raise Unsupported(f"the notation `{template}`")
    return tuple(parts)


class Builder:
    """In the prelude a name with a dot is taken as it stands, which is how it gets Isabelle's long names."""

    def __init__(self, theory: str, imported: Sequence[Table], origin: Origin) -> None:
        self.theory = theory
        self.origin = origin
        self.table = Table()
        self.scope = Scope.of_whole([*imported, self.table])

    def long_name(self, name: str) -> str:
        return name if ("." in name or name == "fun") and self.origin is Origin.LIBRARY else f"{self.theory}.{name}"

    def environment(self) -> Environment:
        return Environment(self.scope.frozen())

    def add_type(self, type_name: TypeName) -> None:
        if (kinds.TYPES.name, type_name.name) in self.table.entries:
            raise Refused(f"the type `{type_name.name}` is declared twice")
        if self.origin is Origin.USER and has_sort(TypeCon(type_name.name), [CLASSES["plus"]]):
            raise Unsupported(f"a type with the name of the library's `{type_name.name}`")
        for name in access_names(type_name.name):
            self.table.add(kinds.TYPES, name, type_name)
        self.add_stems([type_name.name])

    def add_stems(self, names: Iterable[str]) -> None:
        for name in names if self.origin is Origin.USER else ():
            self.table.add(kinds.STEMS, base_name(name), True)

    def add_constant(
        self, long_name: str, type_: Type, notation: Notation | None = None, expansion: Term | None = None
    ) -> Const:
        if isinstance(earlier := self.scope.get(kinds.CONSTANTS, long_name), Constant) and earlier.name == long_name:
            raise Refused(f"the constant `{long_name}` is declared twice")
        general = generalise(expansion or Const(long_name, type_))
        constant = Constant(long_name, type_of(general), general if expansion else None)
        for name in access_names(long_name):
            self.table.add(kinds.CONSTANTS, name, constant)
        self.add_stems([long_name])
        if expansion and (abbreviated := head_name(general)):
            self.table.add(kinds.ABBREVIATES, abbreviated, constant)
        if notation:
            self.add_notation(long_name, notation)
        return Const(long_name, type_)

    def add_notation(self, constant: str, notation: Notation) -> None:
        form = Mixfix(constant, notation.parts, notation.priority)
        delimiters = [part for part in notation.parts if isinstance(part, str)]
        if form not in self.scope.all(kinds.NOTATION, delimiters[0]):
            self.table.add(kinds.NOTATION, delimiters[0], form)
            self.table.add(kinds.NOTATION_OF, constant, form)
            for delimiter in delimiters:
                self.table.add(kinds.DELIMITERS, delimiter[0], delimiter)

    def add_gap(self, names: Iterable[str], gap: Gap, tables: Sequence[kinds.Kind[Any]]) -> None:
        for name in names:
            for kind in tables:
                self.table.add(kind, name, gap)

    def admit(self, theorems: Iterable[Theorem]) -> None:
        for theorem in theorems:
            self.table.add(kinds.GIVEN, None, theorem)

    def note(
        self, name: str, theorems: Sequence[Theorem], is_stated: bool = False, is_simp: bool = False
    ) -> list[Fact]:
        """`name` is a long name. The result spells it without the theory."""
        named = Named(name, tuple(theorems), self.origin, is_stated)
        names = access_names(name)
        if not (is_stated or name.endswith("_def")):
            names = [own for own in names if "." in own and name.endswith(own)]  # `f.simps` never goes without `f`
        for access in names if theorems else ():
            self.table.add(kinds.FACTS, access, named)
        self.table.add(kinds.FACT_ORDER, self.origin, named)
        self.declare(theorems, [("simp",)] * is_simp)
        return facts_of(named, name.partition(".")[2])

    def note_as(self, label: Label, theorems: Sequence[Theorem], qualifier: str = "") -> None:
        if self.origin is Origin.LIBRARY and label.name in _IF_SPLITS:
            theorems = [Theorem(theorems[0].statement, split=Split(logic.IF, _IF_SPLITS[label.name or ""]))]
        for words in label.attributes:
            theorems = [with_attribute(own, words) for own in theorems]
            self.declare(theorems, [] if words[0] in CONVERSIONS else [words])
        name = label.name and (f"{qualifier}.{label.name}" if qualifier else self.long_name(label.name))
        facts = self.note(name, theorems, is_stated=True) if name else []
        for method, *rest in label.attributes:
            if method in ("induct", "cases"):
                self.make_default(method, rest[0] if rest else "", theorems, facts)
            elif method == "code" and self.origin is Origin.LIBRARY and name:  # an instance of a class's operation
                self.add_definition(head_name(head_of_equation(theorems[0].statement)[0]) or "", name, theorems)

    def make_default(self, method: str, over: str, theorems: Sequence[Theorem], facts: Sequence[Fact] = ()) -> None:
        """What `induct` or `cases` takes unasked, for a `type` or for a `pred` or `set`. The search gets `facts`."""
        for rule in theorems:
            subject = subject_of(rule, method, over)
            self.table.add(kinds.DEFAULT_RULES, (method, "type" if over == "type" else "pred", subject), rule)
            if facts and over != "type" and method == "induct" and (own := self.scope.get(kinds.DEFINITIONS, subject)):
                self.table.add(kinds.DEFINITIONS, subject, replace(own, induction_rules=(*own.induction_rules, *facts)))

    def add_definition(self, constant: str, fact: str | None, equations: Sequence[Theorem]) -> None:
        """For a function whose equations are simp rules, and that has no induction rule of its own."""
        clauses, unfold = tuple(own.statement for own in equations), fact and fact.partition(".")[2]
        definition = Definition(constant, DefinedBy.PRIMREC, self.origin, clauses, unfold, True)
        self.table.add(kinds.DEFINITIONS, constant, definition)

    def declare(self, theorems: Sequence[Theorem], attributes: Iterable[tuple[str, ...]]) -> None:
        self.admit(theorems)
        for word, *rest in attributes:
            if word in ("simp", "iff"):
                for theorem in theorems:
                    for key in dict.fromkeys(rule.key for rule in theorem_rules(theorem)):
                        self.table.add(kinds.SIMPS, key, (theorem, rest != ["del"]))
            elif word in ("intro", "elim", "dest", "split"):
                for theorem in theorems if rest not in (["del"], ["?"]) else ():
                    self.table.add(kinds.RULES, word, theorem)
            elif word in COLLECTIONS:
                earlier = self.scope.get(kinds.FACTS, word)
                members = (*(earlier.theorems if isinstance(earlier, Named) else ()), *theorems)
                self.table.add(kinds.FACTS, word, Named(word, members, Origin.LIBRARY))
            elif word not in IGNORED:
                raise Unsupported(f"the attribute `{word}`")

    def read_declared(self, cursor: Cursor) -> list[Declared]:
        """`f :: t (notation) and g h :: u`."""
        declared = []
        while True:
            names = [cursor.text()]
            while cursor.has_text:
                names.append(cursor.text())
            type_ = parse_type(cursor.text(), self.scope) if cursor.accept("::") else None
            notation = read_notation(cursor)
            declared += [Declared(name, type_, notation) for name in names]
            if not cursor.accept("and"):
                return declared

    def read_specification(self, cursor: Cursor) -> Specification:
        declared = self.read_declared(cursor)
        fixed = self.read_declared(cursor) if cursor.accept("for") else []
        labels = []
        texts: list[str] = []
        variables_of: list[dict[str, Type | None]] = []
        if cursor.accept("where"):
            while not texts or cursor.accept("|"):
                labels.append(read_label(cursor))
                texts.append(cursor.text())
                if cursor.accept("if"):
                    conditions = []
                    while cursor.has_text or cursor.accept("and"):
                        conditions.append(f"({cursor.text()}) \\<Longrightarrow> ")
                    texts[-1] = "".join(conditions) + f"({texts[-1]})"
                variables_of.append(
                    {v.name: v.type for v in self.read_declared(cursor)} if cursor.accept("for") else {}
                )
        cursor.finish()
        # Until the constants exist, their notation stands for the variables of the same names.
        draft = Builder(self.theory, [table for table, _ in self.scope.layers], self.origin)
        for own in (*declared, *fixed):
            if own.notation:
                draft.add_notation(base_name(own.name), own.notation)
        inference = Inference(draft.scope, {base_name(own.name): own.type for own in (*declared, *fixed)})
        builds = list(map(inference.add_apart, texts, variables_of))
        formulas = [build() for build in builds]
        for formula, types in zip(formulas, variables_of, strict=True):
            if any(types.get(variable.name) not in (None, variable.type) for variable in frees(formula)):
                raise Unsupported("a type that only a clause's `for` gives, which some commands heed and some do not")
        variables = [Free(base_name(own.name), inference.type_of(base_name(own.name))) for own in (*declared, *fixed)]
        return Specification(declared, variables[: len(declared)], variables[len(declared) :], labels, formulas)

    def add_constants(self, specification: Specification) -> dict[Term, Term]:
        """The constants for a specification's variables."""
        return {
            variable: self.add_constant(self.long_name(own.name), variable.type, own.notation)
            for own, variable in zip(specification.declared, specification.variables, strict=True)
        }


def family_name(members: Sequence[str]) -> str:
    """Of constants that are defined together: `T.even_odd` for `T.even` and `T.odd`."""
    return "_".join([members[0], *(base_name(name) for name in members[1:])])


def theorem(
    statement: Term, obligation: Obligation | None = None, consumes: int = 0, cases: Iterable[str] = ()
) -> Theorem:
    return Theorem(generalise(statement), obligation, consumes, tuple(cases))


def head_of_equation(formula: Term) -> tuple[Term, tuple[Term, ...], Term]:
    """The function, the patterns and the right side."""
    sides = logic.dest_eq(formula)
    if sides is None:
        raise (Unsupported if logic.dest_rule(formula).conclusion is not formula else Refused)(
            "a clause that is no plain equation"
        )
    return *strip_app(sides[0]), sides[1]
