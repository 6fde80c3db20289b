"""Has Isabelle print a term."""

from __future__ import annotations

from functools import partial
from typing import cast

from hol.deadline import Deadline
from hol.terms import Term
from isabelle_driver.handle import Handle
from isabelle_driver.wire import encode_term

# The parser's time and memory grow exponentially with nested `case` expressions, until every other request stalls.
_SECONDS_TO_READ_BACK = 2.0


def printed(operation: str, state: Handle, term: Term, deadline: Deadline | None = None) -> str:
    return cast(str, state.channel.request([operation, state.name, *encode_term(term)], deadline).value)


def read_back(operation: str, state: Handle, term: Term) -> str | None:
    """For an operation that parses its own text to check it. None if that takes too long."""
    return Deadline().attempt(_SECONDS_TO_READ_BACK, partial(printed, operation, state, term))
