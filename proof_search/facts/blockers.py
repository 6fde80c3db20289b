"""The terms that block evaluation: those that a definition's clauses take apart, and that are not constructed yet."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator

from hol.backend import Context
from hol.definitions import DefinedBy, Definition, Origin
from hol.logic import ALL, META_ALL, NOT, args_of, dest_eq, dest_rule
from hol.terms import Const, Free, Term, Var, head_name, strip_app, subterms, type_of
from hol.types import base_name
from proof_search.facts.shapes import fits
from proof_search.facts.situation import Situation
from proof_search.facts.vocabulary import constant_names

# The weight of a split that lets one call be evaluated to the end, and the shares of it that others get.
_FULL_WEIGHT = 0.5
_OF_A_RECURSION, _OF_A_CALL, _OF_THE_LIBRARY, _OF_A_PREMISE = 0.15, 0.3, 0.5, 0.6
_OF_AN_INNER_VARIABLE = 0.7  # which blocks the call that blocks
_OF_A_RULE = 0.4
_OF_A_RELATION = 0.3  # `decide` splits with more aim
_BY_CLAUSES = (DefinedBy.FUN, DefinedBy.PRIMREC)


def blocking_terms(view: Situation) -> list[Term]:
    return list(weighed_blockers(view))


def weighed_blockers(view: Situation) -> dict[Term, float]:
    """The best first.

    A split on the whole argument of a recursive function leaves a call that is as stuck, unless a hypothesis speaks
    of the function at any argument.
    """
    weights: dict[Term, float] = defaultdict(float)
    general = [premise for premise in view.subgoal.premises if head_name(premise) in (META_ALL, ALL)]
    hypothesised = frozenset().union(*map(constant_names, general))
    for term in filter(None, (_told_apart(view.context, premise) for premise in view.subgoal.premises)):
        weights[term] += _FULL_WEIGHT * _OF_A_PREMISE
    for definition in view.definitions:
        for call in (own for own in view.applications[definition.name] if not _is_derivation(view, definition, own)):
            for term in dict.fromkeys(blockers_of(view.context, definition, call)):
                recurs = term in strip_app(call)[1] and _recurs_on(definition, strip_app(call)[1].index(term))
                weight = _FULL_WEIGHT * (_OF_A_RECURSION if recurs and definition.name not in hypothesised else 1)
                weight *= _OF_THE_LIBRARY if definition.origin is Origin.LIBRARY else 1
                weight *= _OF_A_RELATION if definition.defined_by is DefinedBy.INDUCTIVE else 1
                weight *= 1 if call in view.in_conclusion else _OF_A_PREMISE
                weights[term] += weight * (1 if isinstance(term, Free) else _OF_A_CALL)
                for inner in _blocking_variables(view.context, term):
                    weights[inner] += weight * _OF_AN_INNER_VARIABLE
    recursive = {own.name for own in view.definitions if own.defined_by in _BY_CLAUSES}
    for name, calls in view.applications.items():
        for call in calls if name not in recursive else ():
            for term in dict.fromkeys(_blockers_of_rules(view, call)):
                weights[term] += _FULL_WEIGHT * _OF_A_RULE * (1 if isinstance(term, Free) else _OF_A_CALL)
        if base_name(name).startswith("case_"):
            for call in calls:
                args = strip_app(call)[1]
                if args and not args[-1].loose and _is_open(view.context, args[-1]):
                    weights[args[-1]] += _FULL_WEIGHT * _OF_THE_LIBRARY
    return dict(sorted(weights.items(), key=lambda item: -item[1]))


def _is_derivation(view: Situation, definition: Definition, call: Term) -> bool:
    """To invert it splits its arguments too, and leaves only the cases that can arise."""
    return definition.defined_by is DefinedBy.INDUCTIVE and call in view.subgoal.premises


def _told_apart(context: Context, premise: Term) -> Term | None:
    """The variable that `premise` says is not a certain constructor term."""
    sides = dest_eq(negated[0]) if (negated := args_of(NOT, 1, premise)) else None
    pairs = (sides, sides[::-1]) if sides else ()
    return next((one for one, other in pairs if isinstance(one, Free) and context.datatype_built_by(other)), None)


def _blockers_of_rules(view: Situation, call: Term) -> Iterator[Term]:
    """Where the user's rules stand in for clauses: for a plain definition, or for a class's operation."""
    head, args = strip_app(call)
    for function, patterns in map(strip_app, view.pool.redexes.get(head_name(head) or "", ())):
        blocked: list[Term] = []
        is_clause = len(patterns) == len(args) and all(_is_pattern(view.context, own) for own in patterns)
        if is_clause and fits(function, head, {}) and _may_match(view.context, patterns, args, blocked):
            yield from (term for term in blocked if not term.loose)


def _is_pattern(context: Context, term: Term) -> bool:
    if isinstance(term, Var):
        return True
    return bool(context.datatype_built_by(term)) and all(_is_pattern(context, part) for part in strip_app(term)[1])


def _blocking_variables(context: Context, call: Term) -> list[Term]:
    definition = context.definition(name) if (name := head_name(call)) else None
    blockers = dict.fromkeys(blockers_of(context, definition, call)) if definition else ()
    return [term for term in blockers if isinstance(term, Free)]


def _recurs_on(definition: Definition, place: int) -> bool:
    """Whether a clause calls the function with a proper part of its own argument there."""
    for clause in definition.clauses if definition.defined_by is not DefinedBy.INDUCTIVE else ():
        calls = [strip_app(term)[1] for term in subterms(clause) if head_name(term) == definition.name]
        own, *passed = [args[place] for args in calls if len(args) > place] or [clause]
        if any(part is not own and part in subterms(own) for part in passed):
            return True
    return False


def blockers_of(context: Context, definition: Definition, call: Term) -> Iterator[Term]:
    is_predicate = definition.defined_by is DefinedBy.INDUCTIVE and definition.origin is not Origin.LIBRARY
    if not is_predicate and definition.defined_by not in _BY_CLAUSES:
        return
    args = strip_app(call)[1]
    for clause in definition.clauses:
        conclusion = dest_rule(clause).conclusion
        head, patterns = strip_app((dest_eq(conclusion) or [conclusion])[0])
        blocked: list[Term] = []
        is_call = head_name(head) == definition.name and len(args) >= len(patterns)
        if is_call and _may_match(context, patterns, args, blocked):
            yield from (term for term in blocked if not term.loose)


def _may_match(context: Context, patterns: tuple[Term, ...], terms: tuple[Term, ...], blocked: list[Term]) -> bool:
    for pattern, term in zip(patterns, terms, strict=False):
        head, inner = strip_app(pattern)
        if isinstance(head, Var | Free):
            continue
        if isinstance(head, Const) and head.name == head_name(term):
            if not _may_match(context, inner, strip_app(term)[1], blocked):
                return False
        elif term.loose or _is_open(context, term):
            blocked.append(term)
        else:
            return False
    return True


def _is_open(context: Context, term: Term) -> bool:
    return bool(context.datatype_of(type_of(term))) and not context.datatype_built_by(term)
