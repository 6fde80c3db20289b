"""PSL's syntax tree, and what each word takes. Words are recognised in any letter case."""

from __future__ import annotations

import difflib
import math
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from hol.errors import InputError

DEEPEST = 100


@dataclass(frozen=True, slots=True)
class Place:
    file: Path | str
    line: int

    def error(self, cause: str) -> InputError:
        return InputError(cause, self.file, self.line)


@dataclass(frozen=True, eq=False)
class Step:
    """A word with what it takes, or the name of a strategy."""

    word: str
    place: Place
    parts: tuple[Step, ...] = ()
    number: float = 0
    text: str = ""
    options: Mapping[str, Any] = field(default_factory=dict)

    def walk(self) -> Iterator[Step]:
        yield self
        for part in self.parts:
            yield from part.walk()

    def __str__(self) -> str:
        leading = [f"{self.number:g}"] if self.number else [f'"{self.text}"'] if self.text else []
        items = ", ".join([*leading, *map(str, self.parts)])
        return f"{self.word} [{items}]" if items else self.word


@dataclass(frozen=True, slots=True)
class Limits:
    seconds: float = math.inf  # the whole search, besides --timeout
    step_seconds: float = 2.0
    hammer_seconds: float = 5.0
    depth: int = 12  # of recursion through a strategy's name


@dataclass(frozen=True)
class Strategy:
    name: str
    main: Step
    definitions: Mapping[str, Step]  # under lower-case names
    limits: Limits = Limits()
    heuristic_files: tuple[Path, ...] = ()
    bundled_heuristics: bool = True

    def reachable(self, start: Step) -> list[Step]:
        steps, seen = list(start.walk()), set()
        for step in steps:
            if step.word not in WORDS and (name := step.word.lower()) not in seen:
                seen.add(name)
                steps += self.definitions[name].walk()
        return steps

    @property
    def states_lemmas(self) -> bool:
        return any(step.word == "Conjecture" or step.options.get("lemmas") for step in self.reachable(self.main))

    def uses(self, word: str) -> bool:
        return any(step.word == word for step in self.reachable(self.main))


@dataclass(frozen=True, slots=True)
class Signature:
    """`parts` is None for one or more. `options` are given by their defaults."""

    parts: int | None = 0
    leading: type | None = None
    options: Mapping[str, Any] = field(default_factory=dict)


METHODS = {
    "Auto": "auto",
    "Simp": "simp",
    "Clarsimp": "clarsimp",
    "Fastforce": "fastforce",
    "Blast": "blast",
    "Induct": "induct",
    "InductTac": "induct_tac",
    "Cases": "cases",
    "CaseTac": "case_tac",
    "Coinduction": "coinduction",
    "Rule": "rule",
    "Erule": "erule",
    "IntroClasses": "intro_classes",
    "Transfer": "transfer",
    "Normalization": "normalization",
}
DYNAMIC = tuple(word for word in METHODS if word not in ("IntroClasses", "Transfer", "Normalization"))

WORDS: dict[str, Signature] = {
    **dict.fromkeys(["Thens", "Ors", "POrs", "Alts", "PAlts"], Signature(None)),
    **dict.fromkeys(["PThenOne", "PThenAll"], Signature(2)),
    **dict.fromkeys(["Repeat", "RepeatN", "Try", "Fails", "Dynamic"], Signature(1)),
    "Cut": Signature(1, int),
    "Limit": Signature(1, float),
    "User": Signature(0, str),
    **dict.fromkeys([*METHODS, "Hammer", "Nitpick", "Generalize"], Signature()),
    **dict.fromkeys(["Solved", "Subgoal", "Defer", "Skip", "Fail"], Signature()),
    "Quickcheck": Signature(options={"thorough": True, "patient": False}),
    "Semantic_Induct": Signature(options={"count": 10}),
    "Best_First": Signature(options={"costs": {}, "share": 1.0, "lemmas": False}),
    "Conjecture": Signature(options={"top_down": True, "bottom_up": True}),
}
ALIASES = {"Smart_Induct": "Semantic_Induct", "IsSolved": "Solved"}
_SPELLINGS = {word.lower(): ALIASES.get(word, word) for word in (*WORDS, *ALIASES)}


def canonical(word: str) -> str:
    return _SPELLINGS.get(word.lower(), word)


def nearest(word: str, known: Iterable[str]) -> str:
    """A hint to append to a message."""
    spellings = {name.lower(): name for name in known}
    close = difflib.get_close_matches(word.lower(), spellings, 1, 0.4)
    return f"; did you mean `{spellings[close[0]]}`?" if close else ""


def make_step(
    word: str, place: Place, items: list[Step | float | str], options: Mapping[str, Any] | None = None
) -> Step:
    """Checks that `word` gets what it takes."""
    word = canonical(word)
    signature = WORDS.get(word)
    if signature is None:
        if items or options:
            raise place.error(f"unknown word `{word}`{nearest(word, WORDS)}")
        return Step(word, place)
    number, text = 0.0, ""
    if signature.leading is str:
        if not items or not isinstance(items[0], str) or not items[0].strip():
            raise place.error(f"`{word}` takes the text of a method, in quotes")
        text, items = items[0], items[1:]
    elif signature.leading:
        if (
            not items
            or not isinstance(items[0], float)
            or not 0 < items[0] < math.inf
            or signature.leading(items[0]) != items[0]
        ):
            raise place.error(f"`{word}` takes a positive {'whole ' * (signature.leading is int)}number first")
        number, items = items[0], items[1:]
    parts = tuple(item for item in items if isinstance(item, Step))
    if len(parts) < len(items) or (not parts if signature.parts is None else len(parts) != signature.parts):
        wanted = {None: "a list of strategies", 0: "no strategy", 1: "one strategy", 2: "two strategies"}
        raise place.error(f"`{word}` takes {wanted[signature.parts]}")
    if word == "Dynamic" and parts[0].word not in DYNAMIC:
        raise place.error(
            f"`Dynamic` takes a method that has arguments, not `{parts[0].word}`{nearest(parts[0].word, DYNAMIC)}"
        )
    for name, value in (options or {}).items():
        if name not in signature.options:
            raise place.error(f"`{word}` has no option `{name}`{nearest(name, signature.options)}")
        if type(value) is not type(signature.options[name]) or (type(value) is int and value < 1):
            raise place.error(f"the option `{name}` takes a value like {signature.options[name]!r}")
    return Step(word, place, parts, number, text, {**signature.options, **(options or {})})
