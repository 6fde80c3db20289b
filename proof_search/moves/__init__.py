"""The things to try on a subgoal, in files by family. A move turns what is known of it into a lazy stream of attempts.

Of two moves with one cost, the earlier in `MOVES` goes first. A new move needs rows in `proof_search/costs.json`.
"""

from proof_search.moves import (
    advising,
    arithmetic,
    building,
    descending,
    exposing,
    following,
    inducting,
    instantiating,
    library,
    looping,
    proposing,
    reasoning,
    recalling,
    relating,
    simplifying,
    stepping,
    terminating,
    tools,
    witnessing,
)
from proof_search.moves.move import Attempt, Attempts, Move
from proof_search.moves.view import Resources, Site, Stage, View

__all__ = ["MOVES", "Attempt", "Attempts", "Move", "Resources", "Site", "Stage", "View"]

_FAMILIES = (
    simplifying, inducting, following, exposing, advising, recalling, instantiating, reasoning, arithmetic, descending,
    terminating, library, stepping, relating, building, witnessing, proposing, tools, looping,
)  # fmt: skip
MOVES: dict[str, Move] = {name: move for family in _FAMILIES for name, move in family.MOVES.items()}
