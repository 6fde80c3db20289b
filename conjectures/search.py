"""Best-first search for lemmas.

The graph has an edge from each goal to the conjectures that its stuck subgoals suggested. A goal needs some of them,
and each of those needs all of its own subgoals. A proof uses only lemmas that are proved already, so none can be
circular. When a conjecture is proved, whatever wanted it is tried again.
"""

from __future__ import annotations

import heapq
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from itertools import count, islice
from typing import Protocol

import networkx

from conjectures import bottom_up, top_down
from conjectures.orientation import Orientation
from conjectures.signature import is_constructor, signature_of
from conjectures.statements import canonical, name_for, weight
from hol.backend import Context, Verdict
from hol.deadline import Deadline
from hol.evaluation.testing import Tester
from hol.evaluation.values import Untestable
from hol.logic import LOGICAL, Subgoal, dest_eq, dest_rule, mk_eq, mk_rule
from hol.script import Steps
from hol.terms import Const, Term, constants, frees, strip_app, subterms

_MOST_CONJECTURES = 4000
_LARGEST = 60
_QUICK_TESTS, _TESTS = 50, 250
_DEPTH_COST, _SIZE_COST = 0.8, 0.11
_OTHER_SUBGOAL, _NOT_CLOSING, _RETRY_COST = 0.25, 1.4, 0.6
_THOROUGH_COST = 1.0
_TEMPLATE_COST, _ENUMERATED_COST = 1.6, 2.4
_MOST_STUCK = 4
_MOST_SYNTHESISED = 6
_LEMMAS_BETWEEN_RETRIES = 4


@dataclass(frozen=True, slots=True)
class Proved:
    name: str
    statement: Term
    steps: Steps | None  # None for a lemma of the user's
    rewrites: bool


class Stuck(Protocol):
    @property
    def subgoal(self) -> Subgoal: ...

    def is_closed_by(self, lemma: Proved, deadline: Deadline) -> bool: ...


@dataclass(frozen=True, slots=True)
class Outcome:
    """`is_trivial`: the lemmas at hand prove it by rewriting, so it would add nothing to them."""

    steps: Steps | None = None
    stuck: Sequence[Stuck] = ()
    is_trivial: bool = False


class Prover(Protocol):
    def attempt(self, statement: Term | None, lemmas: Sequence[Proved], thorough: bool, deadline: Deadline) -> Outcome:
        """Try a conjecture, or with None the goal itself."""


@dataclass(eq=False)
class _Node:
    statement: Term | None
    cost: float
    is_wanted: bool  # by a stuck subgoal
    closes: bool = False
    is_settled: bool = False
    is_queued: bool = False
    lemmas_seen: int = -1
    attempts: int = 0
    thorough_attempts: int = 0
    awaits_thorough: bool = False


@dataclass(order=True)
class _Entry:
    cost: float
    order: int
    node: _Node = field(compare=False)
    is_thorough: bool = False


class LemmaSearch:
    def __init__(
        self, context: Context, terms: Sequence[Term], prover: Prover, tester: Tester, known: Sequence[tuple[str, Term]]
    ) -> None:
        self._context, self._prover, self._tester = context, prover, tester
        self._signature = signature_of(context, terms)
        self._orientation = Orientation(self._signature.calls, lambda constant: is_constructor(context, constant))
        self.lemmas = [Proved(n, s, None, self._orientation.as_rewrite_rule(s, True) is s) for n, s in known]
        self._graph: networkx.DiGraph[_Node] = networkx.DiGraph()
        self._nodes: dict[Term, _Node] = {}
        self._verdicts: dict[Term, bool] = {}
        self._queue: list[_Entry] = []
        self._order = count()
        self._seen_stuck: set[Term] = set()
        self._synthesised: set[Term] = set()
        self._root = _Node(None, 0, True)
        self._graph.add_node(self._root)
        self._deadline = Deadline()
        self._goal = self._spelling(mk_rule(terms[:-1], terms[-1])) if terms else None

    @property
    def promising(self) -> list[Term]:
        """Unproved conjectures that passed testing and would close a subgoal of the goal."""
        nodes = sorted((n for n in self._graph.successors(self._root) if n.closes and not n.is_settled), key=lambda n: n.cost)
        return [node.statement for node in nodes if node.statement]

    def prove(self, deadline: Deadline, use_top_down: bool, use_bottom_up: bool) -> Steps | None:
        self._push(self._root, 0)
        for law in bottom_up.connective_laws(self._signature):
            self._add(law, -1, None)
        return next((steps for steps in self._run(deadline, use_top_down, use_bottom_up) if steps is not None), None)

    def explore(self, deadline: Deadline) -> Iterator[Proved]:
        """With no goal: the laws of the functions, as they are proved."""
        self._root.is_settled = True
        reported = len(self.lemmas)
        for _ in self._run(deadline, True, True):
            yield from self.lemmas[reported:]
            reported = len(self.lemmas)

    def _run(self, deadline: Deadline, use_top_down: bool, use_bottom_up: bool) -> Iterator[Steps | None]:
        self._deadline = deadline
        supply = self._from_below() if use_bottom_up else iter(())
        next_supply: float | None = 1.0
        while self._queue or next_supply is not None or self._requeue_stale():
            deadline.check()
            if next_supply is not None and (not self._queue or self._queue[0].cost > next_supply):
                next_supply = next(supply, None)
                continue
            entry = heapq.heappop(self._queue)
            node = entry.node
            node.is_queued = False
            if not node.is_settled and (node.lemmas_seen < len(self.lemmas) or entry.is_thorough):
                yield self._attempt(node, entry.is_thorough, use_top_down)

    def _from_below(self) -> Iterator[float]:
        """Adds a batch of conjectures, and gives the cost at which the next one is due."""
        for law in bottom_up.templates(self._signature):
            self._add(law, _TEMPLATE_COST + _SIZE_COST * weight(law) / 2, None)
        with suppress(Untestable):
            for size, laws in enumerate(bottom_up.enumerated(self._tester, self._signature, self._deadline), 1):
                for law in sorted(laws, key=lambda law: -len(frees(law))):
                    repeats = sum(part in frees(law) for part in top_down.occurrences(law)) - 2 * len(frees(law))
                    self._add(law, _ENUMERATED_COST + _SIZE_COST * 1.6 * weight(law) + 0.5 * max(repeats, 0), None, is_tested=False)
                yield _ENUMERATED_COST + _SIZE_COST * 1.6 * (size + 3) * (size > 3)

    def _push(self, node: _Node, cost: float) -> None:
        node.is_queued = True
        heapq.heappush(self._queue, _Entry(cost, next(self._order), node))

    def _requeue_stale(self, least: int = 1) -> bool:
        for node in (self._root, *self._nodes.values()):
            if not (node.is_settled or node.is_queued) and len(self.lemmas) - node.lemmas_seen >= least:
                self._push(node, node.cost + _RETRY_COST * node.attempts * (node is not self._root))
        return bool(self._queue)

    def holds(self, statement: Term, tests: int = _QUICK_TESTS) -> bool:
        """Untestable is not passed."""
        statement = canonical(statement)
        if statement not in self._verdicts or (tests > _QUICK_TESTS and self._verdicts[statement]):
            self._verdicts[statement] = self._tester.test(dest_rule(statement), self._deadline, tests).verdict is Verdict.PASSED
        return self._verdicts[statement]

    def _spelling(self, statement: Term) -> Term:
        oriented, rule = self._orientation.as_rewrite_rule(statement, False), dest_rule(statement)
        if oriented is None and (sides := dest_eq(rule.conclusion)) and sides[0].size < sides[1].size:
            oriented = mk_rule(rule.premises, mk_eq(sides[1], sides[0]))
        return canonical(oriented or statement)

    def _add(self, statement: Term, cost: float, parent: _Node | None, is_tested: bool = True) -> _Node | None:
        rule = dest_rule(statement)
        sides = dest_eq(rule.conclusion)
        is_empty = rule.conclusion in rule.premises or (sides and sides[0] is sides[1]) or not frees(statement)
        if is_empty or statement.size > _LARGEST or (is_tested and not self.holds(statement)):
            return None
        statement = self._spelling(statement)
        if statement is self._goal:
            return None
        node = self._nodes.get(statement)
        if node is None and len(self._nodes) < _MOST_CONJECTURES:
            node = self._nodes[statement] = _Node(statement, cost + 1, False)
        if node is None or node is parent:
            return None
        if parent is not None:
            self._graph.add_edge(parent, node)
            node.is_wanted = True
        if cost < node.cost:
            node.cost = cost
            self._push(node, cost)
        return node

    def _attempt(self, node: _Node, is_thorough: bool, use_top_down: bool) -> Steps | None:
        statement = node.statement
        if statement is not None and not node.attempts and not self.holds(statement, _TESTS):
            node.is_settled = True
            return None
        node.lemmas_seen, node.attempts = len(self.lemmas), node.attempts + 1
        outcome = self._prover.attempt(statement, self.lemmas, is_thorough, self._deadline)
        if outcome.steps is None:
            node.awaits_thorough = node.awaits_thorough and not is_thorough
            if not (is_thorough or node.awaits_thorough):
                node.awaits_thorough = True
                delay = _THOROUGH_COST * (1 if node.is_wanted else 1.5) + _RETRY_COST * node.thorough_attempts
                heapq.heappush(self._queue, _Entry(max(node.cost, 1) + delay, next(self._order), node, True))
            node.thorough_attempts += is_thorough
            if use_top_down:
                self._conjecture_from(node, outcome.stuck)
            return None
        node.is_settled = True
        if statement is None:
            return outcome.steps
        if not outcome.is_trivial or node.closes:
            rewrites = self._orientation.as_rewrite_rule(statement, True) is statement and not outcome.is_trivial
            taken = [lemma.name for lemma in self.lemmas]
            while self._context.fact(name := name_for(statement, taken)):
                taken.append(name)
            self.lemmas.append(Proved(name, statement, outcome.steps, rewrites))
            for parent in self._graph.predecessors(node) if node in self._graph else ():
                self._push(parent, min(parent.cost, node.cost) + 0.15 * parent.attempts * (not node.closes))
            self._requeue_stale(_LEMMAS_BETWEEN_RETRIES)
        return None

    def _conjecture_from(self, node: _Node, stuck: Sequence[Stuck]) -> None:
        fresh = [own for own in stuck if canonical(own.subgoal.body) not in self._seen_stuck]
        for number, own in enumerate(fresh[: _MOST_STUCK if node.is_wanted else 1]):
            self._seen_stuck.add(canonical(own.subgoal.body))
            base = node.cost * 0.75 + _DEPTH_COST + _OTHER_SUBGOAL * number
            found = [*top_down.conjectures_for(own.subgoal, self.holds), *(self._accumulators(own) if node.cost < 2 else ())]
            for rank, statement in enumerate(dict.fromkeys(map(canonical, found))):
                cost = base + _SIZE_COST * weight(statement) + 0.1 * rank
                child = self._add(statement, cost + _NOT_CLOSING, node)
                if child and child.statement and not child.is_settled:
                    rewrites = self._orientation.as_rewrite_rule(child.statement, False) is child.statement
                    if own.is_closed_by(Proved("conjecture", child.statement, None, rewrites), self._deadline):
                        child.closes = True
                        self._add(statement, cost, node)

    def _accumulators(self, stuck: Stuck) -> Iterator[Term]:
        conclusion = stuck.subgoal.conclusion
        heads = ((term, strip_app(term)[0]) for term in subterms(conclusion))
        constructed = [term for term, head in heads if isinstance(head, Const) and head.name not in LOGICAL and is_constructor(self._context, head)]
        calls = (canonical(call) for call in bottom_up.open_calls(conclusion, constructed) if constants(call)[0].name not in LOGICAL)
        for left in islice((call for call in dict.fromkeys(calls) if call not in self._synthesised), 2):
            if len(self._synthesised) < _MOST_SYNTHESISED:
                self._synthesised.add(left)
                yield from bottom_up.synthesised(left, self._tester, [*self._signature.constructors, *self._signature.functions], self._deadline)
