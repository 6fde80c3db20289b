import pytest

from hol.deadline import Deadline
from hol.script import render
from proof_search.setting import Setting
from strategies.loading import load_strategy
from strategies.search import Stop, search


@pytest.fixture
def run(tmp_path):
    def run_strategy(goal, strategy, seconds=60, **setting):
        (tmp_path / "s.yaml").write_text(f"strategies: {{S: {strategy}}}")
        report = search(load_strategy(tmp_path / "s.yaml"), goal.state(), Deadline(seconds), setting=Setting(**setting))
        if report.stop is Stop.PROVED:
            goal.replay(render(report.steps), [lemma.text() for lemma in report.lemmas], Deadline(60))
        return report

    return run_strategy
