"""The tester, on the definitions of either back end."""

import gc
import sys
import weakref
from concurrent.futures import ThreadPoolExecutor

import pytest

from hol.backend import Verdict
from hol.deadline import Deadline
from hol.evaluation.testing import Tester
from hol.terms import Free
from hol.types import NAT

DEFINITIONS = """
datatype 'a rose = Rose (label: 'a) "'a rose list" | Thorn
fun count :: "'a rose => nat" where "count (Rose _ ts) = 1 + sum_list (map count ts)" | "count Thorn = 0"
fun second :: "nat list => nat" where "second (_ # y # _) = y"
datatype tree = Tip | Fork tree tree
definition fits :: "nat => bool" where "fits n = (n < 4096)"
inductive zero :: "nat => bool" where "zero 0"
datatype keys = Bud | Bough keys int keys
fun listed :: "keys => int list" where "listed Bud = []" | "listed (Bough l k r) = listed l @ k # listed r"
definition guarded :: "nat list => nat" where "guarded xs = (let first = hd xs in if xs = [] then 0 else first)"
lemma True sorry
"""
CASES = {
    Verdict.REFUTED: [
        "(m::nat) - n + n = m",
        "count t < 3",
        "map f xs = (xs :: nat list)",
        "xs = [1, 2, 3, 40::int] ==> rev xs = xs",
        "ALL x : set xs. x < (2::nat)",
        "(a::int) mod b >= 0",
        "size (t :: tree) < 2",
        "(m::nat) <= 255 + n",
        "(m::nat) ~= 2 ^ 10",
        "(a::int) > -100",
        "fits n",
        "zero 1",
        "sorted_wrt (<) (listed t) ==> length (listed t) < 5",
        "sorted_wrt (>) (xs :: nat list) ==> length xs < 6",
        "guarded [] = 1",
        "(!!i. i < length xs ==> xs ! i = (0::nat)) ==> length xs < 2",
        "EX i <= (n::nat). i * i = n",
        "(300::nat) ~: set xs",
        "hd xs # tl xs = xs",
        "second xs : set xs",
        "hd xs = hd ys ==> tl xs = tl ys ==> xs = ys",
    ],
    Verdict.PASSED: [
        "(n::nat) div 0 = 0",
        "sorted (xs::int list) ==> sorted (tl xs)",
        "(-7::int) div 2 = -4",
        "EX k::nat. k > 3",
        "size (Fork l r) = size l + size r + 1",
        "(take 2 xs, drop 2 xs) = (ys, zs) ==> ys @ zs = xs",
        "(m::nat) < 256 ==> m <= 255 + n",
        "(ALL x. x : set xs --> (EX i < length xs. xs ! i = x)) | False",
        "(ALL i <= (n::nat). ALL j < i. j < n) = (EX i < Suc n. i = n)",
        "hd (rev xs) = last xs",
        "hd xs = (0::nat) | xs ~= []",
        "hd xs ~= (0::nat) | xs ~= []",
    ],
    Verdict.UNTESTABLE: [
        "second [] = 0",
        "label (Thorn :: nat rose) = 0",
        "hd [] = (0::nat)",
        "EX k::nat. k > 1000",
        "EX k::nat. m = 2 * k",
        "(%x::nat. x) = (%x. x + 0)",
    ],
}


@pytest.mark.parametrize("verdict", CASES)
def test_verdicts(backend, load, verdict):
    state = load(backend, DEFINITIONS).goals[0].state()
    tester = Tester(state.context)
    found = {
        text: tester.test(state.open_lemma(state.read_term(text)).subgoals[0], Deadline(60)).verdict
        for text in CASES[verdict]
    }
    assert found == dict.fromkeys(CASES[verdict], verdict)


def test_a_counterexample_is_one(builtin, load):
    state = load(builtin, DEFINITIONS + 'lemma "count (t :: int rose) ~= 2" sorry').goals[1].state()
    value = state.quickcheck(Deadline(60)).counterexample["t"]
    assert state.open_lemma(state.read_term(f"count ({value} :: int rose) = 2")).apply("simp", Deadline(60)).solved


def test_a_string_is_shown_as_one(backend, load):
    state = load(backend, "lemma \"s = ''ab'' ==> rev s = s\" sorry").goals[0].state()
    assert Tester(state.context).test(state.subgoals[0], Deadline(60)).counterexample == {"s": "''ab''"}


@pytest.mark.parametrize(
    ("statement", "variable", "value"),
    [
        ('"(m::nat) ~= 255 + 1"', "m", "256"),
        ('"xs = [] ==> hd xs = hd ys ==> tl ys = [] ==> ys = (xs :: nat list) | length ys = 0"', "ys", "[hd []]"),
        ('assumes "xs ~= [0::nat]" shows "hd xs # tl xs = xs"', "xs", "[]"),
    ],
)
def test_a_back_end_refutes_with_large_and_unspecified_values(backend, load, statement, variable, value):
    state = load(backend, f"lemma {statement} sorry").goals[0].state()
    assert state.quickcheck(Deadline(60)).counterexample[variable] == value


@pytest.mark.parametrize(("assumption", "claim"), [("(m::nat) < 200", "m <= 255"), ("xs ~= []", "hd xs # tl xs = xs")])
def test_an_assumption_with_no_name_still_counts(backend, load, assumption, claim):
    text = f'lemma "{assumption} ==> True" proof - assume "{assumption}" have "{claim}" sorry show True by simp qed'
    assert load(backend, text).goals[0].state().quickcheck(Deadline(60)).verdict is not Verdict.REFUTED


def test_a_tester_lets_go_of_its_theory_without_a_collection(builtin, load):
    class Scope:
        def __getattr__(self, name):
            return getattr(state.context, name)

    state = load(builtin, DEFINITIONS + 'lemma "count (t :: int rose) ~= 2" sorry').goals[1].state()
    scope = Scope()
    watched = weakref.ref(scope)
    gc.disable()
    try:
        assert Tester(scope).test(state.subgoals[0], Deadline(60)).verdict is Verdict.REFUTED
        del scope
        assert watched() is None
    finally:
        gc.enable()


def test_several_threads_may_compile_at_once(builtin, load):
    state = load(builtin, DEFINITIONS).goals[0].state()
    compiler, variables = Tester(state.context).compiler, [Free(f"v{number}", NAT) for number in range(300)]

    def projected(index):
        return compiler.function(variables, variables[index])(*range(len(variables)))

    interval = sys.getswitchinterval()
    sys.setswitchinterval(1e-6)
    try:
        with ThreadPoolExecutor(4) as pool:
            assert list(pool.map(projected, range(len(variables)))) == list(range(len(variables)))
    finally:
        sys.setswitchinterval(interval)
