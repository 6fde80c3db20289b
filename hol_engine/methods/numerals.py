"""What the simplifier computes on nat and int: operations on numerals, and cancelling of common summands."""

from __future__ import annotations

from collections.abc import Iterator

from hol import logic
from hol.logic import FALSE, TRUE, args_of, dest_number
from hol.operations import operation as mk_operation
from hol.terms import App, Const, Term, type_of
from hol.types import INT, NAT, Type, mk_fun
from hol_engine import names
from hol_engine.checker import arithmetic

ZERO = Const("0", NAT)
SUC = Const(names.SUC, mk_fun([NAT], NAT))

HEADS = frozenset({*arithmetic.OPERATIONS, *arithmetic.RELATIONS})


def value_of(term: Term) -> int | None:
    if isinstance(term, Const):
        return dest_number(term) if term.type in (NAT, INT) else None
    if isinstance(term, App) and isinstance(term.fun, Const) and term.fun.name in (names.SUC, names.UMINUS):
        inner = value_of(term.arg)
        return None if inner is None else inner + 1 if term.fun is SUC else -inner
    return None


def mk_number(value: int, type_: Type) -> Term:
    if type_ is NAT and value <= 1:
        return App(SUC, ZERO) if value == 1 else ZERO
    return (
        Const(str(value), type_)
        if value >= 0
        else App(Const(names.UMINUS, mk_fun([INT], INT)), Const(str(-value), INT))
    )


def evaluate(name: str, term: App) -> Term | None:
    if any(value_of(arg) is None for arg in term.args):
        return None
    if name == names.SUC and not isinstance(term.arg, Const):
        return None  # Suc (Suc 0) stays, to match patterns
    value = arithmetic.value_of(term)
    if value is None or value.bit_length() > arithmetic.MOST_BITS:
        return None
    result = (TRUE if value else FALSE) if name in arithmetic.RELATIONS else mk_number(value, type_of(term))
    return None if result is term else result


def summands(term: Term, factor: int) -> Iterator[tuple[Term | None, int]]:
    if (value := value_of(term)) is not None:
        yield None, factor * value
    elif parts := args_of(names.PLUS, 2, term):
        yield from (*summands(parts[0], factor), *summands(parts[1], factor))
    elif type_of(term) is INT and (parts := args_of(names.MINUS, 2, term) or args_of(names.UMINUS, 1, term)):
        yield from (*(summands(parts[0], factor) if len(parts) == 2 else ()), *summands(parts[-1], -factor))
    elif parts := args_of(names.SUC, 1, term):
        yield from ((None, factor), *summands(parts[0], factor))
    elif (parts := args_of(names.TIMES, 2, term)) and (value := value_of(parts[0])) is not None:
        yield parts[1], factor * value
    else:
        yield term, factor


def _collected(term: Term) -> dict[Term | None, int]:
    total: dict[Term | None, int] = {}
    for atom, coefficient in summands(term, 1):
        total[atom] = total.get(atom, 0) + coefficient
    return total


def _mk_sum(total: dict[Term | None, int], type_: Type) -> Term:
    """On nat, a constant up to 2 is written with Suc, as Isabelle's rules leave it."""
    constant = total.get(None, 0)
    as_successors = type_ is NAT and constant <= 2
    parts = [
        mk_number(c, type_)
        if atom is None
        else atom
        if c == 1
        else mk_operation(names.TIMES, mk_number(c, type_), atom)
        for atom, c in total.items()
        if c and not (atom is None and as_successors)
    ]
    result = parts.pop() if parts else mk_number(0, type_)
    for part in reversed(parts):
        result = mk_operation(names.PLUS, part, result)
    for _ in range(constant if as_successors else 0):
        result = App(SUC, result)
    return result


def cancel(name: str, term: App) -> Term | None:
    if len(term.args) != 2 or (type_ := type_of(term.arg)) not in (NAT, INT):
        return None
    if name == names.PLUS or (name == names.MINUS and type_ is INT):
        total = _collected(term)
        repeats = len(list(summands(term, 1))) > len(total)
        has_small_numeral = type_ is NAT and any(value_of(arg) == 2 for arg in term.args)
        return _mk_sum(total, type_) if repeats or has_small_numeral else None
    if name not in (logic.EQ, names.LESS, names.LESS_EQ, names.MINUS):
        return None
    left, right = map(_collected, term.args)
    common = {atom: min(left[atom], right[atom]) for atom in left if left[atom] and right.get(atom)}
    if not common:
        return None
    sides = [_mk_sum({atom: c - common.get(atom, 0) for atom, c in side.items()}, type_) for side in (left, right)]
    return App(App(term.head, sides[0]), sides[1])
