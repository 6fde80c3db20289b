import pytest

from conjectures.bottom_up import enumerated, observations, synthesised
from conjectures.orientation import Orientation
from conjectures.signature import is_constructor, signature_of
from conjectures.statements import canonical
from conjectures.top_down import conjectures_for
from hol.backend import Verdict
from hol.deadline import Deadline
from hol.evaluation.testing import Tester
from hol.logic import dest_rule
from hol.script import render
from strategies.loading import load_strategy
from strategies.search import search

DEFINITIONS = """
datatype peano = Zero | Next peano
fun sum2 :: "peano => peano => peano" where "sum2 Zero n = n" | "sum2 (Next m) n = Next (sum2 m n)"
fun flip :: "nat list => nat list" where "flip [] = []" | "flip (x # xs) = flip xs @ [x]"
fun onto :: "nat list => nat list => nat list" where "onto [] a = a" | "onto (x # xs) a = onto xs (x # a)"
fun put :: "nat => nat list => nat list"
  where "put x [] = [x]" | "put x (y # ys) = (if x <= y then x # y # ys else y # put x ys)"
fun order :: "nat list => nat list" where "order [] = []" | "order (x # xs) = put x (order xs)"
fun rising :: "nat list => bool" where "rising (x # y # zs) = (x <= y & rising (y # zs))" | "rising _ = True"
"""


@pytest.fixture
def state(builtin, load):
    return load(builtin, DEFINITIONS + "lemma True sorry").goals[0].state()


@pytest.mark.parametrize(
    ("stuck", "expected"),
    [
        ("flip (flip xs) = xs ==> flip (flip xs @ [x]) = x # xs", "flip (ys @ [x]) = x # flip ys"),
        ("rising (order xs) ==> rising (put x (order xs))", "rising ys ==> rising (put x ys)"),
        ("Next (sum2 n (Next n)) = Next (Next (sum2 n n))", "sum2 m (Next n) = Next (sum2 m n)"),
    ],
)
def test_top_down(state, stuck, expected):
    tester = Tester(state.context)

    def holds(statement):
        return tester.test(dest_rule(statement), Deadline(60)).verdict is Verdict.PASSED

    assert canonical(state.read_term(expected)) in map(
        canonical, conjectures_for(dest_rule(state.read_term(stuck)), holds)
    )


def test_bottom_up_finds_the_accumulators_law(state):
    signature = signature_of(state.context, [state.read_term("onto xs [] = flip xs")])
    sizes = enumerated(Tester(state.context), signature, Deadline(60))
    laws = {canonical(law) for _, own in zip(range(4), sizes, strict=False) for law in own}
    assert canonical(state.read_term("flip xs @ a = onto xs a")) in laws


def test_a_chain_of_calls_gets_a_right_hand_side(state):
    stuck = state.read_term("y : set (put x xs) ==> y < z")
    signature = signature_of(state.context, [stuck])
    (chain,) = observations(stuck, signature.functions)
    laws = synthesised(chain, Tester(state.context), [*signature.constructors, *signature.functions], Deadline(60))
    assert state.read_term("set (put x xs) = set (x # xs)") in laws


def test_rules_are_turned_so_that_they_do_not_loop(state):
    signature = signature_of(state.context, [state.read_term("onto xs [] = flip xs")])
    orientation = Orientation(signature.calls, lambda constant: is_constructor(state.context, constant))
    assert orientation.as_rewrite_rule(state.read_term("flip xs @ a = onto xs a"), True) is state.read_term(
        "onto xs a = flip xs @ a"
    )
    assert orientation.as_rewrite_rule(state.read_term("flip xs = onto xs []"), True) is state.read_term(
        "onto xs [] = flip xs"
    )
    assert orientation.as_rewrite_rule(state.read_term("rising (x # xs) ==> rising xs"), True) is None


@pytest.mark.parametrize(
    "statement", ["flip (flip xs) = xs", "onto xs [] = flip xs", "sum2 m n = sum2 n m", "rising (order xs)"]
)
def test_only_the_lemmas_used_are_kept_and_all_replay(backend, builtin, load, statement):
    body = f'{DEFINITIONS}lemma "{statement}" sorry'
    report = search(load_strategy("lemmas"), load(builtin, body).goals[0].state().without_oracles(), Deadline(120))
    texts, proof = [lemma.text() for lemma in report.lemmas], render(report.steps)
    assert 1 <= len(texts) <= 3 and "[simp]" not in "".join(texts)
    assert all(lemma.name in " ".join([proof, *texts[index + 1 :]]) for index, lemma in enumerate(report.lemmas))
    assert load(backend, body).goals[0].replay(proof, texts, Deadline(60)) == []


def test_explore_lists_proved_laws(command, theory_file):
    definition = DEFINITIONS.split("\n")[1:3]
    laws = command("explore", theory_file("\n".join(definition)), "--json", "--timeout", "6").results
    assert "sum2 t Zero = t" in [law["statement"] for law in laws]
