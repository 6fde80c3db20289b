"""Turns a case expression with nested patterns into case constants. The first pattern that fits is taken."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import count

from hol.errors import Unsupported
from hol.terms import Const, Free, Term, mk_abs, mk_app, strip_app, substitute, type_of
from hol.types import Type, TypeCon, TypeVar, match_type, mk_fun, strip_fun, subst_type
from hol_engine.names import UNDEFINED
from hol_engine.scope import CASE_OF, DATATYPES, Scope
from hol_engine.syntax.trees import Refused

_numbers = count()


@dataclass(frozen=True, slots=True)
class _Row:
    patterns: tuple[Term, ...]
    result: Term
    number: int


def constructors_at(scope: Scope, type_: Type) -> list[Const]:
    """Those of a datatype, at this instance of it; none for any other type."""
    found = scope.get(DATATYPES, type_.name) if isinstance(type_, TypeCon) else None
    mapping: dict[TypeVar, Type] = {}
    if found is None or not match_type(found.datatype.type, type_, mapping):
        return []
    return [Const(c.name, subst_type(c.type, mapping)) for c in found.datatype.constructors]


def fresh_variable(hint: str, type_: Type) -> Free:
    """No text can spell its name, and `mk_abs` keeps the part before the dot."""
    return Free(f"{hint.partition('.')[0]}.{next(_numbers)}", type_)


def compile_case(scope: Scope, subject: Term, branches: Sequence[tuple[Term, Term]]) -> Term:
    rows = [_Row((pattern,), result, number) for number, (pattern, result) in enumerate(branches)]
    reached: set[int] = set()
    term = _compile(scope, [subject], rows, type_of(branches[0][1]), reached)
    if len(reached) < len(rows):  # Isabelle rejects it, or gives it to a case expression further out
        raise Unsupported("a case expression with a clause that is never reached")
    return term


def _compile(
    scope: Scope, subjects: Sequence[Term], rows: Sequence[_Row], result_type: Type, reached: set[int]
) -> Term:
    if not rows:
        return Const(UNDEFINED, result_type)
    if all(isinstance(pattern, Free) for pattern in rows[0].patterns):
        reached.add(rows[0].number)
        return substitute(rows[0].result, dict(zip(rows[0].patterns, subjects, strict=True)))
    subject, type_ = subjects[0], type_of(subjects[0])
    if all(isinstance(row.patterns[0], Free) for row in rows):
        rest = [_Row(row.patterns[1:], substitute(row.result, {row.patterns[0]: subject}), row.number) for row in rows]
        return _compile(scope, subjects[1:], rest, result_type, reached)
    constructors = constructors_at(scope, type_)
    heads = [strip_app(row.patterns[0])[0] for row in rows]
    found = scope.get(DATATYPES, type_.name)
    if found and not scope.has(CASE_OF, found.datatype.case_constant):
        raise Unsupported("a case expression over a record")
    if isinstance(type_, TypeVar):  # Isabelle learns the type from the pattern `0`
        raise Unsupported("a pattern whose type is left open")
    if found is None or not all(isinstance(head, Free) or head in constructors for head in heads):
        raise Refused("a pattern of this case expression is not made of constructors")
    functions = []
    for constructor in constructors:
        written = next(
            (strip_app(row.patterns[0])[1] for row, head in zip(rows, heads, strict=True) if head is constructor), ()
        )
        hints = [pattern.name if isinstance(pattern, Free) else "a" for pattern in written]
        fields = [fresh_variable(hints[i] if hints else "a", t) for i, t in enumerate(strip_fun(constructor.type)[0])]
        body = _compile(
            scope, [*fields, *subjects[1:]], list(_rows_for(constructor, fields, rows)), result_type, reached
        )
        for field in reversed(fields):
            body = mk_abs(field, body)
        functions.append(body)
    case = Const(found.datatype.case_constant, mk_fun([*map(type_of, functions), type_], result_type))
    return mk_app(case, [*functions, subject])


def _rows_for(constructor: Const, fields: Sequence[Free], rows: Sequence[_Row]) -> Iterator[_Row]:
    for row in rows:
        head, arguments = strip_app(row.patterns[0])
        if head is constructor:
            yield _Row((*arguments, *row.patterns[1:]), row.result, row.number)
        elif isinstance(head, Free):
            wildcards = [fresh_variable("a", field.type) for field in fields]
            result = substitute(row.result, {head: mk_app(constructor, wildcards)})
            yield _Row((*wildcards, *row.patterns[1:]), result, row.number)
