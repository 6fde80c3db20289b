"""The examples of the manual and of --help run."""

import re
import shlex
import shutil
from pathlib import Path

import pytest

from hol.outline import Selection
from hol.source import read_source
from prover.commands.arguments import parse_arguments
from selfie.induction import read_induction
from selfie.library import read_heuristics
from selfie.ranking import Judge
from selfie.syntax import Text

ROOT = Path(__file__).parents[1]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


def blocks(language):
    return [
        block for page in PAGES for block in re.findall(rf"^```{language}\n(.*?)^```", page.read_text(), re.M | re.S)
    ]


@pytest.fixture(autouse=True)
def beside_the_examples(tmp_path, monkeypatch):
    shutil.copytree(ROOT / "examples", tmp_path / "examples")
    monkeypatch.chdir(tmp_path)


@pytest.mark.parametrize("line", "".join(blocks("sh")).splitlines())
def test_commands(command, line):
    assert command(*shlex.split(line)[1:]).status == 0


def test_help(command, capsys):
    with pytest.raises(SystemExit):
        parse_arguments(["--help"])
    lines = capsys.readouterr().out.partition("examples:\n")[2].partition("\n\n")[0].splitlines()
    assert [command(*shlex.split(line)[1:]).status for line in lines] == [0, 0, 0, 0]


def test_the_first_screen(command):
    shown = re.sub(r"[0-9.]+ s", "", re.search(r"^examples/.*\n.*\n", PAGES[0].read_text(), re.M)[0])
    assert shown in re.sub(r"[0-9.]+ s", "", command("examples").out)


@pytest.mark.parametrize("text", blocks("yaml"), ids=range(len(blocks("yaml"))))
def test_strategies(command, text):
    Path("mine.yaml").write_text(text)
    assert command("examples/Reverse.thy", "--goal", "onto_reverse", "--strategy", "mine.yaml").status == 0


@pytest.mark.parametrize("text", blocks("selfie"), ids=range(len(blocks("selfie"))))
def test_heuristics(builtin, text):
    state = builtin.load(read_source(Path("examples/Reverse.thy")), Selection("onto_reverse")).goals[0].state()
    judge = Judge(state, read_heuristics([Text("manual", text)]))
    claims = re.findall(r"^# (holds|fails): (.*)", text, re.M)
    verdicts = [judge.verdicts(read_induction(f"induct {call}", state)) for _, call in claims]
    assert claims and verdicts == [[claim == "holds"] for claim, _ in claims]


def test_python():
    (text,) = blocks("python")
    exec(text, {})
    assert "sorry" not in Path("examples/Expressions.thy").read_text()


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links(page):
    targets = re.findall(r"\]\(([\w/.]+)[#)]", page.read_text())
    assert [target for target in targets if not (page.parent / target).exists()] == []
