"""One small argument: lemmas are gathered, and then the conclusion follows by truth tables and equality."""

from __future__ import annotations

from collections.abc import Mapping, Sequence

from hol import logic
from hol.logic import args_of, mk_connective, mk_eq
from hol.terms import App, Free, Term, Var, beta_app, head_name, subst_types, type_of
from hol.types import BOOL, Type, TypeVar, dest_fun
from hol_engine.checker.certificates import Assume, Example, Follows, Instance, Name, Proof
from hol_engine.syntax.cases import fresh_variable

UNIVERSAL = (logic.ALL, logic.META_ALL)
QUANTIFIERS = (*UNIVERSAL, logic.EX)


def is_quantified(formula: Term, quantifiers: Sequence[str] = QUANTIFIERS) -> bool:
    return any(args_of(name, 1, formula) for name in quantifiers)


def _predicate(quantified: Term) -> Term:
    if not isinstance(quantified, App):
        raise ValueError(f"no quantifier in {quantified}")
    return quantified.arg


def bound_type(quantified: Term) -> Type:
    return dest_fun(type_of(_predicate(quantified)))[0]


def body_at(quantified: Term, value: Term) -> Term:
    return beta_app(_predicate(quantified), value)


def instance(proof: Proof, values: Mapping[Var, Term], types: Mapping[TypeVar, Type]) -> Proof:
    """`values` is as matching leaves it: its variables still have their general types."""
    typed = {subst_types(variable, types): value for variable, value in values.items()}
    return Instance(proof, types, typed) if typed or types else proof


class Argument:
    def __init__(self) -> None:
        self.lemmas: list[Proof] = []
        self.splits: list[Term] = []
        self._named: list[tuple[Term, Free]] = []

    def use(self, *proofs: Proof) -> None:
        self.lemmas += proofs

    def assume(self, formulas: Sequence[Term]) -> None:
        self.lemmas += map(Assume, formulas)

    def example(self, quantified: Term, value: Term) -> Term:
        """Relates `quantified` to its body at `value`, which is the result."""
        self.use(Example(quantified, value))
        return body_at(quantified, value)

    def name(self, quantified: Term, variable: Free | None = None) -> Free:
        """A variable that is a counterexample to a universal formula, or a witness of an existential one, if any is."""
        variable = variable or fresh_variable("x", bound_type(quantified))
        sides = [body_at(quantified, variable), quantified]
        self.assume([mk_connective(logic.IMP, *(sides if head_name(quantified) in UNIVERSAL else sides[::-1]))])
        self._named.append((quantified, variable))
        return variable

    def conclude(self, formula: Term) -> Proof:
        proof: Proof = Follows(formula, tuple(self.lemmas), tuple(self.splits))
        for quantified, variable in reversed(self._named):
            proof = Name(quantified, variable, proof)
        return proof

    def equate(self, term: Term, result: Term) -> Proof:
        equation = mk_eq(term, result)
        if len(self.lemmas) == 1 and isinstance(only := self.lemmas[0], Follows) and only.conclusion is equation:
            return only
        self.splits += [term] if type_of(term) is BOOL else []
        return self.conclude(equation)
