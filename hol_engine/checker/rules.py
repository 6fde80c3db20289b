"""The rules of inference: one method for each kind in `certificates`.

A variable that a rule treats as arbitrary must occur in no hypothesis, and must not be one that a fact fixes.
"""

from __future__ import annotations

from collections.abc import Callable, Collection, Sequence
from dataclasses import dataclass

from hol import logic
from hol.logic import FALSE, args_of, mk_connective, mk_eq, mk_rule
from hol.terms import App, Free, Term, Var, frees, mk_abs, schematics, subst_types, substitute, type_vars_in
from hol.types import Type, TypeVar, type_vars
from hol_engine import names
from hol_engine.checker import arithmetic, ground
from hol_engine.checker import certificates as inferences
from hol_engine.checker.certificates import Fact, Invalid, Proof
from hol_engine.checker.formulas import Formulas, Theory, require

Variable = Term | TypeVar


@dataclass(frozen=True, slots=True)
class Grounds:
    """What a checked proof rests on."""

    facts: Sequence[Fact]
    oracles: Collection[str]


def check(proof: Proof, goal: Term, theory: Theory, pause: Callable[[], None] = lambda: None) -> Grounds:
    """Raises `Invalid` unless `proof` shows `goal` with no hypothesis. `pause` is called often, and may raise."""
    checker = _Checker(theory, pause)
    judgement = checker.judge(proof)
    require(not judgement.hypotheses, "a hypothesis is left over")
    require(judgement.conclusion is checker.formulas.admit(goal), "it proves something else")
    for fact in checker.facts:
        require(checker.arbitrary.isdisjoint(_fixed_by(fact.statement)), "a variable that a fact fixes is varied")
    return Grounds(checker.facts, checker.oracles)


@dataclass(frozen=True, slots=True)
class _Judgement:
    """Its terms are normal. Only `_Checker` makes one."""

    hypotheses: frozenset[Term]
    conclusion: Term


def _variables(term: Term) -> set[Variable]:
    return {*frees(term), *schematics(term), *type_vars_in(term)}


def _fixed_by(statement: Term) -> set[Variable]:
    fixed: set[Variable] = {variable for variable in type_vars_in(statement) if not variable.name.startswith("?")}
    for variable in frees(statement):
        fixed |= {variable, *type_vars(variable.type)}
    return fixed


class _Checker:
    def __init__(self, theory: Theory, pause: Callable[[], None]) -> None:
        self.formulas = Formulas(theory)
        self.facts: list[Fact] = []
        self.oracles: set[str] = set()
        self.arbitrary: set[Variable] = set()
        self._theory = theory
        self._pause = pause
        self._judged: dict[Proof, _Judgement] = {}

    def judge(self, proof: Proof) -> _Judgement:
        if proof not in self._judged:
            self._pause()
            self._judged[proof] = _RULES[type(proof)](self, proof)
        return self._judged[proof]

    def _conclude(self, conclusion: Term, hypotheses: frozenset[Term] = frozenset()) -> _Judgement:
        return _Judgement(hypotheses, self.formulas.admit(conclusion))

    def _vary(self, variables: Collection[Variable], unmentioned_in: Collection[Term]) -> None:
        self.arbitrary.update(variables)
        for term in unmentioned_in:
            require(_variables(term).isdisjoint(variables), "a variable is not arbitrary")

    def _premises(self, proofs: Sequence[Proof]) -> tuple[list[Term], frozenset[Term]]:
        judgements = [self.judge(proof) for proof in proofs]
        hypotheses = frozenset[Term]().union(*(judgement.hypotheses for judgement in judgements))
        return [judgement.conclusion for judgement in judgements], hypotheses

    def _quantifier(self, quantified: Term, value: Term) -> tuple[Term, Term]:
        """The stronger and the weaker of a quantified formula and its instance at `value`."""
        quantified = self.formulas.admit(quantified)
        if predicate := args_of(logic.ALL, 1, quantified):
            return quantified, App(predicate[0], value)
        if predicate := args_of(logic.EX, 1, quantified):
            return App(predicate[0], value), quantified
        raise Invalid("a formula has no quantifier")

    def fact(self, step: Fact) -> _Judgement:
        require(self._theory.has_fact(step), "a fact is not in scope")
        self.facts.append(step)
        return self._conclude(step.statement)

    def assume(self, step: inferences.Assume) -> _Judgement:
        return self._conclude(step.formula, frozenset({self.formulas.admit(step.formula)}))

    def discharge(self, step: inferences.Discharge) -> _Judgement:
        given, premises = self.judge(step.proof), [self.formulas.admit(premise) for premise in step.premises]
        return self._conclude(mk_rule(premises, given.conclusion), given.hypotheses.difference(premises))

    def instance(self, step: inferences.Instance) -> _Judgement:
        given = self.judge(step.proof)
        require(self.formulas.respects_sorts(step.types.items()), "a type lacks the sort of its variable")
        for variable, value in step.values.items():
            if not isinstance(variable, Free | Var):
                raise Invalid("what is replaced is no variable")
            self.formulas.admit(value, variable.type)
        self._vary([*step.types, *step.values], given.hypotheses)
        return self._conclude(substitute(subst_types(given.conclusion, step.types), step.values), given.hypotheses)

    def example(self, step: inferences.Example) -> _Judgement:
        stronger, weaker = self._quantifier(step.quantified, step.value)
        return self._conclude(mk_connective(logic.IMP, stronger, weaker))

    def name(self, step: inferences.Name) -> _Judgement:
        given = self.judge(step.proof)
        require(isinstance(step.variable, Free), "what is named is no variable")
        stronger, weaker = self._quantifier(step.quantified, step.variable)
        others = given.hypotheses - {self.formulas.admit(mk_connective(logic.IMP, weaker, stronger))}
        self._vary([step.variable], [step.quantified, given.conclusion, *others])
        return _Judgement(others, given.conclusion)

    def abstract(self, step: inferences.Abstract) -> _Judgement:
        given = self.judge(step.proof)
        sides = args_of(logic.EQ, 2, given.conclusion)
        if sides is None or not isinstance(step.variable, Free):
            raise Invalid("only an equation is abstracted, and only over a variable")
        self._vary([step.variable], given.hypotheses)
        return self._conclude(mk_eq(*(mk_abs(step.variable, side) for side in sides)), given.hypotheses)

    def replace(self, step: inferences.Replace) -> _Judgement:
        before, after = (self.formulas.admit(App(step.context, value), None) for value in (step.old, step.new))
        return self._conclude(mk_connective(logic.IMP, mk_eq(step.old, step.new), mk_eq(before, after)))

    def follows(self, step: inferences.Follows) -> _Judgement:
        premises, hypotheses = self._premises(step.premises)
        result, splits = self._conclude(step.conclusion, hypotheses), list(map(self.formulas.admit, step.splits))
        if not ground.follows(result.conclusion, premises, splits):
            raise Invalid(f"{result.conclusion} does not follow from the steps before it")
        return result

    def compute(self, step: inferences.Compute) -> _Judgement:
        result = self._conclude(step.formula)
        require(arithmetic.value_of(result.conclusion), "a computation gives another value")
        return result

    def contradiction(self, step: inferences.Contradiction) -> _Judgement:
        def is_linear_order(type_: Type) -> bool:
            return self._theory.has_sort(type_, (names.LINORDER,))

        literals = [self.formulas.admit(literal) for literal in step.literals]
        readings = filter(None, (arithmetic.read(literal, is_linear_order) for literal in literals))
        arithmetic.check_refutation(step.refutation, *arithmetic.constraints_of(readings))
        return self._conclude(mk_rule(literals, FALSE))

    def oracle(self, step: inferences.Oracle) -> _Judgement:
        self.oracles.add(step.name)
        return self._conclude(step.conclusion, self._premises(step.premises)[1])


_RULES: dict[type, Callable[..., _Judgement]] = {
    Fact: _Checker.fact,
    inferences.Assume: _Checker.assume,
    inferences.Discharge: _Checker.discharge,
    inferences.Instance: _Checker.instance,
    inferences.Example: _Checker.example,
    inferences.Name: _Checker.name,
    inferences.Abstract: _Checker.abstract,
    inferences.Replace: _Checker.replace,
    inferences.Follows: _Checker.follows,
    inferences.Compute: _Checker.compute,
    inferences.Contradiction: _Checker.contradiction,
    inferences.Oracle: _Checker.oracle,
}
