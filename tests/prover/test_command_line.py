"""`prove FILE.thy`: results, exit statuses and messages."""

import io
import sys
import threading

import pytest

from prover import Options, Status, prove, write_proofs

COUNT = 'fun count :: "nat list => nat => nat" where "count [] n = n" | "count (x # xs) n = count xs (Suc n)"\n'
TRUE = 'lemma count_length: "count xs n = length xs + n" sorry\n'
FALSE = 'lemma wrong: "count xs n = n" sorry\n'
CONTRACT = {"file", "line", "name", "status", "strategy", "seconds", "checked_by", "proof", "lemmas", "assumes"}


def test_a_proof_reads_like_a_persons(command, theory_file, backend):
    run = command(theory_file(COUNT + TRUE), "--json", "--strategy", "selfie", "--backend", backend.name)
    (result,) = run.results
    assert run.status == 0 and CONTRACT | {"counterexample", "message"} <= set(result)
    assert (result["line"], result["name"], result["checked_by"]) == (3, "count_length", backend.name)
    assert result["proof"].startswith("by (induct xs") and result["proof"].endswith(") auto")


def test_a_counterexample_gives_status_1(command, theory_file):
    run = command(theory_file(COUNT + FALSE), "--json")
    assert run.status == 1 and run.results[0]["status"] == "refuted"
    assert run.results[0]["counterexample"]["xs"] != "[]"


def test_a_stuck_goal_shows_its_best_attempt(command, theory_file):
    path = theory_file(COUNT + 'lemma "count xs 0 = length xs" sorry')
    (path.parent / "s.yaml").write_text("strategies: {S: {Thens: [{User: induct xs}, Auto, Solved]}}")
    run = command(path, "--strategy", path.parent / "s.yaml", "--trace")
    assert run.status == 1 and "unknown" in run.out
    assert "induct xs" in run.out and "(Suc 0) = Suc (length" in run.out and "Solved" in run.out + run.err


def test_a_search_that_is_abandoned_shows_its_best_attempt(command, theory_file, monkeypatch):
    answered = threading.Event()

    def deaf_search(*arguments):
        *_, setting = arguments
        setting.on_attempt(("apply (induct xs)", "apply auto"))
        answered.wait()

    monkeypatch.setattr("prover.running.solving.search", deaf_search)
    run = command(theory_file(COUNT + TRUE), "--timeout", 1)
    answered.set()
    assert "timeout" in run.out and "best attempt: apply (induct xs) apply auto" in run.out


def test_goals_are_chosen_by_name_and_by_line(command, theory_file):
    path = theory_file(COUNT + TRUE + 'lemma old: "count [] n = n" by simp')
    assert [r["name"] for r in command(path, "--json", "--goal", "count_length").results] == ["count_length"]
    assert [r["name"] for r in command(path, "--json", "--line", 4).results] == ["old"]


@pytest.mark.parametrize(
    ("body", "words", "message"),
    [
        ('lemma "x + " sorry', [], "Scratch.thy:2"),
        ("(* open", [], "Scratch.thy:2"),
        (COUNT + TRUE, ["--goal", "absent"], "absent"),
        (COUNT + TRUE, ["--line", "90"], "90"),
        (COUNT + TRUE, ["--strategy", "selfy"], "selfie"),
        (COUNT + TRUE, ["--heuristics", "absent.selfie"], "absent.selfie"),
        (COUNT + TRUE, ["absent.thy"], "absent.thy"),
    ],
)
def test_bad_input_gets_one_message_and_status_2(command, theory_file, body, words, message):
    run = command(theory_file(body), *words)
    assert run.status == 2 and run.err.count("error:") == 1 and message in run.err


def test_a_missing_isabelle_gets_status_3(command, theory_file, tmp_path):
    run = command(theory_file(COUNT + TRUE), "--backend", "isabelle", "--isabelle", tmp_path / "absent")
    assert run.status == 3 and "absent" in run.err


def test_a_bad_theory_does_not_stop_the_others(command, theory_file, tmp_path):
    theory_file('lemma "(" sorry', "Bad")
    theory_file(COUNT + TRUE, "Good")
    run = command(tmp_path, "--json")
    assert run.status == 2 and [r["status"] for r in run.results] == ["proved"]


def test_a_folder_goes_in_import_order_and_settles_assumptions(command, theory_file, tmp_path):
    theory_file(COUNT + TRUE.replace(":", " [simp]:", 1), "Z")
    theory_file('lemma use: "count xs 0 = length xs" sorry', "A", imports="Z")
    assert [a["name"] for a in command(tmp_path / "A.thy", "--json").results[0]["assumes"]] == ["count_length"]
    results = command(tmp_path, "--json").results
    assert [(r["name"], r["assumes"]) for r in results] == [("count_length", []), ("use", [])]


def test_no_proof_rests_on_a_refuted_lemma(command, theory_file, backend):
    body = COUNT + FALSE.replace(":", " [simp]:", 1) + 'lemma "n <= count xs n" sorry'
    wrong, later = command(theory_file(body), "--json", "--backend", backend.name).results
    assert (wrong["status"], later["status"], later["assumes"]) == ("refuted", "proved", [])


def test_an_open_lemma_is_assumed_only_where_it_is_needed(command, theory_file, backend):
    body = f"""{COUNT}consts spare :: nat
    lemma doubtful [simp]: "count xs n = n + length xs + spare" sorry
    lemma "n <= count xs n" oops
    lemma "count [] 0 = spare" oops"""
    results = command(theory_file(body), "--json", "--backend", backend.name, "--timeout", 4).results
    assert [result["status"] for result in results[1:]] == ["proved", "proved"]
    assert [[found["name"] for found in result["assumes"]] for result in results[1:]] == [[], ["doubtful"]]


def test_unsaved_text_comes_on_standard_input(command, theory_file, monkeypatch):
    theory_file(COUNT, "Base")
    path = theory_file("", "Open", imports="Base")
    text = f"theory Open imports Base begin\n{TRUE}end"
    monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(text.encode())))
    run = command("-", "--stdin-name", path, "--json")
    assert run.status == 0 and run.results[0]["file"] == str(path)


def test_comparison_and_its_page(command, theory_file, tmp_path):
    path = theory_file(COUNT + TRUE + 'lemma "<b>": "count [] n < Suc n" sorry')
    run = command(path, "--strategy", "selfie", "--compare", "--report", tmp_path / "r.html")
    assert run.status == 0 and "speed-up of selfie over baseline" in run.out
    page = (tmp_path / "r.html").read_text()
    assert "<svg" in page and "&lt;b&gt;" in page and "<b>" not in page and "src=" not in page


@pytest.mark.isabelle
def test_isabelle_verifies_the_engines_proof(command, theory_file, installation):
    run = command(theory_file(COUNT + 'lemma "count xs 0 = length xs" sorry'), "--json", "--verify")
    assert run.status == 0 and run.results[0]["checked_by"] == "isabelle" and run.results[0]["lemmas"]


def test_doctor_says_what_to_do(command, tmp_path):
    run = command("doctor", "--isabelle", tmp_path / "absent")
    assert run.status == 3 and "found    the built-in engine" in run.out and "missing  a working Isabelle" in run.out


def test_the_python_api(theory_file):
    path = theory_file(COUNT + TRUE)
    results = list(prove(path, Options(backend="builtin")))
    write_proofs(path, results)
    assert [result.status for result in results] == [Status.PROVED] and results[0].proof in path.read_text()
