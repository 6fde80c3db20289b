"""Goals about bare definitions are proved by chains of laws, with the functions that those need."""

from pathlib import Path

import pytest

from conjectures.chains.polynomials import polynomial_through
from strategies.search import Stop

MOVES = ("simplify", "transfer", "inherit")

SEQUENCES = """datatype 'a seq = End | Link 'a "'a seq"
fun put :: "int => int seq => int seq" where
  "put x End = Link x End" | "put x (Link y s) = (if y < x then Link y (put x s) else Link x (Link y s))"
fun arrange :: "int seq => int seq" where "arrange End = End" | "arrange (Link x s) = put x (arrange s)"
fun rises :: "int seq => bool" where "rises (Link x (Link y s)) = (x <= y & rises (Link y s))" | "rises _ = True"
fun has :: "'a => 'a seq => bool" where "has x End = False" | "has x (Link y s) = (x = y | has x s)"
fun minus_one :: "'a => 'a seq => 'a seq" where
  "minus_one x End = End" | "minus_one x (Link y s) = (if x = y then s else Link y (minus_one x s))"
fun shuffled :: "'a seq => 'a seq => bool" where
  "shuffled End t = (t = End)" | "shuffled (Link x s) t = (has x t & shuffled s (minus_one x t))"
"""
HEAPS = """datatype heap = Bare | Pile int heap heap
fun blend :: "heap => heap => heap" where
  "blend Bare h = h" | "blend h Bare = h"
| "blend (Pile x a b) (Pile y c d) =
     (if x <= y then Pile x (blend b (Pile y c d)) a else Pile y (blend (Pile x a b) d) c)"
fun piled :: "int list => heap" where "piled [] = Bare" | "piled (x # xs) = blend (Pile x Bare Bare) (piled xs)"
function emptied :: "heap => int list" where "emptied Bare = []" | "emptied (Pile x a b) = x # emptied (blend a b)"
  by pat_completeness auto
termination sorry
"""
BITS = """datatype bits = Nought | Once bits | Twice bits
fun up :: "bits => bits" where "up Nought = Once Nought" | "up (Once b) = Twice b" | "up (Twice b) = Once (up b)"
fun both :: "bits => bits => bits" where
  "both Nought b = b" | "both a Nought = a" | "both (Once a) (Once b) = Twice (both a b)"
| "both (Once a) (Twice b) = Once (up (both a b))" | "both (Twice a) (Once b) = Once (up (both a b))"
| "both (Twice a) (Twice b) = Twice (up (both a b))"
"""

# Each with the number of functions that it has to define, and a part of a law that it needs.
CASES = {
    "a home-made list is sorted": (SEQUENCES, "rises (arrange s)", 1, "sorted (list_of (put m t))"),
    "a home-made permutation": (SEQUENCES, "shuffled (arrange s) s", 1, "remove1"),
    "an invariant that nobody defined": (HEAPS, "sorted (emptied (piled xs))", 2, "set (elements (blend t u))"),
    "two sorts are equal": (HEAPS, "emptied (piled xs) = sort xs", 2, "count_list (elements (blend t u))"),
    "binary numerals": (BITS, "both (both a b) c = both a (both b c)", 1, "nat_of (both t u) = nat_of t + nat_of u"),
}


@pytest.mark.parametrize("case", CASES)
def test_a_chain_proves(backend, load, run, only, case):
    definitions, claim, functions, law = CASES[case]
    report = run(load(backend, f'{definitions}lemma "{claim}" oops').goals[-1], only(*MOVES))
    texts = [own.text() for own in report.lemmas]
    assert report.stop is Stop.PROVED
    assert sum(text.startswith("primrec") for text in texts) == functions
    assert law in " ".join(texts)


def test_the_theorys_own_function_serves_instead_of_a_new_one(builtin, load, run, only):
    own = 'fun listed :: "heap => int list" where "listed Bare = []" | "listed (Pile x a b) = x # listed a @ listed b"'
    goal = load(builtin, f'{HEAPS}{own}\nlemma "length (emptied (piled xs)) = length xs" oops').goals[-1]
    texts = [lemma.text() for lemma in run(goal, only(*MOVES)).lemmas]
    assert "length (listed (blend t u)) = length (listed t) + length (listed u)" in " ".join(texts)
    assert not any(text.startswith("primrec") for text in texts)


def test_a_sort_that_loses_elements_is_not_proved_to_keep_them(builtin, load, run, only):
    lossy = HEAPS.replace('"blend h Bare = h"', '"blend h Bare = Bare"')
    goal = load(builtin, f'{lossy}lemma "emptied (piled xs) = sort xs" oops').goals[-1]
    assert run(goal, only(*MOVES)).stop is not Stop.PROVED


def test_new_functions_clash_with_nothing_and_are_written_once(command, theory_file):
    goals = 'lemma "sorted (emptied (piled xs))" sorry\nlemma "length (emptied (piled xs)) = length xs" sorry\n'
    path = theory_file(f"{HEAPS}{goals}definition elements :: nat where \"elements = 0\"")
    assert command(path, "--write").status == 0
    text = path.read_text()
    assert "sorry" not in text and text.count("primrec elements") == 1 and "primrec elements ::" not in text
    assert command("check", path).status == 0


def test_the_lemmas_so_far_are_printed_when_time_runs_out(command, theory_file):
    """The sortedness of stooge sort needs more than a chain has, but the laws of the heap are proved."""
    path = theory_file(HEAPS + """fun two :: "int list => int list" where
      "two [x, y] = (if x <= y then [x, y] else [y, x])" | "two xs = xs"
    function stooge :: "int list => int list" where
      "stooge xs = (if length xs < 3 then two xs else let n = length xs div 3; m = length xs - n;
         ys = stooge (take m xs) @ drop m xs; zs = take n ys @ stooge (drop n ys) in stooge (take m zs) @ drop m zs)"
      by pat_completeness auto
    termination sorry
    lemma same: "emptied (piled xs) = stooge xs" sorry""")
    (result,) = command(path, "--goal", "same", "--timeout", 12, "--json").results
    assert result["status"] == "timeout" and result["proof"] is None
    assert any("sorted (emptied t)" in text for text in result["progress"])


def test_merge_sort_needs_no_isabelle(command):
    results = command(Path(__file__).parents[2] / "examples" / "Merge_Sort.thy", "--json").results
    assert [(own["status"], own["checked_by"], own["assumes"]) for own in results] == [("proved", "builtin", [])] * 2


@pytest.mark.parametrize(
    ("function", "coefficients"),
    [
        (lambda m, n: 3 * m * n + n + 2, {(0, 1): 3, (1,): 1, (): 2}),
        (lambda m, n: m * m - n, {(0, 0): 1, (1,): -1}),
        (lambda m, n: max(m, n), None),
        (lambda m, n: m * (m + 1) // 2, None),
    ],
)
def test_a_polynomial_is_found_from_its_values(function, coefficients):
    assert polynomial_through({(m, n): function(m, n) for m in range(5) for n in range(5)}, 2) == coefficients


def test_a_lookup_sees_an_update(backend, load, run, only):
    text = """datatype paths = Dead | Ways bool paths paths
    fun leads :: "paths => bool list => bool" where
      "leads Dead _ = False" | "leads (Ways e _ _) [] = e"
    | "leads (Ways _ l r) (b # bs) = leads (if b then l else r) bs"
    fun pave :: "bool list => paths => paths" where
      "pave [] Dead = Ways True Dead Dead" | "pave [] (Ways _ l r) = Ways True l r"
    | "pave (b # bs) Dead = (if b then Ways False (pave bs Dead) Dead else Ways False Dead (pave bs Dead))"
    | "pave (b # bs) (Ways e l r) = (if b then Ways e (pave bs l) r else Ways e l (pave bs r))"
    lemma "leads (foldr pave ws Dead) w = (w : set ws)" oops"""
    report = run(load(backend, text).goals[0], only("simplify", "induct", "observe", "inherit"))
    assert report.stop is Stop.PROVED and r"ys = xs \<or> leads t ys" in report.lemmas[0].text()
