"""The words that prove, on both back ends."""

import pytest

from hol.deadline import Deadline
from hol.script import render
from proof_search.shrinking import shrink
from strategies.loading import load_strategy
from strategies.search import Stop, search

DEFINITIONS = """
fun add :: "nat list => nat => nat" where "add [] a = a" | "add (x # xs) a = add xs (a + x)"
fun back1 :: "'a list => 'a list" where "back1 [] = []" | "back1 (x # xs) = back1 xs @ [x]"
definition quad :: "nat => nat" where "quad n = 4 * n"
inductive ev :: "nat => bool" where "ev 0" | "ev n ==> ev (Suc (Suc n))"
fun first :: "nat list => nat" where "first [] = 0" | "first (x # _) = x"
lemma back1_snoc: "back1 (xs @ [x]) = x # back1 xs" by (induct xs) auto
"""


@pytest.fixture
def run(load, tmp_path):
    def run_strategy(backend, statement, strategy, seconds=40):
        if strategy[0].isupper():
            (tmp_path / "s.yaml").write_text(
                f"limits: {{step_seconds: 30, hammer_seconds: 60}}\nstrategies:\n  S: '{strategy}'"
            )
            strategy = tmp_path / "s.yaml"
        goal = load(backend, f'{DEFINITIONS}lemma "{statement}" sorry').goals[0]
        loaded, state = load_strategy(strategy), goal.state()
        report = search(loaded, (loaded.states_lemmas and state.without_oracles()) or state, Deadline(seconds))
        if report.stop is Stop.PROVED:
            assumes = goal.replay(render(report.steps), [lemma.text() for lemma in report.lemmas], Deadline(60))
            assert ["oracle" in assumption.name for assumption in assumes] == [True] * (
                "normalization" in render(report.steps)
            )
        return report

    return run_strategy


@pytest.mark.parametrize(
    ("statement", "strategy"),
    [
        ("add xs a = a + sum_list xs", "baseline"),
        ("add xs a = a + sum_list xs", "selfie"),
        ("back1 (back1 xs) = xs", "default"),
        ("ev (n + n)", "try_hard"),
        ("ev (Suc 0) ==> False", "Best_First"),
        ("first xs <= sum_list xs", "Thens [Dynamic (Cases), Simp, Simp]"),
        ("length (back1 xs) = length xs", "Thens [Dynamic (InductTac), Defer, Subgoal, Clarsimp, Solved, Fastforce]"),
        ("quad n >= n", "Thens [Dynamic (Simp), Solved]"),
        ("ev n ==> ev (Suc (Suc n))", "Thens [Dynamic (Rule), Blast]"),
        ("ev (Suc 0) ==> False", "Thens [Dynamic (Erule), Auto]"),
        ("back1 (back1 (xs @ [x])) = back1 (back1 xs) @ [x]", "Hammer"),
        (
            "length (back1 (back1 xs @ ys)) = length (back1 xs @ ys)",
            "Thens [Generalize, Semantic_Induct, Auto, Solved]",
        ),
        ("add xs 0 = sum_list xs", "Conjecture"),
    ],
)
def test_words_prove(backend, run, statement, strategy):
    assert run(backend, statement, strategy).stop is Stop.PROVED


@pytest.mark.parametrize("strategy", ["default", "Quickcheck"])
def test_a_false_goal_is_refuted(backend, run, strategy):
    report = run(backend, "back1 xs = (xs :: nat list)", strategy)
    assert report.stop is Stop.REFUTED and set(report.counterexample) == {"xs"}


LOOPING = 'function f :: "nat => nat" where "f n = f (Suc n)" by pat_completeness auto\ntermination sorry'


@pytest.mark.parametrize("text", [f'{DEFINITIONS}lemma "back1 xs = (xs :: nat list)" sorry', LOOPING], ids=len)
def test_a_counterexample_is_confirmed_however_long_that_takes(backend, load, tmp_path, text):
    own = "strategies: {Confirm: Fail, S: Default}\nmain: S"  # a user's names must not reach into `default`
    (tmp_path / "s.yaml").write_text(f"include: default\nlimits: {{step_seconds: 0.000001}}\n{own}")
    report = search(load_strategy(tmp_path / "s.yaml"), load(backend, text).goals[0].state(), Deadline(40))
    assert report.stop is Stop.REFUTED


def test_the_engine_says_which_words_need_isabelle(builtin, run):
    report = run(builtin, "quad n = n", "Ors [Transfer, Nitpick, Normalization, IntroClasses, Coinduction]")
    assert report.stop is Stop.EXHAUSTED
    assert len(report.unsupported) == 5 and all("needs Isabelle" in message for message in report.unsupported)


@pytest.mark.isabelle
def test_isabelle_has_those_words(isabelle, run):
    assert run(isabelle, "quad 2 = 8", "Normalization").stop is Stop.PROVED


def test_a_failure_shows_the_best_attempt(builtin, run):
    attempt = run(builtin, "add xs 0 = sum_list xs", "PThenOne [Semantic_Induct, Thens [Auto, Solved]]").attempt
    assert attempt.steps[0].startswith("apply (induct xs") and len(attempt.subgoals) == 1


def test_shrinking_merges_steps_and_drops_facts(backend, load):
    state = load(backend, f'{DEFINITIONS}lemma "back1 (back1 xs) = xs" sorry').goals[0].state()
    steps = (
        *("apply (induct xs)", "subgoal", "apply (auto split: if_splits)", "done"),
        *("subgoal for a xs", "apply (auto simp: quad_def back1_snoc)", "done"),
    )
    assert render(shrink(state, steps, Deadline(60))) == "by (induct xs) (auto simp: back1_snoc)"


def test_shrinking_drops_a_step_that_only_tidies(backend, load):
    state = load(backend, 'lemma "x = y & p ==> EX z. z + z = Suc x + Suc (y + 0)" oops').goals[0].state()
    closing = ('apply (rule exI[of _ "Suc y"])', "apply auto")
    assert shrink(state, ("apply clarify", *closing), Deadline(60)) == closing


def test_shrinking_keeps_only_the_arbitrary_variables_that_are_needed(backend, load):
    state = load(backend, f'{DEFINITIONS}lemma "add xs a + b = b + a + sum_list xs" sorry').goals[0].state()
    steps = shrink(state, ("apply (induct xs arbitrary: a b)", "apply auto"), Deadline(60))
    assert render(steps) == "by (induct xs arbitrary: a) auto"
