"""Steps that must leave the same subgoals on both back ends, or the engine's scripts would not replay in Isabelle."""

import pytest

from hol.deadline import Deadline

THEORY = """datatype job = Idle | Wait nat | Then job job | Mark bool
inductive ends :: "job => nat => bool" where
  "ends Idle 0" | "ends (Wait 0) 0" | "0 < k ==> ends (Wait k) k" | "ends (Mark True) 1" | "ends (Mark False) 0"
consts fine :: "'a => bool"
"""
FAILS = None


@pytest.fixture
def after(backend, load):
    def run(statement, method):
        state = load(backend, f'{THEORY}lemma "{statement}" oops').goals[0].state()
        return Deadline().attempt(5, lambda limit: state.apply(method, limit))

    return run


@pytest.mark.parametrize(
    ("statement", "method", "subgoals"),
    [
        ("Then a b = Then c Idle ==> fine a ==> fine c", "blast", 0),
        ("Wait k = Idle ==> fine k", "blast", 0),
        ("fine a --> fine b & fine c", "clarify", 1),
        ("fine a ==> fine b & fine c", "clarify", FAILS),
        ("ends (Wait 0) n ==> fine n", 'ind_cases "ends (Wait 0) n"', 1),
        ("ends (Mark True) n ==> fine n", 'ind_cases "ends (Mark True) n"', 1),
        ("a = Then a b ==> fine a", "simp", 0),
        ("EX n. ends a n", "auto", FAILS),
        ("ends a m ==> (!!n. ends a n ==> m = n) ==> fine m", "simp", FAILS),
    ],
)
def test_so_many_subgoals_are_left(after, statement, method, subgoals):
    state = after(statement, method)
    assert (state and len(state.keys)) == subgoals


def test_a_quantified_pair_is_split(after):
    state = after("EX p :: nat * nat. fine p", "simp")
    assert state.apply('rule exI[of _ "0::nat"]', Deadline(60))
