"""Sets of heuristics: the bundled ones, the user's, and their verdicts."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache
from pathlib import Path

from hol.errors import InputError
from hol.files import read_text
from selfie.checking import check
from selfie.compiling import DEFINITIONS, Compiled, compile_all
from selfie.scene import MOST_STEPS, Runaway, Scene
from selfie.syntax import Declaration, Text, parse
from selfie.tables import Table

BUNDLED = Path(__file__).parent / "heuristics"


@dataclass(frozen=True, slots=True)
class Heuristic:
    name: str
    weight: float
    reason: str
    declaration: Declaration
    compiled: Compiled

    @property
    def judges_arbitrary(self) -> bool:
        return "arbitrary" in self.compiled.reads

    @property
    def is_definitional(self) -> bool:
        return DEFINITIONS in self.compiled.reads

    @property
    def is_bundled(self) -> bool:
        return Path(self.declaration.text.file).parent == BUNDLED

    def holds(self, scene: Scene, goal: Table) -> bool:
        """One of the user's that runs away is a mistake. Ours all end, so they only give up on that goal."""
        if self.name in scene.undecided:
            return False
        scene.steps = 0
        try:
            return self.compiled.run(scene, goal)
        except (Runaway, RecursionError) as error:
            if self.is_bundled:
                scene.undecided.add(self.name)
                return False
            how = f"more than {MOST_STEPS} steps" if isinstance(error, Runaway) else "endless recursion"
            cause = f"the heuristic `{self.name}` ran away ({how}) and was stopped"
            raise self.declaration.text.error(self.declaration.name.offset, cause) from None


def read_heuristics(texts: Sequence[Text]) -> list[Heuristic]:
    """The texts share their definitions."""
    declarations = [declaration for text in texts for declaration in parse(text)]
    check(declarations)
    compiled = compile_all(declarations)
    return [
        Heuristic(d.name.text, d.weight, d.reason, d, compiled[d.name.text])
        for d in declarations
        if d.weight is not None
    ]


@cache
def bundled_heuristics() -> tuple[Heuristic, ...]:
    return tuple(read_heuristics([Text(file, read_text(file)) for file in sorted(BUNDLED.glob("*.selfie"))]))


def load_heuristics(files: Sequence[Path] = (), with_bundled: bool = True) -> tuple[Heuristic, ...]:
    """A heuristic of the user's replaces the bundled one of its name. Each file has its own definitions."""
    chosen = {heuristic.name: heuristic for heuristic in bundled_heuristics()} if with_bundled else {}
    for file in files:
        heuristics = read_heuristics([Text(file, read_text(file))])
        if not heuristics:
            raise InputError('this file has no `heuristic NAME "Reason." := ...`', file)
        chosen.update((heuristic.name, heuristic) for heuristic in heuristics)
    return tuple(chosen.values())
