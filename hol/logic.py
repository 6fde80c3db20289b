"""The connectives, and statements seen as parameters, premises and a conclusion."""

from __future__ import annotations

from collections.abc import Collection, Iterable, Iterator, Sequence
from dataclasses import dataclass

from hol.terms import Abs, App, Bound, Const, Free, Term, frees, head_name, instantiate, lift, mk_abs, type_of, variant
from hol.types import BOOL, TypeCon, dest_fun, mk_fun

META_IMP = "Pure.imp"
META_ALL = "Pure.all"
META_EQ = "Pure.eq"
META_CONJ = "Pure.conjunction"
EQ = "HOL.eq"
NOT = "HOL.Not"
CONJ = "HOL.conj"
DISJ = "HOL.disj"
IMP = "HOL.implies"
ALL = "HOL.All"
EX = "HOL.Ex"
IF = "HOL.If"
LET = "HOL.Let"
MEMBER = "Set.member"
SIZE = "Nat.size_class.size"
ACCESSIBLE = "Wellfounded.accp"  # `f_dom` is `accp f_rel`
DUMMY = "Pure.dummy_pattern"  # printed as `_`

TRUE = Const("HOL.True", BOOL)
FALSE = Const("HOL.False", BOOL)

PURE = frozenset({META_IMP, META_ALL, META_EQ, META_CONJ})
LOGICAL = frozenset({*PURE, EQ, NOT, CONJ, DISJ, IMP, ALL, EX, TRUE.name, FALSE.name})

_CONNECTIVE = mk_fun([BOOL, BOOL], BOOL)

MOST_DIGITS = 4000  # Python refuses to read a number that is much longer


def args_of(name: str, count: int, term: Term) -> tuple[Term, ...] | None:
    """The arguments of `term`, if it applies the constant `name` to exactly `count` of them."""
    if isinstance(term, App) and isinstance(term.head, Const) and term.head.name == name and len(term.args) == count:
        return term.args
    return None


def mk_connective(name: str, left: Term, right: Term) -> Term:
    return App(App(Const(name, _CONNECTIVE), left), right)


def opposite(formula: Term) -> Term:
    """With no double negation."""
    return (args_of(NOT, 1, formula) or [mk_not(formula)])[0]


def mk_not(term: Term) -> Term:
    return App(Const(NOT, mk_fun([BOOL], BOOL)), term)


def mk_conj(parts: Sequence[Term]) -> Term:
    return _joined(CONJ, parts) if parts else TRUE


def mk_disj(parts: Sequence[Term]) -> Term:
    return _joined(DISJ, parts) if parts else FALSE


def _joined(name: str, parts: Sequence[Term]) -> Term:
    result = parts[-1]
    for part in reversed(parts[:-1]):
        result = mk_connective(name, part, result)
    return result


def conjuncts(term: Term, connective: str = CONJ) -> Iterator[Term]:
    if parts := args_of(connective, 2, term):
        for part in parts:
            yield from conjuncts(part, connective)
    else:
        yield term


def mk_member(element: Term, set_: Term) -> Term:
    type_ = type_of(element)
    return App(App(Const(MEMBER, mk_fun([type_, TypeCon("Set.set", (type_,))], BOOL)), element), set_)


def predicate_of(formula: Term) -> str | None:
    """The constant that `formula` asserts: the `p` of `p x`, and of `x : p y`."""
    membership = args_of(MEMBER, 2, formula)
    return head_name(membership[1] if membership else formula)


def mk_eq(left: Term, right: Term) -> Term:
    type_ = type_of(left)
    return App(App(Const(EQ, mk_fun([type_, type_], BOOL)), left), right)


def dest_eq(term: Term) -> tuple[Term, ...] | None:
    """The two sides of an equation, written with `=` or `==`."""
    return args_of(EQ, 2, term) or args_of(META_EQ, 2, term)


def mk_binder(name: str, variable: Free, body: Term) -> Term:
    return App(Const(name, mk_fun([mk_fun([variable.type], BOOL)], BOOL)), mk_abs(variable, body))


def quantified(variables: Sequence[Free], body: Term, binder: str = META_ALL) -> Term:
    for variable in reversed(variables):
        body = mk_binder(binder, variable, body)
    return body


def dest_binder(name: str, term: Term) -> Abs | None:
    """The abstraction under the quantifier `name`, eta-expanded if need be."""
    args = args_of(name, 1, term)
    if args is None:
        return None
    if isinstance(args[0], Abs):
        return args[0]
    return Abs("x", dest_fun(type_of(args[0]))[0], App(lift(args[0], 1), Bound(0)))


def dest_number(term: Term) -> int | None:
    if isinstance(term, Const) and term.name.isdecimal() and len(term.name) <= MOST_DIGITS:
        return int(term.name)
    return None


@dataclass(frozen=True, slots=True)
class Subgoal:
    """`!!params. premises ==> conclusion`. The parameters occur in the rest as free variables with distinct names."""

    params: tuple[Free, ...]
    premises: tuple[Term, ...]
    conclusion: Term

    @property
    def body(self) -> Term:
        return mk_rule(self.premises, self.conclusion)

    @property
    def term(self) -> Term:
        return quantified(self.params, self.body)

    def assuming(self, facts: Iterable[Term]) -> Subgoal:
        """With these as its first premises, and none twice."""
        return Subgoal(self.params, tuple(dict.fromkeys([*facts, *self.premises])), self.conclusion)


def mk_rule(premises: Sequence[Term], conclusion: Term) -> Term:
    for premise in reversed(premises):
        conclusion = mk_connective(META_IMP, premise, conclusion)
    return conclusion


def premises_and_conclusion(statement: Term) -> tuple[list[Term], Term]:
    premises = []
    while parts := args_of(META_IMP, 2, statement):
        premises.append(parts[0])
        statement = parts[1]
    return premises, statement


def in_hol(formula: Term) -> Term:
    """With `-->` and `ALL` for the `==>` and `!!` in it."""
    if isinstance(formula, App):
        return App(in_hol(formula.fun), in_hol(formula.arg))
    if isinstance(formula, Abs):
        return Abs(formula.hint, formula.type, in_hol(formula.body))
    if isinstance(formula, Const) and formula.name in (META_IMP, META_ALL):
        return Const(IMP if formula.name == META_IMP else ALL, formula.type)
    return formula


def dest_rule(term: Term, avoid: Collection[str] = ()) -> Subgoal:
    """Take a statement apart at its outer `!!` and `==>`."""
    params: list[Free] = []
    premises = []
    taken: set[str] | None = None
    whole = term
    while True:
        if implication := args_of(META_IMP, 2, term):
            premises.append(implication[0])
            term = implication[1]
        elif binder := dest_binder(META_ALL, term):
            taken = taken or {*avoid, *(variable.name for variable in frees(whole))}
            params.append(Free(variant(binder.hint, taken), binder.type))
            taken.add(params[-1].name)
            term = instantiate(binder.body, params[-1])
        else:
            return Subgoal(tuple(params), tuple(premises), term)
