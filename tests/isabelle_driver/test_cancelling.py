"""A step that misses its cancellation does not run on unnoticed."""

import pytest

from hol.deadline import Deadline, Expired
from isabelle_driver.backend import IsabelleBackend

pytestmark = pytest.mark.isabelle

METHODS = r"""ML \<open>
  fun spin n = spin (if n > 9 then 0 else n + 1): unit;
  fun deaf () = Thread_Attributes.with_attributes Thread_Attributes.no_interrupts (fn _ => spin 0);
  fun running body: (Proof.context -> Proof.method) context_parser =
    Scan.succeed (fn _ => SIMPLE_METHOD (fn goal => (body (); Seq.single goal)));
\<close>
method_setup spinning = \<open>running (fn () => spin 0)\<close>
method_setup deaf = \<open>running deaf\<close>
method_setup deaf_worker = \<open>running (fn () => (Future.fork deaf; spin 0))\<close>
lemma "True" sorry"""
NOTICED_WITHIN = 14


@pytest.fixture
def cancel(installation, load, own_ml_process):
    """Gives the back end, the state and Isabelle's ML process, after a method was cancelled."""
    with IsabelleBackend(installation) as backend:

        def run(method):
            state = load(backend, METHODS).goals[0].state()
            with pytest.raises(Expired):
                state.apply(method, Deadline(1))
            return backend, state, own_ml_process()

        yield run


def test_a_deaf_step_is_killed_and_the_goal_goes_on(cancel, eventually):
    backend, state, process = cancel("deaf")
    assert eventually(lambda: process.cpu_percent(1) < 10, seconds=15)
    assert state.apply("simp", Deadline(60)).solved
    assert backend.drop_if_burdened()


def test_a_deaf_worker_is_noticed(cancel, eventually):
    backend, _, _ = cancel("deaf_worker")
    assert eventually(backend.drop_if_burdened)


def test_a_step_that_stops_is_no_burden(cancel, eventually):
    backend, _, _ = cancel("spinning")
    assert not eventually(backend.drop_if_burdened, seconds=NOTICED_WITHIN)
