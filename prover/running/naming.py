"""Keeps the new lemmas and functions of one theory from clashing with its text or with each other."""

from __future__ import annotations

import re
import threading
from collections.abc import Hashable, Iterable, Mapping, Sequence
from copy import copy
from itertools import count

from hol.script import Addition, Lemma, NewFunction, Steps
from hol.source import Source

_WORD = re.compile(r"[\w']+")
_WORD_OUTSIDE_TERMS = re.compile(rf'"[^"]*"|{_WORD.pattern}')


def _renamed(texts: Iterable[str], names: Mapping[str, str], words: re.Pattern[str] = _WORD) -> tuple[str, ...]:
    return tuple(words.sub(lambda word: names.get(word[0], word[0]), text) for text in texts)


class LemmaNames:
    """Equal statements get one name, so that a lemma which two goals need is written once."""

    def __init__(self, source: Source) -> None:
        self._taken = set(_WORD.findall(source.text))
        self._by_meaning: dict[Hashable, str] = {}
        self._lock = threading.Lock()

    def preview(self, steps: Steps, lemmas: Sequence[Addition]) -> tuple[Steps, list[Addition]]:
        """What `settle` would give now. It takes no name."""
        with self._lock:
            scratch = copy(self)
            scratch._taken, scratch._by_meaning = set(self._taken), dict(self._by_meaning)
        return scratch.settle(steps, lemmas)

    def settle(self, steps: Steps, lemmas: Sequence[Addition]) -> tuple[Steps, list[Addition]]:
        functions: dict[str, str] = {}
        facts: dict[str, str] = {}

        def renamed(old: Steps) -> Steps:
            return _renamed(_renamed(old, functions), facts, _WORD_OUTSIDE_TERMS)

        settled: list[Addition] = []
        for own in lemmas:
            if isinstance(own, NewFunction):
                functions[own.name] = self._name_for((own.type, _renamed(own.clauses, functions)), own.name)
                settled.append(NewFunction(functions[own.name], own.type, _renamed(own.clauses, functions)))
            else:
                (statement,) = _renamed([own.statement], functions)
                proof, facts[own.name] = renamed(own.steps), self._name_for(statement, own.name)
                settled.append(Lemma(facts[own.name], statement, proof))
        return renamed(steps), settled

    def _name_for(self, meaning: Hashable, wish: str) -> str:
        with self._lock:
            if meaning not in self._by_meaning:
                choices = (wish + (f"_{number}" if number > 1 else "") for number in count(1))
                self._by_meaning[meaning] = name = next(c for c in choices if c not in self._taken)
                self._taken.add(name)
            return self._by_meaning[meaning]
