"""`datatype`, and the prelude's `free_constructors`."""

from __future__ import annotations

from hol.terms import Const
from hol.types import TypeCon, strip_fun
from hol_engine.cursor import Cursor
from hol_engine.theory.builder import Builder
from hol_engine.theory.datatypes.drafts import Alternative, Draft, read_drafts
from hol_engine.theory.datatypes.drafts import read_type_head as read_type_head
from hol_engine.theory.datatypes.family import Family


def datatype_command(builder: Builder, cursor: Cursor) -> None:
    Family(builder, read_drafts(builder, cursor)).admit()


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
