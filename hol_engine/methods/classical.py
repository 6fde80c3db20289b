"""`auto` and its relatives: safe steps and simplification, then a bounded search with the unsafe ones.

The unsafe steps apply a rule, choose a witness, or instantiate the quantified premises by matching.
"""

from __future__ import annotations

from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass
from itertools import islice

from hol import logic
from hol.logic import (
    CONJ,
    FALSE,
    NOT,
    Subgoal,
    args_of,
    dest_binder,
    dest_eq,
    mk_connective,
    mk_member,
    mk_not,
    premises_and_conclusion,
)
from hol.terms import App, Const, Free, Term, Var, beta_app, head_name, instantiate, schematics, subterms, type_of
from hol_engine import names
from hol_engine.goals import pruned
from hol_engine.matching import Types, Values, fill, match
from hol_engine.methods.record import Cited, Step, Witnessed
from hol_engine.methods.resolution import as_elimination, backwards, eliminations, is_ground
from hol_engine.methods.rewrite_rules import clauses_of
from hol_engine.methods.safe_steps import element_of, safe_step
from hol_engine.methods.simp import simp
from hol_engine.methods.simplifier import Looping, SimpSet
from hol_engine.scope import Split, Theorem

_MOST_LEAVES = 300
_MOST_ROUNDS = 30
_MOST_CHOICES = 6
_QUANTIFIED = (logic.ALL, names.BALL)
_RULE_LIKE = (logic.META_ALL, logic.META_IMP)


class _OutOfSteps(Exception):
    pass


@dataclass
class Reasoner:
    simps: SimpSet
    splits: Collection[Split]
    intro: Sequence[Theorem]
    elim: Sequence[Theorem]
    dest: Sequence[Theorem]
    steps_left: int = 0

    def simplified(self, goal: Subgoal) -> list[Subgoal]:
        self.simps.steps = self.simps.depth = 0
        return simp(goal, self.simps, self.splits)

    def safe(self, goal: Subgoal, branching: bool = True) -> list[Subgoal]:
        leaves, pending = [], [goal]
        while pending:
            self.simps.deadline.check()
            current = pending.pop()
            step = safe_step(current, self.simps.scope, branching)
            if step is None:
                leaves.append(current)
            else:
                pending += reversed(self.simps.record.reduce(current, *step))
            if len(leaves) + len(pending) > _MOST_LEAVES:
                raise Looping
        return leaves

    def saturated(self, goal: Subgoal, branching: bool = True, rounds: int = 0) -> Iterator[Subgoal]:
        """Simplification and safe steps in turn, until neither changes anything."""
        if rounds > _MOST_ROUNDS:
            raise Looping
        for simple in self.simplified(goal):
            leaves = self.safe(simple, branching)
            if leaves == [simple]:
                yield pruned(simple)
            else:
                for leaf in leaves:
                    yield from [leaf] if leaf == goal else self.saturated(leaf, branching, rounds + 1)

    def auto(self, goal: Subgoal) -> list[Subgoal]:
        leaves = list(self.saturated(goal))
        return [
            leaf for leaf in leaves if not (self.closes(leaf, 3, 40, False) or self.closes(leaf, 1, 12, True, False))
        ]

    def closes(self, goal: Subgoal, depth: int, steps: int, simplifying: bool, with_rule_premises: bool = True) -> bool:
        """Whether a search of at most `steps` unsafe steps, `depth` on a branch, proves a goal that is saturated."""
        self.steps_left = steps
        try:
            return any(self._search(goal, limit, simplifying, with_rule_premises) for limit in range(1, depth + 1))
        except _OutOfSteps:
            return False

    def _search(self, goal: Subgoal, depth: int, simplifying: bool, with_rule_premises: bool) -> bool:
        for step in self._unsafe_steps(goal, with_rule_premises) if depth else ():
            self.steps_left -= 1
            if self.steps_left < 0:
                raise _OutOfSteps
            parts = self.simps.record.reduce(goal, *step)
            leaves = (leaf for part in parts for leaf in (self.saturated(part) if simplifying else self.safe(part)))
            try:
                if all(
                    leaf != goal and self._search(leaf, depth - 1, simplifying, with_rule_premises) for leaf in leaves
                ):
                    return True
            except Looping:
                continue
        return False

    def _unsafe_steps(self, goal: Subgoal, with_rule_premises: bool) -> Iterator[Step]:
        heads = (*_QUANTIFIED, *(_RULE_LIKE if with_rule_premises else ()))
        general = {premise: rule for premise in goal.premises if (rule := _as_general(premise, heads)) is not None}
        for target in _targets(goal):
            for theorem in self.intro:
                for found in islice(backwards(target, *premises_and_conclusion(theorem.statement)), _MOST_CHOICES):
                    yield found.citing(theorem)
            for premise, rule in general.items():
                for conditions, conclusion in clauses_of(rule):
                    for found in islice(backwards(target, conditions, conclusion), _MOST_CHOICES):
                        yield found.citing(premise)
            for body, values in islice(_witnessed(target).items(), _MOST_CHOICES):
                yield Step([Subgoal(target.params, target.premises, body)], [Witnessed(target.conclusion, values)])
        for theorem in (*self.elim, *self.dest):
            rule = theorem.statement if theorem in self.elim else as_elimination(theorem.statement)
            yield from (found.citing(theorem) for found in islice(eliminations(goal, rule), _MOST_CHOICES))
        for premise, rule in general.items():
            for instance, values in islice(dict(_instances(rule, goal)).items(), _MOST_CHOICES):
                if instance not in goal.premises:
                    rest = tuple(other for other in goal.premises if other is not rule)
                    yield Step([Subgoal(goal.params, (*rest, instance), goal.conclusion)], [Cited(premise, values, {})])


def _as_general(premise: Term, heads: Collection[str]) -> Term | None:
    """A premise that holds for many values, with `A <= B` and `~ (EX x. P x)` put that way."""
    if (parts := args_of(names.LESS_EQ, 2, premise)) and type_of(parts[0]).name == names.SET:
        x = element_of(parts[0])
        return logic.mk_binder(logic.ALL, x, mk_connective(logic.IMP, mk_member(x, parts[0]), mk_member(x, parts[1])))
    return premise if head_name(premise) in heads else None


def _targets(goal: Subgoal) -> Iterator[Subgoal]:
    """The goal, and the goals that would contradict one of its negated premises."""
    if goal.conclusion is not FALSE:
        yield goal
    for index, premise in enumerate(goal.premises):
        if negated := args_of(NOT, 1, premise):
            denial = () if goal.conclusion is FALSE else (mk_not(goal.conclusion),)
            yield Subgoal(goal.params, (*goal.premises[:index], *goal.premises[index + 1 :], *denial), negated[0])


def _ground_terms(goal: Subgoal) -> list[Term]:
    return list(dict.fromkeys(t for part in (goal.conclusion, *goal.premises) for t in subterms(part) if not t.loose))


def _matches(formula: Term, terms: Sequence[Term]) -> Iterator[Values]:
    """Values for the formula's variables that make one of its parts one of `terms`."""
    wanted = len(schematics(formula))
    for pattern in subterms(formula):
        if (
            isinstance(pattern, App)
            and isinstance(pattern.head, Const | Free)
            and not pattern.loose
            and len(schematics(pattern)) == wanted
        ):
            for term in terms:
                values: Values = {}
                types: Types = {}
                if isinstance(term, App) and term.head is pattern.head and match(pattern, term, values, types):
                    yield values


def _instances(rule: Term, goal: Subgoal) -> Iterator[tuple[Term, Values]]:
    terms = _ground_terms(goal)
    for conditions, formula in clauses_of(rule):
        if any(head_name(condition) in _RULE_LIKE for condition in conditions):
            continue
        for condition in reversed(conditions):
            formula = mk_connective(logic.IMP, condition, formula)
        variables = schematics(formula)
        found = list(_matches(formula, terms)) if variables else [{}]
        if len(variables) == 1:
            found += [{variables[0]: param} for param in goal.params if param.type is variables[0].type]
        yield from ((fill(formula, values, {}), values) for values in found)


def _witnessed(goal: Subgoal) -> dict[Term, Values]:
    """An existential conclusion's body, for the values that matching or one of its equations suggests."""
    body, count = goal.conclusion, 0
    while True:
        if binder := dest_binder(logic.EX, body):
            body = instantiate(binder.body, Var(f"?.{count}", binder.type))
        elif parts := args_of(names.BEX, 2, body):
            x = Var(f"?.{count}", element_of(parts[0]).type)
            body = mk_connective(CONJ, mk_member(x, parts[0]), beta_app(parts[1], x))
        elif (parts := args_of(logic.MEMBER, 2, body)) and (image := args_of(names.IMAGE, 2, parts[1])):
            x = Var(f"?.{count}", element_of(image[1]).type)
            body = mk_connective(CONJ, logic.mk_eq(parts[0], beta_app(image[0], x)), mk_member(x, image[1]))
        else:
            break
        count += 1
    if not count:
        return {}
    found = list(_matches(body, _ground_terms(goal)))
    for sides in filter(None, map(dest_eq, subterms(body))):
        for pattern, term in (sides, sides[::-1]):
            values: Values = {}
            if not (term.loose or pattern.loose or schematics(term)) and match(pattern, term, values, {}):
                found.append(values)
    return {instance: values for values in found if is_ground(instance := fill(body, values, {}))}
