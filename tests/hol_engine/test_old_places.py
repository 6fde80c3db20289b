"""What a release offered stays importable from where it was, and takes the arguments that it took."""

import importlib

import pytest
from hol_engine.kernel.environment import Environment
from hol_engine.kernel.simp import simp

from hol.deadline import Deadline
from hol.logic import TRUE, Subgoal
from hol.terms import Free
from hol.types import BOOL, NAT
from hol_engine.kernel.calls import Call
from hol_engine.kernel.goals import new_param, refined
from hol_engine.kernel.induction import cases, induct
from hol_engine.kernel.simplifier import SimpSet
from hol_engine.library import prelude
from hol_engine.scope import DATATYPES, Scope, Theorem
from hol_engine.theory.obligations import Owed
from hol_engine.theory.termination import Change, RecursiveCall, Termination


@pytest.mark.parametrize(
    ("module", "name"),
    [
        ("hol_engine.kernel.methods", "READERS"),
        ("hol_engine.kernel.proofs", "run_text"),
        ("hol_engine.kernel.environment", "Environment"),
        ("hol_engine.kernel.goals", "refined"),
        ("hol_engine.kernel.matching", "eta_normal"),
        ("hol_engine.kernel.linear", "contradictory"),
        ("hol_engine.syntax.parser", "ANY_TYPE"),
        ("hol_engine.theory.obligations", "check_proof"),
        ("hol_engine.theory.termination", "calls_in"),
        ("isabelle_driver.execution", "read_tag"),
        ("prover.workers", "on_cluster"),
    ],
)
def test_a_name_that_moved(module, name):
    assert hasattr(importlib.import_module(module), name)


@pytest.fixture
def main():
    return Environment(Scope.of_whole([prelude()]).frozen())


def goal_of(main, text):
    return Subgoal((), (), main.read(text, BOOL))


def test_a_set_of_rules_notes_the_facts_that_it_used(main):
    fact = Theorem(main.read("(a::nat) = b"), Owed([]))
    simps = SimpSet(main.scope, Deadline(), [fact])
    assert simp(goal_of(main, "Suc a = Suc b"), simps, []) == []
    assert simps.used == {fact}


def test_a_call_notes_its_chained_facts(main):
    fact, used = Theorem(main.read("(a::nat) = b"), Owed([])), set()
    call = Call(main, Deadline(), [fact], used)
    assert call.inserted(Subgoal((), (), TRUE)).premises == (fact.statement,)
    assert used == call.used == {fact}


def test_induction_and_cases_need_no_record(main):
    goal, n, numbers = goal_of(main, "P (n::nat)"), Free("n", NAT), main.scope.get(DATATYPES, NAT.name)
    steps = induct(goal, [], [[n]], [[]], [numbers.induct], main.scope)
    assert [(case.name, case.own_premises) for case in steps] == [("0", 0), ("Suc", 1)]
    assert [case.own_premises for case in cases(goal, [], n, numbers.exhaust, main.scope)] == [1, 1]


def test_parameters_have_plain_names(main):
    assert new_param("x", NAT, {"x", "xa"}) == Free("xb", NAT)
    goal = refined(Subgoal((), (), TRUE), main.read("!!k::nat. k = k"), avoid={"k"})
    assert goal.params == (Free("ka", NAT),)
    assert main.read("ka", params=goal.params) == Free("ka", NAT)


def test_termination_takes_further_measures(main):
    f, n = main.read("f :: nat => nat"), Free("n", NAT)
    call = RecursiveCall(f, (n,), f, (main.read("Suc n"),), (n,), (main.read("n < (9::nat)"),))
    termination = Termination([call], main, Deadline())
    assert not termination.by_priority()
    assert termination.by_priority([main.read("%n::nat. 9 - n")])
    assert Change("seen not to shrink") is Change.NOT_LESS
