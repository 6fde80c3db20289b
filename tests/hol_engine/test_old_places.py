"""What a release offered stays importable from where it was."""

import importlib

import pytest


@pytest.mark.parametrize(
    ("module", "name"),
    [
        ("hol_engine.kernel.methods", "READERS"),
        ("hol_engine.kernel.proofs", "run_text"),
        ("hol_engine.kernel.environment", "Environment"),
        ("hol_engine.kernel.goals", "refined"),
        ("hol_engine.kernel.matching", "eta_normal"),
        ("hol_engine.kernel.linear", "contradictory"),
        ("hol_engine.syntax.parser", "ANY_TYPE"),
        ("hol_engine.theory.obligations", "check_proof"),
        ("hol_engine.theory.termination", "calls_in"),
        ("isabelle_driver.execution", "read_tag"),
        ("prover.workers", "on_cluster"),
    ],
)
def test_a_name_that_moved(module, name):
    assert hasattr(importlib.import_module(module), name)
