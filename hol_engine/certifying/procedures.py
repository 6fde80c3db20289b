"""Why a procedure of the simplifier may turn a term into its result. The term's shape tells which one it was."""

from __future__ import annotations

from hol import logic
from hol.logic import args_of, mk_eq
from hol.terms import App, Term, head_name, mk_abs, strip_app, type_of
from hol.types import BOOL, INT, NAT
from hol_engine.certifying.arguments import Argument, body_at, bound_type, is_quantified
from hol_engine.certifying.citing import Sources
from hol_engine.certifying.linear import linear_equation
from hol_engine.checker.arithmetic import value_of
from hol_engine.checker.certificates import Compute, Proof, Replace
from hol_engine.matching import occurs
from hol_engine.methods import numerals
from hol_engine.methods.connectives import one_point
from hol_engine.syntax.cases import fresh_variable

_CONNECTIVES = (logic.NOT, logic.CONJ, logic.DISJ, logic.IMP, logic.META_IMP, logic.EQ)


def computation(sources: Sources, term: Term, result: Term) -> Proof:
    """`term = result`."""
    name, argument, equation = head_name(term), Argument(), mk_eq(term, result)
    if value_of(equation):
        return Compute(equation)
    sides = args_of(logic.EQ, 2, term)
    if isinstance(term, App) and name in numerals.HEADS and type_of(term.arg) in (NAT, INT):
        return linear_equation(term, result)
    if name == logic.LET:
        sources.unfold(argument, [sources.axiom("Let_def")], term)
    elif sides and type_of(sides[0]) is not BOOL:
        if sides[0] is not sides[1] and result is not mk_eq(*sides[::-1]):
            rules = sources.datatype(type_of(sides[0])).equations
            if not sources.unfold(argument, rules, term):
                sources.unfold(argument, rules, mk_eq(*sides[::-1]))
    elif is_quantified(term):
        if not _by_one_point(argument, term, result):
            _by_examples(argument, [term, *filter(is_quantified, _parts(result))])
    elif (negated := args_of(logic.NOT, 1, term)) and is_quantified(negated[0]):
        _by_examples(argument, [negated[0], result])
    else:  # no procedure for connectives looks deeper than this
        argument.splits += [inner for part in _parts(term) for inner in _parts(part) or [part]]
    return argument.equate(term, result)


def _parts(formula: Term) -> list[Term]:
    parts = strip_app(formula)[1] if head_name(formula) in _CONNECTIVES else ()
    return [part for part in parts if type_of(part) is BOOL]


def _by_examples(argument: Argument, formulas: list[Term]) -> None:
    """For one quantifier that is moved or dropped: each formula is tried on the counterexamples of all."""
    formulas = [formula for formula in formulas if bound_type(formula) is bound_type(formulas[0])]
    argument.splits += formulas
    for variable in [argument.name(formula) for formula in formulas]:
        bodies = [argument.example(formula, variable) for formula in formulas]
        argument.splits += _parts(bodies[0])


def _by_one_point(argument: Argument, term: Term, result: Term) -> bool:
    name, variable = head_name(term) or "", fresh_variable("x", bound_type(term))
    body = body_at(term, variable)
    value = one_point(name, variable, body) if occurs(variable, body) else None
    if value is None:
        return False
    argument.example(term, value)
    argument.name(term, variable)
    while is_quantified(body, [name]):
        inner = argument.name(body)
        body, result = body_at(body, inner), argument.example(result, inner)
    argument.use(Replace(mk_abs(variable, body), variable, value))
    return True
