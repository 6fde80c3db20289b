"""`lemma` and `have`: their variables, assumptions and conclusions, the proof they open and the facts they leave."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field, replace

from hol.errors import Unsupported
from hol.logic import META_CONJ, dest_rule, mk_connective, mk_rule
from hol.terms import Term, frees
from hol.types import Type
from hol_engine.cursor import Cursor
from hol_engine.environment import Environment, as_local_fact, generalise
from hol_engine.methods.proofs import Proof, start_proof
from hol_engine.scope import Obligation, Theorem
from hol_engine.syntax.inference import Inference
from hol_engine.syntax.parser import parse_type
from hol_engine.theory.attributes import as_noted_locally
from hol_engine.theory.builder import Label, read_label
from hol_engine.theory.term_patterns import Meanings, meanings_in


@dataclass(frozen=True, slots=True)
class Group:
    label: Label
    formulas: Sequence[Term]


@dataclass(frozen=True, slots=True)
class Statement:
    outer: Environment
    fixed: dict[str, Type | None]
    assumed: Sequence[Group]
    shown: Sequence[Group]
    assumption_name: str
    meanings: Meanings = field(default_factory=dict)  # of the abbreviations that its `is` patterns make

    @property
    def premises(self) -> list[Term]:
        return [formula for group in self.assumed for formula in group.formulas]

    def proof(self, chained: Sequence[Theorem] = ()) -> Proof:
        if any(variable.name in self.fixed for fact in chained for variable in frees(fact.statement)):
            raise Unsupported("a chained fact about a variable that the claim's `for` fixes again")
        environment = assuming(self.outer.fixing(self.fixed), self.assumed, self.assumption_name)
        last = dest_rule(self.shown[-1].formulas[-1])
        thesis = None if last.params else last.conclusion  # it would take the parameters as arguments
        environment = environment.without("this").abbreviating({**self.meanings, "?thesis": thesis})
        claim = _all_of([_all_of(group.formulas) for group in self.shown])
        return start_proof(environment, claim, chained)

    def facts(self, group: Group, obligation: Obligation | None, is_local: bool) -> list[Theorem]:
        """A local fact is general only in the variables of its own `for`, and in the types that are new in it."""
        statements = [mk_rule(self.premises, formula) for formula in group.formulas]
        if not is_local:
            return [Theorem(generalise(statement), obligation) for statement in statements]
        return [
            Theorem(as_local_fact(statement, self.fixed, self.outer.fixed_types), obligation)
            for statement in statements
        ]


def _all_of(formulas: Sequence[Term]) -> Term:
    """Balanced, as Isabelle joins them."""
    half = len(formulas) // 2
    return mk_connective(META_CONJ, _all_of(formulas[:half]), _all_of(formulas[half:])) if half else formulas[0]


def assuming(environment: Environment, groups: Sequence[Group], name: str) -> Environment:
    stated = [(group.label, [Theorem(as_local_fact(formula)) for formula in group.formulas]) for group in groups]
    own = [(label.name, as_noted_locally(theorems, label.attributes)) for label, theorems in stated]
    # `assms` and `that` are as they were stated, whatever their attributes.
    everything = tuple(theorem for _, theorems in (own if name == "this" else stated) for theorem in theorems)
    variables = {v.name: v.type for theorem in everything for v in frees(theorem.statement)}
    facts = {label: theorems for label, theorems in [*own, (name, everything)] if label and theorems}
    assumptions = (*environment.assumptions, *(formula for group in groups for formula in group.formulas))
    return replace(
        environment.with_facts(facts), variables={**environment.variables, **variables}, assumptions=assumptions
    )


def read_fixes(cursor: Cursor, environment: Environment) -> dict[str, Type | None]:
    fixed: dict[str, Type | None] = {}
    while not fixed or cursor.accept("and"):
        names = [cursor.text()]
        while cursor.has_text:
            names.append(cursor.text())
        fixed |= dict.fromkeys(names, parse_type(cursor.text(), environment.scope) if cursor.accept("::") else None)
    return fixed


@dataclass(frozen=True, slots=True)
class _Written:
    text: str
    patterns: Sequence[str]


def _read_written(cursor: Cursor) -> _Written:
    text, patterns = cursor.text(), []
    if cursor.peek(1) == "is" and cursor.accept("("):
        while cursor.accept("is"):
            patterns.append(cursor.text())
        cursor.expect(")")
    return _Written(text, patterns)


def _read_texts(cursor: Cursor) -> list[tuple[Label, list[_Written]]]:
    groups: list[tuple[Label, list[_Written]]] = []
    while not groups or cursor.accept("and"):
        groups.append((read_label(cursor), [_read_written(cursor)]))
        while cursor.has_text:
            groups[-1][1].append(_read_written(cursor))
    return groups


def read_statement(cursor: Cursor, environment: Environment, is_local: bool) -> tuple[Label, Statement]:
    """The label is the whole statement's, in the long form. In the short form the first group has it."""
    if cursor.peek() == "(":
        raise Unsupported("a locale")
    start, label = cursor.index, read_label(cursor)
    fixed: dict[str, Type | None] = {}
    assumed: list[tuple[Label, list[_Written]]] = []
    is_long = cursor.peek() in ("fixes", "assumes", "shows")
    if not is_long:
        label, cursor.index = Label(), start
    while is_long and not cursor.accept("shows"):
        if cursor.accept("fixes"):
            fixed |= read_fixes(cursor, environment)
        else:
            cursor.expect("assumes")
            assumed += _read_texts(cursor)
    shown = _read_texts(cursor)
    if cursor.accept("if", "when"):
        assumed += _read_texts(cursor)
    if cursor.accept("for"):
        fixed |= read_fixes(cursor, environment)
    cursor.finish()
    outer = environment.fixing(fixed)
    inference = Inference(environment.scope, outer.variables, outer.abbreviations)
    builds = [[(own, [inference.add(w.text) for w in texts]) for own, texts in part] for part in (assumed, shown)]
    groups = [[Group(own, [build() for build in texts]) for own, texts in part] for part in builds]
    fixed = {name: inference.type_of(name) for name in fixed}
    formulas = [formula for part in groups for group in part for formula in group.formulas]
    found = {variable.name: variable.type for formula in formulas for variable in frees(formula)}
    inner, meanings = replace(outer, variables={**outer.variables, **found}), Meanings()
    for written, formula in zip((w for _, texts in (*assumed, *shown) for w in texts), formulas, strict=True):
        for pattern in written.patterns:
            meanings |= meanings_in(pattern, formula, inner)
    if is_local:  # a variable that is new here stays fixed for the rest of the proof, and so does an abbreviation
        environment = environment.abbreviating(dict.fromkeys(meanings) if fixed else meanings)
        environment = replace(
            environment, variables={**environment.variables, **{n: t for n, t in found.items() if n not in fixed}}
        )
    return label, Statement(environment, fixed, groups[0], groups[1], "assms" if is_long else "that", meanings)
