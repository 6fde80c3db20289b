"""What a search gets from the run around it."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from enum import Enum
from typing import TYPE_CHECKING

from hol.backend import State
from hol.deadline import Deadline
from hol.script import Addition, Steps
from proof_search.knowledge import Knowledge

if TYPE_CHECKING:
    from proof_search.journal import Journal


class Answer(Enum):
    NOT_YET = "not yet"
    PROVED = "proved"
    GIVEN_UP = "given up"


@dataclass(frozen=True, slots=True)
class Setting:
    """A search on the other back end is a `partner`. Called with some seconds, it works on the goal for that long.

    The partner's own search calls `await_turn` before each task, and so stands still in between. Its lemmas arrive in
    `knowledge`, and its proof goes to the replay directly.
    """

    knowledge: Knowledge = field(default_factory=Knowledge)
    journal: Journal | None = None
    bare: State | None = None  # the goal before assumptions were chained in for the user; a proof may begin there
    opening: Steps = field(default=(), kw_only=True)  # those that chained them in
    partner: Callable[[float, Deadline], Answer] | None = None
    on_attempt: Callable[[Steps], None] | None = None  # hears of each best attempt, in case the search never returns
    # Hears of each search that begins, as a way to ask it for the lemmas that it has proved towards the goal.
    on_search: Callable[[Callable[[Deadline], Sequence[Addition]]], None] | None = field(default=None, kw_only=True)
    await_turn: Callable[[Deadline], None] = Deadline.check
