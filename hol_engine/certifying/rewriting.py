"""A simplifier that proves each equation between a term and its normal form.

Arguments form a stack. Each step opens one, gathers the equations of the steps inside it, and leaves its own equation
in the argument below.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import reduce
from typing import TypeVar, cast

from hol import logic
from hol.logic import mk_connective, mk_eq, mk_member, mk_not
from hol.terms import Abs, App, Free, Term, beta_app, head_name, instantiate, mk_abs, mk_app, strip_app, type_of
from hol_engine import names
from hol_engine.certifying.arguments import Argument
from hol_engine.certifying.citing import Sources
from hol_engine.certifying.linear import contradiction
from hol_engine.certifying.procedures import computation
from hol_engine.checker.certificates import Abstract, Compute, Discharge, Proof, Replace
from hol_engine.matching import Types, Values
from hol_engine.methods.record import Cited, Record
from hol_engine.methods.rewrite_rules import Rule
from hol_engine.methods.simplifier import Simplifier, SimpSet
from hol_engine.scope import Theorem
from hol_engine.syntax.cases import fresh_variable

T = TypeVar("T")


class RewritingRecord(Record):
    def __init__(self, sources: Sources) -> None:
        super().__init__()
        self.sources = sources
        self.current = Argument()

    def apart(self, action: Callable[..., T], *arguments: object) -> tuple[T, Argument]:
        """The result of `action`, and a new argument with what it gathered."""
        outer, self.current = self.current, Argument()
        try:
            return action(*arguments), self.current
        finally:
            self.current = outer


class ProvingSimplifier(Simplifier):
    """Its premises are hypotheses of the proofs that it leaves."""

    def __init__(self, simps: SimpSet, premises: Sequence[Term] = (), condition_depth: int = 0) -> None:
        super().__init__(simps, premises, condition_depth)
        self._record = cast(RewritingRecord, simps.record)
        self._sources = self._record.sources
        self._equations: dict[Term, Proof] = {}

    def _leave(self, proof: Proof) -> None:
        self._record.current.use(proof)

    def normal(self, term: Term) -> Term:
        if term not in self._normal:
            result, argument = self._record.apart(super().normal, term)
            if result is not term:
                self._equations[term] = argument.equate(term, result)
        if (result := self._normal[term]) is not term:
            self._leave(self._equations[term])
        return result

    def _abstraction(self, binder: Abs, variable: Free, bounded: App | None) -> Term:
        result, argument = self._record.apart(super()._abstraction, binder, variable, bounded)
        old, new = instantiate(binder.body, variable), beta_app(result, variable)
        if old is not new and bounded is None:
            self._leave(Abstract(variable, argument.equate(old, new)))
        elif old is not new and bounded is not None:
            connective = logic.IMP if head_name(bounded) == names.BALL else logic.CONJ
            self._leave(Abstract(variable, _guarded(connective, mk_member(variable, bounded.arg), argument, old, new)))
            for predicate in (binder, result):
                self._sources.as_quantified(self._record.current, App(bounded, predicate))
        return result

    def _consequent(self, premise: Term, conclusion: Term) -> Term:
        result, argument = self._record.apart(super()._consequent, premise, conclusion)
        if result is not conclusion:
            self._leave(_guarded(logic.IMP, premise, argument, conclusion, result))
        return result

    def _reduced(self, original: Term, function: Abs, argument: Term) -> Term:
        self._leave(_applied_to([argument], original, function))
        return super()._reduced(original, function, argument)

    def _selected(
        self, whole: Term, subject: Term, branch: Term, fields: Sequence[Term], extra: Sequence[Term]
    ) -> Term:
        found, parts = self._sources.datatype_under(whole), strip_app(whole)[1]
        rules = found.equations if found else [self._sources.axiom(name) for name in ("if_True", "if_False")]
        self._sources.unfold(self._record.current, rules, whole)
        if found and parts[-1] is not subject:
            self._leave(Compute(mk_eq(subject, parts[-1])))
        if extra:
            self._leave(_applied_to(extra, whole, reduce(beta_app, fields, branch)))
        return super()._selected(whole, subject, branch, fields, extra)

    def _at_top(self, term: Term) -> Term | None:
        result, argument = self._record.apart(super()._at_top, term)
        if result is not None:
            self._leave(argument.equate(term, result) if argument.lemmas else computation(self._sources, term, result))
        return result

    def _rewrite(self, rule: Rule, term: Term) -> Term | None:
        result, argument = self._record.apart(super()._rewrite, rule, term)
        if result is not None:  # else its conditions may have left equations, which say nothing of `term`
            self._leave(argument.equate(term, result))
        return result

    def _note_rule(self, rule: Rule, values: Values, types: Types) -> None:
        super()._note_rule(rule, values, types)
        argument = self._record.current
        if rule.conditions:
            argument.assume(self._premises)
        elif not isinstance(rule.source, Theorem):
            argument.assume([rule.source])
        self._sources.cite(argument, Cited(rule.source, values, types))

    def _refutes(self, formula: Term, holds: bool, splitting: bool) -> bool:
        if not super()._refutes(formula, holds, splitting):
            return False
        self._record.current.assume(self._premises)
        self._leave(contradiction([*self._facts, formula if holds else mk_not(formula)]))
        return True


def _guarded(connective: str, guard: Term, argument: Argument, old: Term, new: Term) -> Proof:
    """`argument` shows `old = new` under the hypothesis `guard`."""
    outer = Argument()
    outer.use(Discharge([guard], argument.equate(old, new)))
    outer.splits.append(guard)
    return outer.equate(*(mk_connective(connective, guard, side) for side in (old, new)))


def _applied_to(arguments: Sequence[Term], old: Term, new: Term) -> Proof:
    function = fresh_variable("f", type_of(old))
    return Replace(mk_abs(function, mk_app(function, arguments)), old, new)
