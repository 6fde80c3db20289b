"""Sessions and imports. An installation with settings alone is enough here."""

import pytest

from hol.errors import InputError
from hol.source import read_source
from isabelle_driver.imports import Resolver
from isabelle_driver.installation import Installation
from isabelle_driver.libraries import quoted
from isabelle_driver.sessions import read_sessions


@pytest.fixture
def tree(tmp_path):
    def theory(path, imports):
        return path, f"theory {path.rpartition('/')[2][:-4]} imports {imports} begin end"

    files = [
        (
            "dist/ROOT",
            'session HOL = Pure + theories Main (global)\nsession "HOL-Lib" (main) in Lib = HOL + theories A',
        ),
        theory("dist/Lib/A.thy", "Main"),
        ("afp/ROOTS", "# entries\nEntry\n"),
        ("afp/Entry/ROOT", "chapter AFP\nsession Entry (AFP) = HOL-Lib + theories E"),
        theory("afp/Entry/E.thy", "Main"),
        ("other/ROOT", "session Other = HOL + theories O"),
        theory("other/O.thy", "Main"),
        ("mine/ROOT", 'session Mine = "HOL-Lib" + description "theories" directories "sub" theories Top'),
        theory("mine/sub/Below.thy", '"HOL-Lib.A" Entry.E'),
        theory("mine/Top.thy", "Below Other.O"),
        theory("mine/Loop.thy", "Loop"),
        ("heaps/platform/HOL", ""),
    ]
    for path, text in files:
        (tmp_path / path).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / path).write_text(text)
    return tmp_path


def resolve(tree, name, directories=(), logic=None):
    installation = Installation(tree / "isabelle")
    installation.__dict__["settings"] = {
        "ISABELLE_COMPONENTS": f"{tree / 'dist'}:{tree / 'afp'}",
        "ISABELLE_HEAPS": str(tree / "heaps"),
        "ISABELLE_HEAPS_SYSTEM": str(tree / "none"),
    }
    (file,), library = Resolver(installation, directories, logic).resolve([read_source(tree / name)])
    return file, library


def test_root_files_give_parents_folders_and_global_theories(tree):
    sessions = read_sessions([tree / "dist", tree / "afp", tree / "mine"])
    assert sessions["HOL"].global_theories == {"Main"}
    assert sessions["Entry"].parent == "HOL-Lib"
    assert sessions["HOL-Lib"].folders == (tree / "dist" / "Lib",)
    assert sessions["Mine"].folders == (tree / "mine", tree / "mine" / "sub")


def test_own_sessions_come_from_source_and_components_from_a_heap(tree):
    file, library = resolve(tree, "mine/Top.thy", [tree / "other"])
    below, other = file.imports
    assert below.imports == ("HOL-Lib.A", "Entry.E")
    assert other.source.path == tree / "other" / "O.thy"
    assert (library.base, library.theories, library.directories) == ("HOL", {"HOL-Lib.A", "Entry.E"}, set())


def test_a_built_parent_session_is_the_base(tree):
    (tree / "heaps" / "platform" / "HOL-Lib").touch()
    assert resolve(tree, "mine/Top.thy", [tree / "other"])[1].base == "HOL-Lib"


def test_the_logic_comes_from_its_heap_until_it_is_edited(tree):
    file, library = resolve(tree, "mine/Top.thy", [tree / "other"], "Other")
    assert (file.imports[1], library.base) == ("Other.O", "Other")
    assert tree / "other" in library.directories
    (tree / "other" / "New.thy").write_text("theory New imports Main begin end")
    assert not library.covers(resolve(tree, "mine/Top.thy", [tree / "other"], "Other")[1])


@pytest.mark.parametrize(("name", "cause"), [("mine/Top.thy", "Other.O.*-d"), ("mine/Loop.thy", "circular")])
def test_a_bad_import_is_named_with_its_place(tree, name, cause):
    with pytest.raises(InputError, match=cause) as raised:
        resolve(tree, name)
    assert (raised.value.file, raised.value.line) == (tree / name, 1)


def test_a_name_stays_one_string_in_a_root_file():
    assert quoted(['a" options [x] "\\']) == '"a\\" options [x] \\"\\\\"'
