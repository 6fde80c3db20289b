"""What a back end has read of a theory, as text that is equal when the terms are equal up to renaming.

A reading has a line for each mistake, for each goal and for each fact. What the back end does not reach is absent.
"""

from __future__ import annotations

from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from itertools import pairwise

from hol import logic
from hol.backend import Backend, State
from hol.definitions import Origin
from hol.draft import read_draft
from hol.errors import Unsupported
from hol.keywords import Role
from hol.outline import Place, Selection, read_header
from hol.source import Source
from hol.terms import Abs, App, Bound, Const, Free, Term, eta_normal
from hol.types import Type, TypeVar, base_name
from hol_engine.theory.structured import is_automatic
from prover.running.theories import with_goal_at_end

_STEPS = ("apply", "using", "unfolding", "defer", "prefer")
END = "the end"


@dataclass
class Reading:
    """`goals` and `facts` are by place; the facts at the end of the theory are under `END`."""

    mistakes: list[int] = field(default_factory=list)
    goals: dict[str, list[str]] = field(default_factory=dict)
    facts: dict[str, dict[str, list[str]]] = field(default_factory=dict)


def _prenex(term: Term) -> Term:
    """`A ==> (!!x. B x)` as `!!x. A ==> B x`. Pure takes them for the same, and shows either."""
    rule = logic.dest_rule(term)
    return logic.quantified(rule.params, logic.mk_rule([*map(_prenex, rule.premises)], rule.conclusion))


class _Names:
    """Numbers variables as they are met. Fixed ones keep their numbers from one term to the next."""

    def __init__(self, fixed: Mapping[object, int] | None = None) -> None:
        self.fixed = dict(fixed or {})
        self._schematic: dict[object, int] = {}

    def text(self, term: Term) -> str:
        self._schematic = {}
        return self._term(eta_normal(_prenex(term)))

    def _number(self, key: object, name: str) -> str:
        table = self._schematic if name.startswith("?") else self.fixed
        return f"{'?' * name.startswith('?')}{table.setdefault(key, len(table))}"

    def _type(self, type_: Type) -> str:
        if isinstance(type_, TypeVar):
            return "::".join([f"'{self._number(('type', type_.name), type_.name)}", *sorted(type_.sort)])
        name = base_name(type_.name)
        return f"{name}({' '.join(map(self._type, type_.args))})" if type_.args else name

    def _term(self, term: Term) -> str:
        if isinstance(term, App):
            return f"({' '.join(map(self._term, (term.head, *term.args)))})"
        if isinstance(term, Abs):
            return f"(%{self._type(term.type)}. {self._term(term.body)})"
        if isinstance(term, Bound):
            return f"#{term.index}"
        if isinstance(term, Const):
            name = logic.EQ if term.name == logic.META_EQ else term.name
            is_plain = name in logic.LOGICAL  # its type follows from its arguments'
            return name if is_plain else f"{name}:{self._type(term.type)}"
        return f"{'x' if isinstance(term, Free) else 'v'}{self._number(term.name, term.name)}:{self._type(term.type)}"


def goal_places(source: Source) -> Iterator[Place]:
    """Where the proof of each claim starts, every `sorry` and `oops`, and after each step up to an automatic one."""
    for block in read_draft(source, read_header(source), are_all_keywords=False):
        is_exact = True
        for before, command in pairwise(block.commands):
            is_exact &= not (before.keyword == "apply" and is_automatic(before))
            has_goal = before.role in (Role.STATEMENT, Role.CLAIM) or (is_exact and before.keyword in _STEPS)
            if (has_goal or command.keyword in ("sorry", "oops")) and not command.is_missing:
                yield Place(source.line_of(command.start), source.column_of(command.start))


def read(backend: Backend, source: Source, like: Reading | None = None) -> Reading:
    """With `like`, only the goals and the names of facts that it has."""
    probed, end = with_goal_at_end(source)
    places = [place for place in goal_places(probed) if like is None or _key(place, end) in like.facts]
    theory = backend.load_draft(probed, Selection(places=tuple(places) or (end,)), skip_proofs=True)
    reading = Reading([error.line or 0 for error in theory.errors if error.file == source.path])
    for goal in theory.goals:
        key = _key(goal.hole.place, end)
        try:
            state = goal.state()
        except Unsupported:
            continue
        names = _Names()
        reading.goals[key] = [
            *(f"goal {names.text(subgoal.term)}" for subgoal in state.subgoals),
            *(f"chained {names.text(fact)}" for fact in state.chained if fact is not logic.TRUE),
        ]
        wanted = like.facts.get(key, {}) if like else _fact_names(state, key)
        reading.facts[key] = {name: _fact(state, name, names) for name in wanted}
    return reading


def _key(place: Place, end: Place) -> str:
    return END if place == end else f"{place.line}:{place.column}"


def _fact_names(state: State, key: str) -> Collection[str]:
    origin = Origin.USER if key == END else Origin.PROOF
    names = (fact.name.partition("(")[0] for fact in state.context.facts() if fact.origin is origin)
    return dict.fromkeys(name for name in names if name != "this")


def _fact(state: State, name: str, goal_names: _Names) -> list[str]:
    """`True` is left out here and among chained facts: it is what Isabelle's side puts for a claim with a mistake."""
    statements = (fact.statement for fact in state.context.fact(name))
    return [_Names(goal_names.fixed).text(statement) for statement in statements if statement is not logic.TRUE]


def differences(engine: Reading, isabelle: Reading) -> Iterator[tuple[str, Sequence[str], Sequence[str]]]:
    """Where, what the engine has, and what Isabelle has. What the engine does not reach is no difference."""
    for line in engine.mistakes:
        if not any(other >= line for other in isabelle.mistakes if not _has_goal_between(isabelle, line, other)):
            yield f"{line}: a mistake", ["one"], []
    for key, goal in engine.goals.items():
        if key not in isabelle.goals:
            yield f"{key}: the goal", goal, ["none"]
        elif goal != isabelle.goals[key]:
            yield f"{key}: the goal", goal, isabelle.goals[key]
        else:
            for name, theorems in engine.facts[key].items():
                if theorems != isabelle.facts[key].get(name):
                    yield f"{key}: the fact {name}", theorems, isabelle.facts[key].get(name, [])


def _has_goal_between(reading: Reading, first: int, last: int) -> bool:
    """Isabelle may place a mistake on a later line of the command at whose start the engine places it."""
    return any(first <= int(key.partition(":")[0]) < last for key in reading.goals if key != END)
