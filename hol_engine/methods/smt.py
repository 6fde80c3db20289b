"""First-order problems for Z3.

Every type is a sort of its own and every constant uninterpreted, so that what Z3 refutes is contradictory in HOL,
whatever the unspecified values are. With `arithmetic`, nat and int are Z3's integers instead: nat's values are not
negative, its subtraction stops at 0, and division has its meaning only for a positive numeral.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import islice

from hol import logic
from hol.deadline import Deadline
from hol.logic import Subgoal, dest_binder, dest_number, mk_member
from hol.terms import (
    Abs,
    App,
    Const,
    Free,
    Term,
    Var,
    beta_app,
    constants,
    instantiate,
    schematics,
    strip_app,
    subst_types,
    subterms,
    type_of,
)
from hol.types import BOOL, INT, NAT, Type, match_type, type_vars
from hol_engine import names
from hol_engine.matching import Types, occurs, sorts_hold
from hol_engine.methods.safe_steps import element_of
from hol_engine.syntax.cases import fresh_variable

_MOST_INSTANCES = 4
_CONNECTIVES = {
    logic.NOT: "(not {0})", logic.CONJ: "(and {0} {1})", logic.META_CONJ: "(and {0} {1})", logic.DISJ: "(or {0} {1})",
    logic.IMP: "(=> {0} {1})", logic.META_IMP: "(=> {0} {1})", logic.EQ: "(= {0} {1})", logic.META_EQ: "(= {0} {1})",
    logic.IF: "(ite {0} {1} {2})", logic.TRUE.name: "true", logic.FALSE.name: "false",
}  # fmt: skip
_NUMBERS = {
    names.PLUS: "(+ {0} {1})", names.TIMES: "(* {0} {1})", names.MINUS: "(- {0} {1})", names.UMINUS: "(- {0})",
    names.SUC: "(+ {0} 1)", names.LESS: "(< {0} {1})", names.LESS_EQ: "(<= {0} {1})", names.DIV: "(div {0} {1})",
    names.MOD: "(mod {0} {1})", names.MAX: "(ite (<= {0} {1}) {1} {0})", names.MIN: "(ite (<= {0} {1}) {0} {1})",
}  # fmt: skip
_MONUS = "(ite (<= {1} {0}) (- {0} {1}) 0)"


class _HigherOrder(Exception):
    pass


class _Translation:
    def __init__(self, arithmetic: bool) -> None:
        self._arithmetic = arithmetic
        self._symbols: dict[object, str] = {}
        self.declarations: list[str] = []

    def _sort(self, type_: Type) -> str:
        if type_ is BOOL or (self._arithmetic and type_ in (NAT, INT)):
            return "Bool" if type_ is BOOL else "Int"
        if type_ not in self._symbols:
            self._symbols[type_] = f"T{len(self._symbols)}"
            self.declarations.append(f"(declare-sort {self._symbols[type_]} 0)")
        return self._symbols[type_]

    def _call(self, key: object, term: Term, args: Sequence[Term], bound: dict[Term, str]) -> str:
        if key not in self._symbols:
            sorts, result = [self._sort(type_of(arg)) for arg in args], self._sort(type_of(term))
            name = self._symbols[key] = f"f{len(self._symbols)}"
            self.declarations.append(f"(declare-fun {name} ({' '.join(sorts)}) {result})")
            if self._arithmetic and type_of(term) is NAT:
                variables = " ".join(f"(x{i} {sort})" for i, sort in enumerate(sorts))
                value = f"({name} {' '.join(f'x{i}' for i in range(len(sorts)))})"
                self.declarations.append(
                    f"(assert (forall ({variables}) (>= {value} 0)))" if sorts else f"(assert (>= {name} 0))"
                )
        return (
            f"({self._symbols[key]} {' '.join(self.term(arg, bound) for arg in args)})" if args else self._symbols[key]
        )

    def quantified(self, word: str, variables: Sequence[Free | Var], body: Term, bound: dict[Term, str]) -> str:
        inner = dict(bound)
        inner.update((variable, f"v{len(bound) + i}") for i, variable in enumerate(variables))
        text = self.term(body, inner)
        for variable in variables:
            if self._arithmetic and variable.type is NAT:
                text = f"({'=>' if word == 'forall' else 'and'} (>= {inner[variable]} 0) {text})"
        return (
            f"({word} ({' '.join(f'({inner[v]} {self._sort(v.type)})' for v in variables)}) {text})"
            if variables
            else text
        )

    def term(self, term: Term, bound: dict[Term, str]) -> str:
        head, args = strip_app(term)
        if term in bound:
            return bound[term]
        if isinstance(term, Abs):
            if any(occurs(variable, term) for variable in bound):
                raise _HigherOrder
            return self._call(term, term, (), bound)
        if not isinstance(head, Const):
            if isinstance(term, App):
                return self._call(("apply", type_of(term.fun)), term, (term.fun, term.arg), bound)
            return self._call(term, term, (), bound)
        if head.name in (logic.ALL, logic.META_ALL, logic.EX) and (binder := dest_binder(head.name, term)):
            x = fresh_variable("x", binder.type)
            return self.quantified(
                "exists" if head.name == logic.EX else "forall", [x], instantiate(binder.body, x), bound
            )
        if head.name in (names.BALL, names.BEX) and len(args) == 2:
            x, is_all = element_of(args[0]), head.name == names.BALL
            body = logic.mk_connective(logic.IMP if is_all else logic.CONJ, mk_member(x, args[0]), beta_app(args[1], x))
            return self.quantified("forall" if is_all else "exists", [x], body, bound)
        if head.name == logic.LET and len(args) == 2:
            return self.term(beta_app(args[1], args[0]), bound)
        template = _CONNECTIVES.get(head.name) or (self._arithmetic and self._numeric(head, args))
        if template and len(args) == sum(f"{{{i}}}" in template for i in range(3)):
            return template.format(*(self.term(arg, bound) for arg in args))
        return self._call((head, len(args)), term, args, bound)

    @staticmethod
    def _numeric(head: Const, args: Sequence[Term]) -> str | None:
        type_ = type_of(args[0]) if args else head.type
        if type_ not in (NAT, INT) or (head.name in (names.DIV, names.MOD) and not (args and dest_number(args[-1]))):
            return None
        return (
            head.name
            if head.name.isdecimal()
            else _MONUS
            if head.name == names.MINUS and type_ is NAT
            else _NUMBERS.get(head.name)
        )


def monomorphic(statement: Term, present: Sequence[Const]) -> Iterator[Term]:
    """The instances of a polymorphic fact at the types of the constants in the problem."""
    atoms = [term for term in subterms(statement) if isinstance(term, Const | Var | Abs)]
    wanted = {variable for atom in atoms for variable in type_vars(atom.type) if variable.name[0] == "?"}
    own = sorted(constants(statement), key=lambda constant: constant.name in logic.LOGICAL)

    def extended(types: Types) -> Iterator[Types]:
        unsettled = (c for c in own if not all(v in types or v not in wanted for v in type_vars(c.type)))
        if len(types) == len(wanted):
            yield types
        for constant in islice(unsettled, 2):
            for other in present:
                more = dict(types)
                if other.name == constant.name and match_type(constant.type, other.type, more):
                    yield from extended(more)

    instances = (subst_types(statement, types) for types in islice(extended({}), 30) if sorts_hold(types))
    return islice(dict.fromkeys(instances), _MOST_INSTANCES)


def unsatisfiable_core(
    goal: Subgoal, facts: Sequence[Term], arithmetic: bool, deadline: Deadline, seconds: float
) -> list[int] | None:
    """The indices of facts that suffice for `goal`, if Z3 finds a proof."""
    import z3

    given = [*goal.premises, logic.mk_not(goal.conclusion)]
    present = list(dict.fromkeys(c for term in given for c in constants(term)))
    for _ in range(2):
        instances = [list(monomorphic(fact, present)) for fact in facts]
        present = list(dict.fromkeys([*present, *(c for own in instances for term in own for c in constants(term))]))
    translation, assertions = _Translation(arithmetic), []
    for label, terms in [*enumerate(instances), ("goal", given)]:
        assertions.append(f"(declare-const fact_{label} Bool)")
        for term in terms:
            try:
                assertions.append(
                    f"(assert (=> fact_{label} {translation.quantified('forall', schematics(term), term, {})}))"
                )
            except _HigherOrder:
                continue
    context = z3.Context()
    solver = z3.SimpleSolver(ctx=context)
    # With `ctrl_c`, Z3 takes the signal for itself while it works, and the user's Ctrl-C is lost.
    solver.set(timeout=max(int(1000 * min(seconds, deadline.remaining)), 1), ctrl_c=False)
    solver.from_string("\n".join([*translation.declarations, *assertions, "(assert fact_goal)"]))
    labels = [z3.Bool(f"fact_{index}", context) for index in range(len(facts))]
    with deadline.on_cancel(context.interrupt):
        outcome = solver.check(*labels)
    deadline.check()
    if outcome != z3.unsat:
        return None
    # `str` of a term goes through one printer that all threads share.
    core = {label.get_id() for label in solver.unsat_core()}
    return [index for index, label in enumerate(labels) if label.get_id() in core]
