"""Calls of the automatic methods, as records that can be merged, thinned out, printed and read back."""

from __future__ import annotations

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace

ROLES = ("simp", "split", "intro", "dest", "elim")
AUTOMATIC = ("auto", "simp", "simp_all", "clarsimp", "fastforce", "force", "blast")
# Only the user's own proofs suggest these.
_RARE_MODIFIERS = ("simp del", "simp flip", "split del", "cong", "iff", "intro!", "dest!", "elim!")

_FACT = re.compile(r'(?:"[^"]*"|\[(?:"[^"]*"|[^]"])*\]|[^\s"[])+')


@dataclass(frozen=True, slots=True)
class Method:
    name: str
    simp: Sequence[str] = ()
    split: Sequence[str] = ()
    intro: Sequence[str] = ()
    dest: Sequence[str] = ()
    elim: Sequence[str] = ()
    rare: Sequence[tuple[str, str]] = ()  # each a modifier and a fact

    def __str__(self) -> str:
        words = [self.name]
        for modifier in (*ROLES, *_RARE_MODIFIERS):
            if facts := self.facts(modifier):
                words += [f"{self._heading(modifier)}:", *facts]
        return " ".join(words)

    def _heading(self, modifier: str) -> str:
        if self.name.startswith("simp") and modifier.startswith("simp"):
            return modifier.removeprefix("simp").strip() or "add"
        return modifier

    def facts(self, role: str) -> list[str]:
        listed = getattr(self, role) if role in ROLES else (fact for own, fact in self.rare if own == role)
        return list(dict.fromkeys(listed))

    @property
    def cited(self) -> list[tuple[str, str]]:
        return [(modifier, fact) for modifier in (*ROLES, *_RARE_MODIFIERS) for fact in self.facts(modifier)]

    def named(self, name: str) -> Method:
        return replace(self, name=name)

    def with_simp(self, facts: Iterable[str]) -> Method:
        return replace(self, simp=[*self.simp, *facts])

    def without(self, dropped: Sequence[str]) -> Method:
        return method_from(self.name, [(modifier, fact) for modifier, fact in self.cited if fact not in dropped])


def method_from(name: str, cited: Sequence[tuple[str, str]]) -> Method:
    """From each fact after its modifier, as `auto` spells that."""
    simp, split, intro, dest, elim = ([fact for modifier, fact in cited if modifier == role] for role in ROLES)
    return Method(name, simp, split, intro, dest, elim, tuple(pair for pair in cited if pair[0] in _RARE_MODIFIERS))


def merge(name: str, methods: Sequence[Method]) -> Method:
    return method_from(name, [pair for method in methods for pair in method.cited])


def split_facts(text: str) -> list[str]:
    """The words of a list of facts, each with its selection and attributes."""
    return _FACT.findall(text)


def read_method(text: str) -> Method | None:
    """The record that prints as `text`, brackets aside; None for any other method."""
    name, *words = split_facts(text[1:-1] if text.startswith("(") and text.endswith(")") else text) or [""]
    cited: list[tuple[str, str]] = []
    modifier, prefix = None, ""
    for word in words:
        if word in ("simp", "split"):
            prefix = word
        elif word.endswith(":"):
            if name.startswith("simp") and word in ("add:", "del:", "flip:"):
                prefix = prefix or "simp"
            modifier, prefix = f"{prefix} {word[:-1]}".strip().removesuffix(" add"), ""
            if modifier not in (*ROLES, *_RARE_MODIFIERS):
                return None
        elif modifier is None or prefix or word[-1] in ",;|":
            return None
        else:
            cited.append((modifier, word))
    return method_from(name, cited) if name in AUTOMATIC and not prefix else None
