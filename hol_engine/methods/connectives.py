"""What the simplifier does with connectives, quantifiers, `let` and constructors, whose arguments are normal."""

from __future__ import annotations

from collections.abc import Callable

from hol import logic
from hol.logic import (
    CONJ,
    DISJ,
    FALSE,
    IMP,
    NOT,
    TRUE,
    args_of,
    conjuncts,
    dest_binder,
    dest_eq,
    mk_binder,
    mk_conj,
    mk_connective,
    mk_eq,
    mk_not,
)
from hol.terms import Abs, App, Const, Free, Term, beta_app, head_name, instantiate, strip_app, substitute, type_of
from hol.types import BOOL
from hol_engine.matching import occurs
from hol_engine.scope import CONSTRUCTOR_OF, Scope
from hol_engine.syntax.cases import fresh_variable


def _negation(term: App) -> Term | None:
    inner = term.arg
    if inner in (TRUE, FALSE):
        return FALSE if inner is TRUE else TRUE
    if parts := args_of(NOT, 1, inner):
        return parts[0]
    for name, dual in ((DISJ, CONJ), (CONJ, DISJ)):
        if parts := args_of(name, 2, inner):
            return mk_connective(dual, mk_not(parts[0]), mk_not(parts[1]))
    if parts := args_of(IMP, 2, inner):
        return mk_connective(CONJ, parts[0], mk_not(parts[1]))
    if (parts := args_of(logic.EQ, 2, inner)) and type_of(parts[0]) is BOOL:
        return mk_eq(mk_not(parts[0]), parts[1])
    for name, dual in ((logic.ALL, logic.EX), (logic.EX, logic.ALL)):
        if binder := dest_binder(name, inner):
            variable = fresh_variable(binder.hint, binder.type)
            return mk_binder(dual, variable, mk_not(instantiate(binder.body, variable)))
    return None


def _junction(name: str, unit: Term, zero: Term) -> Callable[[App], Term | None]:
    def simplify(term: App) -> Term | None:
        left, right = term.args
        if left is unit or left is right:
            return right
        if right is unit:
            return left
        if zero in (left, right) or mk_not(left) is right or mk_not(right) is left:
            return zero
        if parts := args_of(name, 2, left):
            return mk_connective(name, parts[0], mk_connective(name, parts[1], right))
        if (parts := args_of(name, 2, right)) and parts[0] is left:
            return right
        negated = args_of(NOT, 1, left) if name == DISJ else None
        return mk_connective(IMP, negated[0], right) if negated else None

    return simplify


def _implication(term: App) -> Term | None:
    left, right = term.args
    if left is TRUE:
        return right
    if left is FALSE or right is TRUE or left is right:
        return TRUE
    if head_name(term) == logic.META_IMP:
        return None
    if parts := args_of(DISJ, 2, left):
        return mk_conj([mk_connective(IMP, part, right) for part in parts])
    return mk_not(left) if right is FALSE else None


def _quantifier(term: App) -> Term | None:
    name = head_name(term) or ""
    binder = dest_binder(name, term)
    if binder is None:
        return None
    variable = fresh_variable(binder.hint, binder.type)
    body = instantiate(binder.body, variable)
    if not occurs(variable, body):
        return body
    if (value := one_point(name, variable, body)) is not None:
        return substitute(body, {variable: value})
    return None if name == logic.META_ALL else _miniscoped(name, variable, body)


def one_point(name: str, variable: Free, body: Term) -> Term | None:
    """The value that an equation forces on `variable`, in a condition of `ALL` or a conjunct of `EX`."""
    inner = []
    while binder := dest_binder(name, body):
        inner.append(fresh_variable(binder.hint, binder.type))
        body = instantiate(binder.body, inner[-1])
    guards = list(conjuncts(body)) if name == logic.EX else []
    while name != logic.EX and (parts := args_of(IMP, 2, body) or args_of(logic.META_IMP, 2, body)):
        guards, body = [*guards, *conjuncts(parts[0])], parts[1]
    if name == logic.ALL and (negated := args_of(NOT, 1, body)):
        guards.append(negated[0])
    for sides in filter(None, map(dest_eq, guards)):
        for one, other in (sides, sides[::-1]):
            if one is variable and not any(occurs(bound, other) for bound in (variable, *inner)):
                return other
    return None


def _miniscoped(name: str, variable: Free, body: Term) -> Term | None:
    for connective in (CONJ, DISJ, IMP):
        if parts := args_of(connective, 2, body):
            if not occurs(variable, parts[0]):
                return mk_connective(connective, parts[0], mk_binder(name, variable, parts[1]))
            if not occurs(variable, parts[1]):
                dual = logic.EX if name == logic.ALL else logic.ALL
                return mk_connective(
                    connective, mk_binder(dual if connective == IMP else name, variable, parts[0]), parts[1]
                )
    return None


def _count_bound(term: Term, index: int) -> int:
    if term.loose <= index:
        return 0
    if isinstance(term, App):
        return _count_bound(term.fun, index) + _count_bound(term.arg, index)
    return _count_bound(term.body, index + 1) if isinstance(term, Abs) else term.loose == index + 1


def _let(term: App) -> Term | None:
    value, body = term.args
    is_cheap = not isinstance(value, App | Abs) or not isinstance(body, Abs) or _count_bound(body.body, 0) <= 1
    return beta_app(body, value) if is_cheap else None


def _is_constructed(term: Term, scope: Scope) -> bool:
    head = strip_app(term)[0]
    return isinstance(head, Const) and scope.get(CONSTRUCTOR_OF, head.name) == type_of(term).name


def constructor_equation(left: Term, right: Term, scope: Scope) -> Term | None:
    """What their being equal comes to, if each is a constructor with its arguments."""
    if not (_is_constructed(left, scope) and _is_constructed(right, scope)):
        return None
    (left_head, left_args), (right_head, right_args) = strip_app(left), strip_app(right)
    return mk_conj(list(map(mk_eq, left_args, right_args))) if left_head is right_head else FALSE


def equation(term: App, scope: Scope) -> Term | None:
    left, right = term.args
    if left is right:
        return TRUE
    for one, other in ((left, right), (right, left)):
        if one in (TRUE, FALSE):
            return other if one is TRUE else mk_not(other)
        if args_of(NOT, 1, one) == (other,):
            return FALSE
    negations = args_of(NOT, 1, left), args_of(NOT, 1, right)
    if negations[0] and negations[1]:
        return mk_eq(negations[0][0], negations[1][0])
    if (compared := constructor_equation(left, right, scope)) is not None:
        return compared
    for one, other in ((left, right), (right, left)):
        if other in strip_app(one)[1] and _is_constructed(one, scope):
            return FALSE
    is_numeral = [isinstance(side, Const) and side.name.isdecimal() for side in (left, right)]
    return mk_eq(right, left) if is_numeral[0] and not is_numeral[1] else None


# Each with the number of arguments that it needs.
PROCEDURES: dict[str, tuple[int, Callable[[App], Term | None]]] = {
    NOT: (1, _negation),
    CONJ: (2, _junction(CONJ, TRUE, FALSE)),
    DISJ: (2, _junction(DISJ, FALSE, TRUE)),
    IMP: (2, _implication),
    logic.META_IMP: (2, _implication),
    logic.META_EQ: (2, lambda term: mk_eq(*term.args)),
    logic.ALL: (1, _quantifier),
    logic.EX: (1, _quantifier),
    logic.META_ALL: (1, _quantifier),
    logic.LET: (2, _let),
}
