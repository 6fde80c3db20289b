"""The fit finds the rates that a journal was drawn from."""

import json
from random import Random

import pytest

from benchmarks import fitting


def drawn(path, chances, seconds):
    random = Random(1)
    with open(path, "w") as file:
        for _ in range(400):
            tasks = [
                [move, "failed", seconds[move], random.random() < chance, {f"{move}.cost": 1}]
                for move, chance in chances.items()
                for _ in range(10)
            ]
            file.write(json.dumps({"backend": "builtin", "tasks": tasks}) + "\n")
    return path


def test_a_point_is_twice_the_time_or_half_the_chance(tmp_path):
    chances, seconds = {"simplify": 0.4, "split": 0.2, "metis": 0.2}, {"simplify": 0.1, "split": 0.1, "metis": 0.4}
    observations = fitting.read_journals([drawn(tmp_path / "j", chances, seconds)])["builtin"]
    prices = fitting.fit(observations, {f"{move}.cost": 0 for move in chances})
    assert [prices[f"{move}.cost"] for move in chances] == pytest.approx([0, 1, 3], abs=0.15)


def test_a_fit_leaves_the_prices_that_are_set_by_hand(tmp_path):
    chances = {"simplify": 0.4, "observe": 0, "split": 0}
    observations = fitting.read_journals([drawn(tmp_path / "j", chances, dict.fromkeys(chances, 0.1))])["builtin"]
    prices, shipped = fitting.refitted("builtin", observations), json.loads(fitting.FITTED.read_text())["builtin"]
    assert prices["observe.cost"] == shipped["observe"]["cost"]
    assert prices["split.cost"] > shipped["split"]["cost"]


def test_storing_changes_only_what_was_fitted(tmp_path):
    fitting.store({"builtin": {"metis.cost": 99}}, tmp_path / "costs.json")
    expected = json.loads(fitting.FITTED.read_text())
    expected["builtin"]["metis"]["cost"] = 99
    assert json.loads((tmp_path / "costs.json").read_text()) == expected


@pytest.mark.parametrize("line", ["nonsense", "{}", '{"backend": "builtin", "tasks": [[1, 2, 3, 4, 5]]}'])
def test_a_bad_line_is_named(tmp_path, capsys, line):
    (tmp_path / "j").write_text(f'{{"backend": "builtin", "tasks": []}}\n{line}\n')
    assert fitting.main([str(tmp_path / "j")]) == 2
    assert f"{tmp_path / 'j'}:2" in capsys.readouterr().err
