"""What a proof state can do, on a real Isabelle."""

import threading
from pathlib import Path

import pytest

from hol.backend import Verdict
from hol.deadline import Deadline, Expired
from hol.definitions import DefinedBy, Origin
from hol.errors import Rejected
from hol.script import render

pytestmark = pytest.mark.isabelle

DOUBLE = """
fun double :: "nat => nat" where "double 0 = 0" | "double (Suc n) = Suc (Suc (double n))"
"""
ENDLESS = "(subst eq_commute)+"


@pytest.fixture
def state_of(isabelle, load):
    return lambda body: load(isabelle, DOUBLE + body).goals[-1].state()


def test_induction_gives_subgoals_with_named_parameters(state_of):
    after = state_of('lemma "double n = 2 * n" sorry').apply("induct n", Deadline(60))
    base, step = after.subgoals
    assert after.show(base.conclusion) == "double 0 = 2 * 0"
    assert [param.name for param in step.params] == ["n"]
    assert after.show(step.premises[0]) == "double n = 2 * n"
    assert after.apply("auto", Deadline(60)).solved


def test_a_failing_method_gives_no_state(state_of):
    state = state_of('lemma "double n = 2 * n" sorry')
    assert state.apply("simp", Deadline(60)) is None
    assert state.apply("no_such_method", Deadline(60)) is None
    assert state.run("sorry", Deadline(60)) is None


def test_keys_tell_equal_subgoals_from_different_ones(state_of):
    state = state_of('lemma "double n + m = m + 2 * n" sorry')
    plain, by_rule, general = (
        state.apply(method, Deadline(60)).keys
        for method in ("induct n", "induct n rule: double.induct", "induct n arbitrary: m")
    )
    assert plain == by_rule != general


def test_a_runaway_method_is_cancelled_and_starves_no_other(state_of):
    state = state_of('lemma "double n = 2 * n" sorry')
    deadline, outcomes = Deadline(120), []

    def spin():
        try:
            outcomes.append(state.apply(ENDLESS, deadline))
        except Expired:
            outcomes.append("expired")

    threads = [threading.Thread(target=spin) for _ in range(4)]
    for thread in threads:
        thread.start()
    assert state.apply("induct n; simp", Deadline(60)).solved
    deadline.cancel()
    for thread in threads:
        thread.join()
    assert outcomes == ["expired"] * 4


def test_definitions_come_with_their_clauses_and_rules(state_of):
    context = state_of(
        'inductive ev :: "nat => bool" where "ev 0" | "ev n ==> ev (Suc (Suc n))"\n'
        'definition quad where "quad n = double (double n)"\nlemma "ev (quad n)" sorry'
    ).context
    double, quad, ev = (context.definition(f"Scratch.{name}") for name in ("double", "quad", "ev"))
    assert (double.defined_by, len(double.clauses), double.is_simp) == (DefinedBy.FUN, 2, True)
    assert [rule.name for rule in double.induction_rules] == ["double.induct"]
    assert (quad.defined_by, quad.unfold, quad.is_simp) == (DefinedBy.DEFINITION, "quad_def", False)
    assert (ev.defined_by, ev.unfold, ev.induction_rules[0].consumes) == (DefinedBy.INDUCTIVE, "ev.intros", 1)
    assert context.definition("List.list.Cons") is None
    assert [c.name for c in context.datatype("Nat.nat").constructors] == ["0", "Nat.Suc"]


def test_definitions_in_a_locale_count_its_parameters(state_of):
    context = state_of(
        'locale step = fixes k :: nat begin\nfun walk where "walk 0 = 0" | "walk (Suc n) = k + walk n"\n'
        'lemma "walk n = n * k" sorry\nend'
    ).context
    walk = context.definition("Scratch.step.walk")
    assert (walk.parameters, walk.unfold, walk.induction_rules[0].name) == (1, "walk.simps", "walk.induct")
    assert context.fixed_variables() == {"k"}


def test_facts_are_the_earlier_ones_only(isabelle, load):
    body = 'lemma early [simp]: "double 1 = 2" by simp\nlemma own: assumes "n = 0" shows "double n = n" sorry\n'
    goal = load(isabelle, DOUBLE + body + 'lemma late: "double 0 = 0" by simp').goals[0]
    context = goal.state().context
    facts = {fact.name: fact for fact in context.facts()}
    assert facts["early"].is_simp and facts["early"].is_stated
    assert facts["assms"].origin is Origin.PROOF
    assert not {"own", "late", "rev_append"} & facts.keys()
    assert "rev_append" in {fact.name for fact in context.library_facts(["List.rev", "List.append"])}
    assert goal.unchained_facts() == ["assms"]


def test_hammer_finds_a_proof_that_replays(isabelle, installation, load):
    if not installation.provers():
        pytest.skip("this Isabelle has no external prover")
    body = 'lemma twice: "double n = n + n" by (induct n) auto\nlemma "double (double n) = double n + double n" sorry'
    goal = load(isabelle, DOUBLE + body).goals[0]
    learnt = Path(installation.settings["ISABELLE_HOME_USER"]) / "mash_state"
    before = learnt.exists() and learnt.stat().st_mtime_ns
    steps = goal.state().hammer(Deadline(120))
    assert "twice" in render(steps)
    assert goal.replay(render(steps), [], Deadline(60)) == []
    assert goal.state().run(
        'apply (tactic "if Sledgehammer_MaSh.is_mash_enabled () then no_tac else all_tac")', Deadline(60)
    )
    assert before == (learnt.exists() and learnt.stat().st_mtime_ns)


@pytest.mark.parametrize(
    ("statement", "verdict"),
    [("double n = n", Verdict.REFUTED), ("double n = n + n", Verdict.PASSED), ("hd [] = (0::nat)", Verdict.PASSED)],
)
def test_quickcheck_reports_only_genuine_counterexamples(state_of, statement, verdict):
    outcome = state_of(f'lemma "{statement}" sorry').quickcheck(Deadline(60))
    assert (outcome.verdict is Verdict.REFUTED) == (verdict is Verdict.REFUTED)
    assert set(outcome.counterexample) == ({"n"} if verdict is Verdict.REFUTED else set())


def test_a_theory_s_own_parameters_do_not_change_what_a_test_means(state_of):
    parameters = "quickcheck_params [no_assms, expect = no_counterexample]\n"
    true = state_of(parameters + 'lemma assumes "n = 0" shows "double n = n" sorry')
    false = state_of(parameters + 'lemma "double n = n" sorry')
    assert [state.quickcheck(Deadline(60)).verdict for state in (true, false)] == [Verdict.PASSED, Verdict.REFUTED]


def test_quickcheck_sees_the_chained_facts(state_of):
    state = state_of('consts c :: nat\nlemma zero: "n = (0::nat)" sorry\nlemma "double m = m" using zero[of m] sorry')
    assert state.quickcheck(Deadline(60)).verdict is Verdict.PASSED


def test_nitpick_gives_the_values(state_of, installation):
    if not installation.settings.get("KODKODI"):
        pytest.skip("this Isabelle has no Kodkod")
    outcome = state_of('nitpick_params [satisfy]\nlemma "p \\<or> \\<not> q" sorry').nitpick(Deadline(60))
    assert (outcome.verdict, outcome.counterexample) == (Verdict.REFUTED, {"p": "False", "q": "True"})


def test_a_lemma_can_be_opened_and_used(state_of):
    state = state_of('lemma "double (double m) = 4 * m" sorry')
    statement = state.read_term("double k = 2 * k")
    assert state.open_lemma(statement).apply("induct k; simp", Deadline(60)).solved
    given = state.with_lemma("double_eq", statement)
    assert given.apply("simp add: double_eq", Deadline(60)).solved
    assert given.open_lemma(state.read_term("double 7 = 14")).apply("simp add: double_eq", Deadline(60)).solved


def test_statements_are_shown_with_the_types_they_need(state_of):
    state = state_of('fun x where "x a = a"\nlemma "True" sorry')
    assert state.show_statement(state.read_term("double a + b = b + double a")) == "double a + b = b + double a"
    assert "nat" in state.show_statement(state.read_term("(a::nat) + b = b + a"))
    with pytest.raises(Rejected):
        state.read_term("double True")


@pytest.mark.parametrize("claim", ["have", "note refl then have"])
def test_a_goal_in_a_notepad_is_inducted_on_and_gets_no_lemma(theory_file, command, state_of, claim):
    body = f'notepad begin fix k :: nat {claim} "double k = 2 * k" sorry end'
    (result,) = command(theory_file(DOUBLE + body), "--json", "--backend", "isabelle").results
    assert result["status"] == "proved" and "induct k" in result["proof"]
    state = state_of(body)
    with pytest.raises(Rejected, match="notepad"):
        state.open_lemma(state.subgoals[0].term)


def test_each_goal_is_offered_the_facts_above_it_and_no_others(isabelle, load):
    def offered(body):
        return [[fact.name for fact in goal.state().context.facts()] for goal in load(isabelle, body).goals]

    first, second = 'lemma one: "(1::nat) < 2" sorry\n', 'lemma two: "(2::nat) < 3" sorry\n'
    last = 'hide_fact one\nlemma three: "(3::nat) < 4" sorry'
    assert offered(first + second + last) == [[], ["one"], ["two"]]
    assert offered(second + first) == [[], ["two"]]
