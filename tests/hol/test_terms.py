import gc
import pickle

import pytest

from hol import interning
from hol.deadline import Deadline, Expired
from hol.logic import META_ALL, dest_rule, mk_binder, mk_eq, mk_rule
from hol.terms import Abs, App, Bound, Free, mk_abs, substitute
from hol.types import NAT, mk_fun

X, Y, F = Free("x", NAT), Free("y", NAT), Free("f", mk_fun([NAT], NAT))


def test_equal_terms_are_one_object_whatever_their_bound_names():
    assert mk_abs(X, App(F, X)) is mk_abs(Y, App(F, Y)) is pickle.loads(pickle.dumps(Abs("z", NAT, App(F, Bound(0)))))
    with pytest.raises(AttributeError):
        X.name = "y"


def test_substitution_neither_captures_nor_leaves_redexes():
    assert substitute(mk_abs(Y, App(F, X)), {X: Y, F: mk_abs(X, X)}) is Abs("y", NAT, Y)


def test_parameters_get_names_of_their_own():
    rule = dest_rule(mk_rule([mk_eq(X, Y)], mk_binder(META_ALL, X, mk_eq(X, Y))))
    assert rule.params[0] not in (X, Y) and rule.conclusion is mk_eq(rule.params[0], Y)


def test_dropped_terms_leave_the_table():
    gc.collect()
    before = len(interning._entries)
    terms = [Free(f"v{number}", NAT) for number in range(2000)]
    assert len(interning._entries) > before + 1000
    del terms
    assert len(interning._entries) < before + 1000


def test_only_an_inner_limit_becomes_none():
    def spin(deadline):
        while True:
            deadline.check()

    outer = Deadline(60)
    assert outer.attempt(0.01, spin) is None
    outer.cancel()
    with pytest.raises(Expired):
        outer.attempt(60, spin)
