"""What a proof step can refer to: the theory's scope, and the variables and facts of the enclosing proof."""

from __future__ import annotations

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property

from hol import logic
from hol.errors import Unsupported
from hol.logic import Subgoal, premises_and_conclusion
from hol.scanner import TokenKind
from hol.terms import (
    Free,
    Term,
    Var,
    frees,
    instantiate,
    map_types,
    schematics,
    substitute,
    type_vars_in,
)
from hol.types import BOOL, Type, TypeVar, subst_type, type_vars
from hol_engine.cursor import Cursor
from hol_engine.goals import internal, spellings, surely_named
from hol_engine.matching import Types, Values, fill, match, sorts_hold
from hol_engine.scope import FACTS, Derivation, Gap, Scope, Theorem, unsupported
from hol_engine.syntax.inference import Inference


class NoSuchFact(Unsupported):
    pass


def as_local_fact(
    statement: Term, general: Collection[str] = (), fixed_types: Collection[TypeVar] | None = None
) -> Term:
    """Only its parameters and the variables in `general` become schematic, and types only if `fixed_types` is given."""
    fixed = {variable.name for variable in frees(statement)} - set(general)
    return generalise(statement, fixed, type_vars_in(statement) if fixed_types is None else fixed_types)


def generalise(statement: Term, fixed: Collection[str] = (), fixed_types: Collection[TypeVar] = ()) -> Term:
    """The statement as a fact: its other variables, its parameters and their types become schematic."""
    count, premises = 0, []
    while True:
        if binder := logic.dest_binder(logic.META_ALL, statement):
            count += 1
            statement = instantiate(binder.body, Var(f"?{binder.hint}{count}.0", binder.type))
        elif parts := logic.args_of(logic.META_IMP, 2, statement):
            premises.append(parts[0])
            statement = parts[1]
        else:
            break
    statement = logic.mk_rule(premises, statement)
    statement = substitute(statement, {v: Var(f"?{v.name}", v.type) for v in frees(statement) if v.name not in fixed})
    variables = {v for v in type_vars_in(statement) if v not in fixed_types and v.name[0] != "?"}
    mapping: dict[TypeVar, Type] = {v: TypeVar(f"?{v.name}", v.sort) for v in variables}
    return map_types(statement, lambda type_: subst_type(type_, mapping)) if mapping else statement


@dataclass(frozen=True)
class Environment:
    scope: Scope
    variables: Mapping[str, Type | None] = field(default_factory=dict)
    facts: Mapping[str, tuple[Theorem, ...]] = field(default_factory=dict)
    abbreviations: Mapping[str, Term] = field(default_factory=dict)  # ?thesis, ?case
    assumptions: tuple[Term, ...] = ()
    allows_oracles: bool = True
    claims: tuple[Term, ...] = ()  # those of the enclosing proofs
    may_guess: bool = True  # not in a step before a hole, which must leave what it leaves in Isabelle

    @cached_property
    def fixed_types(self) -> frozenset[TypeVar]:
        """Any other type variable of a local claim is general in the fact that it leaves."""
        variables = (Free(name, type_) for name, type_ in self.variables.items() if type_)
        terms = (*variables, *self.assumptions, *self.claims, *self.abbreviations.values())
        return frozenset(variable for term in terms for variable in type_vars_in(term))

    @cached_property
    def _variables_in_facts(self) -> tuple[Free, ...]:
        stated = (theorem.statement for theorems in self.facts.values() for theorem in theorems)
        return tuple(dict.fromkeys(variable for term in (*stated, *self.assumptions) for variable in frees(term)))

    @cached_property
    def names_in_facts(self) -> frozenset[str]:
        return frozenset(variable.name for variable in self._variables_in_facts)

    def with_facts(self, facts: Mapping[str, tuple[Theorem, ...]]) -> Environment:
        return replace(self, facts={**self.facts, **facts})

    def abbreviating(self, meanings: Mapping[str, Term | None]) -> Environment:
        """One whose meaning the engine cannot tell still hides an earlier one."""
        known = {name: term for name, term in {**self.abbreviations, **meanings}.items() if term is not None}
        return replace(self, abbreviations=known)

    def without(self, name: str) -> Environment:
        return replace(self, facts={other: theorems for other, theorems in self.facts.items() if other != name})

    def fixing(self, variables: Mapping[str, Type | None]) -> Environment:
        """New variables. Older ones of the same names get internal names, and abbreviations that hold them go."""
        if not variables:
            return self
        known, hidden = {**self.variables, **variables}, dict[Term, Term]()
        for old in self._variables_in_facts:
            if old.name in variables:
                hidden[old] = new = Free(internal(old.name, {*known, *self.names_in_facts}), old.type)
                known[new.name] = new.type

        def renamed(theorem: Theorem) -> Theorem:
            statement = substitute(theorem.statement, hidden)
            return theorem if statement is theorem.statement else Theorem(statement, theorem.obligation)

        return replace(
            self,
            variables=known,
            facts={name: tuple(map(renamed, own)) for name, own in self.facts.items()} if hidden else self.facts,
            abbreviations={
                name: t for name, t in self.abbreviations.items() if all(v.name not in variables for v in frees(t))
            },
            assumptions=tuple(substitute(term, hidden) for term in self.assumptions),
        )

    def read(self, text: str, expected: Type | None = None, params: Sequence[Free] = ()) -> Term:
        variables = {**self.variables, **{param.name: param.type for param in params}} if params else self.variables
        return Inference(self.scope, variables, self.abbreviations).add(text, expected)()

    def read_inside(self, goal: Subgoal, text: str, expected: Type | None = None) -> Term:
        """The text may name the parameters of `goal`, as it may in `case_tac`."""
        spelt = spellings(goal, self.names_in_facts if self.may_guess else ())
        params = {plain.name: param for plain, param in zip(spelt, goal.params, strict=True)}
        term = Inference(self.scope, self.variables, {**self.abbreviations, **params}).add(text, expected)()
        if goal.params and not self.may_guess and not {*frees(term)} <= {*surely_named(goal), *frees(goal.term)}:
            raise Unsupported(
                "a name that may mean another variable in Isabelle, which names parameters in its own way"
            )
        return term

    def named(self, name: str) -> tuple[Theorem, ...]:
        if name in self.facts:
            return self.facts[name]
        found = self.scope.get(FACTS, name)
        if found is None:
            raise NoSuchFact(f"the fact `{name}`")
        if isinstance(found, Gap):
            raise unsupported(f"the fact `{name}`", found)
        return found.theorems

    def read_facts(self, cursor: Cursor) -> list[Theorem]:
        """References such as `f.simps(2)` and `foo[of x, symmetric]`, up to the next section."""
        theorems: list[Theorem] = []
        while (cursor.has_text or cursor.peek() in ("*", "**")) and not starts_section(cursor):
            chosen = self.read_fact(cursor)
            if cursor.peek() == "[" and not cursor.peek(1).isdecimal() and cursor.accept("["):
                chosen = self._attributes(cursor, chosen)
            theorems += chosen
        return theorems

    def read_fact(self, cursor: Cursor) -> list[Theorem]:
        """One reference, without its attributes."""
        token = cursor.token()
        if token and token.kind is TokenKind.CARTOUCHE:
            return self._literal(as_local_fact(self.read(cursor.text(), BOOL)))
        chosen = self.named(cursor.text())
        return _selection(cursor, chosen) if cursor.peek() == "(" and cursor.peek(1).isdecimal() else list(chosen)

    def _literal(self, statement: Term) -> list[Theorem]:
        for theorem in (theorem for own in self.facts.values() for theorem in own):
            if theorem.statement is statement:
                return [theorem]
        raise NoSuchFact("a literal fact that is not in sight")

    def _attributes(self, cursor: Cursor, theorems: list[Theorem]) -> list[Theorem]:
        while not cursor.accept("]"):
            if cursor.accept("symmetric"):
                theorems = list(map(reversed_equation, theorems))
            elif cursor.accept("consumes"):
                cursor.text()  # the prelude's rules already say so
            elif cursor.accept("of"):
                texts = []
                while cursor.has_text or cursor.peek() == "_":
                    texts.append(cursor.text())
                theorems = [self._instance(theorem, texts) for theorem in theorems]
            else:
                raise Unsupported(f"the attribute `{cursor.peek()}`")
            cursor.accept(",")
        return theorems

    def _instance(self, theorem: Theorem, texts: Sequence[str]) -> Theorem:
        values: Values = {}
        types: Types = {}
        variables = schematics(theorem.statement)
        for variable, text in zip(variables, texts, strict=False):
            wanted = subst_type(variable.type, types)
            is_known = not any(v.name[0] == "?" for v in type_vars(wanted))
            if text != "_" and not match(variable, self.read(text, wanted if is_known else None), values, types):
                raise Unsupported(f"`of {text}` at this type")
        is_settled = all(type_vars_in(value) <= self.fixed_types for value in values.values())  # else it stays general
        if len(texts) > len(variables) or not (sorts_hold(types) and is_settled):
            raise Unsupported("this use of `of`")
        return Theorem(
            fill(theorem.statement, values, types), theorem.obligation, origin=Derivation(theorem, values, types)
        )


def starts_section(cursor: Cursor) -> bool:
    if cursor.peek() in ("simp", "split") and cursor.peek(1) in ("add", "del", "only"):
        return cursor.peek(2) == ":"
    return cursor.peek(1) == ":" or (cursor.peek(1) in ("!", "?") and cursor.peek(2) == ":")


def _selection(cursor: Cursor, theorems: Sequence[Theorem]) -> list[Theorem]:
    chosen: list[Theorem] = []
    cursor.expect("(")
    while not cursor.accept(")"):
        first = last = cursor.text()
        if cursor.accept("-"):
            last = cursor.text() if cursor.has_text else str(len(theorems))
        if not (first.isdecimal() and last.isdecimal() and 1 <= int(first) <= int(last) <= len(theorems)):
            raise NoSuchFact(f"the selection ({first})")
        chosen += theorems[int(first) - 1 : int(last)]
        cursor.accept(",")
    return chosen


def symmetric(statement: Term) -> Term:
    premises, conclusion = premises_and_conclusion(statement)
    sides = logic.dest_eq(conclusion)
    if sides is None:
        raise Unsupported("`symmetric` on what is no equation")
    return logic.mk_rule(premises, logic.mk_eq(sides[1], sides[0]))


def reversed_equation(theorem: Theorem) -> Theorem:
    return Theorem(symmetric(theorem.statement), theorem.obligation, origin=Derivation(theorem, {}, {}))
