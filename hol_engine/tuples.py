"""Pairs and sums, which pack the arguments of one function, and those of several, into one value."""

from __future__ import annotations

from collections.abc import Sequence

from hol.operations import mk_pair as mk_pair
from hol.operations import mk_tuple as mk_tuple
from hol.terms import App, Const, Term, type_of
from hol.types import Type, TypeCon, mk_fun
from hol_engine import names


def halves(pair: Term) -> list[Term]:
    """`fst pair` and `snd pair`."""
    type_ = type_of(pair)
    selectors = zip((names.FST, names.SND), type_.args if isinstance(type_, TypeCon) else (), strict=True)
    return [App(Const(name, mk_fun([type_], part)), pair) for name, part in selectors]


def sum_of(types: Sequence[Type]) -> Type:
    """Balanced, as Isabelle joins the arguments of mutual functions."""
    half = len(types) // 2
    return TypeCon(names.SUM, (sum_of(types[:half]), sum_of(types[half:]))) if half else types[0]


def injected(value: Term, index: int, types: Sequence[Type]) -> Term:
    """Into `sum_of(types)`, as the part at `index`."""
    half = len(types) // 2
    if not half:
        return value
    is_left = index < half
    inner = injected(value, index, types[:half]) if is_left else injected(value, index - half, types[half:])
    return App(Const("Sum_Type.Inl" if is_left else "Sum_Type.Inr", mk_fun([type_of(inner)], sum_of(types))), inner)
