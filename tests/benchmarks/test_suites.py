import tempfile

from benchmarks.suites import copy_of


def test_a_copy_has_nothing_that_a_killed_run_left(tmp_path, monkeypatch):
    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path))
    for folder, name in [("small", "Wanted.thy"), ("prove-suite-small", "Stale.thy")]:
        (tmp_path / folder).mkdir()
        (tmp_path / folder / name).touch()
    with copy_of(tmp_path / "small") as copy:
        assert [path.name for path in copy.iterdir()] == ["Wanted.thy"]
    assert not (tmp_path / "prove-suite-small").exists()
