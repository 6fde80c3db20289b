"""Shows that recursive calls end.

A measure is a place among a function's arguments, ordered by containment or by size. Calls end if the measures
descend in some order of priority, as Isabelle's `fun` requires; for `termination`, size change is tried too.
"""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import reduce
from itertools import islice, permutations, product

from hol import logic
from hol.deadline import Deadline
from hol.logic import Subgoal
from hol.terms import Free, Term, beta_app, head_name, mk_lambdas, strip_app, type_of
from hol_engine import names
from hol_engine.confirmation import Confirmation
from hol_engine.environment import Environment
from hol_engine.methods.measures import Change as Change
from hol_engine.methods.measures import change_of, first_descent, mk_comparison, sizes_of
from hol_engine.methods.proofs import Proof
from hol_engine.methods.record import Record
from hol_engine.methods.relations import is_shown, termination_simps
from hol_engine.methods.simplifier import SimpSet
from hol_engine.scope import CONSTRUCTOR_OF, FACTS, Theorem
from hol_engine.syntax.cases import fresh_variable
from hol_engine.theory.calls import RecursiveCall as RecursiveCall
from hol_engine.theory.calls import calls_in as calls_in
from hol_engine.theory.patterns import is_proper_part

_MOST_ASSIGNMENTS = 2000
_MOST_GRAPHS = 2000


@dataclass(frozen=True, slots=True)
class Measure:
    """Containment at `position`, or else the number that `size` gives for the arguments."""

    position: int = 0
    size: Term | None = None


_Arcs = frozenset[tuple[Measure, Measure, bool]]  # from, to, and whether it shrinks


class Termination:
    """`fun` compares sizes alone, so for it the result of a function is no part of that function."""

    def __init__(
        self,
        calls: Sequence[RecursiveCall],
        environment: Environment,
        deadline: Deadline,
        lemmas: Sequence[Theorem] = (),
        for_fun: bool = False,
    ) -> None:
        self._calls = calls
        self._scope = environment.scope
        self._deadline = deadline
        self._lemmas = [*lemmas, *termination_simps(self._scope)]
        self._for_fun = for_fun
        self._changes: dict[tuple[RecursiveCall, Measure, Measure], Change] = {}
        self._arguments = {call.caller: call.patterns for call in calls} | {
            call.callee: call.arguments for call in calls
        }
        self.used: set[Theorem] = set()
        self._not_less: list[Subgoal] = []  # that a size does not shrink, wherever it was not seen to

    def _places(self, function: Term) -> list[Measure]:
        return [Measure(position) for position in range(len(self._arguments[function]))]

    def by_containment(self) -> bool:
        return self._descends(self._calls, {function: self._places(function) for function in self._arguments})

    def by_priority(self, extra: Sequence[Term] = ()) -> bool:
        """`extra` are further measures of a function that is defined alone."""
        return self.by_containment() or self._descends(self._calls, self._all_measures(extra))

    def _all_measures(self, extra: Sequence[Term] = ()) -> dict[Term, list[Measure]]:
        measures = {}
        for function, arguments in self._arguments.items():
            variables = [fresh_variable("x", type_of(argument)) for argument in arguments]
            sizes = (mk_lambdas(variables, size) for variable in variables for size in sizes_of(variable))
            measures[function] = [*self._places(function), *(Measure(size=size) for size in (*extra, *sizes))]
        return measures

    def _descends(self, calls: Sequence[RecursiveCall], measures: Mapping[Term, Sequence[Measure]]) -> bool:
        def change(call: RecursiveCall, chosen: Mapping[Term, Measure]) -> Change:
            return self._change(call, chosen[call.caller], chosen[call.callee])

        for cycle in _cycles(calls):
            functions = list(dict.fromkeys(call.caller for call in cycle))
            choices = islice(product(*(measures[function] for function in functions)), _MOST_ASSIGNMENTS)
            descent = first_descent(cycle, (dict(zip(functions, own, strict=True)) for own in choices), change)
            if descent is None or not self._descends(descent[1], measures):
                return False
        return True

    def by_size_change(self) -> bool:
        """Every endless chain of calls would shrink some argument without end."""
        measures = self._all_measures()
        steps = set()
        for call in self._calls:
            changes = {(a, b): self._change(call, a, b) for a in measures[call.caller] for b in measures[call.callee]}
            arcs = frozenset((a, b, c is Change.LESS) for (a, b), c in changes.items() if c.never_grows)
            steps.add((call.caller, call.callee, arcs))

        def composed(first: _Arcs, second: _Arcs) -> _Arcs:
            arcs = {(a, c, s or t) for a, b, s in first for middle, c, t in second if b == middle}
            return frozenset((a, c, strict) for a, c, strict in arcs if strict or (a, c, True) not in arcs)

        graphs, fresh = set(steps), set(steps)
        while fresh and len(graphs) < _MOST_GRAPHS:
            self._deadline.check()
            fresh = {
                (f, h, composed(one, two)) for f, g, one in fresh for start, h, two in steps if g is start
            } - graphs
            graphs |= fresh
        loops = (arcs for f, g, arcs in graphs if f is g and composed(arcs, arcs) == arcs)
        return not fresh and all(any(a == b and strict for a, b, strict in arcs) for arcs in loops)

    def _change(self, call: RecursiveCall, before: Measure, after: Measure) -> Change:
        if (call, before, after) not in self._changes:
            if before.size is None or after.size is None:
                both = before.size is None and after.size is None
                change = (
                    self._containment(call, call.arguments[after.position], call.patterns[before.position])
                    if both
                    else Change.UNKNOWN
                )
            else:
                change = self._comparison(
                    call, reduce(beta_app, call.arguments, after.size), reduce(beta_app, call.patterns, before.size)
                )
            self._changes[call, before, after] = change
        return self._changes[call, before, after]

    def _containment(self, call: RecursiveCall, part: Term, pattern: Term, depth: int = 0) -> Change:
        """A value is above its constructor's fields, their elements, and their results if they are functions."""
        if part is pattern:
            return Change.SAME_OR_LESS
        head = part if self._for_fun else strip_app(part)[0]
        if is_proper_part(part, pattern) or (isinstance(head, Free) and is_proper_part(head, pattern)):
            return Change.LESS
        for condition in call.conditions if depth < len(call.conditions) else ():
            whole = None
            if (member := logic.args_of(logic.MEMBER, 2, condition)) and member[0] is part:
                whole = (logic.args_of(names.LIST_SET, 1, member[1]) or [None])[0]
            for one, other in permutations(logic.dest_eq(condition) or (), 2):
                if part in strip_app(other)[1] and self._scope.has(CONSTRUCTOR_OF, head_name(other)):
                    whole = one
            if whole is not None and self._containment(call, whole, pattern, depth + 1) is not Change.UNKNOWN:
                return Change.LESS
        return Change.UNKNOWN

    def _comparison(self, call: RecursiveCall, new: Term, old: Term) -> Change:
        change = change_of(new, old, lambda claim: self._is_confirmed(Subgoal(call.variables, call.conditions, claim)))
        if change is not Change.LESS:
            self._not_less.append(Subgoal(call.variables, call.conditions, mk_comparison(names.LESS_EQ, old, new)))
        return change

    @property
    def is_doubtful(self) -> bool:
        """Whether Isabelle might see a descent where the engine saw none, so that a failure says nothing."""
        is_settled = all(is_shown(goal, self._simps(Record())) for goal in self._not_less)
        return not is_settled or self._scope.has(FACTS, "measure_function")

    def _simps(self, record: Record) -> SimpSet:
        return SimpSet(self._scope, self._deadline, record, self._lemmas)

    def _is_confirmed(self, goal: Subgoal) -> bool:
        confirmation = Confirmation(Proof(Environment(self._scope), (goal,)))
        holds = is_shown(goal, self._simps(confirmation.record))
        self.used |= confirmation.facts_used(self._deadline) if holds else set()
        return holds


def _cycles(calls: Sequence[RecursiveCall]) -> list[list[RecursiveCall]]:
    """The calls within each strongly connected part of the call graph."""
    if all(call.caller is call.callee for call in calls):
        parts = [{function} for function in dict.fromkeys(call.caller for call in calls)]
    else:
        import networkx

        parts = list(
            networkx.strongly_connected_components(networkx.DiGraph((call.caller, call.callee) for call in calls))
        )
    return list(filter(None, ([call for call in calls if {call.caller, call.callee} <= part] for part in parts)))
