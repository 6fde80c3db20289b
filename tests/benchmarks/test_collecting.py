"""A folder of theories becomes a suite of the inductions written in it."""

import pytest

from benchmarks.collecting import main
from benchmarks.suites import read_suite
from hol.outline import Place

SUMS = """theory Sums imports Main begin
fun total :: "nat list => nat" where "total [] = 0" | "total (x # xs) = x + total xs"
lemma total_append: "total (xs @ ys) = total xs + total ys"
  by (induct xs) auto
lemma "total [] = 0" by simp
(* lemma "total xs = total xs" by (induct xs) auto *)
end
"""
MORE = """theory More imports "../base/Sums" begin
lemma "total (rev xs) = total xs"
  apply (induction xs
    rule: total.induct)
  by (auto simp: total_append)
lemma "total (xs @ []) = total xs"
proof -
  have "xs @ [] = xs" by (induct xs; simp)
  then show ?thesis by simp
qed
lemma "total xs = total xs" by (induct xs rule: no_such_rule) auto
end
"""
SOUND_PROOF = 'lemma "xs @ [] = xs" by (induct xs) auto\nend\n'
FLAWED = {
    "Headless": SOUND_PROOF,
    "Lonely": f"theory Lonely imports Nowhere begin\n{SOUND_PROOF}",
    "Mistyped": f'theory Mistyped imports Main begin\ndefinition bad :: nat where "bad = True"\n{SOUND_PROOF}',
}


@pytest.fixture(autouse=True)
def folders(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for name, text in {"base/Sums": SUMS, "above/More": MORE, **{f"above/{n}": t for n, t in FLAWED.items()}}.items():
        (tmp_path / name).parent.mkdir(exist_ok=True)
        (tmp_path / f"{name}.thy").write_text(text)


def test_the_suite_has_each_induction_that_applies(backend, tmp_path, capsys):
    assert main(["above", "base", "--into", "suite", "--backend", backend.name]) == 0
    assert (tmp_path / "suite/goals.csv").read_text().splitlines() == [
        "file,line,column,command,author_method",
        "base/Sums.thy,4,3,by,(induct xs)",
        "above/More.thy,3,3,apply,(induction xs rule: total.induct)",
        "above/More.thy,8,23,by,(induct xs)",
    ]
    assert [(entry.source.text, entry.places) for entry in read_suite(tmp_path / "suite")] == [
        (SUMS, (Place(4, 3),)),
        (MORE, (Place(3, 3), Place(8, 23))),
    ]
    lines = capsys.readouterr().out.splitlines()
    left_out = {line.partition(": left out: ")[0] for line in lines if ": left out: " in line}
    assert {subject.partition(".thy")[0] for subject in left_out} == {f"suite/above/{n}" for n in [*FLAWED, "More"]}
    assert "suite/above/More.thy:11" in left_out


@pytest.mark.parametrize(
    ("words", "message"),
    [
        ("base --into above", "above: this exists already"),
        ("base --into above/More.thy", "above/More.thy: this exists already"),
        ("base --into base/suite", "base/suite: the suite cannot lie inside base"),
        ("base absent --into suite", "absent: this is not a folder"),
        ("base above/../base --into suite", "base: another of the folders has the same name"),
    ],
)
def test_bad_places_are_refused_before_anything_is_written(words, message, tmp_path, capsys):
    before = sorted(tmp_path.rglob("*"))
    assert main([*words.split(), "--backend", "builtin"]) == 2
    assert capsys.readouterr().err.startswith(message)
    assert sorted(tmp_path.rglob("*")) == before


def test_no_goals_make_no_suite(tmp_path, capsys):
    (tmp_path / "empty").mkdir()
    assert main(["empty", "--into", "suite", "--backend", "builtin"]) == 2
    assert "no theory here has an induction" in capsys.readouterr().err
    assert not (tmp_path / "suite/goals.csv").exists()


def test_rule_inductions_can_be_collected_alone(backend, tmp_path):
    (tmp_path / "base/Even.thy").write_text(
        """theory Even imports Main begin
inductive ev :: "nat => bool" where "ev 0" | "ev n ==> ev (Suc (Suc n))"
lemma "ev n ==> n ~= 1" by (induct rule: ev.induct) auto
lemma "ev n ==> n + 0 = n" by (induct n) auto
lemma assumes "ev n" shows "n ~= 1" using assms by induct auto
end"""
    )
    assert main(["base", "--into", "suite", "--rule-inductions", "--backend", backend.name]) == 0
    assert [place.line for entry in read_suite(tmp_path / "suite") for place in entry.places] == [3, 5]
