"""Keeps the new lemmas of one theory from clashing with its text or with each other."""

from __future__ import annotations

import re
import threading
from collections.abc import Sequence
from itertools import count

from hol.script import Lemma, Steps
from hol.source import Source

_WORD = re.compile(r"""("[^"]*")|[\w']+""")


class LemmaNames:
    """Equal statements get one name, so that a lemma which two goals need is written once."""

    def __init__(self, source: Source) -> None:
        self._taken = set(re.findall(r"[\w']+", source.text))
        self._by_statement: dict[str, str] = {}
        self._lock = threading.Lock()

    def settle(self, steps: Steps, lemmas: Sequence[Lemma]) -> tuple[Steps, list[Lemma]]:
        names = {lemma.name: self._name_for(lemma) for lemma in lemmas}

        def renamed(old: Steps) -> Steps:
            return tuple(_WORD.sub(lambda word: names.get(word[0], word[0]), step) for step in old)

        return renamed(steps), [Lemma(names[lemma.name], lemma.statement, renamed(lemma.steps)) for lemma in lemmas]

    def _name_for(self, lemma: Lemma) -> str:
        with self._lock:
            if lemma.statement not in self._by_statement:
                choices = (lemma.name + (f"_{number}" if number > 1 else "") for number in count(1))
                self._by_statement[lemma.statement] = name = next(c for c in choices if c not in self._taken)
                self._taken.add(name)
            return self._by_statement[lemma.statement]
