"""What a fact of the user's rests on. A proof is looked into only when a result uses its fact, and then once."""

from __future__ import annotations

from collections.abc import Callable, Collection, Iterator, Sequence
from dataclasses import dataclass
from functools import partial

from hol.backend import Assumption
from hol.deadline import Deadline
from hol.definitions import DefinedBy
from hol.errors import Unsupported
from hol.outline import Command
from hol.scanner import quote
from hol.terms import App, Const, Free, frees, subterms
from hol_engine.kernel.proofs import Proof, run_commands, run_text
from hol_engine.scope import DATATYPES, DEFINITIONS, Obligation, Theorem
from hol_engine.syntax.trees import Refused

_SECONDS_A_PROOF = 2.0
_SHARE_OF_WHAT_IS_LEFT = 0.5


def assumptions_of(theorems: Collection[Theorem], deadline: Deadline) -> list[Assumption]:
    obligations = dict.fromkeys(theorem.obligation for theorem in theorems if theorem.obligation)
    found = {assumption for obligation in obligations for assumption in obligation.assumptions(deadline)}
    return sorted(found, key=lambda assumption: (str(assumption.file), assumption.offset or 0))


@dataclass(frozen=True, eq=False)
class Owed:
    owed: Sequence[Assumption]

    def assumptions(self, deadline: Deadline) -> Sequence[Assumption]:
        return self.owed


@dataclass(frozen=True, eq=False)
class Joint:
    theorems: frozenset[Theorem]

    @classmethod
    def of(cls, theorems: Collection[Theorem]) -> Obligation | None:
        return cls(frozenset(theorems)) if theorems else None

    def assumptions(self, deadline: Deadline) -> Sequence[Assumption]:
        return assumptions_of(self.theorems, deadline)


class Checkable:
    """`check` gives the facts that a proof uses, or None if it finds no proof; then `doubt` is what is assumed."""

    def __init__(self, check: Callable[[Deadline], Collection[Theorem] | None], doubt: Assumption) -> None:
        self._check = check
        self._doubt = doubt
        self._used: Collection[Theorem] | None = None
        self._is_settled = False

    def assumptions(self, deadline: Deadline) -> Sequence[Assumption]:
        if not self._is_settled:
            seconds = min(_SECONDS_A_PROOF, deadline.remaining * _SHARE_OF_WHAT_IS_LEFT)
            self._used = deadline.attempt(seconds, self._check)
            self._is_settled = self._used is not None or seconds == _SECONDS_A_PROOF
        return [self._doubt] if self._used is None else assumptions_of(self._used, deadline)


def check_proof(start: Proof, commands: Sequence[Command], deadline: Deadline) -> Collection[Theorem] | None:
    """Replays the user's proof, or failing that looks for another."""
    attempts = [partial(run_commands, start, commands), *(partial(run_text, start, text) for text in _guesses(start))]
    for attempt in attempts:
        try:
            proof = attempt(deadline)
        except (Unsupported, Refused, RecursionError):
            continue
        if proof and proof.finished:
            return proof.used
    return None


def _guesses(start: Proof) -> Iterator[str]:
    scope = start.environment.scope
    local = " ".join(quote(name) for name in start.environment.facts if name in ("assms", "that") or "." in name)
    terms = [start.goals[0].body, *(theorem.statement for theorem in start.environment.facts.get("assms", ()))]
    parts = list(dict.fromkeys(part for term in terms for part in subterms(term)))
    variables = list(dict.fromkeys(variable for term in terms for variable in frees(term)))
    definitions = {p.name: d for p in parts if isinstance(p, Const) and (d := scope.get(DEFINITIONS, p.name))}
    unfolded = " ".join(d.unfold or "" for d in definitions.values() if d.defined_by is DefinedBy.DEFINITION)
    rules = " ".join(d.unfold or "" for d in definitions.values() if d.defined_by is DefinedBy.INDUCTIVE)
    inductions = [([variable], "") for variable in variables if scope.get(DATATYPES, variable.type.name)]
    for call in parts:
        definition = definitions.get(call.head.name) if isinstance(call, App) and isinstance(call.head, Const) else None
        if definition and isinstance(call, App) and definition.induction_rules:
            arguments = [argument for argument in call.args[definition.parameters :] if isinstance(argument, Free)]
            inductions.append((arguments, f"rule: {definition.induction_rules[0].name}"))
    openings = ["-"]
    for chosen, rule in inductions:
        others = " ".join(quote(variable.name) for variable in variables if variable not in chosen)
        openings.append(f"(induct {' '.join(quote(variable.name) for variable in chosen)} arbitrary: {others} {rule})")
    for closing in ("auto", f"(auto simp: Let_def algebra_simps {unfolded} split: if_splits intro: {rules})"):
        yield from (f"{'using ' * bool(local)}{local} by {opening} {closing}" for opening in openings)
