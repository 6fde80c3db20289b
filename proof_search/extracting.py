"""What a search has to show: a proof with its lemmas, or else its best attempt and the conjectures that would help."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass

from conjectures.statements import name_for
from hol.backend import State
from hol.deadline import Deadline
from hol.logic import Subgoal
from hol.script import Lemma, Steps
from hol.terms import Term
from proof_search.graph import Edge, Node
from proof_search.growing import DIVIDE
from proof_search.knowledge import WORKING_NAME
from proof_search.moves.inducting import BARE
from proof_search.scheduler import BestFirst
from proof_search.shrinking import Hints, shrink

_SECONDS_TO_SHRINK = 1.0
_SHARE_FOR_ALL = 1 / 3  # of the time that is left; the replay of a long chain needs the rest
_SHARE_TO_SHRINK = 1 / 3  # of what is left of that, for each proof
_OPENINGS = ("induct", "induct_rule", "induct_again", "measure")


@dataclass(frozen=True, slots=True)
class Script:
    """Each lemma stands after those that it uses. `statements` has them by their names."""

    steps: Steps
    lemmas: tuple[Lemma, ...]
    statements: Mapping[str, Term]
    is_bare: bool  # the steps begin at `Setting.bare`


def hints_on(node: Node) -> Hints:
    return Hints(tuple(node.proof(is_lean=True)), node.seconds_of_proof())


def _shrunk(search: BestFirst, state: State, node: Node, deadline: Deadline) -> Steps:
    lemmas, steps = search.resources.lemmas, tuple(node.proof())
    with deadline.within(min(_SECONDS_TO_SHRINK, _SHARE_TO_SHRINK * deadline.remaining)) as limit:
        return shrink(state.with_lemmas(lemmas.by_name(lemmas.cited_by(steps))), steps, limit, hints_on(node))


def _gather(search: BestFirst, statements: Iterable[Term], proofs: dict[Term, Steps], deadline: Deadline) -> None:
    """Adds the shrunk proof of each to `proofs`, after those of the lemmas that it uses."""
    for statement in statements:
        if statement not in proofs:
            steps = _shrunk(search, search.root.origin.open_lemma(statement), search.conjecture(statement), deadline)
            _gather(search, search.resources.lemmas.cited_by(steps), proofs, deadline)
            proofs[statement] = steps


def script_of(
    search: BestFirst, steps: Steps, deadline: Deadline, also: Iterable[Term] = (), is_restated: bool = False
) -> Script:
    """With the lemmas that `steps` still use after shrinking, and those of `also`.

    Steps that need no new lemma or function are left for the caller to shrink.
    """
    start, lemmas = search.root.origin, search.resources.lemmas
    bare = search.resources.setting.bare if search.root.solution and search.root.solution.move == BARE else None
    proofs: dict[Term, Steps] = {}
    with deadline.within(_SHARE_FOR_ALL * deadline.remaining) as limit:
        steps = _shrunk(search, bare or start, search.root, limit) if is_restated or lemmas.cited_by(steps) else steps
        _gather(search, [*lemmas.cited_by(steps), *also], proofs, limit)
    search.note_used(list(proofs))
    return _named(search, steps, proofs, bare is not None)


def proved_on_the_way(search: BestFirst, deadline: Deadline) -> tuple[Lemma, ...]:
    """The lemmas that an unfinished proof of the goal has asked for and got, with those that they use."""
    with search.lock:
        asking = [search.root]
        for node in asking:
            needed = (own for edge in node.edges for own in edge.needs if not node.is_settled)
            asking += [own for own in dict.fromkeys(needed) if own not in asking and _is_on_the_way(search, node, own)]
        statements = [node.statement for node in asking if node.statement and node.solution]
    proofs: dict[Term, Steps] = {}
    with deadline.within(_SHARE_FOR_ALL * deadline.remaining) as limit:
        _gather(search, statements, proofs, limit)
    return _named(search, (), proofs, False).lemmas


def _is_on_the_way(search: BestFirst, parent: Node, child: Node) -> bool:
    """Below a lemma, only a chain is followed."""
    return not parent.site.in_lemma or child.statement in search.resources.lemmas.links


def _named(search: BestFirst, steps: Steps, proofs: Mapping[Term, Steps], is_bare: bool) -> Script:
    start, lemmas = search.root.origin, search.resources.lemmas
    names = dict(zip(map(lemmas.name_of, proofs), _names_for(proofs, start), strict=True))

    def renamed(old: Steps) -> Steps:
        return tuple(WORKING_NAME.sub(lambda found: names.get(found[0], found[0]), step) for step in old)

    statements = dict(zip(names.values(), proofs, strict=True))
    printed = [Lemma(name, start.show_statement(own), renamed(proofs[own])) for name, own in statements.items()]
    return Script(renamed(steps), tuple(printed), statements, is_bare)


def _names_for(statements: Iterable[Term], state: State) -> Iterator[str]:
    taken: list[str] = []
    for statement in statements:
        while state.context.fact(name := name_for(statement, taken)):
            taken.append(name)
        taken.append(name)
        yield name


def _simplified(node: Node) -> Iterator[Node]:
    edge = next((edge for edge in node.edges if edge.move == "simplify"), None)
    yield from edge.open if edge else [node]


def _best_induction(root: Node) -> Edge | None:
    tops = [root, *(child for edge in root.edges if edge.move == DIVIDE for child in edge.open[:1])]
    inductions = [edge for top in tops for edge in top.edges if edge.move in _OPENINGS]
    edges = [edge for edge in inductions if not any(child.refuted for child in edge.children)] or inductions

    def badness(ranked: tuple[int, Edge]) -> float:
        rank, edge = ranked
        return rank + len(edge.open) / (len(edge.children) or 1)

    return min(enumerate(edges), key=badness)[1] if edges else None


def best_attempt(search: BestFirst) -> tuple[Steps, list[Subgoal]]:
    """The induction or measure that came closest, if there is one, and what `auto` leaves of the open subgoals."""
    with search.lock:
        edge = _best_induction(search.root)
        top = edge or next((own for own in search.root.edges if own.move == DIVIDE), None)
        nodes = [left for node in (top.open if top else [search.root]) for left in _simplified(node)]
        return (*((edge and edge.steps) or ()), "apply auto"), [node.subgoal for node in nodes]


def promising_conjectures(search: BestFirst) -> list[Term]:
    """Those that passed testing, are not proved, and would close a subgoal of the goal. The best is first."""
    doubts: dict[Term, float] = {}
    with search.lock:
        for node in search.graph.nodes.values():
            if node.statement is None or node.view is None or node.is_settled:
                continue
            for parent, edge in node.parents:
                if edge.steps and not (parent.site.in_lemma or parent.is_settled):
                    doubts[node.statement] = edge.traits.get(f"{edge.move}.doubt", 0)
    return sorted(doubts, key=doubts.__getitem__)
