"""What all moves have in common."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from enum import Flag, auto

from hol.script import Steps, apply_step
from proof_search.methods import Method
from proof_search.moves.view import View

Attempts = Iterator[Steps]


class Stage(Flag):
    FRESH = auto()  # as an induction or a case split left it
    SIMPLIFIED = auto()  # as `auto` left it
    ANY = FRESH | SIMPLIFIED


@dataclass(frozen=True, slots=True)
class Move:
    """`seconds` limits an attempt. With a `toll`, subgoals that an attempt leaves are searched, at that extra cost."""

    attempts: Callable[[View], Attempts]
    stage: Stage
    seconds: float
    toll: float | None = None
    leaves: Stage = Stage.SIMPLIFIED
    reversible: bool = True


def steps_of(method: Method | str, using: Iterable[str] = ()) -> Steps:
    facts = " ".join(using)
    return (*([f"using {facts}"] if facts else []), apply_step(str(method)))
