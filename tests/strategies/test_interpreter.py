"""The combinators, on states that only record which methods were applied. No proving happens here."""

import threading
import time
from dataclasses import dataclass

import pytest
from hypothesis import given
from hypothesis import strategies as st

from hol.deadline import Deadline
from strategies.interpreter import interpret
from strategies.notation import parse_notation
from strategies.records import Progress, Run, Search
from strategies.search import Stop, search
from strategies.syntax import Limits, Place, Strategy

PLACE = Place("test", 1)
cancelled = threading.Event()


@dataclass(frozen=True)
class Counter:
    """`a` and `b` take one and two subgoals away; `slow` waits until it is cancelled."""

    left: int
    history: str = ""

    @property
    def keys(self):
        return (self.history,) * self.left

    @property
    def solved(self):
        return not self.left

    def run(self, command, deadline):
        name = command.removeprefix("apply ")
        while name == "slow" and not deadline.expired:
            time.sleep(0.005)
        if name == "slow":
            cancelled.set()
        deadline.check()
        taken = {"a": 1, "b": 2}.get(name, 99)
        return Counter(self.left - taken, self.history + name) if taken <= self.left else None


def strategy(text, **named):
    definitions = {
        name.lower(): parse_notation(body, PLACE) for name, body in {"A": 'User "a"', "B": 'User "b"', **named}.items()
    }
    return Strategy("test", parse_notation(text, PLACE), definitions, Limits(step_seconds=60))


def results(text, left=5):
    own, start = strategy(text), Counter(left)
    run = Run(Search(own, start, None), Deadline(60), 0)
    return [progress.state.history for progress in interpret(own.main, Progress(start), run)]


STRATEGIES = st.recursive(
    st.sampled_from(["A", "B", "Skip", "Fail"]),
    lambda inner: st.builds("{} [{}, {}]".format, st.sampled_from(["Thens", "Ors", "Alts"]), inner, inner),
    max_leaves=5,
)
LAWS = [
    ("Thens [Thens [{0}, {1}], {2}]", "Thens [{0}, Thens [{1}, {2}]]"),
    ("Ors [Ors [{0}, {1}], {2}]", "Ors [{0}, Ors [{1}, {2}]]"),
    ("Alts [Alts [{0}, {1}], {2}]", "Alts [{0}, Alts [{1}, {2}]]"),
    ("Thens [Skip, {0}, Skip]", "{0}"),
    ("Ors [Fail, {0}, {0}]", "{0}"),
    ("Thens [{0}, Fail]", "Fail"),
    ("Thens [Alts [{0}, {1}], {2}]", "Alts [Thens [{0}, {2}], Thens [{1}, {2}]]"),
    ("Try ({0})", "Ors [{0}, Skip]"),
    ("Ors [{0}, {1}]", "Alts [{0}, Thens [Fails ({0}), {1}]]"),
    ("Cut (1, Cut (2, {0}))", "Cut (1, {0})"),
    ("Limit (60, {0})", "{0}"),
]


@pytest.mark.parametrize(("left", "right"), LAWS)
@given(st.tuples(STRATEGIES, STRATEGIES, STRATEGIES))
def test_laws(left, right, parts):
    assert results(left.format(*parts)) == results(right.format(*parts))


@given(STRATEGIES, STRATEGIES)
def test_parallel_words_give_what_their_sequential_twins_could(first, second):
    every = results(f"Thens [{first}, {second}]")
    assert sorted(results(f"PThenAll [{first}, {second}]")) == sorted(every)
    one = results(f"PThenOne [{first}, {second}]")
    assert len(one) == bool(every) and set(one) <= set(every)
    assert sorted(results(f"PAlts [{first}, {second}]")) == sorted(results(f"Alts [{first}, {second}]"))
    assert results(f"POrs [{first}, {second}]") in ([own for part in (first, second) if (own := results(part))] or [[]])


def test_repetition():
    assert results("Repeat (B)") == ["bb"]
    assert results("Repeat (Alts [A, B])", 2) == ["aa", "b"]
    assert results("Repeat (Skip)") == [""]
    assert results("RepeatN (A)", 3) == ["aaa"] and results("RepeatN (B)", 3) == []


def test_streams_are_lazy():
    assert results('Cut (1, Alts [A, User "slow"])') == ["a"]


def test_slow_candidates_starve_no_other_and_are_cancelled():
    cancelled.clear()
    candidates = ", ".join(["B"] * 12 + ["A"])
    assert results(f'PThenOne [Alts [{candidates}], Ors [Thens [B, B], User "slow"]]') == ["abb"]
    assert cancelled.wait(10)


def test_a_limit_fails_its_own_step_only():
    assert results('Ors [Limit (0.02, User "slow"), A]') == ["a"]
    assert search(strategy('User "slow"'), Counter(1), Deadline(0.02)).stop is Stop.TIMEOUT


def test_recursion_deepens_until_its_limit():
    left_recursive = strategy("Loop", Loop="Alts [Thens [Loop, A], Skip]")
    assert search(left_recursive, Counter(4), Deadline(60)).steps == ("apply a",) * 4
    assert search(left_recursive, Counter(40), Deadline(60)).stop is Stop.DEPTH
    assert search(strategy("A"), Counter(2), Deadline(60)).stop is Stop.EXHAUSTED
