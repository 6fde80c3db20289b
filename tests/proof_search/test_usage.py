"""Facts that a derivation did not use are dropped, and a proof never rests on that guess."""

import pytest

from hol.deadline import Deadline
from hol.script import render
from proof_search.shrinking import Hints, shrink
from proof_search.usage import facts_in, thinned, usage_of, without

THEORY = """definition f :: "nat => nat" where "f n = n"
definition g :: "nat => nat" where "g n = 0"
lemma "f n = n" sorry"""
FAT = ("apply (auto simp: f_def g_def)",)


@pytest.mark.parametrize(
    ("step", "facts", "rest"),
    [
        ("apply (auto simp: a b dest: a)[1]", ["a", "b"], "apply (auto simp: b)[1]"),
        ("apply (metis a b(2))", ["a", "b(2)"], "apply (metis b(2))"),
        ("using a b(2)", ["a", "b(2)"], "using b(2)"),
        ("using a", ["a"], ""),
        ("using a [[simp_depth_limit=2]]", ["a", "[[simp_depth_limit=2]]"], "using [[simp_depth_limit=2]]"),
        ("apply (induct a)", [], "apply (induct a)"),
    ],
)
def test_a_fact_is_taken_out_of_a_step(step, facts, rest):
    assert (facts_in(step), without(step, ["a"])) == (facts, rest)


@pytest.mark.isabelle
def test_isabelle_says_which_facts_were_used(isabelle, load):
    state = load(isabelle, THEORY).goals[0].state()
    assert thinned(FAT, state.run(FAT[0], Deadline(60))) == ("apply (auto simp: f_def)",)
    trusting = state.with_lemmas({"one": state.read_term("f m = m"), "other": state.read_term("g m = 0")})
    step = "apply (auto simp: one other simp del: g_def)"
    assert usage_of([step], trusting.run(step, Deadline(60))) == {"one": True, "other": False}


@pytest.mark.parametrize("lean", [(), ("apply (auto simp: f_def)",), ("apply (auto simp: g_def)",)])
def test_a_lean_proof_is_only_a_hint(backend, load, lean):
    state = load(backend, THEORY).goals[0].state()
    assert render(shrink(state, FAT, Deadline(60), Hints(lean))) == "by (auto simp: f_def)"


def test_steps_merge_although_they_first_cite_too_many_facts(backend, load):
    names = [f"c{number}" for number in range(20)]
    constants = "".join(f'definition {name} :: nat where "{name} = 0"\n' for name in names)
    state = load(backend, f'{constants}lemma "length (xs @ []) = length xs + c7" sorry').goals[0].state()
    case = ("subgoal", f"apply (auto simp: {' '.join(f'{name}_def' for name in names)})", "done")
    shrunk = shrink(state, ("apply (induct xs)", *case, *case), Deadline(60))
    assert render(shrunk) == "by (induct xs) (auto simp: c7_def)"


@pytest.mark.parametrize(("seconds", "allowed"), [(0.001, 0.15), (0.25, 0.75), (30, 1)])
def test_a_merged_call_gets_thrice_the_time_of_the_steps_that_it_replaces(builtin, load, monkeypatch, seconds, allowed):
    state = load(builtin, f'{THEORY}\nlemma "f (length xs) = length xs" sorry').goals[1].state()
    limits, attempt = {}, Deadline.attempt

    def watched(deadline, limit, work):
        limits.setdefault(work.args[0], limit)
        return attempt(deadline, limit, work)

    monkeypatch.setattr(Deadline, "attempt", watched)
    case = ("subgoal", "apply auto", "apply (simp add: f_def)", "done")
    shrink(state, ("apply (induct xs)", *case, *case), Deadline(60), Hints(seconds=seconds))
    assert limits["apply (auto simp: f_def)"] == allowed


@pytest.mark.isabelle
def test_the_hammer_keeps_to_the_facts_that_it_is_given(isabelle, load):
    state = load(isabelle, THEORY).goals[0].state()
    if state.hammer(Deadline(20)) is None:
        pytest.skip("Sledgehammer has no prover here")
    assert state.sufficient_facts(["g_def", "f_def"], Deadline(20)) == ["f_def"]
    assert Deadline().attempt(3, lambda limit: state.sufficient_facts(["g_def"], limit)) is None


def test_the_result_is_the_last_proof_that_is_announced(backend, load):
    state, heard = load(backend, THEORY).goals[0].state(), []
    shrink(state, FAT, Deadline(60), on_likely=heard.append)
    assert heard == [FAT, ("apply (auto simp: f_def)",)]
