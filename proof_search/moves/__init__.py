"""The things to try on a subgoal, in files by family. A move turns what is known of it into the steps of some attempts.

Of two moves with one cost, the earlier in `MOVES` goes first.
"""

from proof_search.moves import arithmetic, library, reasoning, recalling, simplifying, stepping
from proof_search.moves.move import Attempts, Move, Stage
from proof_search.moves.view import View

__all__ = ["MOVES", "Attempts", "Move", "Stage", "View"]

MOVES = simplifying.MOVES | recalling.MOVES | reasoning.MOVES | arithmetic.MOVES | library.MOVES | stepping.MOVES
