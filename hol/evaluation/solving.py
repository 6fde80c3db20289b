"""Meets conditions by computing what they determine, where chance would hardly ever meet them.

In `halve xs = (l, r) ==> x : set l ==> P x r` only `xs` is an input. Matching gives `l` and `r`, and `x` is each
member in turn.
"""

from __future__ import annotations

from collections.abc import Callable, Collection, Iterable, Iterator, Sequence
from dataclasses import dataclass

from hol.evaluation.compiler import Compiler
from hol.evaluation.values import Value
from hol.logic import MEMBER, args_of, dest_eq
from hol.terms import Free, Term, frees

Values = tuple[Value, ...]

_MOST_SOLUTIONS = 4


@dataclass(frozen=True, slots=True)
class _Binding:
    pattern: Term
    source: Term
    is_member: bool


def _bindings(condition: Term) -> Iterator[_Binding]:
    if sides := dest_eq(condition):
        yield _Binding(sides[1], sides[0], False)
        yield _Binding(sides[0], sides[1], False)
    elif membership := args_of(MEMBER, 2, condition):
        yield _Binding(membership[0], membership[1], True)


class Solver:
    """`variables` are those of the conditions and of `others`: first the `inputs`, which begin with `given`.

    Raises `Untestable`.
    """

    def __init__(
        self, compiler: Compiler, conditions: Sequence[Term], others: Iterable[Term], given: Sequence[Free] = ()
    ) -> None:
        self._compiler = compiler
        seen, bindings = set(given), []
        for condition in conditions:
            bindings.append(next((own for own in _bindings(condition) if self._binds(own, seen)), None))
            seen.update(frees(condition))
        outputs = {variable for binding in bindings if binding for variable in frees(binding.pattern)}
        mentioned = (variable for term in (*given, *others, *conditions) for variable in frees(term))
        self.inputs = [variable for variable in dict.fromkeys(mentioned) if variable not in outputs]
        self.variables = list(self.inputs)
        self._steps = [
            self._matching(binding) if binding else self._testing(condition)
            for condition, binding in zip(conditions, bindings, strict=True)
        ]

    def _binds(self, binding: _Binding, seen: Collection[Free]) -> bool:
        new = set(frees(binding.pattern))
        is_new = bool(new) and new.isdisjoint([*seen, *frees(binding.source)])
        return is_new and self._compiler.is_pattern(binding.pattern)

    def _testing(self, condition: Term) -> Callable[[Values], list[Values]]:
        holds = self._compiler.function(self.variables, condition)
        return lambda known: [known] if holds(*known) else []

    def _matching(self, binding: _Binding) -> Callable[[Values], list[Values]]:
        compute = self._compiler.function(self.variables, binding.source)
        match = self._compiler.matcher(binding.pattern)
        self.variables += frees(binding.pattern)

        def extended(known: Values) -> list[Values]:
            source = compute(*known)
            matches = map(match, source if binding.is_member else [source])
            return [(*known, *more) for more in matches if more is not None]

        return extended

    def solutions(self, inputs: Sequence[Value]) -> list[Values]:
        """Some values of `variables` that meet the conditions. It runs compiled code, and so needs its lock."""
        found = [tuple(inputs)]
        for step in self._steps:
            found = [longer for known in found for longer in step(known)][:_MOST_SOLUTIONS]
        return found
