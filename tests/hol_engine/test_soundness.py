import pytest

from benchmarks.soundness import run_trials
from hol.backend import Verdict
from hol.deadline import Deadline
from hol.errors import InputError
from hol.outline import Selection
from hol.source import read_source
from prover import Options, Status, prove


def test_nothing_proved_of_random_definitions_has_a_counterexample():
    tally = run_trials(seed=1, theories=12)
    assert tally.wrongly_proved == [] and tally.proved >= 10 and tally.refuted >= 10


def test_the_traps_catch_nothing(suites):
    results = list(prove(suites / "unsound", Options(backend="builtin", timeout=0.5)))
    assert len(results) == 30
    assert [r.name for r in results if r.status is Status.PROVED and not r.assumes] == []
    assert [r.name for r in results if r.status is Status.REFUTED and r.name.startswith("open_")] == []


def test_rejected_theories_are_refused(builtin, suites):
    for path in (suites / "rejected").glob("*.thy"):
        with pytest.raises(InputError):
            builtin.load(read_source(path), Selection())


def test_hidden_assumptions_block_a_refutation(builtin, load):
    goal = load(builtin, 'lemma assumes "n > (5::nat)" shows "n > 2" sorry').goals[0]
    assert goal.state().quickcheck(Deadline(60)).verdict is not Verdict.REFUTED
