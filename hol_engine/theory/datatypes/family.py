"""Checks that datatypes are positive and not empty, and derives their rules."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import combinations

from hol import logic
from hol.definitions import Datatype
from hol.errors import Unsupported
from hol.logic import mk_conj, mk_connective, mk_disj, mk_eq, mk_member, mk_not, mk_rule, quantified
from hol.terms import App, Const, Free, Term, mk_app, type_of
from hol.types import BOOL, Type, TypeCon, TypeVar, base_name, is_fun, mk_fun, strip_fun, type_vars
from hol_engine import names
from hol_engine import scope as kinds
from hol_engine.environment import generalise
from hol_engine.scope import Constructors, Split, Theorem
from hol_engine.syntax.cases import constructors_at
from hol_engine.syntax.trees import Refused
from hol_engine.theory.builder import Builder, theorem
from hol_engine.theory.datatypes.drafts import DEAD, Draft, Row, member, mentions
from hol_engine.theory.datatypes.functions import Functions

_COLLECTORS = {names.PROD: ("Basic_BNFs.fsts", "Basic_BNFs.snds"), names.SUM: ("Basic_BNFs.setl", "Basic_BNFs.setr")}


class Family:
    """Datatypes that are defined together."""

    def __init__(self, builder: Builder, drafts: Sequence[Draft]) -> None:
        self._builder = builder
        self._scope = builder.scope
        self._drafts = drafts
        self._own = {draft.type.name: draft.type for draft in drafts}

    def _mentions_own(self, type_: Type) -> bool:
        return mentions(self._drafts, type_)

    def _live_positions(self, type_: TypeCon) -> Sequence[bool]:
        if type_.name in self._own:
            return [True] * len(type_.args)
        found = self._scope.get(kinds.DATATYPES, type_.name)
        return found.live if found else [False, True] if is_fun(type_) else [False] * len(type_.args)

    def _dead_parts(self, type_: Type) -> Iterator[Type]:
        if isinstance(type_, TypeCon):
            if type_.name in self._own and type_ is not self._own[type_.name]:
                raise Refused(f"the type {type_} recurses with other parameters")
            for argument, is_live in zip(type_.args, self._live_positions(type_), strict=True):
                yield from self._dead_parts(argument) if is_live else [argument]

    def _is_inhabited(self, type_: Type, known: set[Type], visiting: frozenset[Type] = frozenset()) -> bool:
        if type_ in known or not isinstance(type_, TypeCon) or not self._mentions_own(type_):
            return True
        if is_fun(type_):
            return self._is_inhabited(type_.args[1], known, visiting)
        found = self._scope.get(kinds.DATATYPES, type_.name)
        if found is None or type_ in visiting:
            return False
        shapes = (strip_fun(constructor.type)[0] for constructor in constructors_at(self._scope, type_))
        return any(all(self._is_inhabited(field, known, visiting | {type_}) for field in fields) for fields in shapes)

    def admit(self) -> None:
        fields = [field for draft in self._drafts for alternative in draft.alternatives for field in alternative.fields]
        dead = [part for field in fields for part in self._dead_parts(field)]
        if any(map(self._mentions_own, dead)):
            raise Refused("this datatype recurses through a function's argument or a set, so it cannot exist")
        if any(d.type.args != self._drafts[0].type.args for d in self._drafts):
            raise Refused("mutual datatypes must have the same parameters")
        if extra := {variable for field in fields for variable in type_vars(field)} - set(self._drafts[0].type.args):
            raise Refused(f"the type variable {extra.pop()} is no parameter of this datatype")
        known: set[Type] = set()
        for _ in self._drafts:
            known |= {
                d.type
                for d in self._drafts
                if any(all(self._is_inhabited(f, known) for f in a.fields) for a in d.alternatives)
            }
        if len(known) < len(self._drafts):
            raise Refused("this datatype would be empty: every constructor needs a value of it")
        dead_variables = {variable for part in dead for variable in type_vars(part)}
        dead_variables |= {
            v
            for d in self._drafts
            for a, name in zip(d.type.args, d.set_names, strict=True)
            if name == DEAD
            for v in type_vars(a)
        }
        constructors = [
            [
                self._builder.add_constant(member(d, a.name), mk_fun(a.fields, d.type), a.notation)
                for a in d.alternatives
            ]
            for d in self._drafts
        ]
        self.derive(constructors, tuple(argument not in dead_variables for argument in self._drafts[0].type.args))

    def derive(self, constructors: Sequence[Sequence[Const]], live: tuple[bool, ...]) -> None:
        rows = [
            [Row(c, a.fields) for c, a in zip(own, d.alternatives, strict=True)]
            for own, d in zip(constructors, self._drafts, strict=True)
        ]
        inductions = self._inductions(rows)
        functions = Functions(self._builder, self._drafts, live)
        for draft, own, induction in zip(self._drafts, rows, inductions, strict=True):
            self._derive_one(draft, own, induction, live, functions)

    def _inside(self, value: Term, type_: Type, depth: int = 0) -> Iterator[tuple[list[Free], list[Term], Term]]:
        """The values of the family's types within `value`, with the variables and conditions that reach them."""
        if not isinstance(type_, TypeCon) or not self._mentions_own(type_):
            return
        if type_.name in self._own:
            yield [], [], value
            return
        for index, part in enumerate(type_.args):
            element = Free(f"y{depth}", part)
            for variables, conditions, inner in self._inside(element, part, depth + 1):
                yield (
                    [element, *variables],
                    [mk_member(element, self._elements(value, type_, index)), *conditions],
                    inner,
                )

    def _elements(self, value: Term, type_: TypeCon, index: int) -> Term:
        """The set of what `value` holds of its type's parameter at `index`."""
        result = names.set_of(type_.args[index])
        if is_fun(type_):
            points = Const(names.TOP, names.set_of(type_.args[0]))
            return mk_app(Const(names.IMAGE, mk_fun([type_, points.type], result)), [value, points])
        found = self._scope.get(kinds.DATATYPES, type_.name)
        collector = _COLLECTORS[type_.name][index] if type_.name in _COLLECTORS else found and found.set_constant
        if not collector:
            raise Unsupported(f"recursion through the type {type_}")
        return App(Const(collector, mk_fun([type_], result)), value)

    def _inductions(self, rows: Sequence[Sequence[Row]]) -> list[Theorem]:
        claims = {
            d.type: Free(f"P{i + 1 if len(rows) > 1 else ''}", mk_fun([d.type], BOOL))
            for i, d in enumerate(self._drafts)
        }
        cases = []
        for row in (row for own in rows for row in own):
            inner = (part for variable in row.variables for part in self._inside(variable, variable.type))
            hypotheses = [quantified(vs, mk_rule(cs, App(claims[type_of(v)], v))) for vs, cs, v in inner]  # type: ignore[index]
            cases.append(quantified(row.variables, mk_rule(hypotheses, App(claims[type_of(row.value)], row.value))))  # type: ignore[index]
        case_names = [row.name for own in rows for row in own]
        return [
            theorem(mk_rule(cases, App(claim, Free(base_name(t.name) + "0", t))), cases=case_names)
            for t, claim in claims.items()
        ]

    def _derive_one(
        self,
        draft: Draft,
        rows: Sequence[Row],
        induction: Theorem,
        live: tuple[bool, ...],
        functions: Functions,
    ) -> None:
        builder, type_, name = self._builder, draft.type, draft.type.name
        subject, thesis = Free("y", type_), Free("P", BOOL)
        exhaust = theorem(
            mk_rule([quantified(row.variables, mk_rule([mk_eq(subject, row.value)], thesis)) for row in rows], thesis),
            cases=[row.name for row in rows],
        )
        primed = {row: [Free(f"y{v.name[1:]}", v.type) for v in row.variables] for row in rows}
        inject = [
            theorem(
                mk_eq(
                    mk_eq(row.value, mk_app(row.constructor, primed[row])),
                    mk_conj(list(map(mk_eq, row.variables, primed[row]))),
                )
            )
            for row in rows
            if row.variables
        ]
        pairs = (pair for a, b in combinations(rows, 2) for pair in ((a, b), (b, a)))
        distinct = [theorem(mk_not(mk_eq(a.value, mk_app(b.constructor, primed[b])))) for a, b in pairs]
        acyclic = [theorem(mk_not(mk_eq(row.value, v))) for row in rows for v in row.variables if v.type is type_]
        case, split, case_rules = self._case(draft, rows)
        # Isabelle's `simps` also holds rules about functions that the engine lacks, so here it is no name.
        for suffix, theorems in (
            ("inject", inject),
            ("distinct", distinct),
            ("case", case_rules),
            ("exhaust", [exhaust]),
        ):
            builder.note(f"{name}.{suffix}", theorems)
        for row in rows:
            builder.table.add(kinds.CONSTRUCTOR_OF, row.constructor.name, name)
        selectors = functions.define(draft, rows)
        datatype = Datatype(
            type_of(generalise(Free("x", type_))),  # type: ignore[arg-type]
            builder.origin,
            tuple(generalise(row.constructor) for row in rows),  # type: ignore[misc]
            case.name,
            selectors,
            f"{name.rpartition('.')[2]}.splits",
            tuple(builder.note(f"{name}.induct", [induction])),
        )
        if type_ is BOOL:  # `cases` assumes a formula or its negation, not an equation with True or False
            options = [mk_rule([assumed], thesis) for assumed in (subject, mk_not(subject))]
            exhaust = theorem(mk_rule(options, thesis), cases=[row.name for row in rows])
        builder.admit([exhaust, *acyclic])
        equations = (*inject, *distinct, *acyclic, *case_rules)
        builder.table.add(
            kinds.DATATYPES,
            name,
            Constructors(
                datatype,
                exhaust,
                induction,
                live,
                functions.mappers.get(name),
                functions.collectors.get(name),
                split,
                equations,
            ),
        )
        builder.table.add(kinds.CASE_OF, case.name, name)

    def _case(self, draft: Draft, rows: Sequence[Row]) -> tuple[Const, Theorem, list[Theorem]]:
        name, result = draft.type.name, TypeVar("'result")
        branches = [Free(f"f{i + 1}", mk_fun([v.type for v in row.variables], result)) for i, row in enumerate(rows)]
        case_type = mk_fun([*(branch.type for branch in branches), draft.type], result)
        home = "Product_Type.bool" if name == BOOL.name else name  # where Isabelle first sees it as a datatype
        case = self._builder.add_constant(f"{home}.case_{name.rpartition('.')[2]}", case_type)
        subject, claim = Free("y", draft.type), Free("P", mk_fun([result], BOOL))
        parts, failures = [], []
        for row, branch in zip(rows, branches, strict=True):
            is_case, holds = mk_eq(subject, row.value), App(claim, mk_app(branch, row.variables))
            parts.append(quantified(row.variables, mk_connective(logic.IMP, is_case, holds), logic.ALL))
            failures.append(quantified(row.variables, mk_conj([is_case, mk_not(holds)]), logic.EX))
        fails = mk_disj(failures)
        splits = [
            Theorem(
                generalise(mk_eq(App(claim, mk_app(case, [*branches, subject])), meaning)),
                split=Split(case.name, in_premises),
            )
            for in_premises, meaning in ((False, mk_conj(parts)), (True, mk_not(fails)))
        ]
        for suffix, theorems in (("split", splits[:1]), ("split_asm", splits[1:]), ("splits", splits)):
            self._builder.note(f"{name}.{suffix}", theorems)
        pairs = zip(rows, branches, strict=True)
        return (
            case,
            splits[0],
            [
                theorem(mk_eq(mk_app(case, [*branches, row.value]), mk_app(branch, row.variables)))
                for row, branch in pairs
            ],
        )
