"""The formulas that are decided by a search: assertions of inductive relations, and quantifiers that a goal narrows."""

from __future__ import annotations

from collections.abc import Callable
from typing import TYPE_CHECKING

from hol.evaluation.deriving import Exhaustion
from hol.evaluation.plans import Plan, can_be_matched, goals_in, matches_in
from hol.evaluation.values import Value
from hol.logic import ALL, EX, IMP, META_ALL, META_IMP, args_of, dest_binder, mk_conj, opposite
from hol.terms import Term, frees, head_name, instantiate

if TYPE_CHECKING:
    from hol.evaluation.compiler import Compiler


def _denial(formula: Term, compiler: Compiler) -> Term:
    """What a counterexample meets, with new variables for the quantified ones."""
    if binder := dest_binder(ALL, formula) or dest_binder(META_ALL, formula):
        return _denial(instantiate(binder.body, compiler.new_variable(binder.type)), compiler)
    if parts := args_of(IMP, 2, formula) or args_of(META_IMP, 2, formula):
        return mk_conj([parts[0], _denial(parts[1], compiler)])
    return opposite(formula)


def search_for(formula: Term, compiler: Compiler) -> Callable[..., bool] | None:
    """The formula as a function of its free variables, if it is one of those. Raises `Untestable`."""
    is_universal = head_name(formula) in (ALL, META_ALL)
    if not (is_universal or head_name(formula) == EX or compiler.queries.definition(formula)):
        return None
    known = frees(formula)
    goals = list(goals_in(_denial(formula, compiler) if is_universal else formula, compiler))
    patterns = (pattern for goal in goals for pattern, _ in matches_in(goal) if not {*frees(pattern)} <= {*known})
    if not any(map(compiler.queries.definition, goals)) and not any(can_be_matched(own, compiler) for own in patterns):
        return None
    plan = Plan(compiler, known, goals)

    def holds(*values: Value) -> bool:
        return Exhaustion(compiler).meets(plan, values) != is_universal

    return holds
