import contextlib
import re
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st

from hol.errors import InputError
from selfie.atoms import ATOMS
from selfie.induction import read_induction
from selfie.library import BUNDLED, load_heuristics, read_heuristics
from selfie.ranking import Judge
from selfie.syntax import Text

REVERSE = """
primrec rev1 :: "'a list => 'a list" where "rev1 [] = []" | "rev1 (x # xs) = rev1 xs @ [x]"
fun rev2 :: "'a list => 'a list => 'a list" where "rev2 [] ys = ys" | "rev2 (x # xs) ys = rev2 xs (x # ys)"
definition outer where "outer xs ys = rev2 ys xs"
lemma "rev2 xs ys = rev1 xs @ ys" sorry
lemma "outer xs ys = xs" sorry
"""


def verdicts(state, text, call="induct xs"):
    return Judge(state, read_heuristics([Text("h.selfie", text)])).verdicts(read_induction(call, state))


@pytest.fixture
def state(builtin, load):
    return load(builtin, REVERSE).goals[0].state()


@pytest.mark.parametrize(
    ("call", "expected"),
    [
        ("induct xs arbitrary: ys", [True, True]),
        ("induct xs", [False, True]),
        ("induct xs ys rule: rev2.induct", [True, True]),
    ],
)
def test_the_papers_programs_on_its_example(backend, load, call, expected):
    state = load(backend, REVERSE).goals[0].state()
    assert verdicts(state, (BUNDLED / "paper.selfie").read_text(encoding="utf-8"), call) == expected


def test_the_papers_second_program_rejects_a_fixed_argument(builtin, load):
    state = load(builtin, 'lemma "length (xs @ ys) > 0" sorry').goals[0].state()
    assert verdicts(state, (BUNDLED / "paper.selfie").read_text(encoding="utf-8"), "induct xs arbitrary: ys") == [
        True,
        False,
    ]


@pytest.mark.parametrize(
    ("assertion", "expected"),
    [
        ("True & not False -> False | True", True),
        ("forall x : induction. exists o in x. is_in_left_hand_side (o)", True),
        (r"\<exists> x : term \<in> arbitrary. True", False),
        ("(lambda [f, n]. f [n]) [lambda [k]. is_less_than (k, 2), 1]", True),
        ("exists f : term. forall_def (f, lambda []. False, []) and is_recursive (f)", False),
        ("∃ o : term_occ. ∃ f : term_occ. ∃ n : number. is_nth_argument_of (o, n, f) ∧ are_same_number (n, 3)", False),
    ],
)
def test_assertions(state, assertion, expected):
    assert verdicts(state, f'heuristic h "Why." := {assertion}') == [expected]


def test_definitional_quantifiers_nest(builtin, load):
    state = load(builtin, REVERSE).goals[1].state()
    inner = "∃ g : term. is_defined_by_fun (g) ∧ ∃_D (g, λ [h]. ∃ o ∈ h. ¬ is_in_left_hand_side (o), [g])"
    assert verdicts(
        state, f'heuristic a "A." := {inner}\nheuristic b "B." := ∃ f : term. ∃_D (f, λ []. {inner}, [])'
    ) == [False, True]


@pytest.mark.parametrize(
    ("assertion", "cause", "culprit"),
    [
        ("exists x : trem. True", "expected term", "trem"),
        ("exists x : term. term_is_fre (x)", "did you mean `term_is_free`", "term_is_fre"),
        ("exists n : number. term_is_free (n)", "expected a term, found a number", "n)"),
        ("exists f : term. exists o in f. exists_def (f, lambda [p]. True, [o])", "an occurrence cannot pass", "o])"),
        (
            "exists f : term. exists o in f. exists_def (f, lambda []. is_in_premise (o), [])",
            "an occurrence cannot pass",
            "o),",
        ),
        ("(" * 100, "limit of 60", "(" * 40),
    ],
)
def test_faults_get_their_line_and_a_caret(assertion, cause, culprit):
    with pytest.raises(InputError, match=cause) as raised:
        read_heuristics([Text("h.selfie", f'heuristic h "Why." :=\n{assertion}')])
    line, caret = raised.value.excerpt.split("\n")
    assert raised.value.line == 2 and line[caret.index("^") :].startswith(culprit)


def test_a_runaway_is_stopped_and_named(state):
    with pytest.raises(InputError, match="`slow` ran away"):
        verdicts(state, 'heuristic slow "Why." := ' + "forall o : term_occ. " * 8 + "True")


def test_a_stopped_heuristic_leaves_no_verdict_behind(state, monkeypatch):
    judge = Judge(state, read_heuristics([Text("h.selfie", 'heuristic h "Why." := forall o : term_occ. True')]))
    induction = read_induction("induct xs", state)
    with monkeypatch.context() as patch, pytest.raises(InputError):
        patch.setattr("selfie.scene.MOST_STEPS", 0)
        judge.verdicts(induction)
    assert judge.verdicts(induction) == [True]


def test_a_users_file_joins_or_replaces_ours(tmp_path):
    file = tmp_path / "mine.selfie"
    file.write_bytes('heuristic no_rule weight 9 "Mine." := ¬ False\r\n'.encode("utf-16"))
    together = {heuristic.name: heuristic.weight for heuristic in load_heuristics([file])}
    assert together["no_rule"] == 9 and len(together) > 44
    assert len(load_heuristics([file], with_bundled=False)) == 1


WORDS = (
    "exists forall lambda x y f : . , ( ) [ ] term term_occ number in and not -> exists_def True 1 are_same_term a :="
)


@given(st.lists(st.sampled_from(WORDS.split()), max_size=25))
def test_any_text_is_read_or_refused(words):
    with contextlib.suppress(InputError):
        assert read_heuristics([Text("h", 'heuristic h "R." := ' + " ".join(words))])[0].name == "h"


def test_every_atom_is_documented():
    reference = (Path(__file__).parents[2] / "docs" / "selfie.md").read_text(encoding="utf-8")
    assert set(ATOMS) <= set(re.findall(r"`(\w+)", reference))
