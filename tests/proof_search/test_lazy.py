"""Two threads share the work on one object, and do not hold each other up on two."""

import threading
from concurrent.futures import ThreadPoolExecutor

import pytest

from proof_search.facts.lazy import lazy


class Holder:
    def __init__(self, compute):
        self.compute = compute

    @lazy
    def value(self):
        return self.compute()


def test_a_value_is_computed_once_although_two_threads_ask():
    calls, second_call = [], threading.Event()

    def compute():
        calls.append(1)
        if len(calls) > 1:
            second_call.set()
        second_call.wait(0.2)
        return "value"

    with ThreadPoolExecutor(2) as pool:
        assert list(pool.map(lambda holder: holder.value, [Holder(compute)] * 2)) == ["value", "value"]
    assert len(calls) == 1


def test_two_objects_compute_at_the_same_time():
    meeting = threading.Barrier(2, timeout=30)
    with ThreadPoolExecutor(2) as pool:
        assert set(pool.map(lambda holder: holder.value, [Holder(meeting.wait), Holder(meeting.wait)])) == {0, 1}


def test_a_failure_is_not_kept():
    divisors = iter([0, 2])
    holder = Holder(lambda: 6 // next(divisors))
    with pytest.raises(ZeroDivisionError):
        _ = holder.value
    assert holder.value == 3
