"""Kinds of goal that one move, or one view of the facts, brings within reach."""

import pytest

from proof_search.facts.pool import FactPool

MONOID = """locale joining = fixes join :: "'a => 'a => 'a" and empty :: 'a
  assumes regroup: "join (join x y) z = join x (join y z)" and drop: "join empty x = x"
begin
fun whole :: "'a list => 'a" where "whole [] = empty" | "whole (x # xs) = join x (whole xs)"
lemma a: "whole [] = empty" sorry
lemma b: "whole [x] = join x empty" sorry
lemma c: "whole [x, y] = join x (join y empty)" sorry
lemma "whole (xs @ ys) = join (whole xs) (whole ys)" oops
end"""
STEPS = """datatype walk = Halt | Up walk | Down walk
inductive reaches :: "walk => nat => nat => bool" where
  "reaches Halt n n" | "reaches w (Suc m) n ==> reaches (Up w) m n" | "reaches w m n ==> reaches (Down w) (Suc m) n"
"""


@pytest.mark.isabelle
def test_the_assumptions_of_a_locale_are_advised_although_they_have_no_constant(isabelle, load, proof_by):
    proof = proof_by(load(isabelle, MONOID).goals[-1], "induct", "advise")
    assert "regroup" in proof and "drop" in proof


@pytest.mark.isabelle
def test_a_theorem_that_a_function_equals_itself_is_no_candidate(isabelle, load):
    context = load(isabelle, MONOID).goals[-1].state().context
    assert context.fact("whole.cong")
    assert {candidate.name for candidate in FactPool(context).lemmas if "cong" in candidate.name} == set()


def test_parameters_after_a_premise_do_not_keep_the_search_from_the_goal(backend, load, proof_by):
    text = """fun sink :: "nat => nat => nat" where "sink 0 m = m" | "sink (Suc n) m = sink n (m - 1)"
    lemma "0 < (k :: nat) ==> (!!m. sink n m = m - n)" oops"""
    assert "induct" in proof_by(load(backend, text).goals[0], "induct")


def test_an_equation_is_used_from_right_to_left(backend, load, proof_by):
    text = """consts f :: "nat => nat => nat" g :: "nat => nat"
    lemma law: "g (g (f x y)) = f (g y) x" sorry
    lemma "EX z. g z = f (g a) b" oops"""
    goal = load(backend, text).goals[-1]
    assert proof_by(goal, "rewrite") is None
    assert "law[symmetric]" in proof_by(goal, "flip")


def test_a_derivation_is_built_from_the_rules(backend, load, proof_by):
    goal = load(backend, f'{STEPS}lemma "EX n. reaches (Up (Down Halt)) m n" oops').goals[0]
    assert proof_by(goal) is None
    assert "reaches.intros" in proof_by(goal, "derive")


def test_the_premise_that_has_a_constructor_is_the_one_that_is_inverted(backend, load, proof_by):
    goal = load(backend, f'{STEPS}lemma "reaches w m n ==> reaches w m k ==> n = k" oops').goals[0]
    assert "ind_cases" in proof_by(goal, "induct", "specialise")


@pytest.mark.isabelle
@pytest.mark.parametrize(
    "statement",
    ["4 * (SUM i :: nat <= n. i ^ 3) = (n * (n + 1)) ^ 2", "5 dvd (int n) ^ 5 - int n"],
)
def test_polynomials_are_multiplied_out(isabelle, load, proof_by, statement):
    assert proof_by(load(isabelle, f'lemma "{statement}" oops').goals[0], "induct", "expand")


@pytest.mark.isabelle
def test_a_closure_is_lifted_by_one_step_of_transitivity(isabelle, load, proof_by):
    text = """inductive near :: "nat list => nat list => bool" where
      "near (x # y # zs) (y # x # zs)" | behind[intro]: "near xs ys ==> near (x # xs) (x # ys)"
    lemma "equivclp near xs ys ==> equivclp near (x # xs) (x # ys)" oops"""
    assert "equivclp_trans" in proof_by(load(isabelle, text).goals[0], "induct", "chain")


@pytest.mark.isabelle
def test_a_premise_is_inverted_although_every_rule_fits_it(isabelle, load, proof_by):
    text = """inductive has :: "nat => nat list => bool" where "has x (x # xs)" | "has x xs ==> has x (y # xs)"
    lemma "has x (y # xs) ==> x = y | has x xs" oops"""
    assert "ind_cases" in proof_by(load(isabelle, text).goals[0], "specialise")


def test_two_premises_of_one_predicate_do_not_keep_another_from_being_inverted(backend, load, proof_by):
    text = """inductive few :: "nat list => bool" where "few []" | "few [n]"
    inductive low :: "int => bool" where "low 9" | "low (n + 1) ==> low n"
    lemma "low a ==> low b ==> few xs ==> length xs < 2" oops"""
    assert "few.cases" in proof_by(load(backend, text).goals[0], "invert")


def test_a_split_follows_the_patterns_of_the_users_rules(backend, load, proof_by):
    text = """consts blend :: "nat list => nat list => nat list"
    lemma first[simp]: "blend (x # xs) [] = [x]" sorry
    lemma second[simp]: "blend (x # xs) (y # ys) = y # xs" sorry
    lemma "blend (a # b) c ~= []" oops"""
    assert "cases c" in proof_by(load(backend, text).goals[-1], "cases")


@pytest.mark.isabelle
def test_a_subgoal_is_split_on_the_condition_of_its_hypothesis(isabelle, load, proof_by):
    goal = load(isabelle, 'lemma "(0 < k ==> f k = (1 :: nat)) ==> g (f k ^ k) = g 1" oops').goals[0]
    assert proof_by(goal) is None
    assert "cases" in proof_by(goal, "guard")


def test_a_function_that_is_kept_from_the_simplifier_is_unfolded_once(backend, load, proof_by):
    text = """fun halvings :: "nat => nat" where "halvings n = (if n < 2 then 0 else Suc (halvings (n div 2)))"
    declare halvings.simps[simp del]
    lemma "halvings n <= n" oops"""
    goal = load(backend, text).goals[0]
    assert proof_by(goal, "induct") is None
    assert "subst halvings.simps" in proof_by(goal, "induct", "substitute")


@pytest.mark.isabelle
def test_a_numeral_meets_the_clause_for_a_successor(isabelle, load, proof_by):
    text = """fun twice :: "nat => nat list => nat list" where
      "twice 0 xs = xs" | "twice (Suc n) xs = twice n (xs @ xs)"
    lemma "length (twice 2 xs) = 4 * length xs" oops"""
    goal = load(isabelle, text).goals[0]
    assert proof_by(goal) is None
    assert "numeral_eq_Suc" in proof_by(goal, "unary")


def test_the_last_rule_of_a_derivation_is_applied_before_its_premise_is_proved(backend, load, proof_by):
    text = """inductive level :: "nat list => bool" where "level []" | "length xs = length (rev xs) ==> level (0 # xs)"
    lemma "level (0 # ys)" oops"""
    goal = load(backend, text).goals[0]
    assert proof_by(goal) is None
    assert "rule level.intros(2)" in proof_by(goal, "introduce")


@pytest.mark.isabelle
def test_a_witness_is_built_from_that_of_the_hypothesis(isabelle, load, proof_by):
    text = """inductive_set made :: "nat set" where "1 : made" | "n : made ==> 3 * n : made"
    lemma "n : made ==> EX k. 3 ^ k = n" oops"""
    goal = load(isabelle, text).goals[0]
    assert proof_by(goal, "induct") is None
    assert 'exI[of _ "Suc k"]' in proof_by(goal, "induct", "witness")


@pytest.mark.isabelle
def test_the_definition_of_a_class_operation_at_one_type_is_advised(isabelle, load, proof_by):
    text = """instantiation list :: (uminus) uminus begin definition flipped_def: "uminus = rev" instance .. end
    lemma "length (- (xs :: int list)) = length xs" oops"""
    assert "flipped_def" in proof_by(load(isabelle, text).goals[0], "advise")


@pytest.mark.isabelle
def test_a_rule_for_an_operation_at_one_type_does_not_count_for_another(isabelle, load):
    text = """lemma of_options[simp]: "size (x :: nat option) = 7" sorry
    lemma of_lists: "size (x :: nat list) = 7" sorry
    lemma "True" oops"""
    context = load(isabelle, text).goals[-1].state().context
    assert [context.fact(name)[0].is_simp for name in ("of_options", "of_lists")] == [True, False]


def test_a_variable_that_differs_from_a_constructor_term_is_split(backend, load, proof_by):
    text = 'lemma "[] ~= xs ==> EX y ys. p (y # ys) = p xs" oops'
    assert "cases xs" in proof_by(load(backend, text).goals[0], "cases")


@pytest.mark.isabelle
@pytest.mark.parametrize(
    ("statement", "law"),
    [
        ("(y :: 'a :: field) ~= 0 ==> x / y + z = (x + z * y) / y", "field_simps"),
        ("Suc n mod k ~= 0 ==> Suc n mod k = Suc (n mod k)", "mod_Suc"),
    ],
)
def test_a_quotient_or_remainder_brings_its_laws(isabelle, load, proof_by, statement, law):
    goal = load(isabelle, f'lemma "{statement}" oops').goals[0]
    assert proof_by(goal) is None
    assert law in proof_by(goal, "algebra")


@pytest.mark.isabelle
def test_a_polynomial_equation_follows_from_multiples_of_its_premises(isabelle, load, proof_by):
    goal = load(isabelle, 'lemma "x ^ 2 + x + y = (0 :: int) ==> x ^ 3 + x * y = x + y" oops').goals[0]
    assert proof_by(goal) is None
    assert proof_by(goal, "expand") == "by algebra"


@pytest.mark.isabelle
def test_a_subgoal_on_which_the_simplifier_loops_is_tried_without_it(isabelle, load, proof_by):
    text = """consts grow :: "nat => nat" fine :: "nat => bool"
    lemma unending[simp]: "grow n = grow (Suc n)" sorry
    lemma "ALL n. fine n --> p n ==> fine (grow a) ==> EX n. p n" oops"""
    goal = load(isabelle, text).goals[-1]
    assert proof_by(goal) is None
    assert proof_by(goal, "unaided") == "by blast"


@pytest.mark.isabelle
def test_what_a_datatype_states_for_the_code_generator_is_no_candidate(isabelle, load):
    context = load(isabelle, 'datatype coin = Heads | Tails lemma "True" oops').goals[0].state().context
    assert context.fact("term_of_coin_triv")
    assert [candidate.name for candidate in FactPool(context).lemmas] == []


@pytest.mark.isabelle
@pytest.mark.parametrize(
    ("statement", "move", "step"),
    [
        ("(16::nat) < fact 4", "compute", "code_simp"),
        ("3 <= n ==> Suc n ^ 2 <= 2 * n ^ 2", "expand", "le_Suc_ex"),
        ("3 <= n ==> Suc (n + n) <= n * n", "expand", "le_Suc_ex"),
        ("n mod 3 = 1 ==> Suc n mod 3 = 2", "expand", "mod_Suc"),
        ("3 dvd n ^ 3 + 2 * n ==> 3 dvd Suc n ^ 3 + 2 * Suc n", "expand", "presburger"),
    ],
)
def test_powers_and_products_are_worked_out(isabelle, load, proof_by, statement, move, step):
    goal = load(isabelle, f'lemma "{statement}" oops').goals[0]
    assert step in proof_by(goal, move)


def test_a_lemma_that_rivals_a_clause_is_used_before_the_simplifier(backend, load, proof_by):
    text = """consts blur :: "nat => nat"
    fun seen :: "nat option => nat" where "seen None = 0" | "seen (Some n) = blur n"
    lemma sharp: "seen (Some n) = n + seen None" sorry
    lemma "n <= seen (Some n)" oops"""
    assert "subst sharp" in proof_by(load(backend, text).goals[-1], "substitute")
