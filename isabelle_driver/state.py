"""A proof state that lives in Isabelle. Its subgoals are fetched only when somebody looks at them."""

from __future__ import annotations

import math
import re
from collections.abc import Callable, Hashable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

from hol.backend import State, TestOutcome, Verdict
from hol.deadline import Deadline, Exhausted
from hol.errors import Rejected, Unsupported
from hol.evaluation.testing import Tester
from hol.logic import META_ALL, Subgoal, dest_binder, dest_rule
from hol.script import NewFunction, Steps
from hol.terms import Free, Term, instantiate
from hol.types import Type
from isabelle_driver import pieces
from isabelle_driver.context import IsabelleContext
from isabelle_driver.handle import Handle
from isabelle_driver.installation import PROVER_SETTINGS
from isabelle_driver.printing import printed, read_back
from isabelle_driver.suggestions import (
    hammer_options,
    nitpick_options,
    quickcheck_options,
    read_facts_used,
    read_model,
    read_suggestion,
)
from isabelle_driver.wire import decode_term

_LONGEST_TOOL_RUN = 30.0
_TIME_TO_REPORT = 0.05
_SHARE_TO_EVALUATE = 0.25
# A looping simplifier fills some 600 MB a second. All of it stays alive, so each collection stalls the whole process.
_STACK_WORDS_A_SECOND, _MOST_STACK_SECONDS = 500_000, 500
_OUT_OF_MEMORY = ("Interrupted", "exception Interrupt_Breakdown")


@dataclass(frozen=True, slots=True)
class Scope:
    """What the states of one search share. `lemmas` has each name given by `with_lemma`, and a state that has it."""

    context: IsabelleContext
    lemmas: Mapping[str, Handle] = field(default_factory=dict)
    restate: Callable[[Sequence[NewFunction], Deadline], State] | None = None  # see `with_functions`


class IsabelleState(State):
    backend = "isabelle"
    is_parallel = True

    def __init__(self, handle: Handle, scope: Scope) -> None:
        self._handle = handle
        self._scope = scope
        self._goals: tuple[tuple[Subgoal, ...], tuple[Term, ...]] | None = None

    @property
    def context(self) -> IsabelleContext:
        return self._scope.context

    @property
    def keys(self) -> tuple[Hashable, ...]:
        return self._handle.keys or ()

    @property
    def subgoals(self) -> tuple[Subgoal, ...]:
        return self._fetch_goals()[0]

    @property
    def chained(self) -> tuple[Term, ...]:
        return self._fetch_goals()[1]

    @property
    def assumptions(self) -> tuple[Term, ...] | None:
        is_known = pieces.QUICKCHECK not in self.context.service.missing
        return tuple(map(decode_term, self._ask("assumptions"))) if is_known else None

    def _ask(self, operation: str, *words: str, deadline: Deadline | None = None) -> Any:
        return self._handle.channel.request([operation, self._handle.name, *words], deadline).value

    def _fetch_goals(self) -> tuple[tuple[Subgoal, ...], tuple[Term, ...]]:
        if self._goals is None:
            subgoals, chained = self._ask("goals")
            self._goals = (
                tuple(_read_subgoal(names, decode_term(term)) for names, term in subgoals),
                tuple(map(decode_term, chained)),
            )
        return self._goals

    def run(self, commands: str, deadline: Deadline) -> State | None:
        words = _STACK_WORDS_A_SECOND * min(max(deadline.remaining, 1), _MOST_STACK_SECONDS)
        try:
            handle = Handle(self._handle.channel, ["step", self._handle.name, f"{words:.0f}", commands], deadline)
        except Rejected as error:
            if str(error).startswith(_OUT_OF_MEMORY) and deadline.end < math.inf:
                raise Exhausted from error
            return None
        return None if handle.keys is None else IsabelleState(handle, self._scope)

    def has_used(self, facts: Sequence[str]) -> Mapping[str, bool]:
        if pieces.USAGE in self.context.service.missing:
            return {}
        answers = self._ask("used", *(name.strip('"') for name in facts))
        return {name: answer for name, answer in zip(facts, answers, strict=True) if answer is not None}

    def hammer(self, deadline: Deadline) -> Steps | None:
        steps = read_suggestion(self._sledgehammer((), deadline, is_raw=False))
        after = self.run("\n".join(steps), deadline) if steps else None
        return steps if after is not None and len(after.keys) < len(self.keys) else None

    def sufficient_facts(self, facts: Sequence[str], deadline: Deadline) -> Sequence[str] | None:
        return read_facts_used(self._sledgehammer(facts, deadline, is_raw=True))

    def _sledgehammer(self, facts: Sequence[str], deadline: Deadline, is_raw: bool) -> str:
        service = self.context.service
        if pieces.HAMMER in service.missing:
            return ""
        options = hammer_options(min(deadline.remaining, _LONGEST_TOOL_RUN), service.threads, is_raw)
        names = " ".join(name.strip('"') for name in facts)
        try:
            return self._ask("hammer", " ".join(PROVER_SETTINGS), names, *options, deadline=deadline) or ""
        except Rejected:
            return ""

    def _test(self, tool: pieces.Piece, options: list[str], deadline: Deadline) -> Any:
        """The testers see the proof's assumptions but not the chained facts, which `-` makes premises."""
        if tool in self.context.service.missing:
            raise Rejected(f"{tool.title} is off")
        inserted = self._handle.run("apply -", deadline)
        return inserted.channel.request([tool.file, inserted.name, *options], deadline).value

    def _evaluated(self, deadline: Deadline) -> TestOutcome | None:
        if (assumptions := self.assumptions) is None:
            return None
        return Tester(self.context).test(self.whole_subgoal.assuming(assumptions), deadline)

    def quickcheck(self, deadline: Deadline) -> TestOutcome:
        """Isabelle's Quickcheck has the last word on all that it can reach."""
        own = deadline.attempt(_SHARE_TO_EVALUATE * min(deadline.remaining, _LONGEST_TOOL_RUN), self._evaluated)
        if own and own.is_remote:
            return own
        try:
            values = self._test(pieces.QUICKCHECK, quickcheck_options(_tool_seconds(deadline)), deadline)
        except Rejected:
            return TestOutcome(Verdict.UNTESTABLE)
        if values is None:
            return TestOutcome(Verdict.PASSED)
        return TestOutcome(Verdict.REFUTED, {name: _one_line(value) for name, value in values.items()})

    def nitpick(self, deadline: Deadline) -> TestOutcome:
        try:
            outcome, message = self._test(pieces.NITPICK, nitpick_options(_tool_seconds(deadline)), deadline)
        except Rejected as error:
            if "kodkod" in str(error).lower():
                raise Unsupported("Nitpick needs Kodkod, which this Isabelle lacks") from error
            return TestOutcome(Verdict.UNTESTABLE)
        if outcome == "genuine":
            return TestOutcome(Verdict.REFUTED, read_model(message))
        return TestOutcome(Verdict.PASSED if outcome == "none" else Verdict.UNTESTABLE)

    def read_term(self, text: str) -> Term:
        return decode_term(self._ask("read", text))

    def show(self, term: Term) -> str:
        text = read_back("show", self._handle, term)
        return _one_line(text) if text else self.display(term)

    def display(self, term: Term) -> str:
        return _one_line(printed("display", self._handle, term))

    def show_statement(self, statement: Term) -> str:
        return _one_line(self.context.show_statement(statement))

    def show_type(self, type_: Type) -> str:
        text = printed("show_sorted", self._handle, Free("typed", type_))
        return re.sub(r"::type\b", "", _one_line(text).partition("::")[2])

    def open_lemma(self, statement: Term) -> State:
        handle = self.context.state_lemma(_one_line(self.context.readable_text(statement)))
        return IsabelleState(_borrowing(handle, self._scope.lemmas), self._scope)

    def with_lemma(self, name: str, statement: Term) -> State:
        return self._given({name: statement})

    def with_lemmas(self, statements: Mapping[str, Term]) -> State:
        missing = {name: statement for name, statement in statements.items() if name not in self._scope.lemmas}
        return self._given(missing) if missing else self

    def _given(self, statements: Mapping[str, Term]) -> State:
        holders = {name: self.context.holder_of(name, statement) for name, statement in statements.items()}
        scope = replace(self._scope, lemmas={**self._scope.lemmas, **holders})
        return IsabelleState(_borrowing(self._handle, holders), scope)

    def with_functions(self, functions: Sequence[NewFunction], deadline: Deadline) -> State:
        return (self._scope.restate or super().with_functions)(functions, deadline)


def _borrowing(handle: Handle, holders: Mapping[str, Handle]) -> Handle:
    words = [word for name, holder in holders.items() for word in (name, holder.name)]
    return Handle(handle.channel, ["borrow", handle.name, *words]) if words else handle


def _read_subgoal(names: list[str], term: Term) -> Subgoal:
    params = []
    for name in names:
        if binder := dest_binder(META_ALL, term):
            params.append(Free(name, binder.type))
            term = instantiate(binder.body, params[-1])
    rest = dest_rule(term, names)
    return Subgoal((*params, *rest.params), rest.premises, rest.conclusion)


def _tool_seconds(deadline: Deadline) -> str:
    seconds = min(deadline.remaining, _LONGEST_TOOL_RUN) - _TIME_TO_REPORT
    return f"{max(math.floor(seconds * 100) / 100, 0.01):.2f}"


def _one_line(text: str) -> str:
    return re.sub(r"\s*\n\s*", " ", text)
