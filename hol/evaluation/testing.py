"""Tests a statement on generated values. Values that refuted an earlier statement are tried first.

A premise such as `f x = Some y` is met by computing `y`, and an inductive relation by running its rules. Others are met
by chance, helped by reusing values between variables. "Passed" needs enough tests in which every premise held.
Generated numbers are small, so a second round has the large numerals of the statement and of the definitions, and their
neighbours. A third has the values that the statement's calls leave unspecified, such as `hd []`. Under premises,
one more has sorted lists, search trees and heaps.
"""

from __future__ import annotations

from collections import defaultdict, deque
from collections.abc import Iterator, Sequence
from contextlib import suppress
from functools import partial
from random import Random

from hol.backend import Context, TestOutcome, Verdict
from hol.deadline import Deadline
from hol.evaluation.arranging import Arranger
from hol.evaluation.claims import Check, Claim, claim_of, with_finite_relations
from hol.evaluation.compiler import FUEL as FUEL
from hol.evaluation.compiler import Compiler, ground_type, numerals_in
from hol.evaluation.generators import Generators
from hol.evaluation.unspecified import bridged, gaps_in
from hol.evaluation.values import NO_VALUE as NO_VALUE
from hol.evaluation.values import Untestable, Value, parts_of
from hol.logic import Subgoal
from hol.terms import App, Term, frees, subterms, type_of
from hol.types import INT, NAT, Type

_SIZES = (0, 1, 1, 2, 2, 2, 3, 3, 3, 3, 4, 4, 4, 5, 5, 6, 7)
_ARRANGED_SIZES, _MOST_SHAPES = (3, 5, 7), 12
_TRIES_A_TEST = 4
_COST_OF_A_DERIVATION = 2  # in tests
_STORED = 24
_TRIES_FOR_A_GAP = 12
_LARGE, _MOST_NUMERALS = 5, 4  # ordinary tests pass a smaller number often enough


class Tester:
    __test__ = False

    def __init__(self, context: Context, is_hopeful: bool = False) -> None:
        self.compiler = Compiler(context, is_hopeful)
        self._context = context
        self._counterexamples: deque[dict[Type, list[Value]]] = deque(maxlen=_STORED)
        self._arrangements: dict[Type, list[Value]] = {}

    def test(self, subgoal: Subgoal, deadline: Deadline, tests: int = 200) -> TestOutcome:
        try:
            with self.compiler.lock:
                return self._test(with_finite_relations(claim_of(subgoal), self.compiler), deadline, tests)
        except (Untestable, *NO_VALUE):
            return TestOutcome(Verdict.UNTESTABLE)

    def _test(self, claim: Claim, deadline: Deadline, tests: int) -> TestOutcome:
        check, queries = Check(self.compiler, claim), self.compiler.queries
        derived, omitted = queries.count, queries.omissions
        varies = bool(check.types) or check.solver.draws
        tries = tests * (_TRIES_A_TEST if claim.premises else 1) if varies else 1
        wanted = tests // _COST_OF_A_DERIVATION if check.solver.draws else tests
        tally = check.run(self.assignments(check.types, tries), wanted, deadline)
        if tally.counterexample is not None:
            self._store(check.types, tally.counterexample)
            is_remote = queries.count > derived
            return TestOutcome(Verdict.REFUTED, check.shown(tally.counterexample), is_remote)
        remote = check.refutation(self.around_numerals(check.types, claim.terms, tries), wanted, deadline)
        if remote is None and claim.premises and not check.solver.draws:
            remote = check.refutation(self._in_order(check.types, tests), tests, deadline)
        if remote is None and tally.unknown:
            remote = self._around_gaps(claim, check, tests, deadline)
        if remote is not None:
            return TestOutcome(Verdict.REFUTED, remote, is_remote=True)
        is_enough = tally.passed >= (tests // 8 if varies else 1) and not check.is_in_doubt(tally)
        return TestOutcome(Verdict.PASSED if is_enough and queries.omissions == omitted else Verdict.UNTESTABLE)

    def _in_order(self, types: Sequence[Type], count: int) -> Iterator[list[Value]]:
        """Nothing if no value holds two numbers."""
        pools, random = [self._arranged(type_) for type_ in types], Random(len(types))
        plain = [self.compiler.generators.pool(type_, _ARRANGED_SIZES[-1]) for type_ in types]
        for _ in range(count if any(pools) else 0):
            yield [random.choice(own or other) for own, other in zip(pools, plain, strict=True)]

    def _arranged(self, type_: Type) -> list[Value]:
        if type_ not in self._arrangements:
            parts = set(parts_of(self._context, type_)) - {type_}
            arranger = Arranger(self._context, INT if INT in parts else NAT)
            sizes = _ARRANGED_SIZES if parts & {INT, NAT} else ()
            values = (value for size in sizes for value in self.compiler.generators.pool(type_, size)[:_MOST_SHAPES])
            self._arrangements[type_] = [own for value in values for own in arranger.arrangements(type_, value)[1:]]
        return self._arrangements[type_]

    def _around_gaps(self, claim: Claim, plain: Check, tests: int, deadline: Deadline) -> dict[str, str] | None:
        smallest = list(self.assignments(plain.types, _TRIES_FOR_A_GAP, stored=False))
        if not (gaps := gaps_in(claim.terms, plain.solver.inputs, smallest, self.compiler)):
            return None
        fixed = {variable: value for gap in gaps for variable, value in zip(gap.variables, gap.values, strict=True)}
        landmarks: dict[Type, list[Value]] = {}
        for variable, value in fixed.items():
            landmarks.setdefault(ground_type(variable.type), []).append(value)
        check = Check(self.compiler, claim.changed(partial(bridged, gaps=gaps)), list(fixed))
        rest = self._around(landmarks, check.types[len(fixed) :], tests)
        return check.refutation(([*fixed.values(), *own] for own in rest), tests, deadline)

    def _store(self, types: Sequence[Type], counterexample: Sequence[Value]) -> None:
        stored = defaultdict(list)
        for type_, value in zip(types, counterexample, strict=False):
            stored[type_].append(value)
        self._counterexamples.appendleft(stored)

    def around_numerals(self, types: Sequence[Type], terms: Sequence[Term], count: int) -> Iterator[Sequence[Value]]:
        """Nothing if neither `terms` nor the definitions have a large number, or if `types` hold no number."""
        numerals = [*(number for term in terms for number in self._numbers_in(term)), *self.compiler.numerals]
        large = [number for number in dict.fromkeys(map(abs, numerals)) if number >= _LARGE][:_MOST_NUMERALS]
        if large and any(part in (NAT, INT) for type_ in types for part in parts_of(self._context, type_)):
            near = [number + step for number in large for step in (-1, 0, 1)]
            yield from self._around({NAT: near, INT: [*near, *(-number for number in near)]}, types, count)

    def _around(self, landmarks: dict[Type, list[Value]], types: Sequence[Type], count: int) -> Iterator[list[Value]]:
        generators, random = Generators(self._context, landmarks), Random(len(types))
        for number in range(count if types else 1):
            yield [generators.of(type_)(random, _SIZES[number % (len(_SIZES) // 2)]) for type_ in types]

    def _numbers_in(self, term: Term) -> Iterator[int]:
        """Its numerals, and before them the values of its parts such as `2 ^ 8`."""
        numerals = numerals_in(term)
        for part in subterms(term) if any(number > 1 for number in numerals) else ():
            if isinstance(part, App) and not (part.loose or frees(part)) and type_of(part) in (NAT, INT):
                with suppress(Untestable):
                    yield from filter(None, [self.compiler.evaluate(self.compiler.function((), part))])
        yield from numerals

    def assignments(self, types: Sequence[Type], count: int, stored: bool = True) -> Iterator[Sequence[Value]]:
        """The same for the same types, small ones first."""
        random = Random(len(types))
        for earlier in list(self._counterexamples) if stored else ():
            if types and all(type_ in earlier for type_ in types):
                supply = {type_: iter(values * len(types)) for type_, values in earlier.items()}
                yield [next(supply[type_]) for type_ in types]
        twins = [[j for j in range(i) if types[j] is type_] for i, type_ in enumerate(types)]
        for number in range(count):
            size = _SIZES[number // 2 if number < 2 * len(_SIZES) else 3 + number % (len(_SIZES) - 3)]
            values: list[Value] = []
            for type_, same in zip(types, twins, strict=True):
                chance = random.random()
                pool = self.compiler.generators.pool(type_, size)
                values.append(
                    values[same[int(chance * 1000) % len(same)]]
                    if same and chance < 0.12
                    else pool[int(chance * 99991) % len(pool)]
                )
            yield values
