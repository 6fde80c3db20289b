"""Which goals a theory has, and what their proofs are said to rest on."""

import pytest

from hol.backend import Doubt
from hol.deadline import Deadline
from hol.errors import InputError, Rejected, Unsupported
from hol.outline import Place, Selection
from hol.source import read_source
from isabelle_driver.backend import IsabelleBackend

pytestmark = pytest.mark.isabelle

OPAQUE = 'definition c :: nat where "c = 1"\n'


def rests_on(goal, proof, lemmas=()):
    return [(found.name, found.doubt, found.line) for found in goal.replay(proof, lemmas, Deadline(60))]


def test_a_proof_names_exactly_the_sorries_that_it_uses(isabelle, load):
    goal = load(
        isabelle,
        OPAQUE + 'lemma a: "c = 2" sorry\nlemma b: "c = 3" sorry\nlemma via: "c > 2" by (simp add: b)\n'
        'lemma "c > 0" sorry',
    ).goals[-1]
    assert rests_on(goal, "by (simp add: c_def)") == []
    assert rests_on(goal, "by (simp add: a)") == [("a", Doubt.SORRY, 3)]
    assert rests_on(goal, "using via apply simp\ndone") == [("b", Doubt.SORRY, 4)]
    assert rests_on(goal, "by (rule fresh)", ['lemma fresh: "c > 0" by (simp add: a)']) == [("a", Doubt.SORRY, 3)]


def test_a_broken_proof_warns_and_is_assumed(isabelle, load):
    theory = load(isabelle, OPAQUE + 'lemma wrong [simp]: "c = 2"\n  by (simp add: c_def)\nlemma "c = 2" sorry')
    assert len(theory.warnings) == 1 and "Scratch.thy:4" in theory.warnings[0]
    assert rests_on(theory.goals[0], "by simp") == [("wrong", Doubt.BROKEN, 4)]


def test_a_hole_after_a_broken_step_is_still_a_goal(isabelle, load):
    theory = load(isabelle, 'lemma "True"\nproof -\n have "False" by simp\n show "True" sorry\nqed')
    assert len(theory.warnings) == 1
    assert rests_on(theory.goals[0], "by simp") == []


def test_skipped_proofs_are_assumed(isabelle, load):
    body = OPAQUE + 'lemma one: "c = 1" by (simp add: c_def)\nlemma "c > 0" sorry'
    assert rests_on(load(isabelle, body, skip_proofs=True).goals[0], "by (simp add: one)") == [
        ("one", Doubt.SKIPPED, 3)
    ]
    assert rests_on(load(isabelle, body).goals[0], "by (simp add: one)") == []


def test_termination_axioms_and_instances_are_assumed(isabelle, load):
    goal = load(
        isabelle,
        'function (sequential) f :: "nat => nat" where "f n = 0" by pat_completeness auto\ntermination sorry\n'
        'axiomatization d :: nat where d: "d = 0"\ntypedecl t\ninstance t :: finite sorry\nlemma "f d = d" sorry',
    ).goals[-1]
    assert {name for name, _, _ in rests_on(goal, "by (simp add: d)")} == {
        "termination of f",
        "axiomatization",
        "instance",
    }


@pytest.mark.parametrize(
    "proof", ["sorry", "oops", "by simp", "apply simp", "by blast lemma True by simp", "apply - done", ""]
)
def test_replay_rejects_what_is_no_proof(isabelle, load, proof):
    goal = load(isabelle, 'lemma "P" sorry').goals[0]
    with pytest.raises(Rejected):
        goal.replay(proof, [], Deadline(60))


def test_a_new_lemma_cannot_be_a_sorry(isabelle, load):
    goal = load(isabelle, 'lemma "P" sorry').goals[0]
    with pytest.raises(Rejected):
        goal.replay("by (rule all)", ['lemma all: "Q" sorry'], Deadline(60))


def test_goals_stand_anywhere_in_a_proof(isabelle, load):
    script, structured, abandoned = load(
        isabelle,
        'lemma "xs @ [] = xs" apply (induct xs) apply simp sorry\n'
        'lemma assumes "a < (b::nat)" shows "a ~= b"\nproof -\n from assms show ?thesis sorry\nqed\n'
        'lemma "True" proof - oops',
    ).goals
    assert len(script.state().subgoals[0].premises) == 1
    assert len(structured.state().chained) == 1 and structured.unchained_facts() == []
    assert rests_on(structured, "by simp", ['lemma spare: "True" by simp']) == []
    with pytest.raises(Unsupported):
        abandoned.state()


def test_a_place_selects_the_state_at_a_finished_proof(isabelle, load):
    body = 'lemma "xs @ [] = xs"\n  apply (induct xs)\n  by auto'
    (goal,) = load(isabelle, body, Selection(places=(Place(4),))).goals
    assert len(goal.state().subgoals) == 2


def test_a_refused_definition_is_an_error_with_its_line(isabelle, load):
    with pytest.raises(InputError) as raised:
        load(isabelle, '\nfun up :: "nat => nat" where "up n = Suc (up n)"')
    assert raised.value.line == 3 and "termination" in raised.value.cause


def test_a_second_load_sees_edits_to_imports_and_ml_files(isabelle, tmp_path):
    folder = tmp_path / "a 'quoted' fôlder"
    folder.mkdir()
    (folder / "Top.thy").write_text('theory Top imports Base begin\nlemma "c = 1" sorry\nend')

    def provable(value, ml):
        (folder / "code.ML").write_text(ml)
        (folder / "Base.thy").write_text(
            f'theory Base imports Main begin\nML_file "code.ML"\ndefinition c :: nat where "c = {value}"\n'
            'export_code c in SML file "c.ML"\nend'
        )
        state = isabelle.load(read_source(folder / "Top.thy"), Selection()).goals[0].state()
        after = state.apply("simp add: c_def", Deadline(60))
        return after is not None and after.solved

    assert [provable(value, "val x = 1") for value in (1, 2, 1)] == [True, False, True]
    with pytest.raises(InputError):
        provable(1, "val x = y")
    assert sorted(file.name for file in folder.iterdir()) == ["Base.thy", "Top.thy", "code.ML"]


def test_a_library_import_is_built_once(installation, tmp_path, monkeypatch):
    monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path))
    file = tmp_path / "Uses.thy"
    file.write_text('theory Uses imports "HOL-Library.Stream" begin\nlemma "shd (a ## s) = a" sorry\nend')
    builds = []
    for _ in range(2):
        heard = []
        with IsabelleBackend(installation, progress=heard.append) as backend:
            assert backend.load(read_source(file), Selection()).goals[0].state().apply("simp", Deadline(60)).solved
        builds.append(bool(heard))
    assert builds == [True, False]
