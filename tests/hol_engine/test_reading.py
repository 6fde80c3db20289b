"""What the engine reads, passes over and refuses. With Isabelle, the same theories must mean the same there."""

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from hol.backend import Doubt, Verdict
from hol.deadline import Deadline
from hol.errors import InputError, Rejected, Unsupported
from hol.outline import Selection
from hol.source import read_source

PROVABLE = [
    (
        'datatype \'a t = L | N "\'a t" (val: \'a) (infixl "<+>" 65)',
        '"set_t (map_t f t) = f ` set_t t" "size (L <+> x) = 1"',
        "apply (induct t) apply auto done",
    ),
    (
        'datatype r = R "r list"\nfun d :: "r => nat" where "d (R ts) = Suc (sum_list (map d ts))"',
        '"d t > 0"',
        "by (cases t) auto",
    ),
    (
        'datatype a = A b | Z and b = B a\nprimrec f and g where "f (A y) = g y" | "f Z = True" | "g (B x) = f x"',
        '"f x" and "g y"',
        "by (induct x and y) auto",
    ),
    ('type_synonym s = "string => int"', "\"((s::s)(''ab'' := 1)) ''ab'' = 1 & ''a'' ~= ''b''\"", "by simp"),
    ('fun f where "f (Some (x, _ # _)) = x" | "f _ = (0::nat)"', '"f (Some (1, [])) = 0"', "by simp"),
    (
        'fun ack :: "nat => nat => nat" where "ack 0 n = Suc n" | "ack (Suc m) 0 = ack m 1"'
        ' | "ack (Suc m) (Suc n) = ack m (ack (Suc m) n)"',
        '"ack m n > n"',
        "by (induct m n rule: ack.induct) auto",
    ),
    (
        'abbreviation sq ("[[_]]") where "[[x]] == x * (x::int)"',
        '"[[a + b]] = [[a]] + 2 * a * b + [[b]]"',
        "by (simp add: algebra_simps)",
    ),
    (
        'definition "pick p = (let (a, b) = p in case a of [] => b | [x] => x | _ => (0::nat))"',
        '"pick ([x], 1) = x"',
        "by (simp add: pick_def)",
    ),
    (
        'inductive star for r where stop: "star r x x" | go: "r x y ==> star r y z ==> star r x z"',
        '"star r x y ==> star r y z ==> star r x z"',
        "by (induct rule: star.induct) (auto intro: go)",
    ),
    ("consts k :: nat", '"ALL x : {1, 2}. EX y. y = x + k"', "by auto"),
    ("", '"[| (a::nat) < b; b <= c |] ==> a - c = 0 & max a c = c"', "by arith"),
    ("", 'fixes n :: nat assumes big: "n > 1" shows "n div 2 < n"', "using big by linarith"),
    ("", '"(%x => x) = (%y::nat. y)"', "by simp"),
]


@pytest.mark.parametrize(("definitions", "statement", "proof"), PROVABLE, ids=range(len(PROVABLE)))
def test_the_fragment(backend, load, definitions, statement, proof):
    assert load(backend, f"{definitions}\nlemma {statement} sorry").goals[0].replay(proof, [], Deadline(60)) == []


REFUSED = [
    "datatype t = C t",
    'datatype t = C "t set" | D',
    'datatype t = C "(t => bool) list" | D',
    "datatype t = C 'a",
    'fun f :: "nat => nat" where "f n = Suc (f n)"',
    'fun f :: "nat list => nat" where "f xs = Suc (f (0 # xs))" lemma "f [] = 0" sorry',
    'fun f :: "nat => nat" where "f n = m"',
    'fun f :: "nat => nat => nat" where "f n n = n"',
    'primrec f :: "nat => nat" where "f 0 = 0" | "f 0 = 1"',
    'primrec f :: "nat => nat" where "f (Suc n) = f (n + 1)"',
    'definition c :: bool where "c = (~ c)"',
    'definition f :: "nat => nat" where "f 0 = 1"',
    'inductive p :: bool where "(p ==> False) ==> p"',
    'lemma "1 + [] = True" sorry',
    'lemma "(x" sorry',
]


@pytest.mark.parametrize("definition", REFUSED)
def test_what_isabelle_refuses_is_refused(backend, load, definition):
    with pytest.raises((InputError, Unsupported)) as raised:
        load(backend, definition).goals[-1].state()
    assert "2" in str(raised.value)


def test_a_variable_given_twice_proves_no_more_than_in_isabelle(builtin, load):
    body = 'fun le :: "nat => nat => bool" where "le (Suc m) (Suc n) = le m n" | "le m _ = (m = 0)"\n'
    state = load(builtin, body + 'lemma "le n n" sorry').goals[0].state()
    assert state.apply("induct n n rule: le.induct", Deadline(60)) is None


def test_only_goals_that_depend_on_a_gap_are_unsupported(builtin, load):
    free, on_gap, on_main, inside = load(
        builtin,
        'codatatype point = Point (px: nat)\nML \\<open>1\\<close>\nlemma "n = (n::nat)" sorry\n'
        'lemma "px p = px p" sorry\n'
        'lemma "rotate n xs = xs" sorry\nlocale l = fixes k :: nat begin\nlemma "k = k" sorry\nend',
    ).goals
    assert free.replay("by simp", [], Deadline(60)) == []
    for goal, cause in ((on_gap, "line 2.*`codatatype`"), (on_main, "rotate"), (inside, "line 7.*locale")):
        with pytest.raises(Unsupported, match=f"{cause}.*use Isabelle"):
            goal.state()


@pytest.mark.parametrize(
    ("library", "verdict"),
    [("HOL-Library.Multiset", Verdict.REFUTED), ("HOL-Library.Multiset_Order", Verdict.UNTESTABLE)],
)
def test_only_a_library_whose_names_are_unknown_stops_testing(builtin, theory_file, library, verdict):
    path = theory_file('lemma "mset_set A = mset_set B" sorry\nlemma "xs @ ys = xs" sorry', imports=f'"{library}"')
    unknown, plain = builtin.load(read_source(path), Selection()).goals
    with pytest.raises(Unsupported, match=library):
        unknown.state()
    assert plain.state().quickcheck(Deadline(60)).verdict is verdict


def test_used_lemmas_are_checked_again_or_assumed(builtin, load):
    goal = load(
        builtin,
        'fun d :: "nat => nat" where "d 0 = 0" | "d (Suc n) = Suc (Suc (d n))"\n'
        'lemma isar: "d n = 2 * n" proof (induct n) case 0 show ?case by simp'
        " next case (Suc n) thus ?case by simp qed\n"
        'lemma wrong: "d n = n" by (induct n) auto\nlemma owed: "d n >= n" sorry\nlemma "d k >= k" sorry',
    ).goals[-1]

    def doubts(proof):
        return [(found.name, found.doubt) for found in goal.replay(proof, [], Deadline(60))]

    assert doubts("by (simp add: isar)") == []
    assert doubts("by (simp add: wrong)") == [("wrong", Doubt.UNCHECKED)]
    assert doubts("by (rule owed)") == [("owed", Doubt.SORRY)]
    for no_proof in ("sorry", "done", "apply (simp add: isar)", "by (simp add: isar) by simp"):
        with pytest.raises(Rejected):
            doubts(no_proof)


@pytest.mark.parametrize(
    ("call", "proof", "assumed"),
    [
        ("f n (Suc m)", 'by (relation "measure (%(n, m). n - m)") auto', []),
        ("f n (Suc m)", "sorry", ["termination of f"]),
        ("f (Suc n) m", 'by (relation "measure fst") auto', ["termination of f"]),
    ],
)
def test_termination_is_proved_again_or_assumed(builtin, load, call, proof, assumed):
    body = f'function f :: "nat => nat => nat" where "f n m = (if m < n then {call} else 0)" by pat_completeness auto\n'
    goal = load(builtin, f'{body}termination {proof}\nlemma "f 0 0 = 0" sorry').goals[-1]
    assert [found.name for found in goal.replay("by simp", [], Deadline(60))] == assumed


def test_size_change_sees_swapped_arguments(builtin, load):
    body = 'function f :: "nat => nat => nat" where "f 0 n = 0" | "f (Suc m) n = f n m" by pat_completeness auto\n'
    assert (
        load(builtin, body + 'termination by size_change\nlemma "f 0 0 = 0" sorry')
        .goals[0]
        .replay("by simp", [], Deadline(60))
        == []
    )


def test_holes_in_structured_proofs(backend, load):
    claim, step = load(
        backend,
        'lemma "length (xs @ xs) >= length (xs :: nat list)"\nproof (induction xs)\n'
        " case Nil show ?case by simp\nnext\n"
        ' case (Cons y ys)\n have big: "length zs >= 0" for zs :: "nat list" sorry\n'
        " from Cons.IH show ?case sorry\nqed",
    ).goals
    assert claim.unchained_facts() and len(step.state().chained) == 1
    assert step.replay("by simp", [], Deadline(60)) == []


def test_a_parameter_is_not_mistaken_for_an_assumed_variable(builtin, load):
    goal = load(builtin, 'lemma assumes "x = (0::nat)" shows "!!x::nat. x = 0" sorry').goals[0]
    for proof in ("using assms by simp", "by (simp add: assms)", "subgoal for x using assms by simp done"):
        with pytest.raises(Rejected):
            goal.replay(proof, [], Deadline(60))


def test_a_term_past_the_limit_is_refused_and_one_below_it_works(builtin, load):
    below, past = load(builtin, "".join(f'lemma "{"Suc (" * n}x{")" * n} > x" sorry\n' for n in (100, 2000))).goals
    assert below.replay("by linarith", [], Deadline(60)) == []
    with pytest.raises(Unsupported, match="limit"):
        past.state()


NUMBERS = st.deferred(
    lambda: (
        st.sampled_from(["m", "0", "1", "12", "length xs"])
        | st.builds("({} {} {})".format, NUMBERS, st.sampled_from(["+", "-", "*", "div", "^"]), NUMBERS)
        | st.builds("(if {} then {} else Suc m)".format, FORMULAS, NUMBERS)
        | st.builds("(case {} of [] => 0 | y # ys => y + {})".format, LISTS, NUMBERS)
        | st.builds("(let z = {} in z * z)".format, NUMBERS)
    )
)
LISTS = st.deferred(
    lambda: (
        st.sampled_from(["xs", "[]"])
        | st.builds("({} # {} @ [m])".format, NUMBERS, LISTS)
        | st.builds("(map (%v. v + {}) {})".format, NUMBERS, LISTS)
    )
)
FORMULAS = st.deferred(
    lambda: (
        st.builds("({} {} {})".format, NUMBERS, st.sampled_from(["=", "~=", "<", ">="]), NUMBERS)
        | st.builds(
            "({} {} ~ {})".format, FORMULAS, st.sampled_from(["&", "|", "-->", "="]), FORMULAS.map("({})".format)
        ).map(lambda t: t.replace("= ~", "="))
        | st.builds("(ALL u : set {}. EX w. w < u & {})".format, LISTS, FORMULAS)
    )
)


@given(FORMULAS.filter(lambda text: len(text) < 400))
@settings(max_examples=40)
def test_printing_and_reading_again_gives_the_same_term(builtin, load, text):
    state = load(builtin, 'lemma "(m::nat) # xs = xs" sorry').goals[0].state()
    try:
        term = state.read_term(text)
    except Rejected:
        return  # a power of a numeral of no fixed type
    assert state.show(state.read_term(state.show(term))) == state.show(term)
    assert state.read_term(state.show(term)).size == term.size


@pytest.mark.parametrize(
    "form", ["let z = {0} in {0}", "case {0} of 0 => m | Suc k => k", "if m = 0 then {0} else {0}", "({0}, {0})"]
)
def test_a_case_that_another_follows_is_printed_so_that_it_reads_back(builtin, load, form):
    state = load(builtin, 'lemma "(m::nat) # xs = xs" sorry').goals[0].state()
    term = state.read_term(form.format("(case xs of [] => m | y # ys => y)"))
    assert state.read_term(state.show(term)) == term
