"""What is said of a drifting number holds at every point of its way."""

import operator

import pytest
from hypothesis import given
from hypothesis import strategies as st

from hol.evaluation.drifting import Drifting
from hol.evaluation.values import Unknown

SMALL = st.integers(-6, 6)
WAY = range(40)  # any two such numbers that ever meet have passed each other by its end


@pytest.mark.parametrize("name", ["lt", "le", "gt", "ge", "eq", "ne"])
@given(a=SMALL, b=SMALL, c=SMALL, d=SMALL)
def test_a_comparison_is_answered_just_if_it_never_changes(name, a, b, c, d):
    compare = getattr(operator, name)
    answers = {compare(a + k * b, c + k * d) for k in WAY}
    try:
        assert {compare(Drifting(a, b), Drifting(c, d) if d else c)} == answers
    except Unknown:
        assert len(answers) == 2


@given(a=SMALL, b=SMALL, c=SMALL)
def test_arithmetic_is_pointwise(a, b, c):
    def formula(x):
        return c - 3 * x + x * c - (-x) + (1 + x)

    result = formula(Drifting(a, b))
    assert all(result.start + k * result.step == formula(a + k * b) for k in WAY)
