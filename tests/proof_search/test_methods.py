import pytest

from proof_search.methods import merge, read_method


@pytest.mark.parametrize(
    "text",
    [
        "auto",
        "simp add: a b split: s del: f.simps(2)",
        'auto simp: a[of "f x"] intro: b simp del: c simp flip: d split del: if_split intro!: e elim!: f',
    ],
)
def test_a_method_prints_as_it_was_read(text):
    assert str(read_method(f"({text})")) == text


@pytest.mark.parametrize(
    "text", ["metis a", "auto a", "auto del: a", "simp only: a", "auto simp: a, blast", "auto simp"]
)
def test_other_methods_are_not_read(text):
    assert read_method(text) is None


def test_merging_and_thinning_keep_the_modifiers():
    merged = merge("auto", [read_method("simp add: a del: b"), read_method("blast dest!: c d")])
    assert str(merged.without(["d"])) == "auto simp: a simp del: b dest!: c"
