"""YAML as a tree of nodes that know their lines, within limits on depth and on what aliases expand to."""

from __future__ import annotations

from pathlib import Path
from typing import Any

import yaml

from hol.errors import InputError
from hol.files import read_text
from strategies.syntax import DEEPEST, Place

MOST_NODES = 100_000

_Loader = getattr(yaml, "CSafeLoader", yaml.SafeLoader)


def read_nodes(file: Path) -> yaml.Node:
    # YAML forbids tabs in indentation, and nothing in a strategy file depends on one.
    text = read_text(file).expandtabs(2)
    try:
        _check_size(text, file)
        root = yaml.compose(text, _Loader)
    except yaml.MarkedYAMLError as error:
        mark = error.problem_mark or error.context_mark
        line, column = (mark.line + 1, mark.column + 1) if mark else (None, None)
        raise InputError(f"bad YAML: {error.problem}", file, line, column) from error
    except yaml.YAMLError as error:
        raise InputError(f"bad YAML: {str(error).splitlines()[0]}", file) from error
    if root is None:
        raise InputError("this file is empty; it needs `strategies:`", file, 1)
    return root


def _check_size(text: str, file: Path) -> None:
    """Measures the tree with its aliases expanded, without building it."""
    total = 0
    opened: list[tuple[str | None, int]] = []
    heights = [0]
    anchors: dict[str, tuple[int, int]] = {}
    for event in yaml.parse(text, _Loader):
        place = Place(file, event.start_mark.line + 1 if event.start_mark else 1)
        if isinstance(event, yaml.AliasEvent):
            if any(anchor == event.anchor for anchor, _ in opened):
                raise place.error("this alias refers to itself; recurse through a strategy's name instead")
            size, height = anchors.get(event.anchor or "", (1, 0))
            total, heights[-1] = total + size, max(heights[-1], height)
        elif isinstance(event, yaml.CollectionStartEvent):
            opened.append((event.anchor, total))
            heights.append(0)
        elif isinstance(event, yaml.CollectionEndEvent):
            (anchor, start), height = opened.pop(), heights.pop() + 1
            total, heights[-1] = total + 1, max(heights[-1], height)
            anchors[anchor or ""] = (total - start, height)
        else:
            total += 1
        if len(opened) + heights[-1] > 2 * DEEPEST:
            raise place.error(f"this is nested deeper than the limit of {DEEPEST}")
        if total > MOST_NODES:
            raise place.error(f"with its aliases expanded, this file has more than the limit of {MOST_NODES} items")


def place_of(node: yaml.Node, file: Path) -> Place:
    return Place(file, node.start_mark.line + 1)


def entries(node: yaml.Node, file: Path, what: str) -> list[tuple[str, Place, yaml.Node]]:
    if not isinstance(node, yaml.MappingNode):
        raise place_of(node, file).error(f"{what} must be a mapping")
    found: dict[str, tuple[str, Place, yaml.Node]] = {}
    for key, value in node.value:
        place = place_of(key, file)
        if not isinstance(key, yaml.ScalarNode):
            raise place.error("a key must be a name")
        if key.value.lower() in found:
            raise place.error(f"duplicate key `{key.value}`; the first is on line {found[key.value.lower()][1].line}")
        found[key.value.lower()] = (key.value, place, value)
    return list(found.values())


def plain(node: yaml.Node, file: Path) -> Any:
    if isinstance(node, yaml.MappingNode):
        return {key.lower(): plain(value, file) for key, _, value in entries(node, file, "this")}
    if isinstance(node, yaml.SequenceNode):
        return [plain(item, file) for item in node.value]
    kind = node.tag.rpartition(":")[2]
    try:
        if kind in ("int", "float"):
            return (int if kind == "int" else float)(node.value)
    except ValueError:
        return node.value
    return node.value.lower() in ("true", "yes", "on") if kind == "bool" else None if kind == "null" else node.value
