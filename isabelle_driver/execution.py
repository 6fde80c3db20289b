"""Runs the blocks of a theory, and gets past the proofs that are missing, broken or not to be checked."""

from __future__ import annotations

import contextlib
import re
from collections.abc import Sequence, Set
from dataclasses import dataclass, field

from hol.backend import Assumption, Doubt
from hol.deadline import Deadline, Expired
from hol.errors import InputError, Rejected
from hol.keywords import LEMMAS, Role
from hol.mistakes import Mistakes
from hol.outline import SORRY, Block, Command, hole_at
from hol.source import Source
from isabelle_driver.handle import Handle
from isabelle_driver.trust import close_on_trust
from isabelle_driver.trust import read_tag as read_tag

PROOF_STEP_SECONDS = 120.0

WRITE_FILES = frozenset({"export_code"})  # the others that do are remarks, which are never run
# No theorem records that it used one of these, so every later proof is taken to rest on them.
_UNTRACKED = frozenset({"instance", "subclass"})
_PLAIN_CLAIMS = frozenset({"have", "hence", "show", "thus"})
_EMPTY_CLAIM = 'have "HOL.True" by - (rule HOL.TrueI)'


@dataclass(frozen=True, slots=True)
class Action:
    """Runs `text`, or with no text closes the current proof on trust."""

    text: str = ""
    line: int = 0
    assumption: Assumption | None = None

    def run(self, state: Handle, deadline: Deadline | None = None) -> Handle:
        if self.assumption is None:
            return state.run(self.text, deadline, "theory", self.line)
        return close_on_trust(state, self.assumption, deadline)


@dataclass(frozen=True, slots=True)
class Stop:
    """The state before a command, and how to get there from the start of its block."""

    state: Handle
    actions: tuple[Action, ...]

    @property
    def trusted(self) -> list[Assumption]:
        return [action.assumption for action in self.actions if action.assumption]


@dataclass
class BlockRun:
    """With an `error` the block was refused, and has changed nothing."""

    before: Handle
    after: Handle
    wanted: Set[int]
    error: InputError | None = None
    stops: dict[int, Stop] = field(default_factory=dict)
    warnings: list[str] = field(default_factory=list)
    trusted: list[Assumption] = field(default_factory=list)
    untracked: list[Assumption] = field(default_factory=list)
    opens_notepad: bool = False


def tidy(message: str) -> str:
    """Isabelle's message without its positions, which the caller gives in its own form."""
    message = re.sub(r"\nAt command .*", "", message)
    return re.sub(r' ?\(line \d+( of "[^"]*")?\)|\\<\^here>', "", message).strip()


def broken_proof_warning(source: Source, line: int, message: str) -> str:
    cause = tidy(message).partition("\n")[0].rstrip(":")
    return f"{source.path}:{line}: this proof is broken and counts as a sorry: {cause}"


def states_axioms(command: Command) -> bool:
    return command.keyword == "axiomatization" and any(token.word == "where" for token in command.arguments)


class BlockRunner:
    """`wanted` are the indices of the commands before which the state is to be kept."""

    def __init__(
        self, source: Source, block: Block, subject: str, wanted: Set[int], skip_proofs: bool, mistakes: Mistakes
    ) -> None:
        self._mistakes = mistakes
        self._has_resumed = False
        self._source = source
        self._block = block
        self._subject = subject
        self._wanted = wanted
        self._skip = skip_proofs and block.head.keyword in LEMMAS
        self._reached: dict[int, Stop] = {}

    def pass_over(self, state: Handle, error: InputError | None = None) -> BlockRun:
        return BlockRun(state, state, self._wanted, error)

    def run(self, state: Handle) -> BlockRun:
        try:
            return self._run(state)
        except InputError as error:
            return self.pass_over(state, error)

    def _run(self, state: Handle) -> BlockRun:
        commands = self._block.commands
        run = BlockRun(state, state, self._wanted, opens_notepad=self._block.head.keyword == "notepad")
        if states_axioms(self._block.head):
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
            run.untracked += here.trusted
        elif commands[-1].role is not Role.ABANDON:
            run.trusted += here.trusted
        return run

    def _step(self, here: Stop, command: Command) -> Stop:
        if command.is_unreadable and command.role is not Role.REMARK:
            raise Rejected("this command cannot be read")
        if command.role is Role.REMARK or command.keyword in WRITE_FILES:
            return here
        if command.keyword in SORRY:
            return _advance(here, Action(assumption=self._assumption(command, Doubt.SORRY)))
        action = Action(command.text(self._source), self._source.line_of(command.start))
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
        """Go on in or after the smallest proof around the failed command that Isabelle lets us."""
        commands, failed = self._block.commands, self._block.commands[index]
        named = re.search(r'\(line (\d+) of "theory"\)', message)
        line = int(named[1]) if named else self._source.line_of(failed.start)
        is_explained = self._has_resumed or failed.flaw or self._mistakes.lost_fact_in(failed)
        for depth in range(failed.depth, 0, -1):
            first = next(i for i in range(index, 0, -1) if commands[i - 1].depth < depth)
            last = hole_at(self._source, self._block, first).last
            if onwards := self._resume(first, index, last) or self._trust(first, last):
                if not is_explained:
                    run.warnings.append(broken_proof_warning(self._source, line, message))
                return onwards
        column = self._source.column_of(failed.start) if line == self._source.line_of(failed.start) else None
        raise InputError(tidy(message), self._source.path, line, column)

    def _trust(self, first: int, last: int) -> tuple[Stop, int] | None:
        commands, start = self._block.commands, self._reached[first]
        with contextlib.suppress(Rejected):
            if commands[last].role is Role.ABANDON:
                return self._step(start, commands[last]), last + 1
            return _advance(start, Action(assumption=self._assumption(commands[first], Doubt.BROKEN))), last + 1
        return None

    def _resume(self, first: int, failed: int, last: int) -> tuple[Stop, int] | None:
        """A way on to later holes of a structured proof: past a claim, which then says nothing, or to the next case."""
        commands = self._block.commands
        own = [i for i in range(first, last + 1) if commands[i].depth == commands[first].depth]
        at = max(i for i in own if i <= failed)
        opening = next((i for i in own if i < at and commands[i].keyword == "proof"), None)
        if opening is None:
            return None
        ways = []
        if commands[at].keyword in _PLAIN_CLAIMS:
            ways += [(at, Action(_EMPTY_CLAIM), i) for i in own if i > at][:1]
        if all(commands[i].keyword != "{" for i in own):
            ways += [(opening + 1, Action("next"), i + 1) for i in own if i > at and commands[i].keyword == "next"][:1]
        for origin, action, following in ways:
            if any(following <= wanted <= last for wanted in self._wanted):
                with contextlib.suppress(Rejected):
                    here = _advance(self._reached[origin], action)
                    self._has_resumed = True
                    return here, following
        return None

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
    return blocks[index].name or ("" if head.keyword in LEMMAS else head.keyword)
