"""Subgoals and lemmas in one search, the words that are views of it, and what it keeps for later goals."""

import gc
import json
import threading
import time
import weakref

import pytest

from hol.deadline import Deadline, Expired
from hol.script import render
from proof_search.costs import DEFAULT_COSTS, fitted_prices
from proof_search.extracting import script_of
from proof_search.facts.arguments import Arguments
from proof_search.facts.pool import FactPool
from proof_search.journal import Journal
from proof_search.knowledge import Knowledge
from proof_search.moves import MOVES
from proof_search.scheduler import BestFirst
from proof_search.setting import Answer
from strategies.search import Stop

REVERSE = """datatype 'a seq = E | C 'a "'a seq"
fun app :: "'a seq => 'a seq => 'a seq" where "app E ys = ys" | "app (C x xs) ys = C x (app xs ys)"
fun flip :: "'a seq => 'a seq" where "flip E = E" | "flip (C x xs) = app (flip xs) (C x E)"
"""
TWICE = f'{REVERSE}lemma "flip (flip xs) = xs" oops\n'
NO_NEW_LEMMAS = "transfer: null, generalise: null, synthesise: null, observe: null, laws: null"


@pytest.mark.parametrize("name", ["isabelle", "builtin", "isabelle relations", "builtin relations"])
def test_every_move_has_its_prices(name):
    assert set(fitted_prices(name).costs) == set(MOVES) == set(DEFAULT_COSTS)


@pytest.mark.parametrize(
    "strategy",
    [
        "{Best_First: {lemmas: true}}",
        "{Conjecture: {top_down: false}}",
        "{Conjecture: {bottom_up: false}}",
        "{Best_First: {costs: {generalise: 1, induct_again: null}}}",
    ],
)
def test_each_view_with_lemmas_proves(backend, load, run, strategy):
    report = run(load(backend, TWICE).goals[0], strategy)
    assert report.stop is Stop.PROVED and "lemma_" not in repr(report)


def test_best_first_states_no_lemma_unless_told_to(builtin, load, run):
    report = run(load(builtin, TWICE).goals[0], "{Best_First: {costs: {induct_again: null, hammer: null}}}", 1)
    assert report.stop is not Stop.PROVED and not report.conjectures
    assert report.attempt.steps == ("apply (induct xs)", "apply auto")


def test_a_lemma_lasts_for_a_later_goal(backend, load, run):
    first, second = load(backend, f'{TWICE}lemma "app (flip (flip xs)) ys = app xs ys" oops').goals
    knowledge = Knowledge()
    # Lemmas about a new function would serve only a goal that defines it too.
    assert run(first, "{Best_First: {lemmas: true, costs: {transfer: null, hammer: null}}}", knowledge=knowledge).lemmas
    unable = f"{{Best_First: {{lemmas: true, costs: {{{NO_NEW_LEMMAS}, induct_again: null, hammer: null}}}}}}"
    assert run(second, unable, 1).stop is not Stop.PROVED
    assert run(second, unable, knowledge=knowledge).lemmas


def test_a_remembered_proof_that_does_not_run_is_not_believed(builtin, load, run):
    goal, knowledge = load(builtin, f'{REVERSE}lemma "flip (xs :: nat seq) = xs" oops').goals[0], Knowledge()
    knowledge.receive_lemma(goal.state().read_term("flip (flip t) = flip (t :: nat seq)"), ("apply auto",))
    knowledge.receive_lemma(goal.state().read_term("app (flip t) u = app t (u :: nat seq)"), ("apply auto",))
    assert run(goal, "{Best_First: {lemmas: true}}", 1, knowledge=knowledge).stop is not Stop.PROVED


def test_a_partner_gets_turns_and_its_lemmas_are_used(backend, builtin, load, run):
    theirs, ours, turns = [], Knowledge(), []
    run(load(builtin, TWICE).goals[0], "Conjecture", knowledge=Knowledge(lambda *lemma: theirs.append(lemma)))

    def partner(seconds, _):
        turns.append(seconds)
        for lemma in theirs if len(turns) == 2 else ():
            ours.receive_lemma(*lemma)
        return Answer.NOT_YET if len(turns) < 3 else Answer.GIVEN_UP

    strategy = f"{{Best_First: {{lemmas: true, costs: {{{NO_NEW_LEMMAS}, induct_again: null, delegate: 0}}}}}}"
    assert run(load(backend, TWICE).goals[0], strategy, knowledge=ours, partner=partner).lemmas


def test_an_assumption_that_is_in_the_way_is_left_out(command, theory_file, tmp_path, only):
    body = f'{REVERSE}lemma assumes "flip xs = xs" shows "app xs E = xs" sorry'
    (tmp_path / "s.yaml").write_text(f"strategies: {{S: {only('simplify', 'induct', 'induct_bare')}}}")
    (result,) = command(theory_file(body), "--json", "--strategy", tmp_path / "s.yaml").results
    assert result["proof"] == "by (induct xs) auto"


def test_a_goal_with_no_induction_shows_an_attempt_too(builtin, load, run):
    goal = load(builtin, 'consts p :: "\'a => bool"\nlemma "x = x & p x" oops').goals[0]
    attempt = run(goal, "{Best_First: {costs: {hammer: null}}}").attempt
    assert attempt.steps == ("apply auto",) and [goal.state().show(own.term) for own in attempt.subgoals] == ["p x"]


def test_a_branch_that_is_slow_to_stop_still_shows_its_attempt(builtin, load, run, only, monkeypatch):
    solve, reported = BestFirst.solve, threading.Event()

    def slow_to_stop(*arguments):
        solve(*arguments)
        reported.wait(10)

    monkeypatch.setattr(BestFirst, "solve", slow_to_stop)
    report = run(load(builtin, TWICE).goals[0], f"{{POrs: [{only('simplify', 'induct')}, Fail]}}", 1)
    reported.set()
    assert report.stop is Stop.TIMEOUT and report.attempt.steps == ("apply (induct xs)", "apply auto")


def test_a_closed_graph_changes_under_no_reader_and_gives_no_proof(builtin, load, run, monkeypatch):
    unclosed, close = [], BestFirst.close
    monkeypatch.setattr(BestFirst, "close", lambda search: unclosed.append(search))
    run(load(builtin, TWICE).goals[0], "Conjecture")
    (search,) = unclosed
    with search.lock:
        nodes = dict(search.graph.nodes)
        close(search)
        time.sleep(0.1)
        assert search.graph.nodes == nodes
    with pytest.raises(Expired):
        script_of(search, tuple(search.root.proof()), Deadline(10))


def test_the_journal_marks_the_tasks_of_the_proof(builtin, load, run, tmp_path):
    goal = load(builtin, f'{REVERSE}lemma "app xs E = xs" oops').goals[0]
    run(goal, "{Best_First: {costs: {}}}", journal=Journal(tmp_path / "moves.jsonl"))
    record = json.loads((tmp_path / "moves.jsonl").read_text())
    assert record["backend"] == "builtin"
    assert [move for move, _, _, is_used, _ in record["tasks"] if is_used] == ["induct", "simplify", "simplify"]


@pytest.mark.parametrize(
    ("statement", "table"), [("ev n ==> ev (n + 0)", "builtin relations"), ("finite {n :: nat}", "builtin")]
)
def test_a_goal_about_the_users_relations_has_its_own_prices(builtin, load, run, tmp_path, statement, table):
    goal = load(builtin, f'inductive ev :: "nat => bool" where "ev 0"\nlemma "{statement}" oops').goals[0]
    run(goal, "{Best_First: {costs: {}}}", journal=Journal(tmp_path / "moves.jsonl"))
    assert json.loads((tmp_path / "moves.jsonl").read_text())["backend"] == table


UNTESTABLE = f"""{REVERSE}consts c :: "nat seq" definition d where "d = c"
lemma "flip (flip (app xs d)) = app xs d" oops"""


@pytest.mark.parametrize("body", [TWICE, UNTESTABLE], ids=["testable", "untestable"])
def test_the_graph_goes_without_a_collection(builtin, load, run, monkeypatch, eventually, body):
    views, close = [], BestFirst.close

    def noting(graph):
        views.extend(weakref.ref(node.view) for node in graph.graph.nodes.values() if node.view)
        close(graph)

    monkeypatch.setattr(BestFirst, "close", noting)
    goal = load(builtin, body).goals[0]
    gc.disable()
    try:
        run(goal, "Conjecture", 3)
        assert views and eventually(lambda: not any(view() for view in views), seconds=10)
    finally:
        gc.enable()


def test_a_false_rewrite_rule_does_not_end_the_search(builtin, load, run):
    onto = 'fun onto where "onto [] acc = acc" | "onto (x # xs) acc = onto xs (x # acc)"\n'
    body = f'{onto}lemma [simp]: "onto xs [] = xs" sorry\nlemma "onto xs [] = rev xs" sorry'
    assert (
        run(load(builtin, body).goals[1], "{Best_First: {lemmas: true, costs: {test: 0}}}", 5).stop
        is not Stop.EXHAUSTED
    )


def test_a_lemma_that_cannot_rewrite_closes_its_instances(builtin, load, run):
    text = """fun upto :: "nat => nat => bool" where
      "upto 0 _ = True" | "upto (Suc _) 0 = False" | "upto (Suc m) (Suc n) = upto m n"
    fun put :: "nat => nat list => nat list" where
      "put x [] = [x]" | "put x (y # ys) = (if upto x y then x # y # ys else y # put x ys)"
    fun rising :: "nat list => bool" where "rising (x # y # zs) = (upto x y & rising (y # zs))" | "rising _ = True"
    lemma "rising xs ==> rising (put x xs)" oops"""
    without_metis = "combine: null, metis: null, hammer: null, generalise: null"
    report = run(load(builtin, text).goals[0], f"{{Best_First: {{lemmas: true, costs: {{{without_metis}}}}}}}")
    assert report.stop is Stop.PROVED and "intro: upto" in render(report.steps)


def test_a_compiler_is_proved_right_by_what_its_code_does_before_any_other(builtin, load, run):
    text = """datatype sum = Num nat | Both sum sum
    datatype order = Put nat | Join
    fun total :: "sum => nat" where "total (Num n) = n" | "total (Both a b) = total a + total b"
    fun orders :: "sum => order list" where
      "orders (Num n) = [Put n]" | "orders (Both a b) = orders a @ orders b @ [Join]"
    fun obey :: "order list => nat list => nat list option" where
      "obey [] pile = Some pile" | "obey (Put n # os) pile = obey os (n # pile)"
    | "obey (Join # os) (n # m # pile) = obey os ((m + n) # pile)" | "obey _ _ = None"
    lemma "obey (orders a) [] = Some [total a]" oops"""
    report = run(load(builtin, text).goals[0], "Conjecture")
    assert report.stop is Stop.PROVED and any("@" in lemma.text() for lemma in report.lemmas)


def test_a_fact_of_the_library_is_tried_although_there_is_no_end_of_laws(builtin, load, run):
    text = """function quick :: "nat list => nat list" where
      "quick [] = []" | "quick (x # xs) = quick (filter (%y. y <= x) xs) @ x # quick (filter (%y. x < y) xs)"
      by pat_completeness auto
    termination sorry
    lemma same_members: "set (quick xs) = set xs" sorry
    lemma "sorted (quick xs)" oops"""
    report = run(load(builtin, text).goals[-1], "{Best_First: {lemmas: true}}")
    assert report.stop is Stop.PROVED and "sorted_" in render(report.steps)


GAP = """fun gap :: "nat => nat => nat" where
  "gap m n = (case m of 0 => n | Suc a => (case n of 0 => m | Suc b => gap a b))"
"""


@pytest.mark.parametrize(("function", "splits"), [("gap", []), ("drop_one", ["nat.splits"])])
def test_a_case_that_guards_a_recursive_call_is_not_split_at_first(backend, load, function, splits):
    text = f"""{GAP}fun drop_one :: "nat => nat => nat" where "drop_one m n = (case m of 0 => n | Suc a => a)"
    lemma "{function} n n <= n" oops"""
    state = load(backend, text).goals[0].state()
    assert Arguments(FactPool(state.context), state.subgoals[0], state).case_splits == splits
