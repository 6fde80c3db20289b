"""The functions that a chain needs besides the goal's own. The theory may have one, such as `inorder`.

Otherwise it is `Missing`, and tests pretend that it is there.
"""

from __future__ import annotations

from collections.abc import Collection, Sequence
from contextlib import suppress
from functools import cached_property

from conjectures.chains.library import cons
from conjectures.pretending import Clause, Missing, Pretending, by_recursion
from conjectures.statements import canonical
from hol.backend import Context
from hol.evaluation.instances import equation_at
from hol.evaluation.values import Untestable
from hol.logic import dest_eq, mk_eq
from hol.operations import APPEND, CONS, NIL
from hol.terms import Const, Free, Term, constants, eta_normal, head_name, mk_app, schematics, strip_app, substitute
from hol.types import Type, match_type, mk_fun


def mentioned_by(terms: Sequence[Term]) -> set[str]:
    return {own.name for term in terms for own in constants(term)}


def with_frees(term: Term) -> Term:
    return substitute(term, {own: Free(f"{own.name[1:]}.", own.type) for own in schematics(term)})


def _spelling(clause: Term) -> Term:
    def plain(term: Term) -> Term:
        head, arguments = strip_app(term)
        if head_name(term) == APPEND and len(arguments) == 2 and head_name(front := arguments[0]) == CONS:
            first, rest = strip_app(front)[1]
            return cons(first, plain(arguments[1])) if head_name(rest) == NIL else term
        return mk_app(head, map(plain, arguments))

    return canonical(eta_normal(plain(with_frees(clause))))


class Supplies:
    def __init__(self, context: Context) -> None:
        self._real, self.context = context, Pretending(context)
        self._functions: dict[tuple[str, Type], Const] = {}

    @property
    def functions(self) -> Collection[Const]:
        return self._functions.values()

    def missing_from(self, statements: Sequence[Term]) -> list[Missing]:
        """Each after those that it calls."""
        needed, found = mentioned_by(statements), []
        for name, missing in reversed(self.context.missing.items()):
            if name in needed:
                needed |= mentioned_by(missing.clauses)
                found.append(missing)
        return found[::-1]

    def function(self, wish: str, type_: Type, result: Type, value: Clause) -> Const:
        """The theory's own with these clauses, or else a pretended one."""
        if (wish, type_) not in self._functions:
            constant = Const(f"missing.{wish}.{type_}", mk_fun([type_], result))
            missing = by_recursion(self.context, wish, constant, value)
            self._functions[wish, type_] = self._like(missing) or constant
            if self._functions[wish, type_] is constant:
                self.context.missing[constant.name] = missing
        return self._functions[wish, type_]

    @cached_property
    def _defined(self) -> list[Const]:
        equations = filter(None, (dest_eq(fact.statement) for fact in self._real.facts() if fact.is_simp))
        heads = (strip_app(left)[0] for left, _ in equations)
        return list({head.name: head for head in heads if isinstance(head, Const)}.values())

    def _like(self, missing: Missing) -> Const | None:
        for known in (own for own in self._defined if match_type(own.type, missing.constant.type, {})):
            own, definition = Const(known.name, missing.constant.type), self._real.definition(known.name)
            wanted = {_spelling(substitute(clause, {missing.constant: own})) for clause in missing.clauses}
            with suppress(Untestable):
                equations = (equation_at(own, clause) for clause in (definition.clauses if definition else ()))
                if {_spelling(mk_eq(mk_app(own, patterns), right)) for patterns, right in equations} == wanted:
                    return own
        return None
