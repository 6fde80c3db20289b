"""Questions to an inductive relation, such as `steps (Seq in.0 out.0) out.1`, with a plan for each rule that fits."""

from __future__ import annotations

from collections.abc import Collection, Sequence
from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING

from hol.definitions import DefinedBy, Definition
from hol.evaluation.instances import at_type_of
from hol.evaluation.plans import Plan
from hol.evaluation.primitives import GENERAL
from hol.evaluation.values import SET, Untestable, ValuesOf, ground_type
from hol.logic import ACCESSIBLE, dest_rule, mk_eq, predicate_of
from hol.relations import Judgement, judgement_in
from hol.terms import Free, Term, Var, constants, frees, map_types, mk_app, schematics, strip_app, substitute, type_of
from hol.types import BOOL, is_fun
from hol.unifying import unify

if TYPE_CHECKING:
    from hol.evaluation.compiler import Compiler

_DEEPEST_PATTERN = 3  # a rule that grows its argument would otherwise make ever new queries
_NOT_BY_RULES = frozenset({*GENERAL, ACCESSIBLE})  # the last has a search of its own, for loops


@dataclass(frozen=True, slots=True)
class Rule:
    plan: Plan
    outputs: ValuesOf
    is_recursive: bool


class Query:
    def __init__(
        self, compiler: Compiler, definition: Definition, form: Judgement, inputs: list[Free], outputs: list[Free]
    ) -> None:
        self._compiler, self._definition, self._form = compiler, definition, form
        self._inputs, self._outputs = inputs, outputs
        self.name = definition.name
        self.is_closed = not outputs
        self.is_guided = any(own in inputs for term in form.arguments[definition.parameters :] for own in frees(term))

    @cached_property
    def rules(self) -> Sequence[Rule | None]:
        """None stands for one that cannot be run."""
        rules: list[Rule | None] = []
        for clause in self._definition.clauses:
            try:
                rules += filter(None, [self._rule(clause)])
            except Untestable:
                rules.append(None)
        return rules

    def _rule(self, clause: Term) -> Rule | None:
        compiler, concluded = self._compiler, judgement_in(dest_rule(clause).conclusion)
        if concluded is None or len(concluded.arguments) != len(self._form.arguments):
            raise Untestable(f"a rule of {self.name}")
        parameters = {own for term in concluded.arguments[: self._definition.parameters] for own in frees(term)}
        if not parameters.issuperset(frees(clause)):
            raise Untestable("a rule that depends on its scope")
        typed = dest_rule(at_type_of(self._form.relation, concluded.relation, clause)).body
        variables: list[Free | Var] = [*frees(typed), *schematics(typed)]
        rule = dest_rule(substitute(typed, {own: compiler.new_variable(ground_type(own.type)) for own in variables}))
        pairs = zip((judgement_in(rule.conclusion) or concluded).arguments, self._form.arguments, strict=True)
        unifier = unify(compiler.context, pairs, lambda term: isinstance(term, Free) and term not in self._inputs)
        if unifier is None:
            return None
        goals = [*(mk_eq(*pair) for pair in unifier.left_over), *map(unifier, rule.premises)]
        outputs = list(map(unifier, self._outputs))
        plan = Plan(compiler, self._inputs, goals, [variable for output in outputs for variable in frees(output)])
        is_recursive = any(own.name == self.name for premise in rule.premises for own in constants(premise))
        return Rule(plan, compiler.functions(plan.variables, outputs), is_recursive)


@dataclass(frozen=True, slots=True)
class Asked:
    """A goal as a query: the terms that it gives, and those that the answers have to fit."""

    query: Query
    inputs: list[Term]
    outputs: list[Term]


class Queries:
    """`count` rises whenever one is answered, and `omissions` whenever a derivation is drawn without some rule."""

    def __init__(self, compiler: Compiler) -> None:
        self._compiler = compiler
        self._made: dict[Term, Query] = {}
        self.count = self.omissions = 0

    def is_relation(self, constant: str | None) -> bool:
        definition = self._compiler.context.definition(constant) if constant and constant not in _NOT_BY_RULES else None
        return definition is not None and definition.defined_by is DefinedBy.INDUCTIVE

    def definition(self, formula: Term) -> Definition | None:
        """That of the relation which it asserts, if this is run by its rules and none of them is missing."""
        name = predicate_of(formula) if type_of(formula) is BOOL else None
        definition = self._compiler.context.definition(name) if name and self.is_relation(name) else None
        if definition is None or not definition.case_rules:
            return None
        cases = dest_rule(definition.case_rules[0].statement).premises[1:]
        return definition if len(cases) == len(definition.clauses) else None

    def asked_by(self, goal: Term, known: Collection[Free]) -> Asked | None:
        """None also while a parameter that is a relation or a function has unknowns."""
        if (definition := self.definition(goal)) is None or (judgement := judgement_in(goal)) is None:
            return None
        inputs: dict[Term, Free] = {}
        outputs: dict[Term, Free] = {}

        def named(term: Term) -> Free:
            role, names = ("in", inputs) if all(own in known for own in frees(term)) else ("out", outputs)
            return names.setdefault(term, Free(f"{role}.{len(names)}", type_of(term)))

        def outline(term: Term, depth: int) -> Term:
            is_open = depth and any(own not in known for own in frees(term))
            if not is_open or not self._compiler.context.is_constructed(term):
                return named(term)
            head, parts = strip_app(term)
            return mk_app(head, [outline(part, depth - 1) for part in parts])

        arguments = []
        for place, term in enumerate(judgement.arguments):
            # Such a parameter may be a relation itself, which has no value but can be asked.
            if place < definition.parameters and (is_fun(type_of(term)) or type_of(term).name == SET):
                arguments.append(substitute(term, {own: named(own) for own in frees(term)}))
                if outputs:
                    return None
            else:
                arguments.append(outline(term, _DEEPEST_PATTERN))
        with suppress(Untestable):
            query = self._query(definition, judgement.of(tuple(arguments)), [*inputs.values()], [*outputs.values()])
            return Asked(query, list(inputs), list(outputs))
        return None

    def _query(self, definition: Definition, formula: Term, inputs: list[Free], outputs: list[Free]) -> Query:
        formula = map_types(formula, ground_type)
        if formula not in self._made and (form := judgement_in(formula)):
            variables = ([Free(own.name, ground_type(own.type)) for own in group] for group in (inputs, outputs))
            self._made[formula] = Query(self._compiler, definition, form, *variables)
        return self._made[formula]
