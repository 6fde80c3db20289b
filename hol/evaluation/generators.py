"""Seeded random values of any type that has them, growing with a size."""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from itertools import product
from random import Random

from hol.backend import Context
from hol.evaluation.values import (
    CHAR,
    LIST,
    MULTISET,
    PAIR,
    SET,
    Constructor,
    Mapping,
    Untestable,
    Value,
    bag,
    constructors_of,
    letter,
    parts_of,
)
from hol.types import BOOL, INT, NAT, Type, TypeCon, is_fun

Generator = Callable[[Random, int], Value]

_LETTERS = tuple(map(letter, "abcd"))
_POOL, _MORE_IN_A_POOL = 4, 9  # for each size
_SAMPLE = 24
_MOST_ENUMERATED = 64
_MOST_TYPES = 200
_COLLECTIONS: dict[str, Callable[[list[Value]], Value]] = {LIST: tuple, SET: frozenset, MULTISET: bag}


def _mixed(generate: Generator, landmarks: Sequence[Value]) -> Generator:
    if not landmarks:
        return generate
    return lambda random, size: random.choice(landmarks) if random.random() < 0.5 else generate(random, size)


class Generators:
    """Half of the values of a type that has `landmarks` are among those."""

    def __init__(self, context: Context, landmarks: dict[Type, list[Value]] | None = None) -> None:
        self._context = context
        self._landmarks = landmarks or {}
        self._made: dict[Type, Generator] = {}
        self._pools: dict[tuple[Type, int], list[Value]] = {}
        self._samples: dict[Type, tuple[Sequence[Value], bool]] = {}

    def of(self, type_: Type) -> Generator:
        """Raises `Untestable` for a type without generated values."""
        if type_ not in self._made:
            for count, part in enumerate(parts_of(self._context, type_)):
                keyed = isinstance(part, TypeCon) and part.name in ("fun", SET, MULTISET) and part.args[0]
                if count > _MOST_TYPES or (keyed and any(map(is_fun, parts_of(self._context, keyed)))):
                    raise Untestable(f"values of type {type_}")
            self._made[type_] = _mixed(self._make(type_), self._landmarks.get(type_, ()))
        return self._made[type_]

    def _make(self, type_: Type) -> Generator:
        if not isinstance(type_, TypeCon):
            raise Untestable(f"values of type {type_}")
        if type_ is BOOL:
            return lambda random, _: random.random() < 0.5
        if type_ is NAT:
            return lambda random, size: int(random.random() * (size + 1))
        if type_ is INT:
            return lambda random, size: int(random.random() * (size + 2)) - size // 3
        if type_.name == CHAR:
            return lambda random, size: _LETTERS[int(random.random() * (size + 1)) % len(_LETTERS)]
        if type_.name in _COLLECTIONS:
            return self._collection(type_)
        if type_.name == PAIR:
            return lambda random, size: tuple(self.of(part)(random, size) for part in type_.args)
        if type_.name == "fun":
            return self._function(type_.args[1])
        return self._datatype(type_)

    def _collection(self, type_: TypeCon) -> Generator:
        make = _COLLECTIONS[type_.name]
        is_flat = type_.args[0] in (NAT, INT, BOOL)

        def generate(random: Random, size: int) -> Value:
            item = self.of(type_.args[0])
            return make([item(random, size if is_flat else size * 2 // 3) for _ in range(random.randint(0, size))])

        return generate

    def _function(self, result: Type) -> Generator:
        def generate(random: Random, size: int) -> Value:
            seed = random.getrandbits(30)
            return Mapping(lambda argument: self.of(result)(Random(hash((seed, argument))), size))

        return generate

    def _height(self, type_: Type, visiting: frozenset[Type]) -> float:
        """How deep the smallest value is."""
        if not isinstance(type_, TypeCon) or type_ in (NAT, INT, BOOL) or type_.name in _COLLECTIONS:
            return 0
        if type_ in visiting:
            return math.inf
        if type_.name == "fun":
            return self._height(type_.args[1], visiting)
        return 1 + min(self._tallest(c, visiting | {type_}) for c in constructors_of(self._context, type_))

    def _tallest(self, constructor: Constructor, visiting: frozenset[Type]) -> float:
        return max((self._height(field, visiting) for field in constructor.fields), default=0)

    def _datatype(self, type_: TypeCon) -> Generator:
        constructors = constructors_of(self._context, type_)
        heights = [self._tallest(constructor, frozenset({type_})) for constructor in constructors]
        if min(heights) == math.inf:
            raise Untestable(f"finite values of type {type_}")
        recursive = [[type_ in parts_of(self._context, field) for field in c.fields] for c in constructors]
        growing = [index for index, row in enumerate(recursive) if any(row)]
        ending = [index for index, row in enumerate(recursive) if not any(row)] or [heights.index(min(heights))]

        def grow(random: Random, budget: int, size: int) -> Value:
            index = random.choice(growing if budget > 0 and growing else ending)
            fields, share = [], (budget - 1) / max(sum(recursive[index]), 1)
            for field, is_recursive in zip(constructors[index].fields, recursive[index], strict=True):
                part = max(int(share if share == budget - 1 else random.random() * (2 * share + 1)), 0)
                if field is type_:
                    fields.append(grow(random, min(part, budget - 1), size))
                else:
                    fields.append(
                        self.of(field)(random, min(part, max(budget - 1, 0)) if is_recursive else (size * 3 + 1) // 4)
                    )
            return (index, *fields)

        return lambda random, size: grow(random, int(random.random() * (size + 1)), size)

    def pool(self, type_: Type, size: int) -> list[Value]:
        """Generating costs more than most tests do, so values are made once."""
        if (type_, size) not in self._pools:
            generate, random = self.of(type_), Random(size)
            self._pools[type_, size] = [generate(random, size) for _ in range(_POOL + _MORE_IN_A_POOL * size)]
        return self._pools[type_, size]

    def sample(self, type_: Type) -> tuple[Sequence[Value], bool]:
        """Values for a quantifier, and whether they are all that there are."""
        if type_ not in self._samples:
            self._samples[type_] = self._sampled(type_)
        return self._samples[type_]

    def _sampled(self, type_: Type) -> tuple[Sequence[Value], bool]:
        if (values := self._all(type_, frozenset())) is not None:
            return values, True
        if type_ in (NAT, INT):
            return range(0 if type_ is NAT else -_SAMPLE // 2, _SAMPLE), False
        random, generate = Random(0), self.of(type_)
        return [generate(random, number // 4) for number in range(_SAMPLE)], False

    def _all(self, type_: Type, visiting: frozenset[Type]) -> list[Value] | None:
        if type_ is BOOL:
            return [False, True]
        if not isinstance(type_, TypeCon) or type_ in (NAT, INT, *visiting) or type_.name in ("fun", *_COLLECTIONS):
            return None
        values: list[Value] = []
        for index, constructor in enumerate(constructors_of(self._context, type_)):
            fields = [self._all(field, visiting | {type_}) or [] for field in constructor.fields]
            if not 0 < math.prod(map(len, fields)) <= _MOST_ENUMERATED:
                return None
            values += [row if type_.name == PAIR else (index, *row) for row in product(*fields)]
        return values
