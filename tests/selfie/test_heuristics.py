"""Each bundled heuristic holds for one call and fails for another."""

from pathlib import Path

import pytest

from hol.outline import Selection
from hol.source import read_source
from hol_engine.backend import BuiltinBackend
from prover.commands.inputs import with_assumptions
from selfie.induction import read_induction
from selfie.library import bundled_heuristics
from selfie.ranking import Judge

HERE = Path(__file__).parent
ROWS = [line.split(" | ") for line in (HERE / "verdicts.txt").read_text().splitlines()[1:]]
CASES = {name: case for name, *case in ROWS}


@pytest.fixture(scope="module")
def states():
    goals = BuiltinBackend().load(read_source(HERE / "Goals.thy"), Selection()).goals
    return {goal.hole.name: with_assumptions(goal, goal.state())[1] for goal in goals}


@pytest.mark.parametrize("heuristic", bundled_heuristics(), ids=lambda heuristic: heuristic.name)
def test_it_holds_and_fails(states, heuristic):
    goal, *calls = CASES[heuristic.name]
    judge = Judge(states[goal], [heuristic])
    assert [judge.verdicts(read_induction(f"induct {call}", states[goal])) for call in calls] == [[True], [False]]
