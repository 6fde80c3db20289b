"""Finds the recursive calls in a clause, with the conditions under which each is made."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import reduce

from hol import logic
from hol.definitions import Origin
from hol.errors import Unsupported
from hol.logic import mk_eq, mk_member, mk_not
from hol.terms import Abs, App, Const, Free, Term, beta_app, eta_contract, mk_app, strip_app, subterms, type_of
from hol.types import is_fun, mk_fun, strip_fun
from hol_engine import names
from hol_engine.scope import CONSTRUCTOR_OF, DATATYPES, DEFINITIONS, Scope
from hol_engine.syntax.cases import constructors_at, fresh_variable

# The position of the function and of the collection whose elements it is applied to.
_OVER_ELEMENTS = {
    names.MAP: (0, 1),
    "List.filter": (0, 1),
    "List.list.list_all": (0, 1),
    "List.list_ex": (0, 1),
    "List.foldr": (0, 1),
    "List.fold": (0, 1),
    "List.takeWhile": (0, 1),
    "List.dropWhile": (0, 1),
    names.IMAGE: (0, 1),
    names.SUM_OVER: (0, 1),
    names.PRODUCT_OVER: (0, 1),
    names.BALL: (1, 0),
    names.BEX: (1, 0),
}
_WITHOUT_CONDITIONS = (logic.ALL, logic.EX, logic.EQ, names.COLLECT, names.FUN_UPD)


@dataclass(frozen=True, eq=False)
class RecursiveCall:
    caller: Term
    patterns: tuple[Term, ...]
    callee: Term
    arguments: tuple[Term, ...]
    variables: tuple[Free, ...]
    conditions: tuple[Term, ...]


def calls_in(
    caller: Term, patterns: Sequence[Term], body: Term, arities: Mapping[Term, int], scope: Scope, exactly: bool = True
) -> list[RecursiveCall]:
    """Inner calls first, each with the conditions under which its value matters.

    Unless `exactly` is off, it refuses where Isabelle may know of more conditions.
    """

    def visit(term: Term, variables: tuple[Free, ...], conditions: tuple[Term, ...]) -> Iterator[RecursiveCall]:
        if not any(part in arities for part in subterms(term)):
            return
        head, args = strip_app(term)
        name = head.name if isinstance(head, Const) else ""

        def under(function: Term, new: Sequence[Free], *assumed: Term) -> Iterator[RecursiveCall]:
            return visit(reduce(beta_app, new, function), (*variables, *new), (*conditions, *assumed))

        def variable_of(function: Term) -> Free:
            return fresh_variable(
                function.hint if isinstance(function, Abs) else "x", strip_fun(type_of(function))[0][0]
            )

        def plainly(parts: Sequence[Term]) -> Iterator[RecursiveCall]:
            return (call for part in parts for call in visit(part, variables, conditions))

        if (
            isinstance(term, Abs)
            and isinstance(shorter := eta_contract(term), App)
            and len(shorter.args) >= arities.get(shorter.head, 0)
        ):
            yield from plainly([shorter])
        elif isinstance(term, Abs) or len(args) < arities.get(head, 0):
            yield from under(term, [variable_of(term)])
        elif name == logic.IF and len(args) == 3:
            yield from (*plainly(args[:1]), *under(args[1], (), args[0]), *under(args[2], (), mk_not(args[0])))
        elif name == logic.IMP and len(args) == 2:
            yield from (*plainly(args[:1]), *under(args[1], (), args[0]))
        elif name == logic.LET and len(args) == 2:
            x = variable_of(args[1])
            yield from (*plainly(args[:1]), *under(args[1], [x], mk_eq(x, args[0])))
        elif (found := scope.constructors_under(name)) and len(args) == len(found.datatype.constructors) + 1:
            yield from plainly(args[-1:])
            for constructor, branch in zip(constructors_at(scope, type_of(args[-1])), args, strict=False):
                fields = [fresh_variable("x", field) for field in strip_fun(constructor.type)[0]]
                sides = args[-1], mk_app(constructor, fields)
                yield from under(branch, fields, mk_eq(*(sides[::-1] if name == names.CASE_PROD else sides)))
        elif name in _OVER_ELEMENTS and len(args) >= 2:
            function, collection = (args[position] for position in _OVER_ELEMENTS[name])
            x, type_ = variable_of(function), type_of(collection)
            elements = (
                collection
                if type_.name == names.SET
                else App(Const(names.LIST_SET, mk_fun([type_], names.set_of(x.type))), collection)
            )
            yield from (*plainly([collection, *args[2:]]), *under(function, [x], mk_member(x, elements)))
        else:
            is_passed_on = any(is_fun(type_of(arg)) and any(part in arities for part in subterms(arg)) for arg in args)
            if exactly and is_passed_on and name and head not in arities and not _sets_no_conditions(name, scope):
                raise Unsupported(f"a recursive call inside an argument of `{name.rpartition('.')[2]}`")
            yield from plainly(args)
            if head in arities:
                yield RecursiveCall(caller, tuple(patterns), head, args[: arities[head]], variables, conditions)

    return list(visit(body, (), ()))


def _sets_no_conditions(constant: str, scope: Scope) -> bool:
    """Whether Isabelle certainly has no congruence rule for it. A lost condition could falsify an induction rule."""
    definition = scope.get(DEFINITIONS, constant)
    is_written = (
        definition and definition.origin is Origin.USER and not scope.has(DATATYPES, constant.rpartition(".")[0])
    )
    return bool(is_written) or constant in _WITHOUT_CONDITIONS or scope.has(CONSTRUCTOR_OF, constant)
