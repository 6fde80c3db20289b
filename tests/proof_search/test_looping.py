"""A rewrite rule that loops is found and left out, and stalls nothing."""

import pytest

from hol.deadline import Deadline, Exhausted
from hol.script import render
from proof_search.knowledge import Knowledge
from proof_search.moves import MOVES
from proof_search.setting import Setting
from strategies.loading import load_strategy
from strategies.search import Stop, search

pytestmark = pytest.mark.isabelle

# Neither rule loops alone, so their shapes give no warning.
RULES = """definition f :: "nat => nat" where "f n = n"
definition g :: "nat => nat" where "g n = n"
definition h :: "nat => nat" where "h n = 0"
lemma h_zero: "h n = 0" by (simp add: h_def)
lemma to_g{0}: "f n = g n" by (simp add: f_def g_def)
lemma to_f{0}: "g n = f n" by (simp add: f_def g_def)
lemma "f n + g m + h n = g n + f m" sorry"""


def proof_with(goal, moves, tmp_path, knowledge):
    costs = ", ".join(f"{name}: null" for name in MOVES if name not in moves)
    (tmp_path / "s.yaml").write_text(f"strategies: {{S: {{Best_First: {{costs: {{{costs}}}}}}}}}")
    report = search(load_strategy(tmp_path / "s.yaml"), goal.state(), Deadline(60), setting=Setting(knowledge))
    assert report.stop is Stop.PROVED
    goal.replay(render(report.steps), [], Deadline(60))
    return render(report.steps)


def test_a_chosen_fact_that_loops_is_remembered(isabelle, load, tmp_path):
    knowledge = Knowledge()
    proof_with(load(isabelle, RULES.format("")).goals[0], ("simplify", "rewrite", "unloop"), tmp_path, knowledge)
    assert knowledge.looping in ({"to_f"}, {"to_g"})


def test_a_declared_rule_that_loops_is_deleted_for_that_goal_only(isabelle, load, tmp_path):
    knowledge, goal = Knowledge(), load(isabelle, RULES.format("[simp]"), skip_proofs=True).goals[0]
    assert "simp del: to_" in proof_with(goal, ("simplify", "rewrite", "unloop"), tmp_path, knowledge)
    assert not knowledge.looping


def test_a_step_that_loops_is_stopped_by_its_stack(isabelle, load, monkeypatch):
    monkeypatch.setattr("isabelle_driver.state._MOST_STACK_SECONDS", 1)
    state = load(isabelle, RULES.format("")).goals[0].state()
    with pytest.raises(Exhausted):
        state.apply("simp add: to_f to_g", Deadline(60))
    assert state.apply("simp add: to_f h_zero", Deadline(60)).solved


def test_rules_that_feed_each_others_conditions_are_restrained(isabelle, load, tmp_path):
    body = """consts p :: "nat => bool" q :: "nat => bool" r :: "nat => bool"
    lemma one[simp]: "q (Suc n) ==> p n" and two[simp]: "q (n + n) ==> p n"
      and three[simp]: "p (Suc n) ==> q n" and four[simp]: "p (n * n) ==> q n" sorry
    lemma always: "r n" sorry
    lemma "p n | r n" sorry"""
    goal = load(isabelle, body).goals[-1]
    assert "simp_depth_limit" in proof_with(goal, ("simplify", "rewrite", "restrain"), tmp_path, Knowledge())
