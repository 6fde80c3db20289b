"""The terms that block evaluation: those that a definition's clauses take apart, and that are not constructed yet."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator

from hol.backend import Context
from hol.definitions import DefinedBy, Definition, Origin
from hol.logic import dest_eq, dest_rule
from hol.terms import Const, Free, Term, Var, head_name, strip_app, type_of
from hol.types import TypeCon
from proof_search.facts.situation import Situation

_INNER_CALL = 0.3


def blocking_terms(view: Situation) -> list[Term]:
    """Best first: variables before calls, the conclusion's before the premises', the often blocking before others."""
    votes: Counter[Term] = Counter()
    for definition in view.definitions:
        for call in view.applications[definition.name]:
            for term in dict.fromkeys(blockers_of(view.context, definition, call)):
                weight = (2 if call in view.in_conclusion else 1) * (1 if definition.origin is Origin.LIBRARY else 2)
                votes[term] += round(10 * weight * (1 if isinstance(term, Free) else _INNER_CALL))
    for name, calls in view.applications.items():
        if name.rpartition(".")[2].startswith("case_"):
            for call in calls:
                args = strip_app(call)[1]
                if args and not args[-1].loose and _is_open(view.context, args[-1]):
                    votes[args[-1]] += 15
    return [term for term, _ in votes.most_common()]


def blockers_of(context: Context, definition: Definition, call: Term) -> Iterator[Term]:
    is_predicate = definition.defined_by is DefinedBy.INDUCTIVE and definition.origin is not Origin.LIBRARY
    if not is_predicate and definition.defined_by not in (DefinedBy.FUN, DefinedBy.PRIMREC):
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
    type_ = type_of(term)
    datatype = context.datatype(type_.name) if isinstance(type_, TypeCon) else None
    name = head_name(term) or ""
    return datatype is not None and not name.isdecimal() and all(c.name != name for c in datatype.constructors)
