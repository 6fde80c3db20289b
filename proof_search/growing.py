"""Enters what came of an attempt in the graph, and makes what is proved known everywhere. The caller holds the lock."""

from __future__ import annotations

import math
from collections.abc import Hashable, Mapping, Sequence
from dataclasses import replace

from hol.backend import State
from hol.logic import Subgoal, dest_rule
from hol.script import Steps, premises_named_by
from hol.terms import Term
from proof_search.costs import Traits
from proof_search.graph import Edge, Graph, Node, Task
from proof_search.knowledge import cited_names
from proof_search.lemmas import Proved
from proof_search.moves import MOVES, Resources, Site, Stage
from proof_search.planning import Planner, toll_traits

PLAIN = ("simplify", "lemmas")  # the moves that only simplify, with what is known at the time
DIVIDE = "divide"  # no move: it takes a start with several subgoals, or with parameters, to its subgoals

_MAIN_LINE = (
    DIVIDE, "induct", "induct_bare", "induct_rule", "induct_partial", "measure", "untuple", "simplify", "echo",
)  # fmt: skip
_MOST_CONJECTURES = 6000
_MOST_GROWTH = 1  # in doublings; a subgoal that grows more has mostly just had a large definition unfolded


def _leaves_fresh(edge: Edge) -> bool:
    return edge.move == DIVIDE or MOVES[edge.move].leaves is Stage.FRESH


def _signs_of_no_progress(before: Subgoal, after: Sequence[Subgoal]) -> Traits:
    growth = math.log2(max(subgoal.body.size for subgoal in after) / before.body.size)
    is_unchanged = any(subgoal.conclusion is before.conclusion for subgoal in after)
    return {"graph.growth": min(max(growth, 0), _MOST_GROWTH), "graph.unchanged": is_unchanged}


class Growth:
    def __init__(self, graph: Graph, planner: Planner, resources: Resources) -> None:
        self._graph, self._planner, self._resources = graph, planner, resources
        self._conjectures = 0
        self._arrivals = resources.knowledge.arrivals
        self.is_closed = False

    def edge(self, node: Node, task: Task, steps: Steps, after: State, doubt: float = 0) -> Edge:
        move = MOVES.get(task.move)
        site = move.site_after(node.site) if move else replace(node.site, is_whole=False)
        is_main_line = task.move in _MAIN_LINE and not task.number
        site = replace(site, is_detour=node.site.is_detour or not is_main_line)
        subgoals = after.subgoals if after.keys else ()
        scope = node.key if steps and premises_named_by(steps[0]) else node.scope
        children = [self._subgoal_node(after, index, site, scope, steps) for index in range(len(subgoals))]
        for child in children:
            child.pace = child.pace or node.pace / len(children)
            child.within = child.within or node.within
        conjectures = map(self._conjecture_node, self._resources.lemmas.cited_by(steps))
        needs = [*children, *(conjecture for conjecture in conjectures if conjecture.solution is None)]
        traits = toll_traits(task, node.site, doubt) if move else {}
        if move and move.only_simplifies and children:
            traits = {**traits, **_signs_of_no_progress(node.subgoal, subgoals)}
        return Edge(task.move, steps, children, needs, traits, reversible=bool(move and move.reversible and children))

    def leads(self, node: Node, task: Task, doubts: Mapping[Term, float]) -> list[Edge]:
        leads = []
        for statement, doubt in doubts.items():
            if statement in self._graph.nodes or self._conjectures < _MOST_CONJECTURES:
                conjecture = self._conjecture_node(statement)
                is_proposed = any(parent is node and edge.move == task.move for parent, edge in conjecture.parents)
                if not conjecture.is_settled and not is_proposed:
                    leads.append(Edge(task.move, None, [], [conjecture], toll_traits(task, node.site, doubt, True)))
        return leads

    def enter(self, node: Node, task: Task, edges: list[Edge]) -> list[Edge]:
        """Those of `edges` that add something."""
        older = list(node.edges)
        added = [] if self.is_closed else self._graph.connect(node, edges)
        if added and task.is_woken and task.move in PLAIN:
            is_fresh = node.site.stage & Stage.FRESH
            outdated = [edge for edge in older if not (is_fresh and _leaves_fresh(edge))]
            self._graph.outdate(node, outdated, with_tasks=node.site.stage is Stage.SIMPLIFIED)
        elif added and task.move in MOVES and MOVES[task.move].outdates:
            self._graph.outdate(node, older, with_tasks=True)
        while self._graph.newly_solved:
            self._make_known(self._graph.newly_solved.pop(0))
        return added

    def notice_arrivals(self) -> None:
        """Of lemmas that the other back end has proved."""
        knowledge = self._resources.knowledge
        if knowledge.arrivals != self._arrivals and self._graph.root.view:
            self._arrivals = knowledge.arrivals
            self._planner.wake(self._graph.root, "revive")
            for node in filter(None, map(self._graph.nodes.get, knowledge.lemmas())):
                if knowledge.proof_of(node.key) not in node.tried:
                    self._planner.wake(node, "remember")

    def _subgoal_node(self, origin: State, index: int, site: Site, scope: Hashable, steps: Steps) -> Node:
        # The proof of a lemma cannot use the facts of the goal's own proof, so the two share no subgoal.
        key: Hashable = (origin.keys[index], site.in_lemma, scope)
        if (node := self._graph.nodes.get(key)) is None:
            self._graph.nodes[key] = node = Node(key, origin.subgoals[index], origin, index, site, scope=scope)
            node.tried.update([steps] if site.stage is Stage.SIMPLIFIED else [])
            self._planner.begin(node)
        elif site.stage is Stage.SIMPLIFIED:
            self._planner.treat_as_simplified(node)
        return node

    def _conjecture_node(self, statement: Term) -> Node:
        if statement not in self._graph.nodes:
            site = Site(Stage.FRESH, in_lemma=True, is_whole=True)
            node = Node(statement, dest_rule(statement), self._graph.root.origin, 0, site, statement, within=statement)
            self._graph.nodes[statement] = node
            self._conjectures += 1
            self._planner.begin(node)
        return self._graph.nodes[statement]

    def _make_known(self, node: Node) -> None:
        knowledge, lemmas, edge = self._resources.knowledge, self._resources.lemmas, node.solution
        if edge is None or node is self._graph.root:
            return
        for statement in lemmas.cited_by(edge.steps or ()):
            if knowledge.proof_of(statement) is None:
                knowledge.note_lemma(statement, tuple(self._graph.nodes[statement].proof()))
        if node.statement is None:
            knowledge.note_proof(node.key, tuple(node.proof()))
            self._echo(node, edge)
        # What the lemmas at hand prove by rewriting would add nothing to them.
        elif edge.children or edge.move not in (*PLAIN, "remember") or len(edge.steps or ()) > 1:
            knowledge.note_lemma(node.statement, tuple(node.proof()))
            self._announce(lemmas.learn(node.statement))

    def _echo(self, node: Node, edge: Edge) -> None:
        successes, steps = self._resources.successes, edge.lean or edge.steps or ()
        if node.site.in_lemma or edge.move == "simplify" or _leaves_fresh(edge) or steps in successes:
            return
        names_own_variables = any('"' in step or "[of " in step or premises_named_by(step) for step in steps)
        if not names_own_variables and not cited_names(steps):
            successes.append(steps)
            for other in list(self._graph.nodes.values()):
                self._planner.wake(other, "echo")

    def _announce(self, lemma: Proved) -> None:
        wakeable = [(name, test) for name in self._planner.moves if (test := MOVES[name].is_woken_by)]
        for node in list(self._graph.nodes.values()):
            if node.view is None or node.is_settled or not node.site.stage & Stage.SIMPLIFIED:
                continue
            for name in (name for name, is_woken_by in wakeable if is_woken_by(node.view, lemma)):
                self._planner.wake(node, name)
                # Simplifying without the lemma may have taken a wrong turn.
                for parent, edge in node.parents if name in PLAIN else ():
                    if edge.move in PLAIN and parent.site.stage is Stage.FRESH:
                        self._planner.wake(parent, name)
