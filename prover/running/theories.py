"""The theory files that a run is about, each after the ones that it imports."""

from __future__ import annotations

import graphlib
from collections.abc import Iterable
from pathlib import Path

from hol.draft import read_draft
from hol.errors import InputError
from hol.outline import Place, read_header
from hol.source import Source, read_source


def collect_sources(paths: Iterable[Path | str | Source]) -> list[Source]:
    sources: dict[Path, Source] = {}
    for given in paths:
        for source in [given] if isinstance(given, Source) else map(read_source, _files_at(Path(given))):
            sources.setdefault(source.path.resolve(), source)
    by_name: dict[str, list[Path]] = {}
    for path in sources:
        by_name.setdefault(path.stem, []).append(path)
    imports = {path: list(_imported(source, by_name)) for path, source in sources.items()} if len(sources) > 1 else {}
    ordered: dict[Path, Source] = {}
    for path in sources:
        try:
            ancestry = graphlib.TopologicalSorter(_ancestry(path, imports, ordered)).static_order()
            ordered.update((file, sources[file]) for file in ancestry)
        except graphlib.CycleError as error:
            raise InputError("its imports are circular", sources[path].path) from error
    return list(ordered.values())


def _files_at(path: Path) -> list[Path]:
    if not path.is_dir():
        return [path]
    files = sorted(
        f for f in path.rglob("*.thy") if not any(part.startswith(".") for part in f.relative_to(path).parts)
    )
    if not files:
        raise InputError("this folder holds no .thy file", path)
    return files


def _imported(source: Source, by_name: dict[str, list[Path]]) -> Iterable[Path]:
    """By path where that finds a file; otherwise by name, since the import may go through a session."""
    try:
        names = [token.text for token in read_header(source).imports]
    except InputError:
        return  # reported when the file is loaded
    for name in names:
        beside = (source.path.parent / f"{name}.thy").resolve()
        same_name = [
            p for p in by_name.get(name.rpartition("/")[2].rpartition(".")[2], []) if p != source.path.resolve()
        ]
        yield from [beside] if beside in same_name else same_name if len(same_name) == 1 and "HOL" not in name else []


def _ancestry(path: Path, imports: dict[Path, list[Path]], done: dict[Path, Source]) -> dict[Path, list[Path]]:
    graph, pending = {}, [path]
    while pending:
        if (file := pending.pop()) not in graph:
            graph[file] = [parent for parent in imports.get(file, ()) if parent not in done]
            pending += graph[file]
    return graph


def with_goal_at_end(source: Source) -> tuple[Source, Place]:
    """`source` with a trivial goal before its last `end`, which has the whole theory in scope."""
    blocks = read_draft(source, read_header(source), are_all_keywords=False)
    end = next(block.head.start for block in reversed(blocks) if block.head.keyword == "end")
    extended = Source(source.path, f'{source.text[:end]}\nlemma "True"\noops\n{source.text[end:]}')
    return extended, Place(source.line_of(end) + 2, 1)
