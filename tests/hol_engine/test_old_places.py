"""What a release offered stays importable from where it was."""

import importlib

import pytest


@pytest.mark.parametrize(
    ("module", "name"),
    [
        ("kernel.methods", "READERS"),
        ("kernel.proofs", "run_text"),
        ("kernel.environment", "Environment"),
        ("kernel.simplifier", "SimpSet"),
        ("syntax.parser", "ANY_TYPE"),
        ("theory.termination", "calls_in"),
    ],
)
def test_a_name_that_moved(module, name):
    assert hasattr(importlib.import_module(f"hol_engine.{module}"), name)
