"""The program as a process: Ctrl-C, --watch and the warm server."""

import json
import os
import re
import signal
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import psutil
import pytest

TRUE, FALSE = 'lemma a: "rev (rev xs) = xs" sorry\n', 'lemma a: "rev xs = (xs :: nat list)" sorry\n'
HARD = 'lemma b: "(x::nat) * x = 2 * y * y ==> y = 0" sorry'


@pytest.fixture
def start():
    started = []
    # A background job ignores Ctrl-C, and its children would inherit that.
    inherited = signal.signal(signal.SIGINT, signal.default_int_handler)
    with tempfile.TemporaryDirectory() as runtime:

        def start_process(*words, **settings):
            environment = {**os.environ, "XDG_RUNTIME_DIR": runtime, "ISAPROVE_SERVER": "on", **settings}
            streams = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "text": True}
            line = [sys.executable, "-m", "prover", *map(str, words)]
            started.append(subprocess.Popen(line, env=environment, cwd=Path(__file__).parents[2], **streams))
            return started[-1]

        yield start_process
        start_process("server", "stop").wait()
    signal.signal(signal.SIGINT, inherited)
    for process in started:
        process.kill()
        process.communicate()


def _status(process):
    return json.loads(process.stdout.readline())["status"]


def _server(start):
    found = re.search(r"process (\d+)", start("server", "status").communicate()[0])
    return found and psutil.Process(int(found[1]))


def test_ctrl_c_keeps_what_was_proved(start, theory_file):
    path = theory_file(TRUE + HARD)
    process = start(path, "--backend", "builtin", "--json", "--write")
    assert _status(process) == "proved"
    time.sleep(0.3)
    process.send_signal(signal.SIGINT)
    assert "Traceback" not in process.communicate()[1] and process.returncode == 130
    assert path.read_text().count("sorry") == 1


def test_watch_proves_again_on_each_save(start, theory_file):
    process = start(theory_file(TRUE), "--backend", "builtin", "--json", "--watch")
    assert _status(process) == "proved"
    theory_file(FALSE)
    assert _status(process) == "refuted"


@pytest.mark.isabelle
def test_the_warm_server(start, theory_file, installation, all_end):
    def status_of(imported):
        theory_file(f'definition c :: nat where "c = {imported}"', "Base")
        process = start(theory_file('lemma "c = 1" sorry', imports="Base"), "--json")
        return json.loads(process.communicate()[0])["status"]

    assert status_of(1) == "proved"
    server = _server(start)
    assert status_of(2) == "refuted" and _server(start) == server
    (address,) = {c.laddr for c in server.net_connections("unix") if c.laddr.endswith("/socket")}
    assert Path(address).parent.stat().st_mode & 0o077 == 0

    interrupted = start(theory_file(TRUE + HARD), "--json")
    assert _status(interrupted) == "proved"
    interrupted.send_signal(signal.SIGINT)
    assert interrupted.wait() == 130 and _server(start) == server

    family = [server, *server.children(recursive=True)]
    server.kill()
    assert all_end(family) and status_of(1) == "proved"
    family = [server := _server(start), *server.children(recursive=True)]
    assert "stopped" in start("server", "stop").communicate()[0] and all_end(family)


@pytest.mark.isabelle
def test_the_server_ends_when_idle(start, theory_file, installation, all_end):
    assert start(theory_file(TRUE), ISAPROVE_IDLE_SECONDS="3").wait() == 0
    assert all_end(list(filter(None, [_server(start)]))) and not _server(start)
