"""A module that has moved is the same object under its old name, whichever name is imported first."""

import importlib
import pickle
import subprocess
import sys
from pathlib import Path

import pytest

from prover.running.solving import Found

# With one of the names that each offered.
OLD_MODULES = """
    prover.abridging:abridged prover.arguments:parse_arguments prover.backends:Backends prover.cluster:on_cluster
    prover.comparison:table prover.console:Console prover.delivery:deliver prover.fallback:Fallback
    prover.garbage:COLLECTOR prover.html_report:render_report prover.ledger:Ledger prover.naming:LemmaNames
    prover.plans:make_plan prover.proving:TheoryRun prover.result_log:read_log prover.runtime:own_module
    prover.saving:write_proofs prover.scouting:Scout prover.solving:Solving prover.splicing:splice
    prover.theories:collect_sources prover.workers:on_cluster
    strategies.finishing.blockers:blocking_terms strategies.finishing.costs:DEFAULT_COSTS
    strategies.finishing.graph:Node strategies.finishing.methods:Method strategies.finishing.moves:View
    strategies.finishing.relevance:FactPool strategies.finishing.search:BestFirst strategies.finishing.shapes:shape_of
    strategies.finishing.word:best_first strategies.hammering:Hammer strategies.lemma_words:conjecture
    strategies.parallel:in_parallel strategies.shrinking:shrink
"""


@pytest.mark.parametrize("entry", OLD_MODULES.split())
def test_an_old_name_gives_the_module_itself(entry):
    old, name = entry.split(":")
    module = importlib.import_module(old)
    assert hasattr(module, name)
    assert module.__name__ != old and module is sys.modules[module.__name__]
    assert module.__spec__.name == module.__name__


@pytest.mark.parametrize(
    "program",
    [
        "import prover.solving; prover.solving.Plan",
        "from prover import Options, ledger; ledger.Ledger",
        "from strategies import shrinking; shrinking.shrink",
        "from strategies.finishing import costs; costs.DEFAULT_COSTS",
        "import prover, sys; assert 'prover.running' not in sys.modules",
    ],
)
def test_in_a_new_process(program):
    ended = subprocess.run([sys.executable, "-c", program], cwd=Path(__file__).parents[1], capture_output=True)
    assert (ended.returncode, ended.stderr) == (0, b"")


def test_a_pickle_names_a_class_by_its_old_place():
    assert pickle.loads(b"cprover.solving\nFound\n.") is Found
