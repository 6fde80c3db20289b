"""The ML side, in pieces that compile apart, so that a release which breaks one costs only that one.

The request loop is built with the session. It then loads each piece by running `ML_file` as Isar text.
"""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path

from hol.errors import Rejected
from isabelle_driver.channel import Channel
from isabelle_driver.errors import CoreFailure
from isabelle_driver.handle import Handle

ML_FOLDER = Path(__file__).parent / "ml"
LOOP_FILES = ("releases", "json", "channel", "states", "server")
LOOP = "the request loop"


@dataclass(frozen=True, slots=True)
class Piece:
    """`loss` says what a run lacks without it. The driver cannot do without a piece that has none."""

    file: str
    title: str
    loss: str | None = None


LIBRARY = Piece("library", "the list of facts", "search is given no earlier lemmas")
DEFINITIONS = Piece("definitions", "the reading of definitions", "inductions are ranked blindly")
ORACLES = Piece("oracles", "the oracle report", "each proof is taken to assume all that is unproved before it")
USAGE = Piece("usage", "the report of used facts", "proofs take longer to shrink")
HAMMER = Piece("hammer", "Sledgehammer", "`Hammer` finds nothing")
QUICKCHECK = Piece("quickcheck", "Quickcheck", "`Quickcheck` refutes nothing")
NITPICK = Piece("nitpick", "Nitpick", "`Nitpick` refutes nothing")

PIECES = (
    Piece("theories", "the loading of theories"),
    Piece("terms", "the exchange of terms"),
    Piece("goals", "the reading of goals"),
    Piece("printing", "the printing of terms"),
    Piece("facts", "the look-up of facts"),
    LIBRARY,
    DEFINITIONS,
    ORACLES,
    USAGE,
    HAMMER,
    QUICKCHECK,
    NITPICK,
)


def load_pieces(channel: Channel) -> dict[Piece, str]:
    """The compiler's message for each piece that is missing."""
    failures = {}
    state: Handle | None = None
    for piece in PIECES:
        try:
            state = Handle(channel, ["run", state.name if state else "0", "", "0", f'ML_file "{piece.file}.ML"'])
        except Rejected as error:
            if piece.loss is None:
                raise CoreFailure(piece.title, str(error)) from error
            failures[piece] = str(error)
    return failures


def warnings_about(failures: Mapping[Piece, str]) -> list[str]:
    return [
        f"{piece.title} does not work on this Isabelle, so {piece.loss}; `prove doctor` says why" for piece in failures
    ]
