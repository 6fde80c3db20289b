"""Isabelle fails in mid-search: every goal still gets an answer, and no process stays."""

import threading

import psutil
import pytest

from isabelle_driver import channel
from prover import Options, Status, prove

EASY = 'lemma "rev (rev xs) = xs" sorry\n'
HARD = 'lemma "(x::nat) ^ 3 + y ^ 3 = z ^ 3 ==> x * y = 0" sorry\n'
LIMIT = 4


def starve(process):
    """It can have no more memory or threads than it has."""
    process.rlimit(psutil.RLIMIT_AS, (2**20, 2**20))


@pytest.mark.isabelle
@pytest.mark.skipif(not psutil.LINUX, reason="only Linux can limit a running process")
def test_every_goal_gets_an_answer(theory_file, installation, monkeypatch):
    monkeypatch.setattr(channel, "PATIENCE", 8.0)
    blows = [psutil.Process.kill, psutil.Process.suspend, starve]
    path = theory_file((EASY + HARD) * len(blows) + EASY)
    before = set(psutil.Process().children(recursive=True))
    results = prove(path, Options(backend="isabelle", strategy="selfie", timeout=LIMIT))
    struck = []
    for blow in blows:
        assert next(results).status is Status.PROVED
        own = set(psutil.Process().children(recursive=True)) - before
        struck.append(min((process for process in own if process.name() == "poly"), key=psutil.Process.create_time))
        threading.Timer(0.3, blow, struck[-1:]).start()
        result = next(results)
        assert result.status is Status.ERROR or (blow is starve and result.status is not Status.PROVED)
    assert [result.status for result in results] == [Status.PROVED]
    assert psutil.wait_procs(struck, timeout=20)[1] == []
