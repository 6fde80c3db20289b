"""The engine's proof states, as search sees them."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Mapping, Sequence
from dataclasses import replace
from functools import cached_property

from hol.backend import Assumption, State, TestOutcome, Verdict
from hol.deadline import Deadline
from hol.definitions import Fact, Origin
from hol.errors import Rejected, Unsupported
from hol.logic import Subgoal
from hol.script import NewFunction, Steps
from hol.terms import Free, Term, constants, frees, substitute
from hol.types import BOOL, Type
from hol_engine.context import BuiltinContext
from hol_engine.environment import Environment, NoSuchFact, generalise
from hol_engine.goals import spellings, with_params
from hol_engine.hammer import hammer
from hol_engine.methods.calls import closed
from hol_engine.methods.proofs import Proof, run_text, start_proof
from hol_engine.scope import CONSTANTS, Theorem
from hol_engine.syntax.printer import show, show_type
from hol_engine.syntax.trees import Refused
from hol_engine.tables import is_name_in_main

_TESTS = 1000


class _OnTrust:
    """The obligation of a new lemma, by which its uses are known. It assumes nothing, since the replay proves it."""

    def assumptions(self, deadline: Deadline) -> Sequence[Assumption]:
        return ()


class BuiltinState(State):
    """`lemmas` are those given by `with_lemma`. The first state of a goal can `restate` it after new functions."""

    def __init__(
        self,
        proof: Proof,
        context: BuiltinContext,
        lemmas: dict[str, tuple[Theorem, ...]] | None = None,
        restate: Callable[[Sequence[NewFunction]], State] | None = None,
    ) -> None:
        self._restate = restate
        self._proof = proof
        self._context = context
        self._lemmas = lemmas or {}

    @property
    def context(self) -> BuiltinContext:
        return self._context

    @cached_property
    def _keys(self) -> tuple[Hashable, ...]:
        return tuple(goal.term for goal in self._proof.goals)

    @property
    def keys(self) -> tuple[Hashable, ...]:
        return self._keys

    @property
    def solved(self) -> bool:
        return not self._proof.goals

    @cached_property
    def _subgoals(self) -> tuple[Subgoal, ...]:
        taken = self._proof.environment.names_in_facts
        return tuple(with_params(goal, spellings(goal, taken)) for goal in self._proof.goals)

    @property
    def subgoals(self) -> tuple[Subgoal, ...]:
        return self._subgoals

    @property
    def chained(self) -> tuple[Term, ...]:
        return tuple(theorem.statement for theorem in self._proof.chained)

    def run(self, commands: str, deadline: Deadline) -> State | None:
        try:
            proof = run_text(self._proof, commands, deadline)
        except (Refused, NoSuchFact, RecursionError):
            return None
        except Unsupported as error:
            if "needs Isabelle" in str(error):
                raise
            return None
        return None if proof is None or proof.finished else BuiltinState(proof, self._context, self._lemmas)

    def has_used(self, facts: Sequence[str]) -> Mapping[str, bool]:
        """Known for new lemmas only. A use in a dead end, or before the last `subgoal`, counts too."""
        met = [theorem.obligation for theorem in self._proof.used]
        return {name: self._lemmas[name][0].obligation in met for name in facts if name in self._lemmas}

    def hammer(self, deadline: Deadline) -> Steps | None:
        given = [Fact(name, theorems[0].statement, Origin.USER) for name, theorems in self._lemmas.items()]
        return hammer(self, given, deadline)

    @property
    def assumptions(self) -> tuple[Term, ...]:
        return self._proof.environment.assumptions

    def quickcheck(self, deadline: Deadline) -> TestOutcome:
        if not self._context.knows_all_constants:
            return TestOutcome(Verdict.UNTESTABLE)
        whole = self.subgoals[0].assuming([*self.assumptions, *map(closed, self.chained)])
        return self._context.tester.test(whole, deadline, _TESTS)

    def nitpick(self, deadline: Deadline) -> TestOutcome:
        raise Unsupported("Nitpick needs Isabelle")

    def read_term(self, text: str) -> Term:
        try:
            return self._proof.environment.read(text)
        except (Refused, Unsupported) as error:
            raise Rejected(str(error)) from error

    def show(self, term: Term) -> str:
        environment = self._proof.environment
        return show(term, environment.scope, {**environment.variables, **{v.name: v.type for v in frees(term)}})

    def show_type(self, type_: Type) -> str:
        return show_type(type_, self._proof.environment.scope)

    def _general(self, statement: Term) -> Term:
        """With variables that a new lemma's reader will take for variables."""
        scope, mapping = self._proof.environment.scope, dict[Term, Term]()
        taken: set[str] = set()
        for variable in frees(statement):
            name = variable.name.partition(".")[0].rstrip("_") or "x"
            while name in taken or scope.has(CONSTANTS, name) or is_name_in_main(name):
                name += "'"
            taken.add(name)
            mapping[variable] = Free(name, variable.type)
        return substitute(statement, mapping)

    def show_statement(self, statement: Term) -> str:
        return show(self._general(statement), self._proof.environment.scope, {})

    def _as_read(self, statement: Term) -> Term:
        """What the replay will have. Only the branches of a case expression change on the way through their text."""
        if not any(".case_" in constant.name for constant in constants(statement)):
            return self._general(statement)
        try:
            return Environment(self._proof.environment.scope).read(self.show_statement(statement), BOOL)
        except (Refused, Unsupported) as error:
            raise Rejected(str(error)) from error

    def open_lemma(self, statement: Term) -> State:
        own = self._proof.environment
        environment = Environment(own.scope, facts=self._lemmas, allows_oracles=own.allows_oracles)
        return BuiltinState(start_proof(environment, self._as_read(statement)), self._context, self._lemmas)

    def with_lemma(self, name: str, statement: Term) -> State:
        return self._given({name: statement})

    def with_lemmas(self, statements: Mapping[str, Term]) -> State:
        missing = {name: statement for name, statement in statements.items() if name not in self._lemmas}
        return self._given(missing) if missing else self

    def _given(self, statements: Mapping[str, Term]) -> State:
        trusted = self._context.trusted_lemmas
        for statement in statements.values():
            if statement not in trusted:
                trusted[statement] = (Theorem(generalise(self._as_read(statement)), _OnTrust()),)
        facts = {name: trusted[statement] for name, statement in statements.items()}
        return BuiltinState(_with_facts(self._proof, facts), self._context, {**self._lemmas, **facts})

    def with_functions(self, functions: Sequence[NewFunction], deadline: Deadline) -> State:
        return self._restate(functions) if self._restate else super().with_functions(functions, deadline)

    def without_oracles(self) -> State:
        environment = replace(self._proof.environment, allows_oracles=False)
        return BuiltinState(replace(self._proof, environment=environment), self._context, self._lemmas)


def _with_facts(proof: Proof, facts: dict[str, tuple[Theorem, ...]]) -> Proof:
    return replace(
        proof, environment=proof.environment.with_facts(facts), outer=proof.outer and _with_facts(proof.outer, facts)
    )
