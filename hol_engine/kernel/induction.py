"""The earlier place of `hol_engine.methods.induction`, whose functions need no record here."""

from typing import Any

from hol_engine.methods import induction
from hol_engine.methods.induction import Case
from hol_engine.methods.record import Record


def induct(*arguments: Any, **named: Any) -> list[Case] | None:
    return induction.induct(*arguments, **{"record": Record(), **named})


def cases(*arguments: Any, **named: Any) -> list[Case] | None:
    return induction.cases(*arguments, **{"record": Record(), **named})
