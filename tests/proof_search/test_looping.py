"""A rewrite rule that loops is found and left out, and stalls nothing."""

import pytest

from hol.deadline import Deadline, Exhausted
from proof_search.knowledge import Knowledge

pytestmark = pytest.mark.isabelle

# Neither rule loops alone, so their shapes give no warning.
RULES = """definition f :: "nat => nat" where "f n = n"
definition g :: "nat => nat" where "g n = n"
definition h :: "nat => nat" where "h n = 0"
lemma h_zero: "h n = 0" by (simp add: h_def)
lemma to_g{0}: "f n = g n" by (simp add: f_def g_def)
lemma to_f{0}: "g n = f n" by (simp add: f_def g_def)
lemma "f n + g m + h n = g n + f m" sorry"""


def test_a_chosen_fact_that_loops_is_remembered(isabelle, load, proof_by):
    knowledge = Knowledge()
    assert proof_by(load(isabelle, RULES.format("")).goals[0], "rewrite", "unloop", knowledge=knowledge)
    assert knowledge.looping in ({"to_f"}, {"to_g"})


def test_a_declared_rule_that_loops_is_deleted_for_that_goal_only(isabelle, load, proof_by):
    knowledge, goal = Knowledge(), load(isabelle, RULES.format("[simp]"), skip_proofs=True).goals[0]
    assert "simp del: to_" in proof_by(goal, "rewrite", "unloop", knowledge=knowledge)
    assert not knowledge.looping


def test_a_step_that_loops_is_stopped_by_its_stack(isabelle, load, monkeypatch):
    monkeypatch.setattr("isabelle_driver.state._MOST_STACK_SECONDS", 1)
    state = load(isabelle, RULES.format("")).goals[0].state()
    with pytest.raises(Exhausted):
        state.apply("simp add: to_f to_g", Deadline(60))
    assert state.apply("simp add: to_f h_zero", Deadline(60)).solved


def test_rules_that_feed_each_others_conditions_are_restrained(isabelle, load, proof_by):
    body = """consts p :: "nat => bool" q :: "nat => bool" r :: "nat => bool"
    lemma one[simp]: "q (Suc n) ==> p n" and two[simp]: "q (n + n) ==> p n"
      and three[simp]: "p (Suc n) ==> q n" and four[simp]: "p (n * n) ==> q n" sorry
    lemma always: "r n" sorry
    lemma "p n | r n" sorry"""
    goal = load(isabelle, body).goals[-1]
    assert "simp_depth_limit" in proof_by(goal, "rewrite", "restrain")
