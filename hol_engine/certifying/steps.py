"""The record of the final replay. It keeps every step, and certifies those that the proof turns out to need.

A subgoal is known by its formula, with its parameters as free variables. Steps in dead ends do no harm, so the methods
can backtrack without telling the record.
"""

from __future__ import annotations

from collections.abc import Callable, Collection, Sequence
from dataclasses import dataclass
from functools import partial

from hol import logic
from hol.logic import Subgoal, args_of, mk_eq, mk_rule
from hol.terms import (
    Abs,
    Free,
    Term,
    beta_app,
    match,
    mk_abs,
    schematics,
    strip_app,
    subst_types,
    substitute,
    type_of,
)
from hol.types import BOOL, TypeVar
from hol_engine.certifying.arguments import Argument, body_at, instance, is_quantified
from hol_engine.certifying.citing import Sources
from hol_engine.certifying.linear import contradiction
from hol_engine.certifying.procedures import computation
from hol_engine.certifying.rewriting import ProvingSimplifier, RewritingRecord
from hol_engine.checker.certificates import Abstract, Discharge, Instance, Invalid, Oracle, Proof, Replace
from hol_engine.matching import Types, Values, fill
from hol_engine.methods import record as kinds
from hol_engine.methods.record import Cited, Reason
from hol_engine.methods.simp import splittable
from hol_engine.methods.simplifier import Simplifier, SimpSet
from hol_engine.scope import Theorem
from hol_engine.syntax.cases import fresh_variable
from hol_engine.tuples import halves, mk_pair


@dataclass(frozen=True, slots=True)
class _Reduction:
    formula: Term
    parts: Sequence[Term]
    justify: Callable[[Sequence[Proof]], Proof]  # from the proofs of the parts


_Stage = tuple[int, Sequence[Term]]  # from this lemma of a rewriting on, these premises are hypotheses


class Certifier(RewritingRecord):
    def __init__(self, sources: Sources) -> None:
        super().__init__(sources)
        self._reductions: list[_Reduction] = []
        self._stages: list[_Stage] = []

    def reduce(self, goal: Subgoal, parts: Sequence[Subgoal], reasons: Sequence[Reason] = ()) -> list[Subgoal]:
        return self._keep(goal, parts, partial(_justified, self.sources, goal, parts, reasons))

    def rewrite(self, goal: Subgoal, action: Callable[[], Sequence[Subgoal]]) -> list[Subgoal]:
        self._stages = []
        parts, argument = self.apart(action)
        return self._keep(goal, parts, partial(_rewritten, goal, argument.lemmas, self._stages))

    def simplifier(self, simps: SimpSet, premises: Sequence[Term] = ()) -> Simplifier:
        self._stages.append((len(self.current.lemmas), tuple(premises)))
        return ProvingSimplifier(simps, premises)

    def rewrite_fact(self, frozen: Cited, action: Callable[[], Theorem]) -> Theorem:
        result, argument = self.apart(action)
        self.sources.cite(argument, frozen)
        proof = argument.conclude(fill(result.statement, frozen.values, frozen.types))
        proof = Instance(proof, {}, {new: subst_types(old, frozen.types) for old, new in frozen.values.items()})
        thawed = {new: old for old, new in frozen.types.items() if isinstance(new, TypeVar)}
        self.sources.proofs[result] = Instance(proof, thawed, {})
        return result

    def _keep(
        self, goal: Subgoal, parts: Sequence[Subgoal], justify: Callable[[Sequence[Proof]], Proof]
    ) -> list[Subgoal]:
        subgoals = super().reduce(goal, parts)
        self._reductions.append(_Reduction(goal.body, [part.body for part in parts], justify))
        for part, subgoal in zip(parts, subgoals, strict=True):
            if new := subgoal.params[len(part.params) :]:
                self._reductions.append(_Reduction(part.body, [subgoal.body], partial(_generalised, part.body, new)))
        return subgoals

    def certificate(self, goal: Subgoal) -> Proof:
        """Of `goal.term`."""
        chosen: dict[Term, _Reduction] = {}
        while goal.body not in chosen:
            count = len(chosen)
            for reduction in reversed(self._reductions):
                if reduction.formula not in chosen and all(part in chosen for part in reduction.parts):
                    chosen[reduction.formula] = reduction
            if len(chosen) == count:
                raise Invalid("a subgoal went away with no step that proves it")
        proofs: dict[Term, Proof] = {}

        def proof_of(formula: Term) -> Proof:
            if formula not in proofs:
                proofs[formula] = chosen[formula].justify([proof_of(part) for part in chosen[formula].parts])
            return proofs[formula]

        return _generalised(goal.term, goal.params, [proof_of(goal.body)])


def _generalised(formula: Term, variables: Sequence[Free], proofs: Sequence[Proof]) -> Proof:
    """`proofs` show `formula` with these variables for its first parameters."""
    argument, rest = Argument(), formula
    for variable in variables:
        rest = logic.premises_and_conclusion(rest)[1]
        rest = body_at(rest, argument.name(rest, variable))
    argument.use(*proofs)
    return argument.conclude(formula)


def _rewritten(goal: Subgoal, lemmas: Sequence[Proof], stages: Sequence[_Stage], proofs: Sequence[Proof]) -> Proof:
    argument = Argument()
    for index, lemma in enumerate(lemmas):
        premises = next((premises for first, premises in reversed(stages) if first <= index), ())
        argument.use(Discharge(premises, lemma))
    argument.use(*proofs)
    return argument.conclude(goal.body)


def _justified(
    sources: Sources, goal: Subgoal, parts: Sequence[Subgoal], reasons: Sequence[Reason], proofs: Sequence[Proof]
) -> Proof:
    argument = Argument()
    if args_of(logic.META_CONJ, 2, goal.conclusion):  # a mutual induction shows each part by itself
        argument.splits += logic.conjuncts(goal.conclusion, logic.META_CONJ)
    for reason in reasons:
        match reason:
            case kinds.Trusted(tool, theorems):
                return Oracle(tool, goal.body, list(map(sources.proof_of, theorems)))
            case kinds.Renamed(variables):
                return Instance(proofs[0], {}, variables)
            case kinds.PairSplit(pair, variables_of_parts):
                proofs = [_pair_joined(sources, argument, goal.body, pair, variables_of_parts, proofs[0])]
            case kinds.Cited():
                sources.cite(argument, reason)
            case kinds.Inserted(theorem, premise):
                argument.use(_closure(sources, theorem, premise))
            case kinds.Witnessed(formula, values):
                sources.witness(argument, formula, values)
            case kinds.TakenApart(formula):
                _take_apart(sources, argument, formula, formula is goal.conclusion, parts)
            case kinds.Replaced(context, old, new):
                argument.use(Replace(context, old, new))
            case kinds.Computed(term, result):
                argument.use(computation(sources, term, result))
            case kinds.ConclusionSplit(constants):
                _split(sources, argument, constants, goal.conclusion, parts[0].conclusion)
            case kinds.PremiseSplit(premise, term):
                sources.split(argument, term, partial(_with_premise, premise, term, goal.conclusion))
            case kinds.Linear(literals):
                argument.use(contradiction(literals))
    argument.use(*proofs)
    return argument.conclude(goal.body)


def _with_premise(premise: Term, term: Term, conclusion: Term, value: Term) -> Term:
    return mk_rule([substitute(premise, {term: value})], conclusion)


def _closure(sources: Sources, theorem: Theorem, premise: Term) -> Proof:
    """`premise` is the theorem, with its schematic variables quantified."""
    argument, body = Argument(), premise
    for _ in schematics(theorem.statement):
        body = body_at(body, argument.name(body))
    values: Values = {}
    types: Types = {}
    match(theorem.statement, body, values, types)
    argument.use(instance(sources.proof_of(theorem), values, types))
    return argument.conclude(premise)


def _pair_joined(
    sources: Sources, argument: Argument, formula: Term, pair: Free, parts: Sequence[Free], proof: Proof
) -> Proof:
    selected: dict[Term, Term] = dict(zip(parts, halves(pair), strict=True))
    joined = mk_pair(*selected.values())
    sources.apply(argument, "prod.collapse", mk_eq(joined, pair))
    argument.use(Replace(mk_abs(pair, formula), joined, pair))
    return Instance(proof, {}, selected)


def _take_apart(sources: Sources, argument: Argument, formula: Term, is_goal: bool, parts: Sequence[Subgoal]) -> None:
    if negated := args_of(logic.NOT, 1, formula):
        formula = negated[0]
    if sides := args_of(logic.EQ, 2, formula):
        if type_of(sides[0]) is BOOL:
            argument.splits.append(sides[0])
        elif is_goal and not negated:
            sources.apply(argument, "subset_antisym", formula)
    elif is_quantified(formula := sources.as_quantified(argument, formula)):
        variable = argument.name(formula)
        for part in parts:
            if is_quantified(part.conclusion, [logic.META_ALL]):
                argument.example(part.conclusion, variable)


def _split(sources: Sources, argument: Argument, constants: Collection[str], old: Term, new: Term) -> None:
    """Follows `simp`, which splits under a quantifier what depends on its variable."""
    if (term := splittable(old, constants, sources.scope)) is not None:
        sources.split(argument, term, lambda value: substitute(old, {term: value}))
        return
    for before, after in zip(strip_app(old)[1], strip_app(new)[1], strict=True):
        if before is not after and isinstance(before, Abs):
            inner, variable = Argument(), fresh_variable("x", before.type)
            sides = beta_app(before, variable), beta_app(after, variable)
            _split(sources, inner, constants, *sides)
            argument.use(Abstract(variable, inner.equate(*sides)))
        elif before is not after:
            _split(sources, argument, constants, before, after)
