"""Isabelle fails in mid-search: every goal still gets an answer, and no process stays."""

import subprocess
import sys
import threading

import psutil
import pytest

from isabelle_driver import channel
from prover import Options, Status, prove

EASY = 'lemma "rev (rev xs) = xs" sorry\n'
HARD = 'lemma "(x::nat) ^ 3 + y ^ 3 = z ^ 3 ==> x * y = 0" sorry\n'
LIMIT = 4
STUBBORN = """method_setup stubborn = \\<open>Scan.succeed (fn _ => SIMPLE_METHOD (fn goal =>
  Thread_Attributes.with_attributes Thread_Attributes.no_interrupts
    (fn _ => (OS.Process.sleep (Time.fromSeconds 600); Seq.single goal))))\\<close>
"""


def starve(process):
    """It can have no more memory or threads than it has."""
    process.rlimit(psutil.RLIMIT_AS, (2**20, 2**20))


@pytest.mark.isabelle
@pytest.mark.skipif(not psutil.LINUX, reason="only Linux can limit a running process")
def test_every_goal_gets_an_answer(theory_file, installation, own_ml_process, monkeypatch):
    monkeypatch.setattr(channel, "PATIENCE", 8.0)
    blows = [psutil.Process.kill, psutil.Process.suspend, starve]
    path = theory_file((EASY + HARD) * len(blows) + EASY)
    results = prove(path, Options(backend="isabelle", strategy="selfie", timeout=LIMIT))
    struck = []
    for blow in blows:
        assert next(results).status is Status.PROVED
        struck.append(own_ml_process())
        threading.Timer(0.3, blow, struck[-1:]).start()
        result = next(results)
        assert result.status is Status.ERROR or (blow is starve and result.status is not Status.PROVED)
    assert [result.status for result in results] == [Status.PROVED]
    assert psutil.wait_procs(struck, timeout=20)[1] == []


@pytest.mark.isabelle
def test_a_pause_at_the_end_of_a_goal_is_a_timeout(theory_file, installation, own_ml_process):
    results = prove(theory_file(EASY + HARD + EASY), Options(backend="isabelle", timeout=12))
    assert next(results).status is Status.PROVED
    process = own_ml_process()
    threading.Timer(8, process.suspend).start()
    assert next(results).status is Status.TIMEOUT
    process.resume()
    assert next(results).status is Status.PROVED
    assert own_ml_process() == process


@pytest.mark.isabelle
def test_a_step_that_ignores_its_cancellation_costs_no_other_goal(
    theory_file, installation, own_ml_process, tmp_path, monkeypatch
):
    monkeypatch.setattr(channel, "PATIENCE", 2.0)
    strategy = tmp_path / "stubborn.yaml"
    strategy.write_text(
        "limits: {step_seconds: 60}\nstrategies:\n  Mine: {Ors: [{Thens: [Auto, Solved]}, {User: stubborn}]}\n"
    )
    path = theory_file(STUBBORN + (HARD * 2 + EASY) * 2)
    results = prove(path, Options(backend="isabelle", strategy=str(strategy), timeout=LIMIT))

    assert [next(results).status, next(results).status] == [Status.TIMEOUT, Status.TIMEOUT]
    burdened = own_ml_process()
    assert next(results).status is Status.PROVED
    assert own_ml_process() != burdened

    # Left idle, it ends by itself, and the next goal does not suffer from that either.
    assert [next(results).status, next(results).status] == [Status.TIMEOUT, Status.TIMEOUT]
    assert psutil.wait_procs([burdened, own_ml_process()], timeout=30)[1] == []
    assert [result.status for result in results] == [Status.PROVED]


@pytest.mark.isabelle
def test_a_program_may_end_before_it_has_taken_every_result(theory_file, installation):
    program = """
import sys
from prover import Options, prove
results = prove(sys.argv[1], Options(backend="isabelle"))
print(next(results).status)
"""
    command = [sys.executable, "-c", program, theory_file(EASY + HARD)]
    ended = subprocess.run(command, capture_output=True, text=True, timeout=300)
    assert (ended.returncode, ended.stdout, ended.stderr) == (0, "proved\n", "")
