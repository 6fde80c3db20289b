"""Reads a method expression: names with their arguments, joined by `,` `;` `|` and followed by `+` `?` `[n]`."""

from __future__ import annotations

from collections.abc import Callable, Sequence

from hol.errors import Unsupported
from hol_engine.cursor import Cursor
from hol_engine.environment import Environment
from hol_engine.methods.calls import Call, Goals, Method
from hol_engine.methods.catalogue import READERS

_MOST_REPETITIONS = 1000


def read_method(cursor: Cursor, environment: Environment) -> Method:
    """A name or a bracketed expression, with its suffixes."""
    if cursor.accept("("):
        method = _alternatives(cursor, environment)
        cursor.expect(")")
    else:
        name = "-" if cursor.accept("-") else cursor.text()
        method = _named(name, Cursor([]), environment)
    return _with_suffixes(method, cursor)


def _with_suffixes(method: Method, cursor: Cursor) -> Method:
    if cursor.accept("+"):
        return _with_suffixes(_repeated(method), cursor)
    if cursor.accept("?"):
        return _with_suffixes(_first([method, lambda goals, _: goals]), cursor)
    if cursor.accept("["):
        count = int(cursor.text()) if cursor.peek().isdecimal() else 1
        cursor.expect("]")
        return _with_suffixes(_restricted(method, count), cursor)
    return method


def _alternatives(cursor: Cursor, environment: Environment) -> Method:
    def atom() -> Method:
        if cursor.peek() in ("(", "-"):
            return read_method(cursor, environment)
        return _with_suffixes(_named(cursor.text(), cursor, environment), cursor)

    def chain(separator: str, part: Callable[[], Method], combine: Callable[[Sequence[Method]], Method]) -> Method:
        parts = [part()]
        while cursor.accept(separator):
            parts.append(part())
        return parts[0] if len(parts) == 1 else combine(parts)

    return chain("|", lambda: chain(",", lambda: chain(";", atom, _on_all_new), _in_turn), _first)


def _first(methods: Sequence[Method]) -> Method:
    return lambda goals, call: next((result for method in methods if (result := method(goals, call)) is not None), None)


def _in_turn(methods: Sequence[Method]) -> Method:
    def run(goals: Goals, call: Call) -> Goals | None:
        current: Goals | None = goals
        for method in methods:
            current = None if current is None else method(current, call)
        return current

    return run


def _on_all_new(methods: Sequence[Method]) -> Method:
    def run(goals: Goals, call: Call) -> Goals | None:
        current = methods[0](goals[:1], call)
        for method in methods[1:]:
            results = [method([goal], call) for goal in current or ()]
            current = (
                None if current is None or None in results else [goal for result in results for goal in result or ()]
            )
        return None if current is None else current + goals[1:]

    return run


def _repeated(method: Method) -> Method:
    def run(goals: Goals, call: Call) -> Goals | None:
        current = method(goals, call)
        for _ in range(_MOST_REPETITIONS):
            call.deadline.check()
            following = current and method(current, call)
            if not current or following is None:
                return current
            current = following
        return None

    return run


def _restricted(method: Method, count: int) -> Method:
    return lambda goals, call: None if (result := method(goals[:count], call)) is None else result + goals[count:]


def _named(name: str, cursor: Cursor, environment: Environment) -> Method:
    reader = READERS.get(name)
    if reader is None:
        raise Unsupported(f"the method `{name}` needs Isabelle")
    return reader(name, cursor, environment)
