"""The functions that laws about a goal are built from: the goal's own, those that they call, and constructors."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

from hol.backend import Context
from hol.definitions import DefinedBy, Origin
from hol.logic import LOGICAL, dest_eq, dest_rule
from hol.operations import APPEND, PLUS
from hol.terms import Const, Term, constants, strip_app, subst_types
from hol.types import BOOL, NAT, Type, TypeCon, TypeVar, is_fun, match_type, mk_fun, strip_fun, subst_type, type_vars

_MOST_FUNCTIONS = 14
_MOST_CONSTRUCTORS = 3
_NOT_FOR_LAWS = ("HOL.", "Set.Ball", "Set.Bex", "Set.Collect", "Fun.", "Product_Type.prod.")
_PLUS = Const(PLUS, mk_fun([NAT, NAT], NAT))


@dataclass(frozen=True, slots=True)
class Signature:
    """`calls` pairs the name of a function with that of one that its definition uses."""

    functions: Sequence[Const]
    connectives: Sequence[Const]  # the user's own functions on truth values
    constructors: Sequence[Const]
    calls: Sequence[tuple[str, str]]


def is_constructor(context: Context, constant: Const) -> bool:
    """Or a numeral of any type."""
    return constant.name.isdecimal() or context.datatype_built_by(constant) is not None


def _called_by(context: Context, function: Const) -> list[Const]:
    definition = context.definition(function.name)
    if definition is None or definition.defined_by in (DefinedBy.INDUCTIVE, DefinedBy.COINDUCTIVE):
        return []
    called = []
    for sides in filter(None, (dest_eq(dest_rule(clause).conclusion) for clause in definition.clauses)):
        head, mapping = strip_app(sides[0])[0], dict[TypeVar, Type]()
        if isinstance(head, Const) and match_type(head.type, function.type, mapping):
            called += constants(subst_types(sides[1], mapping))
    return called


def parts_of(function: Const) -> list[Type]:
    arguments, result = strip_fun(function.type)
    return [*arguments, result]


def signature_of(context: Context, terms: Sequence[Term]) -> Signature:
    found = list(dict.fromkeys(constant for term in terms for constant in constants(term)))
    calls = []
    for function in found:
        definition = context.definition(function.name)
        for callee in dict.fromkeys(_called_by(context, function)):
            calls.append((function.name, callee.name))
            if callee not in found and definition and (definition.origin is Origin.USER or callee.name == APPEND):
                found.append(callee)
    usable = [
        constant
        for constant in found
        if constant.name not in LOGICAL
        and not constant.name.startswith(_NOT_FOR_LAWS)
        and ".case_" not in constant.name
        and not any(variable.name[0] == "?" for variable in type_vars(constant.type))
    ]
    functions = [constant for constant in usable if not is_constructor(context, constant)][:_MOST_FUNCTIONS]
    types = list(
        dict.fromkeys(
            type_ for function in functions for type_ in parts_of(function) if type_ is not BOOL and not is_fun(type_)
        )
    )
    if NAT in types and _PLUS not in functions:  # a length's laws need addition, which the goal may not mention
        functions.append(_PLUS)
    for type_ in (type_ for type_ in types if isinstance(type_, TypeCon) and type_.name == "Set.set"):
        adding = [
            Const("Set.insert", mk_fun([type_.args[0], type_], type_)),
            Const("Lattices.sup_class.sup", mk_fun([type_] * 2, type_)),
        ]
        functions += [function for function in adding if function not in functions]
    connectives = [function for function in functions if all(part is BOOL for part in parts_of(function))]
    functions = [function for function in functions if function not in connectives]
    few = (own for type_ in types if len(own := constructors_at(context, type_)) <= _MOST_CONSTRUCTORS)
    return Signature(functions, connectives, [constructor for own in few for constructor in own], calls)


def constructors_at(context: Context, type_: Type) -> list[Const]:
    datatype = context.datatype_of(type_)
    mapping: dict[TypeVar, Type] = {}
    if datatype is None or not match_type(datatype.type, type_, mapping):
        return []
    return [Const(constructor.name, subst_type(constructor.type, mapping)) for constructor in datatype.constructors]
