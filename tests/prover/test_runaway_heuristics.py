"""A heuristic that passes its limit of steps: ours are left out on that goal, and the user's are mistakes."""

import pytest

from hol.errors import InputError
from prover import Options, Status, prove

ONTO = """fun onto :: "'a list => 'a list => 'a list" where "onto [] ys = ys" | "onto (x # xs) ys = onto xs (x # ys)"
"""
INDUCTIVE = 'lemma "onto xs ys = rev xs @ ys" sorry\n'
EASY = 'lemma "onto [] ys = ys" sorry\n'
SLOW = 'heuristic slow "Why." := ' + "forall o : term_occ. " * 8 + "True"


@pytest.fixture
def limit_steps(monkeypatch):
    """Under a low limit, a small goal is as hard to judge as a huge one."""
    return lambda steps: monkeypatch.setattr("selfie.scene.MOST_STEPS", steps)


@pytest.mark.parametrize("strategy", ["default", "selfie"])
def test_a_goal_too_large_for_our_heuristics_is_no_mistake(
    command, theory_file, backend, monkeypatch, limit_steps, strategy
):
    monkeypatch.setattr("prover.running.backends.Backends.get", lambda *_: backend)
    limit_steps(20)
    run = command(theory_file(ONTO + INDUCTIVE + EASY), "--json", "--strategy", strategy, "--backend", backend.name)
    assert run.status == 0
    assert [(result["status"], result["faults"]) for result in run.results] == [("proved", [])] * 2


def test_advice_claims_nothing_of_a_heuristic_that_was_left_out(command, theory_file, limit_steps):
    path = theory_file(ONTO + INDUCTIVE)

    def failed():
        (answer,) = command("check", path, "--induct", "ys", "--json").results
        return {heuristic["name"] for heuristic in answer["failed"]}

    really_failed = failed()
    limit_steps(20)
    assert failed() < really_failed
    limit_steps(0)
    (answer,) = command("suggest", path, "--json").results
    assert answer["candidates"] and not any(candidate["reasons"] for candidate in answer["candidates"])


@pytest.mark.parametrize("jobs", [1, 2])
def test_a_runaway_of_the_users_is_reported_once_and_costs_no_other_goal(
    command, theory_file, tmp_path, backend, monkeypatch, limit_steps, jobs
):
    monkeypatch.setattr("prover.running.backends.Backends.get", lambda *_: backend)
    limit_steps(10_000)
    (own := tmp_path / "own.selfie").write_text(SLOW)
    path = theory_file(ONTO + INDUCTIVE.replace("sorry", "oops") * 2 + EASY)
    run = command(
        path, "--json", "--strategy", "selfie", "--heuristics", own, "--backend", backend.name, "--jobs", jobs
    )
    assert [result["status"] for result in run.results] == ["error", "error", "proved"]
    assert run.results[0]["message"].startswith(f"{own}:1:11: the heuristic `slow` ran away")
    assert run.status == 2 and run.err.count("ran away") == 1


def test_a_program_gets_every_result_before_the_runaway_is_raised(theory_file, tmp_path, limit_steps):
    limit_steps(10_000)
    (own := tmp_path / "own.selfie").write_text(SLOW)
    results = prove(
        theory_file(ONTO + INDUCTIVE + EASY), Options(backend="builtin", strategy="selfie", heuristics=(own,))
    )
    assert [next(results).status, next(results).status] == [Status.ERROR, Status.PROVED]
    with pytest.raises(InputError, match="`slow` ran away"):
        next(results)
