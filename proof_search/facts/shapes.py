"""What a fact can be used for, judged by its shape alone.

Matching here is rough on purpose: it ignores sorts, and lets a function variable fit anything. A wrong guess only
costs an attempt.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

from hol.caching import term_cache
from hol.logic import FALSE, NOT, Subgoal, args_of, dest_eq, dest_rule, opposite
from hol.logic import predicate_of as predicate_of
from hol.terms import Abs, App, Const, Term, Var, eta_normal, head_name, schematics, strip_app, subterms
from hol.types import Type, TypeCon
from proof_search.facts.vocabulary import head_symbol, is_rigid, symbols

_GUARDS = ("HOL.NO_MATCH", "HOL.ASSUMPTION")  # conditions that are there only to keep a rule from looping


@dataclass(frozen=True, slots=True)
class Shape:
    constants: frozenset[str]
    variables: tuple[Var, ...]
    premises: tuple[Term, ...]
    conclusion: Term
    redex: Term | None  # what it rewrites, if the simplifier can use it without looping
    triggers: tuple[Term, ...]  # smallest applications that hold all its variables

    @property
    def is_elimination(self) -> bool:
        return bool(self.premises) and isinstance(self.conclusion, Var)

    @property
    def is_induction(self) -> bool:
        return bool(self.premises) and isinstance(self.conclusion, App) and isinstance(self.conclusion.head, Var)


@term_cache(8192)
def shape_of(statement: Term) -> Shape:
    rule = dest_rule(statement)
    variables = tuple(schematics(statement))
    covering = [
        term
        for term in subterms(statement)
        if isinstance(term, App) and not term.loose and is_rigid(term) and len(schematics(term)) == len(variables)
    ]
    triggers = tuple(t for t in covering if not any(other is not t and other in subterms(t) for other in covering))
    redex = _redex(rule.premises, rule.conclusion)
    return Shape(symbols(statement), variables, rule.premises, rule.conclusion, redex, triggers)


def _redex(premises: tuple[Term, ...], conclusion: Term) -> Term | None:
    left, right = dest_eq(conclusion) or ((args_of(NOT, 1, conclusion) or (conclusion,))[0], None)
    if head_symbol(left) is None or not (symbols(left) or _is_typed_equation(left)):
        return None
    known = {variable for term in (left, *premises) for variable in schematics(term)}
    if right is not None and not known.issuperset(schematics(right)):
        return None
    if any(head_name(premise) in _GUARDS for premise in premises):
        return left
    permutes = right is not None and fits(left, right, {}) and fits(right, left, {})
    results = [*premises, *([] if right is None or permutes else [right])]
    loops = any(fits(left, term, {}) for result in results for term in subterms(result))
    return None if loops else left


@term_cache(8192)
def feeds(rule: Term, other: Term) -> bool:
    """Whether rewriting with the first, or checking its conditions, makes something for the second to rewrite."""
    shape, redex = shape_of(rule), shape_of(other).redex
    results = (*shape.premises, *(dest_eq(shape.conclusion) or ())[1:])
    return redex is not None and any(fits(redex, term, {}) for result in results for term in subterms(result))


@term_cache(8192)
def unfolds_again(clause: Term) -> bool:
    """Whether a recursive call fits the clause itself, so that only a `case` or an `if` stops the simplifier."""
    if (sides := dest_eq(shape_of(clause).conclusion)) is None:
        return False
    calls = [sides[0]]
    while isinstance(call := calls[-1], App) and isinstance(call.arg, Var):  # Isabelle writes `f a` for `%b. f a b`
        calls.append(call.fun)
    return any(fits(call, term, {}) for call in calls for term in subterms(sides[1]))


def subsumes(rule: Term, subgoal: Subgoal) -> bool:
    """Whether the subgoal has every part of an instance of the rule, be it turned round by contraposition."""
    return _are_among(_denial(dest_rule(rule)), _denial(subgoal), {})


def _denial(claim: Subgoal) -> list[Term]:
    return [*claim.premises, *([] if claim.conclusion is FALSE else [opposite(claim.conclusion)])]


def _are_among(patterns: Sequence[Term], formulas: Sequence[Term], values: dict[Var, Term]) -> bool:
    return not patterns or any(
        fits(patterns[0], formula, more := dict(values)) and _are_among(patterns[1:], formulas, more)
        for formula in formulas
    )


def _is_typed_equation(term: Term) -> bool:
    """As one between functions or sets, which a rule of extensionality rewrites."""
    sides = dest_eq(term)
    return sides is not None and isinstance(sides[0], Var) and isinstance(sides[0].type, TypeCon)


def fits(pattern: Term, term: Term, values: dict[Var, Term]) -> bool:
    if isinstance(pattern, Var):
        return values.setdefault(pattern, term) is term
    if isinstance(term, Abs) and not isinstance(pattern, Abs):
        term = eta_normal(term)  # an induction leaves `sorted_wrt (%x y. x <= y)`, which is printed as `sorted`
    if isinstance(pattern, App):
        if isinstance(pattern.head, Var):
            return True
        head, args = strip_app(term)
        return (
            len(args) == len(pattern.args)
            and fits(pattern.head, head, values)
            and all(fits(p, t, values) for p, t in zip(pattern.args, args, strict=True))
        )
    if isinstance(pattern, Abs):
        return not isinstance(term, Abs) or fits(pattern.body, term.body, values)
    if isinstance(pattern, Const):
        return isinstance(term, Const) and pattern.name == term.name and _type_fits(pattern.type, term.type)
    return pattern is term


@term_cache(8192)
def _type_fits(pattern: Type, type_: Type) -> bool:
    if not isinstance(pattern, TypeCon):
        return True
    return isinstance(type_, TypeCon) and pattern.name == type_.name and all(map(_type_fits, pattern.args, type_.args))
