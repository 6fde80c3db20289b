"""Text from and to Isabelle."""

import pytest

from hol.types import NAT, TypeCon, TypeVar, mk_fun
from isabelle_driver.suggestions import read_facts_used, read_model, read_suggestion
from isabelle_driver.wire import decode_type, encode_type


@pytest.mark.parametrize(
    ("message", "steps"),
    [
        ("e: Try this: by (metis a b(2)) (12 ms)", ("apply (metis a b(2))",)),
        ("cvc5: Try this:\n  using a\n    b by auto (> 1.0 s, timed out)", ("using a b", "apply auto")),
        ("e: Try this:  using a(1,2) by simp (3 ms)", ("using a(1,2)", "apply simp")),
        ("vampire: Try this: using a apply force[1] (0.3 ms)", ("using a", "apply force[1]")),
        ("z3: Try this: by (smt (verit) a) (80 ms)", None),
        ("No proof found", None),
    ],
)
def test_sledgehammer_suggestions_become_steps(message, steps):
    assert read_suggestion(message) == steps


@pytest.mark.parametrize(
    ("message", "facts"),
    [
        ("e: Try this: by (metis a b.simps(1,3))", ["a", "b.simps(1,3)"]),
        ("e: Try this: apply (metis (no_types, lifting) a\n  b)", ["a", "b"]),
        (r"cvc4: Try this: by (metis \<open>x = y\<close> a)", ["a"]),
        ("cvc4: Try this: using a b by auto", ["a", "b"]),
        ("e: Try this: by metis", []),
        ("e: Try this: by (metis (full_types))", []),
        ("No proof found", None),
    ],
)
def test_the_facts_of_a_raw_answer_are_read(message, facts):
    assert read_facts_used(message) == facts


def test_nitpick_models_become_values():
    """As Nitpick of August 2024 printed it under `isabelle build`, given a solution in Kodkod's place."""
    message = (
        "Auto Nitpick found a counterexample for card 'a = 9:\n  Free variables:\n"
        "  f = (\\<lambda>x. _)(a\\<^sub>1 := a\\<^sub>2)\n  p = False\nSkolem constant:\n  z = a\\<^sub>3"
    )
    assert read_model(message) == {"f": "(\\<lambda>x. _)(a\\<^sub>1 := a\\<^sub>2)", "p": "False", "z": "a\\<^sub>3"}


def test_a_nitpick_value_may_be_broken_over_lines():
    """nitpick_model.ML puts a break after `=`, and a title before each further section."""
    message = (
        "Nitpick found a counterexample:\n  Free variable:\n    xs =\n      [1,\n       2]\n  Type:\n    nat = {0}"
    )
    assert read_model(message) == {"xs": "[1, 2]"}


def test_types_survive_the_wire():
    variable = TypeVar("?'a", ("Orderings.linorder", "Groups.zero"))
    type_ = mk_fun([TypeCon("List.list", (variable,)), TypeVar("'b")], NAT)
    assert decode_type(encode_type(type_)) is type_
