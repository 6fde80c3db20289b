import json
import shutil
import time
from pathlib import Path
from types import SimpleNamespace

import psutil
import pytest
from hypothesis import HealthCheck, settings

from hol.outline import Selection
from hol.source import Source
from hol_engine.backend import BuiltinBackend
from isabelle_driver import pieces
from isabelle_driver.backend import IsabelleBackend
from isabelle_driver.installation import find_isabelle
from prover.cli import main
from prover.processes.runtime import allow_deep_terms

SUITES = Path(__file__).parents[2] / "shared" / "suites"

settings.register_profile(
    "seeded", derandomize=True, deadline=None, max_examples=60, database=None, suppress_health_check=list(HealthCheck)
)
settings.load_profile("seeded")
allow_deep_terms()


@pytest.fixture(scope="session", autouse=True)
def no_warm_server():
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("ISAPROVE_SERVER", "off")
        yield


@pytest.fixture
def theory_file(tmp_path):
    def write(body, name="Scratch", imports="Main"):
        path = tmp_path / f"{name}.thy"
        path.write_text(f"theory {name} imports {imports} begin\n{body}\nend\n")
        return path

    return write


@pytest.fixture
def command(capsys):
    """Runs the command line in this process, on the built-in engine unless told otherwise."""

    def run(*words):
        words = [str(word) for word in words]
        chosen = words[0] in ("doctor", "server") or "--backend" in words
        status = main(words if chosen else [*words, "--backend", "builtin"])
        out, err = capsys.readouterr()
        results = [json.loads(line) for line in out.splitlines()] if "--json" in words else []
        return SimpleNamespace(status=status, out=out, err=err, results=results)

    return run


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
    return BuiltinBackend()


@pytest.fixture
def builtin():
    return BuiltinBackend()


@pytest.fixture
def load(tmp_path):
    """Loads the body of a theory that imports Main."""

    def load_body(backend, body, selection=None, is_draft=False, **options):
        source = Source(tmp_path / "Scratch.thy", f"theory Scratch imports Main begin\n{body}\nend\n")
        return (backend.load_draft if is_draft else backend.load)(source, selection or Selection(), **options)

    return load_body


@pytest.fixture(scope="session")
def suites():
    return SUITES if SUITES.is_dir() else pytest.skip("the benchmark suites are not beside this checkout")


@pytest.fixture
def edited_ml(tmp_path_factory, monkeypatch):
    """Gives the next Isabelle that starts other text in some of the driver's ML files."""
    original = pieces.ML_FOLDER

    def edit(**texts):
        folder = shutil.copytree(original, tmp_path_factory.mktemp("ml"), dirs_exist_ok=True)
        for name, text in texts.items():
            (folder / f"{name}.ML").write_text(text)
        monkeypatch.setattr(pieces, "ML_FOLDER", folder)

    return edit


@pytest.fixture
def eventually():
    """Asks until the answer is true or the time is up, and gives the last answer."""

    def poll(ask, seconds=60):
        end = time.monotonic() + seconds
        while not (answer := ask()) and time.monotonic() < end:
            time.sleep(0.05)
        return answer

    return poll


@pytest.fixture
def all_end(eventually):
    """Whether the processes end soon. One that is only waiting to be reaped has ended."""

    def has_ended(process):
        try:
            return not process.is_running() or process.status() == psutil.STATUS_ZOMBIE
        except psutil.NoSuchProcess:
            return True

    return lambda processes: eventually(lambda: all(map(has_ended, processes)), seconds=20)


@pytest.fixture
def own_ml_process():
    """Finds the ML process of the Isabelle that this test started."""
    others = set(psutil.Process().children(recursive=True))

    def find():
        own = set(psutil.Process().children(recursive=True)) - others
        return min((process for process in own if process.name() == "poly"), key=psutil.Process.create_time)

    return find
