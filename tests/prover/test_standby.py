"""The engine's process that forks for each theory."""

import subprocess
import sys
from pathlib import Path

import psutil
import pytest

from hol.source import read_source
from prover.options import Options
from prover.processes.scouting import Scout
from prover.processes.standby import Standby

REVERSAL = 'lemma "rev (rev xs) = xs" sorry'
OWNER = """
import time
from prover.processes.standby import Standby
standby = Standby("prover.processes.scouting")
fork = standby.take()
time.sleep(600)
"""


@pytest.fixture
def standby():
    standby = Standby(Scout.__module__)
    yield standby
    standby.close()


@pytest.fixture
def new_children():
    others = set(psutil.Process().children())
    return lambda: set(psutil.Process().children()) - others


@pytest.fixture
def running(standby, new_children, eventually):
    """A fork that waits for its job, its process, and the process that made it."""
    fork = standby.take()
    (parent,) = new_children()
    (child,) = eventually(parent.children)
    yield fork, child, parent
    fork.close()


def _is_proved(path, standby):
    source = read_source(path)
    scout, offset = Scout(source, Options(), standby=standby), source.text.index("sorry")
    try:
        scout.wait(offset, 60)
        with scout.watching(offset, print) as found:
            return found is not None
    finally:
        scout.close()


def test_one_process_serves_every_theory_from_the_first_on(new_children, standby, theory_file):
    assert not new_children()
    assert _is_proved(theory_file(REVERSAL), standby)
    (first,) = new_children()
    assert _is_proved(theory_file('lemma "length (rev xs) = length xs" sorry'), standby)
    assert new_children() == {first}


def test_a_fork_reads_imports_from_the_folder_of_its_job(running, standby, theory_file, tmp_path, monkeypatch):
    theory_file('fun two :: "nat => nat" where "two 0 = 0" | "two (Suc n) = Suc (Suc (two n))"', "Base")
    theory_file('lemma "two n = n + n" sorry', imports="Base")
    monkeypatch.chdir(tmp_path)
    assert _is_proved(Path("Scratch.thy"), standby)


def test_a_process_that_died_is_replaced(running, standby, theory_file, all_end):
    *_, parent = running
    parent.kill()
    assert all_end([parent])
    assert _is_proved(theory_file(REVERSAL), standby)


def test_the_channel_ends_when_its_fork_dies(running):
    fork, child, _ = running
    child.kill()
    fork.channel.settimeout(60)
    assert fork.channel.recv(1) == b""


def test_closing_a_fork_ends_it_though_it_does_not_listen(running, eventually):
    fork, child, parent = running
    child.suspend()
    fork.close()
    assert eventually(lambda: not child.is_running())
    assert parent.status() != psutil.STATUS_ZOMBIE


def test_closing_the_standby_ends_its_forks(running, standby):
    _, child, parent = running
    child.suspend()
    standby.close()
    assert not child.is_running() and not parent.is_running()


def test_nothing_outlives_an_owner_that_is_killed(eventually, all_end):
    with subprocess.Popen([sys.executable, "-c", OWNER], cwd=Path(__file__).parents[2]) as owner:
        try:
            (parent,) = eventually(psutil.Process(owner.pid).children)
            (child,) = eventually(parent.children)
            child.suspend()
        finally:
            owner.kill()
    assert all_end([parent, child])


def test_a_scout_with_no_standby_leaves_no_process(new_children, theory_file):
    assert _is_proved(theory_file(REVERSAL), None)
    assert not new_children()
