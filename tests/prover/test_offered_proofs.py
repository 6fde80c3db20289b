"""A proof that the other back end had ready before the search began."""

import time

import pytest

from hol.script import Lemma
from hol.source import Source
from prover.results import Status
from prover.running.naming import LemmaNames
from prover.running.solving import Found, Plan, Solving
from strategies.loading import load_strategy

BODY = 'lemma "rev (rev xs) = xs" sorry'
SIMP = ("apply simp",)


@pytest.fixture
def goal(builtin, load):
    return load(builtin, BODY).goals[0]


@pytest.fixture
def source(tmp_path):
    return Source(tmp_path / "Scratch.thy", f"theory Scratch imports Main begin\n{BODY}\nend\n")


@pytest.fixture
def names(source):
    return LemmaNames(source)


@pytest.fixture
def solving(source, goal, names):
    return Solving(source, goal, Plan(load_strategy("default"), None, 30, False), names, "builtin")


def test_one_whose_replay_never_ends_leaves_the_goal_and_its_names_to_the_search(goal, names, solving, monkeypatch):
    replay = type(goal).replay

    def stuck_on_blast(self, proof, lemmas, deadline):
        while "blast" in proof:
            deadline.check()
            time.sleep(0.01)
        return replay(self, proof, lemmas, deadline)

    monkeypatch.setattr(type(goal), "replay", stuck_on_blast)
    result = solving.result(Found(("apply blast",), (Lemma("padded", "ys @ [] = ys", SIMP),)))
    assert result.status is Status.PROVED and "blast" not in result.proof
    assert names.settle(SIMP, [Lemma("padded", "[] @ ys = ys", SIMP)])[1][0].name == "padded"


def test_one_whose_name_is_taken_during_the_replay_is_replayed_under_another(goal, names, solving, monkeypatch):
    replay, replayed = type(goal).replay, []

    def overtaken(self, proof, lemmas, deadline):
        names.settle(SIMP, [Lemma("padded", "[] @ ys = ys", SIMP)])
        assumes = replay(self, proof, lemmas, deadline)
        replayed.append(lemmas)
        return assumes

    monkeypatch.setattr(type(goal), "replay", overtaken)
    monkeypatch.setattr("prover.running.solving._REPLAY_ALONE", 10.0)
    result = solving.result(Found(SIMP, (Lemma("padded", "ys @ [] = ys", SIMP),)))
    assert result.lemmas[0].startswith("lemma padded_2:") and replayed[-1] == result.lemmas
