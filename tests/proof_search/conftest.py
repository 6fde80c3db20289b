import pytest

from hol.deadline import Deadline
from hol.script import render
from proof_search.moves import MOVES
from proof_search.setting import Setting
from strategies.loading import load_strategy
from strategies.search import Stop, search


@pytest.fixture
def only():
    """The strategy that searches with these moves and no others."""

    def strategy(*moves):
        others = ", ".join(f"{name}: null" for name in MOVES if name not in moves)
        return f"{{Best_First: {{lemmas: true, costs: {{{others}}}}}}}"

    return strategy


@pytest.fixture
def run(tmp_path):
    def run_strategy(goal, strategy, seconds=60, **setting):
        (tmp_path / "s.yaml").write_text(f"strategies: {{S: {strategy}}}")
        report = search(load_strategy(tmp_path / "s.yaml"), goal.state(), Deadline(seconds), setting=Setting(**setting))
        if report.stop is Stop.PROVED:
            goal.replay(render(report.steps), [lemma.text() for lemma in report.lemmas], Deadline(60))
        return report

    return run_strategy


@pytest.fixture
def proof_by(run, only):
    """The replayed proof that these moves and plain simplification find, or None."""

    def prove(goal, *moves, **setting):
        report = run(goal, only("simplify", *moves), **setting)
        return render(report.steps) if report.stop is Stop.PROVED else None

    return prove
