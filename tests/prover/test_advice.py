"""`prove suggest`, `prove check` and `prove explore`."""

import csv
import json

from hol.outline import Place
from hol.source import read_source
from prover.commands.check import written_inductions
from selfie.library import bundled_heuristics

ONTO = """fun onto :: "'a list => 'a list => 'a list" where "onto [] ys = ys" | "onto (x # xs) ys = onto xs (x # ys)"
"""
GOAL = ONTO + 'lemma "=1+1": "onto xs ys = rev xs @ ys"\n'


def test_suggestions_come_best_first_with_reasons(command, theory_file, backend):
    (answer,) = command("suggest", theory_file(GOAL + "sorry"), "--json", "--backend", backend.name).results
    best, scores = answer["candidates"][0], [candidate["score"] for candidate in answer["candidates"]]
    assert scores == sorted(scores, reverse=True) and 1 < len(scores) <= 10
    assert best["terms"][0] == "xs" and best["reasons"] and (best["arbitrary"] == ["ys"] or best["rule"])


def test_features_stay_text_in_a_spreadsheet(command, theory_file, tmp_path):
    path = theory_file(GOAL + "sorry")
    for name in ("f.csv", "f.jsonl"):
        assert command("suggest", path, "--features", tmp_path / name).status == 0
    rows = list(csv.DictReader((tmp_path / "f.csv").read_text().splitlines()))
    records = [json.loads(line) for line in (tmp_path / "f.jsonl").read_text().splitlines()]
    assert len(rows) == len(records) > 3 and rows[0]["name"] == "'=1+1"
    assert list(records[0]["verdicts"]) == [heuristic.name for heuristic in bundled_heuristics()]


def test_check_names_what_fails_and_a_better_call(command, theory_file):
    run = command("check", theory_file(GOAL + "apply (induct ys) sorry"), "--json")
    assert run.status == 1 and run.results[0]["failed"] and run.results[0]["better"]["method"].startswith("induct xs")
    assert command("check", theory_file(GOAL + "sorry"), "--induct", "xs arbitrary: ys").status == 0


def test_written_inductions_are_found_beside_a_librarys_commands(theory_file):
    body = 'lemma a: "P n" by (induct n) auto\nderive_facts foo\n  apply (induction m) done\nlemma b: "Q" by simp'
    source = read_source(theory_file(body, imports="Elsewhere"))
    assert list(written_inductions(source)) == [Place(2, 16), Place(4, 3)]
    assert list(written_inductions(source, "b")) == []


def test_check_with_the_users_heuristics_alone(command, theory_file, tmp_path):
    (own := tmp_path / "own.selfie").write_text('heuristic ruled weight 1 "Uses a rule." := exists r : rule. True')
    words = ["--induct", "xs", "--heuristics", own, "--no-bundled-heuristics", "--json"]
    (answer,) = command("check", theory_file(GOAL + "sorry"), *words).results
    assert answer["failed"] == [{"name": "ruled", "reason": "Uses a rule."}] and "rule:" in answer["better"]["method"]


def test_explored_laws_can_be_pasted(command, theory_file):
    laws = command("explore", theory_file(ONTO), "--timeout", 4, "--json").results
    assert any("onto" in law["statement"] for law in laws)
    run = command(theory_file(ONTO + "\n".join(law["lemma"] for law in laws)))
    assert run.status == 0 and "warning" not in run.err
