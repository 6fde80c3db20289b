"""Moves for numbers."""

from __future__ import annotations

from itertools import chain

from hol.deadline import Deadline
from hol.logic import EX, args_of, dest_eq, dest_number
from hol.operations import LESS_EQ
from hol.terms import Free, Term, frees, head_name, strip_app, type_of
from hol.types import NAT, base_name
from proof_search.methods import Method
from proof_search.moves.move import Attempt, Attempts, Move, call
from proof_search.moves.view import Stage, View

_ARITHMETIC = {"plus", "minus", "times", "power", "divide", "modulo"}
_LAWS = {"divide": "field_simps", "modulo": "mod_Suc"}
_WRITTEN_OUT = {"2": "power2_eq_square", "3": "power3_eq_cube"}
_AS_SUM = "le_Suc_ex"
_AS_SUC, _LARGEST_UNARY = "numeral_eq_Suc", 8


def _by_law(view: View, operation: str) -> Attempt:
    return call(Method("auto", simp=[_LAWS[operation], *view.basics]))


def _algebra(view: View, _: Deadline) -> Attempts:
    if operations := _ARITHMETIC.intersection(map(base_name, view.constants)):
        yield call(Method("auto", simp=["algebra_simps", *view.basics, *view.rewrites(4)]))
        yield from (_by_law(view, operation) for operation in _LAWS if operation in operations)
        yield call(Method("simp", simp=["ac_simps"]))


def _operands(view: View, operation: str) -> list[tuple[Term, ...]]:
    """Of the library's operation, where it is in the conclusion."""
    names = (name for name in view.applications if base_name(name) == operation and "_class." in name)
    calls = (term for name in names for term in view.applications[name] if term in view.in_conclusion)
    return [args for term in calls if len(args := strip_app(term)[1]) == 2]


def _is_sum(term: Term) -> bool:
    return base_name(head_name(term) or "") in ("plus", "minus", "Suc")


def _expand(view: View, _: Deadline) -> Attempts:
    """Polynomials and remainders, which the simplifier leaves as they are."""
    return chain(_polynomials(view), _remainders(view))


def _remainders(view: View) -> Attempts:
    if any(dest_number(divisor) for _, divisor in _operands(view, "modulo")):
        yield _by_law(view, "modulo")
        yield call("presburger")
    elif any(dest_number(divisor) for divisor, _ in _operands(view, "dvd")):
        yield call("presburger")


def _polynomials(view: View) -> Attempts:
    numerals = sorted(filter(str.isdecimal, {head_name(exponent) or "" for _, exponent in _operands(view, "power")}))
    products = _operands(view, "times")
    powers = [_WRITTEN_OUT.get(numeral, "power_numeral_reduce") for numeral in numerals]
    multiplying = Method("auto", simp=["algebra_simps", *powers, *view.basics])
    if numerals or any(any(map(_is_sum, factors)) for factors in products):
        yield call(multiplying)
        if dest_eq(view.subgoal.conclusion):
            yield call("algebra")
        if _operands(view, "dvd") or _operands(view, "modulo"):
            # Commutativity would hide a coefficient within a product, which `presburger` takes for a variable.
            yield call(f"{Method('auto', simp=['ring_distribs', 'mult.assoc', *powers, *view.basics])}; presburger")
    if (numerals or any(all(map(frees, factors)) for factors in products)) and (shifts := _shifts(view)):
        yield call(multiplying, shifts)


def _shifts(view: View) -> list[str]:
    """With `4 + k` for an `n` that is at least 4, it is plain which of two polynomials is the larger."""
    bounds = filter(None, (args_of(LESS_EQ, 2, premise) for premise in view.subgoal.premises))
    lower = (own for own in bounds if dest_number(own[0]) and isinstance(own[1], Free) and own[1].type is NAT)
    return [view.instance(_AS_SUM, own) for own in lower if own[1] in view.in_conclusion and view.context.fact(_AS_SUM)]


def _compute(view: View, _: Deadline) -> Attempts:
    """By the code equations, but through the simplifier and so with no oracle."""
    if view.state.backend == "isabelle" and not frees(view.subgoal.body):
        yield call("code_simp")


def _is_small_numeral(term: Term) -> bool:
    return 1 < (dest_number(term) or 0) <= _LARGEST_UNARY and type_of(term) is NAT


def _unary(view: View, _: Deadline) -> Attempts:
    """A clause for `Suc n` does not match `2`."""
    calls = (term for own in view.definitions if own.is_simp for term in view.applications[own.name])
    if any(_is_small_numeral(own) for term in calls for own in strip_app(term)[1]) and view.context.fact(_AS_SUC):
        yield call(Method("auto", simp=[_AS_SUC, *view.basics], split=view.case_splits))


def _arithmetic(view: View, _: Deadline) -> Attempts:
    if any(name.startswith(("Groups.", "Orderings.", "Nat.")) for name in view.constants):
        yield call("linarith")
        if head_name(view.subgoal.conclusion) == EX or any(name.startswith("Rings.") for name in view.constants):
            yield call("presburger")


MOVES = {
    "algebra": Move(_algebra, Stage.SIMPLIFIED),
    "expand": Move(_expand, Stage.SIMPLIFIED, 0.2, Stage.SIMPLIFIED),
    "compute": Move(_compute, Stage.SIMPLIFIED, 0.3),
    "unary": Move(_unary, Stage.SIMPLIFIED, leaves=Stage.SIMPLIFIED),
    "arithmetic": Move(_arithmetic, Stage.SIMPLIFIED),
}
