"""Scanning, outlines, decoding and the text of proofs."""

import codecs
import contextlib
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st

from hol import files
from hol.errors import InputError
from hol.glyphs import SYMBOL_OF
from hol.outline import Place, Selection, find_holes, read_blocks, read_header
from hol.script import apply_step, render
from hol.source import Edit, Source, source_of

PATH = Path("T.thy")
THEORY = r"""theory T imports Main begin
(* a sorry (* nested *) sorry *) text \<open>oops \<open>sorry\<close>\<close>
lemma a [simp]: "sorry \" oops" \<comment> \<open>sorry\<close> sorry
lemma (in l) b: "P" apply (induct x) apply auto done
lemma "Q" proof - have "R" sorry show "Q" oops
end
"""


def holes(text, **selection):
    source = Source(PATH, text)
    return find_holes(source, read_blocks(source, read_header(source)), Selection(**selection))


def test_only_commands_are_holes():
    assert [(hole.name, hole.line) for hole in holes(THEORY)] == [("a", 3), (None, 5), (None, 5)]


def test_a_place_takes_the_rest_of_its_proof():
    (hole,) = holes(THEORY, places=(Place(4, 38),))
    assert (hole.name, hole.block.target, THEORY[hole.start : hole.end]) == ("b", "l", "apply auto done")


def test_an_oops_that_ends_an_outer_proof_stays():
    last = holes(THEORY)[-1]
    assert last.start == last.end


@pytest.mark.parametrize(
    ("text", "line", "cause"),
    [
        ("", 1, "no theory"),
        ("theory T imports Main begin\n(* open", 2, "comment"),
        ('theory T imports Main begin\n\nlemma "x', 3, "quotation"),
        ("theory T imports Main begin\ntext \\<open>", 2, "cartouche"),
        ("theory T imports HOL-Library.Multiset begin", 1, "quotes"),
    ],
)
def test_bad_text_is_named_with_its_line(text, line, cause):
    with pytest.raises(InputError, match=cause) as raised:
        holes(text)
    assert raised.value.line == line


@given(st.lists(st.sampled_from([*THEORY.split(), "qed", "by", "\n", "{", "}", "..", "private"]), max_size=30))
def test_any_text_gives_holes_inside_it_or_an_input_error(words):
    text = "theory T imports Main begin " + " ".join(words)
    with contextlib.suppress(InputError):
        assert all(0 <= hole.start <= hole.end <= len(text) for hole in holes(text))


FORMS = {
    "crlf": lambda text: text.replace("\n", "\r\n").encode(),
    "cr": lambda text: text.replace("\n", "\r").encode(),
    "bom": lambda text: codecs.BOM_UTF8 + text.encode(),
    "utf-16": lambda text: text.replace("\n", "\r\n").encode("utf-16"),
    "utf-16-be without a mark": lambda text: text.encode("utf-16-be"),
    "latin-1": lambda text: text.encode("latin-1"),
    "glyphs": lambda text: text.replace("\\<forall>", "∀").encode(),
}


@pytest.mark.parametrize("form", FORMS)
def test_saved_forms_read_alike_and_are_kept_by_an_edit(form):
    before, after = (
        '(* é *)\nlemma "\\<forall>x. P"\n  ' + end + "\n" for end in ("sorry", 'using "\\<forall>"\n  done')
    )
    source = source_of(PATH, files.decode(FORMS[form](before), PATH))
    assert source.text == before and source.data == FORMS[form](before)
    start = before.index("sorry")
    assert source.edited([Edit(start, start + 5, 'using "\\<forall>"\n  done')]).data == FORMS[form](after)


@pytest.mark.parametrize(
    ("data", "cause"), [(b"abc\0d", "NUL"), (codecs.BOM_UTF16_LE + b"a", "utf-16"), (b" " * 101, "limit")]
)
def test_what_is_no_text_is_refused(data, cause, monkeypatch):
    monkeypatch.setattr(files, "LARGEST_FILE", 100)
    with pytest.raises(InputError, match=cause):
        files.decode(data, PATH)


@pytest.mark.isabelle
def test_glyphs_are_those_of_isabelle(installation):
    lines = (
        line.split()
        for line in (Path(installation.settings["ISABELLE_HOME"]) / "etc" / "symbols").read_text().splitlines()
    )
    known = {chr(int(words[2], 16)): words[0] for words in lines if words[1:2] == ["code:"]}
    assert {glyph: symbol for glyph, symbol in SYMBOL_OF.items() if known.get(glyph) != symbol} == {}


@pytest.mark.parametrize(
    ("steps", "text"),
    [
        (["using a", apply_step("induct x"), apply_step("auto")], "using a by (induct x) auto"),
        ([apply_step("(a, b)+"), apply_step("(a), (b)")], "by (a, b)+ ((a), (b))"),
        (["apply a", "subgoal for x", "apply b", "done"], "apply a\nsubgoal for x by b\ndone"),
        ([], "done"),
    ],
)
def test_proofs_read_like_a_persons(steps, text):
    assert render(steps) == text
