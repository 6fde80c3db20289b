"""Loads theories block by block. A second load of a file starts at the first block that differs."""

from __future__ import annotations

import contextlib
from collections.abc import Hashable, Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path

from hol.draft import read_draft
from hol.errors import InputError, Rejected
from hol.keywords import Keywords, Role
from hol.mistakes import Mistakes
from hol.outline import Block, Hole, Selection, find_holes, read_header
from hol.precedents import TheoryProofs
from hol.source import Source
from isabelle_driver.execution import BlockRun, BlockRunner, describe, tidy
from isabelle_driver.handle import Handle
from isabelle_driver.imports import TheoryFile
from isabelle_driver.process import IsabelleProcess
from isabelle_driver.roles import declared_roles, observed_role

_MOST_THEORIES = 64
_LOAD_KIND = "thy_load"


@dataclass
class LoadedTheory:
    """`header_key` and `block_keys` hold everything that the states depend on."""

    header_key: Hashable
    start: Handle
    kinds: Mapping[str, str]
    parents: Sequence[LoadedTheory]
    mistakes: Mistakes
    block_keys: list[Hashable] = field(default_factory=list)
    runs: list[BlockRun] = field(default_factory=list)
    holes: Sequence[tuple[Hole, int]] = ()
    refused_end: InputError | None = None  # then its own goals can be tried, but no theory can import it
    proofs: TheoryProofs = field(default_factory=TheoryProofs)

    @property
    def state(self) -> Handle:
        return self.runs[-1].after if self.runs else self.start

    @property
    def keywords(self) -> Keywords:
        return declared_roles(self.kinds)

    def history(self, blocks: int | None = None) -> list[BlockRun]:
        """The runs of all imported blocks, and of this theory's first `blocks`."""
        ancestors: dict[int, LoadedTheory] = {}
        pending = list(self.parents)
        while pending:
            if id(theory := pending.pop()) not in ancestors:
                ancestors[id(theory)] = theory
                pending += theory.parents
        return [*(run for theory in reversed(ancestors.values()) for run in theory.runs), *self.runs[:blocks]]


class Loader:
    def __init__(self, process: IsabelleProcess) -> None:
        self._process = process
        self._recent: dict[Path, LoadedTheory] = {}

    def load(self, file: TheoryFile, selection: Selection, skip_proofs: bool) -> LoadedTheory:
        done: dict[int, LoadedTheory] = {}
        theory = self._load(file, selection, skip_proofs, done)
        for path in list(self._recent)[: -max(_MOST_THEORIES, len(done))]:
            del self._recent[path]
        return theory

    def _load(
        self, file: TheoryFile, selection: Selection | None, skip_proofs: bool, done: dict[int, LoadedTheory]
    ) -> LoadedTheory:
        if id(file) not in done:
            parents = [p if isinstance(p, str) else self._load(p, None, skip_proofs, done) for p in file.imports]
            corrected: dict[str, Role] = {}
            while id(file) not in done:
                theory = self._begin(file.source, parents)
                if correction := self._run_blocks(theory, file.source, selection, skip_proofs, corrected):
                    corrected |= correction
                else:
                    done[id(file)] = theory
        return done[id(file)]

    def _begin(self, source: Source, parents: Sequence[LoadedTheory | str]) -> LoadedTheory:
        header = read_header(source)
        text, line = header.without_options(source), source.line_of(header.start)
        names = [parent if isinstance(parent, str) else f"#{parent.state.name}" for parent in parents]
        key, path = (source.path, text, *names), source.path.resolve()
        own = [parent for parent in parents if not isinstance(parent, str)]
        for parent in own:
            _require_ended(parent)
        mistakes = Mistakes(source, [parent.mistakes for parent in own])
        theory = self._recent.pop(path, None)
        if theory is None or theory.header_key != key:
            channel = self._process.channel
            try:
                start = Handle(
                    channel, ["begin", self._process.path_of(path.parent), "theory", str(line), text, *names]
                )
            except Rejected as error:
                raise InputError(tidy(str(error)), source.path, line) from error
            # The first use of the library's facts takes seconds, which no goal should have to wait for.
            channel.post(["index", start.name])
            kinds = channel.request(["keywords", start.name]).value
            theory = LoadedTheory(key, start, kinds, own, mistakes)
        theory.parents, theory.mistakes, theory.refused_end = own, mistakes, None
        self._recent[path] = theory
        return theory

    def _run_blocks(
        self, theory: LoadedTheory, source: Source, selection: Selection | None, skip_proofs: bool, corrected: Keywords
    ) -> Keywords:
        """Stops at a command that does not have its declared role, and gives the right one to read the text with."""
        blocks = read_draft(source, read_header(source), {**theory.keywords, **corrected})
        numbers = {id(block): number for number, block in enumerate(blocks)}
        holes = find_holes(source, blocks, selection) if selection else []
        wanted: dict[int, set[int]] = {}
        for hole in holes:
            wanted.setdefault(numbers[id(hole.block)], set()).add(hole.first)
        before_scopes = [theory.start]
        for number, block in enumerate(blocks):
            if block.head.keyword not in corrected:
                role = observed_role(source, blocks, number, theory.runs[number - 1].after if number else theory.start)
                if role is not block.head.role:
                    return {block.head.keyword: role}
            is_admitted = theory.mistakes.admits(block)
            key = (_fingerprint(source, block, theory.kinds), skip_proofs, is_admitted)
            stops = wanted.get(number, set())
            if theory.block_keys[number : number + 1] != [key] or not stops <= theory.runs[number].wanted:
                del theory.block_keys[number:], theory.runs[number:]
                runner = BlockRunner(source, block, describe(blocks, number), stops, skip_proofs, theory.mistakes)
                theory.runs.append(runner.run(theory.state) if is_admitted else runner.pass_over(theory.state))
                theory.block_keys.append(key)
            if is_admitted:
                _account_for(theory.runs[number], block, theory, before_scopes)
        del theory.block_keys[len(blocks) :], theory.runs[len(blocks) :]
        theory.proofs = TheoryProofs(blocks, [parent.proofs for parent in theory.parents])
        theory.holes = [(hole, numbers[id(hole.block)]) for hole in theory.mistakes.stated(holes)]
        return {}


def _require_ended(theory: LoadedTheory) -> None:
    """The cause is mostly an earlier mistake, such as ML that should have defined a declared command."""
    if error := theory.refused_end:
        earlier = [str(own) for own in theory.mistakes.errors if own.file == error.file and own is not error]
        cause = "\n".join([error.cause, "This may follow from:", *earlier]) if earlier else error.cause
        raise InputError(cause, error.file, error.line, error.column)


def _account_for(run: BlockRun, block: Block, theory: LoadedTheory, before_scopes: list[Handle]) -> None:
    """A scope that Isabelle will not close, such as an `instantiation` that lacks a definition, is undone."""
    if run.error:
        theory.mistakes.refuse(block, run.error)
    if block.head.keyword == "end":
        before = before_scopes.pop()
        if not before_scopes:
            theory.refused_end = run.error
        elif run.error:
            run.after = before
    elif block.head.opens_scope and not run.error:
        before_scopes.append(run.before)


def _fingerprint(source: Source, block: Block, kinds: Mapping[str, str]) -> Hashable:
    """Positions count, because assumptions quote them. So do the files that a command such as `ML_file` reads."""
    start = block.head.start
    contents = []
    if kinds.get(block.head.keyword) == _LOAD_KIND:
        for argument in block.head.arguments:
            with contextlib.suppress(OSError, ValueError):
                contents.append(hash((source.path.parent / argument.text).read_bytes()))
    return start, source.line_of(start), source.text[start : block.commands[-1].end], len(block.commands), *contents
