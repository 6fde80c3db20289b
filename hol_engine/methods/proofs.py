"""A proof in progress, and the commands of an apply script."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path

from hol.caching import term_cache
from hol.deadline import Deadline
from hol.errors import InputError, Unsupported
from hol.logic import Subgoal
from hol.outline import Command, read_commands
from hol.source import Source
from hol.terms import Term, frees, schematics, subst_types, substitute, type_vars_in
from hol.types import TypeVar, subst_type
from hol_engine.cursor import Cursor
from hol_engine.environment import Environment
from hol_engine.goals import fixed_as, fixed_names, refined, with_params
from hol_engine.matching import Types, Values, fill
from hol_engine.methods.calls import Call, split_conjunctions
from hol_engine.methods.combinators import read_method
from hol_engine.methods.induction import Case
from hol_engine.methods.record import Cited, Record, Renamed
from hol_engine.methods.simplifier import Looping, SimpSet
from hol_engine.scope import Theorem
from hol_engine.syntax.cases import fresh_variable
from hol_engine.syntax.trees import Refused


@dataclass(frozen=True, slots=True)
class Proof:
    """`outer` is what remains once the subgoal in focus is done. `used` are the facts met that have obligations."""

    environment: Environment
    goals: tuple[Subgoal, ...]
    chained: tuple[Theorem, ...] = ()
    outer: Proof | None = None
    used: frozenset[Theorem] = frozenset()
    cases: Sequence[Case] = ()
    finished: bool = False


def start_proof(environment: Environment, statement: Term, chained: Sequence[Theorem] = ()) -> Proof:
    variables = {**environment.variables, **{variable.name: variable.type for variable in frees(statement)}}
    goal = refined(Subgoal((), (), statement), statement)
    return Proof(
        replace(environment, variables=variables, claims=(*environment.claims, statement)), (goal,), tuple(chained)
    )


def run_commands(
    proof: Proof, commands: Sequence[Command], deadline: Deadline, record: Record | None = None
) -> Proof | None:
    current: Proof | None = proof
    for command in commands:
        deadline.check()
        current = None if current is None or current.finished else run_command(current, command, deadline, record)
    return current


def run_command(proof: Proof, command: Command, deadline: Deadline, record: Record | None = None) -> Proof | None:
    cursor, keyword, record = Cursor(command.arguments), command.keyword, record or Record()
    result: Proof | None
    if keyword == "apply":
        result = apply_method(proof, cursor, deadline, record)
    elif keyword == "by":
        result = apply_method(proof, cursor, deadline, record)
        result = apply_method(result, cursor, deadline, record) if result and not cursor.at_end else result
        result = result and _closed(result, record)
    elif keyword == "done":
        result = None if proof.goals else _closed(proof, record)
    elif keyword == ".":
        call = Call(proof.environment, deadline, proof.chained, record)
        result = _closed(
            replace(proof, goals=tuple(map(call.inserted, split_conjunctions(proof.goals, record)))), record
        )
    elif keyword == "using":
        result = replace(proof, chained=(*proof.chained, *read_fact_lists(cursor, proof.environment)))
    elif keyword == "unfolding":
        theorems = read_fact_lists(cursor, proof.environment)
        simps = SimpSet(proof.environment.scope, deadline, record, theorems, only=True, is_unfolding=True)
        result = _unfolded(proof, simps)
    elif keyword == "subgoal":
        result = _focused(proof, cursor, record)
    elif keyword in ("defer", "prefer"):
        goals, number = list(proof.goals), int(cursor.text()) if cursor.peek().isdecimal() else 1
        if not 1 <= number <= len(goals):
            return None
        goals.insert(len(goals) if keyword == "defer" else 0, goals.pop(number - 1))
        result = replace(proof, goals=tuple(goals))
    else:
        raise Unsupported(f"the command `{keyword}`")
    if result is None:
        return None
    cursor.finish()
    return replace(result, used=proof.used | record.used)


def read_fact_lists(cursor: Cursor, environment: Environment) -> list[Theorem]:
    theorems = environment.read_facts(cursor)
    while cursor.accept("and"):
        theorems += environment.read_facts(cursor)
    return theorems


def apply_method(proof: Proof, cursor: Cursor, deadline: Deadline, record: Record | None = None) -> Proof | None:
    call = Call(proof.environment, deadline, proof.chained, record or Record())
    goals = read_method(cursor, proof.environment)(list(proof.goals), call)
    return None if goals is None else replace(proof, goals=tuple(goals), chained=(), cases=call.cases)


def _closed(proof: Proof, record: Record) -> Proof | None:
    """What is left must hold by assumption."""
    for goal in proof.goals:
        if goal.conclusion not in goal.premises:
            return None
        record.reduce(goal, [])
    return proof.outer or replace(proof, goals=(), chained=(), finished=True)


def _unfolded(proof: Proof, simps: SimpSet) -> Proof | None:
    record = simps.record
    normal = record.simplifier(simps).normal

    def rewritten(goal: Subgoal) -> list[Subgoal]:
        return [Subgoal(goal.params, tuple(map(normal, goal.premises)), normal(goal.conclusion))]

    try:
        goals = tuple(new for goal in proof.goals for new in record.rewrite(goal, partial(rewritten, goal)))
        chained = tuple(_while_frozen(normal, fact, record) for fact in proof.chained)
    except Looping:
        return None
    return replace(proof, goals=goals, chained=chained)


def _while_frozen(rewrite: Callable[[Term], Term], fact: Theorem, record: Record) -> Theorem:
    """The simplifier never meets a schematic variable, which it would confuse with those of its rules."""
    types: Types = {v: TypeVar(f"{v.name[1:]}.", v.sort) for v in type_vars_in(fact.statement) if v.name[0] == "?"}
    values: Values = {
        v: fresh_variable(v.name.lstrip("?"), subst_type(v.type, types)) for v in schematics(fact.statement)
    }

    def rewritten() -> Theorem:
        result = rewrite(fill(fact.statement, values, types))
        result = substitute(result, {new: subst_types(old, types) for old, new in values.items()})
        thawed = {new: old for old, new in types.items() if isinstance(new, TypeVar)}
        return Theorem(subst_types(result, thawed), fact.obligation)

    return record.rewrite_fact(Cited(fact, values, types), rewritten)


def _focused(proof: Proof, cursor: Cursor, record: Record) -> Proof | None:
    goals = split_conjunctions(proof.goals, record)
    written: list[str] = []
    if cursor.accept("for"):
        while not cursor.at_end:
            written.append(cursor.text())
    if not goals or len(written) > len(goals[0].params):
        return None
    goal, chosen = goals[0], [name for name in written if name != "_"]
    outside = fixed_names(goal)
    outside |= {variable.name for theorem in proof.chained for variable in frees(theorem.statement)}
    if len(set(chosen)) < len(chosen) or not outside.isdisjoint(chosen):
        raise Unsupported("a `subgoal for` that hides a variable of the subgoal")
    fixed = fixed_as(goal, written, proof.environment.variables, nameless=len(goal.params))
    inner = replace(with_params(goal, fixed), params=())
    record.reduce(goal, [inner], [Renamed(dict(zip(fixed, goal.params, strict=True)))])
    environment = proof.environment.fixing({variable.name: variable.type for variable in fixed})
    outer = Proof(proof.environment, tuple(goals[1:]), (), proof.outer)
    return Proof(environment, (inner,), proof.chained, outer)


def run_text(proof: Proof, text: str, deadline: Deadline) -> Proof | None:
    return run_commands(proof, commands_of(text), deadline)


@term_cache(512)
def commands_of(text: str) -> Sequence[Command]:
    try:
        return read_commands(Source(Path("proof"), text), depth=1)
    except InputError as error:
        raise Refused(error.cause) from error
