"""A measure that the theory lacks is defined, printed before the lemmas, and replayed with them."""

import pytest

from hol.deadline import Deadline
from hol.errors import Rejected
from hol.outline import Selection
from hol.script import Lemma, NewFunction, without_unused_functions
from hol.source import read_source
from strategies.search import Stop

MOVES = ("simplify", "measure", "supply", "bound", "descend")
PROOF = "by pat_completeness auto\ntermination sorry\n"

COMB = f"""datatype tree = Tip | Fork tree tree
function comb :: "tree => tree" where
  "comb Tip = Tip" | "comb (Fork Tip r) = Fork Tip (comb r)" | "comb (Fork (Fork a b) c) = comb (Fork a (Fork b c))"
{PROOF}"""

PASS = """fun pass :: "'a::linorder list => 'a list" where
  "pass (x # y # zs) = (if y < x then y # pass (x # zs) else x # pass (y # zs))" | "pass xs = xs"
"""
SETTLE = f"""{PASS}function settle :: "'a::linorder list => 'a list" where
  "settle xs = (if pass xs = xs then xs else settle (pass xs))"
{PROOF}"""

CASES = {
    "a rotation": (COMB, ["weight"], "2 * weight t + weight u + 1"),
    "a negation that is pushed inwards": (
        f"""datatype form = Atom | Neg form | Both form form
        function push :: "form => nat" where
          "push Atom = 0" | "push (Both a b) = push a + push b" | "push (Neg Atom) = 1" | "push (Neg (Neg a)) = push a"
        | "push (Neg (Both a b)) = push (Both (Neg a) (Neg b))" {PROOF}""",
        ["weight"],
        "(Neg t) = 2 * weight",
    ),
    "a stack of trees": (
        f"""datatype tree = Tip | Fork tree tree datatype stack = Empty | Push tree stack
        function walk :: "stack => nat" where
          "walk Empty = 0" | "walk (Push Tip s) = walk s" | "walk (Push (Fork Tip r) s) = Suc (walk (Push r s))"
        | "walk (Push (Fork (Fork a b) r) s) = walk (Push (Fork a b) (Push (Fork Tip r) s))" {PROOF}""",
        ["weight", "total_weight"],
        "total_weight (Push t u) = weight t + total_weight u",
    ),
    "exchanges until nothing changes": (SETTLE, ["inversions_with", "inversions"], "(if b < a then 1 else 0)"),
    "exchanges with a flag, by the user's own comparison": (
        f"""datatype num = Z | S num
        fun geq :: "num => num => bool" where "geq m Z = True" | "geq Z (S n) = False" | "geq (S m) (S n) = geq m n"
        fun sink :: "num list => num list * bool" where
          "sink (x # y # zs) = (if geq x y then case sink (y # zs) of (us, done) => (x # us, done)
                                else case sink (x # zs) of (us, _) => (y # us, False))"
        | "sink xs = (xs, True)"
        function down :: "num list => num list" where
          "down xs = (case sink xs of (ys, done) => if done then ys else down ys)" {PROOF}""",
        ["inversions_with", "inversions"],
        "(if geq t u then 0 else 1)",
    ),
}


@pytest.mark.parametrize("case", CASES)
def test_a_missing_measure_is_defined(backend, load, run, only, case):
    text, names, clause = CASES[case]
    report = run(load(backend, text).goals[0], only(*MOVES))
    functions = [own for own in report.lemmas if isinstance(own, NewFunction)]
    assert report.stop is Stop.PROVED and len(functions) == len(names)
    assert all(own.name.startswith(name) for own, name in zip(functions, names, strict=True))
    assert any(clause in own.text() for own in functions)


def test_a_search_that_may_state_no_lemma_defines_nothing(builtin, load, run):
    assert run(load(builtin, COMB).goals[0], "Best_First").stop is Stop.EXHAUSTED


def test_a_new_function_clashes_with_nothing_before_or_after_it(backend, command, theory_file):
    before, after = 'definition "weight = (3::nat)"', '''lemma later: "weight' + 0 = (weight'::nat)" by simp'''
    path = theory_file(f"{before}\n{COMB}{after}\n{SETTLE}")
    assert command(path, "--backend", backend.name, "--write").status == 0
    written = path.read_text()
    assert "sorry" not in written and written.count("primrec") == 3
    assert "primrec weight " not in written and "primrec weight' " not in written
    assert not backend.load(read_source(path), Selection()).warnings


def test_an_attempt_that_fails_shows_the_functions_that_it_uses(command, theory_file, tmp_path, only):
    (strategy := tmp_path / "s.yaml").write_text(f"strategies: {{S: {only('simplify', 'measure', 'supply')}}}")
    out = command(theory_file(SETTLE), "--strategy", strategy).out
    assert out.index("primrec inversions ::") < out.index('best attempt: apply (relation "measure inversions")')


@pytest.mark.parametrize(
    "text",
    [
        'primrec up :: "tree => nat" where "up Tip = Suc (up Tip)"',
        'primrec w :: "tree => nat" where "w Tip = 0"\naxiomatization where wrong: False',
    ],
)
def test_the_replay_refuses_what_is_no_sound_definition(backend, load, text):
    goal = load(backend, 'datatype tree = Tip | Fork tree tree\nlemma "Tip = Tip" sorry').goals[0]
    with pytest.raises(Rejected):
        goal.replay("by simp", [text], Deadline(60))


def test_a_function_is_kept_only_if_something_after_it_mentions_it():
    inner, outer, idle = (NewFunction(name, "t", (f"{name} x = {body}",)) for name, body in ("a0", "ba", "cb"))
    lemma = Lemma("law", "b x = 0", ("apply simp",))
    assert without_unused_functions([inner, outer, idle, lemma], ("apply (simp add: law)",)) == (inner, outer, lemma)
