"""Best-first search for lemmas.

The graph has an edge from each goal to the conjectures that its stuck subgoals suggested. A goal needs some of them,
and each of those needs all of its own subgoals. A proof uses only lemmas that are proved already, so none can be
circular. When a conjecture is proved, whatever wanted it is tried again.
"""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from functools import partial
from itertools import islice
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
from hol.faults import Faults
from hol.logic import LOGICAL, NOT, Subgoal, args_of, dest_eq, dest_rule, mk_eq, mk_rule
from hol.script import Steps
from hol.terms import App, Const, Free, Term, Var, frees, head_name, match, strip_app, substitute, subterms
from proof_search.lemmas.agenda import Agenda

_MOST_CONJECTURES = 6000
_LARGEST = 70
_QUICK_TESTS, _TESTS = 50, 250
_SHARES = {"wanted": 0.38, "laws": 0.3, "thorough": 0.24, "synthesis": 0.08}
_HEAD_STARTS = {"laws": 0.03, "thorough": 0.3, "synthesis": 0.1}
_DEPTH_COST, _SIZE_COST, _OTHER_SUBGOAL, _NOT_CLOSING, _RETRY_COST = 0.8, 0.11, 0.25, 1.2, 0.6
_MOST_STUCK = 5
_MOST_SYNTHESISED = 8
_LEMMAS_BETWEEN_RETRIES = 5
_SECONDS_AN_ATTEMPT = 0.35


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
    slowness: float  # of its back end, against the built-in one

    def attempt(self, statement: Term | None, lemmas: Sequence[Proved], thorough: bool, deadline: Deadline) -> Outcome:
        """Try a conjecture, or with None the goal itself."""


@dataclass(eq=False)
class _Node:
    """`seen` and `attempts` are kept apart for quick and thorough attempts; `seen` counts the lemmas at the last."""

    statement: Term | None
    cost: float = math.inf
    kind: str = "laws"
    closes: bool = False
    is_settled: bool = False
    waiting: set[bool] = field(default_factory=set)
    seen: dict[bool, int] = field(default_factory=lambda: {False: -1, True: -1})
    attempts: Counter[bool] = field(default_factory=Counter)
    stuck_calls: dict[str | None, list[Term]] = field(default_factory=dict)  # by head


class LemmaSearch:
    def __init__(
        self,
        context: Context,
        terms: Sequence[Term],
        prover: Prover,
        tester: Tester,
        known: Sequence[tuple[str, Term]],
        faults: Faults | None = None,
    ) -> None:
        self._context, self._prover, self._tester = context, prover, tester
        self._signature = signature_of(context, terms)
        self._orientation = Orientation(self._signature.calls, lambda constant: is_constructor(context, constant))
        self.lemmas = [Proved(n, s, None, self._orientation.as_rewrite_rule(s, True) is s) for n, s in known]
        self._graph: networkx.DiGraph[_Node] = networkx.DiGraph()
        self._nodes: dict[Term, _Node] = {}
        self._verdicts: dict[Term, bool] = {}
        self._agenda = Agenda(_SHARES, _HEAD_STARTS, faults)
        self._seen_stuck: set[Term] = set()
        self._synthesised: set[Term] = set()
        self._root = _Node(None, 0, "wanted")
        self._graph.add_node(self._root)
        self._goal = self._spelling(mk_rule(terms[:-1], terms[-1])) if terms else None
        self._proof: Steps | None = None
        self._deadline, self._use_top_down = Deadline(), True

    @property
    def promising(self) -> list[Term]:
        """Unproved conjectures that passed testing and would close a subgoal of the goal."""
        nodes = sorted(
            (n for n in self._graph.successors(self._root) if n.closes and not n.is_settled), key=lambda n: n.cost
        )
        return [node.statement for node in nodes if node.statement]

    def prove(self, deadline: Deadline, use_top_down: bool, use_bottom_up: bool) -> Steps | None:
        self._deadline, self._use_top_down = deadline, use_top_down
        self._schedule(self._root, 0)
        if use_bottom_up:
            self._start_from_below()
        self._work()
        return self._proof

    def explore(self, deadline: Deadline) -> None:
        """With no goal: adds the laws of the functions to `lemmas`, until none is left or the deadline comes."""
        self._deadline, self._root.is_settled = deadline, True
        self._start_from_below()
        self._work()

    def _work(self) -> None:
        while self._proof is None and (self._agenda.do_next() or (self._retry_stale(1) and self._agenda.do_next())):
            self._deadline.check()

    def _start_from_below(self) -> None:
        for law in bottom_up.connective_laws(self._signature):
            self._add(law, -1, self._root)
        for law in bottom_up.templates(self._signature):
            self._add(law, 1.0 + _SIZE_COST * weight(law) / 3, None, is_tested=False)
        self._agenda.add(
            "laws", 0, partial(self._next_size, bottom_up.enumerated(self._tester, self._signature, self._deadline), 1)
        )

    def _next_size(self, sizes: Iterator[list[Term]], size: int) -> None:
        with suppress(Untestable, StopIteration):
            for law in sorted(next(sizes), key=lambda law: -len(frees(law))):
                # A law that repeats a variable is mostly an instance of a better one.
                repeats = sum(isinstance(part, Free) for part in top_down.occurrences(law)) - 2 * len(frees(law))
                built = sum(
                    isinstance(part, App | Const) and strip_app(part)[0] in self._signature.constructors
                    for part in top_down.occurrences(law)
                )
                self._add(
                    law,
                    _SIZE_COST * 1.5 * weight(law)
                    + 0.5 * max(repeats, 0)
                    + 0.3 * max(built - 2, 0)
                    + 0.2 * built * bool(dest_rule(law).premises),
                    None,
                    is_tested=False,
                )
            self._agenda.add("laws", _SIZE_COST * 1.5 * (2 * size - 1), partial(self._next_size, sizes, size + 1))

    def _schedule(self, node: _Node, cost: float, is_thorough: bool = False) -> None:
        node.waiting.add(is_thorough)
        self._agenda.add("thorough" if is_thorough else node.kind, cost, partial(self._attempt, node, is_thorough))

    def _retry_stale(self, least: int) -> bool:
        stale = [
            node
            for node in (self._root, *self._nodes.values())
            if not (node.is_settled or False in node.waiting) and len(self.lemmas) - node.seen[False] >= least
        ]
        for node in stale:
            self._schedule(node, node.cost + _RETRY_COST * node.attempts[False] * (0.2 if node is self._root else 1))
        return bool(stale)

    def holds(self, statement: Term, tests: int = _QUICK_TESTS) -> bool:
        """Untestable is not passed."""
        statement = canonical(statement)
        if statement not in self._verdicts or (tests > _QUICK_TESTS and self._verdicts[statement]):
            self._verdicts[statement] = (
                self._tester.test(dest_rule(statement), self._deadline, tests).verdict is Verdict.PASSED
            )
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
        if statement not in self._nodes and statement is not self._goal and len(self._nodes) < _MOST_CONJECTURES:
            self._nodes[statement] = _Node(statement)
        node = self._nodes.get(statement)
        if node is None or node is parent:
            return None
        if parent is not None:
            self._graph.add_edge(parent, node)
        if cost < node.cost or (parent and parent.kind != node.kind == "laws"):
            node.cost, node.kind = min(cost, node.cost), "wanted" if parent and parent.kind == "wanted" else node.kind
            self._schedule(node, cost)
        return node

    def _attempt(self, node: _Node, is_thorough: bool) -> None:
        node.waiting.discard(is_thorough)
        statement = node.statement
        if node.is_settled or node.seen[is_thorough] == len(self.lemmas):
            return
        if statement is not None and not node.attempts and not self.holds(statement, _TESTS):
            node.is_settled = True
            return
        node.seen[is_thorough] = len(self.lemmas)
        node.attempts[is_thorough] += 1
        seconds = _SECONDS_AN_ATTEMPT * self._prover.slowness * (node.attempts[is_thorough] + 2 * (statement is None))
        outcome = self._deadline.attempt(seconds, partial(self._prover.attempt, statement, self.lemmas, is_thorough))
        if outcome is None:
            node.seen[is_thorough] = -1
            self._schedule(node, node.cost + 1 + _RETRY_COST * node.attempts[is_thorough], is_thorough)
            return
        if outcome.steps is not None:
            node.is_settled = True
            if statement is None:
                self._proof = outcome.steps
            elif not outcome.is_trivial or node.closes:
                self._learn(node, statement, outcome)
            return
        node.stuck_calls = {}
        for term in (term for own in outcome.stuck[:_MOST_STUCK] for term in subterms(own.subgoal.body)):
            node.stuck_calls.setdefault(head_name(term), []).append(term)
        if not is_thorough and True not in node.waiting:
            self._schedule(
                node, max(node.cost, 1.5) + (node.kind == "laws") * 0.8 + 1.5 * _RETRY_COST * node.attempts[True], True
            )
        if self._use_top_down:
            self._conjecture_from(node, outcome.stuck)

    def _learn(self, node: _Node, statement: Term, outcome: Outcome) -> None:
        rewrites = not outcome.is_trivial and self._orientation.as_rewrite_rule(statement, True) is statement
        taken = [lemma.name for lemma in self.lemmas]
        while self._context.fact(name := name_for(statement, taken)):
            taken.append(name)
        self.lemmas.append(Proved(name, statement, outcome.steps, rewrites))
        for parent in self._graph.predecessors(node) if node in self._graph else ():
            self._schedule(parent, min(parent.cost, node.cost) + 0.15 * parent.attempts[False] * (not node.closes))
        conclusion = dest_rule(statement).conclusion
        left = (dest_eq(conclusion) or args_of(NOT, 1, conclusion) or [conclusion])[0]
        pattern = substitute(left, {variable: Var(f"?{variable.name}", variable.type) for variable in frees(left)})
        for other in (self._root, *self._nodes.values()):
            if not other.is_settled and any(
                match(pattern, call, {}, {}) for call in other.stuck_calls.get(head_name(left), ())
            ):
                self._schedule(other, other.cost + 0.1 * other.attempts[False])
        self._retry_stale(_LEMMAS_BETWEEN_RETRIES)

    def _conjecture_from(self, node: _Node, stuck: Sequence[Stuck]) -> None:
        fresh = {body: own for own in stuck if (body := canonical(own.subgoal.body)) not in self._seen_stuck}
        for number, (body, own) in enumerate(islice(fresh.items(), _MOST_STUCK if node.kind == "wanted" else 2)):
            self._seen_stuck.add(body)
            base = max(node.cost, 0) * 0.7 + _DEPTH_COST + _OTHER_SUBGOAL * number
            self._agenda.add(
                node.kind,
                base + 0.6,
                partial(self._offer, node, own, base, top_down.conjectures_for(own.subgoal, self.holds)),
            )
            observed = map(canonical, bottom_up.observations(own.subgoal.body, self._signature.functions)[:1])
            lefts = [*self._accumulator_calls(own.subgoal.conclusion), *observed] if node.kind == "wanted" else []
            for rank, left in enumerate(lefts):
                offer = partial(self._offer, node, own, base / 2, self._synthesis(left))
                self._agenda.add("synthesis", base + 0.1 * rank, offer)

    def _offer(self, node: _Node, stuck: Stuck, base: float, statements: Iterator[Term]) -> None:
        for rank, statement in enumerate(dict.fromkeys(map(canonical, () if node.is_settled else statements))):
            cost = base + _SIZE_COST * weight(statement) + 0.08 * rank
            child = self._add(statement, cost + _NOT_CLOSING, node)
            if child and child.statement and not child.is_settled:
                rewrites = self._orientation.as_rewrite_rule(child.statement, False) is child.statement
                if stuck.is_closed_by(Proved("conjecture", child.statement, None, rewrites), self._deadline):
                    child.closes = True
                    self._add(statement, cost, node)

    def _accumulator_calls(self, conclusion: Term) -> list[Term]:
        heads = ((term, strip_app(term)[0]) for term in subterms(conclusion))
        constructed = [
            t
            for t, head in heads
            if isinstance(head, Const) and head.name not in LOGICAL and is_constructor(self._context, head)
        ]
        calls = (
            canonical(call)
            for call in bottom_up.open_calls(conclusion, constructed)
            if head_name(call) and head_name(call) not in LOGICAL
        )
        return list(islice(dict.fromkeys(calls), 2))

    def _synthesis(self, left: Term) -> Iterator[Term]:
        if left not in self._synthesised and len(self._synthesised) < _MOST_SYNTHESISED:
            self._synthesised.add(left)
            yield from bottom_up.synthesised(
                left, self._tester, [*self._signature.constructors, *self._signature.functions], self._deadline
            )
