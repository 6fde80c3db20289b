"""The classical steps that lose nothing: they take connectives and constructors apart, and substitute for variables."""

from __future__ import annotations

from collections.abc import Sequence

from hol import logic
from hol.logic import (
    CONJ,
    DISJ,
    FALSE,
    IMP,
    META_ALL,
    NOT,
    TRUE,
    Subgoal,
    args_of,
    dest_binder,
    mk_binder,
    mk_eq,
    mk_member,
    mk_not,
    mk_rule,
    quantified,
)
from hol.terms import App, Const, Free, Term, beta_app, instantiate, mk_abs, mk_app, substitute, type_of
from hol.types import BOOL, TypeCon, mk_fun
from hol_engine import names
from hol_engine.goals import new_param, substituted
from hol_engine.matching import occurs
from hol_engine.methods.connectives import constructor_equation
from hol_engine.methods.record import Computed, PairSplit, Replaced, Step, TakenApart
from hol_engine.scope import Scope
from hol_engine.syntax.cases import fresh_variable
from hol_engine.tuples import mk_pair


def is_trivial(goal: Subgoal) -> bool:
    sides = logic.dest_eq(goal.conclusion)
    if goal.conclusion is TRUE or (sides and sides[0] is sides[1]):
        return True
    premises = set(goal.premises)
    if goal.conclusion in premises or FALSE in premises or (sides and mk_eq(sides[1], sides[0]) in premises):
        return True
    for premise in premises:
        if negated := args_of(NOT, 1, premise):
            sides = logic.dest_eq(negated[0])
            if negated[0] in premises or (sides and sides[0] is sides[1]):
                return True
    return False


def element_of(set_: Term) -> Free:
    type_ = type_of(set_)
    return fresh_variable("x", type_.args[0] if isinstance(type_, TypeCon) else type_)


def _is_set(term: Term) -> bool:
    return type_of(term).name == names.SET


def _introduced(goal: Subgoal) -> list[Term] | None:
    formula = goal.conclusion
    if parts := args_of(CONJ, 2, formula):
        return list(parts)
    if parts := args_of(IMP, 2, formula):
        return [mk_rule(parts[:1], parts[1])]
    if parts := args_of(NOT, 1, formula):
        return [mk_rule(parts, FALSE)]
    if parts := args_of(DISJ, 2, formula):
        return [mk_rule([mk_not(parts[1])], parts[0])]
    if binder := dest_binder(logic.ALL, formula):
        variable = fresh_variable(binder.hint, binder.type)
        return [mk_binder(META_ALL, variable, instantiate(binder.body, variable))]
    if parts := args_of(names.BALL, 2, formula):
        x = element_of(parts[0])
        return [mk_binder(META_ALL, x, mk_rule([mk_member(x, parts[0])], beta_app(parts[1], x)))]
    if (parts := args_of(names.LESS_EQ, 2, formula)) and _is_set(parts[0]):
        x = element_of(parts[0])
        return [mk_binder(META_ALL, x, mk_rule([mk_member(x, parts[0])], mk_member(x, parts[1])))]
    if parts := args_of(logic.EQ, 2, formula):
        if (type_ := type_of(parts[0])) is BOOL:
            return [mk_rule(parts[:1], parts[1]), mk_rule(parts[1:], parts[0])]
        if _is_set(parts[0]):
            return [mk_app(Const(names.LESS_EQ, mk_fun([type_, type_], BOOL)), order) for order in (parts, parts[::-1])]
    return None


def _eliminated(premise: Term, branching: bool) -> list[tuple[Sequence[Free], Sequence[Term]]] | None:
    """The cases that a premise gives: new variables and new premises."""
    if premise is TRUE:
        return [((), ())]
    if parts := args_of(CONJ, 2, premise):
        return [((), parts)]
    if binder := dest_binder(logic.EX, premise):
        variable = fresh_variable(binder.hint, binder.type)
        return [((variable,), (instantiate(binder.body, variable),))]
    if parts := args_of(names.BEX, 2, premise):
        x = element_of(parts[0])
        return [((x,), (mk_member(x, parts[0]), beta_app(parts[1], x)))]
    if (parts := args_of(logic.MEMBER, 2, premise)) and (image := args_of(names.IMAGE, 2, parts[1])):
        x = element_of(image[1])
        return [((x,), (mk_eq(parts[0], beta_app(image[0], x)), mk_member(x, image[1])))]
    if negated := args_of(NOT, 1, premise):
        return _negation_eliminated(negated[0], branching)
    if not branching:
        return None
    if parts := args_of(DISJ, 2, premise):
        return [((), parts[:1]), ((), parts[1:])]
    if parts := args_of(IMP, 2, premise):
        return [((), (mk_not(parts[0]),)), ((), parts[1:])]
    if (parts := args_of(logic.EQ, 2, premise)) and type_of(parts[0]) is BOOL:
        return [((), parts), ((), tuple(map(mk_not, parts)))]
    return None


def _negation_eliminated(formula: Term, branching: bool) -> list[tuple[Sequence[Free], Sequence[Term]]] | None:
    """To use `~ A`, take a step towards proving `A`."""
    blank = Subgoal((), (), formula)
    sides = args_of(logic.EQ, 2, formula)
    parts = None if sides and _is_set(sides[0]) else _introduced(blank)
    if parts is None or (len(parts) > 1 and not branching):
        return None
    cases = []
    for part in parts:
        variables = []
        while binder := dest_binder(META_ALL, part):
            variables.append(fresh_variable(binder.hint, binder.type))
            part = instantiate(binder.body, variables[-1])
        rule = logic.dest_rule(part)
        cases.append((variables, [*rule.premises, *([] if rule.conclusion is FALSE else [mk_not(rule.conclusion)])]))
    return list(cases)


def _substituted(goal: Subgoal) -> Step | None:
    """An equation for a fixed variable is kept, since facts outside the subgoal may speak of that variable."""
    for index, premise in enumerate(goal.premises):
        sides = args_of(logic.EQ, 2, premise)
        if not sides:
            continue
        others = goal.premises[:index] + goal.premises[index + 1 :]
        if sides[0] is sides[1]:
            return Step([Subgoal(goal.params, others, goal.conclusion)])
        for variable, value in sorted((sides, sides[::-1]), key=lambda pair: pair[0] not in goal.params):
            is_param = variable in goal.params
            is_used = isinstance(variable, Free) and any(occurs(variable, term) for term in (*others, goal.conclusion))
            if isinstance(variable, Free) and not occurs(variable, value) and (is_param or is_used):
                if not is_param and isinstance(value, Free) and variable is sides[1]:
                    continue
                mapping: dict[Term, Term] = {variable: value}
                premises = (
                    *(substitute(other, mapping) for other in others),
                    *([] if is_param else [mk_eq(variable, value)]),
                )
                params = tuple(param for param in goal.params if param is not variable)
                solved = Subgoal(params, premises, substitute(goal.conclusion, mapping))
                return Step([solved], [Replaced(mk_abs(variable, goal.body), variable, value)])
    return None


def _pairs_split(goal: Subgoal) -> Step | None:
    for index, param in enumerate(goal.params):
        if isinstance(param.type, TypeCon) and param.type.name == names.PROD:
            first = new_param("a", param.type.args[0], goal.params)
            parts = (first, new_param("b", param.type.args[1], [*goal.params, first]))
            split = substituted(goal, {param: mk_pair(*parts)})
            params = (*goal.params[:index], *parts, *goal.params[index + 1 :])
            return Step([Subgoal(params, split.premises, split.conclusion)], [PairSplit(param, parts)])
    return None


def _constructors_compared(goal: Subgoal, scope: Scope) -> Step | None:
    for index, formula in enumerate((*goal.premises, goal.conclusion)):
        sides = args_of(logic.EQ, 2, formula)
        simpler = constructor_equation(sides[0], sides[1], scope) if sides else None
        if simpler is not None and (simpler is not FALSE or index < len(goal.premises)):
            *premises, conclusion = (simpler if own is formula else own for own in (*goal.premises, goal.conclusion))
            return Step([Subgoal(goal.params, tuple(premises), conclusion)], [Computed(formula, simpler)])
    return None


def safe_step(goal: Subgoal, scope: Scope, branching: bool = True) -> Step | None:
    if is_trivial(goal):
        return Step([])
    if step := _substituted(goal) or _pairs_split(goal) or _constructors_compared(goal, scope):
        return step
    introduced = _introduced(goal)
    for may_branch in (False, True)[: 1 + branching]:
        if introduced is not None and (may_branch or len(introduced) == 1):
            return Step(
                [Subgoal(goal.params, goal.premises, part) for part in introduced], [TakenApart(goal.conclusion)]
            )
        for index, premise in enumerate(goal.premises):
            cases = _eliminated(premise, may_branch) if isinstance(premise, App) or premise is TRUE else None
            if cases is not None:
                others = goal.premises[:index] + goal.premises[index + 1 :]
                rests = [quantified(variables, mk_rule(premises, goal.conclusion)) for variables, premises in cases]
                return Step([Subgoal(goal.params, others, rest) for rest in rests], [TakenApart(premise)])
    return None
