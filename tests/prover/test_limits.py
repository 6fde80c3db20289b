"""What keeps an answer from coming late, the process from ending, or its memory from growing."""

import gc
import platform
import subprocess
import sys
import time
import weakref

import pytest

from hol.deadline import Deadline
from hol.terms import Free
from hol.types import BOOL
from proof_search.facts.vocabulary import cached_symbols
from prover.processes.garbage import Collector
from prover.reporting.abridging import MOST_SYMBOLS, abridged

HOLDS_THE_LOCK_AT_EXIT = """
import threading
from hol import interning, types

kept = [types.TypeVar(f"'a{number}") for number in range(10)]
taken = threading.Event()
threading.Thread(target=lambda: (interning._lock.acquire(), taken.set()), daemon=True).start()
taken.wait()
"""


def test_the_process_ends_though_a_search_thread_stopped_inside_the_term_table():
    assert subprocess.run([sys.executable, "-c", HOLDS_THE_LOCK_AT_EXIT], timeout=60, check=False).returncode == 0


def test_a_large_subgoal_is_shown_with_blanks_and_keeps_its_premises(backend, load):
    tree = "x"
    for _ in range(8):
        tree = f"(f {tree} {tree})"
    state = load(backend, f'lemma "P x ==> Q y ==> {tree} = (y::nat)" sorry').goals[0].state()
    whole = state.subgoals[0].term
    assert abridged(whole).size <= MOST_SYMBOLS < whole.size
    text = state.display(abridged(whole))
    assert "P x" in text and "Q y" in text and "f _ _" in text


def test_a_small_subgoal_is_shown_whole(builtin, load):
    term = (
        load(builtin, 'lemma "rev (rev xs) = xs" sorry')
        .goals[0]
        .state()
        .apply("induct xs", Deadline())
        .subgoals[1]
        .term
    )
    assert abridged(term) is term


def test_collection_comes_back_when_the_last_goal_lets_go():
    collector = Collector()
    with collector.held_off():
        with collector.held_off():
            assert not gc.isenabled()
        assert not gc.isenabled()
    assert gc.isenabled()


class Cycle:
    def __init__(self):
        self.itself = self


def test_what_piled_up_near_the_limit_is_collected_after_the_answer():
    with Collector().held_off(seconds_after=0.5):
        first = weakref.ref(Cycle())
        for _ in range(300_000):
            Cycle()
    assert [Cycle() for _ in range(10)] and first() is not None
    end = time.monotonic() + 20
    while first() and time.monotonic() < end:
        time.sleep(0.01)
        Cycle()
    assert first() is None


ALLOCATES_IN_THREADS = """
import ctypes, threading
from prover.processes.runtime import tune_for_search

tune_for_search()
together = threading.Barrier(4)
threads = [threading.Thread(target=lambda: (bytearray(10_000), together.wait())) for _ in range(4)]
[thread.start() for thread in threads], [thread.join() for thread in threads]
ctypes.CDLL(None).malloc_stats()
"""


@pytest.mark.skipif(platform.libc_ver()[0] != "glibc", reason="the arenas are glibc's")
def test_threads_allocate_from_one_arena():
    run = subprocess.run([sys.executable, "-c", ALLOCATES_IN_THREADS], timeout=60, check=True, capture_output=True)
    assert run.stderr.count(b"Arena ") == 1


def test_the_caches_let_go_of_a_large_theory_when_the_next_begins(command, theory_file):
    statements = [Free(f"fact{number}", BOOL) for number in range(3000)]
    watched = [weakref.ref(statement) for statement in statements if cached_symbols(statement) is not None]
    del statements
    assert all(statement() for statement in watched)
    assert command(theory_file('lemma "rev [] = []" sorry')).status == 0
    assert not any(statement() for statement in watched)
