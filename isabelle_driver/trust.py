"""Closing a proof on trust, and finding out which such proofs a later one rests on.

A proof is closed by a `sorry` whose position is a tag. The tag spells out an `Assumption`, and Isabelle records the
position of each oracle, so the oracles of a finished proof say exactly what it rests on.
"""

from __future__ import annotations

import json
from pathlib import Path

from hol.backend import Assumption, Doubt
from hol.deadline import Deadline
from hol.errors import Rejected
from hol.methods import end_of_method
from hol.outline import Command
from isabelle_driver.handle import Handle

# The option holds for this proof alone. Set for the session, it would make the definition packages skip theirs.
TRUSTING = "supply [[quick_and_dirty]] sorry"
ANY_ORACLE = Assumption("any oracle that the theory calls", Doubt.UNCHECKED, None, None, None)

_TAG = "assumption:"
_SKIP_ORACLE = "Pure.skip_proof"
_NOTE_GOAL = "prove_note_goal"


def close_on_trust(state: Handle, assumption: Assumption, deadline: Deadline | None = None) -> Handle:
    fields = [assumption.name, assumption.doubt.value, str(assumption.file), assumption.line, assumption.offset]
    return state.run(TRUSTING, deadline, _TAG + json.dumps(fields).encode().hex(), 1)


def read_tag(tag: str | None) -> Assumption | None:
    if not tag or not tag.startswith(_TAG):
        return None
    subject, doubt, file, line, offset = json.loads(bytes.fromhex(tag.removeprefix(_TAG)))
    return Assumption(subject, Doubt(doubt), Path(file), line, offset)


def read_oracle(name: str, tag: str | None) -> Assumption:
    if own := read_tag(tag):
        return own
    if name == _SKIP_ORACLE:
        return Assumption("a proof skipped in a session's heap or by ML", Doubt.UNCHECKED, None, None, None)
    return Assumption(f"the oracle {name}", Doubt.UNCHECKED, None, None, None)


def noting_goal(text: str, closing: Command) -> str:
    """`closing`, a command of `text`, with one more method at its end that shows the finished goal to the driver."""
    tokens = closing.arguments
    if closing.keyword == "done" and not tokens:
        return "done"
    first = end_of_method(tokens, 0) if closing.keyword == "by" else None
    if first == len(tokens):
        return f"{text[closing.start : closing.end]} {_NOTE_GOAL}"
    if first is None or end_of_method(tokens, first) != len(tokens):
        raise Rejected(f"not the end of a proof: {text[closing.start : closing.end]}")
    second = tokens[first].start
    return f"{text[closing.start : second]}({text[second : closing.end]}, {_NOTE_GOAL})"


def finish_with_oracles(state: Handle, closing: str, deadline: Deadline | None = None) -> list[Assumption]:
    oracles = state.channel.request(["finish_with_oracles", state.name, closing], deadline).value
    return [read_oracle(name, tag) for name, tag in oracles]
