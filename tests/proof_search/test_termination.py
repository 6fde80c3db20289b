"""A `termination` goal is proved by a measure, or refuted by an input on which the function loops."""

import pytest

from strategies.search import Stop

PROOF = " by pat_completeness auto termination sorry"
SEQUENCE = "datatype 'a seq = End | More 'a \"'a seq\"\n"
TREE = "datatype tree = Tip | Fork tree tree\n"


def function(signature, *clauses):
    return f"function {signature} where " + " | ".join(f'"{clause}"' for clause in clauses) + PROOF


MEASURED = {
    "a difference": (
        function('up :: "nat => nat => nat"', "up i n = (if i <= n then i + up (i + 2) n else 0)"),
        r'relation "measure (\<lambda>(i, n). Suc n - i)"',
    ),
    "the way to a large number": (
        function('up :: "int => int"', "up k = (if k > 200 then k else up (k + 7))"),
        r'relation "measure (\<lambda>k. nat (201 - k))"',
    ),
    "two differences in order": (
        function(
            'grid :: "nat => nat => nat => nat"',
            "grid n i j = (if n <= i then 0 else if j < n then Suc (grid n i (Suc j)) else grid n (Suc i) 0)",
        ),
        r'relation "measures [\<lambda>(n, i, _). n - i, \<lambda>(n, _, j). n - j]"',
    ),
    "a sum": (
        function('mix :: "nat list => nat list => nat list"', "mix [] ys = ys", "mix (x # xs) ys = x # mix ys xs"),
        " + length ",
    ),
    "mutual functions": (
        function(
            'tick :: "nat => nat => nat" and tock :: "nat => nat => nat"',
            "tick i n = tock i n",
            "tock i n = (if i < n then tick (Suc i) n else 0)",
        ),
        r"case_sum (\<lambda>_. 1) (\<lambda>_. 0)",
    ),
    "the user's own weight": (
        TREE
        + 'fun weight :: "tree => nat" where "weight Tip = 1" | "weight (Fork l r) = 2 * weight l + weight r + 1"\n'
        + function(
            'comb :: "tree => tree"',
            "comb Tip = Tip",
            "comb (Fork Tip r) = Fork Tip (comb r)",
            "comb (Fork (Fork a b) c) = comb (Fork a (Fork b c))",
        ),
        'relation "measure weight"',
    ),
}


@pytest.mark.parametrize("case", MEASURED)
def test_a_measure_is_found_by_testing(backend, load, proof_by, case):
    text, measure = MEASURED[case]
    assert measure in proof_by(load(backend, text).goals[0], "measure")


BOUNDED = {
    "a bound": (
        SEQUENCE
        + """fun keep :: "('a => bool) => 'a seq => 'a seq" where
          "keep p End = End" | "keep p (More x s) = (if p x then More x (keep p s) else keep p s)"\n"""
        + function("nub :: \"'a seq => 'a seq\"", "nub End = End", "nub (More x s) = More x (nub (keep ((~=) x) s))"),
        r"size (keep f t) \<le> size t",
    ),
    "an equation": (
        TREE
        + """fun graft :: "tree => tree => tree" where "graft Tip t = t" | "graft (Fork l r) t = Fork l (graft r t)"
        """
        + function('forks :: "tree => nat"', "forks Tip = 0", "forks (Fork l r) = Suc (forks (graft l r))"),
        "size (graft t u) = size t + size u",
    ),
    "mutual helpers": (
        """fun odd_ones :: "'a list => 'a list" and even_ones :: "'a list => 'a list" where
          "odd_ones [] = []" | "odd_ones (x # xs) = x # even_ones xs"
        | "even_ones [] = []" | "even_ones (x # xs) = odd_ones xs"\n"""
        + function('bits :: "\'a list => nat"', "bits [] = 0", "bits (x # xs) = Suc (bits (odd_ones xs))"),
        r"length (even_ones xs) \<le> length xs \<and> length (odd_ones xs) \<le> length xs",
    ),
    "the parts of a result": (
        """fun deal :: "'a list => 'a list * 'a list" where
          "deal [] = ([], [])" | "deal (x # xs) = (case deal xs of (l, r) => (x # r, l))"\n"""
        + function(
            'piles :: "\'a list => nat"',
            "piles [] = 0",
            "piles (x # xs) = (case deal xs of (l, r) => piles l + piles r + 1)",
        ),
        "length xs + length ys = length zs",
    ),
}


@pytest.mark.parametrize("case", BOUNDED)
def test_the_law_that_a_measure_needs_is_stated(backend, load, run, only, case):
    text, law = BOUNDED[case]
    goal, moves = load(backend, text).goals[0], ("simplify", "measure", "bound")
    assert any(law in conjecture for conjecture in run(goal, only(*moves)).conjectures)
    assert run(goal, only(*moves, "induct", "split")).stop is Stop.PROVED


def test_a_search_that_may_state_no_lemma_states_no_law(builtin, load, run):
    report = run(load(builtin, BOUNDED["a bound"][0]).goals[0], "Best_First")
    assert report.stop is Stop.PROVED and not report.lemmas


NESTED = {
    "a bound": (
        function('z :: "nat => nat"', "z 0 = 0", "z (Suc n) = z (z n)"),
        r"z_dom m \<Longrightarrow> z m \<le> m",
    ),
    "a floor": (
        function('g :: "int => int"', "g k = (if k > 50 then k - 6 else g (g (k + 7)))"),
        r"m \<le> g m + 6",
    ),
    "mutual functions": (
        function(
            'p :: "nat => nat" and q :: "nat => nat"',
            "p 0 = 0",
            "p (Suc n) = Suc (q (q n))",
            "q 0 = 0",
            "q (Suc n) = Suc (p n)",
        ),
        "q m = m",
    ),
}


@pytest.mark.isabelle
@pytest.mark.parametrize("case", NESTED)
def test_an_inner_call_gets_a_law_under_its_domain(isabelle, load, run, only, case):
    text, law = NESTED[case]
    report = run(load(isabelle, text).goals[0], only("simplify", "measure", "bound", "induct_partial", "search"))
    assert report.stop is Stop.PROVED and law in report.lemmas[0].text()


HALF = function('half :: "int => int"', "half k = (if k = 0 | k = 1 then 0 else 1 + half (k - 2))")
LOG = function('log :: "int => nat"', "log k = (if k <= 1 then 0 else Suc (log (half k)))")


@pytest.mark.isabelle
def test_a_helper_that_loops_elsewhere_is_used_within_its_domain(installation, command, theory_file):
    helper, caller = command(theory_file(f"{HALF}\n{LOG}"), "--backend", "isabelle", "--json").results
    assert helper["status"] == "refuted" and caller["status"] == "proved" and not caller["assumes"]
    assert any(r"0 \<le> m \<Longrightarrow> half_dom m" in lemma for lemma in caller["lemmas"])


def test_a_law_is_proved_from_those_of_the_functions_below_it(backend, load, run, only):
    text = SEQUENCE + (
        """fun snoc :: "'a seq => 'a => 'a seq" where
          "snoc End y = More y End" | "snoc (More x s) y = More x (snoc s y)"
        fun flip :: "'a seq => 'a seq" where "flip End = End" | "flip (More x s) = snoc (flip s) x"\n"""
        + function("zig :: \"'a seq => 'a seq\"", "zig End = End", "zig (More x s) = More x (zig (flip s))")
    )
    report = run(load(backend, text).goals[0], only("simplify", "measure", "bound", "descend"))
    assert [lemma.statement for lemma in report.lemmas] == ["size (snoc t a) = Suc (size t)", "size (flip t) = size t"]


@pytest.mark.isabelle
def test_a_function_that_would_unfold_for_ever_is_unfolded_once(isabelle, load, run, only):
    text = (
        """fun skip :: "nat => 'a list => 'a list" where
          "skip n xs = (if n = 0 then xs else case xs of [] => [] | y # ys => skip (n - 1) ys)"\n"""
        + function('hops :: "nat list => nat"', "hops [] = 0", "hops (n # ns) = Suc (hops (skip n ns))")
    )
    report = run(load(isabelle, text).goals[0], only("simplify", "measure", "bound", "descend"))
    assert "subst skip.simps" in report.lemmas[0].text()


def test_a_measure_may_tell_constructors_apart(backend, load, proof_by):
    text = "datatype form = Atom | Neg form | Both form form\n" + function(
        'push :: "form => nat"',
        "push Atom = 0",
        "push (Both a b) = push a + push b",
        "push (Neg Atom) = 1",
        "push (Neg (Neg a)) = push a",
        "push (Neg (Both a b)) = push (Both a (Neg b))",
    )
    assert "case " in proof_by(load(backend, text).goals[0], "measure", "split")


LOOPS = {
    "the same call": (
        function('f :: "nat => nat"', "f n = (if n = 0 then 0 else if n = 255 then f n else f (n - 1))"),
        lambda values: int(values["n"]) >= 255,
    ),
    "past the base case": (
        function('f :: "int => int"', "f k = (if k = 0 then 0 else if k = 1 then 0 else 1 + f (k - 2))"),
        lambda values: int(values["k"]) < 0,
    ),
    "with an accumulator": (
        function('f :: "nat => nat => nat list => nat list"', "f i n a = (if i = n then a else f (Suc i) n (i # a))"),
        lambda values: int(values["i"]) > int(values["n"]),
    ),
    "a growing list": (
        function('f :: "nat list => nat"', "f [] = 0", "f (x # xs) = f (x # x # xs)"),
        lambda values: values["xs"] != "[]",
    ),
    "mutual functions": (
        function('f :: "nat => nat" and g :: "nat => nat"', "f n = (if n = 0 then 0 else g n)", "g n = f (Suc n)"),
        lambda values: values["x"].startswith("In") and values["x"] != "Inl (0)",
    ),
}


@pytest.mark.parametrize("case", LOOPS)
def test_a_loop_is_shown_by_its_input(backend, load, run, case):
    text, loops_on = LOOPS[case]
    report = run(load(backend, text).goals[0], "Quickcheck")
    assert report.stop is Stop.REFUTED and loops_on(report.counterexample) and "loops" in report.account


@pytest.mark.parametrize(
    "clause",
    [
        "f k a = (if k = 1000000 | k > 1000000 then 0 else f (k + 1) a)",
        "f k a = (if k * k > 1000000 then 0 else f (k + 1) a)",
        "f k a = (if k mod 1000003 = 0 then 0 else f (k + 1) a)",
        "f k a = (if length a > 1000000 then 0 else f k (k # a))",
        "f k a = (if k > 1000000 then 0 else f (k + int (length a)) (k # a))",
        "f k a = (if k > 0 | hd [] = (0::int) then 0 else f k a)",
    ],
)
def test_a_long_or_unspecified_recursion_is_no_loop(backend, load, run, clause):
    goal = load(backend, function('f :: "int => int list => nat"', clause)).goals[0]
    assert run(goal, "Quickcheck").stop is not Stop.REFUTED


@pytest.mark.isabelle
def test_a_loop_that_a_locale_rules_out_is_none(isabelle, load, run):
    walk = function('walk :: "nat => nat"', "walk n = (if n = 0 then 0 else walk (n - step))")
    goal = load(isabelle, f'locale stepping = fixes step :: nat assumes "0 < step" begin {walk} end').goals[0]
    assert run(goal, "Quickcheck").stop is not Stop.REFUTED


def test_the_command_says_where_a_function_loops(command, theory_file):
    done = command(theory_file(LOOPS["the same call"][0]))
    assert done.status == 1 and "counterexample: n = 25" in done.out and "f loops" in done.out


def test_an_open_termination_goal_shows_its_measure(builtin, load, run, only):
    report = run(load(builtin, BOUNDED["a bound"][0]).goals[0], only("simplify", "measure"))
    assert report.attempt.steps == ('apply (relation "measure size")', "apply auto")


@pytest.mark.isabelle
@pytest.mark.parametrize(("depth", "deeper"), [("", ""), ("d", "(Suc d)")])
def test_a_tree_with_infinitely_many_branches_is_descended(isabelle, load, proof_by, depth, deeper):
    text = f"""datatype game = Over | Choice "nat => game"
    function won where "won {depth} Over = True" | "won {depth} (Choice g) = (EX i. won {deeper} (g i))"
    by pat_completeness auto
    termination sorry"""
    assert "won_rel.cases" in proof_by(load(isabelle, text).goals[0], "terminate")


@pytest.mark.isabelle
def test_the_patterns_of_a_function_are_shown_to_be_complete(isabelle, load, proof_by):
    text = 'function f :: "nat => nat" where "f 0 = 0" | "f (Suc 0) = 1" | "f (Suc (Suc n)) = f n" sorry'
    assert "pat_completeness" in proof_by(load(isabelle, text).goals[0], "complete")
