"""A hole in a theory that Isabelle has loaded, and the replay of a proof in its place."""

from __future__ import annotations

import re
from collections.abc import Sequence
from functools import partial
from pathlib import Path

from hol.backend import Assumption, Goal, State
from hol.deadline import Deadline
from hol.definitions import Origin
from hol.errors import InputError, Rejected, Unsupported
from hol.keywords import Keywords, Role
from hol.outline import SORRY, Command, Hole, read_commands
from hol.precedents import TheoryProofs
from hol.script import DEFINING, NewFunction
from hol.source import Source
from isabelle_driver import pieces, trust
from isabelle_driver.context import IsabelleContext
from isabelle_driver.execution import BlockRun, Stop, tidy
from isabelle_driver.handle import Handle
from isabelle_driver.service import Service
from isabelle_driver.state import IsabelleState, Scope


class IsabelleGoal(Goal):
    """`earlier` are the runs of all blocks before the goal's own, the imported ones included."""

    def __init__(
        self,
        hole: Hole,
        run: BlockRun,
        earlier: Sequence[BlockRun],
        keywords: Keywords,
        service: Service,
        proofs: TheoryProofs | None = None,
        latest: Handle | None = None,
    ) -> None:
        self._latest = latest
        self._precedents = partial((proofs or TheoryProofs()).above, hole.block)
        self.hole = hole
        self._run = run
        self._earlier = earlier
        self._keywords = keywords
        self._service = service

    @property
    def _stop(self) -> Stop:
        stop = self._run.stops.get(self.hole.first)
        if stop is None:
            raise Unsupported(f"line {self.hole.line} is not reached, since an earlier step of its proof fails")
        if stop.state.keys is None:
            raise Unsupported(
                f"line {self.hole.line}: no goal is being refined here; state the open step and end it with `sorry`"
            )
        return stop

    def state(self) -> State:
        """Each call starts with empty caches, which go when its states do."""
        return self._state_at(self._stop.state, self._run.before, self._latest)

    def _state_at(self, handle: Handle, before: Handle, latest: Handle | None) -> State:
        block = self.hole.block
        notepads = [run for run in self._earlier if run.opens_notepad] if block.head.role is Role.CLAIM else []
        before = notepads[-1].before if notepads else before
        context = IsabelleContext(handle, before, block.target, self._service, self._precedents, bool(notepads), latest)
        return IsabelleState(handle, Scope(context, restate=self._with_functions))

    def _with_functions(self, functions: Sequence[NewFunction], deadline: Deadline) -> State:
        before = self._after([function.text(self.hole.block.target) for function in functions], deadline)
        return self._state_at(self._restated(before, deadline), before, None)

    def _after(self, additions: Sequence[str], deadline: Deadline) -> Handle:
        state = self._run.before
        for text in additions:
            check_addition(text, self._keywords)
            state = state.run(text, deadline)
        return state

    def _restated(self, state: Handle, deadline: Deadline) -> Handle:
        for action in self._stop.actions:
            state = action.run(state, deadline)
        return state

    def unchained_facts(self) -> Sequence[str]:
        state = self.state()
        assumed = ["assms", "that"]
        for command in self.hole.block.commands[: self.hole.first]:
            words = [token.text for token in command.arguments if token.text != "("]
            if command.keyword == "case" and words:
                assumed.append(words[0])
        if self.hole.first == 1:
            assumed.remove("that")
        present = {*state.chained, *(premise for subgoal in state.subgoals for premise in subgoal.premises)}
        names = []
        for name in dict.fromkeys(assumed):
            facts = [fact for fact in state.context.fact(name) if fact.origin is not Origin.LIBRARY]
            missing = [fact.name for fact in facts if fact.statement not in present]
            names += [re.sub(r"\(\d+\)$", "", missing[0])] if missing and len(missing) == len(facts) else missing
        return names

    def replay(self, proof: str, lemmas: Sequence[str], deadline: Deadline) -> Sequence[Assumption]:
        state = self._stop.state
        try:
            last = closing_command(proof, self._keywords)
            if lemmas:
                state = self._restated(self._after(lemmas, deadline), deadline)
            state = state.run(proof[: last.start], deadline)
            assumptions = self._finish(state, trust.noting_goal(proof, last), deadline)
        except Rejected as error:
            raise Rejected(tidy(str(error))) from error
        untracked = [assumption for run in self._earlier for assumption in run.untracked]
        return sorted({*untracked, *assumptions}, key=lambda found: (str(found.file), found.offset or 0))

    def replay_lemmas(self, lemmas: Sequence[str], deadline: Deadline) -> None:
        self._after(lemmas, deadline)

    def _finish(self, state: Handle, closing: str, deadline: Deadline) -> list[Assumption]:
        if pieces.ORACLES not in self._service.missing:
            return trust.finish_with_oracles(state, closing, deadline)
        state.channel.request(["finish", state.name, closing], deadline)
        earlier = [assumption for run in self._earlier for assumption in run.trusted]
        return [*earlier, *self._stop.trusted, trust.ANY_ORACLE]


def _commands_of(text: str, keywords: Keywords, depth: int) -> Sequence[Command]:
    try:
        return read_commands(Source(Path("proof"), text), 0, keywords, depth)
    except InputError as error:
        raise Rejected(error.cause) from error


def check_addition(text: str, keywords: Keywords) -> None:
    """That it is one new function, or one lemma with its proof."""
    if [command.keyword for command in _commands_of(text, keywords, 0)] != [DEFINING]:
        closing_command(text, keywords, depth=0)


def closing_command(text: str, keywords: Keywords, depth: int = 1) -> Command:
    """The last command of a proof, or at `depth` 0 of a lemma. It must close the proof, and no earlier one may."""
    commands = _commands_of(text, keywords, depth)
    well_formed = (
        commands
        and (depth or commands[0].keyword == "lemma")
        and all(command.depth and command.keyword not in SORRY for command in commands[1 - depth :])
        and (commands[-1].depth, commands[-1].role) == (1, Role.QED)
    )
    if not well_formed:
        raise Rejected("this text is not exactly one finished proof")
    return commands[-1]
