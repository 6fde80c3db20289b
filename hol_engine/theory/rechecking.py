"""Checks a proof that the user wrote, or failing that looks for another."""

from __future__ import annotations

from collections.abc import Collection, Iterable, Iterator, Sequence
from itertools import chain, pairwise

from hol.deadline import Deadline
from hol.definitions import DefinedBy
from hol.errors import Unsupported
from hol.outline import Command
from hol.scanner import quote
from hol.terms import App, Const, Free, frees, subterms
from hol_engine.confirmation import BY_ORACLE, replay
from hol_engine.methods.proofs import Proof, commands_of
from hol_engine.scope import DATATYPES, DEFINITIONS, FACTS, Named, Theorem
from hol_engine.syntax.trees import Refused
from hol_engine.theory.calls import RecursiveCall
from hol_engine.theory.termination import Termination


def check_proof(start: Proof, commands: Sequence[Command], deadline: Deadline) -> Collection[Theorem] | None:
    """The facts that a proof of `start` uses. One that needs an oracle is the last resort."""
    return _first_that_replays(start, chain([commands], map(commands_of, _guesses(start))), deadline)


def check_termination(
    start: Proof, calls: Sequence[RecursiveCall], commands: Sequence[Command], deadline: Deadline
) -> Collection[Theorem] | None:
    """Where the user's proof does not replay, it serves as a source of the relation and of lemmas."""
    tokens = [token for command in commands for token in command.arguments]
    cited = {t.text: own for t in tokens if isinstance(own := start.environment.scope.get(FACTS, t.text), Named)}
    relations = (after.text for token, after in pairwise(tokens) if token.word == "relation")
    closing = f"(auto simp: termination_simp {' '.join(map(quote, cited))} split: if_splits)"
    guesses = (commands_of(f"by (relation {quote(relation)}) {closing}") for relation in relations)
    if (used := _first_that_replays(start, chain([commands], guesses), deadline)) is not None:
        return used
    lemmas = [theorem for own in cited.values() for theorem in own.theorems]
    termination = Termination(calls, start.environment, deadline, lemmas)
    return termination.used if termination.by_priority() or termination.by_size_change() else None


def _first_that_replays(
    start: Proof, scripts: Iterable[Sequence[Command]], deadline: Deadline
) -> Collection[Theorem] | None:
    with_oracle = None
    for script in scripts:
        try:
            used = replay(start, script, deadline)
        except (Unsupported, Refused, RecursionError):
            continue
        if used is not None and BY_ORACLE not in used:
            return used
        with_oracle = with_oracle or used
    return with_oracle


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
