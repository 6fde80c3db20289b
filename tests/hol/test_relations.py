"""The tester runs the rules of inductive relations."""

from itertools import product

import pytest

from hol.backend import Verdict
from hol.deadline import Deadline
from hol.evaluation.testing import Tester
from hol.logic import dest_rule

DEFINITIONS = r"""
inductive path :: "('a => 'a => bool) => 'a => 'a => bool" for r where
  "path r x x" | "r x y ==> path r y z ==> path r x z"
inductive counted :: "('a => 'a => bool) => nat => 'a => 'a => bool" for r where
  "counted r 0 x x" | "counted r n x y ==> r y z ==> counted r (Suc n) x z"
inductive odd_one :: "nat => bool" and even_one :: "nat => bool" where
  "even_one 0" | "even_one n ==> odd_one (n + 1)" | "odd_one n ==> even_one (Suc n)"
datatype sign = L | R
inductive_set balanced :: "sign list set" where
  "[] : balanced" | "u : balanced ==> L # u @ [R] : balanced" | "u : balanced ==> v : balanced ==> u @ v : balanced"
datatype com = Skip | Put nat nat | Seq com com | Drain nat | Either com com
inductive runs :: "com * (nat => nat) => (nat => nat) => bool" where
  "runs (Skip, s) s"
| "runs (Put x n, s) (s(x := n))"
| "runs (a, s) t ==> runs (b, t) u ==> runs (Seq a b, s) u"
| "s x = 0 ==> runs (Drain x, s) s"
| "s x > 0 ==> runs (Drain x, s(x := s x - 1)) t ==> runs (Drain x, s) t"
| "runs (a, s) t ==> runs (Either a b, s) t"
| "runs (b, s) t ==> runs (Either a b, s) t"
inductive rising :: "nat => bool" where "rising (Suc n) ==> rising n" | "rising 100000"
inductive guessed :: "nat => bool" where "m * m = 10000 + n ==> guessed n"
consts secret :: "nat => bool"
inductive hidden :: "nat => bool" where "hidden 0" | "secret n ==> hidden n"
inductive headed :: "nat list => bool" where "hd xs = 1 ==> headed xs"
inductive below :: "nat => bool" where "(!!m. m < n ==> below m) ==> n ~= 3 ==> below n"
lemma True sorry
"""
CASES = {
    Verdict.REFUTED: [
        "path r x y ==> path r y x",
        "path r x y ==> x = y | r x y",
        "counted r n x y ==> counted r n y z ==> counted r n x z",
        "(x, y) : s^* ==> (x, y) : s^+",
        "even_one n ==> n mod 4 = 0",
        "even_one n",
        "w : balanced ==> rev w : balanced",
        "w : balanced ==> length w < 6",
        "runs p t ==> runs p u ==> t = u",
        "runs (Seq a b, s) t ==> runs (Seq b a, s) t",
        "EX t. runs (c, s) t & t x = s x",
        "below n",
        "v : set ws ==> EX us vs. ws = us @ v # vs & v ~: set us & v ~: set vs",
        "(f :: nat => nat)(x := 1) = f",
    ],
    Verdict.PASSED: [
        "path r x y ==> path r y z ==> path r x z",
        "path r x y ==> EX n. counted r n x y",
        "r x y ==> counted r n y z ==> counted r (Suc n) x z",
        "(x, y) : s^+ ==> (x, y) : s^*",
        "even_one n = (n mod 2 = 0)",
        "odd_one m ==> odd_one n ==> even_one (m + n)",
        "u @ v : balanced ==> u @ L # R # v : balanced",
        "EX t. runs (c, s) t",
        "runs (Seq (Seq a b) c, s) t ==> runs (Seq a (Seq b c), s) t",
        "ALL t. runs (Drain x, s) t --> t x = 0",
        "below n = (n < 3)",
        "v : set ws ==> EX us vs. ws = us @ v # vs & v ~: set us",
        "(f :: nat => nat)(x := 1, x := f x) = f",
    ],
    # Each is true, or true for some reading of what is unspecified, and no finite search shows it.
    Verdict.UNTESTABLE: [
        "rising 0",
        "guessed 0",
        "hidden 1",
        "hidden n ==> n = 0",
        "headed []",
        "(%n::nat. n + 0) = (%n. n)",
    ],
}


@pytest.fixture
def outcome(backend, load):
    state = load(backend, DEFINITIONS).goals[0].state()
    return lambda text: Tester(state.context).test(dest_rule(state.read_term(text)), Deadline(60))


@pytest.mark.parametrize("verdict", CASES)
def test_verdicts(outcome, verdict):
    assert {text: outcome(text).verdict for text in CASES[verdict]} == dict.fromkeys(CASES[verdict], verdict)


def test_a_grammar_with_cycles_is_decided_like_a_count_of_brackets(outcome):
    for word in (word for length in range(5) for word in product("LR", repeat=length)):
        depths = [word[:end].count("L") - word[:end].count("R") for end in range(len(word) + 1)]
        expected = Verdict.PASSED if min(depths) == depths[-1] == 0 else Verdict.REFUTED
        assert outcome(f"[{', '.join(word)}] : balanced").verdict is expected


def test_a_relation_is_shown_by_its_pairs(outcome):
    shown = outcome("path r (0::nat) 1 ==> path r 1 0").counterexample
    assert shown["r"].startswith(r"\<lambda>x y. (x, y) \<in> {(0, ")


@pytest.mark.parametrize(("claim", "status"), [("n < 5", "refuted"), ("n mod 2 = 0", "proved")])
def test_a_goal_about_a_relation_is_refuted_with_no_code_for_it(backend, theory_file, command, claim, status):
    rules = 'inductive ev :: "nat => bool" where "ev 0" | "ev n ==> ev (Suc (Suc n))"'
    path = theory_file(f'{rules}\nlemma "ev n ==> {claim}" sorry')
    assert [own["status"] for own in command(path, "--json", "--backend", backend.name).results] == [status]
