"""`induct` and `cases`: instantiates a rule with the goal, and gives its cases as subgoals in the rule's order."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace

from hol import logic
from hol.errors import Unsupported
from hol.logic import FALSE, TRUE, Subgoal, conjuncts, dest_eq, mk_eq, mk_rule, premises_and_conclusion, quantified
from hol.terms import (
    Abs,
    App,
    Free,
    Term,
    Var,
    head_name,
    mk_abs,
    mk_app,
    mk_lambdas,
    schematics,
    strip_app,
    substitute,
    type_of,
)
from hol.types import match_type
from hol_engine.matching import Types, Values, fill, match, occurs, sorts_hold
from hol_engine.methods.connectives import equation
from hol_engine.methods.record import Cited, Computed, Record, Replaced
from hol_engine.methods.resolution import is_ground
from hol_engine.scope import Scope, Theorem
from hol_engine.syntax.cases import fresh_variable


@dataclass(frozen=True, slots=True)
class Case:
    """`own` is what the command `case` fixes and assumes, or None where the engine cannot tell.

    Its first `rule_params` and `own_premises` come from the rule, and of those `hypotheses` speak of the goal.
    """

    name: str
    goal: Subgoal
    own_premises: int
    hypotheses: tuple[int, ...] = ()
    own: Subgoal | None = None
    rule_params: int = 0


_NOTHING = Subgoal((), (), TRUE)


def _case_name(rule: Theorem, index: int) -> str:
    return rule.case_names[index] if index < len(rule.case_names) else str(index + 1)


def induct(
    goal: Subgoal,
    facts: Sequence[Term],
    groups: Sequence[Sequence[Term | None]],
    arbitrary: Sequence[Sequence[Free]],
    rules: Sequence[Theorem],
    scope: Scope,
    record: Record,
    around: Subgoal = _NOTHING,
) -> list[Case] | None:
    """`rules` has one theorem for each group of terms; those of a mutual rule have the same premises.

    The parameters and premises of `goal` become part of what is proved. Those of `around` stay outside.
    """
    rule = rules[0]
    assumed = [*facts[: rule.consumes], *goal.premises, *facts[rule.consumes :]]
    conditions = premises_and_conclusion(rule.statement)[0]
    claims = list(conjuncts(goal.conclusion, logic.META_CONJ)) if len(rules) > 1 else [goal.conclusion]
    if len(claims) != len(rules) or (len(rules) > 1 and rule.consumes and assumed):
        return None
    if goal.params and len(facts) < rule.consumes:
        return None  # the premise lies under the parameters, where the rule cannot reach it
    values: Values = {}
    types: Types = {}
    for index, own in enumerate(rules):
        wanted = premises_and_conclusion(own.statement)[0]
        present, conclusion = premises_and_conclusion(mk_rule(assumed, claims[index]))
        if wanted[rule.consumes :] != conditions[rule.consumes :] or len(present) < rule.consumes:
            return None
        if not all(match(wanted[place], present[place], values, types) for place in range(rule.consumes)):
            return None
        if len(rules) > 1 and 0 < rule.consumes < len(present) and any(arbitrary):
            raise Unsupported("a mutual rule induction with `arbitrary` and further premises")
        claims[index] = mk_rule(present[rule.consumes :], conclusion)
    consumed, predicates, equations, arguments = dict(values), {}, {}, []
    for index, (own, claim) in enumerate(zip(rules, claims, strict=True)):
        predicate, positions = strip_app(premises_and_conclusion(own.statement)[1])
        written = list(groups[index]) if index < len(groups) else []
        if not isinstance(predicate, Var) or predicate in predicates or len(written) > len(positions):
            return None
        variables = [term for term in written if isinstance(term, Free)]
        if len(set(variables)) < len(variables):
            return None  # Isabelle forgets that the two places are equal, so its subgoals would differ
        padded = [None] * (len(positions) - len(written)) + written
        terms: list[Term] = []
        for position, term in zip(positions, padded, strict=True):
            known = consumed.get(position) if isinstance(position, Var) else None
            term = term or known
            if term is None:
                raise Unsupported("an induction that leaves a term open")
            if (
                not isinstance(position, Var)
                or known not in (None, term)
                or not match_type(position.type, type_of(term), types)
            ):
                return None
            terms.append(term)
        generalised = arbitrary[index] if index < len(arbitrary) else ()
        bound = [*goal.params, *(v for v in generalised if any(occurs(v, term) for term in (claim, *terms)))]
        named = [term is not None for term in padded]
        predicates[predicate], equations[predicate] = _property(terms, named, bound, claim)
        arguments.append({p: t for p, t in zip(positions, terms, strict=True) if isinstance(p, Var)})
        arguments[-1] |= {Var(f"?.{depth}", variable.type): variable for depth, variable in enumerate(bound)}
    if not sorts_hold(types):
        return None
    parts = [_levelled(fill(condition, consumed | predicates, types)) for condition in conditions[rule.consumes :]]
    if not all(map(is_ground, parts)):
        raise Unsupported("a mutual induction without a statement for each of its parts")
    subgoals = record.reduce(
        Subgoal((*around.params, *goal.params), (*around.premises, *goal.premises, *facts), goal.conclusion),
        [replace(around, conclusion=part) for part in parts],
        [Cited(own, consumed | predicates | given, types) for own, given in zip(rules, arguments, strict=True)],
    )
    # Otherwise Isabelle tidies within hypotheses too, or renames a parameter.
    is_named_twice = any(variable in group for group in groups for own in arbitrary for variable in own)
    is_plain = around is _NOTHING and not any(equations.values()) and not is_named_twice
    cases = []
    for index, condition in enumerate(conditions[rule.consumes :]):
        step = logic.dest_rule(condition)
        hypotheses = tuple(i for i, premise in enumerate(step.premises) if any(occurs(p, premise) for p in predicates))
        first = len(around.premises) + len(step.premises)
        added = sum(count for predicate, count in equations.items() if occurs(predicate, step.conclusion))
        subgoal = _tidied(subgoals[index], range(first, first + added), around.params, scope, record)
        if subgoal:
            fixes = subgoal if is_plain else None
            cases.append(
                Case(_case_name(rule, index), subgoal, len(step.premises), hypotheses, fixes, len(step.params))
            )
    return cases


def _levelled(term: Term) -> Term:
    """Where a rule has its predicate inside a formula, what is put in takes HOL's connectives."""
    if isinstance(term, Abs):
        return Abs(term.hint, term.type, _levelled(term.body))
    return (
        mk_app(term.head, map(_levelled, term.args))
        if isinstance(term, App) and head_name(term) in logic.PURE
        else logic.in_hol(term)
    )


def _property(terms: Sequence[Term], named: Sequence[bool], bound: Sequence[Free], claim: Term) -> tuple[Term, int]:
    """What is proved of the rule's variables, and how many equations it adds. Of `terms`, it implies `claim`."""
    variables = [fresh_variable(term.name if isinstance(term, Free) else "x", type_of(term)) for term in terms]
    abstracted: dict[Term, Term] = {}
    equations = []
    for variable, term, is_named in zip(variables, terms, named, strict=True):
        if term not in abstracted and (isinstance(term, Free) or not is_named):
            abstracted[term] = variable
        else:
            equations.append(mk_eq(variable, term))
    return mk_lambdas(variables, substitute(quantified(bound, mk_rule(equations, claim)), abstracted)), len(equations)


def _tidied(goal: Subgoal, equations: range, kept: Sequence[Free], scope: Scope, record: Record) -> Subgoal | None:
    """Solves the premises at `equations`, as Isabelle does: between constructors, and for parameters not `kept`."""
    for index in equations:
        premise = goal.premises[index]
        sides = dest_eq(premise)
        if sides is None or not isinstance(premise, App) or type_of(sides[0]) is TRUE.type:
            continue
        before, after = goal.premises[:index], goal.premises[index + 1 :]
        for variable, value in (sides[::-1], sides):
            if (
                isinstance(variable, Free)
                and variable in goal.params
                and variable not in kept
                and not occurs(variable, value)
            ):
                params = tuple(param for param in goal.params if param is not variable)
                premises = tuple(substitute(other, {variable: value}) for other in (*before, *after))
                solved = Subgoal(params, premises, substitute(goal.conclusion, {variable: value}))
                record.reduce(goal, [solved], [Replaced(mk_abs(variable, goal.body), variable, value)])
                return _tidied(solved, equations[:-1], kept, scope, record)
        simpler = equation(premise, scope)
        if simpler is FALSE:
            record.reduce(goal, [], [Computed(premise, simpler)])
            return None
        if simpler is not None and head_name(sides[0]) == head_name(sides[1]):
            parts = [part for part in conjuncts(simpler) if part is not TRUE]
            split = Subgoal(goal.params, (*before, *parts, *after), goal.conclusion)
            record.reduce(goal, [split], [Computed(premise, simpler)])
            return _tidied(split, range(equations.start, equations.stop - 1 + len(parts)), kept, scope, record)
    return goal


def cases(
    goal: Subgoal, facts: Sequence[Term], term: Term | None, rule: Theorem, scope: Scope, record: Record
) -> list[Case] | None:
    conditions, thesis = premises_and_conclusion(rule.statement)
    values: Values = {}
    types: Types = {}
    if len(facts) < rule.consumes or not all(
        match(c, f, values, types) for c, f in zip(conditions[: rule.consumes], facts, strict=False)
    ):
        return None
    if not isinstance(thesis, Var):
        return None
    if term is not None:
        subject = next((v for c in conditions for v in schematics(c) if v is not thesis), None)
        if subject is None or not match(subject, term, values, types):
            return None
    values[thesis] = goal.conclusion
    parts = [fill(condition, values, types) for condition in conditions[rule.consumes :]]
    if not all(map(is_ground, parts)) or not sorts_hold(types):
        return None
    whole, goal = (replace(goal, premises=(*goal.premises, *facts[start:])) for start in (0, rule.consumes))
    subgoals = record.reduce(whole, [replace(goal, conclusion=part) for part in parts], [Cited(rule, values, types)])
    result, first = [], len(goal.premises)
    for index, (condition, whole) in enumerate(zip(conditions[rule.consumes :], subgoals, strict=True)):
        premises = logic.dest_rule(condition).premises
        constraints = _constraints(premises, conditions[: rule.consumes])
        subgoal = _tidied(whole, range(first, first + constraints), goal.params, scope, record)
        if subgoal:
            count = len(premises) + len(subgoal.premises) - len(whole.premises)
            own = Subgoal(subgoal.params[len(goal.params) :], subgoal.premises[first : first + count], TRUE)
            result.append(Case(_case_name(rule, index), subgoal, count, (), own, len(own.params)))
    return result


def _constraints(premises: Sequence[Term], consumed: Sequence[Term]) -> int:
    """How many of a case's first premises equate an argument of the consumed fact. Isabelle solves only those."""
    arguments = {variable for term in consumed for variable in schematics(term)}
    for index, premise in enumerate(premises):
        sides = dest_eq(premise)
        if sides is None or sides[0] not in arguments:
            return index
    return len(premises)
