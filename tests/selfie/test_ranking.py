from itertools import islice

import pytest

from hol.deadline import Deadline
from selfie.library import BUNDLED, read_heuristics
from selfie.ranking import Judge
from selfie.syntax import Text

DEFINITIONS = """
fun add :: "nat list => nat => nat" where "add [] a = a" | "add (x # xs) a = add xs (a + x)"
definition total where "total a xs = add xs a"
fun half :: "nat => nat" where "half (Suc (Suc n)) = Suc (half n)" | "half _ = 0"
inductive ev :: "nat => bool" where "ev 0" | "ev n ==> ev (Suc (Suc n))"
datatype a = A b | Z and b = B a
fun f :: "a => nat" and g :: "b => nat" where "f (A y) = g y" | "f Z = 0" | "g (B x) = f x"
"""


def best(state, count=10):
    return list(islice(Judge(state).suggestions(Deadline(60)), count))


@pytest.mark.parametrize(
    ("statement", "expected"),
    [
        ('"add xs a = a + sum_list xs"', "induct xs arbitrary: a"),
        ('"total a xs = a + sum_list xs"', "induct xs arbitrary: a"),
        ('"half n <= n"', "induct n rule: half.induct"),
        ('"ev n ==> 2 * half n = n"', "induct n rule: ev.induct"),
        ('"f x = 0" and "g y = 0"', "induct x and y"),
    ],
)
def test_the_natural_induction_is_among_the_first(backend, load, statement, expected):
    state = load(backend, f"{DEFINITIONS}lemma {statement} sorry").goals[0].state()
    assert state.apply(expected, Deadline(60)).keys in [suggestion.state.keys for suggestion in best(state, 2)]


@pytest.mark.isabelle
@pytest.mark.parametrize(
    ("body", "expected"),
    [
        (
            'fun thirds :: "nat => unit" where "thirds (Suc (Suc (Suc n))) = thirds n" | "thirds _ = ()"\n'
            'lemma "(n::nat) mod 3 < 3"',
            "induct n rule: thirds.induct",
        ),
        (
            "datatype t = L | N t instantiation t :: plus begin\n"
            'fun plus_t where "plus_t (N a) (N b) = N (plus_t a b)" | "plus_t _ _ = L"\n'
            'instance .. end lemma "(x::t) + y = y + x"',
            "induct x y rule: plus_t.induct",
        ),
        (
            f'{DEFINITIONS}lemma "P (x::a)" and "Q (y::b)"',
            "induct x and y rule: f_g.induct",
        ),
    ],
    ids=["a function that is there for its rule", "a class's operation", "a mutual rule with no call"],
)
def test_a_rule_is_offered_though_the_goal_does_not_call_its_function(isabelle, load, body, expected):
    state = load(isabelle, f"{body} sorry").goals[0].state()
    assert state.apply(expected, Deadline(60)).keys in [suggestion.state.keys for suggestion in best(state)]


ROSES = """
datatype rose = Rose "rose list"
primrec buds :: "rose => nat" and all_buds :: "rose list => nat" where
  "buds (Rose ts) = Suc (all_buds ts)" | "all_buds [] = 0" | "all_buds (t # ts) = buds t + all_buds ts"
"""
PARITY = """
fun e :: "nat => bool" and d :: "nat => bool" where "e 0 = True" | "d 0 = False" | "e (Suc n) = d n" | "d (Suc n) = e n"
"""


@pytest.mark.isabelle
@pytest.mark.parametrize(
    ("body", "expected"),
    [
        (f'{DEFINITIONS}lemma "f x = 0 & g y = 0"', "induct_tac x and y"),
        (f'{DEFINITIONS}lemma "g y = 0 & f x = 0"', "induct_tac y and x"),
        (f'{PARITY}lemma "e n = even n & d m = odd m"', "induct_tac n and m rule: e_d.induct"),
        (
            f'{ROSES}lemma "0 < buds t" and "length ts <= all_buds ts"',
            "induct t and ts rule: buds.induct all_buds.induct",
        ),
        (
            f'{ROSES}lemma "length ts <= all_buds ts & 0 < buds t"',
            "induct_tac ts and t rule: all_buds.induct buds.induct",
        ),
        ('lemma "ALL xs. rev (rev xs) = xs" apply (rule allI)', "induct_tac xs"),
    ],
    ids=["conjunction", "other order", "mutual functions", "nested type", "nested conjunction", "bound variable"],
)
def test_claims_that_need_each_other_and_bound_variables_get_an_induction(isabelle, load, body, expected):
    state = load(isabelle, f"{body} sorry").goals[0].state()
    assert state.apply(expected, Deadline(60)).keys in [suggestion.state.keys for suggestion in best(state, 5)]


def test_equal_results_count_once_and_scores_fall(builtin, load):
    suggestions = best(
        load(builtin, DEFINITIONS + 'lemma "add (xs @ ys) a = add ys (add xs a)" sorry').goals[0].state()
    )
    assert len({suggestion.state.keys for suggestion in suggestions}) == len(suggestions) > 3
    assert [s.score for s in suggestions] == sorted((s.score for s in suggestions), reverse=True)


def test_twenty_variables_give_few_candidates(builtin, load):
    lists = " @ ".join(f"x{number}" for number in range(20))
    state = load(builtin, f'{DEFINITIONS}lemma "add ({lists}) a >= a" sorry').goals[0].state()
    assert 10 <= len(Judge(state).scored(Deadline(60))) < 200


@pytest.mark.isabelle
def test_library_rules_and_locale_definitions_are_offered(isabelle, load):
    closure, local = load(
        isabelle,
        'lemma assumes "rtranclp r (a, b) (c, d)" shows "P a c" sorry\nlocale l = fixes k :: nat begin\n'
        'fun w where "w (Suc (Suc n)) = k + w n" | "w _ = 0"\nlemma "w n <= k * n" sorry\nend',
    ).goals
    methods = [suggestion.method for suggestion in best(closure.state().run("using assms", Deadline(60)))]
    assert any("converse_rtranclp_induct2" in method for method in methods)
    assert best(local.state())[0].method == "induct n rule: w.induct"


def test_a_heuristic_that_is_stopped_on_one_candidate_counts_for_none(builtin, load):
    slow_on_rules = "forall r : rule. " + "forall o : term_occ. " * 9 + "True"
    text = f'heuristic late "Why." := {slow_on_rules}\nheuristic always weight 2 "Why." := True'
    state = load(builtin, DEFINITIONS + 'lemma "half n <= n + m" sorry').goals[0].state()
    judge = Judge(state, read_heuristics([Text(BUNDLED / "h.selfie", text)]))
    unweighted = Judge(state, judge.heuristics[1:])
    assert judge.scored(Deadline(60)) == unweighted.scored(Deadline(60))
    assert judge.undecided == {"late"}
    lazily = (Judge(state, own.heuristics).suggestions(Deadline(60)) for own in (judge, unweighted))
    with_it, without_it = ([(own.method, own.score) for own in suggestions] for suggestions in lazily)
    assert with_it == without_it


def test_suggestions_come_with_the_best_score_first(builtin, load):
    state = load(builtin, DEFINITIONS + 'lemma "add (xs @ ys) (half a) = add ys (b + add xs a)" sorry').goals[0].state()
    scores = [suggestion.score for suggestion in best(state, 100)]
    assert len(scores) > 10 and scores == sorted(scores, reverse=True)


LISTS = "length xs = length ys ==> length ys = length zs ==> P xs ys zs"
MUTUAL = 'inductive e and o1 :: "nat => bool" where "e 0" | "e n ==> o1 (Suc n)" | "o1 n ==> e (Suc n)"\n'
SCHEME = """fun two :: "nat list => nat" where "two (x # y # zs) = two zs" | "two _ = 0"
lemma "length (rev xs) <= length (xs :: nat list)" by (induct xs rule: two.induct) auto
"""


@pytest.mark.isabelle
@pytest.mark.parametrize(
    ("above", "statement", "expected"),
    [
        ("", f'"{LISTS}"', "induct xs ys zs rule: list_induct3"),
        ("", '"P (length (xs @ ys)) xs"', 'induct n == "length (xs @ ys)" arbitrary: xs ys'),
        ("", '"P (x :: a)"', 'induct "size x" arbitrary: x rule: less_induct'),
        (MUTUAL, '"e n ==> P n" and "o1 m ==> Q m"', "induct rule: e_o1.inducts"),
        (SCHEME, '"length (tl xs) <= length (xs :: nat list)"', "induct xs rule: two.induct"),
        ("", '"n <= (h (n :: nat) :: nat)"', 'induct "h n" arbitrary: n rule: less_induct'),
        ("", '"P (p :: bool * bool) (xs :: bool list)"', "induct p"),
    ],
    ids=["three lists", "defining equation", "complete", "mutual", "precedent", "unknown function", "no recursion"],
)
def test_rarer_inductions_are_offered(isabelle, load, above, statement, expected):
    state = load(isabelle, f"{DEFINITIONS}{above}lemma {statement} sorry").goals[0].state()
    assert state.apply(expected, Deadline(60)).keys in [suggestion.state.keys for suggestion in best(state, 30)]
