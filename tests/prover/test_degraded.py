"""The driver's ML is broken on purpose, on a real Isabelle."""

import pytest

from hol.errors import BrokenEnvironment
from hol.source import read_source
from isabelle_driver import batch, pieces
from isabelle_driver.batch import BatchChecker
from isabelle_driver.batch_text import Proposal
from isabelle_driver.installation import Installation

GONE = "val _ = Toplevel.no_such_name;"
BODY = """fun onto :: "'a list => 'a list => 'a list" where
  "onto [] acc = acc" | "onto (x # xs) acc = onto xs (x # acc)"
consts c :: nat
lemma doubted: "c = 1" sorry
lemma wrong [simp]: "onto xs [] = xs" sorry
lemma onto_rev: "onto xs [] = rev xs" sorry
lemma leaning: "c > 0" sorry
"""
ANY_ORACLE = "any oracle that the theory calls"


def outcomes(run):
    return {r["name"]: (r["status"], r["checked_by"], [a["name"] for a in r["assumes"]]) for r in run.results}


@pytest.mark.isabelle
def test_each_missing_piece_is_one_warning(installation, command, theory_file, edited_ml):
    edited_ml(hammer=GONE, nitpick=GONE, oracles=GONE)
    run = command(theory_file(BODY), "--json", "--backend", "isabelle", "--timeout", 8)
    assert [
        run.err.count(f"warning: {name} does not work") for name in ("Sledgehammer", "Nitpick", "the oracle report")
    ] == [1] * 3
    found = outcomes(run)
    assert found["wrong"][0] == "refuted"
    assert found["leaning"] == ("proved", "isabelle", ["doubted", ANY_ORACLE])
    assert found["onto_rev"] == ("proved", "isabelle", [ANY_ORACLE])  # from a second search, without the open lemma


@pytest.mark.isabelle
def test_proving_goes_on_with_only_the_pieces_that_it_needs(installation, command, theory_file, edited_ml):
    edited_ml(**{piece.file: GONE for piece in pieces.PIECES if piece.loss})
    run = command(theory_file(BODY), "--json", "--backend", "isabelle", "--goal", "leaning")
    assert outcomes(run)["leaning"][:2] == ("proved", "isabelle") and run.results[0]["faults"] == []


@pytest.mark.isabelle
def test_doctor_names_what_fails_and_distrusts_a_silent_oracle_report(installation, command, edited_ml):
    edited_ml(nitpick=GONE, oracles='Prove_Server.define "finish_with_oracles" (fn _ => "[]");')
    run = command("doctor")
    assert run.status == 0 and "found    Isabelle: it starts and proves a goal" in run.out
    assert "found    Quickcheck" in run.out and "missing  the oracle report" in run.out
    assert "missing  Nitpick" in run.out and "no_such_name" in run.out and "nitpick.ML" in run.out


@pytest.mark.isabelle
@pytest.mark.parametrize("broken", ["server", "goals"])
def test_without_the_core_a_build_checks_the_engine(installation, command, theory_file, edited_ml, broken):
    edited_ml(**{broken: GONE})
    run = command(theory_file(BODY), "--json", "--backend", "isabelle", "--timeout", 3)
    assert run.err.count("warning:") == 1 and "`isabelle build` checks; lost are" in run.err
    found = outcomes(run)
    assert found["wrong"][0] == "refuted"
    assert found["onto_rev"] == found["leaning"] == ("proved", "isabelle", ["doubted", ANY_ORACLE])


@pytest.mark.isabelle
def test_a_driver_that_accepts_a_wrong_proof_is_not_used(installation, command, edited_ml):
    states = (pieces.ML_FOLDER / "states.ML").read_text()
    edited_ml(
        states=states.replace("fold prove_execute", "fold (fn tr => fn s => the_default s (try (prove_execute tr) s))")
    )
    run = command("doctor")
    assert "missing  the checking of proofs" in run.out and "a wrong proof was accepted" in run.out


@pytest.mark.isabelle
def test_a_build_sets_aside_what_fails(installation, theory_file, tmp_path):
    (tmp_path / "Base.thy").write_text('theory Base imports Main begin\nconsts c :: nat\nlemma zero: "c = 0" sorry')
    body = """lemma broken: "c = 1" by simp
definition d :: nat where "d = []"
lemma lost: "d = d" sorry
lemma abandoned [simp]: "c < 1" oops
lemma wrong: "c < 2" sorry
lemma cheating: "c = 5" sorry
lemma right: "c < 3"
"""
    source = read_source(theory_file(body, imports="Base options [skip_proofs]"))
    proofs = {"lost": "by simp", "abandoned": "by (simp add: zero)", "wrong": "using abandoned by simp"}
    proofs |= {"cheating": "sorry", "right": "by (simp add: helper)"}
    proposals = {}
    for name, proof in proofs.items():
        end = source.text.index('"', source.text.index('"', source.text.index(f"lemma {name}")) + 1) + 1
        lemmas = ('lemma helper: "c = 0"\n  by (rule zero)',) if name == "right" else ()
        proposals[name] = Proposal(end + (name != "right"), proof, lemmas)
    findings = BatchChecker(installation, (), None, print).check(source, list(proposals.values()))
    assert {name for name, proposal in proposals.items() if proposal in findings.rejected} == {
        "lost",
        "wrong",
        "cheating",
    }
    assumed = {found.name for found in findings.assumes[proposals["right"]]}
    assert assumed == {"zero", "broken", "wrong", "cheating", ANY_ORACLE}
    assert [error.line for error in findings.errors] == [3] and len(findings.warnings) == 1


@pytest.mark.isabelle
def test_a_build_that_does_not_end_confirms_nothing(installation, theory_file, monkeypatch):
    monkeypatch.setattr(batch, "BUILD_SECONDS", 1.0)
    source = read_source(theory_file('lemma "a = b" sorry'))
    proposal = Proposal(source.text.index("sorry"), "by (subst eq_commute)+")
    findings = BatchChecker(installation, (), None, print).check(source, [proposal])
    assert not findings.assumes and "did not finish" in findings.rejected[proposal]


def test_a_build_that_passes_everything_is_not_believed(tmp_path):
    fake = tmp_path / "isabelle"
    fake.write_text("#!/bin/sh\nexit 0\n")
    fake.chmod(0o755)
    with pytest.raises(BrokenEnvironment, match="wrong proof"):
        BatchChecker(Installation(fake), (), None, print).try_out()


@pytest.mark.isabelle
@pytest.mark.parametrize("broken", [None, "hammer", "releases"])
def test_the_three_arrangements_prove_the_suite_s_reverse(installation, command, edited_ml, suites, broken):
    edited_ml(**{broken: GONE} if broken else {})
    run = command(suites / "everyday" / "Reverse.thy", "--json", "--backend", "isabelle")
    assert run.status == 0 and {result["checked_by"] for result in run.results} == {"isabelle"}
    assert run.err.count("warning:") == bool(broken)
