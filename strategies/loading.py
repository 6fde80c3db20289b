"""Reads strategy files. An included file's names can be used and redefined; the including file has the last word."""

from __future__ import annotations

import re
from dataclasses import dataclass, field, fields
from pathlib import Path
from typing import Any

import yaml

from hol.errors import InputError
from proof_search.costs import DEFAULT_COSTS
from strategies.notation import parse_notation
from strategies.syntax import DEEPEST, WORDS, Limits, Place, Step, Strategy, canonical, make_step, nearest
from strategies.yaml_nodes import entries, place_of, plain, read_nodes

BUNDLED = Path(__file__).parent / "bundled"

_KEYS = ("strategies", "main", "include", "limits", "heuristics", "bundled_heuristics")


@dataclass
class _Contents:
    definitions: dict[str, Step] = field(default_factory=dict)
    names: list[str] = field(default_factory=list)
    limits: dict[str, Any] = field(default_factory=dict)
    heuristic_files: list[Path] = field(default_factory=list)
    bundled_heuristics: bool = True
    main: Step | None = None
    read: set[Path] = field(default_factory=set)


def bundled_names() -> list[str]:
    return sorted(file.stem for file in BUNDLED.glob("*.yaml"))


def load_strategy(name_or_path: str | Path) -> Strategy:
    file = _locate(str(name_or_path), Path(), None)
    contents = _Contents()
    _read(file, contents, ())
    if contents.main is None:
        raise InputError("this file defines no strategy", file, 1)
    for step in (part for whole in (contents.main, *contents.definitions.values()) for part in whole.walk()):
        if step.word not in WORDS and step.word.lower() not in contents.definitions:
            raise step.place.error(f"unknown word `{step.word}`{nearest(step.word, [*WORDS, *contents.names])}")
        for name, cost in step.options.get("costs", {}).items():
            if name not in DEFAULT_COSTS:
                raise step.place.error(f"unknown move `{name}`{nearest(name, DEFAULT_COSTS)}")
            if cost is not None and (type(cost) not in (int, float) or not cost >= 0):
                raise step.place.error(f"the cost of `{name}` must be a number from 0 up, or null to switch it off")
    name = file.stem if file.parent == BUNDLED else str(name_or_path)
    heuristics = tuple(contents.heuristic_files)
    return Strategy(
        name, contents.main, contents.definitions, Limits(**contents.limits), heuristics, contents.bundled_heuristics
    )


def _locate(name: str, folder: Path, place: Place | None) -> Path:
    if name.lower() in bundled_names():
        return BUNDLED / f"{name.lower()}.yaml"
    if re.fullmatch(r"\w*", name) and not (folder / name).is_file():
        cause = f"no strategy is called `{name}`; give a .yaml file or one of {', '.join(bundled_names())}"
        raise place.error(cause) if place else InputError(cause)
    return folder / name


def _read(file: Path, contents: _Contents, including: tuple[Path, ...]) -> None:
    sections = {}
    for key, place, node in entries(read_nodes(file), file, "a strategy file"):
        if key.lower() not in _KEYS:
            raise place.error(f"unknown key `{key}`{nearest(key, _KEYS)}")
        sections[key.lower()] = node
    contents.read.add(file.resolve())
    for name, place in _texts(sections.get("include"), file):
        included, chain = _locate(name, file.parent, place), (*including, file.resolve())
        if included.resolve() in chain or len(chain) > DEEPEST:
            raise place.error(f"including {name} is circular")
        if included.resolve() not in contents.read:
            _read(included, contents, chain)
    if "strategies" in sections:
        for name, place, node in entries(sections["strategies"], file, "`strategies`"):
            if canonical(name) in WORDS or not re.fullmatch(r"[A-Za-z_]\w*", name):
                raise place.error(f"`{name}` cannot name a strategy: it is a word of PSL, or no plain name")
            contents.definitions[name.lower()] = _step(node, file)
            contents.names.append(name)
            contents.main = Step(name, place)
    if "main" in sections:
        contents.main = _step(sections["main"], file)
    if "limits" in sections:
        contents.limits |= _limits(sections["limits"], file)
    contents.heuristic_files += [file.parent / name for name, _ in _texts(sections.get("heuristics"), file)]
    if switch := sections.get("bundled_heuristics"):
        contents.bundled_heuristics = plain(switch, file)
        if not isinstance(contents.bundled_heuristics, bool):
            raise place_of(switch, file).error("`bundled_heuristics` is true or false")


def _texts(node: yaml.Node | None, file: Path) -> list[tuple[str, Place]]:
    items = [] if node is None else node.value if isinstance(node, yaml.SequenceNode) else [node]
    for item in items:
        if not isinstance(item, yaml.ScalarNode) or "\0" in item.value:
            raise place_of(item, file).error("expected the name of a file")
    return [(item.value, place_of(item, file)) for item in items]


def _limits(node: yaml.Node, file: Path) -> dict[str, Any]:
    known, limits = [limit.name for limit in fields(Limits)], {}
    for key, place, value in entries(node, file, "`limits`"):
        if key.lower() not in known:
            raise place.error(f"unknown limit `{key}`{nearest(key, known)}")
        limits[key.lower()] = number = plain(value, file)
        if type(number) not in ((int,) if key.lower() == "depth" else (int, float)) or not number > 0:
            raise place.error(f"`{key}` must be a positive number")
    return limits


def _step(node: yaml.Node, file: Path) -> Step:
    if isinstance(node, yaml.ScalarNode):
        return parse_notation(node.value, place_of(node, file))
    if not isinstance(node, yaml.MappingNode) or len(node.value) != 1:
        raise place_of(node, file).error(
            "a strategy is a name, a mapping with one key, or a string such as `Thens [A, B]`"
        )
    ((word, place, value),) = entries(node, file, "a strategy")
    signature = WORDS.get(canonical(word))
    if signature is None:
        raise place.error(f"unknown word `{word}`{nearest(word, WORDS)}")
    if signature.options and isinstance(value, yaml.MappingNode):
        return make_step(word, place, [], plain(value, file))
    nodes = value.value if isinstance(value, yaml.SequenceNode) else [] if plain(value, file) is None else [value]
    items: list[Step | float | str] = []
    if signature.leading and nodes and isinstance(nodes[0], yaml.ScalarNode):
        is_number = signature.leading is not str and re.fullmatch(r"[0-9]+(\.[0-9]+)?", nodes[0].value)
        items, nodes = [float(nodes[0].value) if is_number else nodes[0].value], nodes[1:]
    return make_step(word, place, [*items, *(_step(item, file) for item in nodes)])
