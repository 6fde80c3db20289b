"""The earlier place of `hol_engine.methods.calls`, where a call needs no record."""

from collections.abc import Sequence

from hol.deadline import Deadline
from hol_engine.environment import Environment
from hol_engine.methods import calls
from hol_engine.methods.calls import *  # noqa: F403
from hol_engine.methods.induction import Case
from hol_engine.methods.record import Record
from hol_engine.scope import Theorem


class Call(calls.Call):  # type: ignore[no-redef]
    def __init__(
        self,
        environment: Environment,
        deadline: Deadline,
        chained: Sequence[Theorem],
        used: set[Theorem] | None = None,
        cases: Sequence[Case] = (),
    ) -> None:
        super().__init__(environment, deadline, chained, Record(used), cases)
