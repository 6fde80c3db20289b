"""Evaluation around a value that nobody knows, such as `hd []`, with a result that holds whatever it is.

A call `hd xs` equals `if xs = [] then u else hd xs`, where `u` is `hd []`. That `u` gets a value which is equal to
itself, and stops the evaluation at any other use. So `hd xs # tl xs = xs` is false at `[]`, and `hd xs = 0` is not.
"""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass

from hol.evaluation.compiler import Compiler, ground_type
from hol.evaluation.values import NO_VALUE, SET, Unknown, Unspecified, Untestable, Value, show_value
from hol.logic import IF, LOGICAL, MEMBER, args_of, mk_conj, mk_eq
from hol.terms import Abs, App, Const, Free, Term, frees, mk_abs, mk_app, subterms, type_of
from hol.types import BOOL, base_name, is_fun, mk_fun

_MOST_GAPS = 3
_FUEL_OF_A_GAP = 100  # a call that uses it up is only long


@dataclass(frozen=True, slots=True)
class Gap:
    """A function's arguments at which it has no value. `variables` stand for them and, last, for that value."""

    function: Const
    variables: tuple[Free, ...]
    values: tuple[Value, ...]


def _calls(terms: Sequence[Term]) -> list[App]:
    """The innermost first. A set is left out, since it would be taken to be finite."""
    parts = {part: None for term in terms for part in subterms(term) if isinstance(part, App) and not part.loose}
    calls = (part for part in parts if isinstance(part.head, Const) and part.head.name not in (*LOGICAL, IF))
    usable = (call for call in calls if not is_fun(type_of(call)) and type_of(call).name != SET)
    return sorted(usable, key=lambda call: call.size)


def gaps_in(
    terms: Sequence[Term], variables: Sequence[Free], assignments: Sequence[Sequence[Value]], compiler: Compiler
) -> list[Gap]:
    """At most one for each function."""
    gaps: dict[Term, Gap] = {}
    for call in _calls(terms):
        if len(gaps) < _MOST_GAPS and call.head not in gaps and {*frees(call)} <= {*variables}:
            with suppress(Untestable):
                gap = _gap_of(call, variables, assignments, compiler, f"gap.{len(gaps)}")
                gaps |= {call.head: gap} if gap else {}
    return list(gaps.values())


def _gap_of(
    call: App, variables: Sequence[Free], assignments: Sequence[Sequence[Value]], compiler: Compiler, name: str
) -> Gap | None:
    types = [ground_type(type_of(argument)) for argument in call.args]
    if not isinstance(call.head, Const) or not all(map(compiler.is_comparable, types)):
        return None
    standing = tuple(Free(f"{name}.{index}", type_of(term)) for index, term in enumerate((*call.args, call)))
    arguments = [compiler.function(variables, argument) for argument in call.args]
    function = compiler.function(standing[:-1], mk_app(call.head, standing[:-1]))
    for assignment in assignments:
        compiler.fuel[0] = _FUEL_OF_A_GAP
        with suppress(*NO_VALUE):
            values = [argument(*assignment) for argument in arguments]
            try:
                function(*values)
            except Unknown:
                if compiler.fuel[0] >= 0:
                    texts = (show_value(compiler.context, *pair, True) for pair in zip(types, values, strict=True))
                    value = Unspecified(" ".join([base_name(call.head.name), *texts]))
                    return Gap(call.head, standing, (*values, value))
    return None


def bridged(term: Term, gaps: Sequence[Gap]) -> Term:
    """An equal term, given the gaps' values for their variables."""
    if isinstance(term, Abs):
        return Abs(term.hint, term.type, bridged(term.body, gaps))
    if not isinstance(term, App):
        return term
    call = mk_app(bridged(term.head, gaps), arguments := [bridged(argument, gaps) for argument in term.args])
    if term.loose:
        return call
    if args_of(MEMBER, 2, term):  # which would hash the element, even for an empty set
        member = Free("gap.member", type_of(arguments[0]))
        is_it = mk_abs(member, mk_eq(member, arguments[0]))
        return mk_app(Const("Set.Bex", mk_fun([type_of(arguments[1]), type_of(is_it)], BOOL)), [arguments[1], is_it])
    for gap in gaps:
        *parameters, value = gap.variables
        if gap.function is term.head and len(parameters) == len(arguments):
            is_there = mk_conj([mk_eq(*pair) for pair in zip(arguments, parameters, strict=True)])
            return mk_app(Const(IF, mk_fun([BOOL, value.type, value.type], value.type)), [is_there, value, call])
    return call
