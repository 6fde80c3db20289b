"""Finds the recursive calls of some clauses, and shows that they end.

A measure is a place among a function's arguments, ordered by containment or by size. Calls end if the measures
descend in some order of priority, as Isabelle's `fun` requires; for `termination`, size change is tried too.
"""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from enum import Enum
from functools import reduce
from itertools import islice, product

from hol import logic
from hol.deadline import Deadline
from hol.logic import Subgoal, mk_eq, mk_member, mk_not
from hol.terms import Abs, App, Const, Free, Term, beta_app, head_name, mk_abs, mk_app, strip_app, subterms, type_of
from hol.types import BOOL, INT, NAT, Type, TypeCon, mk_fun, strip_fun
from hol_engine import names
from hol_engine.confirmation import Confirmation
from hol_engine.environment import Environment
from hol_engine.methods.classical import Reasoner
from hol_engine.methods.numerals import mk_operation
from hol_engine.methods.proofs import Proof
from hol_engine.methods.simplifier import Looping, SimpSet
from hol_engine.scope import CONSTRUCTOR_OF, DATATYPES, FACTS, Scope, Split, Theorem
from hol_engine.syntax.cases import constructors_at, fresh_variable
from hol_engine.theory.patterns import is_proper_part

_MOST_ASSIGNMENTS = 2000
_MOST_GRAPHS = 2000
# The position of the function and of the collection whose elements it is applied to.
_OVER_ELEMENTS = {
    "List.list.map": (0, 1),
    "List.filter": (0, 1),
    "List.list.list_all": (0, 1),
    "List.list_ex": (0, 1),
    "List.foldr": (0, 1),
    "List.fold": (0, 1),
    "List.takeWhile": (0, 1),
    "List.dropWhile": (0, 1),
    "Set.image": (0, 1),
    names.BALL: (1, 0),
    names.BEX: (1, 0),
}


@dataclass(frozen=True, eq=False)
class RecursiveCall:
    caller: Term
    patterns: tuple[Term, ...]
    callee: Term
    arguments: tuple[Term, ...]
    variables: tuple[Free, ...]
    conditions: tuple[Term, ...]


def calls_in(
    caller: Term, patterns: Sequence[Term], body: Term, arities: Mapping[Term, int], scope: Scope
) -> list[RecursiveCall]:
    """Inner calls first, each with the conditions under which its value matters."""

    def visit(term: Term, variables: tuple[Free, ...], conditions: tuple[Term, ...]) -> Iterator[RecursiveCall]:
        if not any(part in arities for part in subterms(term)):
            return
        head, args = strip_app(term)
        name = head.name if isinstance(head, Const) else ""

        def under(function: Term, new: Sequence[Free], *assumed: Term) -> Iterator[RecursiveCall]:
            return visit(reduce(beta_app, new, function), (*variables, *new), (*conditions, *assumed))

        def variable_of(function: Term) -> Free:
            return fresh_variable(
                function.hint if isinstance(function, Abs) else "x", strip_fun(type_of(function))[0][0]
            )

        def plainly(parts: Sequence[Term]) -> Iterator[RecursiveCall]:
            return (call for part in parts for call in visit(part, variables, conditions))

        if isinstance(term, Abs) or len(args) < arities.get(head, 0):
            yield from under(term, [variable_of(term)])
        elif name == logic.IF and len(args) == 3:
            yield from (*plainly(args[:1]), *under(args[1], (), args[0]), *under(args[2], (), mk_not(args[0])))
        elif name == logic.LET and len(args) == 2:
            x = variable_of(args[1])
            yield from (*plainly(args[:1]), *under(args[1], [x], mk_eq(x, args[0])))
        elif (found := scope.constructors_under(name)) and len(args) == len(found.datatype.constructors) + 1:
            yield from plainly(args[-1:])
            for constructor, branch in zip(constructors_at(scope, type_of(args[-1])), args, strict=False):
                fields = [fresh_variable("x", field) for field in strip_fun(constructor.type)[0]]
                yield from under(branch, fields, mk_eq(args[-1], mk_app(constructor, fields)))
        elif name in _OVER_ELEMENTS and len(args) >= 2:
            function, collection = (args[position] for position in _OVER_ELEMENTS[name])
            x, type_ = variable_of(function), type_of(collection)
            elements = (
                collection
                if type_.name == names.SET
                else App(Const(names.LIST_SET, mk_fun([type_], names.set_of(x.type))), collection)
            )
            yield from (*plainly([collection, *args[2:]]), *under(function, [x], mk_member(x, elements)))
        else:
            yield from plainly(args)
            if head in arities:
                yield RecursiveCall(caller, tuple(patterns), head, args[: arities[head]], variables, conditions)

    return list(visit(body, (), ()))


class Change(Enum):
    LESS = "less"
    SAME_OR_LESS = "same or less"
    NOT_LESS = "seen not to shrink"
    UNKNOWN = "unknown"


@dataclass(frozen=True, slots=True)
class Measure:
    """Containment at `position`, or else the number that `size` gives for the arguments."""

    position: int = 0
    size: Term | None = None


_Arcs = frozenset[tuple[Measure, Measure, bool]]  # from, to, and whether it shrinks


class Termination:
    def __init__(
        self,
        calls: Sequence[RecursiveCall],
        environment: Environment,
        deadline: Deadline,
        lemmas: Sequence[Theorem] = (),
    ) -> None:
        self._calls = calls
        self._scope = environment.scope
        self._deadline = deadline
        self._lemmas = (
            [*lemmas, *environment.named("termination_simp")]
            if calls and self._scope.has(FACTS, "termination_simp")
            else lemmas
        )
        self._changes: dict[tuple[RecursiveCall, Measure, Measure], Change] = {}
        self._arguments = {call.caller: call.patterns for call in calls} | {
            call.callee: call.arguments for call in calls
        }
        self.used: set[Theorem] = set()
        self.is_doubtful = False  # some comparison was beyond the engine, so a failure says nothing of Isabelle

    def _places(self, function: Term) -> list[Measure]:
        return [Measure(position) for position in range(len(self._arguments[function]))]

    def by_containment(self) -> bool:
        return self._descends(self._calls, {function: self._places(function) for function in self._arguments})

    def by_priority(self, extra: Sequence[Term] = ()) -> bool:
        """`extra` are further measures of a function that is defined alone."""
        given = [Measure(size=size) for size in extra]
        return self.by_containment() or self._descends(
            self._calls, {f: [*self._places(f), *given, *self._sizes(f)] for f in self._arguments}
        )

    def _sizes(self, function: Term) -> list[Measure]:
        variables = [fresh_variable("x", type_of(argument)) for argument in self._arguments[function]]
        sizes = [size for variable in variables if (size := self._size(variable, variable.type))]
        return [Measure(size=reduce(lambda body, x: mk_abs(x, body), reversed(variables), size)) for size in sizes]

    def _size(self, term: Term, type_: Type) -> Term | None:
        if type_ is INT:
            return App(Const(names.TO_NAT, mk_fun([INT], NAT)), App(Const(names.ABS, mk_fun([INT], INT)), term))
        if isinstance(type_, TypeCon) and type_.name == names.PROD:
            parts = (
                App(Const(f"Product_Type.prod.{s}", mk_fun([type_], t)), term)
                for s, t in zip(("fst", "snd"), type_.args, strict=True)
            )
            sizes = [size for part in parts if (size := self._size(part, type_of(part)))]
            self.is_doubtful = True
            return reduce(lambda a, b: mk_operation(names.PLUS, a, b), sizes) if sizes else None
        is_sized = self._scope.get(DATATYPES, type_.name) and type_ is not BOOL
        # Isabelle also measures what a container holds.
        self.is_doubtful |= isinstance(type_, TypeCon) and any(isinstance(a, TypeCon) for a in type_.args)
        return term if type_ is NAT else App(Const(names.SIZE, mk_fun([type_], NAT)), term) if is_sized else None

    def _descends(self, calls: Sequence[RecursiveCall], measures: Mapping[Term, Sequence[Measure]]) -> bool:
        for cycle in _cycles(calls):
            functions = list(dict.fromkeys(call.caller for call in cycle))
            for choice in islice(product(*(measures[function] for function in functions)), _MOST_ASSIGNMENTS):
                chosen = dict(zip(functions, choice, strict=True))
                changes = (self._change(call, chosen[call.caller], chosen[call.callee]) for call in cycle)
                if all(change in (Change.LESS, Change.SAME_OR_LESS) for change in changes):
                    rest = [c for c in cycle if self._change(c, chosen[c.caller], chosen[c.callee]) is not Change.LESS]
                    if len(rest) < len(cycle):
                        break
            else:
                return False
            if not self._descends(rest, measures):
                return False
        return True

    def by_size_change(self) -> bool:
        """Every endless chain of calls would shrink some argument without end."""
        measures = {f: [*self._places(f), *self._sizes(f)] for f in self._arguments}
        steps = set()
        for call in self._calls:
            changes = {(a, b): self._change(call, a, b) for a in measures[call.caller] for b in measures[call.callee]}
            arcs = frozenset(
                (a, b, c is Change.LESS) for (a, b), c in changes.items() if c in (Change.LESS, Change.SAME_OR_LESS)
            )
            steps.add((call.caller, call.callee, arcs))

        def composed(first: _Arcs, second: _Arcs) -> _Arcs:
            arcs = {(a, c, s or t) for a, b, s in first for middle, c, t in second if b == middle}
            return frozenset((a, c, strict) for a, c, strict in arcs if strict or (a, c, True) not in arcs)

        graphs, fresh = set(steps), set(steps)
        while fresh and len(graphs) < _MOST_GRAPHS:
            self._deadline.check()
            fresh = {
                (f, h, composed(one, two)) for f, g, one in fresh for start, h, two in steps if g is start
            } - graphs
            graphs |= fresh
        loops = (arcs for f, g, arcs in graphs if f is g and composed(arcs, arcs) == arcs)
        return not fresh and all(any(a == b and strict for a, b, strict in arcs) for arcs in loops)

    def _change(self, call: RecursiveCall, before: Measure, after: Measure) -> Change:
        if (call, before, after) not in self._changes:
            if before.size is None or after.size is None:
                both = before.size is None and after.size is None
                change = (
                    self._containment(call, call.arguments[after.position], call.patterns[before.position])
                    if both
                    else Change.UNKNOWN
                )
            else:
                change = self._comparison(
                    call, reduce(beta_app, call.arguments, after.size), reduce(beta_app, call.patterns, before.size)
                )
            self._changes[call, before, after] = change
        return self._changes[call, before, after]

    def _containment(self, call: RecursiveCall, part: Term, pattern: Term, depth: int = 0) -> Change:
        """A value is above its constructor's fields, their elements, and their results if they are functions."""
        if part is pattern:
            return Change.SAME_OR_LESS
        head = strip_app(part)[0]
        if is_proper_part(part, pattern) or (isinstance(head, Free) and is_proper_part(head, pattern)):
            return Change.LESS
        for condition in call.conditions if depth < len(call.conditions) else ():
            whole = None
            if (member := logic.args_of(logic.MEMBER, 2, condition)) and member[0] is part:
                whole = (logic.args_of(names.LIST_SET, 1, member[1]) or [None])[0]
            elif (sides := logic.dest_eq(condition)) and part in strip_app(sides[1])[1]:
                whole = sides[0] if self._scope.get(CONSTRUCTOR_OF, head_name(sides[1])) else None
            if whole is not None and self._containment(call, whole, pattern, depth + 1) is not Change.UNKNOWN:
                return Change.LESS
        return Change.UNKNOWN

    def _comparison(self, call: RecursiveCall, new: Term, old: Term) -> Change:
        for change, relation, sides in (
            (Change.LESS, names.LESS, (new, old)),
            (Change.SAME_OR_LESS, names.LESS_EQ, (new, old)),
            (Change.NOT_LESS, names.LESS_EQ, (old, new)),
        ):
            goal = Subgoal(call.variables, call.conditions, mk_app(Const(relation, mk_fun([NAT, NAT], BOOL)), sides))
            confirmation = Confirmation(Proof(Environment(self._scope), (goal,)))
            simps = SimpSet(self._scope, self._deadline, confirmation.record, self._lemmas)
            try:
                if not Reasoner(simps, [Split(logic.IF, False)], (), (), ()).auto(goal):
                    self.used |= confirmation.facts_used(self._deadline)
                    return change
            except Looping:
                continue
        self.is_doubtful = True
        return Change.UNKNOWN


def _cycles(calls: Sequence[RecursiveCall]) -> list[list[RecursiveCall]]:
    """The calls within each strongly connected part of the call graph."""
    if all(call.caller is call.callee for call in calls):
        parts = [{function} for function in dict.fromkeys(call.caller for call in calls)]
    else:
        import networkx

        parts = list(
            networkx.strongly_connected_components(networkx.DiGraph((call.caller, call.callee) for call in calls))
        )
    return list(filter(None, ([call for call in calls if {call.caller, call.callee} <= part] for part in parts)))
