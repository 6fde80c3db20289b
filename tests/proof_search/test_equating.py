"""Unification up to the grouping of lists and sums."""

import pytest

from hol.terms import Var, frees, substitute
from proof_search.derivations.equating import solutions


@pytest.mark.parametrize(
    ("pattern", "term", "expected"),
    [
        ("p @ (0::nat) # q", "a @ b @ (0::nat) # c", [{"p": "a @ b", "q": "c"}]),
        ("p @ [0::nat]", "a @ [1, 0::nat]", [{"p": "a @ [1::nat]"}]),
        ("rev p :: nat list", "rev a", [{"p": "a"}]),
        ("p + (2::nat)", "Suc (m + 3)", [{"p": "Suc (Suc m)"}]),
        ("p + (m::nat)", "m + (n::nat)", [{"p": "n::nat"}]),
        ("Suc p", "m + n :: nat", []),
        ("(0::nat) # p", "[Suc n]", []),
    ],
)
def test_unknowns_get_their_values(builtin, load, pattern, term, expected):
    state = load(builtin, 'lemma "a = b @ (c :: nat list) ==> m = (n::nat)" sorry').goals[0].state()
    written = state.read_term(pattern)
    unknowns = {own: Var(own.name, own.type) for own in frees(written) if own.name in "pq"}
    found = solutions(state.context, [(substitute(written, unknowns), state.read_term(term))])
    exact = [own.unifier.values for own in found if not own.unifier.left_over]
    wanted = [{name: state.read_term(text) for name, text in own.items()} for own in expected]
    assert [{variable.name: value for variable, value in own.items()} for own in exact] == wanted
