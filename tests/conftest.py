from pathlib import Path

import pytest

from hol.outline import Selection
from hol.source import Source
from isabelle_driver.backend import IsabelleBackend
from isabelle_driver.installation import find_isabelle

SUITES = Path(__file__).parents[2] / "shared" / "suites"


@pytest.fixture(scope="session")
def installation():
    return find_isabelle() or pytest.skip("no Isabelle found: put `isabelle` on PATH or set ISABELLE_HOME")


@pytest.fixture(scope="session")
def isabelle(installation):
    with IsabelleBackend(installation) as started:
        yield started


@pytest.fixture(params=["builtin", pytest.param("isabelle", marks=pytest.mark.isabelle)])
def backend(request):
    if request.param == "isabelle":
        return request.getfixturevalue("isabelle")
    from hol_engine.backend import BuiltinBackend

    return BuiltinBackend()


@pytest.fixture
def load(tmp_path):
    """Loads the body of a theory that imports Main."""

    def load_body(backend, body, selection=None, **options):
        source = Source(tmp_path / "Scratch.thy", f"theory Scratch imports Main begin\n{body}\nend\n")
        return backend.load(source, selection or Selection(), **options)

    return load_body


@pytest.fixture(scope="session")
def suites():
    return SUITES if SUITES.is_dir() else pytest.skip("the benchmark suites are not beside this checkout")
