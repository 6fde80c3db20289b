"""`primrec`, `fun`, and `function` with `termination`.

A function's equations become facts only when they cannot contradict each other: the patterns do not overlap, no
variable is loose, and the recursion ends or is owed as an obligation.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

from hol.deadline import Deadline
from hol.definitions import DefinedBy, Definition, Fact
from hol.errors import Unsupported
from hol.logic import ALL, mk_eq, mk_member, mk_rule, quantified
from hol.terms import App, Const, Free, Term, frees, mk_app, strip_app, substitute, type_of, type_vars_in
from hol.types import BOOL, Type, TypeCon, mk_fun, type_vars
from hol_engine import names
from hol_engine.cursor import Cursor
from hol_engine.matching import occurs
from hol_engine.scope import CONGRUENCES, DEFINITIONS, TERMINATION_RULES, Obligation, TerminationRule, unsupported
from hol_engine.syntax.trees import Refused
from hol_engine.theory.builder import Builder, Label, Specification, family_name, head_of_equation, theorem
from hol_engine.theory.calls import RecursiveCall, calls_in
from hol_engine.theory.obligations import Joint
from hol_engine.theory.patterns import Subtraction, check_patterns, overlap
from hol_engine.theory.termination import Termination
from hol_engine.tuples import injected, mk_pair, sum_of
from hol_engine.tuples import mk_tuple as mk_tuple


@dataclass(frozen=True, slots=True)
class Clause:
    """One that the user left out has no body, and serves only the induction rule."""

    function: Term
    patterns: tuple[Term, ...]
    body: Term | None
    number: int

    @property
    def variables(self) -> list[Free]:
        return [variable for pattern in self.patterns for variable in frees(pattern)]


def check_closed(function: Term, bound: Sequence[Term], body: Term, known: Sequence[Term]) -> None:
    allowed = {*known, *(variable for pattern in bound for variable in frees(pattern))}
    if loose := [variable for variable in frees(body) if variable not in allowed]:
        raise Refused(f"the variable `{loose[0].name}` occurs only on the right side")
    if extra := type_vars_in(body) - set(type_vars(type_of(function))):
        raise Unsupported(f"a definition whose right side alone has the type variable {extra.pop()}")


def _clauses(builder: Builder, specification: Specification, pattern_error: type[Exception]) -> list[Clause]:
    clauses: list[Clause] = []
    for number, formula in enumerate(specification.formulas):
        function, patterns, body = head_of_equation(formula)
        if function not in specification.variables or not patterns:
            raise Refused("a clause must apply the function that it defines to patterns")
        if any(variable in specification.variables for pattern in patterns for variable in frees(pattern)):
            raise Refused("the function occurs in its own pattern")
        if any(other.function is function and len(other.patterns) != len(patterns) for other in clauses):
            raise Refused("the clauses have different numbers of arguments")
        check_patterns(patterns, builder.scope, pattern_error)
        check_closed(function, patterns, body, specification.variables)
        clauses.append(Clause(function, patterns, body, number))
    if {clause.function for clause in clauses} != set(specification.variables):
        raise Refused("a function has no clause")
    return clauses


def _overlapping(clauses: Sequence[Clause]) -> bool:
    pairs = ((a, b) for index, a in enumerate(clauses) for b in clauses[:index] if a.function is b.function)
    return any(all(map(overlap, a.patterns, b.patterns)) for a, b in pairs)


def _in_order(builder: Builder, clauses: Sequence[Clause], pattern_error: type[Exception]) -> list[Clause]:
    """Each clause without what earlier ones cover, and then the cases that none covers."""
    arities = {clause.function: clause.patterns for clause in clauses}
    missing = [
        Clause(f, tuple(Free(f"a{i}_", type_of(p)) for i, p in enumerate(own)), None, number)
        for number, (f, own) in enumerate(arities.items(), len(clauses))
    ]
    result = []
    for index, clause in enumerate([*clauses, *missing]):
        subtraction = Subtraction(builder.scope, [*clause.patterns, *([clause.body] if clause.body else []), *arities])
        earlier = [other.patterns for other in clauses[:index] if other.function is clause.function]
        steps = subtraction.remainder(clause.patterns, earlier)
        if clause.body and not steps:
            raise pattern_error("a clause is redundant: those before it cover all its cases")
        for step in steps:
            patterns = tuple(substitute(pattern, step) for pattern in clause.patterns)
            result.append(
                Clause(clause.function, patterns, clause.body and substitute(clause.body, step), clause.number)
            )
    return result


class Recursion:
    """Functions whose constants are declared, and whose equations wait for `admit`."""

    def __init__(
        self, builder: Builder, specification: Specification, clauses: Sequence[Clause], kind: DefinedBy
    ) -> None:
        self._builder = builder
        self._labels = specification.labels
        self._kind = kind
        constants = builder.add_constants(specification)
        self.functions = [constant for constant in constants.values() if isinstance(constant, Const)]
        self._name = family_name([function.name for function in self.functions])
        self._clauses = [
            Clause(constants[c.function], c.patterns, c.body and substitute(c.body, constants), c.number)
            for c in clauses
        ]
        arities = {clause.function: len(clause.patterns) for clause in self._clauses}
        self._calls = [
            calls_in(c.function, c.patterns, c.body, arities, builder.scope, kind is DefinedBy.FUN) if c.body else []
            for c in self._clauses
        ]
        self.calls = [call for own in self._calls for call in own]
        if self.calls and kind is DefinedBy.FUN and (gap := builder.scope.get(CONGRUENCES)):
            raise unsupported("a recursion", gap)

    def state_termination(self) -> Term:
        """The claim that every chain of recursive calls ends. Declares their relation, and the rule to show it by."""
        builder, patterns = self._builder, {clause.function: clause.patterns for clause in self._clauses}
        domains = [type_of(mk_tuple(patterns[function])) for function in self.functions]
        places: dict[Term, int] = {function: index for index, function in enumerate(self.functions)}
        domain, pairs = sum_of(domains), names.set_of(TypeCon(names.PROD, (sum_of(domains),) * 2))
        calling = builder.add_constant(f"{self._name}_rel", mk_fun([domain, domain], BOOL))
        ends = App(Const("Wellfounded.accp", mk_fun([calling.type, domain], BOOL)), calling)
        claim, relation = App(Const(ALL, mk_fun([type_of(ends)], BOOL)), ends), Free("R.0", pairs)
        everything = Const(names.TOP, names.set_of(domain))
        is_founded = mk_app(Const("Wellfounded.wf_on", mk_fun([everything.type, pairs], BOOL)), [everything, relation])

        def packed(function: Term, arguments: Sequence[Term]) -> Term:
            return injected(mk_tuple(arguments), places[function], domains)

        def descent(clause: Clause, call: RecursiveCall) -> Term:
            step = mk_pair(packed(call.callee, call.arguments), packed(call.caller, call.patterns))
            return quantified([*clause.variables, *call.variables], mk_rule(call.conditions, mk_member(step, relation)))

        descents = [descent(c, call) for c, calls in zip(self._clauses, self._calls, strict=True) for call in calls]
        rule = theorem(mk_rule([is_founded, *descents], claim))
        is_nested = any(occurs(function, own) for function in self.functions for own in descents)
        if is_nested:
            builder.admit([rule])  # with no name, since it is not Isabelle's
        else:
            builder.note(f"{self._name}.termination", [rule])
        builder.table.add(TERMINATION_RULES, calling.name, TerminationRule(rule, is_nested))
        return claim

    def admit(self, obligation: Obligation | None) -> None:
        builder = self._builder
        written = [
            (c, theorem(mk_eq(mk_app(c.function, c.patterns), c.body), obligation)) for c in self._clauses if c.body
        ]
        inductions, cases = self._rules(obligation) if self._kind is DefinedBy.FUN else ([], [])
        for index, function in enumerate(self.functions):
            own = [equation for clause, equation in written if clause.function is function]
            builder.note(f"{function.name}.simps", own, is_simp=True)
            definition = Definition(
                function.name,
                self._kind,
                builder.origin,
                tuple(equation.statement for equation in own),
                f"{function.name.partition('.')[2]}.simps",
                True,
                tuple(inductions[index : index + 1]),
                tuple(cases),
            )
            builder.table.add(DEFINITIONS, function.name, definition)
        for number, label in enumerate(self._labels):
            if label != Label():
                builder.note_as(
                    label, [equation for clause, equation in written if clause.number == number], self.functions[0].name
                )

    def _rules(self, obligation: Obligation | None) -> tuple[list[Fact], list[Fact]]:
        shapes = {clause.function: [type_of(pattern) for pattern in clause.patterns] for clause in self._clauses}
        claims: dict[Term, Free] = {
            function: Free(f"P.{index}", mk_fun(shapes[function], BOOL))
            for index, function in enumerate(self.functions)
        }

        def hypothesis(call: RecursiveCall) -> Term:
            return quantified(call.variables, mk_rule(call.conditions, mk_app(claims[call.callee], call.arguments)))

        steps = [
            quantified(
                clause.variables,
                mk_rule(list(map(hypothesis, calls)), mk_app(claims[clause.function], clause.patterns)),
            )
            for clause, calls in zip(self._clauses, self._calls, strict=True)
        ]
        numbers = [clause.number + 1 for clause in self._clauses]
        case_names = [
            f"{n}_{numbers[: i + 1].count(n)}" if numbers.count(n) > 1 else str(n) for i, n in enumerate(numbers)
        ]
        goals = (
            mk_app(claims[f], [Free(f"a.{i}", type_) for i, type_ in enumerate(shapes[f])]) for f in self.functions
        )
        inductions = self._builder.note(
            f"{self._name}.induct", [theorem(mk_rule(steps, goal), obligation, 0, case_names) for goal in goals]
        )
        if len(self.functions) > 1:
            return inductions, []
        thesis, subjects = Free("P.0", BOOL), [mk_tuple(clause.patterns) for clause in self._clauses]
        subject = Free("x.0", type_of(subjects[0]))
        options = [
            quantified(c.variables, mk_rule([mk_eq(subject, s)], thesis))
            for c, s in zip(self._clauses, subjects, strict=True)
        ]
        return inductions, self._builder.note(
            f"{self._name}.cases", [theorem(mk_rule(options, thesis), cases=case_names)]
        )


def _options(cursor: Cursor) -> set[str]:
    options = set()
    if cursor.accept("("):
        while not cursor.accept(")"):
            options.add(cursor.text())
            cursor.accept(",")
    if unknown := options - {"sequential", "domintros", "nonexhaustive"}:
        raise Unsupported(f"the option `{unknown.pop()}`")
    return options


def _is_nested(clause: Clause) -> bool:
    def holds(outer: Type, inner: Type) -> bool:
        return isinstance(outer, TypeCon) and any(part is inner or holds(part, inner) for part in outer.args)

    return any(holds(field.type, type_of(pattern)) for pattern in clause.patterns for field in frees(pattern))


def primrec_command(builder: Builder, cursor: Cursor) -> None:
    _options(cursor)
    specification = builder.read_specification(cursor)
    clauses = _clauses(builder, specification, Refused)
    positions: dict[Term, set[int]] = {}
    for clause in clauses:
        own = {index for index, pattern in enumerate(clause.patterns) if not isinstance(pattern, Free)}
        positions.setdefault(clause.function, set()).update(own)
        is_flat = len(own) == 1 and all(isinstance(field, Free) for field in strip_app(clause.patterns[min(own)])[1])
        if not is_flat or len(positions[clause.function]) > 1 or _overlapping(clauses):
            raise Refused("primrec takes one clause for each constructor, in one argument; `fun` takes more")
    recursion = Recursion(builder, specification, clauses, DefinedBy.PRIMREC)
    if not Termination(recursion.calls, builder.environment(), Deadline()).by_containment():
        if any(map(_is_nested, clauses)):
            raise Unsupported("a primrec that recurses through a map function")
        raise Refused("a recursive call is not on a part of the pattern, as primrec requires")
    recursion.admit(None)


def fun_command(builder: Builder, cursor: Cursor) -> None:
    _options(cursor)
    specification = builder.read_specification(cursor)
    recursion = Recursion(
        builder, specification, _in_order(builder, _clauses(builder, specification, Refused), Refused), DefinedBy.FUN
    )
    termination = Termination(recursion.calls, builder.environment(), Deadline(), for_fun=True)
    if not termination.by_priority():
        if termination.is_doubtful:
            raise Unsupported("a `fun` whose termination the engine cannot show")
        raise Refused("no order of the arguments' sizes shows that this function terminates")
    recursion.admit(Joint.of(termination.used))


def function_command(builder: Builder, cursor: Cursor) -> Recursion:
    """The engine sees for itself that the patterns are complete and apart, which is what the user's proof shows."""
    is_sequential = "sequential" in _options(cursor)
    specification = builder.read_specification(cursor)
    written = _clauses(builder, specification, Unsupported)
    clauses = _in_order(builder, written, Unsupported)
    if not is_sequential and (_overlapping(written) or any(clause.body is None for clause in clauses)):
        raise Unsupported("a `function` whose patterns overlap or leave cases out")
    return Recursion(builder, specification, clauses, DefinedBy.FUN)
