"""A claim for an accumulator's first value is proved from one for any value."""

import pytest

from strategies.search import Stop

BOUNDS = {
    "a sum": (
        """fun cap :: "nat list => nat list => nat list" where
          "cap [] a = a" | "cap (x # xs) a = cap xs (min x 9 # a)"
        lemma "sum_list (cap xs []) <= 9 * length xs" oops""",
        r"sum_list (cap xs ys) \<le> 9 * length xs + sum_list ys",
    ),
    "an equation": (
        """fun total :: "nat list => nat => nat" where "total [] n = n" | "total (x # xs) n = total xs (n + x)"
        lemma "total xs 0 = sum_list xs" oops""",
        "total xs m = sum_list xs + m",
    ),
    "from below": (
        """fun pad :: "nat list => nat => nat" where "pad [] n = n" | "pad (x # xs) n = pad xs (n + x + 1)"
        lemma "length xs <= pad xs 0" oops""",
        r"length xs + m \<le> pad xs m",
    ),
}


@pytest.mark.parametrize("case", BOUNDS)
def test_what_the_accumulator_holds_joins_the_other_side(backend, load, run, only, case):
    text, lemma = BOUNDS[case]
    report = run(load(backend, text).goals[0], only("simplify", "induct", "widen"))
    assert report.stop is Stop.PROVED and lemma in report.lemmas[0].text()


def test_a_machine_goes_on_with_the_rest_of_its_program(backend, load, run, only):
    text = """datatype sum = Number nat | Both sum sum datatype order = Put nat | Join
    fun worth :: "sum => nat" where "worth (Number n) = n" | "worth (Both a b) = worth a + worth b"
    fun orders :: "sum => order list" where
      "orders (Number n) = [Put n]" | "orders (Both a b) = orders b @ orders a @ [Join]"
    fun obey :: "order list => nat list => nat list option" where
      "obey [] s = Some s" | "obey (Put n # os) s = obey os (n # s)"
    | "obey (Join # os) (m # n # s) = obey os ((m + n) # s)" | "obey _ _ = None"
    lemma "obey (orders e) [] = Some [worth e]" oops"""
    report = run(load(backend, text).goals[0], only("simplify", "induct", "widen"))
    assert report.stop is Stop.PROVED and "obey (orders t @ xs) ys = obey xs (worth t # ys)" in report.lemmas[0].text()


@pytest.mark.isabelle
def test_a_loop_is_caught_midway(isabelle, load, run, only):
    text = """fun lucas :: "nat => nat" where
      "lucas 0 = 2" | "lucas (Suc 0) = 1" | "lucas (Suc (Suc n)) = lucas (Suc n) + lucas n"
    fun steps :: "nat => nat => nat => nat" where "steps 0 a b = a" | "steps (Suc n) a b = steps n b (a + b)"
    lemma "steps n 2 1 = lucas n" oops"""
    report = run(load(isabelle, text).goals[0], only("simplify", "inherit", "widen"))
    assert report.stop is Stop.PROVED
    assert "steps m (lucas n) (lucas (Suc n)) = lucas (m + n)" in report.lemmas[0].text()


def test_a_generalised_term_keeps_what_is_known_of_it(backend, load, run, only):
    text = """fun pairs :: "'a list => 'b list => ('a * 'b) list" where
      "pairs (x # xs) (y # ys) = (x, y) # pairs xs ys" | "pairs _ _ = []"
    fun turn :: "'a list => 'a list" where "turn [] = []" | "turn (x # xs) = turn xs @ [x]"
    lemma "length xs = length ys ==> pairs (turn xs) (turn ys) = turn (pairs xs ys)" oops"""
    report = run(load(backend, text).goals[0], only("simplify", "lemmas", "induct", "cases", "generalise"))
    assert report.stop is Stop.PROVED
    assert any("length (turn xs) = length xs" in lemma.text() for lemma in report.lemmas)
