"""Values for the variables of a lemma or a hypothesis, found by matching its parts with the terms of a subgoal.

The simplifier can use `P x y ==> f y = 2 ^ n` only where `f y` is there whole, and arithmetic cannot use it at all. An
instance serves both. The more of an instance's terms the subgoal has already, the likelier it is to be the right one.
"""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import islice

from hol.caching import term_cache
from hol.logic import (
    ALL,
    EX,
    IMP,
    META_ALL,
    META_IMP,
    args_of,
    conjuncts,
    dest_binder,
    dest_eq,
    mk_member,
    mk_rule,
    premises_and_conclusion,
)
from hol.terms import (
    Abs,
    App,
    Term,
    Var,
    eta_normal,
    instantiate,
    match,
    schematics,
    strip_app,
    subst_types,
    substitute,
    subterms,
)
from hol.types import Type, TypeVar
from proof_search.facts.vocabulary import head_symbol, is_rigid

_BALL = "Set.Ball"
_MOST_MATCHES, _MOST_PATTERNS = 12, 6

Terms = Mapping[str, Sequence[Term]]  # those of a subgoal, by their heads
_Pattern = tuple[Term, frozenset[Var]]
_Match = tuple[dict[Var, Term], dict[TypeVar, Type]]


@dataclass(frozen=True, slots=True)
class Instance:
    """`values` are in the order that `of` takes. `presence` is the share of its terms that the subgoal has."""

    values: tuple[Term, ...]
    presence: float
    statement: Term


def as_rule(hypothesis: Term) -> Term:
    """With schematic variables for its outer quantifiers, as `rule_format` leaves it."""
    conditions: list[Term] = []
    rest, count = hypothesis, 0
    while True:
        bounded = args_of(_BALL, 2, rest)
        binder = bounded[1] if bounded else dest_binder(META_ALL, rest) or dest_binder(ALL, rest)
        if implication := args_of(META_IMP, 2, rest) or args_of(IMP, 2, rest):
            conditions.append(implication[0])
            rest = implication[1]
        elif isinstance(binder, Abs):
            variable, count = Var(f"x{count}", binder.type), count + 1
            conditions += [mk_member(variable, bounded[0])] if bounded else []
            rest = instantiate(binder.body, variable)
        else:
            return mk_rule(conditions, rest)


@term_cache(4096)
def _patterns(rule: Term) -> tuple[_Pattern, ...]:
    """Each with its variables. Those that fix most come first, and of those the most specific."""
    parts = (part for part in subterms(rule) if isinstance(part, App) and not part.loose and is_rigid(part))
    calls = [(part, frozenset(schematics(part))) for part in parts]
    return tuple(sorted([call for call in calls if call[1]] or calls, key=lambda call: (-len(call[1]), -call[0].size)))


def _matches(patterns: Sequence[_Pattern], terms: Terms, known: _Match, count: int) -> Iterator[_Match]:
    if len(known[0]) == count:
        yield known
        return
    for index, (pattern, variables) in enumerate(patterns):
        for term in () if variables <= known[0].keys() else terms.get(head_symbol(pattern) or "", ()):
            more = (dict(known[0]), dict(known[1]))
            if match(pattern, term, *more):
                yield from _matches(patterns[index + 1 :], terms, more, count)


def _presence(patterns: Sequence[_Pattern], terms: Terms, known: _Match) -> float:
    values, types = known

    def is_present(pattern: Term) -> bool:
        return any(match(pattern, term, values, dict(types)) for term in terms.get(head_symbol(pattern) or "", ()))

    return sum(is_present(pattern) for pattern, _ in patterns) / len(patterns)


@term_cache(1024)
def _at_types(rule: Term, types: tuple[tuple[TypeVar, Type], ...]) -> Term:
    return subst_types(rule, dict(types))


def filled(rule: Term, known: _Match) -> Term:
    values, types = known
    mapping = {subst_types(variable, types): value for variable, value in values.items()}
    return substitute(_at_types(rule, tuple(types.items())), mapping)


def instances_of(rule: Term, terms: Terms) -> Iterator[Instance]:
    """The best is first."""
    variables, patterns = schematics(rule), _patterns(rule)
    matches = _matches(patterns[:_MOST_PATTERNS], terms, ({}, {}), len(variables)) if patterns else ()
    found = {tuple(known[0][variable] for variable in variables): known for known in islice(matches, _MOST_MATCHES)}
    presence = {key: _presence(patterns, terms, known) for key, known in found.items()}
    for key in sorted(found, key=lambda key: -presence[key]):
        yield Instance(key, presence[key], filled(rule, found[key]))


def aligned(rule: Term, terms: Terms) -> Iterator[Instance]:
    """Those in which the left side agrees with a call in enough arguments. Rewriting may make the others agree."""
    variables, sides = schematics(rule), dest_eq(premises_and_conclusion(rule)[1])
    for left in (sides or ())[:1]:
        for call in terms.get(head_symbol(left) or "", ()):
            known: _Match = ({}, {})
            for pattern, argument in zip(strip_app(left)[1], strip_app(call)[1], strict=False):
                more = (dict(known[0]), dict(known[1]))
                known = more if match(pattern, argument, *more) else known
            if len(known[0]) == len(variables):
                yield Instance(tuple(known[0][variable] for variable in variables), 1, filled(rule, known))


def values_where(parts: Sequence[Term], terms: Terms) -> Iterator[dict[Var, Term]]:
    """For the variables of `parts`, with which each of those is among the terms."""
    patterns = [(part, frozenset(schematics(part))) for part in parts]
    count = len(frozenset().union(*(variables for _, variables in patterns)))
    return (values for values, _ in islice(_matches(patterns, terms, ({}, {}), count), _MOST_MATCHES))


def _premise_matches(wanted: Sequence[Term], facts: Sequence[Term], known: _Match) -> Iterator[_Match]:
    if not wanted:
        yield known
        return
    for fact in facts if not isinstance(wanted[0], Var) else ():
        if match(wanted[0], fact, *(more := (dict(known[0]), dict(known[1])))):
            yield from _premise_matches(wanted[1:], facts, more)


def consequences(rule: Term, facts: Sequence[Term]) -> Iterator[Instance]:
    """The instances whose premises are all among the facts."""
    variables, premises = schematics(rule), premises_and_conclusion(eta_normal(rule))[0]
    for values, types in islice(_premise_matches(premises, facts, ({}, {})), _MOST_MATCHES):
        if premises and len(values) == len(variables):
            yield Instance(tuple(values[variable] for variable in variables), 1, filled(rule, (values, types)))


def is_among(formula: Term, facts: Sequence[Term]) -> bool:
    """Whether each of its conjuncts is, for some witnesses."""
    count = 0
    while binder := dest_binder(EX, formula):
        formula, count = instantiate(binder.body, Var(f"x{count}", binder.type)), count + 1
    return next(_premise_matches(list(conjuncts(eta_normal(formula))), facts, ({}, {})), None) is not None
