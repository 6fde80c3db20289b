"""Moves for numbers, and for the measures that show termination."""

from __future__ import annotations

from hol.logic import EX
from hol.terms import head_name
from proof_search.methods import Method
from proof_search.moves.move import Attempts, Move, Stage, steps_of
from proof_search.moves.view import View

_ARITHMETIC = {"plus", "minus", "times", "power", "divide", "modulo"}


def _algebra(view: View) -> Attempts:
    if any(name.rpartition(".")[2] in _ARITHMETIC for name in view.constants):
        yield steps_of(Method("auto", simp=["algebra_simps", *view.rewrites(4)]))
        yield steps_of(Method("simp", simp=["ac_simps"]))


def _arithmetic(view: View) -> Attempts:
    if any(name.startswith(("Groups.", "Orderings.", "Nat.")) for name in view.constants):
        yield steps_of("linarith")
        if head_name(view.subgoal.conclusion) == EX or any(name.startswith("Rings.") for name in view.constants):
            yield steps_of("presburger")


def _terminate(view: View) -> Attempts:
    if "Wellfounded.accp" in view.constants:
        yield from map(steps_of, ("lexicographic_order", "size_change"))


MOVES = {
    "algebra": Move(_algebra, Stage.SIMPLIFIED, 0.3),
    "arithmetic": Move(_arithmetic, Stage.SIMPLIFIED, 0.2),
    "terminate": Move(_terminate, Stage.FRESH, 0.8),
}
