"""The built-in back end: loads a theory with its imports, finds the goals, and replays proofs."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, replace
from functools import cached_property, partial
from itertools import takewhile
from pathlib import Path

from hol.backend import Assumption, Backend, Goal, State, Theory
from hol.deadline import Deadline
from hol.definitions import Origin
from hol.draft import read_draft
from hol.errors import InputError, Rejected, Unsupported
from hol.keywords import LEMMAS
from hol.mistakes import Mistakes
from hol.outline import Block, Command, Hole, Selection, find_holes, read_commands, read_header
from hol.precedents import TheoryProofs
from hol.scanner import quote
from hol.script import DEFINING, NewFunction
from hol.source import Source, read_source
from hol_engine.confirmation import replay
from hol_engine.context import BuiltinContext
from hol_engine.cursor import Cursor
from hol_engine.environment import Environment
from hol_engine.library import library, prelude
from hol_engine.methods.proofs import Proof, commands_of, start_proof
from hol_engine.scope import FOREIGN, Blocked, Gap, Scope, Table, Theorem
from hol_engine.state import BuiltinState
from hol_engine.syntax.trees import Refused
from hol_engine.theory.builder import Builder
from hol_engine.theory.gaps import gap_for
from hol_engine.theory.obligations import Joint, assumptions_of
from hol_engine.theory.reader import Site, TheoryReader
from hol_engine.theory.statements import read_statement
from hol_engine.theory.structured import Arrival, Walk

_SECONDS_TO_REACH = 10.0


@dataclass(frozen=True, slots=True)
class _Loaded:
    tables: Sequence[Table]
    reader: TheoryReader
    blocks: Sequence[Block]
    sites: dict[int, Site]
    mistakes: Mistakes
    knows_all_keywords: bool
    proofs: TheoryProofs


class BuiltinBackend(Backend):
    name = "builtin"

    def load(self, source: Source, selection: Selection, skip_proofs: bool = False) -> Theory:
        return self.load_draft(source, selection, skip_proofs).without_errors()

    def load_draft(self, source: Source, selection: Selection, skip_proofs: bool = False) -> Theory:
        loaded = _load(source, skip_proofs, {})
        holes = loaded.mistakes.stated(find_holes(source, loaded.blocks, selection))
        goals = [
            loaded.mistakes.blocked(hole)
            or BuiltinGoal(source, hole, loaded.sites[hole.block.head.start], loaded.reader, loaded.proofs)
            for hole in holes
        ]
        return Theory(goals, errors=loaded.mistakes.errors)

    def close(self) -> None:
        """There is nothing to stop."""


def _load(source: Source, skip_proofs: bool, done: dict[Path, _Loaded | None]) -> _Loaded:
    header, tables, foreign = read_header(source), [prelude()], []
    parents: list[_Loaded] = []
    has_library = False
    done[source.path.resolve()] = None
    for token in header.imports:
        path = (source.path.parent / f"{token.text}.thy").resolve()
        if token.text == "Main":
            continue
        if not path.is_file() and (known := library(token.text)):
            # Behind the user's own theories, whose names hide a library's.
            tables.insert(1, known)
            has_library = True
            continue
        if not path.is_file():
            if not any(
                mark in token.text.replace("..", "") for mark in (".", "~~", "$", "Complex_Main", "Pure", "HOLCF")
            ):
                raise source.error(token.start, f"cannot find the imported theory {token.text} beside this one")
            foreign.append(Gap(source.line_of(token.start), f"the import {token.text}", source.path))
            continue
        parent = (
            done[path]
            if path in done
            else _load(read_source(source.path.parent / f"{token.text}.thy"), skip_proofs, done)
        )
        if parent is None:
            raise source.error(token.start, f"the import of {token.text} is circular")
        parents.append(parent)
        tables += [table for table in parent.tables if table not in tables]
    builder = Builder(header.name, tables, Origin.USER)
    for gap in foreign:
        builder.table.add(FOREIGN, None, gap)
    knows_all_keywords = not (foreign or has_library or header.declares_keywords) and all(
        p.knows_all_keywords for p in parents
    )
    blocks = read_draft(source, header, are_all_keywords=knows_all_keywords)
    reader, mistakes = TheoryReader(source, builder, skip_proofs), Mistakes(source, [p.mistakes for p in parents])
    sites = {}
    for block in blocks:
        if mistakes.admits(block):
            try:
                sites[block.head.start] = reader.read(block)
            except InputError as error:
                mistakes.refuse(block, error)
    proofs = TheoryProofs(blocks, [parent.proofs for parent in parents])
    loaded = _Loaded([*tables, builder.table], reader, blocks, sites, mistakes, knows_all_keywords, proofs)
    done[source.path.resolve()] = loaded
    return loaded


class BuiltinGoal(Goal):
    def __init__(
        self, source: Source, hole: Hole, site: Site, reader: TheoryReader, proofs: TheoryProofs | None = None
    ) -> None:
        self._precedents = partial((proofs or TheoryProofs()).above, hole.block)
        self.hole = hole
        self._source = source
        self._site = site
        self._reader = reader

    @cached_property
    def _arrival(self) -> Arrival:
        return self._arrive(self._site.scope)

    def _arrival_after(self, functions: Sequence[str]) -> Arrival:
        """Raises `Rejected`."""
        if not functions:
            return self._arrival
        try:
            commands = [command for text in functions for command in read_commands(Source(Path("function"), text))]
            if any(command.keyword != DEFINING for command in commands):
                raise Rejected("this text is not only a new function")
            return self._arrive(self._reader.scope_with(self._site.scope, commands))
        except (InputError, Refused, Unsupported, RecursionError) as error:
            raise Rejected(str(error)) from error

    def _arrive(self, scope: Scope) -> Arrival:
        block = self.hole.block
        if gap := self._site.gap:
            raise self._refusal(gap, gap.cause)
        try:
            walk = Walk(
                block.commands,
                self.hole.first,
                lambda proof, commands: self._reader.obligation(block.name, lambda: proof, commands),
                Deadline(_SECONDS_TO_REACH),
            )
            environment = Environment(scope)
            if self._site.claim:
                return walk.from_claim(start_proof(environment, self._site.claim), 0, ())
            if block.head.keyword not in LEMMAS:
                raise Unsupported(f"the goal of `{block.head.keyword}`")
            statement = read_statement(Cursor(block.head.arguments), environment, is_local=False)[1]
            return walk.from_claim(statement.proof(), 0, (statement.assumption_name,))
        except (Unsupported, Refused, RecursionError) as error:
            gap = gap_for(error, self._source.line_of(block.head.start), self._source.path)
            raise self._refusal(gap, str(error) if isinstance(error, Blocked) else gap.cause) from error

    def _refusal(self, gap: Gap, cause: str) -> Unsupported:
        elsewhere = f" of {gap.file.name}" if gap.file and gap.file != self._source.path else ""
        return Unsupported(
            f"line {gap.line}{elsewhere}: beyond the built-in engine: {cause}; use Isabelle for this goal"
        )

    def state(self) -> State:
        return self._state_after(())

    def _state_after(self, functions: Sequence[NewFunction]) -> State:
        proof = self._arrival_after([function.text() for function in functions]).proof
        return BuiltinState(proof, BuiltinContext(proof.environment, self._precedents), restate=self._state_after)

    def unchained_facts(self) -> Sequence[str]:
        proof = self._arrival.proof
        present = {
            *(theorem.statement for theorem in proof.chained),
            *(p for goal in proof.goals for p in goal.premises),
        }
        facts = {name: proof.environment.facts.get(name, ()) for name in self._arrival.assumed}
        return [quote(name) for name, own in facts.items() if any(theorem.statement not in present for theorem in own)]

    def replay(self, proof: str, lemmas: Sequence[str], deadline: Deadline) -> Sequence[Assumption]:
        with _rejecting():
            used = _facts_used(self._start_after(lemmas, deadline), commands_of(proof), deadline)
        return assumptions_of(used, deadline)

    def replay_lemmas(self, lemmas: Sequence[str], deadline: Deadline) -> None:
        with _rejecting():
            self._start_after(lemmas, deadline)

    def _start_after(self, lemmas: Sequence[str], deadline: Deadline) -> Proof:
        functions = list(takewhile(lambda text: text.startswith(DEFINING), lemmas))
        start, facts = self._arrival_after(functions).proof, dict[str, tuple[Theorem, ...]]()
        scope = start.environment.scope
        for text in lemmas[len(functions) :]:
            head, *commands = read_commands(Source(Path("lemma"), text))
            statement = read_statement(Cursor(head.arguments), Environment(scope, facts=dict(facts)), False)[1]
            used = _facts_used(statement.proof(), commands if head.keyword == "lemma" else (), deadline)
            group = statement.shown[0]
            facts[group.label.name or ""] = tuple(statement.facts(group, Joint.of(used), is_local=False))
        return replace(start, environment=start.environment.with_facts(facts))


@contextmanager
def _rejecting() -> Iterator[None]:
    try:
        yield
    except (InputError, Refused, Unsupported, RecursionError, ValueError) as error:
        raise Rejected(str(error)) from error


def _facts_used(start: Proof, commands: Sequence[Command], deadline: Deadline) -> frozenset[Theorem]:
    used = replay(start, commands, deadline)
    if used is None:
        raise Rejected("this text does not finish the proof")
    return used
