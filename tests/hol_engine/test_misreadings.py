"""Texts that are easy to read in a way that Isabelle does not. Each expectation is also run on Isabelle."""

import pytest

from hol.deadline import Deadline
from hol.errors import Unsupported
from hol.outline import Selection
from hol.source import Source
from hol.terms import schematics

EVEN = 'inductive even_number :: "nat => bool" where "even_number 0" | "even_number k ==> even_number (k + 2)"\n'
TWICE = 'definition twice :: "nat => nat" where "twice n = n + n"'
TREES = (
    "datatype 'a rope = Piece 'a | Knot \"'a rope\" \"'a rope\"\n"
    "datatype 'a stack = Floor | On 'a \"'a stack\"\n"
    "datatype 'a sheaf = Sheaf \"'a list\" nat\n"
)


def closes(backend, load, text, proof):
    """Whether `proof` finishes the first hole."""
    state = load(backend, text).goals[0].state()
    after = state.run(proof, Deadline(30))
    return after is not None and after.solved


@pytest.mark.parametrize(
    ("text", "proof"),
    [
        (EVEN + 'lemma assumes "even_number k" shows "ALL k. even_number k" sorry', "apply (safe, rule assms)"),
        (EVEN + 'lemma assumes "even_number k" shows "!!k. even_number k" sorry', "apply (auto simp: assms)"),
        (
            'lemma "!!j::nat. j = 7 ==> i + j = i + 7" proof (induct i) case 0 then show ?case by simp\n'
            'next case (Suc h) have "h = 7" sorry oops',
            "using Suc.prems apply simp",
        ),
        (
            'lemma assumes "j = (7::nat)" shows "i + j = j + i" proof (induct i arbitrary: j)\n'
            'case 0 have "j = 7" sorry oops',
            "using assms apply simp",
        ),
        (
            'lemma assumes "j = (7::nat)" shows True proof - note assms moreover note assms fix j :: nat\n'
            'have True by simp ultimately have "j = 7" sorry oops',
            "apply simp",
        ),
        (TREES + 'lemma "size (Piece c) = 0" sorry', "apply simp"),
        ('lemma "n <= (k::nat) ==> n = 0" sorry', "apply (induct n arbitrary: n) apply auto"),
    ],
)
def test_a_false_goal_stays_open(backend, load, text, proof):
    assert not closes(backend, load, text, proof)


@pytest.mark.parametrize(
    ("text", "proof"),
    [
        (TREES + 'lemma "size (Knot (Piece c) (Piece d)) = 3" sorry', "apply simp"),
        (TREES + 'lemma "size (On c Floor) = 1" sorry', "apply simp"),
        ("lemma \"Suc 0 # '''' = [1]\" sorry", "apply simp"),
        ('consts c :: nat inductive p :: "nat => bool" where "p c" for c lemma "p 1" sorry', "apply (rule p.intros)"),
        (TREES + 'lemma "size (Sheaf [c, d] 9) = 3" sorry', "apply simp"),
        ('datatype (discs_sels) gate = Open nat | Shut nat lemma "is_Open (Open 1)" sorry', "apply simp"),
        (
            'lemma "!!j::nat. j = 7 ==> i + j = i + 7" proof (induct i) case 0 then show ?case by simp\n'
            'next case (Suc h) have "j = 7" sorry oops',
            "using Suc.prems apply simp",
        ),
        (
            'lemma "(i::nat) < j | j <= i" proof (cases "i < j") case False have "~ i < j" sorry oops',
            "apply (rule False)",
        ),
        (
            'fun pos :: "nat => nat => bool" where "pos (Suc i) (Suc j) = True" | "pos _ _ = False"\n'
            'lemma "pos i 0 = False" sorry',
            "apply (rule pos.simps(3))",
        ),
    ],
)
def test_a_true_goal_closes(backend, load, text, proof):
    assert closes(backend, load, text, proof)


@pytest.mark.parametrize(("method", "rest"), [("-", "p n"), ("(cases n)", "n = 0 ==> p n"), ("(induct n)", "p 0")])
def test_chained_facts_follow_the_premises(backend, load, method, rest):
    text = f'lemma assumes b shows "a ==> p (n::nat)" using assms apply {method} sorry'
    state = load(backend, text).goals[0].state()
    assert state.subgoals[0].term is state.read_term(f"a ==> b ==> {rest}")


def test_an_induction_on_two_claims_leaves_a_subgoal_for_each(backend, load):
    state = load(backend, 'lemma "p (n::nat)" "q n" apply (induct n) sorry').goals[0].state()
    expected = ["p 0", "q 0", "!!n. p n ==> q n ==> p (Suc n)", "!!n. p n ==> q n ==> q (Suc n)"]
    assert [subgoal.term for subgoal in state.subgoals] == list(map(state.read_term, expected))


def test_an_induction_rule_keeps_the_condition_of_a_call(backend, load):
    text = 'function f :: "nat => bool" where "f n = (ALL k<n. f k)" by auto termination sorry lemma "P (n::nat)" sorry'
    state = load(backend, text).goals[-1].state()
    (case,) = state.run("apply (induct n rule: f.induct)", Deadline(30)).subgoals
    assert case.term is state.read_term("!!n. (!!k. k < n ==> P k) ==> P n")


@pytest.mark.parametrize("step", ["unfolding twice_def", "apply (simp only: twice_def)"])
@pytest.mark.parametrize(
    ("goal", "rest"),
    [
        ("p (twice 2) | ~ ~ True", "p (2 + 2 :: nat) | ~ ~ True"),
        ("n = k --> p (if True then twice n else 0)", "n = k --> p (if True then n + n else 0 :: nat)"),
    ],
)
def test_named_rules_apply_alone(backend, load, step, goal, rest):
    after, expected = load(backend, f'{TWICE} lemma "{goal}" {step} sorry lemma "{rest}" sorry').goals
    assert after.state().subgoals == expected.state().subgoals


@pytest.mark.parametrize("method", ["simp", "simp_all", "auto", "clarsimp", "safe"])
def test_inserting_facts_is_no_progress(backend, load, method):
    state = load(backend, "lemma assumes p shows q sorry").goals[0].state()
    assert state.run(f"using assms apply {method}", Deadline(30)) is None


def test_cases_leaves_a_rules_own_equations(backend, load):
    text = 'inductive above where "m = (j::nat) ==> above m" lemma assumes "above k" shows p using assms'
    (subgoal,) = load(backend, f"{text} apply cases sorry").goals[0].state().subgoals
    assert (len(subgoal.params), len(subgoal.premises)) == (1, 1)


def test_an_equation_with_a_new_variable_on_its_right_rewrites_nothing(backend, load):
    claim = "(!!i j. g (i::nat) = (g j :: nat)) ==> p (g (Suc k)) & True"
    state = load(backend, f'lemma "{claim}" sorry').goals[0].state()
    (subgoal,) = state.run("apply simp", Deadline(30)).subgoals
    assert not schematics(subgoal.conclusion)


def test_unfolding_needs_no_arguments(backend, load):
    text = f'{TWICE} lemma "p (%n::nat. n + n) ==> p twice" sorry'
    load(backend, text).goals[0].replay("unfolding twice_def by assumption", (), Deadline(30))
    assert not closes(backend, load, text, "apply (simp only: twice_def)")


def test_ml_may_make_a_second_declaration_right(backend, load):
    text = f'{TWICE} setup \\<open>Sign.add_path "again"\\<close> {TWICE} lemma True sorry'
    assert not load(backend, text).errors


def test_document_tags_mean_nothing(backend, tmp_path):
    text = f'theory %visible T imports Main begin {TWICE} lemma %a %"b c" zero: "twice 0 = 0" sorry %d end'
    (goal,) = backend.load(Source(tmp_path / "T.thy", text), Selection()).goals
    assert goal.hole.block.name == "zero"
    assert goal.state().run("apply %e (simp add: twice_def)", Deadline(30)).solved


def test_unfolding_keeps_a_facts_variables_apart(backend, load):
    text = (
        'definition small :: "nat => bool" where "small x = (x < 2)"\n'
        'lemma both: "small y ==> small x ==> x + y < 3" by (simp add: small_def)\n'
        'lemma "False" using both unfolding small_def sorry'
    )
    (fact,) = load(backend, text).goals[0].state().chained
    assert str(fact).count("?x") == str(fact).count("?y") == 2


@pytest.mark.parametrize(
    "text",
    [
        'lemma assumes "j = (7::nat)" shows True proof - from assms have "j = 7" for j :: nat sorry oops',
        'lemma "(case xs of [] => case ys of [] => 1 | _ => 2 | _ => 3) = (0::nat)" sorry',
        'datatype knot = Knot "knot option"\n'
        'primrec turns where "turns (Knot k) = (case map_option turns k of None => 0 | Some n => Suc n)"\n'
        'lemma "turns (Knot None) = 0" sorry',
        'datatype (plugins del: size) gate = Open | Shut lemma "case g of Open => True | Shut => False" sorry',
        'datatype gate = Open | Shut lemma "rec_gate = f" sorry',
        'inductive_set odds where "(1::nat) : odds" lemma "oddsp 1" sorry',
        'typedef two = "{0::nat, 1}" by auto lemma "Rep_two t < 2" sorry',
        'lemma "(3::nat) choose 1 = 3" sorry',
        'typedecl gate lemma "size (g :: gate) = size g" sorry',
        'lemma "ALL _<n. p" sorry',
        'lemma "case n of 0 => p | _ => q" sorry',
        'definition "(same :: nat => nat) x = x" lemma "same 1 = 1" sorry',
        'definition "0 < x ==> same x = (x::nat)" lemma "same 1 = 1" sorry',
        'hide_const (open) List.rev lemma "rev [a] = [a]" sorry',
        'fun one :: "nat => nat" where "one n = 1" lemma True using Scratch.simps sorry',
        'lemma "(i::nat) <= j ==> k <= l ==> i <= l" apply (rule order_trans) sorry',
        'lemma assumes "p & q" shows p using assms apply (erule conjE) sorry',
        'lemma "ALL k:S. p (Suc k)" apply (rule ballI) apply (case_tac "k::nat") sorry',
        'lemma "length xs = k" apply (induct xs arbitrary: k) apply (case_tac k) sorry',
        'lemma "ALL n:S. ALL n::nat. p n & q" apply (rule ballI) apply (rule allI) apply (case_tac n) sorry',
        TWICE + ' lemma "map twice xs = [twice n]" apply (subst twice_def) sorry',
        TWICE + ' lemma "(EX k. twice k = n) & twice n = 0" apply (subst twice_def) sorry',
        'lemma "p (n::nat)" apply (cases rule: nat.induct)? sorry',
        'declare [[simproc add: finite_Collect]] lemma "p & True" apply simp sorry',
        "hide_fact List.append_Nil2 lemma True using append_Nil2 sorry",
        'no_type_notation sum (infixr "+" 10) type_notation prod (infixr "+" 10) lemma "x = (y :: nat + nat)" sorry',
        'consts hole :: "\'a::{}" lemma "hole = hole" sorry',
        'default_sort finite lemma "finite (A :: \'a set)" sorry',
        "lemma \"(x :: 'a :: order) = (y :: 'a :: zero)\" sorry",
        'lemma "p x = q x & r" apply auto subgoal sorry oops',
        'function f :: "nat => nat" where "f n = foldl (%a k. a + f k) 1 [0..<n]" by auto termination sorry',
        "declare conj_cong [fundef_cong]\n"
        'function f :: "nat => bool" where "f n = (0 < n & f (n - 1))" by auto termination sorry',
    ],
)
def test_the_engine_refuses_the_goal_and_not_the_theory(builtin, load, text):
    with pytest.raises(Unsupported):
        load(builtin, text).goals[0].state()
