"""Results go to standard output; progress, notes and warnings go to standard error."""

from __future__ import annotations

import json
import sys
from collections.abc import Hashable, Iterator
from typing import Any

from hol.backend import Assumption, Doubt
from hol.errors import InputError
from prover.results import Result, Status

_DOUBTS = {
    Doubt.SORRY: "ends in sorry",
    Doubt.BROKEN: "its proof is broken",
    Doubt.SKIPPED: "its proof was skipped",
    Doubt.UNCHECKED: "not checked",
}


class Console:
    def __init__(self, as_json: bool = False) -> None:
        self.as_json = as_json
        self._bar: Any = None
        self._warned: set[str] = set()
        self.mistakes: set[Hashable] = set()

    def _write(self, text: str, stream: Any, end: str = "\n") -> None:
        if self._bar is not None:
            self._bar.clear()
        stream.write((text + end).encode(stream.encoding or "utf-8", "replace").decode(stream.encoding or "utf-8"))
        stream.flush()
        if self._bar is not None:
            self._bar.refresh()

    def out(self, text: str, end: str = "\n") -> None:
        self._write(text, sys.stdout, end)

    def json(self, value: object) -> None:
        self.out(json.dumps(value))

    def note(self, text: str) -> None:
        self._write(text, sys.stderr)

    def warn(self, text: str) -> None:
        if text not in self._warned:
            self._warned.add(text)
            self.note(f"warning: {text}")

    def error(self, text: str) -> None:
        self.note(f"error: {text}")

    def fault(self, place: str, text: str) -> None:
        self.warn(f"{place}: a branch of the search was lost to a fault in prove; please report this: {text}")

    def mistake(self, error: InputError) -> None:
        """One in a theory, which did not stop the command."""
        if error.identity not in self.mistakes:
            self.mistakes.add(error.identity)
            self.error(str(error))

    def progress(self, text: str) -> None:
        if (bar := self._progress_bar()) is not None:
            bar.set_description_str(text[:60])
        elif text.endswith("this happens once"):
            self.note(text)

    def expect(self, results: int, theory: str) -> None:
        if (bar := self._progress_bar()) is not None:
            bar.total += results
            bar.set_description_str(theory)

    def _progress_bar(self) -> Any:
        if self._bar is None and sys.stderr.isatty():
            from tqdm import tqdm

            self._bar = tqdm(total=0, unit="goal", leave=False, file=sys.stderr, dynamic_ncols=True)
            self._bar.total = 0
        return self._bar

    def result(self, result: Result, with_strategy: bool) -> None:
        if self._bar is not None:
            self._bar.update()
        for fault in result.faults:
            self.fault(f"{result.file}:{result.line}", fault)
        if result.trace:
            self.note(result.trace)
        self.out(json.dumps(result.to_json()) if self.as_json else "\n".join(describe(result, with_strategy)))

    def close(self) -> None:
        if self._bar is not None:
            self._bar.close()
            self._bar = None


def _indent(text: str, by: str = "  ") -> str:
    return by + text.replace("\n", f"\n{by}")


def describe_assumption(assumption: Assumption) -> str:
    place = f"{assumption.file}:{assumption.line}, " if assumption.file else ""
    return f"{assumption.name or 'an unnamed statement'} ({place}{_DOUBTS[assumption.doubt]})"


def describe(result: Result, with_strategy: bool) -> Iterator[str]:
    details = [result.strategy] * with_strategy + [f"{result.seconds:.2f} s"]
    details += [f"checked by {result.checked_by}"] if result.checked_by else []
    yield f"{result.file}:{result.line}: {result.name or 'goal'}: {result.status} ({', '.join(details)})"
    if result.status is Status.PROVED:
        yield from map(_indent, result.lemmas)
        yield from ["  (* and for the goal itself: *)"] * bool(result.lemmas)
        yield _indent(result.proof or "")
        yield from (f"  assumes {describe_assumption(assumption)}" for assumption in result.assumes)
    elif result.status is Status.REFUTED:
        values = ", ".join(f"{name} = {value}" for name, value in (result.counterexample or {}).items())
        yield f"  counterexample: {values or 'it is false as it stands'}"
        yield from [_indent(result.message)] if result.message else []
    else:
        yield _indent(result.message or "")
        yield from (_indent(text) for text in result.lemmas if text not in result.progress)
        yield from ["  (* proved on the way, to keep before the statement: *)"] * bool(result.progress)
        yield from map(_indent, result.progress)
        if result.attempt or result.open_subgoals:
            yield f"  best attempt: {' '.join(result.attempt) or 'none made progress'}"
            yield from (f"    {number}. {subgoal}" for number, subgoal in enumerate(result.open_subgoals, 1))
        if result.conjectures:
            yield "  these passed testing and would close a subgoal, but were not proved:"
            yield from (f"    {conjecture}" for conjecture in result.conjectures)
