"""The search learns from the proofs above the goal, and from no others."""

import pytest

from hol.deadline import Deadline
from hol.evaluation.testing import Tester
from hol.outline import Place, Selection
from hol.source import read_source
from proof_search.costs import DEFAULT_COSTS
from proof_search.moves import MOVES, View
from proof_search.scheduler import BestFirst, Means
from strategies.loading import load_strategy
from strategies.search import Stop, search

ABOVE = """definition wrap :: "nat => nat list" where "wrap n = [n]"
definition twice :: "nat => nat" where "twice n = n + n"
lemma wrap_length: "length (wrap n) = 1" by (simp add: wrap_def)
lemma twice_zero: "twice 0 = 0" by (auto simp: twice_def)
"""
GOAL_LINE = 7  # after the header, ABOVE and the statement


def view_at(theory):
    state = theory.goals[0].state()
    search = BestFirst(state, Means({}, None, Tester(state.context), lambda *_: None, 0, 1))
    return View(search.resources, state.subgoals[0], state, search.root.site)


def choices(view):
    return {name: [attempt.steps for attempt in move.attempts(view, Deadline())] for name, move in MOVES.items()}


@pytest.mark.parametrize("skip_proofs", [False, True])
def test_the_nearest_proof_is_imitated(backend, load, skip_proofs):
    view = view_at(load(backend, f'{ABOVE}lemma "wrap n ~= []" sorry', skip_proofs=skip_proofs))
    assert view.neighbours[0].precedent.name == "wrap_length"
    assert choices(view)["imitate"] == [("apply (auto simp: wrap_def)",)]


def test_its_own_proof_and_later_ones_change_no_choice(backend, load):
    def choices_with(own, later):
        body = f'{ABOVE}lemma "wrap (twice n) ~= []"\n{own}\nlemma "wrap (twice n) ~= [] | P" {later}'
        view = view_at(load(backend, body, Selection(places=(Place(GOAL_LINE),)), skip_proofs=True))
        return [neighbour.precedent.name for neighbour in view.neighbours], choices(view)

    telling = "by (auto simp: wrap_def append_assoc dest!: sym)"
    neighbours, blind = choices_with("sorry", "sorry")
    assert set(neighbours) == {"wrap_length", "twice_zero"} and blind["imitate"] and blind["advise"]
    assert choices_with(telling, telling) == (neighbours, blind)


def test_an_import_teaches_too(backend, load, theory_file):
    theory_file(ABOVE, name="Base")
    path = theory_file('lemma "wrap n ~= []" sorry', name="User", imports="Base")
    view = view_at(backend.load(read_source(path), Selection()))
    assert choices(view)["imitate"] == [("apply (auto simp: wrap_def)",)]


@pytest.mark.isabelle
def test_in_a_locale_only_the_facts_in_scope_are_cited(isabelle, load):
    body = """locale one = fixes f :: "nat => nat" assumes grows: "n < f n" begin
    lemma "Suc n <= f n" using grows Suc_le_eq by blast
    end
    locale two = fixes f :: "nat => nat" assumes rises: "n < f n" begin
    lemma big: "0 < f n" using rises gr_zeroI not_less0 by metis
    lemma "0 < f (Suc n)" sorry
    end"""
    imitated = choices(view_at(load(isabelle, body, skip_proofs=True)))["imitate"]
    assert ("apply (metis rises gr_zeroI not_less0)",) in imitated and "grows" not in str(imitated)


@pytest.mark.parametrize("move", ["imitate", "advise"])
def test_each_move_proves_alone(backend, load, tmp_path, move):
    costs = ", ".join(f"{name}: null" for name in DEFAULT_COSTS if name != move)
    (tmp_path / "s.yaml").write_text(f"strategies: {{S: {{Best_First: {{costs: {{{costs}}}}}}}}}")
    state = load(backend, f'{ABOVE}lemma "wrap n ~= []" sorry').goals[0].state()
    report = search(load_strategy(tmp_path / "s.yaml"), state, Deadline(20))
    assert report.stop is Stop.PROVED and "wrap_def" in report.steps[0]
