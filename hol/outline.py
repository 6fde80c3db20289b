"""The structure of a theory's text: its header, its commands, its proofs and the holes in them.

A block is one command of the theory with the proof that belongs to it. A hole is the stretch of a proof that a found
proof replaces: a `sorry`, an `oops`, or everything from a chosen command to the end of the proof that it is part of.
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace

from hol.errors import InputError
from hol.keywords import MAIN_KEYWORDS, Keywords, Role
from hol.methods import end_of_brackets
from hol.scanner import Token, TokenKind, cause_of, scan, scan_draft
from hol.source import Source, blanked

SORRY = frozenset({"sorry", "\\<proof>"})
_UNNAMED = frozenset({"fixes", "assumes", "shows", "obtains", "includes", "defines", "notes"})
_NAMES = (TokenKind.WORD, TokenKind.STRING, TokenKind.NUMBER)


@dataclass(frozen=True, slots=True)
class Header:
    name: str
    imports: tuple[Token, ...]
    start: int
    end: int  # just after `begin`
    options: tuple[int, int] | None = None  # where `options [...]` starts and ends
    declares_keywords: bool = False

    def without_options(self, source: Source) -> str:
        """The text, on the same lines. Only Isabelle2026 reads `options`, and they must not switch off a check."""
        first, last = self.options or (self.end, self.end)
        return source.text[self.start : first] + blanked(source.text[first:last]) + source.text[last : self.end]


@dataclass(frozen=True, slots=True)
class Flaw:
    """A mistake that the text alone shows. With no `cause` it only follows from one before it."""

    offset: int
    cause: str | None


@dataclass(frozen=True, slots=True)
class Command:
    """`arguments` are the tokens after the keyword and its tags. `depth` counts the proofs open before the command."""

    keyword: str
    role: Role
    arguments: tuple[Token, ...]
    start: int
    end: int
    depth: int
    flaw: Flaw | None = None

    @property
    def is_missing(self) -> bool:
        """Whether it is a `sorry`, `qed` or `end` that `hol.draft` supplied, since the text lacks it."""
        return self.start == self.end

    @property
    def is_unreadable(self) -> bool:
        return self.flaw is not None and not self.is_missing

    @property
    def opens_scope(self) -> bool:
        may_open = not self.depth and self.role in (Role.THEORY, Role.STEP) and self.keyword != "end"
        return may_open and any(token.word == "begin" for token in self.arguments)

    def text(self, source: Source) -> str:
        return source.text[self.start : self.end] or self.keyword


@dataclass(frozen=True, slots=True)
class Block:
    commands: tuple[Command, ...]

    @property
    def head(self) -> Command:
        return self.commands[0]

    @property
    def target(self) -> str | None:
        """The `l` of `lemma (in l)`."""
        texts = [token.text for token in self.head.arguments[:4]]
        return texts[2] if texts[:2] == ["(", "in"] and len(texts) == 4 else None

    @property
    def name(self) -> str | None:
        return label_of(self.head.arguments[4 if self.target else 0 :])


@dataclass(frozen=True, slots=True)
class Hole:
    """`block.commands[first:last + 1]` is what a proof replaces."""

    block: Block
    first: int
    last: int
    line: int
    column: int

    @property
    def command(self) -> Command:
        return self.block.commands[self.first]

    @property
    def name(self) -> str | None:
        return self.block.name

    @property
    def place(self) -> Place:
        return Place(self.line, self.column)

    @property
    def start(self) -> int:
        return self.command.start

    @property
    def end(self) -> int:
        """An `oops` that also abandons enclosing proofs has to stay."""
        last = self.block.commands[self.last]
        if last.role is Role.ABANDON and self.command.depth > 1:
            return self.block.commands[self.last - 1].end if self.last > self.first else self.start
        return last.end


@dataclass(frozen=True, slots=True)
class Place:
    line: int
    column: int | None = None


@dataclass(frozen=True, slots=True)
class Selection:
    """Which goals to take: every `sorry` and `oops`, or those at `places`; of the lemma `name` alone, if given."""

    name: str | None = None
    places: tuple[Place, ...] = ()


def label_of(tokens: Sequence[Token]) -> str | None:
    """The name in `name: ...` or `name [attributes]: ...`."""
    if len(tokens) < 2 or tokens[0].kind not in _NAMES or tokens[0].text in _UNNAMED:
        return None
    return tokens[0].text if tokens[1].kind is TokenKind.SYMBOL and tokens[1].text in (":", "[") else None


def read_header(source: Source) -> Header:
    tokens: list[Token] = []
    words: list[str] = []
    for token in scan_draft(source):
        if token.kind is TokenKind.BROKEN and not token.text.startswith("{*"):
            raise source.error(token.start, cause_of(source, token))
        tokens.append(token)
        words.append(token.word)
        if token.word == "begin" and "theory" in words:
            break
    if "theory" not in words:
        raise source.error(0, "no theory here: expected `theory NAME imports Main begin`")
    first = words.index("theory")
    if "begin" not in words[first:]:
        raise source.error(tokens[first].start, "the theory's header has no `begin`")
    last = words.index("begin", first)
    name = _after_tags(tokens, first + 1)
    if words[name + 1 : name + 2] != ["imports"] or last < name + 3:
        raise source.error(tokens[first].start, "expected `theory NAME imports ... begin`")
    end_of_imports = next(i for i in range(name + 2, last + 1) if words[i] in ("keywords", "abbrevs", "begin"))
    options = None
    for index in range(name + 3, end_of_imports):
        if words[index] == "options" and tokens[index + 1].symbol == "[":
            if end_of_brackets(tokens, index + 1) != end_of_imports:
                raise source.error(tokens[index].start, "expected `options [NAME = VALUE, ...]`")
            options, end_of_imports = (tokens[index].start, tokens[end_of_imports - 1].end), index
            break
    imports = tuple(tokens[name + 2 : end_of_imports])
    for token in imports:
        if token.kind not in _NAMES:
            raise source.error(token.start, "a theory's name that holds `-` or `/` must stand in quotes")
    declares_keywords = "keywords" in words[first:last]
    return Header(tokens[name].text, imports, tokens[first].start, tokens[last].end, options, declares_keywords)


def _after_tags(tokens: Sequence[Token], index: int) -> int:
    """Any keyword may be followed by document tags, as in `lemma %important`. They mean nothing to the logic."""
    while index + 1 < len(tokens) and tokens[index].symbol == "%" and tokens[index + 1].kind in _NAMES:
        index += 2
    return index


def cut_commands(tokens: Sequence[Token], keywords: Keywords) -> list[Command]:
    """One for each keyword, at depth 0. Tokens before the first are left out."""
    bare = [token.word or token.symbol for token in tokens]
    keys = [i for i, text in enumerate(bare) if text in keywords]
    declaring = {i for i in keys if i and keywords[bare[i]] in (Role.THEORY, Role.STATEMENT)}
    starts = [i - 1 if i in declaring and bare[i - 1] in ("private", "qualified") else i for i in keys]
    commands = []
    for key, first, end in zip(keys, starts, [*starts[1:], len(tokens)], strict=False):
        rest = tuple(tokens[key + 1 : end])
        arguments = rest[_after_tags(rest, 0) :]
        commands.append(Command(bare[key], keywords[bare[key]], arguments, tokens[first].start, tokens[end - 1].end, 0))
    return commands


def read_commands(source: Source, start: int = 0, keywords: Keywords = MAIN_KEYWORDS, depth: int = 0) -> list[Command]:
    """The commands from `start` on, where `depth` proofs are open."""
    tokens = scan(source, start)
    commands = cut_commands(tokens, keywords)
    if tokens and not (commands and commands[0].start == tokens[0].start):
        raise source.error(tokens[0].start, f"expected a command, found `{tokens[0].text[:40]}`")
    for index, command in enumerate(commands):
        if command.role in (Role.THEORY, Role.STATEMENT):
            depth = 0
        commands[index] = replace(command, depth=depth)
        if command.role in (Role.STATEMENT, Role.CLAIM):
            depth += 1
        elif command.role is Role.QED:
            depth = max(depth - 1, 0)
        elif command.role is Role.ABANDON:
            depth = 0
    return commands


def group_blocks(commands: Iterable[Command]) -> list[Block]:
    groups: list[list[Command]] = []
    for command in commands:
        if command.depth:
            groups[-1].append(command)
        else:
            groups.append([command])
    return [Block(tuple(group)) for group in groups]


def read_blocks(source: Source, header: Header, keywords: Keywords = MAIN_KEYWORDS) -> list[Block]:
    """Everything after the header, the final `end` included. For a text with mistakes, see `hol.draft`."""
    return group_blocks(read_commands(source, header.end, keywords))


def hole_at(source: Source, block: Block, first: int) -> Hole:
    commands = block.commands
    depth, start = commands[first].depth, commands[first].start
    last = next((i - 1 for i in range(first + 1, len(commands)) if commands[i].depth < depth), len(commands) - 1)
    return Hole(block, first, last, source.line_of(start), source.column_of(start))


def find_holes(source: Source, blocks: Sequence[Block], selection: Selection) -> list[Hole]:
    """The selected holes, in the order of the text."""
    if selection.name is not None:
        blocks = [block for block in blocks if block.name == selection.name]
        if not blocks:
            raise InputError(f"no lemma is named `{selection.name}`", source.path)
    if selection.places:
        holes = {hole.start: hole for hole in (_hole_in(source, blocks, place) for place in selection.places)}
        return [holes[start] for start in sorted(holes)]
    return [
        hole_at(source, block, index)
        for block in blocks
        for index, command in enumerate(block.commands)
        if command.depth and (command.keyword in SORRY or command.role is Role.ABANDON)
    ]


def _hole_in(source: Source, blocks: Sequence[Block], place: Place) -> Hole:
    holes = [
        hole_at(source, block, index)
        for block in blocks
        if source.line_of(block.head.start) <= place.line <= source.line_of(block.commands[-1].end)
        for index, command in enumerate(block.commands)
        if command.depth and source.line_of(command.start) == place.line
    ]
    if place.column is not None:
        holes = [hole for hole in holes if hole.column <= place.column][-1:]
    else:
        refining = {"apply", "by", "proof", "oops", "done", ".", "..", *SORRY}
        holes = [hole for hole in holes if hole.command.keyword in refining] or holes
    if not holes:
        raise InputError("no proof command starts here", source.path, place.line, place.column)
    return holes[0]
