"""The finished proofs above a goal, read from their text alone: which methods they call, and with which facts.

    lemma mirror_twice: "mirror (mirror t) = t" using swap by (induct t) (auto simp: mirror_def)

calls `induct` with `swap` under "using", and `auto` with that and with `mirror_def` under "simp". Names that mean
something only inside that proof, such as `assms` or `Cons.IH`, are left out. No proof is run, so skipping one loses
nothing.
"""

from __future__ import annotations

import re
from bisect import bisect_right
from collections.abc import Iterator, Sequence, Set
from dataclasses import dataclass
from functools import cached_property

from hol.keywords import LEMMAS, Role
from hol.methods import end_of_brackets
from hol.outline import SORRY, Block, Command
from hol.scanner import IDENTIFIER, Token, TokenKind

_WITH_METHODS = frozenset({"by", "apply", "apply_end", "proof", "qed"})
_INDUCTING = frozenset({"induct", "induction", "induct_tac"})
_CHAINING = {"using": "using", "from": "using", "with": "using", "unfolding": "unfold"}
_ALWAYS_LOCAL = frozenset({"assms", "this", "that", "calculation"})
_NAMES = (TokenKind.WORD, TokenKind.STRING)
_NAME_IN_TERM = re.compile(rf"\\<\^?\w+>|'{IDENTIFIER}|({IDENTIFIER})")

# What a method does with the facts that follow its name. Other methods take terms there, or nothing.
_LEADING = {
    **dict.fromkeys(("rule", "rule_tac", "intro"), "intro"),
    **dict.fromkeys(("erule", "erule_tac", "elim"), "elim"),
    **dict.fromkeys(("drule", "drule_tac", "frule", "frule_tac"), "dest"),
    **dict.fromkeys(("subst", "unfold"), "unfold"),
    **dict.fromkeys(("insert", "cut_tac"), "using"),
    **dict.fromkeys(("metis", "meson", "smt"), "metis"),
}
_OF_SIMPLIFIER = {"add": "simp", "only": "simp", "del": "simp del", "flip": "simp flip"}
_KEPT_MODIFIERS = frozenset({
    "simp", "simp del", "simp flip", "split", "split del", "cong", "iff", "intro", "intro!", "dest", "dest!", "elim",
    "elim!", "rule",
})  # fmt: skip


@dataclass(frozen=True, slots=True)
class Citation:
    """`modifier` is as `auto` spells it, or else "using", "unfold", "metis", or the "rule" of `induct` or `cases`."""

    name: str
    modifier: str
    suffix: str = ""  # a selection such as `(2)`, and `[symmetric]`; other attributes may name the proof's own terms

    @property
    def text(self) -> str:
        return self.name + self.suffix


@dataclass(frozen=True, slots=True)
class Call:
    method: str
    citations: tuple[Citation, ...]


@dataclass(frozen=True, slots=True)
class WrittenInduction:
    """Terms and variables as they are spelt."""

    terms: tuple[str, ...]
    arbitrary: frozenset[str]
    rule: str | None


@dataclass(frozen=True, slots=True, eq=False)
class Precedent:
    """`words` are the identifiers in the text of its statement."""

    name: str | None
    words: frozenset[str]
    calls: tuple[Call, ...]
    inductions: tuple[WrittenInduction, ...] = ()


class TheoryProofs:
    """The proofs of one theory and of its imports. They are read when first asked for, so loading does not wait."""

    def __init__(self, blocks: Sequence[Block] = (), imports: Sequence[TheoryProofs] = ()) -> None:
        self._blocks = blocks
        inherited = (theory for parent in imports for theory in (*parent._ancestors, parent))
        self._ancestors: tuple[TheoryProofs, ...] = tuple(dict.fromkeys(inherited))

    @cached_property
    def _by_end(self) -> list[tuple[int, Precedent]]:
        return [(block.commands[-1].end, read_precedent(block)) for block in self._blocks if is_finished(block)]

    def above(self, block: Block) -> list[Precedent]:
        """Oldest first, and nothing of `block` itself or of what follows it."""
        own = self._by_end[: bisect_right(self._by_end, block.head.start, key=lambda entry: entry[0])]
        imported = [entry for theory in self._ancestors for entry in theory._by_end]
        return [precedent for _, precedent in (*imported, *own)]


def is_finished(block: Block) -> bool:
    is_open = any(c.flaw or c.keyword in SORRY or c.role is Role.ABANDON for c in block.commands)
    return block.head.keyword in LEMMAS and not is_open


def read_precedent(block: Block) -> Precedent:
    local = {*_ALWAYS_LOCAL, *(name for command in block.commands for name in _names_bound_by(command))}
    calls: list[Call] = []
    chained: list[Citation] = []
    inductions: list[WrittenInduction] = []
    for command in block.commands[1:]:
        if command.keyword in _CHAINING:
            chained += _citations(command.arguments, "", _CHAINING[command.keyword])
        elif command.keyword in _WITH_METHODS:
            for method, arguments in _method_calls(command.arguments):
                cited = (*chained, *_citations(arguments, method, _LEADING.get(method)))
                calls.append(Call(method, tuple(dict.fromkeys(c for c in cited if not _is_local(c, local)))))
                inductions += [_written_induction(arguments)] if method in _INDUCTING else []
            chained = []
    quoted = (token.text for token in block.head.arguments if token.kind in (TokenKind.STRING, TokenKind.CARTOUCHE))
    words = frozenset(word for text in quoted for word in _NAME_IN_TERM.findall(text) if word)
    return Precedent(block.name, words, tuple(dict.fromkeys(calls)), tuple(inductions))


def _written_induction(tokens: Sequence[Token]) -> WrittenInduction:
    sections: dict[str, list[str]] = {"": []}
    words, index = sections[""], 0
    while index < len(tokens):
        if section := _section_at(tokens, index):
            words, index = sections.setdefault(section[0], []), section[1]
        elif tokens[index].symbol in ("(", "["):
            index = _after_brackets(tokens, index)
        else:
            words += [tokens[index].text] if not tokens[index].symbol and tokens[index].word != "and" else []
            index += 1
    rule = next(iter(sections.get("rule", ())), None)
    return WrittenInduction(tuple(sections[""]), frozenset(sections.get("arbitrary", ())), rule)


def _is_local(citation: Citation, local: Set[str]) -> bool:
    return citation.name.partition(".")[0] in local


def _names_bound_by(command: Command) -> Iterator[str]:
    if command.keyword in _WITH_METHODS or command.keyword in _CHAINING:
        return
    tokens = [*_outside_attributes(command.arguments)]
    for token, following in zip(tokens, tokens[1:], strict=False):
        if token.kind in _NAMES and (following.symbol == ":" or (following.symbol, command.keyword) == ("=", "note")):
            yield token.text
        elif token.word == "premises":
            yield following.text
    names = [token.text for token in tokens if not token.symbol]
    if command.keyword == "case":
        yield from names[:1]
    elif command.keyword == "define":
        yield from (f"{name}_def" for name in names)


def _outside_attributes(tokens: Sequence[Token]) -> Iterator[Token]:
    index = 0
    while index < len(tokens):
        if tokens[index].symbol != "[":
            yield tokens[index]
        index = _after_brackets(tokens, index) if tokens[index].symbol == "[" else index + 1


def _after_brackets(tokens: Sequence[Token], start: int) -> int:
    return end_of_brackets(tokens, start) or len(tokens)


def _method_calls(tokens: Sequence[Token]) -> Iterator[tuple[str, Sequence[Token]]]:
    """Each method's name with its arguments, which it has only inside brackets."""
    depth = index = 0
    while index < len(tokens):
        token = tokens[index]
        end = _end_of_arguments(tokens, index + 1) if token.word and depth else index + 1
        if token.word:
            yield token.word, tokens[index + 1 : end]
        depth += (token.symbol == "(") - (token.symbol == ")")
        index = end


def _end_of_arguments(tokens: Sequence[Token], index: int) -> int:
    while index < len(tokens) and tokens[index].symbol not in (")", ",", ";") and "|" not in tokens[index].symbol:
        index = _after_brackets(tokens, index) if tokens[index].symbol in ("(", "[") else index + 1
    return index


def _citations(tokens: Sequence[Token], method: str, modifier: str | None) -> Iterator[Citation]:
    """`modifier` holds until the first section; with None, what stands there are no facts."""
    after_instances = next((i + 1 for i, token in enumerate(tokens) if token.word == "in"), 0)
    index = after_instances if method.endswith("_tac") else 0
    while index < len(tokens):
        token = tokens[index]
        if section := _section_at(tokens, index):
            heading, index = section
            modifier = _modifier_for(heading, method)
        elif token.symbol in ("(", "["):
            index = _after_brackets(tokens, index)
        elif token.kind in _NAMES and token.word != "and" and modifier:
            suffix, index = _suffix_at(tokens, index + 1)
            yield Citation(token.text, modifier, suffix)
        else:
            index += 1


def _section_at(tokens: Sequence[Token], index: int) -> tuple[str, int] | None:
    """A heading such as `simp del:` or `intro!:`, without its colon, and where its facts begin."""
    first, second, third = [*(token.word or token.symbol for token in tokens[index : index + 3]), "", ""][:3]
    if tokens[index].word and second == ":":
        return first, index + 2
    if tokens[index].word and third == ":" and second in ("!", "?"):
        return first + second, index + 3
    if first in ("simp", "split", "cong", "iff") and third == ":" and second in _OF_SIMPLIFIER:
        return f"{first} {second}", index + 3
    return None


def _modifier_for(heading: str, method: str) -> str | None:
    if method in ("simp", "simp_all"):
        heading = _OF_SIMPLIFIER.get(heading, heading)
    modifier = heading.removesuffix(" add").removesuffix(" only")
    return modifier if modifier in _KEPT_MODIFIERS else None


def _suffix_at(tokens: Sequence[Token], index: int) -> tuple[str, int]:
    suffix = ""
    if tokens[index + 1 :] and tokens[index].symbol == "(" and tokens[index + 1].kind is TokenKind.NUMBER:
        end = _after_brackets(tokens, index)
        suffix, index = "".join(token.text for token in tokens[index:end]), end
    if tokens[index:] and tokens[index].symbol == "[":
        end = _after_brackets(tokens, index)
        if [token.text for token in tokens[index + 1 : end - 1]] in (["symmetric"], ["THEN", "sym"]):
            suffix += "[symmetric]"
        index = end
    return suffix, index
