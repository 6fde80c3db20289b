"""What Sledgehammer and Nitpick are told, and how their messages are read."""

from __future__ import annotations

import re

from hol.script import Steps

_SECONDS_A_SLICE = 2.5
_ONE_LINER = re.compile(r"Try this: (?:(using .*?) )?(?:by|apply) (.*?)(?: \((?:> )?[\d.]+ m?s(?:, timed out)?\))?$")


def hammer_options(seconds: float, threads: int) -> list[str]:
    """No learning, which writes to the user's folder; no `smt`, which needs a solver to replay."""
    options = {
        "timeout": f"{max(seconds, 0.1):.2f}",
        "slices": str(threads * max(int(seconds / _SECONDS_A_SLICE), 1)),
        "max_proofs": "1",
        "learn": "false",
        "fact_filter": "mepo",
        "smt_proofs": "false",
        "isar_proofs": "false",
        "preplay_timeout": "0.5",
    }
    return [word for option in options.items() for word in option]


def read_suggestion(message: str) -> Steps | None:
    """The steps of a one-line proof, which newer releases break over several lines."""
    found = _ONE_LINER.search(" ".join(message.split()))
    if found is None or re.match(r"\(?smt\b", found[2]):
        return None
    return (*filter(None, [found[1]]), f"apply {found[2]}")


def read_model(message: str) -> dict[str, str]:
    """The values of the variables in Nitpick's report."""
    return {
        name: " ".join(value.split()) for name, value in re.findall(r"^ {4}(\S+) =\s(.*(?:\n {5,}.*)*)", message, re.M)
    }
