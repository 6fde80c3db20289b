"""Testing, with no statement tested twice."""

from __future__ import annotations

from collections.abc import Iterable

from conjectures.statements import canonical
from hol.backend import Verdict
from hol.deadline import Deadline
from hol.evaluation.testing import Tester
from hol.logic import Subgoal, dest_rule
from hol.terms import Term
from proof_search.knowledge import Knowledge

_TESTS_OF_A_SUBGOAL, _QUICK_TESTS, _THOROUGH_TESTS = 40, 50, 250


class Trial:
    def __init__(self, tester: Tester, goal: Subgoal, knowledge: Knowledge) -> None:
        self.tester = tester
        self._goal = goal
        self._knowledge = knowledge
        self._outcomes: dict[Term, tuple[Verdict, int]] = {}

    def _verdict(self, statement: Term, tests: int, deadline: Deadline) -> Verdict:
        statement = canonical(statement)
        if self._knowledge.is_refuted(statement):
            return Verdict.REFUTED
        verdict, made = self._outcomes.get(statement, (Verdict.PASSED, 0))
        if verdict is Verdict.PASSED and made < tests:
            verdict = self.tester.test(dest_rule(statement), deadline, tests).verdict
            self._outcomes[statement] = (verdict, tests)
            if verdict is Verdict.REFUTED:
                self._knowledge.note_refuted(statement)
        return verdict

    def accept(self, statements: Iterable[Term]) -> None:
        """They have passed tests of their own, with values that meet their premises."""
        self._outcomes.update(dict.fromkeys(map(canonical, statements), (Verdict.PASSED, _THOROUGH_TESTS)))

    def holds(self, statement: Term, deadline: Deadline) -> bool:
        """Untestable is not passed."""
        return self._verdict(statement, _QUICK_TESTS, deadline) is Verdict.PASSED

    def is_worth_proving(self, statement: Term, deadline: Deadline) -> bool:
        return self._verdict(statement, _THOROUGH_TESTS, deadline) is Verdict.PASSED

    def is_false(self, subgoal: Subgoal, deadline: Deadline) -> bool:
        return self._verdict(subgoal.body, _TESTS_OF_A_SUBGOAL, deadline) is Verdict.REFUTED

    def goal_looks_true(self, deadline: Deadline) -> bool:
        """A goal that looks false rests on assumptions that are out of sight, and then so may any of its subgoals."""
        return not self.is_false(self._goal, deadline)
