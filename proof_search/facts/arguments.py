"""What methods might want for a subgoal: split rules, unfoldings, and facts in their roles."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from itertools import chain, islice

from hol.backend import State
from hol.definitions import DefinedBy, Definition, Origin
from hol.logic import ACCESSIBLE, IF, LET, Subgoal
from hol.scanner import quote
from hol.script import apply_step
from hol.terms import Free, Term, constants, head_name, strip_app
from hol.types import TypeCon, base_name, strip_fun
from proof_search.facts.lazy import lazy
from proof_search.facts.relevance import Choice, FactPool, Relevance
from proof_search.facts.shapes import predicate_of, shape_of, unfolds_again
from proof_search.facts.vocabulary import is_constant
from proof_search.methods import Method

_LARGEST_QUOTED = 80


@dataclass(frozen=True, slots=True)
class Inversion:
    """`cases` counts the introduction rules that can have derived the premise, and `share` is theirs of all."""

    premise: Term
    rule: str
    cases: int
    share: float
    is_recursive: bool


class Arguments(Relevance):
    """`state` has the subgoal in focus."""

    def __init__(self, pool: FactPool, subgoal: Subgoal, state: State) -> None:
        super().__init__(pool, subgoal)
        self.state = state
        self._texts: dict[Term, str] = {}

    @property
    def basics(self) -> list[str]:
        """The equations that never hurt."""
        return self.lets

    def is_quotable(self, term: Term) -> bool:
        """Isabelle reads back what it prints, and on a large term with mixfix syntax that can stall it."""
        return term.size <= _LARGEST_QUOTED

    def text(self, term: Term) -> str:
        if term not in self._texts:
            self._texts[term] = quote(term.name if isinstance(term, Free) else self.state.show(term))
        return self._texts[term]

    def instance(self, name: str, values: Sequence[Term | None], attributes: Sequence[str] = ()) -> str:
        """The fact with these values for its variables. None leaves one as it is."""
        words = " ".join("_" if value is None else self.text(value) for value in values)
        listed = [*attributes, *[f"of {words}"] * bool(values)]
        return f"{name}[{', '.join(listed)}]" if listed else name

    def split_on(self, terms: Iterable[Term]) -> str:
        """The method that makes a case for each combination of their constructors."""
        return "; ".join(f"cases {self.text(term)}" for term in terms)

    def witness_step(self, witness: Term) -> str:
        return apply_step(f"rule {self.instance('exI', [None, witness])}")

    @lazy
    def splits(self) -> list[str]:
        """Split rules for the case expressions in the subgoal, or one step of evaluation away."""
        return self.splits_for([self.subgoal.body, *(clause for d in self.own_definitions for clause in d.clauses)])

    def splits_for(self, terms: Iterable[Term]) -> list[str]:
        rules = []
        for constant in dict.fromkeys(constant for term in terms for constant in constants(term)):
            if constant.name == IF:
                rules.append("if_splits")
            elif base_name(constant.name).startswith("case_"):
                types = (t for t in strip_fun(constant.type)[0] if isinstance(t, TypeCon) and t.name != "fun")
                datatypes = (datatype for t in types if (datatype := self.context.datatype(t.name)))
                rules += [d.split for d in datatypes if d.case_constant == constant.name and d.split]
        return list(dict.fromkeys(rules))

    @lazy
    def endless_clauses(self) -> dict[str, list[Term]]:
        """For each function here that has any, the clauses that the simplifier would unfold again after each split."""
        rewriting = (d for d in self.own_definitions if d.is_simp)
        return {d.name: clauses for d in rewriting if (clauses := list(filter(unfolds_again, d.clauses)))}

    @lazy
    def case_splits(self) -> list[str]:
        """The simplifier splits an `if` in the conclusion by itself, and those in hypotheses multiply the cases."""
        looping = self.splits_for(chain.from_iterable(self.endless_clauses.values()))
        return [rule for rule in self.splits if rule != "if_splits" and rule not in looping]

    @lazy
    def lets(self) -> list[str]:
        return ["Let_def"] if LET in self.constants | self.nearby_constants else []

    @lazy
    def unfoldings(self) -> list[str]:
        return unfoldings_of(self.own_definitions)

    @lazy
    def deeper_unfoldings(self) -> list[str]:
        return unfoldings_of([*self.own_definitions, *self.own_nearby_definitions])

    @lazy
    def predicates(self) -> list[Definition]:
        """Without those that `function` makes for its termination, whose rules lead nowhere."""
        found = {own.name: own for own in self.definitions if own.defined_by is DefinedBy.INDUCTIVE}
        internal = [name for name in found if name.endswith("_rel")] if ACCESSIBLE in found else []
        return [own for name, own in found.items() if not (internal and name in (ACCESSIBLE, *internal))]

    def is_relation(self, name: str) -> bool:
        definition = self.context.definition(name) if is_constant(name) else None
        return definition is not None and definition.defined_by is DefinedBy.INDUCTIVE

    @lazy
    def own_predicates(self) -> list[Definition]:
        return [definition for definition in self.predicates if definition.origin is not Origin.LIBRARY]

    @lazy
    def introductions(self) -> list[str]:
        wanted = {constant.name for constant in constants(self.subgoal.conclusion)}
        own = [d for d in self.predicates if d.origin is not Origin.LIBRARY or d.name in wanted]
        return [definition.unfold for definition in own if definition.unfold]

    @lazy
    def inversions(self) -> list[Inversion]:
        """Of the premises, best those that few of their predicate's rules can have derived."""
        found = []
        for premise in self.subgoal.premises:
            for definition in self.predicates:
                if predicate_of(premise) == definition.name and definition.case_rules:
                    cases = sum(_may_unify(self, shape_of(rule).conclusion, premise) for rule in definition.clauses)
                    share, rule = cases / len(definition.clauses), definition.case_rules[0].name
                    found.append(Inversion(premise, rule, cases, share, self._is_recursive(definition)))
        return sorted(found, key=lambda one: one.share)

    def _is_recursive(self, relation: Definition) -> bool:
        """Mutual relations share their introduction rules."""
        premises = (premise for rule in relation.clauses for premise in shape_of(rule).premises)
        asked = (self.context.definition(own.name) for premise in premises for own in constants(premise))
        return any(own and own.unfold == relation.unfold for own in asked)

    def rewrites(self, count: int, matching: bool = True) -> list[str]:
        usable = (c for c in self.own if c.rewrites or not matching and c.shape.redex and not c.fact.is_simp)
        return names_of(usable, count)

    def rules(self, count: int) -> Method:
        """`auto`, with the best facts in the roles in which they match."""
        best = [choice for choice in self.own if choice.matches][:count]
        return Method(
            "auto",
            simp=[*self.basics, *names_of(c for c in best if c.rewrites)],
            split=self.splits,
            intro=[*self.introductions, *names_of(c for c in best if c.introduces and c.shape.premises)],
            dest=names_of(c for c in best if c.destructs and not c.shape.is_elimination and not c.introduces),
            elim=names_of(c for c in best if c.destructs and c.shape.is_elimination),
        )


def names_of(choices: Iterable[Choice], count: int | None = None) -> list[str]:
    return [choice.fact.name for choice in islice(choices, count)]


def unfoldings_of(definitions: Iterable[Definition]) -> list[str]:
    equational = (d for d in definitions if d.defined_by not in (DefinedBy.INDUCTIVE, DefinedBy.COINDUCTIVE))
    safe = (d for d in equational if not d.is_simp and all(shape_of(clause).redex for clause in d.clauses))
    return list(dict.fromkeys(definition.unfold for definition in safe if definition.unfold))


def _may_unify(view: Relevance, pattern: Term, term: Term) -> bool:
    left, right = head_name(pattern), head_name(term)
    if left is None or right is None:
        return True
    if left != right:
        return view.context.definition(left) is not None or view.context.definition(right) is not None
    return all(_may_unify(view, p, t) for p, t in zip(strip_app(pattern)[1], strip_app(term)[1], strict=False))
