"""Rewrites terms to normal form, bottom up, under hypotheses.

Terms are closed: a binder is opened with a fresh variable. As in Isabelle, the branches of `if` and `case` are left
alone, the left of an implication is assumed on its right, and a permutative rule applies only if the term gets
smaller. With `only`, nothing but the given rules and the hypotheses applies, and it applies everywhere. Rewriting that
does not end runs out of steps and raises `Looping`.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from functools import reduce
from operator import attrgetter
from typing import TYPE_CHECKING, Self

from hol import logic
from hol.deadline import Deadline
from hol.logic import FALSE, TRUE, conjuncts, dest_eq, mk_member
from hol.terms import (
    Abs,
    App,
    Const,
    Free,
    Term,
    beta_app,
    eta_contract,
    instantiate,
    mk_abs,
    mk_app,
    schematics,
    strip_app,
    type_of,
)
from hol.types import INT, NAT, dest_fun, is_fun
from hol_engine import names
from hol_engine.checker.arithmetic import Reading
from hol_engine.matching import Types, Values, fill, match, sorts_hold
from hol_engine.methods import linear, numerals
from hol_engine.methods.connectives import PROCEDURES, equation
from hol_engine.methods.rewrite_rules import Rule, hypothesis_rules, key_of, term_order, theorem_rules
from hol_engine.scope import SIMPS, Scope, Theorem
from hol_engine.syntax.cases import fresh_variable

if TYPE_CHECKING:
    from hol_engine.methods.record import Record

_MOST_STEPS = 5000
_LARGEST_TERM = 4000
_DEEPEST = 150
_VISITS_BETWEEN_CHECKS = 16
_DEEPEST_CONDITION = 4
_RANK = attrgetter("rank")
_ONE = Const("1", NAT)


class Looping(Exception):
    pass


@dataclass
class SimpSet:
    """The rules of one method call, and what it has spent."""

    scope: Scope
    deadline: Deadline
    record: Record
    added: Sequence[Theorem] = ()
    deleted: Sequence[Theorem] = ()
    only: bool = False
    steps: int = 0
    depth: int = 0
    is_unfolding: bool = False  # no premise rewrites, and a definition applies without its arguments too
    _visits: int = 0
    _by_key: dict[object, Sequence[Rule]] = field(default_factory=dict)

    def rules(self, key: object) -> Sequence[Rule]:
        found = self._by_key.get(key)
        if found is None:
            own = [rule for theorem in self.added for rule in theorem_rules(theorem) if rule.key == key]
            declared = () if self.only else declared_rules(self.scope, key)
            found = self._by_key[key] = sorted(
                [*(rule for rule in declared if rule.source not in self.deleted), *own], key=_RANK
            )
        return found

    def enter(self) -> None:
        """Opening binders can take long with no rewrite step, so visits look at the clock too."""
        self.depth += 1
        self._visits += 1
        if self._visits % _VISITS_BETWEEN_CHECKS == 0:
            self.deadline.check()

    def tick(self, term: Term) -> None:
        self.steps += 1
        self.deadline.check()
        if self.steps > _MOST_STEPS or term.size > _LARGEST_TERM or self.depth > _DEEPEST:
            raise Looping


def declared_rules(scope: Scope, key: object) -> Sequence[Rule]:
    """The oldest first. `scope` must be frozen."""
    if (SIMPS, key) not in scope.cache:
        active = [theorem for theorem, is_on in dict(scope.all(SIMPS, key)).items() if is_on]
        scope.cache[SIMPS, key] = [rule for theorem in active for rule in theorem_rules(theorem) if rule.key == key]
    return scope.cache[SIMPS, key]  # type: ignore[no-any-return]


class Simplifier:
    """The final replay runs a subclass, which watches the steps by overriding the methods that make them."""

    def __init__(self, simps: SimpSet, premises: Sequence[Term] = (), condition_depth: int = 0) -> None:
        self.simps = simps
        self._premises = premises
        self._condition_depth = condition_depth
        self._normal: dict[Term, Term] = {}
        self._deeper: Simplifier | None = None
        self._ground: dict[Term, Rule] = {}
        self._general: dict[object, list[Rule]] = {}
        self._ranked: dict[object, Sequence[Rule]] = {}
        self._facts = [fact for premise in premises for fact in conjuncts(premise)]
        self._readings: list[Reading] | None = None
        for premise in premises:
            for rule in hypothesis_rules(premise):
                if rule.is_ground and not rule.permutes:
                    self._ground[rule.left] = rule
                else:
                    self._general.setdefault(rule.key, []).append(rule)

    def assuming(self, premise: Term) -> Self:
        return type(self)(self.simps, [*self._premises, premise], self._condition_depth)

    def normal(self, term: Term) -> Term:
        result = self._normal.get(term)
        if result is None:
            self.simps.enter()
            result = self._inside(term)
            while (step := self._at_top(result)) is not None:
                self.simps.tick(step)
                if step in self._normal:
                    result = self.normal(step)
                    break
                result = self._inside(step)
            self.simps.depth -= 1
            self._normal[term] = self._normal[result] = result
        return result

    def _inside(self, term: Term) -> Term:
        if isinstance(term, Abs):
            return self._abstraction(term, fresh_variable(term.hint, term.type), None)
        if not isinstance(term, App):
            return term
        head, args = term.head, term.args
        if isinstance(head, Const) and self._has_congruence(head.name):
            name = head.name
            if name in (logic.IMP, logic.META_IMP) and len(args) == 2:
                left = self.normal(args[0])
                return App(App(head, left), TRUE if left is FALSE else self._consequent(left, args[1]))
            if name in (names.BALL, names.BEX) and len(args) == 2 and isinstance(args[1], Abs):
                bounded = App(head, self.normal(args[0]))
                return App(bounded, self._abstraction(args[1], fresh_variable(args[1].hint, args[1].type), bounded))
            if (chosen := self._branch(name, head, args)) is not None:
                return chosen
        # A rule may rewrite the head, or the head with some of its arguments.
        function = self.normal(term.fun) if self._may_rewrite_part(head, len(args)) else self._arguments(term.fun)
        argument = self.normal(term.arg)
        if isinstance(function, Abs):
            return self._inside(self._reduced(term.fun, function, argument))
        return App(function, argument)

    def _has_congruence(self, name: str) -> bool:
        return not (self.simps.is_unfolding if name == logic.META_IMP else self.simps.only)

    def _abstraction(self, binder: Abs, variable: Free, bounded: App | None) -> Term:
        """`bounded` is the `Ball A` or `Bex A` that `binder` is the argument of."""
        inner = self.assuming(mk_member(variable, bounded.arg)) if bounded else self
        return eta_contract(mk_abs(variable, inner.normal(instantiate(binder.body, variable))))

    def _consequent(self, premise: Term, conclusion: Term) -> Term:
        return self.assuming(premise).normal(conclusion)

    def _reduced(self, original: Term, function: Abs, argument: Term) -> Term:
        """`function` is the normal form of `original`."""
        return instantiate(function.body, argument)

    def _arguments(self, term: Term) -> Term:
        return App(self._arguments(term.fun), self.normal(term.arg)) if isinstance(term, App) else term

    def _may_rewrite_part(self, head: Term, arity: int) -> bool:
        if not isinstance(head, Const) or head.name == logic.LET:
            return True
        return any(rule.arity < arity for rule in self.simps.rules(head.name))

    def _branch(self, name: str, head: Const, args: tuple[Term, ...]) -> Term | None:
        """For `if` and `case`: the branch that the normal subject selects, or the whole with that subject."""
        if name == logic.IF:
            position, taken = 0, 3
            constructors: Sequence[Const] = (TRUE, FALSE)
        elif "case_" in name and (found := self.simps.scope.constructors_under(name)):
            constructors = found.datatype.constructors
            position, taken = len(constructors), len(constructors) + 1
        else:
            return None
        if len(args) < taken:
            return None
        subject = self.normal(args[position])
        top, fields = strip_app(subject)
        if isinstance(top, Const) and top.type is NAT and top.name.isdecimal() and top.name != "0":
            top, fields = numerals.SUC, (numerals.mk_number(int(top.name) - 1, NAT),)
        index = next((i for i, c in enumerate(constructors) if isinstance(top, Const) and c.name == top.name), None)
        extra = args[taken:]
        if index is None:
            return mk_app(head, [*args[:position], subject, *args[position + 1 : taken], *map(self.normal, extra)])
        known = mk_app(head, [*args[:position], mk_app(top, fields), *args[position + 1 : taken]])
        return self.normal(self._selected(known, subject, args[index + (position == 0)], fields, extra))

    def _selected(
        self, whole: Term, subject: Term, branch: Term, fields: Sequence[Term], extra: Sequence[Term]
    ) -> Term:
        """`whole` is the `if` or `case`, with `subject` written as a constructor and its `fields`."""
        return reduce(beta_app, [*fields, *extra], branch)

    def _at_top(self, term: Term) -> Term | None:
        if (known := self._ground.get(term)) is not None:
            self._note_rule(known, {}, {})
            return known.right
        key = key_of(term)
        arity = len(term.args) if isinstance(term, App) else 0
        head = key if isinstance(term, App) and isinstance(key, str) and not self.simps.only else None
        if head and isinstance(term, App) and (result := self._computed(head, term)) is not None:
            return result
        for rule in self._with_hypotheses(key) if key in self._general else self.simps.rules(key):
            if rule.arity == arity and (result := self._rewrite(rule, term)) is not None:
                return result
        if self.simps.is_unfolding:
            return self._with_argument(term, arity)
        if term is _ONE and not self.simps.only:
            return numerals.mk_number(1, NAT)
        return self._arithmetic(head, term) if head in numerals.HEADS and isinstance(term, App) else None

    def _computed(self, name: str, term: App) -> Term | None:
        if name in numerals.HEADS and (result := numerals.evaluate(name, term)) is not None:
            return result
        procedure = PROCEDURES.get(name)
        if procedure and procedure[0] == len(term.args) and (result := procedure[1](term)) is not None:
            return result
        return equation(term, self.simps.scope) if name == logic.EQ and len(term.args) == 2 else None

    def _with_argument(self, function: Term, arity: int) -> Term | None:
        rules = self.simps.rules(key_of(function))
        if not rules or any(rule.arity <= arity for rule in rules) or not is_fun(type_of(function)):
            return None
        variable = fresh_variable("x", dest_fun(type_of(function))[0])
        result = self.normal(mk_abs(variable, App(function, variable)))
        return None if result is function else result

    def _with_hypotheses(self, key: object) -> Sequence[Rule]:
        if key not in self._ranked:
            self._ranked[key] = sorted([*self.simps.rules(key), *self._general[key]], key=_RANK)
        return self._ranked[key]

    def _arithmetic(self, name: str, term: App) -> Term | None:
        result = numerals.cancel(name, term)
        if result is not None and result is not term:
            return result
        if len(term.args) == 2 and name in (logic.EQ, names.LESS, names.LESS_EQ) and type_of(term.arg) in (NAT, INT):
            for holds, value in ((False, TRUE), (True, FALSE)):
                if self._refutes(term, holds, splitting=False):
                    return value
        return None

    def _refutes(self, formula: Term, holds: bool, splitting: bool) -> bool:
        """Whether the hypotheses rule out that `formula` has this truth value."""
        reading = linear.read(formula, holds)
        if self._readings is None:
            self._readings = list(filter(None, map(linear.read, self._facts)))
        readings = [*self._readings, *filter(None, [reading])]
        if reading and not splitting and len(reading.cases) > 1:
            cases = (Reading([case], reading.definitions) for case in reading.cases)
            return all(linear.contradictory([*self._readings, case], False) for case in cases)
        return bool(readings) and linear.contradictory(readings, splitting, self.simps.deadline)

    def solves(self, formula: Term) -> bool:
        """Whether a normal formula is trivial, or follows by arithmetic from the hypotheses."""
        if formula is TRUE or formula in self._facts:
            return True
        if self.simps.only and (sides := dest_eq(formula)) and sides[0] is sides[1]:
            return True
        return self._refutes(formula, False, splitting=True)

    def _rewrite(self, rule: Rule, term: Term) -> Term | None:
        values: Values = {}
        types: Types = {}
        if not match(rule.left, term, values, types):
            return None
        for all_values, all_types in (
            self._satisfying(rule.conditions, values, types) if rule.conditions else [(values, types)]
        ):
            if not sorts_hold(all_types):
                continue
            result = fill(rule.right, all_values, all_types)
            if (
                result is term
                or (rule.permutes and term_order(result) >= term_order(term))
                or (rule.conditions and schematics(result))
            ):
                return None
            self._note_rule(rule, all_values, all_types)
            return result
        return None

    def _note_rule(self, rule: Rule, values: Values, types: Types) -> None:
        if isinstance(rule.source, Theorem) and rule.source.obligation:
            self.simps.record.use(rule.source)

    def _satisfying(self, conditions: Sequence[Term], values: Values, types: Types) -> Iterator[tuple[Values, Types]]:
        """A condition with variables of its own must be a hypothesis, or an equation that gives them."""
        if not conditions:
            yield values, types
            return
        if self._condition_depth >= _DEEPEST_CONDITION:
            return
        self._deeper = self._deeper or type(self)(self.simps, self._premises, self._condition_depth + 1)
        first = conditions[0]
        if all(variable in values for variable in schematics(first)):
            condition = fill(first, values, types)
            if condition in self._facts or self._holds(self._deeper.normal(condition)):
                yield from self._satisfying(conditions[1:], values, types)
            return
        candidates = [(first, fact) for fact in self._facts]
        for known, unknown in (sides, sides[::-1]) if (sides := dest_eq(first)) else ():
            if all(variable in values for variable in schematics(known)):
                candidates.insert(0, (unknown, self._deeper.normal(fill(known, values, types))))
        for pattern, fact in candidates:
            more_values, more_types = dict(values), dict(types)
            if match(pattern, fact, more_values, more_types):
                yield from self._satisfying(conditions[1:], more_values, more_types)

    def _holds(self, condition: Term) -> bool:
        may_hold = self.simps.only or (condition is not FALSE and linear.read(condition) is not None)
        return condition is TRUE or (may_hold and self.solves(condition))
