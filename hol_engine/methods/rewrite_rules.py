"""Facts and hypotheses as conditional rewrite rules, oriented as Isabelle's simplifier does."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from functools import cached_property

from hol import logic
from hol.caching import term_cache
from hol.logic import FALSE, TRUE, args_of, dest_binder, dest_eq, mk_eq, mk_member
from hol.terms import (
    App,
    Const,
    Free,
    Term,
    Var,
    beta_app,
    eta_normal,
    head_name,
    instantiate,
    schematics,
    strip_app,
    subterms,
)
from hol.types import TypeVar, dest_fun, type_vars
from hol_engine.matching import match, occurs
from hol_engine.names import BALL
from hol_engine.scope import Theorem


@dataclass(frozen=True, eq=False)
class Rule:
    left: Term
    right: Term
    conditions: tuple[Term, ...]
    source: Theorem | Term  # a fact, or a hypothesis
    permutes: bool = False
    arity: int = field(init=False)
    is_ground: bool = field(init=False)

    def __post_init__(self) -> None:
        object.__setattr__(self, "arity", len(strip_app(self.left)[1]))
        object.__setattr__(
            self, "is_ground", not self.conditions and not schematics(self.left) and not _open_types(self.left)
        )

    @cached_property
    def rank(self) -> tuple[bool, ...]:
        """Of the rules that match, Isabelle tries those without conditions first, and then the more general."""
        return bool(self.conditions), *_rigidity(self.left)

    @property
    def key(self) -> object:
        return key_of(self.left)


def _rigidity(pattern: Term) -> Iterator[bool]:
    head, arguments = strip_app(pattern)
    yield (is_rigid := isinstance(head, Const | Free))
    for argument in arguments if is_rigid else ():
        yield from _rigidity(argument)


def key_of(term: Term) -> object:
    head = term.head if isinstance(term, App) else term
    return head.name if isinstance(head, Const) else head


def _open_types(term: Term) -> set[TypeVar]:
    atoms = (t for t in subterms(term) if isinstance(t, Const | Free | Var))
    return {variable for atom in atoms for variable in type_vars(atom.type) if variable.name[0] == "?"}


def clauses_of(
    statement: Term, conditions: tuple[Term, ...] = (), depth: int = 0
) -> Iterator[tuple[tuple[Term, ...], Term]]:
    """Its conjuncts with their conditions, and with schematic variables for those that it quantifies."""
    if parts := args_of(logic.META_IMP, 2, statement) or args_of(logic.IMP, 2, statement):
        yield from clauses_of(parts[1], (*conditions, parts[0]), depth)
    elif parts := args_of(logic.CONJ, 2, statement) or args_of(logic.META_CONJ, 2, statement):
        for part in parts:
            yield from clauses_of(part, conditions, depth)
    elif binder := dest_binder(logic.META_ALL, statement) or dest_binder(logic.ALL, statement):
        yield from clauses_of(instantiate(binder.body, Var(f"?.{depth}", binder.type)), conditions, depth + 1)
    elif (parts := args_of(BALL, 2, statement)) and isinstance(statement, App) and isinstance(statement.head, Const):
        variable = Var(f"?.{depth}", dest_fun(dest_fun(dest_fun(statement.head.type)[1])[0])[0])
        yield from clauses_of(beta_app(parts[1], variable), (*conditions, mk_member(variable, parts[0])), depth + 1)
    elif statement is not TRUE:
        yield conditions, statement


def theorem_rules(theorem: Theorem) -> tuple[Rule, ...]:
    if "rewrite" not in theorem.derived:
        theorem.derived["rewrite"] = tuple(_rules(theorem.statement, theorem))
    return theorem.derived["rewrite"]  # type: ignore[no-any-return]


@term_cache(4096)
def hypothesis_rules(premise: Term) -> tuple[Rule, ...]:
    return tuple(_rules(premise, premise))


def rewrites_to_itself(premise: Term, facts: Sequence[Term]) -> bool:
    """As `!!w. big c w ==> v = w` does with `v`, given `big c v`. Isabelle goes on doing so."""
    return any(
        match(condition, fact, {rule.right: rule.left}, {})
        for rule in hypothesis_rules(premise)
        if isinstance(rule.right, Var) and not schematics(rule.left)
        for condition in rule.conditions
        if occurs(rule.right, condition)
        for fact in facts
    )


def _rules(statement: Term, source: Theorem | Term) -> Iterator[Rule]:
    is_hypothesis = not isinstance(source, Theorem)
    for conditions, formula in clauses_of(eta_normal(statement)):
        sides = dest_eq(formula)
        if negated := args_of(logic.NOT, 1, formula):
            candidates: list[tuple[Term, Term]] = [(negated[0], FALSE)]
            if is_hypothesis and (unequal := dest_eq(negated[0])):
                candidates.append((mk_eq(unequal[1], unequal[0]), FALSE))
        elif sides is None:
            candidates = [(formula, TRUE)]
        elif _permutes(*sides):
            yield Rule(sides[0], sides[1], conditions, source, permutes=True)
            continue
        else:
            orders = [(sides[0], sides[1]), (sides[1], sides[0])] if is_hypothesis else [(sides[0], sides[1])]
            usable = (order for order in orders if not _is_unusable(conditions, *order, is_hypothesis))
            candidates = [next(usable, (formula, TRUE))]
        for left, right in candidates:
            if not isinstance(strip_app(left)[0], Var):
                yield Rule(left, right, conditions, source)


def _permutes(left: Term, right: Term) -> bool:
    if left is right or isinstance(left, Var) or set(schematics(left)) != set(schematics(right)):
        return False
    return match(left, right, {}, {}) and match(right, left, {}, {})


def _is_unusable(conditions: tuple[Term, ...], left: Term, right: Term, is_hypothesis: bool) -> bool:
    known = {variable for term in (left, *conditions) for variable in schematics(term)}
    if isinstance(strip_app(left)[0], Var) or not known.issuperset(schematics(right)) or left is right:
        return True
    if not _open_types(right) <= _open_types(left).union(*map(_open_types, conditions)):
        return True
    return is_hypothesis and (
        any(occurs(left, term) for term in (right, *conditions))
        or (not conditions and match(left, right, {}, {}))
        or (isinstance(left, Const) and not isinstance(right, Const))
        or (head_name(left) or "").isdecimal()
    )


def term_order(term: Term) -> tuple[object, ...]:
    """Isabelle's order for permutative rules: size, then the head, then the arguments."""
    head, args = strip_app(term)
    if isinstance(head, Const | Free | Var):
        rank = (isinstance(head, Free), len(head.name), head.name)
    else:
        rank = (True, 1000 + head.size, repr(head.loose))
    return term.size, rank, tuple(map(term_order, args))
