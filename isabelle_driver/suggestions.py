"""What Sledgehammer, Quickcheck and Nitpick are told, and how their messages are read.

A theory can set their defaults, as with `nitpick_params [satisfy]`. So each is told all that decides what its answer
means, and all that would make it write to the user's folder.
"""

from __future__ import annotations

import re

from hol.script import Steps

_SECONDS_A_SLICE = 2.5
_NO_SIDE_EFFECTS = {"expect": "", "spy": "false", "overlord": "false", "debug": "false", "verbose": "false"}
_ONE_LINER = re.compile(r"Try this: (?:(using .*?) )?(?:by|apply) (.*?)(?: \((?:> )?[\d.]+ m?s(?:, timed out)?\))?$")
_QUOTED_FACT = re.compile(r"\\<open>.*?\\<close>|`[^`]*`")
_FACT = re.compile(r"[^\s(]+(?:\([^)]*\))?")
_GIVEN_FACTS = re.compile(r"\(\w+(?: \([^)]*\))? (?!\()(.+)\)")


def hammer_options(seconds: float, threads: int, is_raw: bool = False) -> list[str]:
    """No `smt`, which needs a solver to replay. A raw answer has the prover's facts, neither minimised nor tried."""
    options = {
        **_NO_SIDE_EFFECTS,
        "timeout": f"{max(seconds, 0.1):.2f}",
        "slices": str(threads * max(int(seconds / _SECONDS_A_SLICE), 1)),
        "max_proofs": "1",
        "learn": "false",
        "cache_dir": "",
        "fact_filter": "mepo",
        "smt_proofs": "false",
        "isar_proofs": "false",
        "minimize": str(not is_raw).lower(),
        "preplay_timeout": "0" if is_raw else "0.5",
        "falsify": "false",
        "abduce": "0",
    }
    return _as_words(options)


def quickcheck_options(seconds: str) -> list[str]:
    return _as_words(
        {"timeout": seconds, "genuine_only": "true", "no_assms": "false", "expect": "no_expectation", "quiet": "true"}
    )


def nitpick_options(seconds: str) -> list[str]:
    counterexample = {"falsify": "true", "assms": "true", "max_genuine": "1", "max_potential": "0"}
    return _as_words({**_NO_SIDE_EFFECTS, **counterexample, "timeout": seconds, "show_skolems": "true"})


def _as_words(options: dict[str, str]) -> list[str]:
    return [word for option in options.items() for word in option]


def read_suggestion(message: str) -> Steps | None:
    """The steps of a one-line proof, which newer releases break over several lines."""
    found = _ONE_LINER.search(" ".join(message.split()))
    if found is None or re.match(r"\(?smt\b", found[2]):
        return None
    return (*filter(None, [found[1]]), f"apply {found[2]}")


def read_facts_used(message: str) -> list[str] | None:
    """Those that a raw answer names. The ones that it quotes are left out."""
    found = _ONE_LINER.search(" ".join(message.split()))
    if found is None:
        return None
    given = _GIVEN_FACTS.fullmatch(found[2])
    facts = f"{(found[1] or '').removeprefix('using')} {given[1] if given else ''}"
    return _FACT.findall(_QUOTED_FACT.sub(" ", facts))


def read_model(message: str) -> dict[str, str]:
    """The values of the variables in Nitpick's report, and of the Skolem constants that stand for parameters.

    Under `isabelle build` a line's indentation says nothing, so only the titles are gone by.
    """
    values: dict[str, str] = {}
    name, is_wanted = None, False
    for line in map(str.strip, message.splitlines()):
        if line.endswith(":"):
            name, is_wanted = None, bool(re.fullmatch(r"(Free variable|Skolem constant)s?:", line))
        elif is_wanted and (entry := re.fullmatch(r"(\S+) =(?: (.*))?", line)):
            name = entry[1]
            values[name] = entry[2] or ""
        elif name:
            values[name] = f"{values[name]} {line}".strip()
    return values
