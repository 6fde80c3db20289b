"""Proofs about inductive relations: rule induction, inversion, derivations, witnesses and missing rules."""

import re

import pytest

from hol.deadline import Deadline
from proof_search import shrinking
from strategies.search import Stop

PATH = """inductive path :: "('a => 'a => bool) => 'a => 'a => bool" for r where
  "path r x x" | "r x y ==> path r y z ==> path r x z"
"""
MACHINE = """datatype job = Idle | Work | Then job job | Wait nat
inductive moves :: "job * nat => job * nat => bool" where
  "moves (Work, t) (Idle, Suc t)" | "moves (Then Idle b, t) (b, t)"
| "moves (a, t) (a', u) ==> moves (Then a b, t) (Then a' b, u)"
| "k <= t ==> moves (Wait k, t) (Idle, t)" | "t < k ==> moves (Wait k, t) (Wait k, Suc t)"
"""
GROWS = 'inductive grows :: "nat => nat => bool" where "grows n n" | "grows m n ==> grows m (n + n)"\n'
EVEN = 'inductive ev :: "nat => bool" where "ev 0" | "ev n ==> ev (n + 2)"\n'
WORDS = """datatype sign = L | R
inductive word :: "sign list => bool" where "word []" | "word u ==> word v ==> word (u @ L # v @ [R])"
"""


@pytest.fixture
def goal(backend, load):
    return lambda text: load(backend, f"{text} oops").goals[-1]


@pytest.mark.parametrize(
    "statement", ['"0 < m ==> grows m n ==> 0 < n"', 'assumes "0 < m" and "grows m n" shows "0 < n" using assms']
)
def test_the_induction_may_follow_a_later_premise(goal, proof_by, statement):
    assert "rotate_tac 1" in proof_by(goal(f"{GROWS}lemma {statement}"), "induct_rule")


def test_a_tuple_stays_one_in_a_rule_induction(backend, goal, proof_by):
    lifting = 'lemma "path moves (a, t) (b, u) ==> path moves (Then a c, t) (Then b c, u)"'
    proof = proof_by(goal(PATH + MACHINE + lifting), "induct_rule", "untuple", "build")
    assert ("split_format" if backend.name == "isabelle" else '"(a, t)" "(b, u)"') in proof


@pytest.mark.isabelle
def test_a_rule_is_not_printed_with_split_tuples_where_a_bare_induction_will_do(isabelle, load, monkeypatch):
    monkeypatch.setattr(shrinking, "_JITTER", 1.0)
    lemma = """lemmas by_parts = moves.induct[split_format(complete), induct pred]
        lemma assumes "moves (a, t) (b, u)" shows "a ~= Idle" using assms oops"""
    state = load(isabelle, MACHINE + lemma).goals[-1].state()
    steps = ("apply (induct a t b u rule: moves.induct[split_format(complete)])", "apply auto")
    assert shrinking.shrink(state, steps, Deadline(30)) == ("apply induct", "apply auto")


def test_a_constructor_term_stays_one(goal, proof_by):
    assert '"Wait k"' in proof_by(
        goal(
            """datatype job = Idle | Wait nat
            inductive ends :: "job => nat => nat => bool" where
              "ends Idle t t" | "k <= t ==> ends (Wait k) t t" | "ends (Wait k) (Suc t) u ==> ends (Wait k) t u"
            lemma "ends (Wait k) t u ==> k <= u\""""
        ),
        "induct_rule",
    )


@pytest.mark.parametrize("claims", ['"e m ==> even m" and "d n ==> odd n"', '"(e m --> even m) & (d n --> odd n)"'])
def test_mutual_relations_are_followed_together(backend, goal, proof_by, claims):
    if backend.name == "builtin" and "-->" in claims:
        pytest.skip("the engine's `rule` does not unify predicates")
    rules = 'inductive e :: "nat => bool" and d where "e 0" | "d n ==> e (Suc n)" | "e n ==> d (Suc n)"\n'
    assert "e_d.induct" in proof_by(goal(f"{rules}lemma {claims}"), "induct_rule")


@pytest.mark.parametrize(
    ("text", "instance"),
    [
        (f'{WORDS}lemma "word (u @ v) ==> word w ==> word (u @ v @ L # w @ [R])"', '[of "u @ v" w]'),
        (f'{EVEN}lemma "ev (m + n) ==> ev (Suc (Suc (m + n)))"', '[of "m + n"]'),
    ],
)
def test_a_rule_fits_up_to_grouping(goal, proof_by, text, instance):
    assert instance in proof_by(goal(text), "build")


def test_the_witness_of_a_derivation_is_printed(goal, proof_by):
    proof = proof_by(goal(f'{MACHINE}lemma "EX q. moves (Then Work b, t) q"'), "build")
    assert "exI[of _ " in proof and "Then Idle b" in proof


def test_the_split_is_on_what_decides_the_rule(goal, proof_by):
    progress = goal(f'{MACHINE}lemma "EX q. moves (Wait k, t) q"')
    assert proof_by(progress, "build") is None
    assert 'cases "' in proof_by(progress, "build", "decide")


def test_a_witness_is_found_by_testing(goal, proof_by):
    text = 'lemma "EX zs. length zs = length xs + length ys & hd (zs @ [0]) = hd (ys @ xs @ [0::nat])"'
    assert 'exI[of _ "ys @ xs"]' in proof_by(goal(text), "witness")


def test_a_lemma_is_used_forwards(goal, proof_by):
    text = f"""{GROWS}lemma bound: "grows m n ==> EX k. n = m + k" sorry
    lemma "grows a b ==> grows b c ==> a <= c\""""
    assert "bound[of a b]" in proof_by(goal(text), "forward")


MISSING = {
    "a step at the other end": (
        f'{PATH}lemma "path r a b ==> r b c ==> r c d ==> path r a d"',
        r"path r a c \<Longrightarrow> r c b \<Longrightarrow> path r a b",
    ),
    "lifting": (
        f'{PATH}{MACHINE}lemma "path moves (a, t) (Idle, u) ==> path moves (Then a b, t) (b, u)"',
        "path moves (Then ",
    ),
    "joining": (f'{WORDS}lemma "word u ==> word (u @ u)"', "word (xs @ ys)"),
    "one within another": (
        f"""{EVEN}inductive fours :: "nat => bool" where "fours 0" | "fours n ==> fours (Suc (Suc (n + 2)))"
        lemma "fours (n * n) ==> ev (Suc (Suc (n * n)))\"""",
        r"fours m \<Longrightarrow> ev m",
    ),
    "a result": (
        """inductive turned :: "nat list => nat list => bool" where
          "turned [] []" | "turned xs ys ==> turned (x # xs) (ys @ [x])"
        lemma "EX ys. turned xs ys & turned ys xs\"""",
        "turned xs (rev xs)",
    ),
}


@pytest.mark.parametrize("case", MISSING)
def test_a_missing_rule_becomes_a_lemma(goal, run, only, case):
    text, lemma = MISSING[case]
    own, moves = goal(text), ("simplify", "relate", "build", "untuple")
    conjectures = re.sub(r"\\<[lr]brakk>", "", " ".join(run(own, only(*moves)).conjectures))
    assert lemma in conjectures.replace(";", r" \<Longrightarrow>")
    assert run(own, only(*moves, "induct_rule", "induct")).stop is Stop.PROVED


def test_determinism_becomes_a_lemma(goal, run, only):
    text = """inductive half :: "nat => nat => bool" where "half 0 0" | "half m n ==> half (Suc (Suc m)) (Suc n)"
    lemma "half (k * k) a ==> half (k * k) b ==> a * k = b * k\""""
    report = run(goal(text), only("simplify", "determine", "induct", "specialise", "dissect"))
    assert report.stop is Stop.PROVED and report.lemmas[0].name == "half_unique"


def test_a_rule_may_put_two_empty_words_together(goal, proof_by):
    text = """datatype re = Eps | Cat re re
    inductive has :: "re => nat list => bool" where "has Eps []" | "has r u ==> has s v ==> has (Cat r s) (u @ v)"
    lemma "has r [] ==> has s [] ==> has (Cat r s) []\""""
    assert "has.intros(2)[of r" in proof_by(goal(text), "build")


def test_what_a_premise_denies_is_derived(goal, proof_by):
    assert "[of n]" in proof_by(goal(f'{EVEN}lemma "~ ev (Suc (Suc n)) ==> ev n ==> ev (Suc n)"'), "build")


def test_so_is_what_it_denies_of_every_value(goal, proof_by):
    assert "moves.intros(3)" in proof_by(goal(f'{MACHINE}lemma "ALL q. ~ moves (Then Work b, t) q ==> False"'), "build")


def test_a_hypothesis_fits_up_to_arithmetic(goal, proof_by):
    text = """inductive falls :: "nat => bool" where "falls 0" | "falls (n - 1) ==> falls n"
    lemma "falls n ==> falls (Suc n)\""""
    assert "falls.intros(2)" in proof_by(goal(text), "build")


def test_a_relation_without_recursion_is_inverted_at_a_variable(goal, proof_by):
    text = 'inductive small :: "nat => bool" where "small 0" | "small 1"\nlemma "small n ==> n * n = n"'
    assert 'ind_cases "small n"' in proof_by(goal(text), "specialise")


def test_the_cases_of_an_inversion_close_in_the_same_call(goal, proof_by):
    proof = proof_by(goal(f'{MACHINE}lemma "moves (Wait k, t) (j, u) ==> t <= u"'), "dissect")
    assert 'ind_cases "moves (Wait k, t) (j, u)"; auto' in proof


@pytest.mark.parametrize(("job", "is_loop"), [("Repeat j", True), ("Once j", False)])
def test_a_loop_gets_an_induction_of_its_own(goal, proof_by, job, is_loop):
    text = f"""datatype job = Once nat | Repeat nat
    inductive ends :: "job => nat => nat => bool" where "ends (Once j) t (t + j)" | "ends (Repeat j) t t"
    | "ends (Repeat j) (t + j) u ==> ends (Repeat j) t u"
    lemma "ends ({job}) t u --> t <= u\""""
    assert bool(proof_by(goal(text), "induct_loop")) == is_loop


@pytest.mark.isabelle
def test_a_derivation_within_a_definition_is_brought_out(isabelle, load, proof_by):
    text = f"""{GROWS}definition keeps where "keeps P = (ALL m n. P m & grows m n --> P n)"
    lemma "keeps (%n. 0 < n)" oops"""
    proof = proof_by(load(isabelle, text).goals[0], "expose", "induct_rule")
    assert "unfold keeps_def" in proof and "grows.induct" in proof


def test_a_witness_is_the_pattern_of_a_clause(goal, proof_by):
    text = """consts fine :: "nat => bool"
    datatype marked = Leaf | Node nat marked marked marked
    datatype plain = Tip | Fork plain plain plain
    fun bare where "bare Leaf = Tip" | "bare (Node k a b c) = Fork (bare c) (bare a) (bare b)"
    fun mark where "mark Leaf = 0" | "mark (Node k a b c) = k"
    lemma "fine k ==> EX t. bare t = Fork (bare x) (bare y) (bare z) & fine (mark t)\""""
    assert 'exI[of _ "Node k y z x"]' in proof_by(goal(text), "witness")


SUMS = """datatype tm = Nat nat | Flag bool | Add tm tm | If tm tm tm
inductive val :: "tm => bool" where "val (Nat n)" | "val (Flag b)"
inductive step :: "tm => tm => bool" where
  "step (Add (Nat m) (Nat n)) (Nat (m + n))" | "step a c ==> step (Add a b) (Add c b)"
| "step (If (Flag True) a b) a" | "step (If (Flag False) a b) b"
"""


def test_the_first_part_of_the_conclusion_is_inverted_first(goal, run, only):
    report = run(goal(f'{SUMS}lemma "val c ==> val a ==> val b ==> c ~= Add a b"'), only("dissect"))
    assert re.findall(r'ind_cases "val (\w)"', " ".join(report.steps)) == ["c"]


@pytest.mark.parametrize(
    ("text", "closing"),
    [
        (f'{SUMS}lemma "step t u ==> step t v ==> u = v"', "blast elim: step.cases"),
        (
            """inductive up :: "nat option => nat => nat => bool" where
              "k <= m ==> up (Some k) m m" | "m < k ==> up (Some k) (Suc m) n ==> up (Some k) m n"
            lemma "up k m a ==> up k m b ==> a = b\"""",
            "(linarith | blast)",
        ),
    ],
)
def test_uniqueness_is_shown_without_the_simplifier(goal, proof_by, text, closing):
    assert closing in proof_by(goal(text), "induct_rule", "dissect")


def test_a_derivation_is_planned_among_many_lemmas_too(builtin, load, proof_by):
    lemmas = "".join(f'lemma l{number}: "grows n (n * {number})" sorry\n' for number in range(250))
    goal = load(builtin, f'{GROWS}{EVEN}{lemmas}lemma "ev n ==> ev (Suc (Suc n))" oops').goals[-1]
    assert "ev.intros(2)" in proof_by(goal, "build")
