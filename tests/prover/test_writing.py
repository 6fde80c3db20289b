"""--write, --output and --diff lose nothing."""

import codecs
import errno
import os

import pytest

from hol.errors import InputError
from prover import Options, prove, write_proofs

TEXT = """theory Scratch imports Main begin
(* café *)
fun count :: "nat list \\<Rightarrow> nat \\<Rightarrow> nat" where
  "count [] n = n" | "count (x # xs) n = count xs (Suc n)"

lemma count_length: "count xs n = length xs + n"
  sorry
end
"""
FORMS = {
    "CRLF": lambda text: text.replace("\n", "\r\n").encode(),
    "mark": lambda text: codecs.BOM_UTF8 + text.encode(),
    "UTF-16": lambda text: text.encode("utf-16"),
    "Latin-1": lambda text: text.encode("latin-1"),
    "tabs": lambda text: text.replace("\n  ", "\n\t").encode(),
    "no final newline": lambda text: text.rstrip().encode(),
    "glyphs": lambda text: text.replace("\\<Rightarrow>", "⇒").encode(),
}


@pytest.fixture
def path(tmp_path):
    file = tmp_path / "dé jà" / "Scratch.thy"
    file.parent.mkdir()
    file.write_bytes(TEXT.encode())
    return file


@pytest.mark.parametrize("form", FORMS)
def test_only_the_hole_changes(command, path, form):
    path.write_bytes(FORMS[form](TEXT))
    (result,) = command(path, "--write", "--json").results
    written = path.read_bytes()
    assert written == FORMS[form](TEXT.replace("sorry", result["proof"]))
    assert command(path, "--write").status == 0 and path.read_bytes() == written


def test_links_and_permissions_stay(command, path, tmp_path):
    path.chmod(0o640)
    (link := tmp_path / "Scratch.thy").symlink_to(path)
    assert command(link, "--write").status == 0
    assert link.is_symlink() and "sorry" not in path.read_text() and path.stat().st_mode & 0o777 == 0o640


def test_diff_and_output_leave_the_theory_alone(command, path, tmp_path):
    assert "-  sorry\n+  by (induct" in command(path, "--diff").out
    assert command(path, "--output", tmp_path / "copy.thy").status == 0
    assert path.read_bytes() == TEXT.encode() and "by (induct" in (tmp_path / "copy.thy").read_text()


def test_new_lemmas_go_before_the_goal(command, path, backend):
    path.write_text(TEXT.replace("count xs n = length xs + n", "count xs 0 = length xs"))
    assert command(path, "--write", "--backend", backend.name).status == 0
    text = path.read_text()
    assert text.count("lemma ") == 2 and text.rindex("lemma ") == text.index("lemma count_length:")
    assert "[simp]" not in text and "sorry" not in text


def test_a_file_that_has_changed_is_left(path):
    results = list(prove(path, Options(backend="builtin")))
    path.write_text(TEXT + "(* new *)")
    with pytest.raises(InputError, match="has changed"):
        write_proofs(path, results)
    assert path.read_text() == TEXT + "(* new *)"


def test_a_full_disk_leaves_the_old_file(command, path, monkeypatch):
    def full(_):
        raise OSError(errno.ENOSPC, "No space left on device")

    monkeypatch.setattr(os, "fsync", full)
    run = command(path, "--write")
    assert run.status == 2 and "no space left" in run.err and "by (induct" in run.out
    assert path.read_bytes() == TEXT.encode() and list(path.parent.iterdir()) == [path]
