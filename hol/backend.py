"""What search needs from a prover. Isabelle and the built-in engine both implement it.

A `Backend` loads a theory and gives its goals. A `Goal` has a `State`, which never changes: running Isar text on it
gives a new one. A state's `Context` answers questions about the definitions and facts in scope. Nothing that a state
says is trusted in the end: a proof counts only after `Goal.replay` has checked its text.

Every method may be called from several threads at once. One that takes a deadline raises `Expired` soon after it
passes or is cancelled, and any may raise `BackendFault`.
"""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Collection, Hashable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from enum import Enum
from functools import cached_property
from pathlib import Path
from typing import Self

from hol.deadline import Deadline
from hol.definitions import Datatype, Definition, Fact
from hol.errors import InputError, Unsupported
from hol.logic import SIZE, Subgoal, dest_eq
from hol.outline import Hole, Selection
from hol.precedents import Precedent
from hol.script import NewFunction, Steps, apply_step
from hol.source import Source
from hol.terms import Const, Term, head_name, strip_app
from hol.types import Type, TypeCon, strip_fun


class Verdict(Enum):
    REFUTED = "refuted"  # false however unspecified values are read
    PASSED = "passed"
    UNTESTABLE = "untestable"


@dataclass(frozen=True, slots=True)
class TestOutcome:
    __test__ = False

    verdict: Verdict
    counterexample: Mapping[str, str] = field(default_factory=dict)
    is_remote: bool = False  # the counterexample has a large number, an unspecified value or a derivation


class Context(ABC):
    """The scope at one goal. It holds nothing of the goal's own lemma or of what follows it."""

    @abstractmethod
    def definition(self, constant: str) -> Definition | None:
        """None for constructors, class operations and whatever else has no clauses."""

    @abstractmethod
    def datatype(self, type_name: str) -> Datatype | None: ...

    @abstractmethod
    def fact(self, name: str) -> Sequence[Fact]:
        """The theorems under this name; none if the name is free."""

    @abstractmethod
    def facts(self) -> Sequence[Fact]:
        """The facts of the user's theories and of the enclosing proof, oldest first."""

    @abstractmethod
    def library_facts(self, constants: Collection[str]) -> Sequence[Fact]:
        """The library's lemmas that mention no constants but these, numerals and `hol.logic.LOGICAL`."""

    @abstractmethod
    def fixed_variables(self) -> frozenset[str]:
        """The parameters of the enclosing locale or context, which a new lemma cannot generalise."""

    def datatype_of(self, type_: Type) -> Datatype | None:
        return self.datatype(type_.name) if isinstance(type_, TypeCon) else None

    def datatype_built_by(self, term: Term) -> Datatype | None:
        """That of the constructor at the head of `term`, if there is one. A numeral counts as one of `nat`."""
        head = strip_app(term)[0]
        if not isinstance(head, Const):
            return None
        datatype = self.datatype_of(strip_fun(head.type)[1])
        is_built = datatype and (head.name.isdecimal() or any(own.name == head.name for own in datatype.constructors))
        return datatype if is_built else None

    def is_constructed(self, term: Term) -> bool:
        """Whether its head is a constructor itself, which no numeral but `0` is."""
        head = strip_app(term)[0]
        if head not in self._is_constructor:
            names = [own.name for own in datatype.constructors] if (datatype := self.datatype_built_by(head)) else []
            self._is_constructor[head] = head_name(head) in names
        return self._is_constructor[head]

    @cached_property
    def _is_constructor(self) -> dict[Term, bool]:
        return {}

    def size_equations(self, type_name: str) -> Sequence[Term]:
        """What `size` gives for each constructor of a datatype; nothing if that is not known."""
        statements = (fact.statement for fact in self.fact(f"{type_name}.size"))
        return [own for own in statements if (sides := dest_eq(own)) and head_name(sides[0]) == SIZE]

    @property
    def knows_all_constants(self) -> bool:
        """If not, what it took for a variable may be a constant, and no test refutes anything."""
        return True

    def rules(self) -> Sequence[Fact]:
        """At least those of `facts` that could be induction rules. It may be much quicker."""
        return self.facts()

    def prefetch(self, terms: Sequence[Term]) -> None:  # noqa: B027
        """A hint that the constants and types in `terms` will be asked about."""

    def prefetch_facts(self, names: Collection[str]) -> None:  # noqa: B027
        """A hint that `fact` will be asked for each of these."""

    def precedents(self) -> Sequence[Precedent]:
        """The finished proofs of the user's theories, oldest first, whether they were checked or not."""
        return ()


class State(ABC):
    """A proof in progress. Methods act as in Isabelle: most on the first subgoal, `auto` on all."""

    backend = "builtin"  # the name of its back end
    is_parallel = False  # whether calls from several threads use several cores

    @property
    @abstractmethod
    def context(self) -> Context: ...

    @property
    @abstractmethod
    def keys(self) -> tuple[Hashable, ...]:
        """One for each subgoal, equal when subgoals are equal up to bound names. Cheaper than `subgoals`."""

    @property
    @abstractmethod
    def subgoals(self) -> tuple[Subgoal, ...]: ...

    @property
    @abstractmethod
    def chained(self) -> tuple[Term, ...]:
        """The facts that the next method will be given."""

    @property
    def assumptions(self) -> tuple[Term, ...] | None:
        """All that the enclosing proofs and locales assume, with a name or without. None if that is not known."""
        return None

    @property
    def whole_subgoal(self) -> Subgoal:
        """The first, with the chained facts among its premises."""
        first = self.subgoals[0]
        return replace(first, premises=(*self.chained, *first.premises))

    @property
    def solved(self) -> bool:
        return not self.keys

    @abstractmethod
    def run(self, commands: str, deadline: Deadline) -> State | None:
        """The state after these steps (see `hol.script`), or None if one fails.

        Raises `Unsupported` for a method that only another back end has, and may raise `Exhausted` before the deadline.
        """

    def apply(self, method: str, deadline: Deadline) -> State | None:
        return self.run(apply_step(method), deadline)

    def has_used(self, facts: Sequence[str]) -> Mapping[str, bool]:
        """Whether the steps since the last `subgoal` rest on each of these whole names, where that is known."""
        return {}

    @abstractmethod
    def hammer(self, deadline: Deadline) -> Steps | None:
        """Steps that close the first subgoal with no external solver, such as `("apply (metis a b)",)`."""

    def sufficient_facts(self, facts: Sequence[str], deadline: Deadline) -> Sequence[str] | None:
        """Those of `facts`, or of all if it is empty, from which an outside prover says that the first subgoal follows.

        They are whole names, the likeliest first. Nothing has checked the answer.
        """
        return None

    @abstractmethod
    def quickcheck(self, deadline: Deadline) -> TestOutcome:
        """Test the first subgoal, under the chained facts and the assumptions of the enclosing proof."""

    @abstractmethod
    def nitpick(self, deadline: Deadline) -> TestOutcome:
        """Like `quickcheck`, with a model finder. Raises `Unsupported` where there is none."""

    @abstractmethod
    def read_term(self, text: str) -> Term:
        """Parse inner syntax in this state's scope. Raises `Rejected`."""

    @abstractmethod
    def show(self, term: Term) -> str:
        """Inner syntax on one line, with no more types than it takes for Isabelle to read `term` back here."""

    def display(self, term: Term) -> str:
        """Like `show`, for a person. It need not read back, which can take far longer to check than to print."""
        return self.show(term)

    @abstractmethod
    def show_statement(self, statement: Term) -> str:
        """Like `show`, for a new lemma: to be read where the goal's own statement begins."""

    @abstractmethod
    def open_lemma(self, statement: Term) -> State:
        """The start of a proof of `statement`, placed before the goal's own statement.

        Its free variables are general, but for `Context.fixed_variables`. Lemmas given by `with_lemma` stay in scope.
        Raises `Rejected`.
        """

    @abstractmethod
    def with_lemma(self, name: str, statement: Term) -> State:
        """This state with one more fact, taken on trust until the replay. It joins no simp set."""

    def with_lemmas(self, statements: Mapping[str, Term]) -> State:
        """Like `with_lemma` for each name. One that it has already must mean the same."""
        state = self
        for name, statement in statements.items():
            state = state.with_lemma(name, statement)
        return state

    def show_type(self, type_: Type) -> str:
        """Inner syntax, with the sorts of its variables."""
        raise Unsupported("this back end prints no types")

    def with_functions(self, functions: Sequence[NewFunction], deadline: Deadline) -> State:
        """The goal's first state once more, with these defined before its statement. Raises `Rejected`."""
        raise Unsupported("this back end defines no functions")

    def without_oracles(self) -> State | None:
        """This state, where a method fails rather than call an oracle. None if the back end cannot arrange that."""
        return None


class Doubt(Enum):
    SORRY = "sorry"
    BROKEN = "broken"
    SKIPPED = "skipped"
    UNCHECKED = "unchecked"  # beyond this back end, or an axiom or oracle


@dataclass(frozen=True, slots=True)
class Assumption:
    """A statement of the user's that a proof rests on and that was not seen proved.

    `name` is its lemma's, or a description such as `termination of f`. `offset` is where the `sorry` stands, or
    where the proof that was not checked begins, and `line` is that offset's.
    """

    name: str | None
    doubt: Doubt
    file: Path | None
    line: int | None
    offset: int | None

    @property
    def is_oracle(self) -> bool:
        return self.doubt is Doubt.UNCHECKED and self.file is None


class Goal(ABC):
    hole: Hole

    @abstractmethod
    def state(self) -> State:
        """The state just before the hole. Raises `Unsupported`, with the line and the cause."""

    @abstractmethod
    def unchained_facts(self) -> Sequence[str]:
        """Names of the enclosing proof's assumptions that are not chained yet: `assms`, `that`, a case's facts."""

    @abstractmethod
    def replay(self, proof: str, lemmas: Sequence[str], deadline: Deadline) -> Sequence[Assumption]:
        """Check `proof` in the hole's place, with the texts `lemmas` before the statement. Raises `Rejected`.

        The first of them may be new functions.
        """

    def replay_lemmas(self, lemmas: Sequence[str], deadline: Deadline) -> None:
        """Like `replay`, with no proof of the goal."""
        raise Unsupported("this back end replays only whole proofs")


@dataclass(frozen=True, slots=True)
class Theory:
    goals: Sequence[Goal]
    warnings: Sequence[str] = ()
    errors: Sequence[InputError] = ()

    def without_errors(self) -> Theory:
        if self.errors:
            raise self.errors[0]
        return self


class Backend(ABC):
    name: str  # what a result gives as `checked_by`

    @abstractmethod
    def load(self, source: Source, selection: Selection, skip_proofs: bool = False) -> Theory:
        """Read `source`, and its imports from disk. Raises `InputError` for a theory that Isabelle would refuse.

        A `sorry` lemma is a fact for later goals, as in Isabelle, and an `oops` lemma is not. A finished proof that
        is broken is a warning and counts as a `sorry`.
        """

    def load_draft(self, source: Source, selection: Selection, skip_proofs: bool = False) -> Theory:
        """Like `load`, but goes on after a mistake in the body of a theory, and lists it under `errors`.

        A statement with no proof is a goal. A goal that depends on a mistake has no state (see `hol.mistakes`).
        """
        return self.load(source, selection, skip_proofs)

    @property
    def is_silent(self) -> bool:
        """Whether its process has not been heard from for some seconds."""
        return False

    @property
    def silent_seconds(self) -> float:
        return 0.0

    def recover(self) -> bool:
        """Waits until its process answers or is given up. False means that theories have to be loaded again."""
        return True

    def drop_if_burdened(self) -> bool:
        """Ends a process that runs on with cancelled work. Call it between goals; if True, load theories again."""
        return False

    @abstractmethod
    def close(self) -> None: ...

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()
