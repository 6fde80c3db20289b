"""Z3 shares the process with the search's threads and with the user's Ctrl-C."""

import signal
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor

from hol.deadline import Deadline
from hol_engine.methods.smt import unsatisfiable_core

ENDLESS = """
import os, signal, threading
from pathlib import Path
from hol.deadline import Deadline
from hol.outline import Selection
from hol.source import Source
from hol_engine.backend import BuiltinBackend
from hol_engine.methods.smt import unsatisfiable_core
import z3

signal.signal(signal.SIGINT, signal.default_int_handler)
text = 'theory T imports Main begin lemma "(x::nat) * x * x + y * y * y = z * z * z ==> x * y = 0" sorry end'
goal = BuiltinBackend().load(Source(Path("T.thy"), text), Selection()).goals[0].state().subgoals[0]
solving = threading.Thread(target=unsatisfiable_core, args=(goal, [], True, Deadline(), 20), daemon=True)
solving.start()
try:
    solving.join(1)
    assert solving.is_alive()
    os.kill(os.getpid(), signal.SIGINT)
    solving.join(10)
except KeyboardInterrupt:
    os._exit(130)
"""


def test_ctrl_c_reaches_python_while_z3_works():
    assert subprocess.run([sys.executable, "-c", ENDLESS], check=False).returncode == 128 + signal.SIGINT


def test_threads_get_their_own_cores(builtin, load):
    state = load(builtin, 'lemma "(a::bool) & b & c & d & e" sorry').goals[0].state()
    atoms = [state.read_term(f"{name}::bool") for name in "abcde"]
    noise = [state.read_term(f"x{number}::bool") for number in range(20)]

    def core(shift):
        return unsatisfiable_core(state.subgoals[0], [*noise[:shift], *atoms], False, Deadline(), 20)

    with ThreadPoolExecutor(8) as pool:
        assert list(pool.map(core, range(20))) == [list(range(shift, shift + 5)) for shift in range(20)]
