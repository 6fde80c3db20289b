"""What is read from the text of a finished proof."""

from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st

from hol.draft import read_draft
from hol.outline import read_header
from hol.precedents import TheoryProofs
from hol.source import Source


def blocks_of(body):
    source = Source(Path("T.thy"), f"theory T imports Main begin\n{body}\nend")
    return read_draft(source, read_header(source))


def precedents_of(body):
    blocks = blocks_of(body)
    return TheoryProofs(blocks).above(blocks[-1])


def calls_of(lemma):
    (precedent,) = precedents_of(lemma)
    return [" ".join([c.method, *(f"{each.modifier}={each.text}" for each in c.citations)]) for c in precedent.calls]


@pytest.mark.parametrize(
    ("proof", "calls"),
    [
        ("by (induct xs arbitrary: ys rule: f.induct) auto", ["induct rule=f.induct", "auto"]),
        ("by (simp add: a b del: f.simps(2) split: s)", ["simp simp=a simp=b simp del=f.simps(2) split=s"]),
        ("by (auto 4 3 simp add: a simp flip: b intro!: c del: d)", ["auto simp=a simp flip=b intro!=c"]),
        ("by (simp_all (no_asm) only: a)", ["simp_all simp=a"]),
        ("by (metis (no_types, lifting) a(1,3) b[symmetric])", ["metis metis=a(1,3) metis=b[symmetric]"]),
        ('by (auto dest: a[of "f (x, y)", OF b] c)', ["auto dest=a dest=c"]),
        ('by (cases "f x"; (simp add: a | blast elim: b)+)', ["cases", "simp simp=a", "blast elim=b"]),
        ("apply (rule a, erule b) apply auto[1] done", ["rule intro=a", "erule elim=b", "auto"]),
        ('by (rule_tac x = "f y" and z = w in a)', ["rule_tac intro=a"]),
        ("using a and b unfolding c apply simp by blast", ["simp using=a using=b unfold=c", "blast"]),
        ("by (auto simp: (* b *) a)", ["auto simp=a"]),
        ("using \\<open>x < y\\<close> `y < z` 1 by auto", ["auto"]),
    ],
)
def test_calls(proof, calls):
    assert calls_of(f'lemma "P" {proof}') == calls


def test_the_names_of_the_proof_itself_are_left_out():
    lemma = """lemma l: assumes small[simp]: "x < y" shows "P"
    proof (induct xs)
      case (Cons a xs)
      define z where "z = a"
      note kept = outer
      have step: "Q" using small assms by (simp add: z_def far)
      from step kept show ?case using Cons.IH Cons(2) by blast
    qed (subgoal_tac "R", fact)"""
    assert calls_of(lemma) == ["induct", "simp simp=far", "blast", "subgoal_tac", "fact"]


def test_only_finished_proofs_count():
    body = """lemma a: "P" sorry   lemma b: "P" oops   lemma c: "P" proof - have "Q" sorry qed
    lemma d: "P" apply auto   lemma (in l) e: "rev (xs::'a list) \\<noteq> ys" by simp"""
    assert [(each.name, each.words) for each in precedents_of(body)] == [("e", {"rev", "xs", "list", "ys"})]


def test_imports_come_first_and_once():
    base = TheoryProofs(blocks_of('lemma base: "P" by simp'))
    left, right = (TheoryProofs(blocks_of(f'lemma {name}: "P" by simp'), [base]) for name in ("left", "right"))
    blocks = blocks_of(" ".join(f'lemma {name}: "P" by simp' for name in ("before", "own", "after")))
    above = TheoryProofs(blocks, [left, right]).above(blocks[1])
    assert [each.name for each in above] == ["base", "left", "right", "before"]


@given(
    st.lists(
        st.sampled_from(
            [
                "(",
                ")",
                "[",
                "]",
                ":",
                "!",
                ",",
                ";",
                "|",
                "simp",
                "add",
                "in",
                "rule_tac",
                "a",
                "1",
                '"t"',
                "using",
                "by",
            ]
        ),
        max_size=14,
    )
)
def test_any_text_cites_only_its_own_words(words):
    for precedent in precedents_of(f'lemma "P" by {" ".join(words)}'):
        cited = {citation.name for call in precedent.calls for citation in call.citations}
        assert cited <= {word.strip('"') for word in words}
