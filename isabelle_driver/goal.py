"""A hole in a theory that Isabelle has loaded, and the replay of a proof in its place."""

from __future__ import annotations

import re
from collections.abc import Sequence
from pathlib import Path

from hol.backend import Assumption, Doubt, Goal, State
from hol.deadline import Deadline
from hol.definitions import Origin
from hol.errors import InputError, Rejected, Unsupported
from hol.keywords import Keywords, Role
from hol.outline import Hole, read_commands
from hol.source import Source
from isabelle_driver.context import IsabelleContext, StatementCache
from isabelle_driver.execution import BlockRun, Stop, read_tag, tidy
from isabelle_driver.state import IsabelleState, Scope

_SKIP_ORACLE = "Pure.skip_proof"


class IsabelleGoal(Goal):
    def __init__(
        self,
        hole: Hole,
        run: BlockRun,
        keywords: Keywords,
        untracked: Sequence[Assumption],
        statements: StatementCache,
        threads: int,
    ) -> None:
        self.hole = hole
        self._run = run
        self._keywords = keywords
        self._untracked = untracked
        self._statements = statements
        self._threads = threads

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
        handle = self._stop.state
        context = IsabelleContext(handle, self._run.before, self.hole.block.target, self._statements)
        return IsabelleState(handle, Scope(context, self._threads))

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
            last = self._closing_command(proof)
            if lemmas:
                state = self._run.before
                for lemma in lemmas:
                    self._closing_command(lemma, depth=0)
                    state = state.run(lemma, deadline)
                for action in self._stop.actions:
                    state = action.run(state, deadline)
            state = state.run(proof[:last], deadline)
            oracles = state.channel.request(["finish", state.name, proof[last:].strip()], deadline).value
        except Rejected as error:
            raise Rejected(tidy(str(error))) from error
        assumptions = [self._read_oracle(name, tag) for name, tag in oracles]
        return sorted({*self._untracked, *assumptions}, key=lambda found: (str(found.file), found.offset or 0))

    def _closing_command(self, text: str, depth: int = 1) -> int:
        """Where the last command starts. It must close the proof, and no earlier one may."""
        try:
            commands = read_commands(Source(Path("proof"), text), 0, self._keywords, depth)
        except InputError as error:
            raise Rejected(error.cause) from error
        well_formed = (
            commands
            and (depth or commands[0].keyword == "lemma")
            and all(command.depth for command in commands[1 - depth :])
            and (commands[-1].depth, commands[-1].role) == (1, Role.QED)
        )
        if not well_formed:
            raise Rejected("this text is not exactly one finished proof")
        return commands[-1].start

    @staticmethod
    def _read_oracle(name: str, tag: str | None) -> Assumption:
        if known := read_tag(tag):
            return known
        if name == _SKIP_ORACLE:
            return Assumption("a proof skipped in a session's heap or by ML", Doubt.UNCHECKED, None, None, None)
        return Assumption(f"the oracle {name}", Doubt.UNCHECKED, None, None, None)
