"""Files in the middle of an edit, on both back ends: each mistake once, and every goal that does not depend on it."""

import re

import pytest

from hol.errors import InputError
from prover import Options, Status, prove
from prover.running.backends import Backends

# Lines 2 to 4.
START = """fun twice :: "nat => nat" where
  "twice 0 = 0" | "twice (Suc n) = Suc (Suc (twice n))"
lemma before: "twice n = n + n" sorry
"""
AFTER = '\nlemma after: "twice n >= n" sorry'

# What stands from line 5 on, the lines of its mistakes, and its goals.
DRAFTS = {
    "no proof": ('lemma a: "twice 1 = 2"', [5], {"a": "proved"}),
    "no proof, but a test": ('lemma a: "twice 1 = 3"\n  quickcheck', [5], {"a": "refuted"}),
    "a script that stops": ('lemma a: "twice n = 2 * n"\n  apply (induct n)\n  apply simp', [7], {"a": "proved"}),
    "no qed": ('lemma a: "twice 0 = 0"\nproof -\n  show ?thesis sorry', [5], {"a": "proved"}),
    "a step with no proof": (
        'lemma a: "twice 0 = 0"\nproof -\n  have "twice 1 = 2"\n  show ?thesis by simp\nqed',
        [7],
        {"a": "proved"},
    ),
    "an open quote": ('lemma a: "twice n =\n  sorry', [5], {}),
    "two open quotes": ('lemma a: "twice n =\n\nlemma b: "twice 1 =\n', [5, 7], {}),
    "an open quote between equations": (
        'fun f :: "nat => nat" where\n  "f 0 = 0\n| "f (Suc n) = 1"\n\nlemma a: "f 0 = 0" sorry',
        [7],
        {"a": "unsupported"},
    ),
    "an open comment": ("(* to do\n", [5], {}),
    "one that swallows a definition": (
        '(* definition c :: nat where "c = 1"\nlemma a: "c = 1" sorry',
        [5],
        {"a": "unsupported"},
    ),
    "a missing first quote": (
        'definition c :: nat where\n  c = (if True then 1 else 2)"\n\nlemma a: "c = 1" sorry',
        [6],
        {"a": "unsupported"},
    ),
    "a missing keyword": (
        'definition b where "b = True"\n\nc :: nat where "c = 1"\nlemma a: "c = 1" sorry\nlemma d: "b" sorry',
        [7],
        {"a": "unsupported", "d": "proved"},
    ),
    "a mistyped sorry": ('lemma a: "twice 0 = 0"\n  sory', [6], {}),
    "an open cartouche": ("text \\<open>to do\n", [5], {}),
    "an ill-typed statement": (
        'lemma a: "twice [] = 0" sorry\nlemmas b = a\ndeclare b [simp]',
        [5],
        {},
    ),
    "a proof that cites it": (
        'lemma a: "twice [] = 0" sorry\nlemma b: "twice 0 = 0" by (rule a)',
        [5],
        {},
    ),
    "an ill-typed definition": (
        'definition c :: nat where "c = twice []"\ndefinition d where "d = c + 1"\n'
        'lemma a: "c = c" sorry\nlemma b: "d = 0" sorry',
        [5],
        {"a": "unsupported", "b": "unsupported"},
    ),
    "one that hides a constant of Main": (
        'fun rev :: "nat list => nat list" where "rev xs = True"\nlemma a: "rev (rev xs) = xs" sorry',
        [5],
        {"a": "unsupported"},
    ),
    "one that is then mended": (
        'fun f where "f n = Suc (f n)"\nfun f :: "nat => nat" where "f n = 1"\nlemma a: "f n = 1" sorry',
        [5],
        {"a": "proved"},
    ),
    "a datatype with its constructors and notation": (
        'datatype t = Stop | Join "t => nat" t (infixl "+++" 65)\nlemma a: "Stop = Stop" sorry\n'
        'lemma b: "x +++ y = x +++ y" sorry\nlemma c: "size (x :: t) = 0" sorry',
        [5],
        {"a": "unsupported", "b": "unsupported", "c": "unsupported"},
    ),
    "an old primrec": (
        'consts f :: "nat => nat"\nprimrec\n  "f 0 = 0"\n  "f (Suc n) = n"\nlemma a: "f 0 = 0" sorry',
        [6],
        {"a": "unsupported"},
    ),
    "an old command": ('\nconstdefs c :: nat "c == 1"\nlemma a: "c = 1" sorry', [6], {"a": "unsupported"}),
    "an old comment": ("text {* a lemma, by induction *}", [5], {}),
    "a mistyped command": ('defintion c :: nat where "c = 1"\nlemma a: "c = 1" sorry', [5], {"a": "unsupported"}),
    "a mistyped lemma": ('lema a: "twice 0 = 0"\n  by simp', [5], {}),
    "steps outside a proof": ("apply simp\napply auto\ndone", [5], {}),
}


@pytest.fixture
def on_backend(command, backend, monkeypatch):
    monkeypatch.setattr(Backends, "get", lambda *_: backend)
    return lambda *words: command(*words, "--backend", backend.name)


def error_lines(run):
    return [int(line) for line in re.findall(r"^error: .*?\.thy:(\d+)", run.err, re.MULTILINE)]


@pytest.mark.parametrize("draft", DRAFTS)
def test_a_mistake_costs_only_what_depends_on_it(on_backend, theory_file, draft):
    text, lines, goals = DRAFTS[draft]
    run = on_backend(theory_file(START + text + AFTER), "--json")
    assert {result["name"]: result["status"] for result in run.results} == {
        "before": "proved",
        "after": "proved",
        **goals,
    }
    assert (run.status, error_lines(run)) == (2, lines) and "warning" not in run.err


@pytest.mark.parametrize(
    ("ending", "line"),
    [("", 4), ('context begin\nlemma "twice 0 = 0" by simp\nend', 7), ("end\nlemma True sorry\nend", 6)],
)
def test_the_end_may_be_missing_or_early(on_backend, tmp_path, ending, line):
    (tmp_path / "T.thy").write_text(f"theory T imports Main begin\n{START}{ending}")
    run = on_backend(tmp_path / "T.thy", "--json")
    assert (run.status, error_lines(run), run.results[0]["status"]) == (2, [line], "proved")


def test_a_later_case_is_tried_after_a_bad_step(on_backend, theory_file):
    proof = """lemma a: "twice n = 2 * n"
proof (induct n)
  case 0
  assume "twice [] = 0"
  show ?case by simp
next
  case (Suc n)
  have "twice [] = 0" by simp
  show ?case sorry
qed"""
    results = on_backend(theory_file(START + proof), "--json").results
    assert [(result["line"], result["status"]) for result in results] == [(4, "proved"), (13, "proved")]


def test_a_method_may_stand_without_brackets(on_backend, theory_file):
    body = 'inductive ev where zero: "ev 0" | step: "ev n ==> ev (Suc (Suc n))"\n'
    proof = 'lemma assumes "ev n" shows "n ~= 1" using assms proof induct case zero show ?case sorry qed auto'
    assert on_backend(theory_file(body + proof), "--json").results[0]["status"] == "proved"


def test_a_mistake_in_an_import_is_reported_once(on_backend, theory_file, tmp_path):
    (tmp_path / "Base.thy").write_text(f'theory Base imports Main begin\n{START}definition c :: nat where "c = []"')
    theory_file('lemma a: "c = c" sorry' + AFTER, "Top", "Base")
    run = on_backend(tmp_path, "--json")
    assert [result["status"] for result in run.results] == ["proved", "unsupported", "proved"]
    assert error_lines(run) == [5, 5] and "no `end`" in run.err and "Base.thy:5" in run.results[1]["message"]


def test_a_proof_that_uses_a_statement_with_no_proof_says_so(on_backend, theory_file):
    body = 'consts c :: nat\nlemma one [simp]: "c = 1"\nlemma "c > 0" sorry'
    first, second = on_backend(theory_file(body), "--json", "--timeout", 2).results
    assert first["status"] != "proved" and [found["name"] for found in second["assumes"]] == ["one"]


def test_nothing_rests_on_a_refuted_statement_with_no_proof(on_backend, theory_file):
    body = 'lemma wrong [simp]: "twice n = n"\nlemma "twice (twice n) = n" sorry'
    results = on_backend(theory_file(START + body), "--json").results
    assert [result["status"] for result in results] == ["proved", "refuted", "refuted"]


def test_writing_fills_holes_and_leaves_mistakes(on_backend, theory_file):
    def text(first, second, third):
        return (
            f'lemma a: "rev [x] = [x]"{first}\n\ntext \\<open>Next\\<close>\n'
            f'lemma b: "rev [] = []" {second}\nlema c: "oops"\nlemma d: "True"\nproof -\n  show True{third}\nqed'
        )

    path = theory_file(text("", "sorry", ""))
    run = on_backend(path, "--write", "--json")
    a, b, d = (result["proof"] for result in run.results)
    written = path.read_text()
    assert run.status == 2 and written == theory_file(text(f"\n  {a}", b, f"\n    {d}")).read_text()


def test_suggest_goes_on_too(command, theory_file):
    run = command("suggest", theory_file(START + 'lemma "twice [] = 0" sorry'), "--json")
    assert run.status == 2 and run.results[0]["candidates"][0]["terms"] == ["n"]


def test_the_api_gives_the_results_and_then_raises(theory_file):
    results = prove(theory_file(START + 'definition c :: nat where "c = []"' + AFTER), Options(backend="builtin"))
    assert [next(results).status, next(results).status] == [Status.PROVED] * 2
    with pytest.raises(InputError, match="Scratch.thy:5"):
        next(results)


def test_a_header_may_have_options(on_backend, theory_file):
    path = theory_file(START, imports="Main\n  options [document = false, skip_proofs]")
    run = on_backend(path, "--json")
    assert (run.status, run.results[0]["line"]) == (0, 5)


@pytest.mark.isabelle
def test_a_scope_that_cannot_be_begun_or_ended_is_lost_whole(isabelle, load):
    body = """locale broken = fixes k :: nat assumes "k = []" begin
lemma inside: "k = k" sorry
end
typedecl t
instantiation t :: zero begin
definition zero_t :: t where "zero_t = []"
instance ..
end
lemma outside: "rev [] = []" sorry"""
    theory = load(isabelle, body, is_draft=True)
    assert [error.line for error in theory.errors] == [2, 7]
    assert [type(goal).__name__ for goal in theory.goals] == ["BlockedGoal", "IsabelleGoal"]


def test_the_suites_of_drafts(on_backend, suites):
    run = on_backend(suites / "half_edited", "--json")
    assert [result["status"] for result in run.results] == ["proved"] * 5 and len(error_lines(run)) == 4
    run = on_backend(suites / "rejected", "--json", "--timeout", 3)
    assert all(result["status"] != "proved" for result in run.results) and len(error_lines(run)) == 9
