import contextlib
import json
from pathlib import Path

import jsonschema
import pytest
import yaml
from hypothesis import given
from hypothesis import strategies as st

from hol.errors import InputError
from proof_search.costs import DEFAULT_COSTS
from strategies.loading import BUNDLED, bundled_names, load_strategy
from strategies.syntax import WORDS

SCHEMA = json.loads((BUNDLED / "schema.json").read_text())
STORED = Path(__file__).parents[1] / "stored"


@pytest.fixture
def read(tmp_path):
    def read_text(text, encoding="utf-8"):
        (tmp_path / "s.yaml").write_bytes(text.encode(encoding))
        return load_strategy(tmp_path / "s.yaml")

    return read_text


@pytest.mark.parametrize(("name", "induction"), [("baseline", "Dynamic [Induct]"), ("selfie", "Semantic_Induct")])
def test_the_papers_strategies_are_word_for_word(name, induction):
    strategy = load_strategy(name)
    assert str(strategy.definitions["auto_solve"]) == "Thens [Auto, Solved]"
    assert str(strategy.definitions[strategy.main.word.lower()]) == (
        f"Ors [Auto_Solve, PThenOne [{induction}, Auto_Solve], "
        f"PThenOne [{induction}, Thens [Auto, RepeatN [Hammer], Solved]]]"
    )


@pytest.mark.parametrize(
    "form",
    [
        "{Thens: [Auto, {Cut: [2, Solved]}]}",
        "thens [AUTO cut(2, issolved)]",
        '\n\t\tThens:\n\t\t- Auto\n\t\t- "Cut [2, Solved]"',
    ],
)
@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "latin-1"])
def test_forms_and_encodings_agree(read, form, encoding):
    assert str(read(f"# é\r\nstrategies:\r\n\tS: {form}", encoding).definitions["s"]) == "Thens [Auto, Cut [2, Solved]]"


BOMB = "a: &a0 [x, x]\n" + "".join(f"k{n}: &a{n + 1} [*a{n}, *a{n}]\n" for n in range(40))


@pytest.mark.parametrize(
    ("text", "line", "cause"),
    [
        ("strategies:\n  S: Thens [Auto, Slved]", 2, "did you mean `Solved`"),
        ("strategies:\n  S: Auto\n  s: Simp", 3, "duplicate key"),
        ("strategies:\n  S: [", 3, "bad YAML"),
        ("strategies:\n  S: {PThenOne: [Auto]}", 2, "two strategies"),
        ("strategies:\n  S: Cut [Auto]", 2, "number"),
        ("strategies:\n  S: Dynamic (Hammer)", 2, "has arguments"),
        ("strategies:\n  Auto: Simp", 2, "cannot name"),
        ("strategies:\n  S: {Best_First: {costs: {hamer: 1}}}", 2, "did you mean `hammer`"),
        ("limits: {seconds: -1}", 1, "positive"),
        ("include: s.yaml", 1, "circular"),
        ("strategies: &s\n  S: *s", 2, "itself"),
        ("strategies:\n  S: " + "[" * 5000, 2, "limit|depth"),
        ("strategies:\n  S: " + "Try (" * 5000, 2, "limit"),
        (BOMB, 16, "aliases"),
    ],
    ids=lambda value: str(value)[:20],
)
def test_faults_get_their_line(read, text, line, cause):
    with pytest.raises(InputError, match=cause) as raised:
        read(text)
    assert abs(raised.value.line - line) <= (cause in ("bad YAML", "aliases"))


def test_a_file_of_the_first_format_opens_whole():
    strategy = load_strategy(STORED / "strategy_1.yaml")
    assert (
        str(strategy.definitions["mine"])
        == 'Ors [Auto_Solve, Limit [2.5, Thens [User ["induct xs"], Cut [1, Auto]]], Search]'
    )
    assert (strategy.limits.seconds, strategy.limits.depth, strategy.main.word) == (20, 3, "Mine")
    assert strategy.heuristic_files == (STORED / "heuristics_1.selfie",) and not strategy.bundled_heuristics


@pytest.mark.parametrize(
    "file", [*(BUNDLED / f"{name}.yaml" for name in bundled_names()), STORED / "strategy_1.yaml"], ids=lambda f: f.stem
)
def test_the_schema_accepts_what_loads(file):
    assert load_strategy(file).main
    jsonschema.validate(yaml.safe_load(file.read_text()), SCHEMA)


def test_the_schema_knows_every_word_and_no_other():
    words = SCHEMA["$defs"]["strategy"]["anyOf"][1]["properties"]
    assert set(words) == {
        word for word, signature in WORDS.items() if signature.parts != 0 or signature.leading or signature.options
    }
    assert set(words["Best_First"]["properties"]["costs"]["propertyNames"]["enum"]) == set(DEFAULT_COSTS)
    with pytest.raises(jsonschema.ValidationError):
        jsonschema.validate({"strategies": {"S": {"Thns": ["Auto"]}}}, SCHEMA)


PIECES = [
    "strategies:",
    "main:",
    "limits:",
    "\n",
    "\n  ",
    "S:",
    "- ",
    "[",
    "]",
    "{",
    "}",
    ",",
    " ",
    "Thens",
    "Cut",
    "1",
    "*a",
    "&a ",
    "User",
    ":",
    '"',
]


@given(st.lists(st.sampled_from(PIECES), max_size=20))
def test_any_text_is_read_or_refused(read, pieces):
    with contextlib.suppress(InputError):
        assert read("".join(pieces)).main
