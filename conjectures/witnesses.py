"""Terms that make a formula true on tests: a witness for a conclusion, or the result that a relation computes."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from contextlib import suppress

from conjectures.enumeration import UNKNOWN, TermBank
from conjectures.signature import constructors_at, signature_of
from conjectures.sizes import samples_of
from hol.backend import Context
from hol.deadline import Deadline
from hol.evaluation.solving import Solver
from hol.evaluation.testing import Tester
from hol.evaluation.values import LIST, Untestable
from hol.logic import SIZE, dest_rule
from hol.operations import APPEND, MINUS, PLUS, TIMES
from hol.terms import Const, Free, Term, frees, mk_abs, type_of
from hol.types import BOOL, INT, NAT, Type, is_fun, mk_fun, strip_fun

_TRIES, _MOST_TESTS, _FEWEST_TESTS = 120, 30, 8
_LARGEST, _MOST_TERMS = 6, 500
_ON_NUMBERS = (PLUS, TIMES, MINUS, "Orderings.ord_class.max", "Orderings.ord_class.min")


def _everyday(type_: Type) -> list[Const]:
    """What a witness may need although the goal does not mention it."""
    binary = mk_fun([type_, type_], type_)
    if type_ in (NAT, INT):
        return [Const("0", type_), Const("1", type_), *(Const(name, binary) for name in _ON_NUMBERS)]
    if type_.name == LIST:
        return [Const(APPEND, binary), Const("List.rev", mk_fun([type_], type_)), Const(SIZE, mk_fun([type_], NAT))]
    return []


def _builders(context: Context, formula: Term, premises: Sequence[Term], wanted: Type) -> list[Const]:
    types = dict.fromkeys([wanted, *(own.type for own in frees(formula))])
    signature = signature_of(context, [formula, *premises])
    everyday = (own for type_ in types for own in _everyday(type_))
    offered = [*constructors_at(context, wanted), *signature.constructors, *signature.functions, *everyday]
    return [own for own in dict.fromkeys(offered) if strip_fun(own.type)[1] is not BOOL or wanted is BOOL]


def witnesses(
    unknown: Free, formula: Term, premises: Sequence[Term], tester: Tester, deadline: Deadline
) -> Iterator[Term]:
    """For `unknown`, the smallest first. Premises with a quantifier are left out, since few tests would meet them."""
    compiler = tester.compiler
    plain = [own for own in premises if not dest_rule(own).params]
    with suppress(Untestable):
        with compiler.lock:
            solver = Solver(compiler, plain, [mk_abs(unknown, formula)])
            known = [own for own in solver.variables if any(own in frees(term) for term in (formula, *plain))]
            project = compiler.functions(solver.variables, known)
            samples = [project(*own) for own in samples_of(solver, tester, _TRIES)]
            holds = compiler.function([*known, unknown], formula)
        if len(samples) < _FEWEST_TESTS or is_fun(unknown.type):
            return
        tests = samples[:: -(-len(samples) // _MOST_TESTS)]

        def fits(values: Sequence[object]) -> bool:
            rows = ((*test, value) for test, value in zip(tests, values, strict=True))
            with compiler.lock:
                return UNKNOWN not in values and all(compiler.evaluate(holds, *row) for row in rows)

        bank = TermBank(tester, known, _builders(compiler.context, formula, plain, unknown.type), deadline, tests)
        while bank.size < _LARGEST and len(bank.values) < _MOST_TERMS:
            grown = bank.grow(_MOST_TERMS)
            yield from [
                own for own, values, same in grown if not same and type_of(own) is unknown.type and fits(values)
            ]
