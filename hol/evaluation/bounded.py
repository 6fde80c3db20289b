"""Quantifiers whose first condition leaves finitely many values, as in `ALL i < n. P i`. All of those can be tried."""

from __future__ import annotations

from hol.logic import ALL, CONJ, EX, IMP, MEMBER, META_ALL, META_IMP, args_of, conjuncts
from hol.terms import Abs, App, Bound, Const, Term, head_name, instantiate, mk_app, uses_bound
from hol.types import BOOL, NAT, TypeCon, mk_fun

_INTERVALS = {"Orderings.ord_class.less": "lessThan", "Orderings.ord_class.less_eq": "atMost"}
_VARIABLE = Bound(0)


def over_a_set(term: Term) -> Term | None:
    """The same formula with `Ball` or `Bex`, if it is such a quantifier."""
    name = head_name(term)
    if name not in (ALL, META_ALL, EX) or not isinstance(term, App) or not isinstance(binder := term.arg, Abs):
        return None
    body = binder.body
    parts = args_of(CONJ, 2, body) if name == EX else args_of(IMP, 2, body) or args_of(META_IMP, 2, body)
    values = TypeCon("Set.set", (binder.type,))
    for condition in conjuncts(parts[0]) if parts else ():
        relation = head_name(condition) or ""
        sides = args_of(relation, 2, condition)
        is_limit = relation == MEMBER or (relation in _INTERVALS and binder.type is NAT)
        if is_limit and sides and sides[0] is _VARIABLE and not uses_bound(sides[1]):
            limit = instantiate(sides[1], _VARIABLE)
            if relation != MEMBER:
                limit = App(Const(f"Set_Interval.ord_class.{_INTERVALS[relation]}", mk_fun([NAT], values)), limit)
            type_ = mk_fun([values, mk_fun([binder.type], BOOL)], BOOL)
            return mk_app(Const("Set.Bex" if name == EX else "Set.Ball", type_), [limit, binder])
    return None
