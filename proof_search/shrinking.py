"""Makes a found proof shorter: one method for many subgoals, no needless `subgoal`, no unused facts.

Every change is run before it is kept, and the work stops at the deadline with what it has.
"""

from __future__ import annotations

import contextlib
import math
import re
import time
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import partial
from itertools import chain

from hol.backend import State
from hol.deadline import Deadline, Expired
from hol.errors import Unsupported
from hol.script import Steps, apply_step, premises_named_by
from proof_search.methods import Method, merge
from proof_search.usage import facts_in, method_in, usage_of, without

_LONGEST_TRY = 1.0
_SLOWDOWN_OF_MERGING, _LEAST_TO_MERGE = 3, 0.15  # one line is worth that many times the time, or that many seconds
_UNNOTICED_SECONDS = 0.12
_SLOWDOWN, _JITTER = 2, 0.02  # a shorter step that takes longer than this times the other's, plus this, is no better
_MOST_MERGED_FACTS = 14
_TIDYING = ("apply auto", "apply clarify")
_GENERALISING = re.compile(r"(apply \(induct.*) arbitrary: ([\w' ]+?)((?: rule: .*)?\))")


@dataclass(frozen=True, slots=True)
class Hints:
    """What the search knows of a proof: a shorter one that probably works too, and the time that its steps took."""

    lean: Steps = ()
    seconds: float = math.inf

    def after(self, opening: Steps) -> Hints:
        return replace(self, lean=self.lean and (*opening, *self.lean))


NO_HINTS = Hints()


@dataclass(frozen=True, slots=True)
class _Block:
    """A `subgoal` and its proof."""

    names: tuple[str, ...]
    items: tuple[_Item, ...]
    premises: str | None = None

    @property
    def opening(self) -> str:
        premises = ["premises", self.premises] if self.premises else []
        return " ".join(["subgoal", *premises, *(["for", *self.names] if self.names else [])])


_Item = str | _Block
_Items = tuple[_Item, ...]


def _parse(steps: Iterator[str]) -> _Items:
    items: list[_Item] = []
    for step in steps:
        if step == "done":
            break
        if step.startswith("subgoal"):
            items.append(_Block(tuple(step.partition(" for ")[2].split()), _parse(steps), premises_named_by(step)))
        else:
            items.append(step)
    return tuple(items)


def _flatten(items: Sequence[_Item]) -> Iterator[str]:
    for item in items:
        if isinstance(item, str):
            yield item
        else:
            yield from (item.opening, *_flatten(item.items), "done")


def shrink(
    state: State,
    steps: Steps,
    deadline: Deadline,
    hints: Hints = NO_HINTS,
    on_likely: Callable[[Steps], None] | None = None,
) -> Steps:
    """`steps` prove `state`, and so does the result.

    `on_likely` hears of each proof that may well be the result, some of them before they have been run.
    """
    shrinker = _Shrinker(state, deadline, hints.seconds, on_likely)
    with contextlib.suppress(Expired):
        for proof in filter(None, dict.fromkeys((hints.lean, steps))):
            if shrinker.begin(_tidied(_parse(iter(proof))), known=_parse(iter(steps))):
                shrinker.run()
                break
    return tuple(_flatten(shrinker.items)) if shrinker.items else steps


def _method(item: _Item) -> Method | None:
    return method_in(item) if isinstance(item, str) else None


def _start_of_automatic(items: _Items) -> int:
    return 1 + max((i for i, item in enumerate(items) if isinstance(item, str) and not _method(item)), default=-1)


def _tidied(items: _Items) -> _Items:
    """The changes that rarely fail: no names that nothing uses, and no `subgoal` around a last subgoal."""
    result: list[_Item] = []
    for item in items:
        if isinstance(item, _Block):
            inner = _tidied(item.items)
            text = " ".join(_flatten(inner))
            needs_names = any(word in text for word in ('"', "\\<open>", "(induct", "(cases", "[of", ", of "))
            item = replace(item, names=item.names if needs_names else (), items=inner)
        result.append(item)
    blocks = [item for item in result if isinstance(item, _Block)]
    is_last = len(blocks) == 1 and blocks[0] is result[-1]
    if is_last and blocks[0].opening == "subgoal" and "(induct" not in str(blocks[0].items):
        return (*result[:-1], *blocks[0].items)
    return tuple(result)


class _Shrinker:
    """`items` are the best proof so far. No item is run twice on one state."""

    def __init__(
        self, state: State, deadline: Deadline, seconds: float, on_likely: Callable[[Steps], None] | None
    ) -> None:
        self._state = state
        # A merged call often loops, and would leave no time for the other changes.
        self._seconds_to_merge = min(max(_SLOWDOWN_OF_MERGING * seconds, _LEAST_TO_MERGE), _LONGEST_TRY)
        self._on_likely = on_likely
        self._deadline = deadline
        self._results: dict[tuple[State, _Item], State | None] = {}
        self._seconds: dict[tuple[State, _Item], float] = {}
        self.items: _Items = ()

    def begin(self, items: _Items, known: _Items) -> bool:
        """Merging comes first, since where it succeeds the long proof need not be run at all."""
        for candidate in chain(self._with_one_method(self._state, items), [items]):
            self._announce(candidate)
            seconds = _LONGEST_TRY if candidate is items else self._seconds_to_merge
            if candidate == known or self._closes(self._state, candidate, seconds):
                self.items = candidate
                return True
        return False

    def _announce(self, items: _Items) -> None:
        if self._on_likely:
            self._on_likely(tuple(_flatten(items)))

    def _after(self, state: State | None, items: Sequence[_Item], seconds: float = _LONGEST_TRY) -> State | None:
        for item in items:
            if state is not None and (key := (state, item)) not in self._results:
                started = time.monotonic()
                self._results[key] = self._run(state, item, seconds)
                self._seconds[key] = time.monotonic() - started
            state = state and self._results[state, item]
        return state

    def _run(self, state: State, item: _Item, seconds: float) -> State | None:
        if isinstance(item, _Block):
            return self._after(state, [item.opening, *item.items, "done"], seconds)
        with contextlib.suppress(Unsupported):
            return self._deadline.attempt(seconds, partial(state.run, item))
        return None

    def _is_quick(self, state: State, item: _Item, runs: int) -> bool:
        """Whether that many more runs of an item would go unnoticed."""
        return runs * self._seconds.get((state, item), 0) <= _UNNOTICED_SECONDS

    def _seconds_to_rival(self, state: State, item: _Item) -> float:
        return min(_SLOWDOWN * self._seconds.get((state, item), _LONGEST_TRY) + _JITTER, _LONGEST_TRY)

    def _closes(self, state: State, items: Sequence[_Item], seconds: float) -> bool:
        after = self._after(state, items, seconds)
        return after is not None and after.solved

    def run(self) -> None:
        improvements = [self._merged_inside, self._grouped, self._thinned]
        if len({fact for step in _flatten(self.items) for fact in facts_in(step)}) > _MOST_MERGED_FACTS:
            improvements += [self._merged, self._grouped]  # only now may the facts be few enough for one method
        for improvement in (*improvements, self._less_general, self._plainer):
            for items in improvement(self._state, self.items):
                self.items = items
                self._announce(items)

    def _with_one_method(self, state: State, items: _Items) -> Iterator[_Items]:
        """To try: one automatic method in place of everything after the last step that is not automatic."""
        start = _start_of_automatic(items)
        steps = [step for step in _flatten(items[start:]) if not step.startswith(("subgoal", "done"))]
        methods = [method for step in steps if (method := _method(step))]
        if len(steps) < 2 or len(methods) < len(steps) or len(merge("auto", methods).cited) > _MOST_MERGED_FACTS:
            return
        if (before := self._after(state, items[:start])) is None:
            return
        auto = apply_step(str(merge("auto", methods)))
        forced = apply_step(str(merge("fastforce", methods))) + "+" * (len(before.keys) > 1)
        uses_auto = all(method.name in ("auto", "simp", "clarsimp") for method in methods)
        for step in (auto, forced) if uses_auto else (forced, auto):
            yield (*items[:start], step)
            if step == auto and self._seconds.get((before, step), 0) >= self._seconds_to_merge:
                return  # the other has the same rewrite rules, and would loop too

    def _merged(self, state: State, items: _Items) -> Iterator[_Items]:
        candidates = self._with_one_method(state, items)
        merged = next((own for own in candidates if self._closes(state, own, self._seconds_to_merge)), None)
        return iter([merged]) if merged else self._merged_inside(state, items)

    def _merged_inside(self, state: State, items: _Items) -> Iterator[_Items]:
        start = _start_of_automatic(items)
        if any(isinstance(item, _Block) for item in items[start:]):
            yield from self._inside_blocks(self._after(state, items[:start]), items, start, self._merged)

    def _less_general(self, state: State, items: _Items) -> Iterator[_Items]:
        """Drops the arbitrary variables that a one-line proof does not need."""
        if len(items) < 2 or not (call := _GENERALISING.fullmatch(str(items[-2]))) or isinstance(items[-1], _Block):
            return
        kept, cases = call[2].split(), self._after(state, items[:-1])
        if cases is None or not self._is_quick(cases, items[-1], len(kept)):
            return
        for variable in call[2].split():
            fewer = [other for other in kept if other != variable]
            candidate = (*items[:-2], call[1] + f" arbitrary: {' '.join(fewer)}" * bool(fewer) + call[3], items[-1])
            if self._closes(state, candidate, self._seconds_to_rival(cases, items[-1])):
                kept = fewer
                yield candidate

    def _plainer(self, state: State, items: _Items) -> Iterator[_Items]:
        """A theory may have declared the rule with split tuples already, and then `induct` finds it by itself."""
        is_split = len(items) > 1 and "split_format" in str(items[-2]) and not isinstance(items[-1], _Block)
        if is_split and (cases := self._after(state, items[:-1])):
            candidate = (*items[:-2], "apply induct", items[-1])
            if self._closes(state, candidate, self._seconds_to_rival(cases, items[-1])):
                yield candidate

    def _inside_blocks(
        self, state: State | None, items: _Items, start: int, improve: Callable[[State, _Items], Iterator[_Items]]
    ) -> Iterator[_Items]:
        for index in range(start, len(items)):
            item = items[index]
            if state is not None and isinstance(item, _Block) and item.items != ("apply auto",):
                focused = self._after(state, [item.opening])
                for inner in improve(focused, item.items) if focused else ():
                    items = (*items[:index], replace(item, items=inner), *items[index + 1 :])
                    yield items
            state = self._after(state, [items[index]]) if state and index + 1 < len(items) else None

    def _grouped(self, state: State, items: _Items) -> Iterator[_Items]:
        """Where most subgoals fall to `auto`, run it once on all, and keep blocks for what it leaves."""
        start = next((i for i, item in enumerate(items) if isinstance(item, _Block)), len(items))
        blocks = [item for item in items[start:] if isinstance(item, _Block)]
        if (
            len(blocks) > 2
            and len(blocks) == len(items) - start
            and all(b.items[:1] == ("apply auto",) for b in blocks)
        ):
            rest: list[_Item] = []
            for block in blocks:
                inner = block.items[1:]
                parts = [i for i in inner if isinstance(i, _Block)] if inner and isinstance(inner[0], _Block) else []
                rest += [replace(p, names=(*block.names, *p.names)) for p in parts] or (
                    [_Block(block.names, inner)] if inner else []
                )
            candidate = (*items[:start], "apply auto", *rest)
            if self._closes(state, candidate, self._seconds_to_merge):
                yield candidate

    def _thinned(self, state: State, items: _Items) -> Iterator[_Items]:
        current: State | None = state
        for index, item in enumerate(items):
            if current is None:
                return
            if isinstance(item, _Block):
                for changed in self._inside_blocks(current, items[: index + 1], index, self._thinned):
                    items = (*changed, *items[index + 1 :])
                    yield items
            elif self._is_needless(current, items[index:]):
                items = (*items[:index], "", *items[index + 1 :])
                yield tuple(filter(None, items))
            elif item:
                for step in self._thinner_steps(current, items, index):
                    items = (*items[:index], step, *items[index + 1 :])
                    yield tuple(filter(None, items))
            current = self._after(current, list(filter(None, [items[index]]))) if index + 1 < len(items) else None

    def _is_needless(self, state: State, items: _Items) -> bool:
        """The first, if it only tidies a subgoal for a chosen step. Another back end may find nothing to tidy."""
        if items[0] not in _TIDYING or not items[1:] or any(isinstance(item, _Block) for item in items):
            return False
        return not _method(items[1]) and self._closes(state, items[1:], _UNNOTICED_SECONDS)

    def _thinner_steps(self, state: State, items: _Items, index: int) -> Iterator[str]:
        """The step with ever fewer facts. The step that follows `using` is run with it.

        A fact that the derivation uses may still be needless, but only a quick step is tried without it.
        """
        step = str(items[index])
        following = items[index + 1 : index + 2] if step.startswith("using") else ()
        if not (facts := facts_in(step)) or (wanted := self._after(state, [step, *following])) is None:
            return
        usage = usage_of([step], wanted)
        unused, used = ([fact for fact in facts if usage.get(fact) is answer] for answer in (False, True))
        last = (self._after(state, [step]) or state, following[0]) if following else (state, step)
        doubtful = [[fact] for fact in used] if self._is_quick(*last, len(used)) else []
        groups = list(filter(None, [*doubtful, [fact for fact in facts if fact not in usage], unused]))
        dropped: list[str] = []
        while groups:
            group = groups.pop()
            thinner = list(filter(None, [without(step, [*dropped, *group]), *following]))
            after = self._after(state, thinner, self._seconds_to_rival(*last))
            if after is not None and after.keys == wanted.keys:
                dropped += group
                yield without(step, dropped)
            elif len(group) > 1:
                groups += [group[: len(group) // 2], group[len(group) // 2 :]]
