"""The move that proves a law of a chain: the recursion of a helper, and `auto` with the laws of what that calls.

Those laws are taken on trust, and only the ones that the proof uses become conjectures. So a chain is proved from the
goal downwards, in the order of the call graph.
"""

from __future__ import annotations

import time
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from typing import TYPE_CHECKING

from hol.deadline import Deadline
from hol.errors import Rejected
from proof_search.moves.move import Attempt, Attempts
from proof_search.moves.view import View

if TYPE_CHECKING:
    from conjectures.chains.laws import Link
    from proof_search.moves.linking import LinkProver, Run

_BRIEF_SECONDS, _USUAL_SECONDS, _PATIENT_SECONDS = 0.6, 1.5, 5.0
_SECONDS_OF_A_SLOW_WAY = 0.1  # none that failed sooner has had a call cut short
_RISK_OF_PATIENCE, _DOUBT_OF_A_PART = 2, 3


def _ways(view: View, links: Sequence[Link]) -> Iterator[tuple[LinkProver, str | None]]:
    from proof_search.moves.linking import LinkProver
    from proof_search.moves.recursions import openings

    for link in links:
        with suppress(Rejected):
            prover = LinkProver(view, link)
            yield from ((prover, opening) for opening in openings(view, link))


def following(view: View, links: Sequence[Link], deadline: Deadline) -> Attempts:
    """Each way briefly; then the one that left the least, for other moves to go on with; then the slow ways again."""
    begun: list[tuple[LinkProver, Run]] = []
    slow = []
    seconds = _BRIEF_SECONDS if view.site.is_goal and view.own else _USUAL_SECONDS  # the user's lemmas may do
    for prover, opening in _ways(view, links):
        started = time.monotonic()
        run = prover.run(opening, seconds, deadline)
        if run and run.state.solved:
            yield (attempt := prover.attempt(run, _PATIENT_SECONDS, deadline))
            # While one law resists, the others would get no turn, and the user could keep none of them.
            yield Attempt(leads=dict.fromkeys(view.resources.lemmas.cited_by(attempt.steps), 0))
        else:
            begun += [(prover, run)] if run else []
            slow += [(prover, opening)] * (time.monotonic() - started > _SECONDS_OF_A_SLOW_WAY)
            yield Attempt()
    for prover, run in sorted(begun, key=lambda pair: len(pair[1].state.keys))[:1]:
        yield replace(prover.attempt(run, seconds, deadline), doubt=_DOUBT_OF_A_PART)
    for prover, opening in slow:
        yield Attempt(risk=_RISK_OF_PATIENCE)
        if (run := prover.run(opening, _PATIENT_SECONDS, deadline)) and run.state.solved:
            yield prover.attempt(run, _PATIENT_SECONDS, deadline)


def by_its_link(view: View, deadline: Deadline) -> Attempts:
    if links := view.resources.lemmas.links.get(view.within) if view.within else None:
        yield from following(view, links, deadline)
