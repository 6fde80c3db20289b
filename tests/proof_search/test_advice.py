"""Which facts are advised for a subgoal, in what role, and which terms it is split on."""

import weakref

import pytest

from hol.deadline import Deadline
from hol.evaluation.testing import Tester
from hol.logic import Subgoal, mk_eq
from hol.terms import Abs, App, Bound, mk_app
from proof_search.facts.blockers import blocking_terms
from proof_search.facts.pool import FactPool
from proof_search.facts.roles import may_serve
from proof_search.facts.shapes import fits, subsumes
from proof_search.lemmas import as_pattern
from proof_search.moves import MOVES, View
from proof_search.scheduler import BestFirst, Means
from proof_search.suspicion import Suspicion

DEFINITIONS = """definition ok :: "nat list => bool" where "ok xs = (xs ~= [0])"
definition f :: "nat => nat" where "f n = n"
definition g :: "nat => nat" where "g n = n"
fun rising :: "nat list => bool" where "rising (x # y # zs) = (x < y & rising (y # zs))" | "rising _ = True"
"""


@pytest.fixture
def view_of(backend, load):
    def at_last_goal(body):
        state = load(backend, DEFINITIONS + body).goals[-1].state()
        search = BestFirst(state, Means({}, None, Tester(state.context), lambda *_: None, 0, 1))
        return View(search.resources, state.subgoals[0], state, search.root.site)

    return at_last_goal


def calls(view, move):
    return [" ".join(attempt.steps) for attempt in MOVES[move].attempts(view, Deadline())]


def test_a_lemma_is_likelier_where_it_matches_and_while_it_is_recent(view_of):
    def chance(statement, later=""):
        view = view_of(f'lemma it: "{statement}" sorry {later} lemma "f (g m) < m + 1" sorry')
        return next(choice.score for choice in view.own if choice.fact.name == "it")

    assert chance("f (g n) = n") > chance("g (f n) = n")
    others = " ".join(f'lemma other{number}: "ok [{number}]" sorry' for number in range(9))
    assert chance("f (g n) = n") > chance("f (g n) = n", later=others)


@pytest.mark.parametrize(
    ("rule", "roles"),
    [("ok (x # xs) ==> ok xs", {"dest"}), ("ok xs ==> ok (x # xs)", {"simp", "intro"}), ("f n = g (f n)", set())],
)
def test_a_rule_gets_no_role_in_which_it_would_apply_for_ever(view_of, rule, roles):
    view = view_of(f'lemma rule: "{rule}" sorry lemma "ok (f a # ys) ==> ok ys" sorry')
    (candidate,) = view.pool.lemmas
    assert {role for role in ("simp", "intro", "dest", "elim") if may_serve(candidate, role)} == roles


@pytest.mark.isabelle
@pytest.mark.parametrize(
    "rule", ["ASSUMPTION (ok (x # xs)) ==> ok xs", "NO_MATCH [] ys ==> ok (x # ys) = (ok [x] & ok ys)"]
)
def test_a_guarded_rule_may_rewrite(isabelle, load, rule):
    state = load(isabelle, f'{DEFINITIONS}lemma rule: "{rule}" sorry lemma "ok ys" sorry').goals[-1].state()
    (candidate,) = FactPool(state.context).lemmas
    assert may_serve(candidate, "simp")


@pytest.mark.parametrize(("proof", "role"), [("simp add: f_def", None), ("rule refl | simp add: it", "simp")])
def test_a_rule_that_seems_to_loop_gets_the_role_that_it_has_above(view_of, proof, role):
    above = f'lemma it: "f n = g (f n)" sorry lemma "f 0 = f 0" by ({proof})'
    view = view_of(f'{above} lemma "f m = m" sorry')
    assert [view.role_of(one) for one in view.advice if one.candidate.name == "it"] == [role]


def test_advice_does_not_keep_its_subgoal_alive(view_of):
    first = view_of('lemma it: "f n = n" by (simp add: f_def) lemma "f m = m" sorry')
    subgoal = Subgoal((), (), mk_eq(first.subgoal.conclusion, first.subgoal.conclusion))
    assert View(first.resources, subgoal, first.state, first.site).advice
    body = weakref.ref(subgoal.body)
    del subgoal
    assert body() is None


def test_rules_that_loop_together_are_never_in_one_call(view_of):
    view = view_of('lemma to_g: "f n = g n" sorry lemma to_f: "g n = f n" sorry lemma "f n + g m = 0" sorry')
    cited = [("to_g" in call) + ("to_f" in call) for call in calls(view, "advise")]
    assert max(cited) == 1


def test_a_bundle_is_cited_whole(view_of):
    body = 'lemma a: "f 0 = 0" sorry lemma b: "g 0 = 0" sorry lemmas both = a b lemma "f (g 0) = 0" sorry'
    assert {one.candidate.name: len(one.matches) for one in view_of(body).advice}["both"] == 2


def test_no_constructor_is_unfolded(view_of):
    view = view_of('lemma "(f a, Suc b) = (a, g c)" sorry')
    assert {one.candidate.name for one in view.advice} == {"f_def", "g_def"}


def test_the_split_that_lets_a_call_be_evaluated_is_first(view_of):
    view = view_of('lemma "rising (a # xs @ [b]) ==> rev ys = ys" sorry')
    assert view.state.show(blocking_terms(view)[0]) == "xs"


@pytest.mark.isabelle
@pytest.mark.parametrize("rule", ["m x x = x", "x < y ==> m x y = x"])
def test_a_definition_is_not_taken_for_a_special_case_that_the_simplifier_has(isabelle, load, rule):
    body = f'definition m :: "nat => nat => nat" where "m x y = min x y" lemma [simp]: "{rule}" sorry lemma "P" sorry'
    (fact,) = load(isabelle, body).goals[-1].state().context.fact("m_def")
    assert not fact.is_simp


@pytest.mark.isabelle
def test_a_popular_fact_of_the_library_is_offered(isabelle, load):
    state = load(isabelle, 'lemma "(xs @ ys) ! n = y" sorry').goals[0].state()
    search = BestFirst(state, Means({}, None, Tester(state.context), lambda *_: None, 0, 1))
    assert "nth_append" in str(calls(View(search.resources, state.subgoals[0], state, search.root.site), "idioms"))


def test_a_fact_is_suspect_until_a_call_with_it_ends_in_time():
    suspicion = Suspicion()
    suspicion.note(("using a[of x]", "apply (auto simp: b(2) c)"), is_late=True)
    suspicion.note(("apply (auto simp: c)",), is_late=False)
    assert [suspicion.of((f"apply (metis {name})",)) for name in "abcd"] == [1, 1, 0, 0]


def test_a_pattern_fits_an_argument_that_is_written_as_a_function(view_of):
    view = view_of('lemma "list_all ok (xs @ ys)" sorry')
    short = view.subgoal.conclusion
    predicate, lists = short.args
    long = mk_app(short.head, [Abs("x", predicate.type.args[0], App(predicate, Bound(0))), lists])
    assert fits(as_pattern(short), long, {})


@pytest.mark.isabelle
def test_the_library_is_advised_on_a_subgoal_as_an_induction_leaves_it(view_of):
    view = view_of('lemma "sorted_wrt (%x y. x <= y) (filter P xs @ map g ys)" sorry')
    assert "sorted_append" in [choice.fact.name for choice in view.library if choice.rewrites]


@pytest.mark.parametrize(
    ("goal", "is_instance"),
    [
        ("ok xs ==> ~ ok [f a, b] ==> ok [b, f a]", True),
        ("~ ok [a, b] ==> ~ ok [b, a] ==> False", True),
        ("~ ok [a, b] ==> ok [a, b]", False),
        ("ok [b, a]", False),
    ],
)
def test_a_rule_subsumes_a_subgoal_that_has_all_its_parts(view_of, goal, is_instance):
    view = view_of(f'lemma rule: "~ ok [x, y] ==> ok [y, x]" sorry lemma "{goal}" sorry')
    assert subsumes(view.context.fact("rule")[0].statement, view.subgoal) is is_instance
