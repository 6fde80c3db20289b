"""A fault in one branch of a search costs that branch only, and is reported. Huge values are no fault."""

import threading
from contextlib import contextmanager

import pytest

from conjectures import bottom_up
from hol.faults import Faults
from proof_search.performing import Performer
from strategies import atomic

ONTO = """fun onto :: "'a list => 'a list => 'a list" where
  "onto [] acc = acc" | "onto (x # xs) acc = onto xs (x # acc)"
"""
TREE = """datatype tree = Tip | Fork tree tree
fun full :: "nat => tree" where "full 0 = Tip" | "full (Suc n) = (let t = full n in Fork t t)"
fun tower :: "nat => nat" where "tower 0 = 2" | "tower (Suc n) = (let m = tower n in m * m)"
"""
BY_INDUCTION = "Thens [Dynamic(Induct), Auto, Solved]"  # twice in a race, since either may meet the fault


def planted(*_):
    raise IndexError("planted")


@pytest.mark.parametrize(
    ("owner", "name", "branch", "strategy", "statement"),
    [
        (atomic, "variants", "Dynamic", "Ors [Dynamic(Induct), Thens [Auto, Solved]]", "onto [] xs = xs"),
        (atomic, "variants", "Dynamic", f"POrs [{BY_INDUCTION}, {BY_INDUCTION}]", "onto [] xs = xs"),
        (Performer, "_run", "Best_First", "Best_First", "onto xs a = rev xs @ a"),
        (bottom_up, "templates", "Conjecture", "Conjecture", "onto xs [] = rev xs"),
    ],
)
def test_the_other_branches_go_on(
    command, theory_file, tmp_path, monkeypatch, owner, name, branch, strategy, statement
):
    calls = iter([planted])
    original = getattr(owner, name)
    noted, contained = threading.Event(), Faults.contained

    @contextmanager
    def watched(faults, *arguments):
        with contained(faults, *arguments):
            yield
        if faults.noted:
            noted.set()

    def after_the_fault(*arguments):
        """Or a branch on another thread could end the search while the fault is still on its way."""
        noted.wait(30)
        return original(*arguments)

    monkeypatch.setattr(Faults, "contained", watched)
    monkeypatch.setattr(owner, name, lambda *arguments: next(calls, after_the_fault)(*arguments))
    (tmp_path / "s.yaml").write_text(f"strategies: {{S: '{strategy}'}}")
    run = command(theory_file(f'{ONTO}lemma "{statement}" sorry'), "--json", "--strategy", tmp_path / "s.yaml")
    (fault,) = run.results[0]["faults"]
    assert run.status == 0 and fault.startswith(f"{branch}: IndexError at ") and "please report" in run.err


def test_a_fault_in_shrinking_leaves_the_proof_as_it_was(command, theory_file, monkeypatch):
    monkeypatch.setattr("prover.running.solving.shrink", planted)
    (result,) = command(theory_file(f'{ONTO}lemma "onto xs a = rev xs @ a" sorry'), "--json").results
    assert result["status"] == "proved" and result["faults"][0].startswith("shrinking")


@pytest.mark.parametrize(
    "statement",
    [
        "P 0 ==> (!!k. P k ==> P (Suc (Suc k))) ==> P (Suc 0) ==> P n",
        "map (%x. f (x # [])) (onto xs []) = rev (map (%x. f [x]) xs)",
        "full (n + 60) = full (60 + n)",
        "full (n + 60) : set [full (m + 60), full (n + 60)]",
        "distinct [full (n + 60), full (n + 61)]",
        "f (full (n + 60)) = (f (full (60 + n)) :: nat)",
        "tower (n + 50) > 0",
        "(3::nat) ^ 10000 > 0",
        "((3::nat) ^ 4000) ^ 4000 * n >= n",
        "(!a : {0..<9999::nat}. !b : {0..<9999::nat}. !c : {0..<9999::nat}. a + b + c + n >= n)",
    ],
    ids=range(10),
)
def test_odd_and_huge_goals_get_an_answer_with_no_fault(command, theory_file, backend, monkeypatch, statement):
    monkeypatch.setattr("prover.running.backends.Backends.get", lambda *_: backend)
    path = theory_file(f'{ONTO}{TREE}lemma "{statement}" sorry')
    (result,) = command(path, "--json", "--timeout", 1.5, "--backend", backend.name).results
    assert result["status"] in ("proved", "timeout", "unknown") and result["faults"] == []


def test_a_numeral_that_python_will_not_read_is_beyond_the_engine(command, theory_file):
    (result,) = command(theory_file(f'lemma "(1{"0" * 5000}::nat) + n >= n" sorry'), "--json").results
    assert result["status"] == "unsupported" and "digits" in result["message"]
