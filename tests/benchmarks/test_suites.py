import tempfile

from benchmarks.suites import copy_of, read_suite, termination_holes


def test_a_copy_has_nothing_that_a_killed_run_left(tmp_path, monkeypatch):
    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path))
    for folder, name in [("small", "Wanted.thy"), ("prove-suite-small", "Stale.thy")]:
        (tmp_path / folder).mkdir()
        (tmp_path / folder / name).touch()
    with copy_of(tmp_path / "small") as copy:
        assert [path.name for path in copy.iterdir()] == ["Wanted.thy"]
    assert not (tmp_path / "prove-suite-small").exists()


def test_termination_holes_are_counted_apart(tmp_path, theory_file):
    theory_file('function f :: "nat => nat" where "f n = n" by auto\ntermination sorry\nlemma "f n = n" sorry', "With")
    theory_file('lemma "True" sorry', "Without")
    assert [[place.line for place in entry.places] for entry in termination_holes(tmp_path)] == [[3]]
    assert [[place.line for place in entry.places] for entry in read_suite(tmp_path)] == [[4], [2]]
