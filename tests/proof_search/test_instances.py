"""Instances of hypotheses and lemmas, and proofs that name a subgoal's premises."""

import pytest

from hol.deadline import Deadline
from hol.evaluation.testing import Tester
from hol.script import render
from proof_search.facts.instances import as_rule, instances_of
from proof_search.facts.situation import by_head
from proof_search.scheduler import BestFirst, Means
from proof_search.shrinking import shrink

# The hypothesis is no rewrite rule for the sum, and arithmetic cannot choose `l` and `r` for its variable.
TREES = """datatype tree = Tip | Fork tree tree
fun tips :: "tree => nat" where "tips Tip = 1" | "tips (Fork l r) = tips l + tips r"
fun deep :: "nat => tree => bool" where
  "deep 0 t = (t = Tip)" | "deep (Suc n) t = (EX l r. t = Fork l r & deep n l & deep n r)"
lemma "deep n t ==> 2 ^ n <= tips t" sorry"""


def values_for(state, rule):
    found = instances_of(rule, by_head([state.subgoals[0].body]))
    return [[state.show(value) for value in instance.values] for instance in found]


def search_with(state, *moves):
    return BestFirst(state, Means(dict.fromkeys(moves), None, Tester(state.context), lambda *_: None, 5, 1))


@pytest.mark.parametrize(
    ("hypothesis", "values"),
    [
        ("!!y x. x : set xs ==> hd y < x", [["a", "ys"]]),
        ("ALL x : set xs. ALL y. hd y < x", [["a", "ys"]]),
        ("ALL y. hd y < (5::nat)", [["ys"]]),
        ("!!y. last y < (5::nat)", []),
    ],
)
def test_values_come_from_several_terms_in_the_order_of_their_occurrence(backend, load, hypothesis, values):
    state = load(backend, f'lemma "({hypothesis}) ==> a : set xs ==> hd ys = (a::nat)" sorry').goals[0].state()
    assert values_for(state, as_rule(state.subgoals[0].premises[0])) == values


def test_the_instance_of_which_the_subgoal_has_most_comes_first(backend, load):
    theory = 'lemma it: "hd (rev xs) = last xs" sorry lemma "last as = hd (rev (bs::nat list)) + last bs" sorry'
    state = load(backend, theory).goals[-1].state()
    assert values_for(state, state.context.fact("it")[0].statement) == [["bs"], ["as"]]


@pytest.mark.isabelle
def test_a_hypothesis_is_used_at_each_subtree(isabelle, load):
    goal = load(isabelle, TREES).goals[0]
    steps = search_with(goal.state(), "induct", "simplify", "hypotheses").solve(Deadline(60))
    proof = render(shrink(goal.state(), steps, Deadline(60)))
    assert "subgoal premises prems for" in proof
    assert "[of l] prems(1)[of r]" in proof
    assert not goal.replay(proof, (), Deadline(60))


@pytest.mark.isabelle
def test_the_premises_do_not_hide_a_fact_of_the_user(isabelle, load):
    theory = 'lemma prems: "True" by simp ' + TREES
    goal = load(isabelle, theory).goals[0]
    proof = render(search_with(goal.state(), "induct", "simplify", "hypotheses").solve(Deadline(60)))
    assert "subgoal premises prems' for" in proof
    assert not goal.replay(proof, (), Deadline(60))


@pytest.mark.isabelle
def test_the_facts_that_a_prover_needed_become_a_proof_with_arithmetic(isabelle, load):
    theory = """consts f :: "int => int" consts g :: "int => int"
    lemma up: "2 * x + 3 <= f x" sorry lemma down: "g x + 1 <= x" sorry lemma idle: "f (f 0) = g 7" sorry
    lemma "2 * g a + 5 <= f a" sorry"""
    goal = load(isabelle, theory).goals[-1]
    if goal.state().sufficient_facts(["up", "down"], Deadline(20)) is None:
        pytest.skip("Sledgehammer has no prover for arithmetic here")
    proof = render(search_with(goal.state(), "simplify", "hammer", "rebuild").solve(Deadline(60)))
    assert {assumed.name for assumed in goal.replay(proof, (), Deadline(60))} == {"up", "down"}
