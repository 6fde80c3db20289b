from dataclasses import replace
from types import SimpleNamespace

import pytest

from proof_search.knowledge import Knowledge
from proof_search.methods import merge, read_method
from proof_search.moves.looping import without_loops
from proof_search.moves.move import call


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


def test_only_steps_that_are_still_to_be_run_lose_a_looping_rule(builtin, load):
    resources = SimpleNamespace(knowledge=Knowledge(), undeclared=["f.simps"])
    waiting = call("auto")
    made = replace(waiting, after=load(builtin, 'lemma "p" oops').goals[0].state())
    assert without_loops(waiting, resources).steps == ("apply (auto simp del: f.simps)",)
    assert without_loops(made, resources).steps == ("apply auto",)
