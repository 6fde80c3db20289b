"""The functions that come with a datatype: size, map and set."""

from __future__ import annotations

from collections.abc import Sequence
from functools import reduce
from itertools import takewhile

from hol.errors import Unsupported
from hol.logic import mk_eq
from hol.operations import operation
from hol.terms import App, Const, Free, Term, eta_contract, mk_abs, mk_app, type_of
from hol.types import BOOL, NAT, Type, TypeCon, TypeVar, base_name, is_fun, mk_fun, subst_type, type_vars
from hol_engine import names
from hol_engine import scope as kinds
from hol_engine.methods.numerals import SUC, ZERO
from hol_engine.theory.builder import Builder, theorem
from hol_engine.theory.datatypes.drafts import NOT_DERIVED, Draft, Row, member, mentions
from hol_engine.theory.datatypes.selectors import define_selectors

_UNSIZED = (BOOL.name, NAT.name, names.PROD, names.SUM, names.UNIT, "String.char")  # not by this scheme


def _is_generic(type_: Type) -> bool:
    return next(type_vars(type_), None) is not None


class Functions:
    def __init__(self, builder: Builder, drafts: Sequence[Draft], live: tuple[bool, ...]) -> None:
        self._builder = builder
        self._scope = builder.scope
        self._drafts = drafts
        self._own = {draft.type.name for draft in drafts}
        self.mappers, self.collectors = self._declare_functors(live)

    def define(self, draft: Draft, rows: Sequence[Row]) -> tuple[tuple[str, ...], ...]:
        """The result names each constructor's selectors."""
        # Isabelle's fact `size` starts with rules for a function that the engine lacks, so these have no name.
        sizes = [theorem(equation) for equation in self._size(draft, rows)]
        self._builder.declare(sizes, [("simp",)])
        for size in sizes:
            self._builder.table.add(kinds.SIZES, draft.type.name, size.statement)
        self._functor_rules(draft, rows)
        return define_selectors(self._builder, draft, rows)

    def _declare_functors(self, live: tuple[bool, ...]) -> tuple[dict[str, str], dict[str, str]]:
        """Map and set functions, for a family with one live parameter. For others their names are reserved."""
        mappers, collectors = {}, {}
        for draft in self._drafts if any(live) else ():
            base, element = base_name(draft.type.name), draft.type.args[0]
            map_name, set_name = draft.map_name or f"map_{base}", draft.set_names[0] or f"set_{base}"
            reserved = [
                map_name,
                set_name,
                *(f"{kind}_{base}" for kind in ("rel", "pred", "size", "set1", "set2", "set3")),
            ]
            self._builder.add_gap(reserved, NOT_DERIVED, [kinds.CONSTANTS])
            if live == (True,) and isinstance(element, TypeVar):
                image = TypeVar(f"{element.name}'")
                map_type = mk_fun([mk_fun([element], image), draft.type], TypeCon(draft.type.name, (image,)))
                mappers[draft.type.name] = self._builder.add_constant(member(draft, map_name), map_type).name
                collectors[draft.type.name] = self._builder.add_constant(
                    member(draft, set_name), mk_fun([draft.type], names.set_of(element))
                ).name
        return mappers, collectors

    def _define(self, constant: str, fact: str, equations: Sequence[Term]) -> None:
        theorems = [theorem(equation) for equation in equations]
        self._builder.note(fact, theorems, is_simp=True)
        self._builder.add_definition(constant, fact, theorems)

    def _size(self, draft: Draft, rows: Sequence[Row]) -> list[Term]:
        """Isabelle counts within fields that hold the family's types or its parameters. None where that is unclear."""

        def counts(type_: Type) -> bool:
            is_container = isinstance(type_, TypeCon) and not is_fun(type_) and type_.name != names.SET
            return is_container and (mentions(self._drafts, type_) or _is_generic(type_))

        def measure(type_: TypeCon) -> Term | None:
            known = type_.name in self._own or self._scope.has(kinds.DATATYPES, type_.name)
            if type_.name in self._own or (known and not any(map(counts, type_.args))):
                return Const(names.SIZE, mk_fun([type_], NAT))
            element = type_.args[0]
            inner = measure(element) if type_.name == names.LIST and isinstance(element, TypeCon) else None
            return inner and App(Const(names.SIZE_LIST, mk_fun([type_of(inner), type_], NAT)), inner)

        if draft.type.name in _UNSIZED:
            return []
        shapes = [alternative.fields for own in self._drafts for alternative in own.alternatives]
        # Leaves count only if one of them holds a parameter, so that the size of a list is its length.
        leaves_count = any(
            any(map(_is_generic, shape)) and not any(mentions(self._drafts, field) for field in shape)
            for shape in shapes
        )
        equations = []
        for row in rows:
            parts: list[Term] = []
            for variable in sorted(row.variables, key=lambda v: v.type.name in self._own):
                if isinstance(variable.type, TypeCon) and counts(variable.type):
                    if (own := measure(variable.type)) is None:
                        return []
                    parts.append(App(own, variable))
            is_counted = parts or leaves_count or any(isinstance(v.type, TypeVar) for v in row.variables)
            total = reduce(lambda a, b: operation(names.PLUS, a, b), [*parts, App(SUC, ZERO) if is_counted else ZERO])
            equations.append(mk_eq(App(Const(names.SIZE, mk_fun([draft.type], NAT)), row.value), total))
        return equations

    def _functor_rules(self, draft: Draft, rows: Sequence[Row]) -> None:
        name, mappers, collectors = draft.type.name, self.mappers, self.collectors
        if name not in mappers or not isinstance(element := draft.type.args[0], TypeVar):
            return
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
            image = Const(names.IMAGE, mk_fun([mk_fun([inner], set_type), type_of(whole)], names.set_of(set_type)))
            return App(union, mk_app(image, [eta_contract(mk_abs(part, elements(part, inner))), whole]))

        def collected(row: Row) -> Term:
            insert, empty = Const(names.INSERT, mk_fun([element, set_type], set_type)), Const(names.BOT, set_type)
            fields = [v for v in row.variables if element in type_vars(v.type)]
            leading = list(takewhile(lambda v: v.type is element, fields))
            sets = [
                elements(v, v.type) if isinstance(v.type, TypeCon) else mk_app(insert, [v, empty])
                for v in fields[len(leading) :]
            ]
            result = reduce(lambda a, b: operation(names.SUP, a, b), sets) if sets else empty
            return reduce(lambda rest, v: mk_app(insert, [v, rest]), reversed(leading), result)

        def mapped(row: Row) -> Term:
            constructor = Const(row.constructor.name, subst_type(row.constructor.type, change))
            return mk_app(
                constructor, [App(mapping(v.type), v) if element in type_vars(v.type) else v for v in row.variables]
            )

        try:
            maps = [mk_eq(App(mapping(draft.type), row.value), mapped(row)) for row in rows]
            sets = [mk_eq(elements(row.value, draft.type), collected(row)) for row in rows]
        except Unsupported:
            return  # the functions stay unspecified
        self._define(mappers[name], f"{name}.map", maps)
        self._define(collectors[name], f"{name}.set", sets)
