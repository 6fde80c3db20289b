"""Moves for numbers, and for the measures that show termination."""

from __future__ import annotations

from hol.deadline import Deadline
from hol.logic import EX
from hol.terms import head_name
from hol.types import base_name
from proof_search.methods import Method
from proof_search.moves.move import Attempts, Move, call
from proof_search.moves.view import Stage, View

_ARITHMETIC = {"plus", "minus", "times", "power", "divide", "modulo"}
_LAWS = {"power": ("algebra_simps", "eval_nat_numeral"), "divide": ("field_simps",), "modulo": ("mod_Suc",)}


def _algebra(view: View, _: Deadline) -> Attempts:
    if operations := _ARITHMETIC.intersection(map(base_name, view.constants)):
        yield call(Method("auto", simp=["algebra_simps", *view.basics, *view.rewrites(4)]))
        for laws in (laws for operation, laws in _LAWS.items() if operation in operations):
            yield call(Method("auto", simp=[*laws, *view.basics]))
        yield call(Method("simp", simp=["ac_simps"]))


def _arithmetic(view: View, _: Deadline) -> Attempts:
    if any(name.startswith(("Groups.", "Orderings.", "Nat.")) for name in view.constants):
        yield call("linarith")
        if head_name(view.subgoal.conclusion) == EX or any(name.startswith("Rings.") for name in view.constants):
            yield call("presburger")


def _terminate(view: View, _: Deadline) -> Attempts:
    if "Wellfounded.accp" in view.constants:
        functions = (base_name(name).removesuffix("_rel") for name in view.constants if name.endswith("_rel"))
        if rules := list(filter(view.context.fact, (f"{name}.domintros" for name in sorted(functions)))):
            yield from (call(Method(name, intro=rules)) for name in ("auto", "fastforce"))
        yield from map(call, ("lexicographic_order", "size_change"))


MOVES = {
    "algebra": Move(_algebra, Stage.SIMPLIFIED),
    "arithmetic": Move(_arithmetic, Stage.SIMPLIFIED),
    "terminate": Move(_terminate, Stage.FRESH, 0.8),
}
