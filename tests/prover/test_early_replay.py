"""A replay that began during shrinking counts only for the very text that it ran."""

import pytest

from hol.deadline import Deadline
from prover.running.replaying import EarlyReplay

THEORY = """definition f :: "nat => nat" where "f n = n"
lemma doubted: "f n = n + 0" sorry
lemma "f n = n" sorry"""
RIGHT, TRUSTING, WRONG = ("apply (simp add: f_def)",), ("apply (simp add: doubted)",), ("apply simp",)


@pytest.mark.parametrize(
    ("begun", "final", "assumed"),
    [
        ([RIGHT], RIGHT, []),
        ([RIGHT, TRUSTING], TRUSTING, ["doubted"]),
        ([WRONG, RIGHT], RIGHT, []),
        ([RIGHT], WRONG, None),
        ([RIGHT], TRUSTING, None),
        ([RIGHT, WRONG], WRONG, None),
        ([], RIGHT, None),
    ],
)
def test_only_the_last_proof_is_vouched_for(backend, load, begun, final, assumed):
    early = EarlyReplay(load(backend, THEORY).goals[1], Deadline(60))
    for steps in begun:
        early.begin(steps)
    answer = early.finish(final)
    assert (None if answer is None else [own.name for own in answer if own.file]) == assumed
