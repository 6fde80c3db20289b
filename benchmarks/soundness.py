"""Random definitions and statements: nothing that the built-in engine proves may have a counterexample.

    python -m benchmarks.soundness [--seed N] [--theories N]

The methods are tried on every statement, false ones too, and the evaluator then looks for a counterexample.
"""

from __future__ import annotations

import argparse
import sys
from dataclasses import dataclass, field
from functools import partial
from pathlib import Path
from random import Random

from hol.backend import Verdict
from hol.deadline import Deadline
from hol.outline import Selection
from hol.source import Source
from hol_engine.backend import BuiltinBackend
from prover.processes.runtime import tune_for_search

_STATEMENTS = 10
_SECONDS_A_METHOD = 0.3
_SHAPES = {
    "N": [
        "({N} + {N})",
        "({N} - {N})",
        "({N} * {N})",
        "({N} div 2)",
        "({N} mod 3)",
        "(Suc {N})",
        "(min {N} {N})",
        "(length {L})",
        "(nat {I})",
        "(if {B} then {N} else {N})",
        "(case {L} of [] => {N} | h # _ => h)",
        "(let w = {N} in w + w)",
    ],
    "I": [
        "({I} + {I})",
        "({I} - {I})",
        "(- {I})",
        "(2 * {I})",
        "({I} div 2)",
        "({I} mod (- 2))",
        "(abs {I})",
        "(int {N})",
    ],
    "L": [
        "({N} # {L})",
        "({L} @ {L})",
        "(rev {L})",
        "(take {N} {L})",
        "(filter (%v. v < {N}) {L})",
        "(map (%v. v + {N}) {L})",
    ],
    "B": [
        "({N} = {N})",
        "({N} < {N})",
        "({N} <= {N})",
        "({I} <= {I})",
        "({I} = {I})",
        "({L} = {L})",
        "(~ {B})",
        "({B} & {B})",
        "({B} | {B})",
        "({B} --> {B})",
        "({N} : set {L})",
        "(ALL u : set {L}. u <= {N})",
        "(EX u : set {L}. {N} < u)",
    ],
}
_METHODS = (
    "auto",
    "fastforce",
    "blast",
    "arith",
    "metis",
    "simp add: algebra_simps",
    "(cases xs; auto)",
    "(induct xs arbitrary: n; auto)",
    "(induct n arbitrary: xs; force)",
    "(induct xs n rule: f.induct; auto split: if_splits list.splits)",
)


@dataclass
class Tally:
    statements: int = 0
    proved: int = 0
    refuted: int = 0
    wrongly_proved: list[str] = field(default_factory=list)


def _term(random: Random, sort: str, depth: int, leaves: dict[str, list[str]], calls: dict[str, list[str]]) -> str:
    if sort != "B" and (depth <= 0 or random.random() < 0.25):
        return random.choice(leaves[sort])
    shape = random.choice(_SHAPES[sort][: None if depth > 0 else 6] + calls.get(sort, []))
    head, *rest = shape.split("{")
    return head + "".join(_term(random, part[0], depth - 1, leaves, calls) + part[2:] for part in rest)


def random_theory(random: Random) -> str:
    def body(sort: str, numbers: list[str], lists: list[str]) -> str:
        return _term(
            random,
            sort,
            2,
            {"N": ["(0::nat)", "(1::nat)", *numbers], "I": ["(1::int)"], "L": ["([]::nat list)", *lists]},
            {},
        )

    leaves = {
        "N": ["(0::nat)", "(2::nat)", "(n::nat)", "(n::nat)", "(m::nat)"],
        "I": ["(i::int)", "(0::int)"],
        "L": ["(xs::nat list)", "([]::nat list)"],
    }
    calls = {"N": ["(f {L} {N})"] * 3, "L": ["(g {N})"] * 2}
    lines = [
        f'fun f :: "nat list => nat => nat" where "f [x] k = {body("N", ["x", "k"], [])}"',
        f' | "f (x # ys) k = {body("N", ["x", "k", "(f ys k)", "(f ys (k + x))"], ["ys"])}"',
        f' | "f _ k = {body("N", ["k"], [])}"',
        f'primrec g :: "nat => nat list" where "g 0 = {body("L", [], [])}"',
        f' | "g (Suc k) = {body("L", ["k"], ["(g k)"])}"',
    ]
    for _ in range(_STATEMENTS):
        formulas = (_term(random, "B", random.randint(1, 3), leaves, calls) for _ in range(random.randint(1, 2)))
        lines.append(f'lemma fixes n :: nat and xs :: "nat list" shows "{" ==> ".join(formulas)}" oops')
    return "\n".join(["theory Random imports Main begin", *lines, "end"])


def run_trials(seed: int, theories: int) -> Tally:
    random, tally = Random(seed), Tally()
    for _ in range(theories):
        text = random_theory(random)
        for goal in BuiltinBackend().load(Source(Path("Random.thy"), text), Selection()).goals:
            state = goal.state()
            afters = (
                (method, Deadline().attempt(_SECONDS_A_METHOD, partial(state.apply, method))) for method in _METHODS
            )
            proof = next((method for method, after in afters if after is not None and after.solved), None)
            is_refuted = state.quickcheck(Deadline()).verdict is Verdict.REFUTED
            tally.statements, tally.proved, tally.refuted = (
                tally.statements + 1,
                tally.proved + bool(proof),
                tally.refuted + is_refuted,
            )
            if proof and is_refuted:
                tally.wrongly_proved.append(f"{proof} at line {goal.hole.line} of\n{text}")
    return tally


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument("--theories", type=int, default=200)
    arguments = parser.parse_args()
    tune_for_search()
    tally = run_trials(arguments.seed, arguments.theories)
    print(*tally.wrongly_proved, sep="\n\n")
    print(
        f"{tally.statements} statements: {tally.proved} proved, {tally.refuted} refuted, "
        f"{len(tally.wrongly_proved)} both"
    )
    return 1 if tally.wrongly_proved else 0


if __name__ == "__main__":
    sys.exit(main())
