"""Calls of the automatic methods, as records that can be merged, thinned out, printed and read back."""

from __future__ import annotations

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace

ROLES = ("simp", "split", "intro", "dest", "elim")
AUTOMATIC = ("auto", "simp", "simp_all", "clarsimp", "fastforce", "force", "blast")

_FACT = re.compile(r'(?:"[^"]*"|\[(?:"[^"]*"|[^]"])*\]|[^\s"[])+')


@dataclass(frozen=True, slots=True)
class Method:
    name: str
    simp: Sequence[str] = ()
    split: Sequence[str] = ()
    intro: Sequence[str] = ()
    dest: Sequence[str] = ()
    elim: Sequence[str] = ()

    def __str__(self) -> str:
        words = [self.name]
        for role in ROLES:
            if facts := self.facts(role):
                words += ["add:" if role == "simp" and self.name.startswith("simp") else f"{role}:", *facts]
        return " ".join(words)

    def facts(self, role: str) -> list[str]:
        return list(dict.fromkeys(getattr(self, role)))

    def named(self, name: str) -> Method:
        return replace(self, name=name)

    def with_simp(self, facts: Iterable[str]) -> Method:
        return replace(self, simp=[*self.simp, *facts])

    def without(self, dropped: Sequence[str]) -> Method:
        return Method(self.name, *([fact for fact in self.facts(role) if fact not in dropped] for role in ROLES))


def merge(name: str, methods: Sequence[Method]) -> Method:
    return Method(name, *([fact for method in methods for fact in method.facts(role)] for role in ROLES))


def split_facts(text: str) -> list[str]:
    """The words of a list of facts, each with its selection and attributes."""
    return _FACT.findall(text)


def read_method(text: str) -> Method | None:
    """The record that prints as `text`, brackets aside; None for any other method."""
    name, *words = split_facts(text[1:-1] if text.startswith("(") and text.endswith(")") else text) or [""]
    roles: dict[str, list[str]] = {}
    facts = None
    for previous, word in zip([name, *words], words, strict=False):
        if word.endswith(":"):
            role = "simp" if word == "add:" else word[:-1]
            if role not in ROLES:
                return None
            if previous == "simp" and facts:
                facts.pop()
            facts = roles.setdefault(role, [])
        elif facts is not None and word[-1] not in ",;|":
            facts.append(word)
        elif word != "simp":
            return None
    return Method(name, **roles) if name in AUTOMATIC else None
