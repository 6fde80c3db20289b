"""Reads a theory block by block.

A command that the engine does not understand leaves a gap under each name that it may declare, so that only what
mentions one of them is unsupported.
"""

from __future__ import annotations

from collections.abc import Callable, Collection, Sequence
from dataclasses import dataclass, replace
from functools import partial

from hol.backend import Assumption, Doubt
from hol.deadline import Deadline
from hol.definitions import Origin
from hol.errors import Unsupported
from hol.keywords import LEMMAS, Role
from hol.outline import SORRY, Block, Command
from hol.source import Source
from hol.terms import Term
from hol_engine.cursor import Cursor
from hol_engine.methods.proofs import Proof, start_proof
from hol_engine.scope import CONGRUENCES, FOREIGN, HAS_COERCIONS, SIMPROCS, Gap, Obligation, Scope, Theorem
from hol_engine.syntax.trees import Refused
from hol_engine.theory import datatypes, declarations, functions, predicates, records
from hol_engine.theory.builder import Builder, Label
from hol_engine.theory.gaps import gap_for, leave_gap
from hol_engine.theory.obligations import Checkable, Owed
from hol_engine.theory.rechecking import check_proof, check_termination
from hol_engine.theory.statements import read_statement

_COMMANDS: dict[str, Callable[[Builder, Cursor], None]] = {
    "datatype": datatypes.datatype_command,
    "primrec": functions.primrec_command,
    "fun": functions.fun_command,
    "inductive": predicates.inductive_command,
    "inductive_set": predicates.inductive_set_command,
    "record": records.record_command,
    "definition": declarations.definition_command,
    "abbreviation": declarations.abbreviation_command,
    "notation": declarations.notation_command,
    "consts": declarations.consts_command,
    "typedecl": declarations.typedecl_command,
    "type_synonym": declarations.type_synonym_command,
    "lemmas": declarations.lemmas_command,
    "declare": declarations.declare_command,
}


@dataclass(frozen=True, slots=True)
class Site:
    """The scope before a block, and the gap that keeps the engine out of it, if any."""

    scope: Scope
    gap: Gap | None
    claim: Term | None = None  # of a `termination`


class TheoryReader:
    def __init__(self, source: Source, builder: Builder, skip_proofs: bool) -> None:
        self._source = source
        self._builder = builder
        self._skip_proofs = skip_proofs
        self.last_gap: Gap | None = None
        self._enclosing: list[Gap] = []
        self._unterminated: dict[functions.Recursion, Term] = {}  # each with the claim that it terminates
        self._is_last_function_read = False  # a `termination` with no name is that of the last `function` or `fun`

    def read(self, block: Block) -> Site:
        head, builder = block.head, self._builder
        line = self._source.line_of(head.start)
        site = Site(builder.scope.frozen(), self._enclosing[0] if self._enclosing else None)
        if head.role is Role.REMARK:
            return site
        gap, size, claim = site.gap, builder.table.size, None
        try:
            if head.keyword == "end":
                del self._enclosing[-1:]
            elif gap is None and head.keyword == "termination" and not block.target:
                claim = self._termination(block)
            elif gap is None:
                self._run(block)
        except (Refused, Unsupported, RecursionError) as error:
            builder.table.truncate(size)
            # After ML or an unknown import, what looks like a mistake may be none.
            if isinstance(error, Refused) and not builder.scope.get(FOREIGN):
                raise self._source.error(head.start, str(error)) from error
            gap = gap_for(error, line, self._source.path)
        self.last_gap = gap
        self._is_last_function_read &= not (gap and head.keyword in ("fun", "function"))
        if gap:
            leave_gap(builder, head, gap, is_enclosed=bool(self._enclosing))
        words = {token.word for token in head.arguments}
        if "coercion_enabled" in words:
            builder.table.add(HAS_COERCIONS, None, True)
        if "fundef_cong" in words:
            builder.table.add(CONGRUENCES, None, Gap(line, "a `fundef_cong` rule", self._source.path))
        if "simproc" in words or head.keyword == "simproc_setup":
            builder.table.add(SIMPROCS, None, Gap(line, "a simproc", self._source.path))
        if head.opens_scope:
            self._enclosing.append(Gap(line, f"the `{head.keyword}`", self._source.path))
        return replace(site, gap=gap, claim=claim) if head.keyword == "termination" else site

    def scope_with(self, scope: Scope, functions: Sequence[Command]) -> Scope:
        """These `primrec` commands are read into a table of their own, so the theory stays as it is."""
        builder = Builder(self._builder.theory, (), self._builder.origin)
        builder.scope = scope.with_table(builder.table)
        for command in functions:
            _COMMANDS[command.keyword](builder, Cursor(command.arguments))
        return builder.scope.frozen()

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
            recursion = functions.function_command(builder, cursor)
            self._unterminated[recursion] = recursion.state_termination()
            self._is_last_function_read = True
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
                self._builder.note_as(own, theorems)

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

    def _termination(self, block: Block) -> Term:
        cursor = Cursor(block.head.arguments)
        wanted = None if cursor.at_end else cursor.text()
        fitting = [
            r for r in self._unterminated if wanted is None or any(f.name.endswith(f".{wanted}") for f in r.functions)
        ]
        if not fitting or (wanted is None and not self._is_last_function_read):
            raise Unsupported("the termination of a function that the engine does not have")
        recursion, claim = fitting[-1], self._unterminated[fitting[-1]]
        if block.commands[-1].role is not Role.ABANDON:
            self._is_last_function_read &= recursion is not [*self._unterminated][-1]
            del self._unterminated[recursion]
            name, commands = f"termination of {recursion.functions[0].name.rpartition('.')[2]}", block.commands[1:]
            start = start_proof(self._builder.environment(), claim)
            recursion.admit(self._owing(name, commands, partial(check_termination, start, recursion.calls, commands)))
        return claim
