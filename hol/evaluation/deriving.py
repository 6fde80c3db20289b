"""Two ways to run a relation's rules: in full, to decide a formula, and at random, to make an instance."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Iterator
from contextlib import suppress
from random import Random
from typing import TYPE_CHECKING

from hol.evaluation.values import NO_VALUE, Unknown, Value, Values, small
from hol.types import Type

if TYPE_CHECKING:
    from hol.evaluation.compiler import Compiler
    from hol.evaluation.plans import Plan
    from hol.evaluation.queries import Query, Rule

_FIRST_DEPTH = 6
_GUESSES, _LARGEST_GUESS = 3, 3  # small values meet each other's conditions more often
_CHANCE_TO_GROW = 0.7


class Exhaustion:
    """Each round extends a table of answers for each question, so that no cycle among the rules is followed.

    A round that adds nothing, and was nowhere cut short, has found all that can be derived.
    """

    def __init__(self, compiler: Compiler) -> None:
        self._compiler = compiler
        self._tables: dict[tuple[Query, Values], dict[Values, None]] = {}
        self._asked: set[tuple[Query, Values]] = set()
        self._room = _FIRST_DEPTH
        self._has_grown = self._is_cut = self._is_partial = False

    def meets(self, plan: Plan, known: Values) -> bool:
        """Whether some values meet its goals. Raises `Unknown`."""
        while next(plan.run(known, self), None) is None:
            if not (self._has_grown or self._is_cut):
                if self._is_partial:
                    raise Unknown
                return False
            self._room *= 1 + self._is_cut
            self._has_grown = self._is_cut = False
            self._asked.clear()
        return True

    def values(self, type_: Type) -> Iterable[Value]:
        sample, is_complete = self._compiler.generators.sample(type_)
        self._is_partial |= not is_complete
        return sample

    def answers(self, query: Query, inputs: Values) -> Iterable[Values]:
        self._compiler.queries.count += 1
        table = self._tables.setdefault(key := (query, small(inputs)), {})
        if key not in self._asked and not (query.is_closed and table):
            if self._room:
                self._asked.add(key)
                self._extend(table, query, inputs)
            else:
                self._is_cut = True
        return list(table)

    def _extend(self, table: dict[Values, None], query: Query, inputs: Values) -> None:
        self._room -= 1
        try:
            for outputs in (found for rule in query.rules for found in self._by_rule(rule, inputs)):
                self._has_grown |= outputs not in table
                table[outputs] = None
                if query.is_closed:
                    break
        finally:
            self._room += 1

    def _by_rule(self, rule: Rule | None, inputs: Values) -> Iterator[Values]:
        self._compiler.spend()
        with suppress(Unknown):
            if rule:
                yield from (small(rule.outputs(*known)) for known in rule.plan.run(inputs, self))
                return
        self._compiler.spend()  # which stops the whole search, if it was the fuel that ran out
        self._is_partial = True


class Drawing:
    """Gives at most one answer to a question, from a derivation with about `size` recursive rules of each relation."""

    def __init__(self, compiler: Compiler, random: Random, size: int) -> None:
        self._compiler, self._random, self._size = compiler, random, size
        self._depths: Counter[str] = Counter()
        self._uses: dict[str, int] = {}  # within the derivation at hand

    def values(self, type_: Type) -> Iterable[Value]:
        return self._random.choices(self._compiler.generators.pool(type_, min(self._size, _LARGEST_GUESS)), k=_GUESSES)

    def answers(self, query: Query, inputs: Values) -> Iterable[Values]:
        self._compiler.queries.count += 1
        depth = self._depths[query.name]
        if depth > self._size + query.is_guided:
            return ()
        self._uses[query.name] = self._uses[query.name] + 1 if depth else 0
        rules = [rule for rule in query.rules if rule]
        self._compiler.queries.omissions += len(query.rules) - len(rules)
        self._random.shuffle(rules)
        is_large = self._uses[query.name] >= self._size
        if is_large or self._random.random() < _CHANCE_TO_GROW:
            rules.sort(key=lambda rule: rule.is_recursive == is_large)
        self._depths[query.name] += 1
        try:
            for rule in rules:
                with suppress(*NO_VALUE):
                    for known in rule.plan.run(inputs, self):
                        return [rule.outputs(*known)]
            return ()
        finally:
            self._depths[query.name] -= 1
