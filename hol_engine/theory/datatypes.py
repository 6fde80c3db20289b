"""`datatype`: checks that the types are positive and not empty, and derives their rules and functions."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import permutations

from hol import logic
from hol.definitions import Datatype, DefinedBy, Definition
from hol.errors import Unsupported
from hol.logic import FALSE, META_ALL, TRUE, mk_binder, mk_connective, mk_eq, mk_not, mk_rule
from hol.scanner import TokenKind
from hol.terms import App, Const, Free, Term, mk_abs, mk_app, type_of
from hol.types import BOOL, NAT, Type, TypeCon, TypeVar, is_fun, mk_fun, strip_fun, subst_type, type_vars
from hol_engine import names
from hol_engine import scope as kinds
from hol_engine.cursor import Cursor
from hol_engine.kernel.connectives import mk_conj
from hol_engine.kernel.environment import generalise
from hol_engine.kernel.matching import eta_contract
from hol_engine.kernel.numerals import SUC, ZERO, mk_operation
from hol_engine.kernel.rewrite_rules import mk_member
from hol_engine.scope import Constructors, Gap, Split, Theorem, TypeName
from hol_engine.syntax.cases import constructors_at
from hol_engine.syntax.parser import parse_type
from hol_engine.syntax.trees import Refused
from hol_engine.theory.builder import Builder, Notation, read_notation, theorem


@dataclass(frozen=True, slots=True)
class Alternative:
    name: str
    field_texts: Sequence[str]
    selectors: Sequence[str | None]
    discriminator: str | None
    notation: Notation | None
    fields: Sequence[Type] = ()


@dataclass(frozen=True, slots=True)
class Draft:
    type: TypeCon
    alternatives: Sequence[Alternative]
    set_names: Sequence[str | None]
    map_name: str | None


def read_type_head(builder: Builder, cursor: Cursor) -> tuple[TypeCon, list[str | None]]:
    parameters: list[Type] = []
    set_names: list[str | None] = []
    bracketed = cursor.accept("(")
    while (bracketed and not cursor.accept(")")) or (
        not parameters and (t := cursor.token()) and t.kind is TokenKind.VARIABLE
    ):
        set_names.append(cursor.text() if cursor.peek(1) == ":" else None)
        cursor.accept(":", "dead")
        parameters.append(TypeVar(cursor.text()))
        if cursor.peek() == "::":
            raise Unsupported("a type parameter with a sort")
        if not cursor.accept(",") and bracketed:
            cursor.expect(")")
            break
    if len(set(parameters)) < len(parameters):
        raise Refused("a type parameter is repeated")
    return TypeCon(builder.long_name(cursor.text()), tuple(parameters)), set_names


def _read_alternative(cursor: Cursor) -> Alternative:
    discriminator = cursor.text() if cursor.peek(1) == ":" else None
    cursor.accept(":")
    name, texts, selectors = cursor.text(), [], []
    while cursor.has_text or (cursor.peek() == "(" and cursor.peek(2) == ":"):
        is_named = cursor.accept("(")
        selectors.append(cursor.text() if is_named else None)
        cursor.accept(":")
        texts.append(cursor.text())
        if is_named:
            cursor.expect(")")
    return Alternative(name, texts, selectors, discriminator, read_notation(cursor))


def datatype_command(builder: Builder, cursor: Cursor) -> None:
    drafts: list[Draft] = []
    while not drafts or cursor.accept("and"):
        type_, set_names = read_type_head(builder, cursor)
        cursor.expect("=")
        alternatives = [_read_alternative(cursor)]
        while cursor.accept("|"):
            alternatives.append(_read_alternative(cursor))
        map_name = None
        if cursor.accept("for"):
            cursor.expect("map")
            cursor.expect(":")
            map_name = cursor.text()
        drafts.append(Draft(type_, alternatives, set_names, map_name))
    cursor.finish()
    for draft in drafts:
        builder.add_type(TypeName(draft.type.name, tuple(type_vars(draft.type))))
    drafts = [
        replace(
            d,
            alternatives=[
                replace(a, fields=[parse_type(t, builder.scope) for t in a.field_texts]) for a in d.alternatives
            ],
        )
        for d in drafts
    ]
    Family(builder, drafts).admit()


def _forall(variables: Sequence[Free], body: Term, binder: str = META_ALL) -> Term:
    for variable in reversed(variables):
        body = mk_binder(binder, variable, body)
    return body


class Family:
    """Datatypes that are defined together."""

    def __init__(self, builder: Builder, drafts: Sequence[Draft]) -> None:
        self._builder = builder
        self._scope = builder.scope
        self._drafts = drafts
        self._own = {draft.type.name: draft.type for draft in drafts}

    def _mentions_own(self, type_: Type) -> bool:
        return isinstance(type_, TypeCon) and (type_.name in self._own or any(map(self._mentions_own, type_.args)))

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
        constructors = [
            [
                self._builder.add_constant(self._member(d, a.name), mk_fun(a.fields, d.type), a.notation)
                for a in d.alternatives
            ]
            for d in self._drafts
        ]
        self.derive(constructors, tuple(argument not in dead_variables for argument in self._drafts[0].type.args))

    def _member(self, draft: Draft, name: str) -> str:
        return name if "." in name else f"{draft.type.name}.{name}"

    def derive(self, constructors: Sequence[Sequence[Const]], live: tuple[bool, ...]) -> None:
        rows = [
            [_Row(c, a.fields) for c, a in zip(own, d.alternatives, strict=True)]
            for own, d in zip(constructors, self._drafts, strict=True)
        ]
        inductions = self._inductions(rows)
        if len(inductions) > 1:
            joined = "_".join(name.rpartition(".")[2] for name in self._own)
            for suffix in ("induct", "inducts"):
                self._builder.note(self._builder.long_name(f"{joined}.{suffix}"), inductions)
        mappers, collectors = self._declare_functors(live)
        for draft, own, induction in zip(self._drafts, rows, inductions, strict=True):
            self._derive_one(draft, own, induction, live, mappers, collectors)

    def _inside(self, value: Term, type_: Type, depth: int = 0) -> Iterator[tuple[list[Free], list[Term], Term]]:
        """The values of the family's types within `value`, with the variables and conditions that reach them."""
        if not isinstance(type_, TypeCon) or not self._mentions_own(type_):
            return
        if type_.name in self._own:
            yield [], [], value
            return
        found = self._scope.get(kinds.DATATYPES, type_.name)
        if is_fun(type_):
            point = Free(f"y{depth}", type_.args[0])
            yield from (
                ([point, *vs], cs, v) for vs, cs, v in self._inside(App(value, point), type_.args[1], depth + 1)
            )
        elif type_.name == names.PROD:
            for selector, part in zip(("fst", "snd"), type_.args, strict=True):
                yield from self._inside(
                    App(Const(f"Product_Type.prod.{selector}", mk_fun([type_], part)), value), part, depth + 1
                )
        elif found and found.set_constant:
            element = Free(f"y{depth}", type_.args[0])
            member = mk_member(
                element, App(Const(found.set_constant, mk_fun([type_], names.set_of(element.type))), value)
            )
            yield from (
                ([element, *vs], [member, *cs], v) for vs, cs, v in self._inside(element, element.type, depth + 1)
            )
        else:
            raise Unsupported(f"recursion through the type {type_}")

    def _inductions(self, rows: Sequence[Sequence[_Row]]) -> list[Theorem]:
        claims = {
            d.type: Free(f"P{i + 1 if len(rows) > 1 else ''}", mk_fun([d.type], BOOL))
            for i, d in enumerate(self._drafts)
        }
        cases = []
        for row in (row for own in rows for row in own):
            inner = (part for variable in row.variables for part in self._inside(variable, variable.type))
            hypotheses = [_forall(vs, mk_rule(cs, App(claims[type_of(v)], v))) for vs, cs, v in inner]  # type: ignore[index]
            cases.append(_forall(row.variables, mk_rule(hypotheses, App(claims[type_of(row.value)], row.value))))  # type: ignore[index]
        case_names = [row.name for own in rows for row in own]
        return [
            theorem(mk_rule(cases, App(claim, Free(t.name.rpartition(".")[2] + "0", t))), cases=case_names)
            for t, claim in claims.items()
        ]

    def _declare_functors(self, live: tuple[bool, ...]) -> tuple[dict[str, str], dict[str, str]]:
        """Map and set functions, for a family with one live parameter. For others their names are reserved."""
        mappers, collectors = {}, {}
        for draft in self._drafts if any(live) else ():
            base, element = draft.type.name.rpartition(".")[2], draft.type.args[0]
            map_name, set_name = draft.map_name or f"map_{base}", draft.set_names[0] or f"set_{base}"
            reserved = [
                map_name,
                set_name,
                *(f"{kind}_{base}" for kind in ("rel", "pred", "size", "set1", "set2", "set3")),
            ]
            self._builder.add_gap(reserved, Gap(0, "a derived function that needs Isabelle"), [kinds.CONSTANTS])  # type: ignore[list-item]
            if live == (True,) and isinstance(element, TypeVar):
                image = TypeVar(f"{element.name}'")
                map_type = mk_fun([mk_fun([element], image), draft.type], TypeCon(draft.type.name, (image,)))
                mappers[draft.type.name] = self._builder.add_constant(self._member(draft, map_name), map_type).name
                collectors[draft.type.name] = self._builder.add_constant(
                    self._member(draft, set_name), mk_fun([draft.type], names.set_of(element))
                ).name
        return mappers, collectors

    def _derive_one(
        self,
        draft: Draft,
        rows: Sequence[_Row],
        induction: Theorem,
        live: tuple[bool, ...],
        mappers: dict[str, str],
        collectors: dict[str, str],
    ) -> None:
        builder, type_, name = self._builder, draft.type, draft.type.name
        subject, thesis = Free("y", type_), Free("P", BOOL)
        exhaust = theorem(
            mk_rule([_forall(row.variables, mk_rule([mk_eq(subject, row.value)], thesis)) for row in rows], thesis),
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
        distinct = [theorem(mk_not(mk_eq(a.value, mk_app(b.constructor, primed[b])))) for a, b in permutations(rows, 2)]
        case, case_rules = self._case(draft, rows)
        for suffix, theorems in (
            ("inject", inject),
            ("distinct", distinct),
            ("case", case_rules),
            ("exhaust", [exhaust]),
        ):
            builder.note(f"{name}.{suffix}", theorems)
        derived = [*self._size(draft, rows), *self._functor_rules(draft, rows, mappers, collectors)]
        builder.note(f"{name}.simps", [*inject, *distinct, *case_rules, *derived])
        selectors = self._selectors(draft, rows)
        datatype = Datatype(
            type_of(generalise(Free("x", type_))),  # type: ignore[arg-type]
            builder.origin,
            tuple(generalise(row.constructor) for row in rows),  # type: ignore[misc]
            case.name,
            selectors,
            f"{name.rpartition('.')[2]}.splits",
            tuple(builder.note(f"{name}.induct", [induction])),
        )
        builder.table.add(
            kinds.DATATYPES,
            name,
            Constructors(datatype, exhaust, induction, live, mappers.get(name), collectors.get(name)),
        )
        builder.table.add(kinds.CASE_OF, case.name, name)
        for row in rows:
            builder.table.add(kinds.CONSTRUCTOR_OF, row.constructor.name, name)

    def _case(self, draft: Draft, rows: Sequence[_Row]) -> tuple[Const, list[Theorem]]:
        name, result = draft.type.name, TypeVar("'result")
        branches = [Free(f"f{i + 1}", mk_fun([v.type for v in row.variables], result)) for i, row in enumerate(rows)]
        case_type = mk_fun([*(branch.type for branch in branches), draft.type], result)
        home = "Product_Type.bool" if name == BOOL.name else name  # where Isabelle first sees it as a datatype
        case = self._builder.add_constant(f"{home}.case_{name.rpartition('.')[2]}", case_type)
        subject, claim = Free("y", draft.type), Free("P", mk_fun([result], BOOL))
        parts = [
            _forall(
                row.variables,
                mk_connective(logic.IMP, mk_eq(subject, row.value), App(claim, mk_app(branch, row.variables))),
                logic.ALL,
            )
            for row, branch in zip(rows, branches, strict=True)
        ]
        statement = generalise(mk_eq(App(claim, mk_app(case, [*branches, subject])), mk_conj(parts)))
        splits = [Theorem(statement, split=Split(case.name, in_premises)) for in_premises in (False, True)]
        for suffix, theorems in (("split", splits[:1]), ("split_asm", splits[1:]), ("splits", splits)):
            self._builder.note(f"{name}.{suffix}", theorems)
        pairs = zip(rows, branches, strict=True)
        return case, [
            theorem(mk_eq(mk_app(case, [*branches, row.value]), mk_app(branch, row.variables))) for row, branch in pairs
        ]

    def _define(self, constant: str, fact: str, equations: Sequence[Term], is_definition: bool = True) -> list[Theorem]:
        theorems = [theorem(equation) for equation in equations]
        self._builder.note(fact, theorems, is_simp=True)
        if is_definition:
            clauses = tuple(own.statement for own in theorems)
            definition = Definition(
                constant, DefinedBy.PRIMREC, self._builder.origin, clauses, fact.partition(".")[2], True
            )
            self._builder.table.add(kinds.DEFINITIONS, constant, definition)
        return theorems

    def _size(self, draft: Draft, rows: Sequence[_Row]) -> list[Theorem]:
        def size(type_: Type) -> Term | None:
            if type_.name in self._own:
                return Const(names.SIZE, mk_fun([type_], NAT))
            inner = size(type_.args[0]) if isinstance(type_, TypeCon) and type_.name == names.LIST else None
            return inner and App(Const("List.list.size_list", mk_fun([type_of(inner), type_], NAT)), inner)

        fields = [variable.type for row in rows for variable in row.variables]
        if (
            draft.type is BOOL
            or draft.type is NAT
            or any(self._mentions_own(field) and not size(field) for field in fields)
        ):
            return []
        equations = []
        for row in rows:
            parts = [App(measure, variable) for variable in row.variables if (measure := size(variable.type))]
            total: Term = parts[0] if parts else ZERO
            for part in [*parts[1:], App(SUC, ZERO)] if parts else ():
                total = mk_operation(names.PLUS, total, part)
            equations.append(mk_eq(App(Const(names.SIZE, mk_fun([draft.type], NAT)), row.value), total))
        # Isabelle counts the constructors of a type that does not recurse differently, so those are left unspecified.
        return self._define(names.SIZE, f"{draft.type.name}.size", equations, False) if any(map(size, fields)) else []

    def _functor_rules(
        self, draft: Draft, rows: Sequence[_Row], mappers: dict[str, str], collectors: dict[str, str]
    ) -> list[Theorem]:
        name = draft.type.name
        if name not in mappers or not isinstance(element := draft.type.args[0], TypeVar):
            return []
        change: dict[TypeVar, Type] = {element: TypeVar(f"{element.name}'")}
        function, set_type = Free("f", mk_fun([element], change[element])), names.set_of(element)

        def functor(type_: TypeCon, table: dict[str, str], of_set: bool) -> str:
            found = self._scope.get(kinds.DATATYPES, type_.name)
            constant = table.get(type_.name) or (found and (found.set_constant if of_set else found.map_constant))
            if not constant:
                raise Unsupported("")
            return constant

        def mapping(type_: Type) -> Term:
            if isinstance(type_, TypeVar):
                return function
            constant, inner = functor(type_, mappers, False), mapping(type_.args[0])
            return App(Const(constant, mk_fun([type_of(inner), type_], subst_type(type_, change))), inner)

        def elements(value: Term, type_: TypeCon) -> Term:
            inner = type_.args[0] if type_.args else type_
            whole = App(Const(functor(type_, collectors, True), mk_fun([type_], names.set_of(inner))), value)
            if isinstance(inner, TypeVar):
                return whole
            part = Free("z", inner)
            union = Const("Complete_Lattices.Sup_class.Sup", mk_fun([names.set_of(set_type)], set_type))
            image = Const("Set.image", mk_fun([mk_fun([inner], set_type), type_of(whole)], names.set_of(set_type)))
            return App(union, mk_app(image, [eta_contract(mk_abs(part, elements(part, inner))), whole]))

        def collected(row: _Row) -> Term:
            sets = [
                elements(v, v.type)
                for v in row.variables
                if isinstance(v.type, TypeCon) and element in type_vars(v.type)
            ]
            result = sets[0] if sets else Const(names.BOT, set_type)
            for other in sets[1:]:
                result = mk_operation(names.SUP, result, other)
            for variable in reversed([v for v in row.variables if v.type is element]):
                result = mk_app(Const(names.INSERT, mk_fun([element, set_type], set_type)), [variable, result])
            return result

        def mapped(row: _Row) -> Term:
            constructor = Const(row.constructor.name, subst_type(row.constructor.type, change))
            return mk_app(
                constructor, [App(mapping(v.type), v) if element in type_vars(v.type) else v for v in row.variables]
            )

        try:
            maps = [mk_eq(App(mapping(draft.type), row.value), mapped(row)) for row in rows]
            sets = [mk_eq(elements(row.value, draft.type), collected(row)) for row in rows]
        except Unsupported:
            return []  # the functions stay unspecified
        return [*self._define(mappers[name], f"{name}.map", maps), *self._define(collectors[name], f"{name}.set", sets)]

    def _selectors(self, draft: Draft, rows: Sequence[_Row]) -> tuple[tuple[str, ...], ...]:
        if not any(a.discriminator or any(a.selectors) for a in draft.alternatives):
            return ()
        constants: dict[str, Const] = {}
        equations, tests, table = [], [], []
        for row, alternative in zip(rows, draft.alternatives, strict=True):
            own = []
            for index, (written, variable) in enumerate(zip(alternative.selectors, row.variables, strict=True), 1):
                name = self._member(draft, written or f"un_{row.name}{index if len(row.variables) > 1 else ''}")
                if name not in constants:
                    constants[name] = self._builder.add_constant(name, mk_fun([draft.type], variable.type))
                if constants[name].type is not mk_fun([draft.type], variable.type) or name in own:
                    raise Refused(f"the selector `{written}` has two meanings")
                equations.append(mk_eq(App(constants[name], row.value), variable))
                own.append(name)
            table.append(tuple(own))
            is_implied = len(rows) == 1 or not row.variables or (len(rows) == 2 and row is rows[1])
            if alternative.discriminator or not is_implied:
                test = self._builder.add_constant(
                    self._member(draft, alternative.discriminator or f"is_{row.name}"), mk_fun([draft.type], BOOL)
                )
                cases = [mk_eq(App(test, other.value), TRUE if other is row else FALSE) for other in rows]
                tests += self._define(test.name, f"{test.name}.simps", cases)
        self._builder.note(f"{draft.type.name}.sel", [theorem(equation) for equation in equations], is_simp=True)
        self._builder.note(f"{draft.type.name}.disc", tests)
        return tuple(table)


class _Row:
    """A constructor, applied to variables."""

    def __init__(self, constructor: Const, fields: Sequence[Type]) -> None:
        self.constructor = constructor
        self.name = constructor.name.rpartition(".")[2]
        self.variables = [Free(f"x{index + 1}", field) for index, field in enumerate(fields)]
        self.value = mk_app(constructor, self.variables)


def free_constructors_command(builder: Builder, cursor: Cursor) -> None:
    """The prelude's way to say that existing constants, such as 0 and Suc, build a type freely."""
    constants = []
    while not cursor.at_end:
        constants.append(builder.environment().read(cursor.text()))
    own = [constant for constant in constants if isinstance(constant, Const)]
    alternatives = [
        Alternative(c.name, (), [None] * len(strip_fun(c.type)[0]), None, None, strip_fun(c.type)[0]) for c in own
    ]
    Family(builder, [Draft(TypeCon(own[0].type.name), alternatives, (), None)]).derive([own], ())
