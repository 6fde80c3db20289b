"""Remakes hol_engine/tables/ from the Isabelle at hand: the names, syntax and classes of Main and of some libraries.

python -m benchmarks.tables
"""

from __future__ import annotations

import json
import re
import tempfile
from collections import defaultdict
from collections.abc import Iterable
from pathlib import Path
from typing import Any

from hol.backend import Backend
from hol.definitions import Origin
from hol.outline import Selection
from hol.source import Source
from hol_engine.library import prelude_builder, read_prelude
from hol_engine.scope import CONSTANTS, FACT_ORDER, TYPES, Gap, Named, Scope, access_names
from hol_engine.sorts import classes_of
from hol_engine.tables import FOLDER, LIBRARIES, LIBRARY_TYPES, library_table, main_table
from prover.options import Options
from prover.running.backends import Backends

_WIDTH = 118

Rows = dict[str, dict[str, list[str]]]  # by kind, and then by name


def read_rows(isabelle: Backend, theory: str, facts: Iterable[str] = ()) -> Rows:
    with tempfile.TemporaryDirectory() as folder:
        output = Path(folder) / "rows"
        call = f'write_tables \\<^context> {json.dumps(list(facts))} "{output}"'
        body = f'ML_file "{Path(__file__).with_suffix(".ML").resolve()}"\nML \\<open>{call}\\<close>'
        isabelle.load(Source(Path(folder) / "T.thy", f'theory T imports "{theory}" begin\n{body}\nend'), Selection())
        rows: Rows = defaultdict(dict)
        for kind, name, *rest in (line.split("\t") for line in output.read_text().splitlines()):
            rows[kind][name] = rest
    return rows


def delimiters(rows: Rows) -> list[str]:
    (printed,) = rows["syntax"]
    words = printed.partition("productions:")[0].removeprefix("lexicon:").split()
    return sorted(word[1:-1] for word in words)


def meanings(rows: Rows, kind: str) -> dict[str, str]:
    """What each name with no dot stands for."""
    return {name: long for long, names in rows[kind].items() for name in names if "." not in name}


def spellings(isabelle: Backend, library: str) -> dict[str, Any]:
    """Under which names Isabelle has what the prelude declares."""
    prelude = prelude_builder(library)
    for _ in read_prelude(prelude):
        pass
    facts = Scope.of_whole([prelude.table]).all(FACT_ORDER, Origin.LIBRARY)
    rows = read_rows(isabelle, library, sorted({name for named in facts for name in access_names(named.name)}))

    def of_fact(named: Named) -> list[str]:
        """A short name may belong to another fact. The longest that Isabelle has does not."""
        known = [name for name in access_names(named.name) if name in rows["fact"]]
        meant = rows["fact"][max(known, key=len)] if known else []
        return [name for name in known if rows["fact"][name] == meant and len(meant) == len(named.theorems)]

    def of_kind(kind: str, entries: str) -> dict[str, list[str]]:
        values = (value for (k, _), own in prelude.table.entries.items() if k == entries for _, value in own)
        return {name: rows[kind].get(name, []) for name in sorted({v.name for v in values if not isinstance(v, Gap)})}

    types = of_kind("type", TYPES.name)
    return {
        "instances": instances(rows, types),
        "constant_spellings": of_kind("constant", CONSTANTS.name),
        "type_spellings": types,
        "fact_spellings": {named.name: own for named in facts if (own := of_fact(named))},
    }


def instances(rows: Rows, types: Iterable[str]) -> dict[str, list[str]]:
    return {name: sorted(rows["instances"].get(name, [])) for name in types if name in rows["type"]}


def names(rows: Rows, main: Rows | None) -> dict[str, Any]:
    """For a library, only what differs from Main."""

    def changed(kind: str) -> list[str]:
        before = meanings(main, kind) if main else {}
        return sorted({name for name, _ in meanings(rows, kind).items() ^ before.items()})

    return {
        "constants": changed("constant"),
        **({"types": changed("type")} if main else {}),
        "delimiters": sorted(set(delimiters(rows)) ^ set(delimiters(main) if main else ())),
        "superclasses": {
            name: own for name, own in sorted(rows["class"].items()) if not main or name not in main["class"]
        },
    }


def as_text(table: dict[str, Any]) -> str:
    """JSON with many short entries to a line."""
    lines = [""]
    for part in re.split(r'(?<=[\]"\d],) (?=")', json.dumps(table)):
        if len(lines[-1]) + len(part) < _WIDTH:
            lines[-1] += f" {part}"
        else:
            lines.append(f" {part}")
    return "\n".join(lines).lstrip() + "\n"


def write(library: str, table: dict[str, Any]) -> None:
    (FOLDER / f"{library}.json").write_text(as_text(table))
    for cached in (main_table, library_table, classes_of):
        cached.cache_clear()


def main() -> None:
    with Backends() as backends:
        isabelle = backends.get(Options(backend="isabelle"), print)
        main_rows = read_rows(isabelle, "Main")
        write("Main", names(main_rows, None) | spellings(isabelle, "Main"))
        for library in LIBRARIES:
            rows = read_rows(isabelle, library)
            table = names(rows, main_rows) | {"instances": instances(rows, LIBRARY_TYPES)}
            # A library's prelude cannot be read without its classes.
            write(library, table | {key: {} for key in ("constant_spellings", "type_spellings", "fact_spellings")})
            write(library, table | spellings(isabelle, library))


if __name__ == "__main__":
    main()
