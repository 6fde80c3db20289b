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
