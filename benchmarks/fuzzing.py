"""Fuzzes a reader with atheris: `python -m benchmarks.fuzzing theory|strategy|heuristics [libFuzzer's options]`.

Any exception but a refusal with a message is a fault.
"""

from __future__ import annotations

import shutil
import sys
import tempfile
from contextlib import suppress
from pathlib import Path

import atheris

with atheris.instrument_imports(include=["hol", "hol_engine", "selfie", "strategies"]):
    from hol.errors import InputError, Unsupported
    from hol.outline import Selection
    from hol.source import read_source
    from hol_engine.backend import BuiltinBackend
    from prover.processes.runtime import allow_deep_terms
    from selfie.library import load_heuristics
    from strategies.loading import load_strategy


def _read_theory(path: Path) -> None:
    for goal in BuiltinBackend().load(read_source(path), Selection()).goals:
        goal.state()


_READERS = {
    "theory": ("examples/*.thy", _read_theory),
    "strategy": ("strategies/bundled/*.yaml", lambda path: load_strategy(str(path))),
    "heuristics": ("selfie/heuristics/*.selfie", lambda path: load_heuristics([path], False)),
}


def main() -> None:
    if sys.argv[1:2] not in ([name] for name in _READERS):
        raise SystemExit(__doc__)
    pattern, read = _READERS[sys.argv[1]]
    corpus, inputs = (Path(tempfile.mkdtemp(prefix="prove-fuzz-")) for _ in range(2))
    seeds = [shutil.copy(file, corpus) for file in sorted(Path(__file__).parents[1].glob(pattern))]
    path = inputs / Path(seeds[0]).name

    def try_one(data: bytes) -> None:
        path.write_bytes(data)
        with suppress(InputError, Unsupported):
            read(path)

    allow_deep_terms()
    atheris.Setup([sys.argv[0], str(corpus), *sys.argv[2:]], try_one)
    atheris.Fuzz()


if __name__ == "__main__":
    main()
