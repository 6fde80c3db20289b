"""Runs the blocks of a theory, and gets past the proofs that are missing, broken or not to be checked.

Each such proof is closed by an oracle whose position is a tag. The tag spells out an `Assumption`, so the oracles of
a finished proof say exactly what it rests on.
"""

from __future__ import annotations

import json
import re
from collections.abc import Collection, Sequence
from dataclasses import dataclass, field
from pathlib import Path

from hol.backend import Assumption, Doubt
from hol.deadline import Deadline, Expired
from hol.errors import InputError, Rejected
from hol.keywords import Role
from hol.outline import SORRY, Block, Command, hole_at
from hol.source import Source
from isabelle_driver.process import Handle

PROOF_STEP_SECONDS = 120.0

_TAG = "assumption:"
_LEMMAS = frozenset({"lemma", "theorem", "corollary", "proposition"})
_WRITE_FILES = frozenset({"export_code", "export_generated_files", "compile_generated_files"})
# No theorem records that it used one of these, so every later proof is taken to rest on them.
_UNTRACKED = frozenset({"instance", "subclass"})


@dataclass(frozen=True, slots=True)
class Action:
    """Runs `text`, or with no text closes the current proof on trust."""

    text: str = ""
    line: int = 0
    assumption: Assumption | None = None

    def run(self, state: Handle, deadline: Deadline | None = None) -> Handle:
        if self.assumption is None:
            return state.run(self.text, deadline, "theory", self.line)
        return Handle(state.channel, ["skip", state.name, _tag(self.assumption)], deadline)


@dataclass(frozen=True, slots=True)
class Stop:
    """The state before a command, and how to get there from the start of its block."""

    state: Handle
    actions: tuple[Action, ...]


@dataclass
class BlockRun:
    before: Handle
    after: Handle
    stops: dict[int, Stop] = field(default_factory=dict)
    warnings: list[str] = field(default_factory=list)
    untracked: list[Assumption] = field(default_factory=list)


def _tag(assumption: Assumption) -> str:
    fields = [assumption.name, assumption.doubt.value, str(assumption.file), assumption.line, assumption.offset]
    return _TAG + json.dumps(fields).encode().hex()


def read_tag(tag: str | None) -> Assumption | None:
    if not tag or not tag.startswith(_TAG):
        return None
    name, doubt, file, line, offset = json.loads(bytes.fromhex(tag.removeprefix(_TAG)))
    return Assumption(name, Doubt(doubt), Path(file), line, offset)


def tidy(message: str) -> str:
    """Isabelle's message without its positions, which the caller gives in its own form."""
    message = re.sub(r"\nAt command .*", "", message)
    return re.sub(r' ?\(line \d+( of "[^"]*")?\)|\\<\^here>', "", message).strip()


class BlockRunner:
    """`wanted` are the indices of the commands before which the state is to be kept."""

    def __init__(self, source: Source, block: Block, subject: str, wanted: Collection[int], skip_proofs: bool) -> None:
        self._source = source
        self._block = block
        self._subject = subject
        self._wanted = wanted
        self._skip = skip_proofs and block.head.keyword in _LEMMAS
        self._reached: dict[int, Stop] = {}

    def run(self, state: Handle) -> BlockRun:
        commands = self._block.commands
        run = BlockRun(state, state)
        if self._block.head.keyword == "axiomatization" and any(t.text == "where" for t in self._block.head.arguments):
            run.untracked.append(self._assumption(self._block.head, Doubt.UNCHECKED))
        here, index = Stop(state, ()), 0
        while index < len(commands):
            self._reached[index] = here
            try:
                if self._skip and index > max(self._wanted, default=0):
                    here, index = self._skip_rest(), len(commands)
                else:
                    here, index = self._step(here, commands[index]), index + 1
            except Rejected as error:
                here, index = self._recover(index, str(error), run)
        run.after = here.state
        run.stops = {index: stop for index, stop in self._reached.items() if index in self._wanted}
        if self._block.head.keyword in _UNTRACKED:
            run.untracked += [action.assumption for action in here.actions if action.assumption]
        return run

    def _step(self, here: Stop, command: Command) -> Stop:
        if command.role is Role.REMARK or command.keyword in _WRITE_FILES:
            return here
        if command.keyword in SORRY:
            return _advance(here, Action(assumption=self._assumption(command, Doubt.SORRY)))
        action = Action(self._source.text[command.start : command.end], self._source.line_of(command.start))
        try:
            return _advance(here, action, Deadline(PROOF_STEP_SECONDS) if command.depth else None)
        except Expired:
            raise Rejected(f"this step did not finish within {PROOF_STEP_SECONDS:.0f} s") from None

    def _skip_rest(self) -> Stop:
        commands, start = self._block.commands, self._reached[1]
        if commands[-1].role is Role.ABANDON:
            return self._step(start, commands[-1])
        holes = [command for command in commands if command.keyword in SORRY]
        if len(holes) == 1 and holes[0] is commands[-1]:
            return self._step(start, holes[0])
        return _advance(start, Action(assumption=self._assumption(commands[1], Doubt.SKIPPED)))

    def _recover(self, index: int, message: str, run: BlockRun) -> tuple[Stop, int]:
        """Take on trust the smallest proof around the failed command that Isabelle lets us, and go on after it."""
        commands = self._block.commands
        named = re.search(r'\(line (\d+) of "theory"\)', message)
        line = int(named[1]) if named else self._source.line_of(commands[index].start)
        for depth in range(commands[index].depth, 0, -1):
            first = next(i for i in range(index, 0, -1) if commands[i - 1].depth < depth)
            last = hole_at(self._source, self._block, first).last
            abandoned = commands[last].role is Role.ABANDON
            trust = Action(assumption=self._assumption(commands[first], Doubt.BROKEN))
            try:
                here = self._step(self._reached[first], commands[last]) if abandoned else None
                here = here or _advance(self._reached[first], trust)
            except Rejected:
                continue
            cause = tidy(message).partition("\n")[0].rstrip(":")
            run.warnings.append(f"{self._source.path}:{line}: this proof is broken and counts as a sorry: {cause}")
            return here, last + 1
        raise InputError(tidy(message), self._source.path, line)

    def _assumption(self, command: Command, doubt: Doubt) -> Assumption:
        line = self._source.line_of(command.start)
        return Assumption(self._subject or None, doubt, self._source.path, line, command.start)


def _advance(here: Stop, action: Action, deadline: Deadline | None = None) -> Stop:
    return Stop(action.run(here.state, deadline), (*here.actions, action))


def describe(blocks: Sequence[Block], index: int) -> str:
    """What to call a block's statement when a proof rests on it."""
    head = blocks[index].head
    if head.keyword == "termination":
        definitions = (blocks[i].head for i in range(index, -1, -1) if blocks[i].head.keyword == "function")
        words = head.arguments or next(definitions, head).arguments
        options = (
            next((i + 1 for i, word in enumerate(words) if word.text == ")"), 0)
            if words and words[0].text == "("
            else 0
        )
        return f"termination of {words[options].text}" if words[options:] else "termination"
    return blocks[index].name or ("" if head.keyword in _LEMMAS else head.keyword)
