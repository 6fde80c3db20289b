"""The checker accepts the engine's proofs, and refuses them once they are damaged or the engine is."""

import ast
import sys
from dataclasses import fields, is_dataclass, replace
from pathlib import Path

import pytest

from hol.deadline import Deadline
from hol.errors import BackendFault
from hol.logic import ALL, EX, FALSE, TRUE, mk_binder, mk_eq, mk_not, mk_rule
from hol.terms import Abs, App, Bound, Const, Free, Term, substitute
from hol.types import BOOL, NAT, TypeVar
from hol_engine import checker, confirmation
from hol_engine.checker import certificates as c
from hol_engine.checker.rules import check
from hol_engine.methods import connectives, linear, numerals
from hol_engine.methods.simplifier import Simplifier

DEFINITIONS = """fun total :: "nat list => nat" where "total [] = 0" | "total (x # xs) = x + total xs"
inductive fives :: "nat => bool" where "fives 0" | "fives n ==> fives (n + 5)"
"""
# Each is true as it stands, and false with 7 in place of 5.
PROOFS = [
    ("total (replicate n 5) = n * 2 + n * 3", "by (induct n) auto"),
    ("fives n ==> n = 0 | 5 <= n", "by (induct rule: fives.induct) auto"),
    ("ALL x : set xs. x < 5 ==> total xs <= 4 * length xs", "by (induct xs) auto"),
    ("(case xs of [] => 5 | y # ys => min y 2) < (6::nat)", "by (auto split: list.splits)"),
    ("(SUM i<n. 5) = 4 * n + (n::nat)", "by (induct n) auto"),
    ("(EX k. k < 5 & P k) ==> EX k::nat. P k & k < 2 * 3", "by auto"),
]


@pytest.fixture
def certified(builtin, load, monkeypatch):
    """The certificate of a proof, its goal, and the theory that it is checked against."""

    def run(statement, proof):
        calls = []
        with monkeypatch.context() as patch:
            patch.setattr(confirmation, "check", lambda *given: calls.append(given[:3]) or check(*given))
            load(builtin, f'{DEFINITIONS}lemma "{statement}" sorry').goals[0].replay(proof, (), Deadline(60))
        return calls[-1]

    return run


def rebuilt(part, change, done):
    """A copy of a certificate, in which `change` has seen each inference and each term."""
    if isinstance(part, Term):
        return change(part)
    if isinstance(part, dict):
        return {rebuilt(key, change, done): rebuilt(value, change, done) for key, value in part.items()}
    if isinstance(part, list | tuple):
        return type(part)(rebuilt(item, change, done) for item in part)
    if not is_dataclass(part) or type(part).__module__ != c.__name__:
        return part
    if part not in done:
        own = {field.name: rebuilt(getattr(part, field.name), change, done) for field in fields(part)}
        done[part] = change(replace(part, **own))
    return done[part]


def mutants(proof, kind, damage):
    """One for each inference of this kind."""
    originals = {}
    rebuilt(proof, lambda part: part, originals)
    for target in (step for step in originals if isinstance(step, kind)):
        yield rebuilt(proof, lambda part: part, {target: damage(target)})


DAMAGE = {
    "a fact says the opposite": (c.Fact, lambda step: replace(step, statement=mk_not(step.statement))),
    "a fact is only assumed": (c.Fact, lambda step: c.Assume(step.statement)),
    "a fact is from nowhere": (c.Fact, lambda step: replace(step, source=replace(step.source))),
    "a step concludes False from nothing": (c.Follows, lambda _: c.Follows(FALSE, ())),
    "a computation is wrong": (c.Compute, lambda step: c.Compute(mk_not(step.formula))),
    "a sum has negative factors": (c.Combination, lambda step: c.Combination([(-k, p) for k, p in step.parts])),
    "a sum takes a constraint from nowhere": (c.Combination, lambda _: c.Combination([(1, {None: 1000})])),
    "a case is left out": (c.ByCases, lambda step: c.ByCases(step.cases[1:], step.refutations[1:])),
    "a name is no variable": (c.Name, lambda step: replace(step, variable=Const("HOL.undefined", step.variable.type))),
}


@pytest.mark.parametrize("damage", DAMAGE)
def test_every_damaged_certificate_is_refused(certified, damage):
    count = 0
    for proof, goal, theory in (certified(*pair) for pair in PROOFS):
        assert not check(rebuilt(proof, lambda part: part, {}), goal, theory).oracles
        for mutant in mutants(proof, *DAMAGE[damage]):
            count += 1
            with pytest.raises(c.Invalid):
                check(mutant, goal, theory)
    assert count > 0


@pytest.mark.parametrize("pair", PROOFS)
def test_a_certificate_does_not_carry_over_to_a_false_goal(certified, pair):
    def with_seven(part):
        return substitute(part, {Const("5", NAT): Const("7", NAT)}) if isinstance(part, Term) else part

    proof, goal, theory = certified(*pair)
    with pytest.raises(c.Invalid):
        check(rebuilt(proof, with_seven, {}), with_seven(goal), theory)


X, ZERO = Free("x", NAT), Const("0", NAT)
IS_ZERO = mk_eq(X, ZERO)
SOME, EVERY = (mk_binder(name, X, IS_ZERO) for name in (EX, ALL))
ONE_IS_ZERO = mk_eq(Const("1", NAT), ZERO)
SAME = mk_eq(Abs("x", NAT, Bound(0)), Abs("x", NAT, ZERO))
A, B = (Free(name, TypeVar("'a")) for name in "ab")


@pytest.mark.parametrize(
    ("proof", "goal"),
    [
        (c.Assume(FALSE), FALSE),
        (c.Follows(TRUE, ()), FALSE),
        (c.Follows(IS_ZERO, ()), IS_ZERO),
        (c.Follows(mk_eq(A, B), (), [mk_eq(A, B)]), mk_eq(A, B)),
        (c.Compute(IS_ZERO), IS_ZERO),
        (
            c.Discharge([IS_ZERO], c.Instance(c.Assume(IS_ZERO), {}, {X: Const("1", NAT)})),
            mk_rule([IS_ZERO], ONE_IS_ZERO),
        ),
        (c.Discharge([IS_ZERO], c.Abstract(X, c.Assume(IS_ZERO))), mk_rule([IS_ZERO], SAME)),
        (c.Name(SOME, X, c.Assume(mk_rule([SOME], IS_ZERO))), mk_rule([SOME], IS_ZERO)),
        (c.Name(EVERY, X, c.Assume(mk_rule([IS_ZERO], EVERY))), mk_rule([IS_ZERO], EVERY)),
        (c.Example(SOME, X), mk_rule([SOME], IS_ZERO)),
        (c.Example(EVERY, TRUE), TRUE),
        (c.Instance(c.Follows(mk_eq(X, X), ()), {}, {ZERO: X}), mk_eq(X, X)),
        (c.Follows(App(Const("Nowhere.p", TRUE.type), TRUE), ()), TRUE),
        (c.Discharge([Const("Nowhere.p", BOOL)], c.Follows(TRUE, ())), TRUE),
    ],
)
def test_a_rule_is_refused_outside_its_conditions(certified, proof, goal):
    theory = certified("True", "by simp")[2]
    with pytest.raises(c.Invalid):
        check(proof, goal, theory)


def always(result):
    return lambda *_, **__: result


FAULTS = [
    (Simplifier, "_satisfying", lambda _, __, values, types: [(values, types)], "hd (xs @ ys) = hd xs"),
    (Simplifier, "_selected", lambda _, whole, *__: whole.args[2], "(if True then a else b) = b"),
    (connectives, "one_point", always(ZERO), "ALL k::nat. k * k = 0"),
    (numerals, "_mk_sum", always(ZERO), "m + Suc n = n + (m::nat)"),
    (numerals, "mk_number", always(ZERO), "2 + 3 = (0::nat)"),
    (linear, "contradictory", always(True), "m < (n::nat)"),
]


@pytest.mark.parametrize(("owner", "name", "fault", "statement"), FAULTS, ids=[row[1] for row in FAULTS])
def test_a_fault_planted_in_the_simplifier_is_caught(builtin, load, monkeypatch, owner, name, fault, statement):
    goal = load(builtin, f'lemma "{statement}" sorry').goals[0]
    monkeypatch.setattr(owner, name, fault)
    assert goal.state().run("apply simp", Deadline(30)).solved
    with pytest.raises(BackendFault, match="checker refuses"):
        goal.replay("by simp", (), Deadline(30))


def test_a_multiple_that_is_also_a_summand_is_certified(builtin, load):
    goal = load(builtin, 'lemma "n + n + 3 * (2 * n) = 2 * n + 3 * (2 * (n::nat))" sorry').goals[0]
    assert not goal.replay("by simp", [], Deadline(60))


def test_z3_is_listed_as_an_oracle(builtin, load):
    goal = load(builtin, 'lemma "(ALL x. f x = x) ==> f (f a) = a" sorry').goals[0]
    assert [own.is_oracle for own in goal.replay("by metis", (), Deadline(30))] == [True]
    assert goal.replay("by simp", (), Deadline(30)) == []


def test_the_search_prefers_a_proof_without_an_oracle(command, theory_file, tmp_path):
    (tmp_path / "s.yaml").write_text("strategies: {S: {Ors: [{User: metis}, Auto]}}")
    theory = theory_file('lemma "(ALL x. f x = x) ==> f (f a) = a" sorry')
    (result,) = command(theory, "--json", "--strategy", tmp_path / "s.yaml").results
    assert result["status"] == "proved" and result["assumes"] == [] and "metis" not in result["proof"]


def test_the_checker_imports_only_terms_and_types():
    imported = set()
    for file in Path(checker.__file__).parent.glob("*.py"):
        for node in ast.walk(ast.parse(file.read_text())):
            if isinstance(node, ast.Import):
                imported |= {alias.name for alias in node.names}
            elif isinstance(node, ast.ImportFrom):
                is_package = node.module in ("hol", "hol_engine")
                imported |= {f"{node.module}.{alias.name}" if is_package else node.module for alias in node.names}
    own = {name for name in imported if name.partition(".")[0] not in sys.stdlib_module_names}
    assert {name for name in own if "checker" not in name} == {
        "hol.terms",
        "hol.types",
        "hol.logic",
        "hol_engine.names",
    }
