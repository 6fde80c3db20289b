"""Statements for any value of an accumulator, from one for its first value. Testing has to choose among them.

    sum (clip xs []) <= 9 * length xs      sum (clip xs acc) <= 9 * length xs + sum acc
    loop n 0 1 = fib n                     loop n (fib k) (fib (Suc k)) = fib (n + k)
    run (code e) [] = Some [value e]       run (code e @ rest) acc = run rest ([value e] @ acc)
"""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from itertools import product

from conjectures.chains.calls import function_of
from conjectures.top_down import fresh_variable
from hol.backend import Context
from hol.definitions import DefinedBy
from hol.evaluation.values import LIST
from hol.logic import EQ, Subgoal, mk_eq, mk_rule
from hol.operations import APPEND, LESS, LESS_EQ, NIL, PLUS, joiner_of, operation, successor
from hol.terms import App, Const, Free, Term, frees, head_name, mk_app, strip_app, substitute, subterms, type_of
from hol.types import INT, NAT

Starts = Mapping[Free, Term]

_MOST_STARTS = 3
_JOINS = (PLUS, "Groups.times_class.times", "Orderings.ord_class.max", "Orderings.ord_class.min")


@dataclass(frozen=True, slots=True)
class Widened:
    """With the `starts` for its new variables, it says about the same as the goal."""

    statement: Term
    starts: Starts
    loop: Const | None  # the function whose recursion proves it, if the usual inductions would not do


def _calls(side: Term, context: Context) -> Iterator[App]:
    """Of recursive functions."""
    for call in (part for part in subterms(side) if isinstance(part, App) and not part.loose and frees(part)):
        definition = context.definition(name) if (name := head_name(call)) else None
        if definition and definition.defined_by in (DefinedBy.FUN, DefinedBy.PRIMREC):
            yield call


def _fixed_places(call: App) -> list[int]:
    return [index for index, argument in enumerate(call.args) if not frees(argument)]


def _with(call: App, changes: Mapping[int, Term]) -> Term:
    return mk_app(call.head, [changes.get(index, argument) for index, argument in enumerate(call.args)])


def _allowing_for_it(goal: Subgoal, side: Term, other: Term, call: App) -> Iterator[tuple[Term, Term, Starts]]:
    """What the accumulator holds already is joined to the other side."""
    if type_of(side) in (NAT, INT):
        for index in (own for own in _fixed_places(call) if type_of(call.args[own]) is type_of(call)):
            accumulator = fresh_variable(goal.body, call)
            general, held = (substitute(side, {call: own}) for own in (_with(call, {index: accumulator}), accumulator))
            yield from ((general, operation(join, other, held), {accumulator: call.args[index]}) for join in _JOINS)


def _midway(goal: Subgoal, side: Term, other: Term, call: App) -> Iterator[tuple[Term, Term, Starts]]:
    """A loop that counts down has made `k` rounds. Its other arguments are counters, or values of the other side."""
    places = _fixed_places(call)
    if side is not call or not 1 < len(places) <= _MOST_STARTS:
        return
    for rounds in (own for own in call.args if own in frees(other) and type_of(own) is NAT):
        done = fresh_variable(goal.body, rounds)
        counts = [done, successor(done), successor(successor(done))]
        values = [*counts[:2], *(substitute(other, {rounds: own}) for own in counts)]
        later = substitute(other, {rounds: operation(PLUS, rounds, done)})
        for chosen in product(*([own for own in values if type_of(own) is type_of(call.args[i])] for i in places)):
            yield _with(call, dict(zip(places, chosen, strict=True))), later, {done: Const("0", NAT)}


def _continued(goal: Subgoal, side: Term, other: Term, call: App) -> Iterator[tuple[Term, Term, Starts]]:
    """A machine runs a list that another function has made, and then goes on with the rest from the state reached."""
    made = [i for i, own in enumerate(call.args) if frees(own) and head_name(own) and type_of(own).name == LIST]
    for program, index in product(made, _fixed_places(call)) if side is call else ():
        rest, start = fresh_variable(goal.body, call.args[program]), call.args[index]
        state = fresh_variable(mk_rule([mk_eq(rest, rest)], goal.body), start)
        starts: Starts = {rest: Const(NIL, rest.type), state: start}
        general = _with(call, {program: operation(APPEND, call.args[program], rest), index: state})
        join = joiner_of(state.type)
        for reached in (own for own in subterms(other) if not own.loose and frees(own) and type_of(own) is state.type):
            joined = [operation(join, reached, state), operation(join, state, reached)] if join else []
            for value in dict.fromkeys([substitute(reached, {start: state}), *joined]):
                yield general, _with(call, {program: rest, index: value}), starts


def widenings(goal: Subgoal, context: Context) -> Iterator[Widened]:
    relation, sides = strip_app(goal.conclusion)
    if head_name(relation) not in (EQ, LESS_EQ, LESS):
        return
    ways = (_allowing_for_it, _midway, _continued) if head_name(relation) == EQ else (_allowing_for_it,)
    for way, step in product(ways, (1, -1)):
        side, other = sides[::step]
        for call in _calls(side, context):
            for general, value, starts in way(goal, side, other, call):
                claim = mk_app(relation, [general, value][:: step if way is _allowing_for_it else 1])
                yield Widened(mk_rule(goal.premises, claim), starts, function_of(call) if way is _midway else None)
