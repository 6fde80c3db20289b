"""The commands that need neither recursion nor a proof."""

from __future__ import annotations

import re

from hol.definitions import DefinedBy, Definition
from hol.errors import Unsupported
from hol.logic import mk_eq
from hol.scanner import IDENTIFIER, Token, TokenKind
from hol.terms import Free, Term, eta_normal, frees, mk_app, mk_lambdas
from hol.types import type_vars
from hol_engine.cursor import Cursor
from hol_engine.matching import occurs
from hol_engine.scope import CONSTANTS, DEFINITIONS, Constant, TypeName
from hol_engine.syntax.parser import parse_type
from hol_engine.syntax.trees import Refused
from hol_engine.tables import is_name_in_main
from hol_engine.theory.builder import (
    Builder,
    Label,
    Specification,
    head_of_equation,
    read_attributes,
    read_notation,
    theorem,
)
from hol_engine.theory.datatypes.drafts import read_type_head
from hol_engine.theory.functions import check_closed


def _read_definition(builder: Builder, cursor: Cursor) -> tuple[Specification, tuple[Term, ...], Term]:
    rest = cursor.rest()
    if not any(token.text == "where" and token.kind is TokenKind.WORD for token in rest):
        name = re.match(rf"\s*({IDENTIFIER})", rest[-1].text) if rest else None
        if name is None:
            raise cursor.stuck()
        if builder.scope.has(CONSTANTS, name[1]) or is_name_in_main(name[1]):
            raise Unsupported(f"a definition with no `where` of `{name[1]}`, which is a constant already")
        cursor = Cursor([Token(TokenKind.WORD, word, 0, 0) for word in (name[1], "where")] + rest)
    specification = builder.read_specification(cursor)
    if len(specification.formulas) != 1 or len(specification.variables) != 1:
        raise Refused("a definition has one name and one equation")
    function, arguments, body = head_of_equation(specification.formulas[0])
    if function is not specification.variables[0] or occurs(function, body):
        raise Refused("a definition cannot be recursive; `fun` can")
    if not all(isinstance(argument, Free) for argument in arguments) or len({function, *arguments}) <= len(arguments):
        raise Refused("the arguments of a definition must be distinct variables")
    check_closed(function, arguments, body, ())
    return specification, arguments, body


def definition_command(builder: Builder, cursor: Cursor) -> None:
    specification, arguments, body = _read_definition(builder, cursor)
    (constant,), (label,) = builder.add_constants(specification).values(), specification.labels
    name, equation = (
        builder.long_name(specification.declared[0].name),
        theorem(mk_eq(mk_app(constant, arguments), body)),
    )
    builder.note(builder.long_name(label.name) if label.name else f"{name}_def", [equation])
    builder.declare([equation], label.attributes)
    unfold, is_simp = label.name or f"{name.rpartition('.')[2]}_def", ("simp",) in label.attributes
    builder.table.add(
        DEFINITIONS,
        name,
        Definition(name, DefinedBy.DEFINITION, builder.origin, (equation.statement,), unfold, is_simp),
    )


def _skip_mode(cursor: Cursor) -> None:
    if cursor.peek() == "(" and cursor.peek(2) == ")":
        if cursor.peek(1) == "output":
            raise Unsupported("syntax for output only")
        cursor.index += 3


def abbreviation_command(builder: Builder, cursor: Cursor) -> None:
    _skip_mode(cursor)
    specification, arguments, body = _read_definition(builder, cursor)
    variables = [argument for argument in arguments if isinstance(argument, Free)]
    expansion = eta_normal(mk_lambdas(variables, body))
    declared = specification.declared[0]
    builder.add_constant(
        builder.long_name(declared.name), specification.variables[0].type, declared.notation, expansion
    )


def notation_command(builder: Builder, cursor: Cursor) -> None:
    _skip_mode(cursor)
    while not cursor.at_end:
        constant, notation = builder.scope.get(CONSTANTS, cursor.text()), read_notation(cursor)
        if not isinstance(constant, Constant) or notation is None:
            raise Unsupported("this notation")
        builder.add_notation(constant.name, notation)
        cursor.accept("and")


def consts_command(builder: Builder, cursor: Cursor) -> None:
    while not cursor.at_end:
        name = cursor.text()
        cursor.expect("::")
        builder.add_constant(builder.long_name(name), parse_type(cursor.text(), builder.scope), read_notation(cursor))


def typedecl_command(builder: Builder, cursor: Cursor) -> None:
    type_ = read_type_head(builder, cursor)[0]
    cursor.finish()
    builder.add_type(TypeName(type_.name, tuple(type_vars(type_))))


def type_synonym_command(builder: Builder, cursor: Cursor) -> None:
    type_ = read_type_head(builder, cursor)[0]
    cursor.expect("=")
    meaning = parse_type(cursor.text(), builder.scope)
    cursor.finish()
    if not set(type_vars(meaning)) <= set(type_.args):
        raise Refused("a type variable occurs only on the right side")
    builder.add_type(TypeName(type_.name, tuple(type_vars(type_)), meaning))


def lemmas_command(builder: Builder, cursor: Cursor) -> None:
    while not cursor.at_end:
        start = cursor.index
        label = Label(cursor.text() if cursor.has_text else None, read_attributes(cursor))
        if not cursor.accept("="):
            label, cursor.index = Label(), start
        theorems = builder.environment().read_facts(cursor)
        if any(frees(own.statement) for own in theorems):
            raise Unsupported("`lemmas` that bring in a variable")
        builder.note_as(label, theorems)
        if not cursor.accept("and"):
            cursor.finish()


def declare_command(builder: Builder, cursor: Cursor) -> None:
    while not cursor.at_end:
        if cursor.peek() == "[":  # an option
            read_attributes(cursor)
        else:
            theorems = builder.environment().read_fact(cursor)
            builder.note_as(Label(None, read_attributes(cursor)), theorems)
        cursor.accept("and")
