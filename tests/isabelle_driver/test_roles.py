"""Whether a library's command opens a proof is for Isabelle to say, whatever its keyword is declared as."""

import pytest

from hol.deadline import Deadline
from hol.errors import InputError
from hol.outline import Selection
from hol.source import read_source

pytestmark = pytest.mark.isabelle

KEYWORDS = 'Main keywords "announce" "promise" :: thy_goal and "claim" :: thy_decl'
COMMANDS = r"""ML \<open>
  val opening: (local_theory -> Proof.state) parser =
    Scan.succeed (Proof.theorem NONE (K I) [[(\<^prop>\<open>True\<close>, [])]]);
  fun noting name = snd o Local_Theory.note ((name, []), @{thms TrueI});
  Outer_Syntax.local_theory \<^command_keyword>\<open>announce\<close> "" (Parse.binding >> noting);
  Outer_Syntax.local_theory_to_proof \<^command_keyword>\<open>promise\<close> "" opening;
  Outer_Syntax.local_theory_to_proof \<^command_keyword>\<open>claim\<close> "" opening;
\<close>"""


@pytest.fixture
def load_with_commands(isabelle, theory_file):
    theory_file(COMMANDS, "Commands", KEYWORDS)
    return lambda body: isabelle.load_draft(read_source(theory_file(body, imports="Commands")), Selection())


def test_a_goal_keyword_that_opens_no_proof_is_no_mistake(load_with_commands):
    for _ in range(2):  # the second load finds the blocks run already
        theory = load_with_commands('announce first\nannounce second\nlemma "True" sorry')
        assert (theory.errors, theory.warnings) == ([], [])
        (goal,) = theory.goals
        assert goal.replay("by (rule second)", (), Deadline(60)) == []


def test_a_declaration_keyword_may_open_a_proof(load_with_commands):
    theory = load_with_commands("claim by simp\nclaim sorry")
    assert (theory.errors, theory.warnings) == ([], [])
    assert [goal.hole.line for goal in theory.goals] == [3]


def test_real_mistakes_are_still_reported_once(load_with_commands):
    theory = load_with_commands('promise\nannounce first\nby simp\nlemma "True" sorry')
    assert [error.line for error in theory.errors] == [2, 4]
    assert theory.errors[0].cause == "this statement has no proof yet"
    assert [goal.hole.line for goal in theory.goals] == [2, 5]


UNDEFINED = 'Main keywords "announce" :: thy_decl'
BROKEN_ML = r"ML \<open>val command = no_such_value\<close>"


@pytest.mark.parametrize(
    ("first_line", "cause", "line"), [(BROKEN_ML, "no_such_value", 2), ("", "Missing outer syntax command", 4)]
)
def test_a_command_that_is_not_defined_yet_costs_no_goal(isabelle, theory_file, first_line, cause, line):
    source = read_source(theory_file(f'{first_line}\nlemma "True" sorry', imports=UNDEFINED))
    theory = isabelle.load_draft(source, Selection())
    (error,), (goal,) = theory.errors, theory.goals
    assert cause in error.cause and error.line == line
    assert goal.replay("by simp", (), Deadline(60)) == []


def test_an_import_that_cannot_end_names_the_mistake_before(isabelle, theory_file):
    imported = theory_file(BROKEN_ML, "Unfinished", UNDEFINED)
    source = read_source(theory_file('lemma "True" sorry', imports="Unfinished"))
    with pytest.raises(
        InputError, match=r"(?s)Missing outer syntax command.*Unfinished.thy:2.*no_such_value"
    ) as raised:
        isabelle.load_draft(source, Selection())
    assert (raised.value.file, raised.value.line) == (imported, 3)
    theory_file(COMMANDS, "Unfinished", KEYWORDS)
    assert isabelle.load_draft(source, Selection()).errors == []
