"""The forms that start with a word and end in a term: `if`, `let`, `case`, quantifiers, and sums over an index."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial

from hol import logic
from hol.errors import Unsupported
from hol_engine import names
from hol_engine.scope import HAS_COERCIONS
from hol_engine.syntax.stream import TermStream
from hol_engine.syntax.trees import UNNAMED, Bind, Case, Tree, Typed, Word, abstract, call, is_variable, named, tuple_of
from hol_engine.syntax.type_parser import read_type

BINDER = 10  # the priority of all these forms but the three below
_LOOSER = {"\\<lambda>": 3, "\\<And>": 0, "\\<lbrakk>": 1}
_ABOVE_PURE = 3  # no connective of Pure binds as tightly
_ABOVE_RELATIONS = 51
_OF_PURE = ("\\<Longrightarrow>", "==>", "\\<equiv>", "==", "&&&")

_IN_SYMBOLS = ("\\<in>", "<", "\\<le>", ">", "\\<ge>", "\\<subseteq>", "\\<noteq>", "\\<in>#", ":#")
_IN_ASCII = (":", "<", "<=", "~=")
# Each spelling of a quantifier has its own spellings of the bounds.
_QUANTIFIERS = {
    "\\<forall>": (logic.ALL, _IN_SYMBOLS),
    "\\<exists>": (logic.EX, _IN_SYMBOLS),
    "ALL": (logic.ALL, (*_IN_ASCII, ">", ">=")),
    "EX": (logic.EX, (*_IN_ASCII, ">", ">=")),
    "!": (logic.ALL, _IN_ASCII),
    "?": (logic.EX, _IN_ASCII),
    "\\<And>": (logic.META_ALL, ()),
}
_GUARDS = {
    "<": names.LESS,
    **dict.fromkeys(("\\<le>", "<=", "\\<subseteq>"), names.LESS_EQ),
    ">": "Orderings.ord_class.greater",
    **dict.fromkeys(("\\<ge>", ">="), "Orderings.ord_class.greater_eq"),
    **dict.fromkeys(("\\<noteq>", "~="), "HOL.not_equal"),
}

_RANGES_IN_SYMBOLS = ("\\<in>", "|", "=", "<", "\\<le>", "\\<leftarrow>", "\\<in>#")
_RANGES_IN_ASCII = (":", "|", "=", "<", "<=", "<-", ":#")
_SUMS = (names.SUM_OVER, names.SUM_LIST, names.SUM_MSET)
_PRODUCTS = (names.PRODUCT_OVER, names.PRODUCT_LIST, "Multiset.comm_monoid_mult_class.prod_mset")
# The constants for a set, a list and a multiset; a union has none of its own.
_BIG_OPERATORS = {
    "\\<Sum>": (_SUMS, _RANGES_IN_SYMBOLS),
    "SUM": (_SUMS, _RANGES_IN_ASCII),
    "\\<Prod>": (_PRODUCTS, _RANGES_IN_SYMBOLS),
    "PROD": (_PRODUCTS, _RANGES_IN_ASCII),
    "\\<Union>": (None, ("\\<in>", "<", "\\<le>")),
    "UN": (None, (":", "<", "<=")),
}


def open_ended(stream: TermStream) -> tuple[Tree, int]:
    word = stream.expect("if", "let", "case", *_LOOSER, *_QUANTIFIERS)
    read = {"if": _if, "let": _let, "case": _case, "\\<lbrakk>": _rule, "\\<lambda>": _lambda}.get(word)
    return read(stream) if read else _quantified(stream, word), _LOOSER.get(word, BINDER)


def _if(stream: TermStream) -> Tree:
    parts = [stream.term()]
    for word, least in (("then", 0), ("else", BINDER)):
        stream.expect(word)
        parts.append(stream.term(least))
    return call(logic.IF, *parts)


def _let(stream: TermStream) -> Tree:
    def binding() -> tuple[Tree, Tree]:
        bound = pattern(stream)
        stream.expect("=")
        return bound, stream.term()

    bindings = stream.separated(";", binding)
    stream.expect("in")
    body = stream.term(BINDER)
    for bound, value in reversed(bindings):
        body = call(logic.LET, value, abstract(bound, body))
    return body


def _rule(stream: TermStream) -> Tree:
    premises = stream.separated(";", stream.term)
    stream.expect("\\<rbrakk>")
    stream.expect("\\<Longrightarrow>", "==>")
    body = stream.term(1)
    for premise in reversed(premises):
        body = call(logic.META_IMP, premise, body)
    return body


def _case(stream: TermStream) -> Tree:
    subject = stream.term()
    stream.expect("of")
    return _branches(stream, subject)


def _branches(stream: TermStream, subject: Tree) -> Tree:
    def branch() -> tuple[Tree, Tree]:
        left = stream.term()
        stream.expect("\\<Rightarrow>")
        body = _branch_body(stream)
        # Isabelle tells by the types whether these belong to the branch, and with coercions it may fail to.
        if stream.at() == "::" or (stream.at() in _OF_PURE and stream.scope.has(HAS_COERCIONS, None)):
            raise Unsupported(f"`{stream.at()}` after a `case` that has no brackets")
        return left, body

    return Case(subject, tuple(stream.separated("|", branch)))


def _branch_body(stream: TermStream) -> Tree:
    """`|` would be read as a disjunction; it ends the branch if a pattern and an arrow follow."""
    bar, is_inner = None, False
    for offset, text in stream.ahead():
        if text == "::":
            break
        if text == "|":
            bar = offset
        elif text == "\\<Rightarrow>" and bar is not None:
            if is_inner:
                raise Unsupported("a `case` in a branch, with no brackets to say whose the later branches are")
            with stream.ending_at(bar):
                return _without_type(stream)
        elif text == "\\<Rightarrow>":
            is_inner = True
    return _without_type(stream)


def _without_type(stream: TermStream) -> Tree:
    colons = next((offset for offset, text in stream.ahead() if text in ("::", "\\<lambda>", *_QUANTIFIERS)), None)
    if colons is None or stream.at(colons) != "::":
        return stream.term(_ABOVE_PURE)
    with stream.ending_at(colons):
        return stream.term(_ABOVE_PURE)


def pattern(stream: TermStream) -> Tree:
    """A variable or a tuple of them, as a binder takes it."""
    if stream.accept("("):
        bound = tuple_of(stream.separated(",", partial(pattern, stream)))
        stream.expect(")")
    elif stream.next.kind == "name" or stream.at() == "_":
        bound = Word(stream.take())
    else:
        raise stream.stuck()
    return Typed(bound, read_type(stream)) if stream.accept("::") else bound


def patterns_to_dot(stream: TermStream) -> list[Tree]:
    patterns = [pattern(stream)]
    while not stream.accept("."):
        patterns.append(pattern(stream))
    return patterns


def _lambda(stream: TermStream) -> Tree:
    if next((text for _, text in stream.ahead() if text in ("\\<Rightarrow>", ".", "::")), "") == "\\<Rightarrow>":
        return Bind(UNNAMED, _branches(stream, Word(UNNAMED)))
    patterns = patterns_to_dot(stream)
    body = stream.term(_ABOVE_PURE)
    for bound in reversed(patterns):
        body = abstract(bound, body)
    return body


def quantify(quantifier: str, patterns: list[Tree], body: Tree) -> Tree:
    for bound in reversed(patterns):
        body = call(quantifier, abstract(_single(bound), body))
    return body


def _single(bound: Tree) -> Tree:
    if not is_variable(bound):
        raise Unsupported("a tuple where this binder takes one variable")
    return bound


def _quantified(stream: TermStream, word: str) -> Tree:
    quantifier, relations = _QUANTIFIERS[word]
    patterns = [pattern(stream)]
    if stream.at() not in relations:
        patterns += [] if stream.accept(".") else patterns_to_dot(stream)
        return quantify(quantifier, patterns, stream.term(_LOOSER.get(word, BINDER)))
    relation, limit = stream.take(), stream.term()
    stream.expect(".")
    body, is_universal = stream.term(BINDER), quantifier == logic.ALL
    if relation not in _GUARDS:
        members = call(names.SET_MSET, limit) if relation.endswith("#") else limit
        return call(names.BALL if is_universal else names.BEX, members, abstract(patterns[0], body))
    guard = call(_GUARDS[relation], named(patterns[0]), limit)
    return quantify(quantifier, patterns, call(logic.IMP if is_universal else logic.CONJ, guard, body))


def big_operator(stream: TermStream) -> Tree | None:
    """`SUM i:A. f i` and its like. The same symbols also stand alone, as functions of a set."""
    finish = stream.attempt(partial(_big_operator_head, stream)) if stream.at() in _BIG_OPERATORS else None
    return finish(stream.term(BINDER)) if finish else None


def _big_operator_head(stream: TermStream) -> Callable[[Tree], Tree]:
    """Reads up to the dot, and gives what makes the whole of its body."""
    constants, relations = _BIG_OPERATORS[stream.take()]
    bound, relation = pattern(stream), stream.expect(*relations)
    if relation == "=":
        low, dots, _ = stream.term(), stream.expect("..", "..<"), _single(bound)
        indices = call(names.BETWEEN[dots], low, stream.term())
    elif relation in ("<", "\\<le>", "<="):
        indices, _ = call(names.UP_TO["..<" if relation == "<" else ".."], stream.term()), _single(bound)
    elif relation == "|":
        indices = call(names.COLLECT, abstract(bound, stream.term()))
    else:
        indices = stream.term(_ABOVE_RELATIONS if constants else 0)
    stream.expect(".")

    def finish(body: Tree) -> Tree:
        function = abstract(bound, body)
        if constants is None:
            return call("Complete_Lattices.Union", call(names.IMAGE, function, indices))
        over_set, over_list, over_multiset = constants
        if relation in ("\\<leftarrow>", "<-"):
            return call(over_list, call(names.MAP, function, indices))
        if relation.endswith("#"):
            return call(over_multiset, call(names.IMAGE_MSET, function, indices))
        return call(over_set, function, indices)

    return finish
