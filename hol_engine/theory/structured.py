"""Walks through a proof up to a hole, to find the goal there and what is known at it.

It follows `proof`, `next`, `case`, `fix`, `assume`, `let`, `have`, `show` and the commands that chain facts. An earlier
claim becomes a fact whose proof is looked into only if it is used.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace

from hol.deadline import Deadline
from hol.errors import Unsupported
from hol.keywords import Role
from hol.outline import Command
from hol.terms import Free, Term, frees, type_vars_in
from hol_engine.cursor import Cursor
from hol_engine.environment import Environment, as_local_fact
from hol_engine.goals import fixed_as, fixed_names, with_params
from hol_engine.methods.catalogue import AUTOMATIC
from hol_engine.methods.induction import Case
from hol_engine.methods.proofs import Proof, apply_method, read_fact_lists, run_command
from hol_engine.scope import SIMPROCS, Obligation, Theorem, unsupported
from hol_engine.syntax.trees import Refused
from hol_engine.theory.attributes import as_noted_locally
from hol_engine.theory.builder import Label, read_label
from hol_engine.theory.statements import Group, assuming, read_fixes, read_statement
from hol_engine.theory.term_patterns import meanings_in

MakeObligation = Callable[[Proof, Sequence[Command]], Obligation | None]
_CALCULATION = "calculation"


@dataclass(frozen=True, slots=True)
class Arrival:
    """`assumed` names the assumptions that a proof at the hole may want to chain."""

    proof: Proof
    assumed: tuple[str, ...]


def _end_of_proof(commands: Sequence[Command], claim: int) -> int:
    return next(
        (i for i in range(claim + 1, len(commands)) if commands[i].depth <= commands[claim].depth), len(commands)
    )


def _most_params(proof: Proof) -> int:
    """A single one cannot be taken for another, whatever it is called."""
    return max((len(goal.params) for goal in proof.goals), default=0)


def is_automatic(command: Command) -> bool:
    """What such a step leaves depends on the library's rules and solvers, of which the engine has fewer."""
    return any(token.word in AUTOMATIC for token in command.arguments)


class Walk:
    def __init__(self, commands: Sequence[Command], hole: int, obligation: MakeObligation, deadline: Deadline) -> None:
        self.commands = commands
        self.hole = hole
        self.obligation = obligation
        self.deadline = deadline

    def from_claim(self, proof: Proof, claim: int, assumed: tuple[str, ...]) -> Arrival:
        index, is_order_known, are_names_known = claim + 1, True, True
        while index < self.hole:
            command, following = self.commands[index], index + 1
            result: Proof | None = proof
            if command.keyword == "proof":
                return _Body(self, proof, command, assumed).walk(index + 1)
            if command.keyword == "subgoal" and not is_order_known:
                raise Unsupported("a `subgoal` after an automatic method that leaves several, maybe in another order")
            if not are_names_known and any(token.word.endswith("_tac") for token in command.arguments):
                raise Unsupported("a `_tac` method after a step that names parameters in Isabelle's own way")
            if command.keyword == "subgoal" and _end_of_proof(self.commands, index) <= self.hole:
                following = _end_of_proof(self.commands, index)
                focused = run_command(proof, command, self.deadline)
                result = focused and focused.outer and replace(focused.outer, used=proof.used)
            elif command.keyword == "apply":
                result = self._applied(proof, command)
            elif command.role is not Role.REMARK:
                result = run_command(proof, command, self.deadline)
            if result is None:
                raise Unsupported(f"an earlier `{command.keyword}` that fails in the built-in engine")
            if is_automatic(command):
                is_order_known &= len(set(result.goals) - set(proof.goals)) <= 1
            if not any(token.word.startswith(("induct", "case")) for token in command.arguments):
                are_names_known &= _most_params(result) <= max(_most_params(proof), 1)
            proof, index = result, following
        return Arrival(replace(proof, outer=None), assumed)

    def _applied(self, proof: Proof, command: Command) -> Proof | None:
        environment = proof.environment
        if is_automatic(command) and (gap := environment.scope.get(SIMPROCS)):
            raise unsupported("what an automatic method leaves", gap)
        result = run_command(replace(proof, environment=replace(environment, may_guess=False)), command, self.deadline)
        return result and replace(result, environment=environment)


@dataclass
class _Body:
    """What stands between `proof` and `qed`."""

    walker: Walk
    opened: Proof
    opening: Command
    assumed: tuple[str, ...]
    chained: tuple[Theorem, ...] = ()
    environment: Environment = field(init=False)

    @property
    def this(self) -> tuple[Theorem, ...]:
        return self.environment.named("this")

    def walk(self, index: int) -> Arrival:
        commands, hole = self.walker.commands, self.walker.hole
        self.environment, outer_assumed = self.opened.environment.without(_CALCULATION), self.assumed
        start = self.environment
        own = [i for i in range(index, hole) if commands[i].depth == self.opening.depth]
        if all(commands[i].keyword != "{" for i in own):  # the earlier cases do not matter, nor do mistakes in them
            index = max((i for i in own if commands[i].keyword == "next"), default=index)
        while index < hole:
            command, cursor = commands[index], Cursor(commands[index].arguments)
            keyword = command.keyword
            if keyword in ("have", "show", "hence", "thus"):
                chained, self.chained = self.this if keyword in ("hence", "thus") else self.chained, ()
                end = _end_of_proof(commands, index)
                try:
                    if command.flaw:
                        raise Refused("a claim that cannot be read")
                    statement = read_statement(cursor, self.environment, is_local=True)[1]
                except Refused:
                    if hole < end:
                        raise
                    self._note([])
                    index = end
                    continue
                proof = statement.proof(chained)
                if hole < end:
                    return self.walker.from_claim(
                        proof, index, (*self.assumed, *(["that"] if statement.assumed else []))
                    )
                obligation = self.walker.obligation(proof, commands[index + 1 : end])
                self.environment = statement.outer
                self._note(
                    [(group.label, statement.facts(group, obligation, is_local=True)) for group in statement.shown]
                )
                index = end
                continue
            if keyword == "next":
                self.environment, self.assumed = start, outer_assumed
            elif command.role is not Role.REMARK:
                self._step(keyword, cursor)
            index += 1
        raise Unsupported("a hole where no goal is being refined; state the open step and end it with `sorry`")

    def _note(self, groups: Sequence[tuple[Label, Sequence[Theorem]]]) -> None:
        groups = [(label, as_noted_locally(theorems, label.attributes)) for label, theorems in groups]
        this = tuple(theorem for _, theorems in groups for theorem in theorems)
        named = {label.name: tuple(theorems) for label, theorems in groups if label.name}
        self.environment = self.environment.with_facts(
            {**named, "this": this, f"fact{len(self.environment.facts)}_": this}
        )

    def _step(self, keyword: str, cursor: Cursor) -> None:
        if keyword in ("from", "with"):
            self.chained = (*read_fact_lists(cursor, self.environment), *(self.this if keyword == "with" else ()))
        elif keyword == "then":
            self.chained = self.this
        elif keyword in ("moreover", "ultimately"):
            is_begun = _CALCULATION in self.environment.facts
            if keyword == "ultimately" and not is_begun:
                raise Unsupported("`ultimately` with no `moreover`")
            facts = (*(self.environment.named(_CALCULATION) if is_begun else ()), *self.this)
            if keyword == "ultimately":
                self.chained, self.environment = facts, self.environment.without(_CALCULATION)
            else:
                self.environment = self.environment.with_facts({_CALCULATION: facts})
        elif keyword == "note":
            label = Label(cursor.text()) if cursor.peek(1) == "=" else Label()
            cursor.accept("=")
            self._note([(label, read_fact_lists(cursor, self.environment))])
        elif keyword == "fix":
            self.environment = self.environment.fixing(read_fixes(cursor, self.environment)).without("this")
        elif keyword == "assume":
            statement = read_statement(cursor, self.environment, is_local=True)[1]
            if statement.fixed or statement.assumed:
                raise Unsupported("`assume` with `if` or `for`")
            self.environment = self.environment.abbreviating(statement.meanings)
            self._assume(statement.shown)
        elif keyword == "let":
            self._let(cursor)
        elif keyword == "case":
            self._case(cursor)
        else:
            raise Unsupported(f"the proof command `{keyword}`")
        cursor.finish()

    def _let(self, cursor: Cursor) -> None:
        pattern = cursor.text()
        cursor.expect("=")
        term = self.environment.read(cursor.text())
        known = [Free(name, type_) for name, type_ in self.environment.variables.items() if type_]
        if not set(frees(term)) <= set(known):
            raise Unsupported("a `let` that brings in a variable")
        meanings = meanings_in(pattern, term, self.environment)
        is_general = not type_vars_in(term) <= self.environment.fixed_types
        self.environment = self.environment.without("this").abbreviating(
            dict.fromkeys(meanings) if is_general else meanings
        )

    def _assume(self, groups: Sequence[Group]) -> None:
        self.environment = assuming(self.environment, groups, "this")
        self._note([(Label(), self.environment.facts["this"] if any(group.formulas for group in groups) else ())])

    def _cases(self) -> Sequence[Case]:
        proof = (
            apply_method(self.opened, Cursor(self.opening.arguments), self.walker.deadline)
            if self.opening.arguments
            else None
        )
        return proof.cases if proof else ()

    def _case(self, cursor: Cursor) -> None:
        label, bracketed = read_label(cursor), cursor.accept("(")
        name, written = cursor.text(), []
        while bracketed and not cursor.accept(")"):
            written.append(cursor.text())
        case = next((case for case in self._cases() if case.name == name), None)
        if case is None or case.own is None or len(written) > len(case.own.params):
            raise Unsupported(f"the case `{name}`")
        fixed = fixed_as(case.own, written, self.environment.variables, case.rule_params)
        if not fixed_names(case.own).isdisjoint(variable.name for variable in fixed):
            raise Unsupported("a case that hides a variable of its goal")
        own, name = with_params(case.own, fixed), label.name or name
        method = next(token.word for token in self.opening.arguments if token.word)
        groups = [Group(Label(name), own.premises)]
        self.environment = self.environment.fixing({variable.name: variable.type for variable in fixed})
        if not method.startswith("case"):
            hypotheses = case.hypotheses if method == "induction" else ()
            parts: dict[str, list[Term]] = {}  # Isabelle gathers each kind where its first one stands
            for index, premise in enumerate(own.premises):
                kind = "prems" if index >= case.own_premises else "IH" if index in hypotheses else "hyps"
                parts.setdefault(kind, []).append(premise)
            groups = [Group(Label(name), [premise for part in parts.values() for premise in part])]
            groups += [Group(Label(f"{name}.{kind}"), parts.get(kind, ())) for kind in ("hyps", "IH", "prems")]
            variables = {**self.environment.variables, **{v.name: v.type for v in frees(own.conclusion)}}
            self.environment = replace(self.environment, variables=variables).abbreviating({"?case": own.conclusion})
        self._assume(groups[:1])
        self.environment = self.environment.with_facts(
            {g.label.name or "": tuple(Theorem(as_local_fact(f)) for f in g.formulas) for g in groups}
        )
        self.assumed += (name,)
