"""The call graph under a goal. A wrapper such as `sort xs = drain (build xs)` is seen through."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from contextlib import suppress
from itertools import count

from conjectures.chains.supplies import with_frees
from conjectures.statements import canonical, variables_for
from hol.backend import Context
from hol.definitions import DefinedBy, Origin
from hol.evaluation.instances import equation_at
from hol.evaluation.values import Untestable
from hol.logic import IF, LET, LOGICAL, mk_eq
from hol.terms import Const, Free, Term, beta_app, constants, head_name, mk_app, strip_app, substitute, type_of
from hol.types import dest_fun, is_fun


def _branches(constant: Const) -> bool:
    return constant.name == IF or ".case_" in constant.name


def function_of(call: Term) -> Const:
    head = strip_app(call)[0]
    if not isinstance(head, Const):
        raise TypeError(f"not a call: {call}")
    return head


def general(call: Term) -> Term:
    head, arguments = strip_app(call)
    return mk_app(head, variables_for(map(type_of, arguments)))


def with_their_functions(calls: Sequence[Term]) -> list[Term]:
    """With a variable for each argument that is no function. The calls share those that they shared."""
    data = dict.fromkeys(own for call in calls for own in strip_app(call)[1] if not is_fun(type_of(own)))
    variables = {own: Free(f"argument{number}.", type_of(own)) for number, own in enumerate(data)}
    return [mk_app(head, [variables.get(own, own) for own in arguments]) for head, arguments in map(strip_app, calls)]


def special(call: Term) -> Term:
    return canonical(with_their_functions([call])[0])


class Calls:
    def __init__(self, context: Context) -> None:
        self._context = context
        self._numbers = count()
        self._equations: dict[Const, list[tuple[Sequence[Term], Term]]] = {}
        self._below: dict[Const, list[Term]] = {}

    def is_own(self, function: Const) -> bool:
        definition = self._context.definition(function.name)
        return definition is not None and definition.origin is not Origin.LIBRARY

    def _clauses(self, function: Const) -> list[tuple[Sequence[Term], Term]]:
        if function not in self._equations:
            self._equations[function], definition = [], self._context.definition(function.name)
            if definition and definition.defined_by not in (DefinedBy.INDUCTIVE, DefinedBy.COINDUCTIVE):
                with suppress(Untestable):
                    found = (equation_at(function, clause) for clause in definition.clauses)
                    whole = (with_frees(mk_eq(mk_app(function, patterns), right)) for patterns, right in found)
                    sides = [strip_app(equation)[1] for equation in whole]
                    self._equations[function] = [(strip_app(left)[1], right) for left, right in sides]
        return self._equations[function]

    def is_wrapper(self, function: Const) -> bool:
        clauses = self._clauses(function) if self.is_own(function) else ()
        if len(clauses) != 1 or not all(isinstance(own, Free) for own in clauses[0][0]):
            return False
        return not any(own is function or _branches(own) for own in constants(clauses[0][1]))

    def within(self, term: Term, around: tuple[Const, ...] = ()) -> Iterator[Term]:
        """Each with all its arguments, and with variables for what is bound around it."""
        while is_fun(type_ := type_of(term)):
            term = beta_app(term, Free(f"bound{next(self._numbers)}.", dest_fun(type_)[0]))
        head, arguments = strip_app(term)
        if isinstance(head, Const) and (arguments or self.is_own(head)) and head.name not in (*LOGICAL, LET):
            yield from () if _branches(head) or self._context.is_constructed(term) else [term]
            if head not in around and self.is_wrapper(head):
                parameters, body = self._clauses(head)[0]
                body = substitute(body, dict(zip(parameters, arguments, strict=False)))
                for argument in arguments[len(parameters) :]:
                    body = beta_app(body, argument)
                yield from self.within(body, (*around, head))
                return
        for argument in arguments:
            yield from self.within(argument, around)

    def below(self, function: Const) -> list[Term]:
        """The calls in its clauses. Of the library's functions, only those on lists are looked into."""
        if function not in self._below:
            is_open = self.is_own(function) or function.name.startswith("List.")
            rights = [right for _, right in self._clauses(function)] if is_open else []
            self._below[function] = list(dict.fromkeys(call for right in rights for call in self.within(right)))
        return self._below[function]

    def reached_from(self, calls: Sequence[Term]) -> list[Const]:
        found = list(dict.fromkeys(map(function_of, calls)))
        for function in found:
            found += [own for own in dict.fromkeys(map(function_of, self.below(function))) if own not in found]
        return found

    def family(self, function: Const) -> list[Const]:
        """Those that it calls and that lead back to it. It is among them if it is recursive."""
        called = self.reached_from(self.below(function))
        return [own for own in called if any(head_name(call) == function.name for call in self._all_below(own))]

    def _all_below(self, function: Const) -> Iterator[Term]:
        return (call for own in (function, *self.reached_from(self.below(function))) for call in self.below(own))
