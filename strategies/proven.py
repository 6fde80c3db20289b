"""The state after a proof that the search has put together from its parts."""

from __future__ import annotations

from collections.abc import Hashable, Mapping

from hol.backend import Context, State, TestOutcome, Verdict
from hol.deadline import Deadline
from hol.logic import Subgoal
from hol.script import Steps
from hol.terms import Term


class Proven(State):
    """The steps are run only if another follows. Otherwise the replay is the first to run them as a whole."""

    def __init__(self, before: State, lemmas: Mapping[str, Term], steps: Steps) -> None:
        self._before, self._lemmas, self._steps = before, lemmas, steps
        self.backend, self.is_parallel = before.backend, before.is_parallel

    @property
    def context(self) -> Context:
        return self._before.context

    @property
    def keys(self) -> tuple[Hashable, ...]:
        return ()

    @property
    def subgoals(self) -> tuple[Subgoal, ...]:
        return ()

    @property
    def chained(self) -> tuple[Term, ...]:
        return ()

    def run(self, commands: str, deadline: Deadline) -> State | None:
        return self._before.with_lemmas(self._lemmas).run("\n".join([*self._steps, commands]), deadline)

    def hammer(self, deadline: Deadline) -> Steps | None:
        return None

    def quickcheck(self, deadline: Deadline) -> TestOutcome:
        return TestOutcome(Verdict.UNTESTABLE)

    nitpick = quickcheck

    def read_term(self, text: str) -> Term:
        return self._before.read_term(text)

    def show(self, term: Term) -> str:
        return self._before.show(term)

    def show_statement(self, statement: Term) -> str:
        return self._before.show_statement(statement)

    def open_lemma(self, statement: Term) -> State:
        return self._before.with_lemmas(self._lemmas).open_lemma(statement)

    def with_lemma(self, name: str, statement: Term) -> State:
        return Proven(self._before, {**self._lemmas, name: statement}, self._steps)
