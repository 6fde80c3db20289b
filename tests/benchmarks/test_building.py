from dataclasses import replace

import pytest

from benchmarks.building import build_errors
from hol.source import read_source
from prover.api import prove
from prover.options import Options


@pytest.mark.isabelle
def test_a_build_accepts_a_found_proof_and_no_wrong_one(installation, theory_file):
    path = theory_file('lemma "length (remdups xs) <= Suc (length xs)" sorry')
    (result,) = prove(path, Options(backend="builtin"))
    assert result.proof and build_errors([read_source(path)], [result]) == []
    wrong = replace(result, proof="by (rule refl)")
    assert any("Failed" in line for line in build_errors([read_source(path)], [wrong]))
