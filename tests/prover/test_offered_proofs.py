"""A proof that the other back end had ready before the search began."""

import time

from hol.source import Source
from prover.results import Status
from prover.running.naming import LemmaNames
from prover.running.solving import Found, Plan, Solving
from strategies.loading import load_strategy


def test_one_whose_replay_never_ends_leaves_the_goal_to_the_search(builtin, load, monkeypatch, tmp_path):
    goal = load(builtin, body := 'lemma "rev (rev xs) = xs" sorry').goals[0]
    replay = type(goal).replay

    def stuck_on_blast(self, proof, lemmas, deadline):
        while "blast" in proof:
            deadline.check()
            time.sleep(0.01)
        return replay(self, proof, lemmas, deadline)

    monkeypatch.setattr(type(goal), "replay", stuck_on_blast)
    source = Source(tmp_path / "Scratch.thy", f"theory Scratch imports Main begin\n{body}\nend\n")
    solving = Solving(source, goal, Plan(load_strategy("default"), None, 30, False), LemmaNames(source), "builtin")
    result = solving.result(Found(("apply blast",), ()))
    assert result.status is Status.PROVED and "blast" not in result.proof
