"""Sees that normal formulas contradict each other by truth tables and equality, without looking under a binder.

Terms that are known to be equal form a class, and a formula is true when it is in the class of `True`. Classes are
merged until `True` meets `False` or nothing changes. There is no search: the certificate names the case splits.
"""

from __future__ import annotations

from collections.abc import Sequence
from functools import cached_property

from hol import logic
from hol.logic import FALSE, TRUE, args_of
from hol.terms import App, Term, head_name, type_of
from hol.types import BOOL

Clause = tuple[tuple[Term, Term], ...]  # at least one of these formulas has the truth value beside it


def _truth_table(formula: App) -> list[Clause]:
    """Nothing for a formula that is an atom."""
    name, yes, no = head_name(formula), (formula, TRUE), (formula, FALSE)
    if name == logic.NOT:
        return [(yes, (formula.arg, TRUE)), (no, (formula.arg, FALSE))]
    if len(formula.args) != 2:
        return []
    a, b = formula.args
    if name == logic.CONJ:
        return [(no, (a, TRUE)), (no, (b, TRUE)), (yes, (a, FALSE), (b, FALSE))]
    if name == logic.DISJ:
        return [(yes, (a, FALSE)), (yes, (b, FALSE)), (no, (a, TRUE), (b, TRUE))]
    if name == logic.IMP:
        return [(yes, (a, TRUE)), (yes, (b, FALSE)), (no, (a, FALSE), (b, TRUE))]
    if name == logic.EQ and type_of(a) is BOOL:  # that equal sides have one value follows from their merging
        return [(yes, (a, TRUE), (b, TRUE)), (yes, (a, FALSE), (b, FALSE))]
    return []


class _Classes:
    """`True` and `False` always stand for their own classes."""

    def __init__(self, parents: dict[Term, Term]) -> None:
        self.parents = parents
        self.is_absurd = False

    def find(self, term: Term) -> Term:
        while term in self.parents:
            term = self.parents[term]
        return term

    def merge(self, one: Term, other: Term) -> None:
        one, other = self.find(one), self.find(other)
        if one is not other:
            if one not in (TRUE, FALSE):
                self.parents[one] = other
            elif other not in (TRUE, FALSE):
                self.parents[other] = one
            else:
                self.is_absurd = True


class _Problem:
    def __init__(self, formulas: Sequence[Term]) -> None:
        self._formulas = formulas
        self._clauses: list[Clause] = []
        self._equations: list[App] = []
        seen, pending = set(), list(formulas)
        while pending:
            formula = pending.pop()
            if isinstance(formula, App) and formula not in seen:
                seen.add(formula)
                if table := _truth_table(formula):
                    self._clauses += table
                    pending += formula.args
                if args_of(logic.EQ, 2, formula):
                    self._equations.append(formula)

    @cached_property
    def _applications(self) -> list[App]:
        """Each after its parts."""
        found: dict[App, None] = {}

        def visit(term: Term) -> None:
            if isinstance(term, App) and term not in found:
                visit(term.fun)
                visit(term.arg)
                found[term] = None

        for formula in self._formulas:
            visit(formula)
        return list(found)

    def is_refuted(self, classes: _Classes, splits: Sequence[Term]) -> bool:
        self._saturate(classes)
        undecided = [formula for formula in splits if classes.find(formula) not in (TRUE, FALSE)]
        if classes.is_absurd or not undecided:
            return classes.is_absurd
        for value in (TRUE, FALSE):
            case = _Classes(dict(classes.parents))
            case.merge(undecided[0], value)
            if not self.is_refuted(case, undecided[1:]):
                return False
        return True

    def _saturate(self, classes: _Classes) -> None:
        """Congruence costs most and is often not needed, so it waits until the other two have nothing to add."""
        while not classes.is_absurd:
            merges = len(classes.parents)
            self._by_equations(classes)
            self._by_truth_tables(classes)
            if len(classes.parents) == merges and not classes.is_absurd:
                self._by_congruence(classes)
                if len(classes.parents) == merges:
                    return

    def _by_equations(self, classes: _Classes) -> None:
        for equation in self._equations:
            left, right = equation.args
            if classes.find(equation) is TRUE:
                classes.merge(left, right)
            elif classes.find(left) is classes.find(right):
                classes.merge(equation, TRUE)

    def _by_truth_tables(self, classes: _Classes) -> None:
        for clause in self._clauses:
            possible = [
                (formula, value)
                for formula, value in clause
                if classes.find(formula) is not (FALSE if value is TRUE else TRUE)
            ]
            if len(possible) <= 1:
                classes.merge(*(possible or clause)[0])

    def _by_congruence(self, classes: _Classes) -> None:
        by_parts: dict[tuple[Term, Term], App] = {}
        for term in self._applications:
            other = by_parts.setdefault((classes.find(term.fun), classes.find(term.arg)), term)
            if other is not term:
                classes.merge(term, other)


def follows(conclusion: Term, premises: Sequence[Term], splits: Sequence[Term]) -> bool:
    classes = _Classes({})
    classes.merge(conclusion, FALSE)
    for premise in premises:
        classes.merge(premise, TRUE)
    return _Problem([conclusion, *premises, *splits]).is_refuted(classes, splits)
