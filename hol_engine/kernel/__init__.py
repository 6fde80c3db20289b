"""The earlier name of `hol_engine.methods`, kept for programs that import it."""

import importlib
import sys

_MOVED = {
    "environment": "environment",
    "methods": "methods.catalogue",
    **{
        name: f"methods.{name}"
        for name in (
            *("classical", "combinators", "connectives", "numerals", "proofs"),
            *("resolution", "rewrite_rules", "safe_steps", "simp", "smt"),
        )
    },
}
for _old, _new in _MOVED.items():
    globals()[_old] = sys.modules[f"{__name__}.{_old}"] = importlib.import_module(f"hol_engine.{_new}")
