"""The result log, local workers and Dask."""

import json
import multiprocessing
import signal
import subprocess
import sys
import time
from pathlib import Path

import psutil
import pytest

from hol.errors import BrokenEnvironment
from hol.source import read_source
from prover import Options, Status, prove
from prover.processes import cluster
from prover.running.result_log import read_log

BODY = 'lemma a: "rev (rev xs) = xs" sorry\nlemma b: "length (xs @ ys) = length ys + length xs" sorry'
# True, and beyond the engine, which leaves time to kill a worker.
HARD = 'lemma "(x::nat) * x = 2 * y * y ==> y = 0" sorry'


def test_a_killed_run_resumes(command, theory_file, tmp_path):
    path, log = theory_file(BODY), tmp_path / "log.jsonl"
    first = command(path, "--log", log, "--json").results
    whole, torn = log.read_text().splitlines(keepends=True)
    log.write_text(whole + torn[:40])
    second = command(path, "--log", log, "--json").results
    assert second[0] == first[0] and second[1]["status"] == "proved"
    assert [result.name for _, result in read_log(log)] == ["a", "b"]


def test_a_changed_theory_is_not_answered_from_the_log(command, theory_file, tmp_path):
    command(theory_file(BODY), "--log", tmp_path / "log.jsonl")
    run = command(theory_file(BODY.replace("= xs", "= []")), "--log", tmp_path / "log.jsonl", "--json")
    assert run.results[0]["status"] == "refuted"


def test_another_file_is_not_taken_for_a_log(command, theory_file):
    before = (path := theory_file(BODY)).read_text()
    assert command(path, "--log", path).status == 2 and path.read_text() == before


def test_a_stored_log_opens_whole():
    path = Path(__file__).parents[1] / "stored" / "log_1.jsonl"
    records = [json.loads(line) for line in path.read_text().splitlines()]
    again = [{"log_version": 1, "run": run, **result.to_json()} for run, result in read_log(path)]
    assert len(again) == len(records) == 3
    assert all(old.items() <= json.loads(json.dumps(new)).items() for old, new in zip(records, again, strict=True))


def _answers_despite_a_kill(theory_file, tmp_path, kill, **options):
    theory_file(BODY, "A")
    for name in "BC":
        theory_file(HARD, name)
    results = prove(tmp_path, Options(backend="builtin", timeout=1.5, **options))
    first = next(results)
    kill()
    assert [(Path(r.file).stem, r.status is Status.PROVED) for r in (first, *results)] == [
        ("A", True),
        ("A", True),
        ("B", False),
        ("C", False),
    ]


def test_a_local_worker_is_killed(theory_file, tmp_path):
    _answers_despite_a_kill(theory_file, tmp_path, lambda: multiprocessing.active_children()[0].kill(), jobs=2)
    assert not multiprocessing.active_children()


def test_a_dask_worker_is_killed(theory_file, tmp_path):
    distributed = pytest.importorskip("distributed", reason="the extra `cluster` is not installed")
    with distributed.LocalCluster(n_workers=2, threads_per_worker=1, host="127.0.0.1", dashboard_address=None) as local:
        victim = psutil.Process(local.workers[0].pid)
        _answers_despite_a_kill(theory_file, tmp_path, victim.kill, scheduler=local.scheduler_address)
        assert not victim.is_running() or victim.status() == psutil.STATUS_ZOMBIE


@pytest.fixture
def scheduler(tmp_path_factory):
    """One with no workers, in a process of its own."""
    pytest.importorskip("distributed", reason="the extra `cluster` is not installed")
    file = tmp_path_factory.mktemp("dask") / "scheduler.json"
    words = ["--host", "127.0.0.1", "--port", "0", "--no-dashboard", "--dashboard-address", "127.0.0.1:0"]
    program = [sys.executable, "-m", "distributed.cli.dask_scheduler", *words, "--scheduler-file", file]
    with subprocess.Popen(program, stderr=subprocess.DEVNULL) as process:
        while process.poll() is None and not (file.exists() and file.read_text().endswith("}")):
            time.sleep(0.1)
        yield process, json.loads(file.read_text())["address"]
        process.kill()


def test_a_scheduler_with_no_workers_is_named(command, theory_file, scheduler, monkeypatch):
    monkeypatch.setattr(cluster, "SECONDS_WITHOUT_WORKERS", 0.5)
    run = command(theory_file(BODY), "--scheduler", scheduler[1])
    assert run.status == 3 and "no workers; waiting" in run.err and "dask worker" in run.err


@pytest.mark.parametrize("blow", [signal.SIGKILL, signal.SIGTERM, signal.SIGSTOP])
def test_a_lost_scheduler_is_a_broken_environment(theory_file, scheduler, monkeypatch, blow):
    monkeypatch.setattr(cluster, "SECONDS_TO_ANSWER", 3)
    process, address = scheduler
    events = cluster.on_cluster([read_source(theory_file(BODY))], Options(backend="builtin", scheduler=address))
    assert "no workers" in next(events).text
    process.send_signal(blow)
    with pytest.raises(BrokenEnvironment, match="was lost"):
        list(events)
