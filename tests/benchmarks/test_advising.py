"""The adviser's fit finds the odds that its lessons were drawn from."""

import json
import math
from random import Random

import pytest

from benchmarks import advising
from benchmarks.advising import Lesson
from proof_search.facts.adviser import Adviser


def drawn(random):
    is_recent, is_equation = random.random() < 0.5, random.random() < 0.5
    role = "simp" if random.random() < (0.8 if is_equation else 0.2) else "dest"
    cited = {"a": {role}} if random.random() < (0.5 if is_recent else 0.2) else {}
    return Lesson("T", {"a": {"recent": is_recent, "equation": is_equation}}, cited)


def test_the_stored_fit_gives_the_chances(tmp_path):
    random = Random(1)
    advising.store(advising.fit([drawn(random) for _ in range(6000)]), {"rev_swap": 7}, tmp_path / "a.json")
    adviser = Adviser(**json.loads((tmp_path / "a.json").read_text()))
    assert [adviser.chance({"recent": recent}) for recent in (0, 1)] == pytest.approx([0.2, 0.5], abs=0.03)
    assert adviser.weights["simp"]["equation"] == pytest.approx(math.log(16), abs=0.3)
    assert adviser.popularity == {"rev_swap": 7}


def test_a_theory_makes_popular_only_what_it_does_not_state(theory_file):
    body = 'lemma own: "P" by (simp add: List.rev_swap) lemma "Q" using own by blast'
    citing = advising.citing_theories(theory_file(body, name=f"T{number}") for number in range(6))
    assert advising.popularity_of(citing) == {"rev_swap": 6}
    assert advising.popularity_of(citing, without="T0.thy") == {"rev_swap": 5}
