"""Reads a theory block by block.

A command that the engine does not understand leaves a gap under each name that it may declare, so that only what
mentions one of them is unsupported.
"""

from __future__ import annotations

import re
from collections.abc import Callable, Collection, Sequence
from dataclasses import dataclass
from functools import partial, reduce

from hol.backend import Assumption, Doubt
from hol.deadline import Deadline
from hol.declarations import declared_by
from hol.definitions import Origin
from hol.errors import Unsupported
from hol.keywords import LEMMAS, Role
from hol.outline import SORRY, Block, Command
from hol.scanner import TokenKind
from hol.source import Source
from hol.terms import Free, Term, beta_app, mk_abs, subterms, type_of
from hol.types import NAT, Type, TypeCon, mk_fun
from hol_engine import names
from hol_engine import scope as kinds
from hol_engine.cursor import Cursor
from hol_engine.environment import Environment
from hol_engine.methods.proofs import Proof
from hol_engine.scope import Gap, Obligation, Scope, Theorem
from hol_engine.syntax.trees import Refused
from hol_engine.theory import datatypes, declarations, functions, predicates
from hol_engine.theory.builder import Builder, Label
from hol_engine.theory.obligations import Checkable, Owed
from hol_engine.theory.rechecking import check_proof
from hol_engine.theory.statements import read_statement
from hol_engine.theory.termination import Termination

_COMMANDS: dict[str, Callable[[Builder, Cursor], None]] = {
    "datatype": datatypes.datatype_command,
    "primrec": functions.primrec_command,
    "fun": functions.fun_command,
    "inductive": predicates.inductive_command,
    "definition": declarations.definition_command,
    "abbreviation": declarations.abbreviation_command,
    "notation": declarations.notation_command,
    "consts": declarations.consts_command,
    "typedecl": declarations.typedecl_command,
    "type_synonym": declarations.type_synonym_command,
    "lemmas": declarations.lemmas_command,
    "declare": declarations.declare_command,
}
_CHANGE_SYNTAX = re.compile(r"(no_)?(type_)?(notation|syntax|translations)|hide_\w+|(no_)?adhoc_overloading")
_CHANGE_ANYTHING = re.compile(r"ML\w*|(local_)?setup|(syntax_)?declaration|parse_\w+|unbundle|open_bundle|default_sort")
_DERIVED = ("_def", ".simps", ".induct", ".cases", ".intros")


@dataclass(frozen=True, slots=True)
class Site:
    """The scope before a block, and the gap that keeps the engine out of it, if any."""

    scope: Scope
    gap: Gap | None


class TheoryReader:
    def __init__(self, source: Source, builder: Builder, skip_proofs: bool) -> None:
        self._source = source
        self._builder = builder
        self._skip_proofs = skip_proofs
        self.last_gap: Gap | None = None
        self._enclosing: list[Gap] = []
        self._unterminated: list[functions.Recursion] = []
        self._is_last_function_read = False  # a `termination` with no name is that of the last `function` or `fun`

    def read(self, block: Block) -> Site:
        head, builder = block.head, self._builder
        line = self._source.line_of(head.start)
        site = Site(builder.scope.frozen(), self._enclosing[0] if self._enclosing else None)
        if head.role is Role.REMARK:
            return site
        gap, size = site.gap, builder.table.size
        try:
            if head.keyword == "end":
                del self._enclosing[-1:]
            elif gap is None:
                self._run(block)
        except Refused as error:
            builder.table.truncate(size)
            raise self._source.error(head.start, str(error)) from error
        except (Unsupported, RecursionError) as error:
            gap = Gap(line, f"{error if isinstance(error, Unsupported) else 'a term that is too deep'}")
            builder.table.truncate(size)
        self.last_gap = gap
        self._is_last_function_read &= not (gap and head.keyword in ("fun", "function"))
        if gap:
            self._leave_gap(head, gap)
        if head.opens_scope:
            self._enclosing.append(Gap(line, f"the `{head.keyword}`"))
        return site

    def _run(self, block: Block) -> None:
        keyword, cursor, builder = block.head.keyword, Cursor(block.head.arguments), self._builder
        if keyword == "fun":
            self._is_last_function_read = False
        if block.target or not self._source.text.startswith(keyword, block.head.start):
            raise Unsupported("a locale or a private name")
        if keyword in _COMMANDS:
            _COMMANDS[keyword](builder, cursor)
        elif keyword in LEMMAS:
            self._lemma(block, cursor)
        elif keyword == "function":
            self._unterminated.append(functions.function_command(builder, cursor))
            self._is_last_function_read = True
        elif keyword == "termination":
            self._termination(block, cursor)
        elif keyword == "free_constructors" and builder.origin is Origin.LIBRARY:
            datatypes.free_constructors_command(builder, cursor)
        else:
            raise Unsupported(f"the command `{keyword}`")

    def _lemma(self, block: Block, cursor: Cursor) -> None:
        label, statement = read_statement(cursor, self._builder.environment(), is_local=False)
        if block.commands[-1].role is Role.ABANDON:
            return
        obligation = self.obligation(block.name, statement.proof, block.commands[1:])
        facts = [(group.label, statement.facts(group, obligation, is_local=False)) for group in statement.shown]
        for own, theorems in [*facts, (label, [theorem for _, part in facts for theorem in part])]:
            if own != Label():
                self._builder.note_as(own, [_as_rule(theorem, own) for theorem in theorems])

    def _assumption(self, name: str | None, doubt: Doubt, command: Command) -> Assumption:
        return Assumption(name, doubt, self._source.path, self._source.line_of(command.start), command.start)

    def obligation(
        self, name: str | None, start: Callable[[], Proof], commands: Sequence[Command]
    ) -> Obligation | None:
        return self._owing(name, commands, lambda deadline: check_proof(start(), commands, deadline))

    def _owing(
        self, name: str | None, commands: Sequence[Command], check: Callable[[Deadline], Collection[Theorem] | None]
    ) -> Obligation | None:
        if self._builder.origin is Origin.LIBRARY:
            return None  # the tests replay the prelude
        if len(commands) == 1 and commands[0].keyword in SORRY:
            return Owed([self._assumption(name, Doubt.SORRY, commands[0])])
        if holes := [self._assumption(name, Doubt.SORRY, command) for command in commands if command.keyword in SORRY]:
            # The steps around its holes are not checked, unless they are a plain script that ends in its hole.
            is_script = all(command.keyword in ("apply", "using", "unfolding") for command in commands[:-1])
            return Owed(holes if is_script else [*holes, self._assumption(name, Doubt.UNCHECKED, commands[0])])
        if any(command.flaw for command in commands):
            return Owed([self._assumption(name, Doubt.BROKEN, commands[0])])
        if self._skip_proofs:
            return Owed([self._assumption(name, Doubt.SKIPPED, commands[0])])
        return Checkable(check, self._assumption(name, Doubt.UNCHECKED, commands[0]))

    def _termination(self, block: Block, cursor: Cursor) -> None:
        wanted = None if cursor.at_end else cursor.text()
        fitting = [
            r for r in self._unterminated if wanted is None or any(f.name.endswith(f".{wanted}") for f in r.functions)
        ]
        if not fitting or (wanted is None and not self._is_last_function_read):
            raise Unsupported("the termination of a function that the engine does not have")
        if block.commands[-1].role is not Role.ABANDON:
            recursion = fitting[-1]
            self._is_last_function_read &= recursion is not self._unterminated[-1]
            self._unterminated.remove(recursion)
            name = f"termination of {recursion.functions[0].name.rpartition('.')[2]}"
            check = partial(_check_termination, recursion, block, self._builder.environment())
            recursion.admit(self._owing(name, block.commands[1:], check))

    def _leave_gap(self, head: Command, gap: Gap) -> None:
        keyword, builder = head.keyword, self._builder
        if _CHANGE_ANYTHING.fullmatch(keyword):
            builder.table.add(kinds.FOREIGN, None, gap)
        declared = declared_by(head)
        names = declared.names
        if _CHANGE_SYNTAX.fullmatch(keyword) and "notation" not in keyword:
            names = tuple(token.word for token in head.arguments if token.word)
        facts = [*declared.facts, *(name + suffix for name in names for suffix in ("", *_DERIVED))]
        builder.add_gap(facts, gap, [kinds.FACTS])  # type: ignore[list-item]
        builder.add_stems(declared.names)
        is_type = "type" in keyword or keyword == "record"
        builder.add_gap(names, gap, [kinds.CONSTANTS, *([kinds.TYPES] if is_type else [])])  # type: ignore[list-item]
        for delimiter in () if self._enclosing else declared.delimiters:
            builder.table.add(kinds.NOTATION, delimiter, gap)
            builder.table.add(kinds.DELIMITERS, delimiter[0], delimiter)


def _as_rule(theorem: Theorem, label: Label) -> Theorem:
    words = {attribute[0]: attribute[1:] for attribute in label.attributes}
    if "consumes" not in words and "case_names" not in words:
        return theorem
    count = next((int(word) for word in words.get("consumes", ()) if word.isdecimal()), int("consumes" in words))
    return Theorem(theorem.statement, theorem.obligation, count, words.get("case_names", ()))


def _check_termination(
    recursion: functions.Recursion, block: Block, environment: Environment, deadline: Deadline
) -> Collection[Theorem] | None:
    """The user's proof serves as a source of measures and lemmas."""
    tokens = [token for command in block.commands[1:] for token in command.arguments]
    lemmas = [
        found.theorems
        for token in tokens
        if isinstance(found := environment.scope.get(kinds.FACTS, token.text), kinds.Named)
    ]
    texts = [token.text for token in tokens if "measure" in token.text and token.kind is not TokenKind.WORD]
    measures = [
        measure
        for text in texts
        if recursion.calls and len(recursion.functions) == 1
        for measure in _measures(text, recursion, environment)
    ]
    termination = Termination(recursion.calls, environment, deadline, [theorem for own in lemmas for theorem in own])
    return termination.used if termination.by_priority(measures) or termination.by_size_change() else None


def _measures(text: str, recursion: functions.Recursion, environment: Environment) -> list[Term]:
    variables = [Free(f"x.{index}", type_of(pattern)) for index, pattern in enumerate(recursion.calls[0].patterns)]
    together = functions.mk_tuple(variables)
    whole: Type = type_of(together)
    try:
        relation = environment.read(text, names.set_of(TypeCon(names.PROD, (whole, whole))))
    except (Unsupported, Refused):
        return []
    found = (part for part in subterms(relation) if not part.loose and type_of(part) is mk_fun([whole], NAT))
    return [reduce(lambda body, x: mk_abs(x, body), reversed(variables), beta_app(part, together)) for part in found]
