"""The ML against the releases that cannot be run: its names against their table, its spellings against shadows."""

import re
from pathlib import Path

import pytest

from hol.deadline import Deadline
from hol.definitions import DefinedBy
from hol.errors import Rejected
from hol.keywords import MAIN_KEYWORDS
from hol.outline import Selection
from hol.source import read_source
from isabelle_driver.backend import IsabelleBackend
from isabelle_driver.handle import Handle
from isabelle_driver.pieces import LOOP_FILES, ML_FOLDER, PIECES

SHADOWS = Path(__file__).parent / "shadows"
LAYERS = {"2024": ["2024"], "2025-2": ["2025-2"], "2026": ["2025-2", "2026"], "bare": ["bare"]}
BASIS = {"Bool", "Byte", "Char", "CharVector", "Int", "List", "Option", "Socket", "String", "StringCvt", "Substring"}
BASIS |= {"Array", "UnixSock", "Word", "Word8VectorSlice"}
EVIDENCE = {"compiled", "signature", "caller", "bracketed", "unseen", "absent"}

CODE = "\n".join(file.read_text() for file in sorted(ML_FOLDER.glob("*.ML")))
COLUMNS, *ROWS = [
    line.split("\t") for line in (ML_FOLDER / "names.tsv").read_text().splitlines() if line[0:2] not in ("# ", "#")
]
TABLE = {row[0]: dict(zip(COLUMNS, row, strict=True)) for row in ROWS}


def without_remarks(code):
    return re.sub(r'"(?:\\.|[^"\\])*"|\(\*.*?\*\)|\\<\^\w+>\\<open>.*?\\<close>', " ", code, flags=re.DOTALL)


def qualified_names(code):
    code = without_remarks(code)
    own = {*re.findall(r"\bstructure (\w+)", code), *BASIS}
    return {name for name in re.findall(r"\b[A-Z]\w*(?:\.[\w']+)+", code) if name.partition(".")[0] not in own}


def test_the_table_has_exactly_the_qualified_names_of_the_ml():
    assert qualified_names(CODE) == {name for name in TABLE if "." in name}


def test_a_new_name_would_be_noticed():
    assert qualified_names(CODE + 'val tr = Toplevel.name "Not.this" (*Nor.this*)') - TABLE.keys() == {"Toplevel.name"}


def test_every_name_has_its_evidence_and_is_used():
    words = set(re.findall(r"[\w.']+|[|#$>-]+", without_remarks(CODE)))
    assert TABLE.keys() <= words
    assert {row[release].partition(":")[0] for row in TABLE.values() for release in COLUMNS[2:]} <= EVIDENCE


def test_every_file_is_loaded():
    assert {file.stem for file in ML_FOLDER.glob("*.ML")} == {*LOOP_FILES, *(piece.file for piece in PIECES)}


def type_checks(release):
    """ML that compiles only if each name has the type that the table gives for `release`."""
    for name, row in TABLE.items():
        evidence, _, own_type = row[release].partition(": ")
        if row["type"] not in ("type", "functor") and evidence != "absent":
            structure, _, base = name.rpartition(".")
            yield f"local {f'open {structure}' * bool(structure)} in val _: {own_type or row['type']} = op {base} end;"


def run_ml(backend, code):
    return Handle(backend._running.process.channel, ["run", "0", "", "0", f"ML \\<open>{code}\\<close>"])


@pytest.fixture(scope="session")
def snapshot(installation):
    if installation.settings.get("ISABELLE_IDENTIFIER"):
        pytest.skip("the shadows turn the development version of August 2024 into a release, and this is a release")
    return installation


def spellings_in_use(installation, folder):
    """Uses the driver for everything that is spelt in several ways."""
    (folder / "Base.thy").write_text(
        "theory Base imports Main begin\ndatatype 'a tree = Tip | Fork \"'a tree\" 'a\n"
        'fun depth :: "\'a tree => nat" where "depth Tip = 0" | "depth (Fork t _) = Suc (depth t)"\n'
        'lemma doubted: "depth t < 9" sorry\nend'
    )
    (folder / "Top.thy").write_text('theory Top imports Base begin\nlemma "depth t < 10" sorry\nend')
    with IsabelleBackend(installation) as backend:
        theory = backend.load(read_source(folder / "Top.thy"), Selection())
        assert not backend.failures and not theory.warnings
        (goal,) = theory.goals
        state = goal.state()
        assert state.context.definition("Base.depth").defined_by is DefinedBy.FUN
        assert [rule.name for rule in state.context.datatype("Base.tree").induction_rules] == ["tree.induct"]
        assert "nat" in state.show_statement(state.read_term("(a::nat) + b = b + a"))
        assumed = goal.replay("using doubted[of t] by simp", [], Deadline(60))
        assert [found.name for found in assumed if found.file] == ["doubted"]
        with pytest.raises(Rejected):
            goal.replay("by simp", [], Deadline(60))
        return set(backend.spellings().items())


@pytest.mark.isabelle
def test_each_spelling_compiles_and_works_against_some_release(snapshot, edited_ml, tmp_path):
    used = set()
    for release, layers in LAYERS.items():
        shadows = [(SHADOWS / f"{layer}.ML").read_text() for layer in layers]
        checks = type_checks(release) if release in COLUMNS else ()
        edited_ml(releases="\n".join([*shadows, *checks, (ML_FOLDER / "releases.ML").read_text()]))
        used |= spellings_in_use(snapshot, tmp_path)
    spelt = re.findall(r'^prove_spell "(\w+)"\n(.*?<close>)\];$', CODE, re.DOTALL | re.MULTILINE)
    assert used == {(name, n) for name, text in spelt for n in range(1, text.count("\\<open>") + 1)}


@pytest.mark.isabelle
def test_the_ml_compiles_with_no_toplevel_value_but_those_of_the_table(snapshot, isabelle, load, edited_ml):
    load(isabelle, "")
    run_ml(isabelle, "\n".join(type_checks("2024-08")))
    with pytest.raises(Rejected) as listed:
        run_ml(
            isabelle,
            "error (cat_lines (subtract (op =) (map fst ML_Name_Space.sml_val) "
            "(map fst (#allVal ML_Env.name_space ()))))",
        )
    names = {
        name for name in str(listed.value).split("\n") if re.fullmatch(r"\S+", name) and not name.startswith("prove_")
    }
    assert {"fold", "map_range", "force_tac"} <= names
    hidden = "\n".join(f"val rec op {name} = fn () => ();" for name in names - TABLE.keys() if not name[0].isupper())
    edited_ml(releases=hidden + (ML_FOLDER / "releases.ML").read_text())
    with IsabelleBackend(snapshot) as backend:
        assert load(backend, 'lemma "True" sorry').goals and not backend.failures


@pytest.mark.isabelle
def test_the_commands_of_main_are_known_without_isabelle(snapshot, isabelle, load):
    """Or the engine would call a rare one a mistake."""
    theory = load(isabelle, 'lemma "True" sorry')
    assert theory.goals[0]._keywords.keys() - MAIN_KEYWORDS.keys() == set()
