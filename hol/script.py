"""Proofs as lists of Isar commands, and their text.

A step is one command: `apply (induct xs)`, `using assms`, `subgoal for x`, `done`, `defer`. The steps of a proof
leave no subgoal and omit the closing `done`; each `subgoal` among them has its own.

    render(["apply (induct xs)", "apply auto"]) == "by (induct xs) auto"
"""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass

from hol.scanner import quote

Steps = tuple[str, ...]

DEFINING = "primrec"

_APPLY = "apply "
_WIDTH = 100


@dataclass(frozen=True, slots=True)
class Lemma:
    """A new lemma, to stand before the goal's own statement. `statement` is inner syntax, without quotes."""

    name: str
    statement: str
    steps: Steps

    def text(self, target: str | None = None) -> str:
        proof = render(self.steps).replace("\n", "\n  ")
        return f"lemma {_within(target)}{self.name}: {quote(self.statement)}\n  {proof}"


@dataclass(frozen=True, slots=True)
class NewFunction:
    """One that the theory lacks, to stand before the new lemmas. Its type and clauses are inner syntax.

    It is a `primrec`, since a `termination` that follows would take a `fun` for its own.
    """

    name: str
    type: str
    clauses: tuple[str, ...]

    def text(self, target: str | None = None) -> str:
        clauses = "\n| ".join(map(quote, self.clauses))
        return f"{DEFINING} {_within(target)}{self.name} :: {quote(self.type)} where\n  {clauses}"


Addition = Lemma | NewFunction


def without_unused_functions(additions: Sequence[Addition], steps: Steps) -> tuple[Addition, ...]:
    kept: list[Addition] = []
    for own in reversed(additions):
        words = re.findall(r"[\w']+", " ".join([*steps, *(later.text() for later in kept)]))
        kept[:0] = [own] if isinstance(own, Lemma) or own.name in words else []
    return tuple(kept)


def _within(target: str | None) -> str:
    return f"(in {target}) " if target else ""


def apply_step(method: str) -> str:
    """The command that applies `method`, in brackets unless it needs none."""
    return _APPLY + (method if _is_closed(method) else f"({method})")


def focus_step(names: Iterable[str], premises: str | None = None) -> str:
    """The command that opens the first subgoal, giving its parameters these names, and its premises that one."""
    parameters = " ".join(map(quote, names))
    return "subgoal" + f" premises {premises}" * bool(premises) + f" for {parameters}" * bool(parameters)


def premises_named_by(step: str) -> str | None:
    return step.split()[2] if step.startswith("subgoal premises ") else None


def method_of(step: str) -> str | None:
    return step[len(_APPLY) :] if step.startswith(_APPLY) else None


def _is_closed(method: str) -> bool:
    core = re.sub(r"(\[\d*\]|[+?])$", "", method)
    if re.fullmatch(r"\w+|-", core):
        return True
    depth = 0
    for bracket in re.finditer(r'"[^"]*"|[()]', core):
        depth += {"(": 1, ")": -1}.get(bracket[0], 0)
        if depth <= 0:
            return core.startswith("(") and bracket.end() == len(core)
    return False


def render(steps: Sequence[str]) -> str:
    """The text of a finished proof. Lines after the first are indented as if the first began in column 1."""
    return "\n".join(_lines(iter(steps)))


def _lines(steps: Iterator[str]) -> list[str]:
    lines: list[str] = []
    for step in steps:
        if step == "done":
            break
        if step.split()[0] == "subgoal":
            inner = _lines(steps)
            short = len(inner) == 1 and len(step) + len(inner[0]) < _WIDTH
            lines += [f"{step} {inner[0]}"] if short else [step, *(f"  {line}" for line in inner)]
        else:
            lines.append(step)
    facts = 1 if lines and lines[0].startswith("using ") else 0
    methods = [method_of(line) or "" for line in lines[facts:]]
    if not (1 <= len(methods) <= 2 and all(methods)):
        return [*lines, "done"]
    whole = " ".join([*lines[:facts], "by", *methods])
    if len(whole) <= _WIDTH:
        return [whole]
    return [*lines[:facts], f"by {methods[0]}", *(f"  {method}" for method in methods[1:])]
