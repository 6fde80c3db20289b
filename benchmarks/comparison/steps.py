"""Random apply scripts of single steps, after each of which the subgoals must be exactly Isabelle's."""

from __future__ import annotations

from collections.abc import Iterator
from random import Random

_LEMMAS_IN_A_THEORY = 100
_WEIGHTS = (12, 2, 1, 1)  # of apply, unfolding, defer and using
_PREAMBLE = """\
definition twice :: "nat => nat" where "twice n = n + n"
definition pick :: "bool => nat => nat" where "pick b n = (if b then twice n else 1)"
inductive ev :: "nat => bool" where zero: "ev 0" | step: "ev n ==> ev (Suc (Suc n))"
lemma small: "n < 3 ==> twice n = pick True n" sorry
lemma half: "ev (twice n)" sorry"""
_DEFINITIONS = ("twice_def", "pick_def", "comp_def", "Let_def")
_TAKE_APART = {
    "A & B": ("rule conjI", "intro conjI", "erule conjE", "elim conjE", "drule conjunct1", "frule conjunct2"),
    "A | B": ("rule disjI2", "erule disjE", "elim disjE conjE", "rule disjCI"),
    "A --> B": ("rule impI", "intro allI impI", "erule impE", "drule mp"),
    "A \\<longleftrightarrow> B": ("rule iffI", "erule iffE", "drule sym", "frule iffD1"),
    "~ A": ("rule notI", "erule notE", "rule ccontr"),
    "ALL n. A": ("rule allI", "intro allI conjI"),
    "EX k. A": ("erule exE", "elim exE conjE"),
    "ALL n:S. A": ("rule ballI",),
}
_ATOMS = (
    *("twice 2 = k", "twice n = n + n", "n = (k::nat)", "pick True n = twice n", "n <= twice k", "ev n"),
    *("ev (Suc (Suc k))", "map (twice o pick P) xs = []", "(let m = twice n in m) = k"),
    "(case xs of [] => 0 | z # _ => twice z) = k",
)
_ANYWHERE = (
    *("-", "assumption", "insert half", "insert small[of k]", "subst twice_def", "subst small", "subst add.commute"),
    *("rule step", "erule ev.cases", "erule ev.induct", "drule step", "rule sym"),
    *("cases n", "case_tac n", "case_tac xs", 'cases "n < k"', "induct n", "induct_tac n", "induct xs arbitrary: k"),
    *("induct rule: ev.induct", "cases rule: ev.cases", 'subgoal_tac "twice n < k"'),
)


class _Lemma:
    def __init__(self, random: Random) -> None:
        self._random = random
        self._fitting: list[str] = []

    def _formula(self, depth: int) -> str:
        if not depth or self._random.random() < 0.3:
            return self._random.choice(_ATOMS)
        form = self._random.choice(list(_TAKE_APART))
        self._fitting += _TAKE_APART[form]
        return " ".join(f"({self._formula(depth - 1)})" if word in ("A", "B") else word for word in form.split())

    def _step(self) -> str:
        random = self._random
        rules = " ".join(random.sample(_DEFINITIONS, 2))
        method = random.choice(self._fitting if self._fitting and random.random() < 0.6 else _ANYWHERE)
        return random.choices([f"apply (({method})?)", f"unfolding {rules}", "defer", "using assms"], _WEIGHTS)[0]

    def text(self) -> str:
        assumed, *parts = (self._formula(2) for _ in range(self._random.randint(2, 4)))
        statement = f'lemma fixes n k :: nat and xs :: "nat list" assumes "{assumed}" shows "{" ==> ".join(parts)}"'
        return "\n".join([statement, *(self._step() for _ in range(4)), "oops"])


def step_theories(count: int, seed: int) -> Iterator[tuple[str, str]]:
    """Names and texts, with `count` scripts in all."""
    random = Random(seed)
    for first in range(0, count, _LEMMAS_IN_A_THEORY):
        lemmas = (_Lemma(random).text() for _ in range(min(_LEMMAS_IN_A_THEORY, count - first)))
        name = f"Steps_{seed}_{first}"
        yield name, "\n".join([f"theory {name} imports Main begin", _PREAMBLE, *lemmas, "end\n"])
