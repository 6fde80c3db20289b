"""The graph gives out the cheapest task, and what is settled at one node shows everywhere."""

import math

import pytest

from hol.logic import TRUE, Subgoal
from proof_search.costs import Prices
from proof_search.graph import Edge, Graph, Node, Task
from proof_search.knowledge import Knowledge
from proof_search.moves import Site, Stage
from proof_search.planning import Planner


def node(key):
    return Node(key, Subgoal((), (), TRUE), None, 0, Site(Stage.FRESH))


def edge(*children, toll=0, reversible=False):
    return Edge("step", ("apply step",), list(children), list(children), {"step.toll": toll}, reversible)


def graph_with(wear=0, stall=0, **costs):
    """A graph, and a node with one task for each cost. A task is named after its node."""
    graph = Graph(node("root"), Prices({"step.toll": 1, "step.wear": wear, "step.stall": stall}))
    nodes = {name: node(name) for name in costs}
    for name, cost in costs.items():
        graph.schedule(nodes[name], [Task(name, {}, cost)])
    return graph, *nodes.values()


def test_an_edge_costs_its_toll_and_its_worst_child_who_gets_the_work():
    graph, easy, hard, other = graph_with(easy=1, hard=3, other=2)
    graph.connect(graph.root, [edge(easy, hard, toll=0.5), edge(other, toll=2)])
    assert graph.root.cost == 3.5
    assert graph.take().task.move == "hard"


def test_a_second_thread_takes_the_sibling():
    graph, easy, hard = graph_with(easy=1, hard=3)
    graph.schedule(hard, [Task("hard again", {}, 4)])
    graph.connect(graph.root, [edge(easy, hard)])
    assert [graph.take().task.move for _ in range(2)] == ["hard", "easy"]


@pytest.mark.parametrize(("seconds", "next_move"), [(0.01, "first again"), (1.5, "second")])
def test_time_spent_in_vain_sends_the_work_elsewhere(seconds, next_move):
    graph, first, second = graph_with(wear=1, first=0, second=2)
    graph.schedule(first, [Task("first again", {}, 0.5)])
    graph.connect(graph.root, [edge(first), edge(second)])
    graph.give_back(graph.take(), seconds)
    assert graph.take().task.move == next_move


@pytest.mark.parametrize(("closes", "next_move"), [(True, "sibling"), (False, "other")])
def test_time_that_closes_a_subgoal_is_no_stall(closes, next_move):
    graph, first, sibling, other = graph_with(stall=1, first=1, sibling=0, other=2)
    graph.schedule(first, [Task("first again", {}, 1.5)])
    graph.connect(graph.root, [edge(first, sibling), edge(other)])
    turn = graph.take()
    graph.connect(first, [edge()] * closes)
    graph.give_back(turn, 1.5)
    assert graph.take().task.move == next_move


def test_a_shared_node_is_solved_for_all_its_parents():
    graph, left, right, shared = graph_with(left=1, right=1, shared=1)
    graph.connect(graph.root, [edge(left, right)])
    for parent in (left, right):
        graph.connect(parent, [edge(shared)])
    graph.connect(shared, [edge()])
    assert graph.newly_solved == [shared, left, right, graph.root]
    assert list(left.proof()) == ["apply step", "subgoal", "apply step", "done"]


def test_a_lead_gets_work_but_closes_nothing():
    graph, law = graph_with(law=1)
    graph.connect(graph.root, [Edge("step", None, [], [law], {})])
    graph.give_back(turn := graph.take(), 0)
    graph.connect(law, [edge()])
    assert turn.node is law and graph.root.solution is None and graph.take() is None


@pytest.mark.parametrize("reversible", [False, True])
def test_a_false_child_ends_its_edge_and_may_refute_the_parent(reversible):
    graph, true, false = graph_with(true=1, false=1)
    graph.connect(graph.root, [edge(true, false, reversible=reversible)])
    graph.refute(false)
    assert (graph.root.cost, graph.root.refuted) == (math.inf, reversible)


def test_no_proof_rests_on_itself():
    graph, lemma = graph_with(lemma=1)
    graph.connect(graph.root, [edge(lemma)])
    assert graph.connect(lemma, [edge(graph.root)]) == []


def test_a_move_stops_waiting_for_a_simplification_that_has_come_to_nothing():
    prices = Prices({"advise.cost": 1, "advise.fresh": 2, "cases.cost": 2})
    graph = Graph(stuck := node("root"), prices)
    planner = Planner(graph, prices, ["advise", "cases"], [], Knowledge())
    stuck.view = object()
    planner.plan(stuck)
    assert graph.root.cost == 3
    planner.treat_as_simplified(stuck)
    assert graph.take().task.move == "advise"
