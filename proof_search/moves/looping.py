"""Finds the rewrite rule that makes the simplifier loop when a call has run out of time, and keeps it out.

Most calls that run out of time do so in their search, so `simp` alone is tried first. If that is stuck too, the rule
is found by bisection: among those that the call added, or else among those that the theory has declared.
"""

from __future__ import annotations

from bisect import bisect_left
from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial

from hol.deadline import Deadline
from hol.script import Steps, apply_step, method_of
from proof_search.knowledge import cited_names
from proof_search.methods import Method, method_from, read_method
from proof_search.moves.move import Attempt, Attempts, Move
from proof_search.moves.view import Resources, Stage, View

_SECONDS_OF_A_LOOP = 0.15  # `simp` needs a tenth of this on most subgoals
_MOST_DECLARED_SUSPECTS = 12
_SHALLOW = "[[simp_depth_limit=2]]"


def _last_call(steps: Steps) -> Method | None:
    method = read_method(method_of(steps[-1]) or "") if steps else None
    return method if method and method.name != "blast" else None


def without_loops(attempt: Attempt, resources: Resources) -> Attempt:
    """Steps that their move has run already did not loop, and other steps would not lead to its state."""
    looping, undeclared = resources.knowledge.looping, resources.undeclared
    method = _last_call(attempt.steps) if (looping or undeclared) and not attempt.after else None
    if method is None or sum(bool(method_of(step)) for step in attempt.steps) > 2:
        return attempt
    kept = [(role, fact) for role, fact in method.cited if role != "simp" or fact not in looping]
    changed = method_from(method.name, [*kept, *(("simp del", fact) for fact in undeclared)])
    return replace(attempt, steps=(*attempt.steps[:-1], apply_step(str(changed))))


def _is_stuck(view: View, deadline: Deadline, added: Sequence[str] = (), deleted: Sequence[str] = ()) -> bool:
    deleted = [*view.resources.undeclared, *deleted]
    method = method_from("simp", [*(("simp", fact) for fact in added), *(("simp del", fact) for fact in deleted)])
    return deadline.attempt(_SECONDS_OF_A_LOOP, lambda limit: [view.state.apply(str(method), limit)]) is None


def _last_of_shortest(facts: Sequence[str], suffices: Callable[[Sequence[str]], bool]) -> str:
    """All of `facts` suffice. Of two rules that loop only together, this gives the later, which was ranked lower."""
    return facts[bisect_left(range(1, len(facts)), True, key=lambda size: suffices(facts[:size]))]


def _declared_suspects(view: View) -> list[str]:
    lemmas = [choice.fact.name for choice in view.own if choice.fact.is_simp]
    nearby = filter(None, map(view.context.definition, sorted(view.nearby_constants)))
    definitions = [own.unfold for own in (*view.own_definitions, *nearby) if own.is_simp and own.unfold]
    return list(dict.fromkeys([*lemmas[:_MOST_DECLARED_SUSPECTS], *definitions[:_MOST_DECLARED_SUSPECTS]]))


def _blame(view: View, method: Method, deadline: Deadline) -> bool:
    is_stuck, resources = partial(_is_stuck, view, deadline), view.resources
    added = [fact for fact in method.facts("simp") if not cited_names([fact])]
    if not resources.knowledge.looping.isdisjoint(added):
        return True
    if not is_stuck(added):
        return bool(set(resources.undeclared) - set(method.facts("simp del")))
    if added and not is_stuck():
        resources.knowledge.looping.add(_last_of_shortest(added, is_stuck))
        return True
    suspects = _declared_suspects(view)
    if not suspects or is_stuck(deleted=suspects):
        return False
    # The theory's other proofs live with this rule, so it is left out for this goal only.
    resources.undeclared.append(_last_of_shortest(suspects, lambda deleted: not is_stuck(deleted=deleted)))
    return True


def _unloop(view: View, deadline: Deadline) -> Attempts:
    while view.late_calls:
        steps = view.late_calls.pop()
        method = _last_call(steps)
        yield Attempt(steps, is_useful=True) if method and _blame(view, method, deadline) else Attempt()


def _restrain(view: View, _: Deadline) -> Attempts:
    """Rules that feed each other's conditions take exponential time. The limit would last, so the call must close."""
    while view.state.backend == "isabelle" and view.slow_calls:
        *chaining, last = view.slow_calls.pop()
        method = _last_call((last,))
        if method and method.simp and all(step.startswith("using") for step in chaining):
            yield Attempt((" ".join([*(chaining or ["using"]), _SHALLOW]), last))


MOVES = {
    "unloop": Move(_unloop, Stage.ANY, leaves=Stage.SIMPLIFIED, is_on_call=True),
    "restrain": Move(_restrain, Stage.ANY, 0.15, is_on_call=True),
}
