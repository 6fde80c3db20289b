"""A term that Isabelle prints at once, but would parse for hours."""

import pytest

from hol.deadline import Deadline
from hol.errors import Rejected

pytestmark = pytest.mark.isabelle

NESTED = """fun walk :: "nat => nat => nat => nat" where
  "walk a b c = (let next = (case b of 0 => (case a of Suc m => walk m c c) | Suc n => walk a n c)
    in case a of 0 => (case b of 0 => c | Suc _ => next) | Suc _ => next)"
lemma "walk (walk a b c) (walk b c a) (walk c a b) = walk (walk c b a) (walk b a c) (walk a c b)" """
UNFOLDINGS = "apply (subst (1 2 3 4 5 6 7 8) walk.simps)"


def test_it_is_shown_but_not_stated(isabelle, load):
    state = load(isabelle, NESTED + "sorry").goals[0].state().run(UNFOLDINGS, Deadline(60))
    term = state.subgoals[0].term
    assert state.display(term).count("let next") >= 8
    assert state.show(term) == state.show_statement(term) == state.display(term)
    with pytest.raises(Rejected, match="too long to read"):
        state.open_lemma(term)
    with pytest.raises(Rejected, match="too long to read"):
        state.with_lemma("nested", term)


def test_a_failed_goal_shows_it_as_its_open_subgoal(installation, command, theory_file):
    path = theory_file(f"{NESTED}\n{UNFOLDINGS}\nsorry")
    (result,) = command(path, "--backend", "isabelle", "--timeout", "5", "--json").results
    assert "case" in result["open_subgoals"][0]
