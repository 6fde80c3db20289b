"""`prove explore`: the laws that can be found and proved about a theory's functions."""

from __future__ import annotations

from argparse import Namespace
from collections.abc import Sequence
from contextlib import closing, suppress

from hol.backend import Goal, State
from hol.deadline import Deadline, Expired
from hol.definitions import DefinedBy, Origin
from hol.errors import Rejected
from hol.evaluation.testing import Tester
from hol.faults import Faults
from hol.outline import Selection
from hol.script import Lemma
from hol.source import Source
from hol.terms import Const, Term, constants
from hol.types import TypeVar, subst_type, type_vars
from proof_search.extracting import script_of
from proof_search.moves import MOVES
from proof_search.parallel import CORES
from proof_search.scheduler import BestFirst, Means
from prover.cli import ALL_PROVED
from prover.commands.inputs import open_goals, sources_of
from prover.reporting.console import Console, describe_assumption
from prover.running.backends import Backends
from prover.running.theories import with_goal_at_end

_SHARE_FOR_SEARCH = 0.7


def run(arguments: Namespace, backends: Backends, console: Console) -> int:
    for source in sources_of(arguments):
        extended, end = with_goal_at_end(source)
        for goal, state in open_goals(extended, Selection(places=(end,)), arguments, backends, console):
            count = _explore(goal, state, source, Deadline(arguments.timeout), console)
            console.note(f"{source.path}: {count} laws proved")
    return ALL_PROVED


def _functions(state: State) -> list[Term]:
    """The user's functions, the latest first, each at one type."""
    functions: dict[str, Term] = {}
    for fact in reversed(state.context.facts()):
        for constant in constants(fact.statement) if fact.name.partition("(")[0].endswith((".simps", "_def")) else ():
            definition = state.context.definition(constant.name)
            if definition and definition.origin is Origin.USER and definition.defined_by is not DefinedBy.INDUCTIVE:
                fixed = {variable: TypeVar("'a", variable.sort) for variable in type_vars(constant.type)}
                functions.setdefault(constant.name, Const(constant.name, subst_type(constant.type, fixed)))
    return list(functions.values())


def _laws(state: State, faults: Faults, deadline: Deadline) -> Sequence[Lemma]:
    moves = dict.fromkeys(name for name in MOVES if name != "hammer")
    threads = CORES if state.is_parallel else 1
    means = Means(moves, None, Tester(state.context), lambda *_: None, 0, threads, faults, word="Conjecture")
    with closing(BestFirst(state, means, _functions(state))) as search:
        with suppress(Expired), deadline.within(deadline.remaining * _SHARE_FOR_SEARCH) as limit:
            search.solve(limit)
        proved = [lemma.statement for lemma in search.resources.lemmas.proved]
        return script_of(search, (), deadline, also=proved).lemmas


def _explore(goal: Goal, state: State, source: Source, deadline: Deadline, console: Console) -> int:
    faults, texts = Faults(), list[str]()
    laws = _laws(state, faults, deadline)
    for fault in faults.noted:
        console.fault(str(source.path), fault)
    for lemma in laws:
        try:
            assumes = goal.replay(f"using {lemma.name} by simp", [*texts, lemma.text()], Deadline(60))
        except Rejected:
            continue
        texts.append(lemma.text())
        if console.as_json:
            described = [describe_assumption(assumption) for assumption in assumes]
            console.json(
                {
                    "file": str(source.path),
                    "name": lemma.name,
                    "statement": lemma.statement,
                    "lemma": texts[-1],
                    "assumes": described,
                }
            )
        else:
            console.out("".join([texts[-1], *(f"\n  (* assumes {describe_assumption(a)} *)" for a in assumes), "\n"]))
    return len(texts)
