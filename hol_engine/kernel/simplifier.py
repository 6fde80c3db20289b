"""The earlier place of `hol_engine.methods.simplifier`, where a set of rules needs no record."""

from collections.abc import Sequence

from hol.deadline import Deadline
from hol_engine.methods import simplifier
from hol_engine.methods.record import Record
from hol_engine.methods.simplifier import *  # noqa: F403
from hol_engine.scope import Scope, Theorem


class SimpSet(simplifier.SimpSet):  # type: ignore[no-redef]
    def __init__(
        self,
        scope: Scope,
        deadline: Deadline,
        added: Sequence[Theorem] = (),
        deleted: Sequence[Theorem] = (),
        only: bool = False,
        used: set[Theorem] | None = None,
        steps: int = 0,
        depth: int = 0,
    ) -> None:
        super().__init__(scope, deadline, Record(used), added, deleted, only, steps, depth)
        self.used = self.record.used
