"""Isabelle is killed or stopped under the driver, and the driver under Isabelle."""

import os
import signal
import stat
import subprocess
import sys
import time
from functools import partial
from pathlib import Path

import psutil
import pytest

from hol.deadline import Deadline
from hol.errors import BackendFault, BrokenEnvironment
from isabelle_driver import channel
from isabelle_driver.backend import IsabelleBackend
from isabelle_driver.installation import Installation, find_isabelle
from isabelle_driver.loading import Loader
from isabelle_driver.supervisor import clear_up, marked_processes

GOAL = 'lemma "xs @ [] = xs" sorry'


def folder_of(backend):
    return backend._running.process._build.folder


def strike(backend, blow):
    for process in marked_processes(folder_of(backend)):
        if process.name() == "poly":
            process.send_signal(blow)


def is_gone(folder):
    return not folder.exists() and not marked_processes(folder)


@pytest.mark.isabelle
def test_death_and_hanging_are_faults_and_loading_restarts(installation, load, monkeypatch, eventually):
    with IsabelleBackend(installation) as backend:
        for blow in (signal.SIGKILL, signal.SIGSTOP):
            state = load(backend, GOAL).goals[0].state()
            folder = folder_of(backend)
            assert stat.S_IMODE(folder.stat().st_mode) == 0o700
            with monkeypatch.context() as patch:
                patch.setattr(channel, "PATIENCE", 2.0)
                strike(backend, blow)
                with pytest.raises(BackendFault):
                    state.apply("simp", Deadline(60))
            assert eventually(partial(is_gone, folder))
        assert load(backend, GOAL).goals[0].state().apply("simp", Deadline(60)).solved
        folder = folder_of(backend)
    assert not folder.exists() and not marked_processes(folder)


@pytest.mark.isabelle
def test_only_a_used_isabelle_that_fails_while_loading_is_replaced(installation, load, monkeypatch):
    blows, said, real_load = [signal.SIGKILL], [], Loader.load

    def load_under_a_blow(loader, *arguments):
        with monkeypatch.context() as patch:
            if blows:
                patch.setattr(channel, "PATIENCE", 2.0)
                strike(backend, blows.pop())
            return real_load(loader, *arguments)

    monkeypatch.setattr(Loader, "load", load_under_a_blow)
    with IsabelleBackend(installation, progress=said.append) as backend:
        with pytest.raises(BackendFault):
            load(backend, GOAL)
        load(backend, GOAL)
        blows.append(signal.SIGSTOP)
        assert load(backend, 'lemma "[] @ xs = xs" sorry').goals[0].state().apply("simp", Deadline(60)).solved
        assert said == ["Isabelle stopped answering; starting it again"]


@pytest.mark.isabelle
def test_nothing_is_left_when_the_driver_is_killed(installation, eventually):
    program = """
from functools import partial
from pathlib import Path
from hol.deadline import Deadline
from hol.outline import Selection
from hol.source import Source
from isabelle_driver.backend import IsabelleBackend
from isabelle_driver.installation import find_isabelle
backend = IsabelleBackend(find_isabelle())
theory = backend.load(Source(Path("T.thy"), 'theory T imports Main begin lemma "a = b" sorry end'), Selection())
print(backend._running.process._build.folder, flush=True)
theory.goals[0].state().apply("(subst eq_commute)+", Deadline(100))
"""
    with subprocess.Popen([sys.executable, "-c", program], stdout=subprocess.PIPE, text=True) as driver:
        folder = Path(driver.stdout.readline().strip())
        assert marked_processes(folder)
        driver.kill()
    assert eventually(partial(is_gone, folder))
    session = folder.name.rpartition("-")[2]
    assert not list(Path(installation.settings["ISABELLE_HEAPS"]).glob(f"*/log/*{session}*"))


def hide_environments(monkeypatch):
    """As macOS does."""

    def denied(process):
        if process.pid % 2:
            raise psutil.AccessDenied(process.pid)
        return {}

    monkeypatch.setattr(psutil.Process, "environ", denied)


@pytest.mark.isabelle
def test_isabelle_s_processes_are_found_without_their_environments(installation, load, monkeypatch):
    with IsabelleBackend(installation) as backend:
        load(backend, GOAL)
        heavy = {process for process in marked_processes(folder_of(backend)) if process.name() in ("java", "poly")}
        hide_environments(monkeypatch)
        assert {process.name() for process in heavy} == {"java", "poly"}
        assert heavy <= set(marked_processes(folder_of(backend)))


def test_clearing_up_without_environments_spares_other_processes(tmp_path, monkeypatch, all_end):
    hide_environments(monkeypatch)
    script = ["sh", "-c", "sleep 100 & echo $!; wait"]
    with (
        subprocess.Popen([*script, f"{tmp_path}/run/tmp/script"], stdout=subprocess.PIPE) as own,
        subprocess.Popen(["sh", "-c", "read line", f"{tmp_path}/run"], stdin=subprocess.PIPE) as other,
    ):
        child = psutil.Process(int(own.stdout.readline()))
        clear_up(tmp_path / "run", "")
        assert own.wait(10) == -signal.SIGKILL and other.poll() is None
        assert all_end([child])


@pytest.mark.isabelle
def test_states_are_released(isabelle, load):
    state = load(isabelle, GOAL).goals[0].state()
    link = isabelle._running.process.channel

    def live():
        time.sleep(2.5)
        return link.live_states

    before = live()
    for _ in range(500):
        state.apply("induct xs", Deadline(60))
    assert any(live() < before + 100 for _ in range(10))


def test_an_isabelle_that_does_not_start_is_a_broken_environment(tmp_path, load):
    fake = tmp_path / "isabelle"
    fake.write_text("#!/bin/sh\n[ $1 = getenv ] && exit 0\necho 'no Java here'\nexit 1\n")
    fake.chmod(0o755)
    with IsabelleBackend(Installation(fake)) as backend, pytest.raises(BrokenEnvironment, match="no Java here"):
        load(backend, GOAL)


def test_isabelle_is_found_by_option_then_environment(tmp_path, monkeypatch):
    for name in ("first", "second"):
        (tmp_path / name / "bin").mkdir(parents=True)
        (tmp_path / name / "bin" / "isabelle").touch(0o755)
    monkeypatch.setattr(os, "environ", {"ISABELLE_HOME": str(tmp_path / "second")})
    assert find_isabelle(str(tmp_path / "first")).executable == tmp_path / "first" / "bin" / "isabelle"
    assert find_isabelle().executable == tmp_path / "second" / "bin" / "isabelle"
    with pytest.raises(BrokenEnvironment, match="--isabelle"):
        find_isabelle(str(tmp_path / "third"))
