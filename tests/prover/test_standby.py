"""The engine's process that waits for the next theory."""

from pathlib import Path

import psutil
import pytest

from hol.source import read_source
from prover.options import Options
from prover.processes.scouting import Scout
from prover.processes.standby import Standby, stop


def _children():
    return set(psutil.Process().children())


@pytest.fixture
def standby():
    standby = Standby(Scout.__module__)
    yield standby
    standby.close()


def _waiting_in(standby):
    stop(standby.take())
    others = _children()
    standby.refill()
    standby.refill()
    (waiting,) = _children() - others
    return waiting


def _is_proved(path, standby):
    source = read_source(path)
    scout, offset = Scout(source, Options(), standby=standby), source.text.index("sorry")
    try:
        scout.wait(offset, 60)
        with scout.watching(offset, print) as found:
            return found is not None
    finally:
        scout.close()


def test_none_is_started_until_one_has_been_wanted(standby):
    others = _children()
    standby.refill()
    assert _children() == others


def test_it_reads_imports_from_the_folder_of_its_job(standby, theory_file, tmp_path, monkeypatch):
    waiting = _waiting_in(standby)
    theory_file('fun two :: "nat => nat" where "two 0 = 0" | "two (Suc n) = Suc (Suc (two n))"', "Base")
    theory_file('lemma "two n = n + n" sorry', imports="Base")
    monkeypatch.chdir(tmp_path)
    assert _is_proved(Path("Scratch.thy"), standby) and not waiting.is_running()


def test_one_that_died_is_replaced(standby, theory_file):
    waiting = _waiting_in(standby)
    waiting.kill()
    while waiting.status() != psutil.STATUS_ZOMBIE:
        pass
    assert _is_proved(theory_file('lemma "rev (rev xs) = xs" sorry'), standby)


def test_closing_ends_the_one_that_waits(standby):
    waiting = _waiting_in(standby)
    standby.close()
    assert not waiting.is_running()
