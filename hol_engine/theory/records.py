"""`record`: a type with one constructor, whose last argument has room for the fields of records that extend it."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import product

from hol.definitions import Datatype
from hol.errors import Unsupported
from hol.logic import mk_conj, mk_eq, mk_rule, quantified
from hol.terms import Abs, App, Const, Free, Term, frees, mk_app, subst_types, substitute, type_of
from hol.types import BOOL, Type, TypeCon, TypeVar, base_name, dest_fun, mk_fun, strip_fun, subst_type, type_vars
from hol_engine import names
from hol_engine import scope as kinds
from hol_engine.cursor import Cursor
from hol_engine.environment import generalise
from hol_engine.scope import Constructors, Extension, Gap, Theorem, TypeName
from hol_engine.syntax.cases import constructors_at
from hol_engine.syntax.parser import parse_type
from hol_engine.syntax.trees import Refused
from hol_engine.theory.builder import Builder, Declared, read_notation, theorem
from hol_engine.theory.datatypes.drafts import read_type_head

_MORE = TypeVar("'more.")
_UNIT = TypeCon(names.UNIT)
_LEFT_OUT = ("make", "fields", "extend", "truncate")
_CASE_NAMES = ("fields",)


@dataclass(frozen=True, slots=True)
class _Field:
    selector: Const
    variable: Free

    @property
    def update(self) -> Const:
        whole, own = dest_fun(self.selector.type)
        return Const(self.selector.name + names.UPDATE, mk_fun([mk_fun([own], own), whole], whole))


def record_command(builder: Builder, cursor: Cursor) -> None:
    head = read_type_head(builder, cursor)[0]
    cursor.expect("=")
    parent: Type = _UNIT
    if cursor.peek(1) == "+":
        parent = parse_type(cursor.text(), builder.scope)
        cursor.expect("+")
    declared: list[Declared] = []
    while not declared or not cursor.at_end:
        name = cursor.text()
        cursor.expect("::")
        declared.append(Declared(name, parse_type(cursor.text(), builder.scope), read_notation(cursor)))
    _Record(builder, head, parent, declared).admit()


class _Record:
    def __init__(self, builder: Builder, head: TypeCon, parent: Type, declared: Sequence[Declared]) -> None:
        self._builder, self._name = builder, head.name
        types = [own.type for own in declared if own.type]
        used = [variable for type_ in types for variable in type_vars(type_)]
        if extra := {*used, *type_vars(parent)} - set(head.args):
            raise Unsupported(f"a record with the type variable {extra.pop()}, which is none of its parameters")
        name = f"{head.name}.{head.name.rpartition('.')[2]}_ext"
        self._type = TypeCon(name, (*(parameter for parameter in head.args if parameter in used), _MORE))
        self._scheme = self._holding(parent)
        parameters = tuple(type_vars(head))
        builder.add_type(TypeName(name, tuple(type_vars(self._type))))
        builder.add_type(TypeName(f"{head.name}_scheme", (*parameters, _MORE), self._scheme))
        builder.add_type(TypeName(head.name, parameters, subst_type(self._scheme, {_MORE: _UNIT})))
        self._constructor = builder.add_constant(name, mk_fun([*types, _MORE], self._type))
        self._own = [
            _Field(
                builder.add_constant(f"{head.name}.{own.name}", mk_fun([self._scheme], type_), own.notation),
                Free(own.name, type_),
            )
            for own, type_ in zip([*declared, Declared("more", None, None)], [*types, _MORE], strict=True)
        ]
        self._inherited: list[_Field] = []
        self._value = self._spelt_out(self._scheme)
        if len({field.variable.name for field in (*self._inherited, *self._own)}) < len(self._inherited + self._own):
            raise Refused("a field of this record is declared twice")

    def _holding(self, parent: Type) -> Type:
        """`parent`, with this record's fields in its room for more."""
        if parent is _UNIT:
            return self._type
        if not isinstance(parent, TypeCon) or not self._builder.scope.has(kinds.EXTENSIONS, parent.name):
            raise Unsupported("a record that extends what is no plain record")
        return TypeCon(parent.name, (*parent.args[:-1], self._holding(parent.args[-1])))

    def _spelt_out(self, type_: Type) -> Term:
        """A value with a variable for each field. Collects the inherited fields."""
        extension = self._builder.scope.get(kinds.EXTENSIONS, type_.name)
        if extension is None:
            return mk_app(self._constructor, [field.variable for field in self._own])
        (constructor,) = constructors_at(self._builder.scope, type_)
        *types, more = strip_fun(constructor.type)[0]
        fields = [
            _Field(Const(name, mk_fun([self._scheme], own)), Free(base_name(name), own))
            for name, own in zip(extension.fields, types, strict=True)
        ]
        self._inherited += fields
        return mk_app(constructor, [*(field.variable for field in fields), self._spelt_out(more)])

    def admit(self) -> None:
        builder, fields = self._builder, tuple(field.selector.name for field in self._own)
        for field in self._own:
            builder.add_constant(field.update.name, field.update.type)
        for name in (self._constructor.name, *fields[:-1]):
            builder.table.add(kinds.EXTENSIONS, name, Extension(self._constructor.name, fields[:-1]))
        builder.add_gap(_LEFT_OUT, Gap(0, "that Isabelle derives from a record"), [kinds.CONSTANTS])
        self._as_datatype(fields)
        self._computation()
        self._rules()

    def _as_datatype(self, selectors: tuple[str, ...]) -> None:
        builder, variables = self._builder, [field.variable for field in self._own]
        others = [Free(f"{variable.name}'.", variable.type) for variable in variables]
        value = mk_app(self._constructor, variables)
        equal = mk_eq(value, mk_app(self._constructor, others))
        inject = theorem(mk_eq(equal, mk_conj(list(map(mk_eq, variables, others)))))
        builder.note(f"{self._name}.ext_inject", [inject])
        rules = _cases_and_induction(value)
        builder.admit(rules)
        general = generalise(self._constructor)
        datatype = Datatype(strip_fun(type_of(general))[1], builder.origin, (general,), "", (selectors,))  # type: ignore[arg-type]
        is_live = (False,) * len(self._type.args)
        builder.table.add(kinds.DATATYPES, self._type.name, Constructors(datatype, *rules, is_live, equations=[inject]))
        builder.table.add(kinds.CONSTRUCTOR_OF, self._constructor.name, self._type.name)

    def _computation(self) -> None:
        builder, value, record = self._builder, self._value, Free("r.", self._scheme)

        def change(field: _Field) -> Free:
            return Free("f.", mk_fun([field.variable.type], field.variable.type))

        selections = {field.selector: mk_eq(App(field.selector, value), field.variable) for field in self._own}
        updates = {
            field.update: mk_eq(
                mk_app(field.update, [change(field), value]),
                substitute(value, {field.variable: App(change(field), field.variable)}),
            )
            for field in self._own
        }
        for suffix, equations in (("select_convs", selections), ("update_convs", updates)):
            builder.note(f"{self._name}.{suffix}", list(map(theorem, equations.values())), is_simp=True)
            for constant, equation in equations.items():
                builder.add_definition(constant.name, f"{self._name}.{suffix}", [theorem(equation)])
        # Isabelle does these by a procedure, so they have no name.
        laws = []
        for read, written in product([*self._inherited, *self._own], repeat=2):
            old, changed = App(read.selector, record), mk_app(written.update, [change(written), record])
            if read in self._own or written in self._own:
                laws.append(mk_eq(App(read.selector, changed), App(change(read), old) if read is written else old))
            if read is written and read in self._own:
                overwrite = App(read.update, Abs("_", read.variable.type, read.variable))
                laws.append(mk_eq(App(overwrite, changed), App(overwrite, record)))
        builder.declare(list(map(theorem, laws)), [("simp",)])

    def _rules(self) -> None:
        builder, more = self._builder, self._own[-1].variable
        closed = substitute(
            subst_types(self._value, {_MORE: _UNIT}), {Free(more.name, _UNIT): Const(names.UNITY, _UNIT)}
        )
        for suffix, value in (("_scheme", self._value), ("", closed)):
            for method, rule in zip(("cases", "induct"), _cases_and_induction(value), strict=True):
                builder.note(f"{self._name}.{method}{suffix}", [rule])
                builder.table.add(kinds.DEFAULT_RULES, (method, "type", self._scheme.name), rule)
        one, other = Free("r.", self._scheme), Free("r'.", self._scheme)
        fields = [*self._inherited, *self._own]
        agree = [mk_eq(App(field.selector, one), App(field.selector, other)) for field in fields]
        selected = substitute(self._value, {field.variable: App(field.selector, one) for field in fields})
        builder.note(f"{self._name}.equality", [theorem(mk_rule(agree, mk_eq(one, other)))])
        builder.note(f"{self._name}.surjective", [theorem(mk_eq(one, selected))])


def _cases_and_induction(value: Term) -> tuple[Theorem, Theorem]:
    record, thesis = Free("r.", type_of(value)), Free("P.", BOOL)
    claim = Free("P.", mk_fun([record.type], BOOL))
    cases = mk_rule([quantified(frees(value), mk_rule([mk_eq(record, value)], thesis))], thesis)
    induction = mk_rule([quantified(frees(value), App(claim, value))], App(claim, record))
    return theorem(cases, cases=_CASE_NAMES), theorem(induction, cases=_CASE_NAMES)
