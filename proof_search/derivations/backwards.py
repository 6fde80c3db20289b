"""The search for a derivation of the conclusion, or of what a premise denies, with the fewest rules first.

What no rule concludes, such as `k < n`, may stay open as a condition, and so may an equation that unification leaves.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import reduce
from heapq import heappop, heappush
from itertools import count

from hol.backend import Context
from hol.deadline import Deadline
from hol.logic import CONJ, DISJ, EX, NOT, TRUE, Subgoal, args_of, dest_binder, dest_eq, mk_eq
from hol.terms import Const, Free, Term, Var, eta_normal, frees, head_name, instantiate, schematics, subterms, type_of
from hol.unifying import Pair, Unifier, clash
from proof_search.derivations.equating import Solution, solutions
from proof_search.derivations.rules import Rule, renamed, rules_of_premise, subject_of
from proof_search.facts.instances import as_rule

_MOST_RULES, _MOST_OPEN = 7, 2
_STEPS_OF_BATCHES = (20, 50, 120, 300)
_EFFORT_OF_A_GOAL, _EFFORT_OF_A_GAP = 0.7, 1.5  # beside that of a rule


@dataclass(frozen=True, slots=True)
class Derivation:
    """`witnesses` are for the conclusion's outer quantifiers, and the variables of the `rules` have their values.

    It holds under the `conditions` and `equations`, if each of the `blockers` is made by the right constructor.
    It `is_literal` if resolution alone leads from the conclusion to it.
    """

    witnesses: tuple[Term, ...]
    rules: tuple[Rule, ...]
    conditions: tuple[Term, ...]
    equations: tuple[Term, ...]
    blockers: tuple[Term, ...]
    is_literal: bool

    @property
    def is_complete(self) -> bool:
        return not (self.conditions or self.equations or self.blockers or any(own.conjecture for own in self.rules))


@dataclass(frozen=True, slots=True)
class _Goal:
    formula: Term
    above: Rule | None = None  # whose first premise it is; a chain need never be nested to the left


@dataclass(frozen=True, slots=True)
class _Partial:
    goals: tuple[_Goal, ...]
    rules: tuple[Rule, ...] = ()
    conditions: tuple[Term, ...] = ()
    left_over: tuple[Pair, ...] = ()
    unifiers: tuple[Unifier, ...] = ()
    is_literal: bool = True

    @property
    def effort(self) -> float:
        gaps = len(self.conditions) + len(self.left_over)
        return len(self.rules) + _EFFORT_OF_A_GOAL * len(self.goals) + _EFFORT_OF_A_GAP * gaps

    def after(self, solution: Solution) -> _Partial:
        unifier = solution.unifier
        goals = tuple(_Goal(unifier(goal.formula), goal.above) for goal in self.goals)
        conditions, is_literal = tuple(map(unifier, self.conditions)), self.is_literal and solution.is_literal
        return _Partial(goals, self.rules, conditions, unifier.left_over, (*self.unifiers, unifier), is_literal)

    def value_of(self, term: Term) -> Term:
        return reduce(lambda own, unifier: unifier(own), self.unifiers, term)


def denied_in(subgoal: Subgoal) -> list[Term]:
    """The formulas that its premises deny, with an unknown for each quantified variable."""
    rules = (as_rule(eta_normal(premise)) for premise in subgoal.premises)
    return [denied[0] for rule in rules if (denied := args_of(NOT, 1, rule))]


def _name_of(formula: Term) -> str:
    head = subject_of(formula)[0]
    return head.name if isinstance(head, Const | Free) else ""


class Deriver:
    """Only hypotheses and `rules` derive the `relations`. `may_use` is asked once a rule's conclusion fits.

    Only if it `may_split` does a derivation have blockers.
    """

    def __init__(
        self,
        context: Context,
        subgoal: Subgoal,
        rules: Iterable[Rule],
        relations: Callable[[str], bool],
        may_use: Callable[[Rule], bool],
        may_split: bool,
    ) -> None:
        self._context, self._is_relation, self._may_use = context, relations, may_use
        self._conclusion, self._may_split = eta_normal(subgoal.conclusion), may_split
        self._unknowns = 0
        self._solved: dict[tuple[Pair, ...], list[Solution]] = {}
        self._denied = denied_in(subgoal)
        self._rules: dict[str, list[Rule]] = defaultdict(list)
        for rule in (*(own for premise in subgoal.premises for own in rules_of_premise(premise)), *rules):
            self._rules[_name_of(rule.conclusion)].append(rule)

    def derivations(self, deadline: Deadline) -> Iterator[list[Derivation]]:
        """In ever larger batches. It stops at one that leaves nothing open, since others would only go round about."""
        body, witnesses = self._conclusion, list[Term]()
        while binder := dest_binder(EX, body):
            witnesses.append(Var(f"?witness.{len(witnesses)}", binder.type))
            body = instantiate(binder.body, witnesses[-1])
        starts = [body, *(own for own in self._denied if self._is_relation(_name_of(own)) and not witnesses)]
        order = count()
        waiting = [(0.0, next(order), _Partial((_Goal(own),), is_literal=own is body)) for own in starts]
        for steps in _STEPS_OF_BATCHES:
            batch: dict[Derivation, None] = {}
            while waiting and (steps := steps - 1) >= 0:
                deadline.check()
                partial = heappop(waiting)[-1]
                for longer in self._successors(partial):
                    heappush(waiting, (longer.effort, next(order), longer))
                if not partial.goals and (derivation := self._finished(partial, witnesses)):
                    batch[derivation] = None
                    waiting = [] if derivation.is_complete else waiting
            yield list(batch)
            if not waiting:
                return

    def _finished(self, partial: _Partial, witnesses: Sequence[Term]) -> Derivation | None:
        rules = tuple(replace(own, variables=tuple(map(partial.value_of, own.variables))) for own in partial.rules)
        values = tuple(map(partial.value_of, witnesses))
        blocked = {pair: blocker for pair in partial.left_over if (blocker := self._blocker(pair))}
        equations = tuple(mk_eq(*pair) for pair in partial.left_over if pair not in blocked)
        needed = (*partial.conditions, *equations, *values, *(term for own in rules for term in own.variables))
        if not blocked and any(map(schematics, needed)):
            return None
        return Derivation(values, rules, partial.conditions, equations, tuple(blocked.values()), partial.is_literal)

    def _blocker(self, pair: Pair) -> Term | None:
        is_built = self._context.is_constructed
        return next((one for one, other in (pair, pair[::-1]) if isinstance(one, Free) and is_built(other)), None)

    def _successors(self, partial: _Partial) -> Iterator[_Partial]:
        # A condition waits until the relations have given its unknowns their values.
        if goal := min(partial.goals, key=self._may_wait, default=None):
            rest = replace(partial, goals=tuple(other for other in partial.goals if other is not goal))
            found = self._steps(goal, rest)
            yield from (own for own in found if len(own.conditions) + len(own.left_over) <= _MOST_OPEN)

    def _may_wait(self, goal: _Goal) -> bool:
        name = _name_of(goal.formula)
        return not (name in (CONJ, EX) or self._is_relation(name)) and bool(schematics(goal.formula))

    def _steps(self, goal: _Goal, rest: _Partial) -> Iterator[_Partial]:
        formula = goal.formula
        if parts := args_of(CONJ, 2, formula):
            yield replace(rest, goals=(*map(_Goal, parts), *rest.goals))
        elif parts := args_of(DISJ, 2, formula):
            yield from (replace(rest, goals=(_Goal(part), *rest.goals)) for part in parts)
        elif binder := dest_binder(EX, formula):
            self._unknowns += 1
            body = instantiate(binder.body, Var(f"?some.{self._unknowns}", binder.type))
            yield replace(rest, goals=(_Goal(body), *rest.goals))
        elif formula is TRUE or any(
            own.conclusion is formula and not own.premises for own in self._hypotheses(formula)
        ):
            yield rest
        else:
            yield from self._by_rules(goal, rest)
            if sides := dest_eq(formula):
                yield from map(rest.after, self._solutions((*rest.left_over, (sides[0], sides[1]))))
            elif self._may_stay_open(formula):
                yield replace(rest, conditions=(*rest.conditions, formula))

    def _may_stay_open(self, formula: Term) -> bool:
        """Of a predicate that is a variable, the hypotheses say all that is known."""
        is_variable = isinstance(subject_of(formula)[0], Free)
        return self._may_split if is_variable else not self._is_relation(_name_of(formula))

    def _may_be_equal(self, pair: Pair) -> bool:
        """The simplifier would have said so of two variables, and would have brought out a constructor."""
        if blocker := self._blocker(pair):
            return self._may_split and not all(blocker in frees(side) for side in pair)
        return not (all(isinstance(side, Free) for side in pair) or any(map(self._context.is_constructed, pair)))

    def _is_near(self, pair: Pair) -> bool:
        """Any hypothesis would fit any goal, if all their differences could stay open."""
        smaller, larger = sorted(pair, key=lambda side: side.size)
        return head_name(smaller) == head_name(larger) or smaller in subterms(larger) or self._blocker(pair) is not None

    def _is_plausible(self, solution: Solution) -> bool:
        return all(map(self._may_be_equal, solution.unifier.left_over))

    def _solutions(self, pairs: tuple[Pair, ...]) -> list[Solution]:
        if pairs not in self._solved:
            self._solved[pairs] = list(filter(self._is_plausible, solutions(self._context, pairs)))
        return self._solved[pairs]

    def _hypotheses(self, formula: Term) -> Iterator[Rule]:
        return (rule for rule in self._rules.get(_name_of(formula), ()) if rule.name is None)

    def _by_rules(self, goal: _Goal, rest: _Partial) -> Iterator[_Partial]:
        relation, arguments = subject_of(goal.formula)
        for general in self._rules.get(_name_of(goal.formula), ()):
            is_fact = not (general.name or general.premises or general.variables)
            is_needless = goal.above and goal.above.is_transitivity and general.is_for_any_ends
            if is_needless or not (is_fact or len(rest.rules) < _MOST_RULES):
                continue
            if clash(self._context, general.conclusion, goal.formula):
                continue
            rule = general if is_fact else renamed(general, type_of(relation), len(rest.rules))
            head, patterns = subject_of(rule.conclusion) if rule else (None, ())
            if rule is None or head is not relation or len(patterns) != len(arguments):
                continue
            premises = (_Goal(own, None if place else general) for place, own in enumerate(rule.premises))
            longer = rest if is_fact else replace(rest, goals=(*premises, *rest.goals), rules=(*rest.rules, rule))
            for solution in self._solutions((*rest.left_over, *zip(patterns, arguments, strict=True))):
                gaps = [own for own in solution.unifier.left_over if own not in rest.left_over]
                # To split what a premise of a rule speaks of would be to guess at a derivation of unknown depth.
                is_guess = rule.name and rest.rules and any(map(self._blocker, gaps))
                is_round = solution.pads and not any(map(self._context.is_constructed, patterns))
                is_far = not rule.name and not all(map(self._is_near, gaps))
                if not (is_guess or is_round or is_far) and self._may_use(general):
                    yield longer.after(solution)
