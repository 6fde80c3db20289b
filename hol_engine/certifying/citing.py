"""Brings facts into an argument: the theorems that a step names, and the prelude's axioms for what is built in."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from functools import cached_property

from hol import logic
from hol.definitions import Origin
from hol.logic import args_of, dest_eq
from hol.terms import App, Free, Term, head_name, mk_abs, type_of
from hol.types import Type
from hol_engine import names
from hol_engine.certifying.arguments import UNIVERSAL, Argument, bound_type, instance, is_quantified
from hol_engine.checker.certificates import Fact, Follows, Proof
from hol_engine.matching import Types, Values, fill, match
from hol_engine.methods.record import Cited
from hol_engine.scope import DATATYPES, FACT_ORDER, Constructors, Scope, Theorem
from hol_engine.syntax.cases import fresh_variable

_DEFINED_BY = {
    names.BALL: "Ball_def",
    names.BEX: "Bex_def",
    logic.MEMBER: "image_iff",
    names.LESS_EQ: "subset_iff",
}


class Sources:
    """`is_given` tells the theorems that the checker will take as they are."""

    def __init__(self, scope: Scope, is_given: Callable[[Theorem], bool]) -> None:
        self.scope = scope
        self._is_given = is_given
        self.proofs: dict[Theorem, Proof] = {}

    @cached_property
    def _library(self) -> dict[str, Theorem]:
        named = self.scope.all(FACT_ORDER, Origin.LIBRARY)
        return {own.name.partition(".")[2]: own.theorems[0] for own in named if own.theorems}

    def axiom(self, name: str) -> Theorem:
        return self._library[name]

    def datatype(self, type_: Type) -> Constructors:
        found = self.scope.get(DATATYPES, type_.name)
        if found is None:
            raise ValueError(f"{type_} is no datatype")
        return found

    def datatype_under(self, case: Term) -> Constructors | None:
        return self.scope.constructors_under(head_name(case) or "")

    def proof_of(self, theorem: Theorem) -> Proof:
        if theorem not in self.proofs:
            origin = None if self._is_given(theorem) else theorem.origin
            if origin is None:
                self.proofs[theorem] = Fact(theorem.statement, theorem)
            else:
                parent = instance(self.proof_of(origin.parent), origin.values, origin.types)
                self.proofs[theorem] = Follows(theorem.statement, [parent], [theorem.statement])
        return self.proofs[theorem]

    def cite(self, argument: Argument, cited: Cited) -> None:
        """A premise is not assumed here; the argument must have it."""
        source, values, types = cited
        if isinstance(source, Theorem):
            argument.use(instance(self.proof_of(source), values, types))
            source = fill(source.statement, values, types)
        self._specialise(argument, source, values, 0)

    def _specialise(self, argument: Argument, formula: Term, values: Values, depth: int) -> None:
        """Follows `clauses_of`."""
        if parts := args_of(logic.META_IMP, 2, formula) or args_of(logic.IMP, 2, formula):
            self._specialise(argument, parts[1], values, depth)
        elif parts := args_of(logic.CONJ, 2, formula) or args_of(logic.META_CONJ, 2, formula):
            for part in parts:
                self._specialise(argument, part, values, depth)
        elif head_name(formula) in (*UNIVERSAL, names.BALL, names.LESS_EQ):
            formula = self.as_quantified(argument, formula)
            if is_quantified(formula):
                self._specialise(argument, argument.example(formula, _value(formula, values, depth)), values, depth + 1)

    def witness(self, argument: Argument, formula: Term, values: Values) -> None:
        depth = 0
        while is_quantified(formula := self.as_quantified(argument, formula), [logic.EX]):
            formula = argument.example(formula, _value(formula, values, depth))
            depth += 1

    def as_quantified(self, argument: Argument, formula: Term) -> Term:
        """What a bounded quantifier, a subset or membership in an image says. Anything else stays as it is."""
        name = _DEFINED_BY.get(head_name(formula) or "", "")
        meaning = self.unfold(argument, [self.axiom(name)], formula) if name in self._library else None
        return self.as_quantified(argument, meaning) if meaning else formula

    def unfold(self, argument: Argument, theorems: Iterable[Theorem], term: Term) -> Term | None:
        """Uses the first of these equations or denials that speaks of `term`, and gives what it makes of it."""
        for theorem in theorems:
            denied = args_of(logic.NOT, 1, theorem.statement)
            left, right = (denied[0], logic.FALSE) if denied else dest_eq(theorem.statement) or ()
            values: Values = {}
            types: Types = {}
            if match(left, term, values, types):
                argument.use(instance(self.proof_of(theorem), values, types))
                return fill(right, values, types)
        return None

    def apply(self, argument: Argument, name: str, conclusion: Term) -> None:
        """Uses the instance of a rule of the prelude that has this conclusion."""
        rule = self.axiom(name)
        values: Values = {}
        types: Types = {}
        match(logic.premises_and_conclusion(rule.statement)[1], conclusion, values, types)
        argument.use(instance(self.proof_of(rule), values, types))

    def split(self, argument: Argument, term: Term, formula: Callable[[Term], Term]) -> None:
        """Uses the split rule of an `if` or a `case`, for what `formula` says of it."""
        found = self.datatype_under(term)
        rule = (found and found.split) or self.axiom("if_split")
        (claim, _), hole = dest_eq(rule.statement) or (), fresh_variable("x", type_of(term))
        values: Values = {}
        types: Types = {}
        match(claim, App(mk_abs(hole, formula(hole)), term), values, types)
        argument.use(instance(self.proof_of(rule), values, types))


def _value(quantified: Term, values: Values, depth: int) -> Term:
    """Any will do for a variable that the step left open."""
    type_ = bound_type(quantified)
    given = (value for variable, value in values.items() if variable.name == f"?.{depth}" and type_of(value) is type_)
    return next(given, Free("any.", type_))
