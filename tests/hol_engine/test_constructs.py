"""What learners write. Each script is run on both back ends, so Isabelle vouches for what is expected."""

import pytest

from hol.backend import Verdict
from hol.deadline import Deadline
from hol.errors import Unsupported
from hol.outline import Selection
from hol.source import read_source
from hol.terms import eta_normal

MULTISET, TREE = '"HOL-Library.Multiset"', '"HOL-Library.Tree"'
POINTS = "record point = across :: nat down :: nat\nrecord pixel = point + lit :: bool\n"
HALVES = """function half :: "nat => nat" and other :: "nat list => nat => nat" where
  "half n = (if n = 0 then 0 else other [n] (n - 1))" | "other xs n = length xs + half n"
  by pat_completeness auto
"""
CLIMB = """function climb :: "nat => nat => nat" where "climb i n = (if i < n then climb (Suc i) n else i)"
  by pat_completeness auto
"""

SCRIPTS = [
    ("Main", 'lemma "2 * (\\<Sum>i = 0..n. i) = n * Suc n"', "by (induct n) auto"),
    ("Main", 'lemma "(\\<Prod>i<n. 2) = (2::nat) ^ n"', "by (induct n) auto"),
    ("Main", 'lemma "(SUM x <- xs. Suc x) = sum_list xs + length xs"', "by (induct xs) auto"),
    ("Main", 'lemma "[x + y. x <- [1, 2], y <- [10], x < 2] = [11::nat]"', "by simp"),
    ("Main", 'lemma "[x. Some x <- [None, Some a]] = [x <- [a]. True]"', "by simp"),
    ("Main", 'lemma "{x + 1 | x. x : A} = Suc ` A"', "by auto"),
    ("Main", 'lemma "length (sort (insort x xs)) = Suc (length xs)"', "by simp"),
    ("Main", 'lemma "rev (rev xs) = xs" (is "?P xs") apply (subgoal_tac "?P []")', "by simp_all"),
    ("Main", 'lemma "(m, n) : {(a, b). b = Suc a}^* ==> m <= n"', "by (induct rule: rtrancl_induct) auto"),
    ("Main", 'lemma assumes "(<)\\<^sup>+\\<^sup>+ m n" shows "m < (n::nat)"', "using assms by induct auto"),
    (
        "Main",
        'inductive_set apart where "(0::nat, 2::nat) : apart" | "(m, n) : apart ==> (Suc m, Suc n) : apart"\n'
        'lemma "(a, b) : apart ==> b = a + 2"',
        "by (induct a b rule: apart.induct) auto",
    ),
    (
        "Main",
        'inductive on and off where "on 0" | "on n ==> off (Suc n)" | "off n ==> on (Suc n)"\n'
        'lemma "on m ==> even m" and "off n ==> odd n"',
        "by (induct m and n rule: on_off.inducts) auto",
    ),
    (
        "Main",
        'datatype wide = Leaf | Wide "nat => wide"\n'
        'primrec flip where "flip Leaf = Leaf" | "flip (Wide f) = Wide (%n. flip (f n))"\nlemma "flip t = t"',
        "by (induct t) auto",
    ),
    ("Main", POINTS + 'lemma "across (p\\<lparr>down := 1, lit := b\\<rparr>) = across p"', "by simp"),
    ("Main", POINTS + 'lemma "p(|across := across p|) = (p :: point)"', "by (cases p) simp"),
    ("Main", POINTS + 'lemma "down (|across = 1, down = 2, lit = b|) = 2"', "by simp"),
    ("Main", CLIMB + "termination", 'by (relation "measure (%(i, n). n - i)") auto'),
    ("Main", HALVES + "termination", "by lexicographic_order"),
    (
        "Main",
        'fun qs :: "nat list => nat list" where\n'
        '  "qs [] = []" | "qs (x # xs) = qs [y <- xs. y < x] @ x # qs [y <- xs. x <= y]"\nlemma "set (qs xs) = set xs"',
        "by (induct xs rule: qs.induct) auto",
    ),
    (
        "Main",
        'fun pour :: "nat * nat list => nat list" where "pour (0, xs) = xs" | "pour (Suc n, xs) = pour (n, n # xs)"\n'
        'lemma "pour (1, []) = [0]"',
        "by simp",
    ),
    ("Main", 'syntax "_one" :: "\'a => \'a list" ("<_>")\nlemma "n < Suc n"', "by simp"),
    (
        "Main",
        'lemma both [rule_format]: "ALL x : {..9}. x < (2::nat) --> x * x = x" sorry\n'
        'lemma "n < 2 ==> n * n = (n::nat)"',
        "by (rule both) auto",
    ),
    (MULTISET, 'lemma "mset (xs @ [x] @ ys) = {#x#} + mset ys + mset xs"', "by simp"),
    (MULTISET, 'lemma "size {#Suc x. x :# M#} = size M"', "by (induct M) auto"),
    (TREE, 'lemma "inorder (mirror t) = rev (inorder t)"', "by (induct t) auto"),
    (TREE, 'lemma "height t <= size (t :: \'a tree)"', "by (induct t) auto"),
    ("Complex_Main", 'datatype sale = Sale real\nlemma "Sale (x + 0) = Sale x"', "by simp"),
]


def last_goal(backend, path):
    return backend.load_draft(read_source(path), Selection()).goals[-1]


@pytest.mark.parametrize(("imports", "text", "proof"), SCRIPTS)
def test_the_script_replays(backend, theory_file, imports, text, proof):
    goal = last_goal(backend, theory_file(f"{text} sorry", imports=imports))
    assert [own.name for own in goal.replay(proof, (), Deadline(60))] == ["both"] * ("both" in text)


@pytest.mark.parametrize(("imports", "text", "_"), SCRIPTS)
def test_what_is_printed_reads_back(builtin, theory_file, imports, text, _):
    state = last_goal(builtin, theory_file(f"{text} sorry", imports=imports)).state()
    goal = state.subgoals[0].term
    assert eta_normal(state.read_term(state.show(goal))) is eta_normal(goal)


def test_a_measure_that_does_not_shrink_closes_nothing(backend, load):
    state = load(backend, CLIMB + "termination sorry").goals[0].state()
    assert state.run("apply lexicographic_order", Deadline(60)) is None
    assert not state.run('apply (relation "measure fst") apply auto', Deadline(60)).solved


@pytest.mark.parametrize(
    ("imports", "text", "shown"),
    [
        ("Main", 'lemma "n < 2 ==> (SUM i<=n. i) = (0::nat)"', {"n": "1"}),
        ("Main", 'lemma "n < 3 ==> (PROD i=1..n. i) = (1::nat)"', {"n": "2"}),
        ("Main", POINTS + 'lemma "p ~= (|across = 0, down = 0|)"', {"p": "\\<lparr>across = 0, down = 0\\<rparr>"}),
        (MULTISET, 'lemma "M - {#True#} ~= {#} | count M True ~= 1"', {"M": "{#True#}"}),
        (TREE, 'lemma "0 < height (t :: nat tree)"', {"t": "Leaf"}),
    ],
)
def test_the_only_counterexample_is_found(builtin, theory_file, imports, text, shown):
    outcome = last_goal(builtin, theory_file(f"{text} sorry", imports=imports)).state().quickcheck(Deadline(60))
    assert outcome.verdict is Verdict.REFUTED and dict(outcome.counterexample) == shown


def test_a_refusal_has_the_first_cause_and_its_line(builtin, theory_file):
    theory_file('\n\ndatatype part = Part rat\ntype_synonym parts = "part list"', "Below", "Complex_Main")
    path = theory_file(
        'fun first :: "parts => part" where "first xs = hd xs"\nlemma "first [x] = x" sorry', imports="Below"
    )
    with pytest.raises(Unsupported) as refusal:
        last_goal(builtin, path).state()
    assert str(refusal.value) == (
        "line 4 of Below.thy: beyond the built-in engine: `first` depends on the type `rat` from Complex_Main;"
        " use Isabelle for this goal"
    )


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("Scratch", 'translations "CONST rev x" => "x"\nlemma "rev [a, b] = [b, a]" sorry'),
        ("Scratch", 'syntax "_one" :: "\'a => \'a list" ("<_>")\nlemma "f < x > y" sorry'),
        ("Multiset", 'datatype \'a multiset = Bag "\'a list"\nlemma "Bag xs + Bag ys = Bag ys + Bag xs" sorry'),
    ],
)
def test_what_may_mean_something_else_is_refused(builtin, theory_file, name, text):
    with pytest.raises(Unsupported):
        last_goal(builtin, theory_file(text, name)).state()


def test_every_reported_goal_is_read(builtin, suites):
    paths = (suites / "reported").glob("*.thy")
    goals = [goal for path in paths for goal in builtin.load(read_source(path), Selection()).goals]
    assert len(goals) == 42 and all(goal.state().subgoals for goal in goals)
