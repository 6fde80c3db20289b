"""`inductive` and `inductive_set`: the least predicates closed under some rules, in which they occur positively."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace

from hol import logic
from hol.definitions import DefinedBy, Definition, Fact, Origin
from hol.errors import Unsupported
from hol.logic import Subgoal, dest_rule, in_hol, mk_conj, mk_connective, mk_disj, mk_eq, mk_rule, quantified
from hol.terms import Abs, Const, Free, Term, frees, mk_app, mk_lambdas, strip_app, substitute
from hol.types import BOOL, mk_fun, strip_fun
from hol_engine import names
from hol_engine.cursor import Cursor
from hol_engine.scope import CONSTANTS, DEFINITIONS, Gap
from hol_engine.syntax.trees import Refused
from hol_engine.theory.builder import Builder, Label, Specification, family_name, theorem
from hol_engine.theory.functions import check_closed
from hol_engine.theory.inductive_sets import AsPredicate

_BINDERS = (logic.ALL, logic.EX, logic.META_ALL)


def inductive_command(builder: Builder, cursor: Cursor) -> None:
    specification = builder.read_specification(cursor)
    _Family(builder, specification, builder.add_constants(specification)).admit()


def inductive_set_command(builder: Builder, cursor: Cursor) -> None:
    """As in Isabelle, the rules are derived for predicates, which then stand for membership."""
    written = builder.read_specification(cursor)
    sets = [AsPredicate(variable, len(written.parameters), written.formulas) for variable in written.variables]
    formulas = list(written.formulas)
    for own in sets:
        formulas = list(map(own.rewritten, formulas))
    constants = builder.add_constants(written).values()
    meanings: dict[Term, Term] = {own.predicate: own.meaning(c) for own, c in zip(sets, constants, strict=True)}
    _Family(builder, replace(written, variables=[own.predicate for own in sets], formulas=formulas), meanings).admit()
    if builder.origin is Origin.USER:
        derived = [f"{own.name}p" for own in written.declared]
        builder.add_gap(derived, Gap(0, "that Isabelle derives from an inductive set"), [CONSTANTS])
        builder.add_stems(derived)


@dataclass(frozen=True, slots=True)
class _Rule:
    label: Label
    variables: Sequence[Free]
    premises: Sequence[Term]
    predicate: Term
    values: Sequence[Term]  # the arguments of the conclusion, after the parameters
    body: Term


def _case_names(rules: Sequence[_Rule]) -> list[str]:
    """The cases are numbered only if no rule has a name."""
    return [rule.label.name or "" for rule in rules] if any(rule.label.name for rule in rules) else []


class _Family:
    """Predicates that are defined together. They are variables here, and `meanings` makes theorems of the formulas."""

    def __init__(self, builder: Builder, specification: Specification, meanings: dict[Term, Term]) -> None:
        self._builder = builder
        self._meanings = meanings
        self._predicates = specification.variables
        self._parameters = list(specification.parameters)
        self._names = [builder.long_name(own.name) for own in specification.declared]
        self._name = family_name(self._names)
        self._subjects = {
            predicate: [
                Free(f"a{number}.{index}", type_)
                for index, type_ in enumerate(strip_fun(predicate.type)[0][len(self._parameters) :])
            ]
            for number, predicate in enumerate(self._predicates)
        }
        self._claims: dict[Term, Free] = {
            predicate: Free(f"P.{number}", mk_fun([subject.type for subject in subjects], BOOL))
            for number, (predicate, subjects) in enumerate(self._subjects.items())
        }
        self._rules = list(map(self._checked, specification.labels, specification.formulas))

    def _mentioned_in(self, terms: Iterable[Term]) -> bool:
        return any(variable in self._predicates for term in terms for variable in frees(term))

    def _checked(self, label: Label, formula: Term) -> _Rule:
        rule = dest_rule(formula)
        head, arguments = strip_app(rule.conclusion)
        if head not in self._predicates or self._mentioned_in(arguments):
            raise Refused("a rule must conclude the predicate that it defines")
        for part in (*rule.premises, rule.conclusion):
            self._check_positive(part)
        check_closed(head, [rule.body], rule.body, ())
        own = [v for v in frees(rule.body) if v not in (*self._predicates, *self._parameters)]
        return _Rule(label, own, rule.premises, head, arguments[len(self._parameters) :], rule.body)

    def _check_positive(self, formula: Term, positive: bool = True) -> None:
        if not self._mentioned_in([formula]):
            return
        head, args = strip_app(formula)
        name = head.name if isinstance(head, Const) else ""
        if head in self._predicates and not self._mentioned_in(args):
            if not positive:
                raise Refused("this rule is not monotone: the predicate occurs negatively in a premise")
            if list(args[: len(self._parameters)]) != self._parameters:
                raise Refused("the predicate's parameters change in a rule")
            parts = []
        elif isinstance(formula, Abs):
            parts = [(formula.body, positive)]
        elif name in (logic.CONJ, logic.DISJ, *_BINDERS, logic.NOT):
            parts = [(arg, positive != (name == logic.NOT)) for arg in args]
        elif name in (logic.IMP, logic.META_IMP) and len(args) == 2:
            parts = [(args[0], not positive), (args[1], positive)]
        elif name in (names.BALL, names.BEX) and len(args) == 2 and not self._mentioned_in(args[:1]):
            parts = [(args[1], positive)]
        else:
            raise Unsupported("a rule whose monotonicity needs a lemma")
        for part, sign in parts:
            self._check_positive(part, sign)

    def _asserted(self, predicate: Free) -> Term:
        return mk_app(predicate, [*self._parameters, *self._subjects[predicate]])

    def _claimed(self, predicate: Free) -> Term:
        return mk_app(self._claims[predicate], self._subjects[predicate])

    def _note(self, name: str, formulas: Iterable[Term], consumes: int = 0, rules: Sequence[_Rule] = ()) -> list[Fact]:
        theorems = [theorem(substitute(f, self._meanings), None, consumes, _case_names(rules)) for f in formulas]
        if consumes:
            self._builder.make_default("cases" if name.endswith(".cases") else "induct", "pred", theorems)
        return self._builder.note(name, theorems)

    def admit(self) -> None:
        builder = self._builder
        if any(strip_fun(predicate.type)[1] is not BOOL for predicate in self._predicates):
            raise Refused("what `inductive` defines must be a predicate")
        introductions = [theorem(substitute(rule.body, self._meanings)) for rule in self._rules]
        builder.note(f"{self._name}.intros", introductions)
        for rule, introduction in zip(self._rules, introductions, strict=True):
            builder.note_as(rule.label, [introduction], self._name)
        for predicate, name, induction in zip(self._predicates, self._names, self._inductions(), strict=True):
            pairs = zip(self._rules, introductions, strict=True)
            definition = Definition(
                name,
                DefinedBy.INDUCTIVE,
                builder.origin,
                tuple(own.statement for rule, own in pairs if rule.predicate is predicate),
                f"{self._name.partition('.')[2]}.intros",
                False,
                (induction,),
                tuple(self._inversions(predicate, name)),
                len(self._parameters),
            )
            builder.table.add(DEFINITIONS, name, definition)

    def _inductions(self) -> list[Fact]:
        """One for each predicate. Of several, `induct` is the conjunction, which no method takes as it is."""
        steps = [
            quantified(
                rule.variables,
                mk_rule(
                    [part for premise in rule.premises for part in self._with_hypothesis(premise)],
                    mk_app(self._claims[rule.predicate], rule.values),
                ),
            )
            for rule in self._rules
        ]
        apart = [mk_rule([self._asserted(p), *steps], self._claimed(p)) for p in self._predicates]
        if len(apart) == 1:
            return self._note(f"{self._name}.induct", apart, 1, self._rules)
        together = mk_conj([mk_connective(logic.IMP, self._asserted(p), self._claimed(p)) for p in self._predicates])
        self._note(f"{self._name}.induct", [mk_rule(steps, together)], 0, self._rules)
        return self._note(f"{self._name}.inducts", apart, 1, self._rules)

    def _with_hypothesis(self, premise: Term) -> list[Term]:
        """A premise that only asserts a predicate gives two; deeper inside one, the two are a conjunction."""
        inner = dest_rule(premise)
        head, arguments = strip_app(inner.conclusion)
        if head in self._predicates and not self._mentioned_in(inner.premises):
            claim = mk_app(self._claims[head], arguments[len(self._parameters) :])
            return [premise, Subgoal(inner.params, inner.premises, claim).term]
        ignored = [Free(f"p.{index}", parameter.type) for index, parameter in enumerate(self._parameters)]
        strengthened: dict[Term, Term] = {
            p: mk_lambdas([*ignored, *self._subjects[p]], mk_conj([self._asserted(p), self._claimed(p)]))
            for p in self._predicates
        }
        return [substitute(premise, strengthened)]

    def _inversions(self, predicate: Free, name: str) -> list[Fact]:
        rules, thesis = [rule for rule in self._rules if rule.predicate is predicate], Free("P.0", BOOL)
        options, disjuncts = [], []
        for rule in rules:
            conditions = [*map(mk_eq, self._subjects[predicate], rule.values), *rule.premises]
            options.append(quantified(rule.variables, mk_rule(conditions, thesis)))
            disjuncts.append(quantified(rule.variables, mk_conj(list(map(in_hol, conditions))), logic.EX))
        self._note(f"{name}.simps", [mk_eq(self._asserted(predicate), mk_disj(disjuncts))])
        return self._note(f"{name}.cases", [mk_rule([self._asserted(predicate), *options], thesis)], 1, rules)
