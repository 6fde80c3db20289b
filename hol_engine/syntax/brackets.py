"""The forms between brackets: tuples, lists, sets, multisets and records, with their comprehensions and updates."""

from __future__ import annotations

from collections.abc import Sequence
from functools import partial

from hol import logic
from hol.errors import Unsupported
from hol_engine import names
from hol_engine.scope import CONSTANTS, EXTENSIONS, Constant, Scope
from hol_engine.syntax.binders import pattern, patterns_to_dot, quantify
from hol_engine.syntax.stream import CLOSING, TermStream
from hol_engine.syntax.trees import (
    UNNAMED,
    Apply,
    Bind,
    Case,
    Fixed,
    Tree,
    Typed,
    Word,
    abstract,
    call,
    named,
    tuple_of,
)
from hol_engine.tables import is_name_in_main

RECORD_BRACKETS = ("\\<lparr>", "(|")
_FROM = ("\\<leftarrow>", "<-")
_IN_MULTISET = ("\\<in>#", ":#")
_MORE = {"\\<lparr>": "\\<dots>", "(|": "..."}


def bracketed(stream: TermStream) -> Tree:
    opening = stream.take()
    read = {"(": _tuple, "[": _list, "{": _set, "{#": _multiset}.get(opening)
    tree = read(stream) if read else _record(stream, _MORE[opening])
    stream.expect(CLOSING[opening])
    return tree


def is_update(stream: TermStream) -> bool:
    return stream.at() in ("(", "[", *RECORD_BRACKETS) and any(text == ":=" for _, text in stream.ahead(1))


def updated(stream: TermStream, target: Tree) -> Tree:
    opening = stream.take()
    while True:
        point = stream.term()
        stream.expect(":=")
        if opening not in RECORD_BRACKETS:
            target = call("List.list_update" if opening == "[" else names.FUN_UPD, target, point, stream.term())
        elif isinstance(point, Word) and isinstance(
            own := stream.scope.get(CONSTANTS, point.text + names.UPDATE), Constant
        ):
            target = call(own.name, Bind("_", stream.term()), target)
        else:
            raise Unsupported("an update of what is no field")
        if stream.expect(",", CLOSING[opening]) != ",":
            return target


def string(stream: TermStream) -> Tree:
    return _enumeration(stream, names.CONS, Fixed(names.NIL), [*map(character, stream.take()[2:-2])])


def character(text: str) -> Tree:
    if not text.isascii():
        raise Unsupported(f"the character `{text}`")
    return call(names.CHAR, *(Fixed(f"HOL.{bool(ord(text) >> bit & 1)}") for bit in range(8)))


def _enumeration(stream: TermStream, add: str, empty: Tree, items: Sequence[Tree]) -> Tree:
    stream.descend(len(items))
    for item in reversed(items):
        empty = call(add, item, empty)
    return empty


def _tuple(stream: TermStream) -> Tree:
    return Fixed(names.UNITY) if stream.at() == ")" else tuple_of(stream.separated(",", stream.term))


def _list(stream: TermStream) -> Tree:
    items = [] if stream.at() == "]" else stream.separated(",", stream.term)
    if len(items) == 1 and stream.accept("..<"):
        return call("List.upt", items[0], stream.term())
    if len(items) == 1 and stream.accept(*_FROM):
        source, _ = stream.term(), stream.expect(".")
        return call("List.filter", abstract(items[0], stream.term()), source)
    if len(items) == 1 and stream.accept("."):
        return _qualified(stream, items[0])
    return _enumeration(stream, names.CONS, Fixed(names.NIL), items)


def _qualified(stream: TermStream, element: Tree) -> Tree:
    """A list comprehension, from its next test or generator on."""
    stream.descend()
    first, nothing = stream.term(), Fixed(names.NIL)
    source = stream.term() if stream.accept(*_FROM) else None
    is_last = not stream.accept(",")
    rest = call(names.CONS, element, nothing) if is_last else _qualified(stream, element)
    if source is None:
        return call(logic.IF, first, rest, nothing)
    if not _always_matches(first, stream.scope):
        function: Tree = Bind(UNNAMED, Case(Word(UNNAMED), ((first, rest), (Word("_"), nothing))))
    elif is_last:
        return call(names.MAP, abstract(first, element), source)
    else:
        function = abstract(first, rest)
    return call("List.concat", call(names.MAP, function, source))


def _always_matches(generated: Tree, scope: Scope) -> bool:
    match generated:
        case Word(name) if scope.has(CONSTANTS, name) or is_name_in_main(name):
            raise Unsupported(f"a generator whose pattern is `{name}`, which may be a constant or a variable")
        case Word(name):
            return name[0].isalpha()
        case Apply(Fixed(names.PAIR), parts):
            return all(_always_matches(part, scope) for part in parts)
        case Typed():
            raise Unsupported("a generator whose pattern has a type")
    return False


def _bar_before_dot(stream: TermStream) -> int | None:
    bar = None
    for offset, text in stream.ahead():
        if text == ".":
            return bar
        bar = offset if text == "|" else bar
    return None


def _term_and_variables(stream: TermStream, bar: int) -> tuple[Tree, list[Tree]]:
    with stream.ending_at(bar):
        element = stream.term()
    stream.expect("|")
    return element, patterns_to_dot(stream)


def _set(stream: TermStream) -> Tree:
    if stream.at() in names.UP_TO:
        return call(names.UP_TO[stream.take()], stream.term())
    if (bar := _bar_before_dot(stream)) and (head := stream.attempt(partial(_term_and_variables, stream, bar))):
        body = call(logic.CONJ, call(logic.EQ, Word(UNNAMED), head[0]), stream.term())
        return call(names.COLLECT, Bind(UNNAMED, quantify(logic.EX, head[1], body)))
    items = [] if stream.at() == "}" else stream.separated(",", stream.term)
    if len(items) == 1 and stream.at() in names.BETWEEN:
        return call(names.BETWEEN[stream.take()], items[0], stream.term())
    if len(items) == 1 and stream.accept("."):
        bound, body = items[0], stream.term()
        if isinstance(bound, Apply) and bound.function == Fixed(logic.MEMBER):
            bound, body = named(bound.arguments[0]), call(logic.CONJ, bound, body)
        return call(names.COLLECT, abstract(bound, body))
    return _enumeration(stream, names.INSERT, Fixed("Set.empty"), items)


def _drawn(stream: TermStream) -> tuple[Tree, Tree]:
    """`x :# M`."""
    bound, _ = pattern(stream), stream.expect(*_IN_MULTISET)
    return bound, stream.term()


def _multiset(stream: TermStream) -> Tree:
    def filtered() -> tuple[Tree, Tree]:
        (bound, source), _ = _drawn(stream), stream.expect(".")
        return bound, call(names.FILTER_MSET, abstract(bound, stream.term()), source)

    if found := stream.attempt(filtered):
        return found[1]
    if bar := _bar_before_dot(stream):
        with stream.ending_at(bar):
            element = stream.term()
        stream.expect("|")
        bound, source = filtered()
    else:
        items = stream.separated(",", stream.term)
        if len(items) > 1 or not stream.accept("."):
            return _enumeration(stream, names.ADD_MSET, Fixed("Multiset.empty_mset"), items)
        element, (bound, source) = items[0], _drawn(stream)
    return call(names.IMAGE_MSET, abstract(bound, element), source)


def _record(stream: TermStream, dots: str) -> Tree:
    def field() -> tuple[str, Tree]:
        name, _ = stream.take(), stream.expect("=")
        found = stream.scope.get(CONSTANTS, name)
        return found.name if isinstance(found, Constant) else name, stream.term()

    fields = stream.separated(",", field)
    more = fields.pop()[1] if len(fields) > 1 and fields[-1][0] == dots else Fixed(names.UNITY)
    return _extended(fields, more, stream.scope)


def _extended(fields: Sequence[tuple[str, Tree]], more: Tree, scope: Scope) -> Tree:
    """Each `record` command adds its fields as one value, which holds those of the next."""
    if not fields:
        return more
    extension = scope.get(EXTENSIONS, fields[0][0])
    if extension is None or extension.fields != tuple(name for name, _ in fields[: len(extension.fields)]):
        raise Unsupported("a record whose fields are not those of a `record`, in their order")
    own, rest = fields[: len(extension.fields)], fields[len(extension.fields) :]
    return call(extension.constructor, *(value for _, value in own), _extended(rest, more, scope))
