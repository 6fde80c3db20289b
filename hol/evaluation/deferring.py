"""A `let` whose value only some branches need. Those alone compute it, since in the others it may be unspecified."""

from __future__ import annotations

from hol.logic import IF, LET, args_of
from hol.terms import Abs, Bound, Term, head_name, instantiate, strip_app, uses_bound
from hol.types import base_name

_MANY = 2


def deferred(term: Term) -> Term | None:
    """The body with the value in its places, if no way through the branches then computes it twice."""
    value, binder = args_of(LET, 2, term) or (term, None)
    return instantiate(binder.body, value) if isinstance(binder, Abs) and _uses(binder.body, 0) < _MANY else None


def _uses(term: Term, index: int) -> int:
    if not uses_bound(term, index):
        return 0
    (head, arguments), name = strip_app(term), head_name(term) or ""
    if name == IF and len(arguments) == 3:
        return _uses(arguments[0], index) + max(_uses(own, index) for own in arguments[1:])
    if base_name(name).startswith("case_") and len(arguments) > 1:
        return _uses(arguments[-1], index) + max(_uses_in_branch(own, index) for own in arguments[:-1])
    in_head = _MANY if isinstance(head, Abs) else int(head is Bound(index))
    return in_head + sum(_uses(own, index) for own in arguments)


def _uses_in_branch(branch: Term, index: int) -> int:
    return _uses_in_branch(branch.body, index + 1) if isinstance(branch, Abs) else _uses(branch, index)
