"""The laws that testing finds for how a measure of the user's, or a supplied one, sees a helper's result."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from conjectures.statements import canonical, variables_for
from hol.deadline import Deadline
from hol.definitions import DefinedBy, Origin
from hol.logic import dest_eq, dest_rule, mk_eq, mk_not, mk_rule, opposite
from hol.terms import App, Const, Free, Term, frees, mk_app, substitute, subterms, type_of
from hol.types import BOOL, NAT, strip_fun
from proof_search.moves.size_laws import Law, Use, calls_taken_apart, own_partial_rule
from proof_search.moves.view import View


@dataclass(frozen=True, slots=True)
class Source:
    """`result` is a call of a helper, or a field of the `pattern` that a premise equates with one."""

    helper: Const
    arguments: tuple[Term, ...]
    result: Term
    pattern: App | None = None


def _is_own(view: View, function: Const) -> bool:
    """A total function of the user's."""
    definition = view.context.definition(function.name)
    if definition is None or definition.origin is Origin.LIBRARY:
        return False
    return definition.defined_by is not DefinedBy.INDUCTIVE and not own_partial_rule(view, function)


def _observes(view: View, function: Const, result: Term) -> bool:
    from conjectures.sizes import is_sized

    arguments, value = strip_fun(function.type)
    is_fitting = value is NAT and arguments[-1:] == [type_of(result)]
    return is_fitting and is_sized(view.context, arguments[-1]) and _is_own(view, function)


def _source_of(view: View, result: Term) -> Source | None:
    found = ((call, pattern) for call, pattern, _ in calls_taken_apart(view) if result in pattern.args)
    call, pattern = next(found, (result, None))
    if isinstance(call, App) and isinstance(call.head, Const) and _is_own(view, call.head):
        return Source(call.head, call.args, result, pattern)
    return None


def observations(view: View) -> Iterator[tuple[Const, Source]]:
    """In the conclusion."""
    for term in subterms(view.subgoal.conclusion):
        if isinstance(term, App) and not term.loose and isinstance(term.head, Const):
            source = _source_of(view, term.arg) if _observes(view, term.head, term.arg) else None
            yield from [(term.head, source)] if source else []


def _conditions(view: View, source: Source, general: dict[Term, Term]) -> Iterator[Term]:
    """Under which the helper may have made progress: a flag in its result, or what the caller has checked."""
    for flag in source.pattern.args if source.pattern else ():
        if type_of(flag) is BOOL:
            yield from (general[flag], mk_not(general[flag]))
    variables: dict[Term, Term] = {own: value for own, value in general.items() if isinstance(own, Free)}
    for premise in view.subgoal.premises:
        is_plain = not dest_rule(premise).premises and source.pattern not in (dest_eq(premise) or ())
        if is_plain and all(own in variables for own in frees(premise)):
            yield substitute(premise, variables)


def law_seen_by(view: View, observer: Const, source: Source, deadline: Deadline) -> Iterator[Law]:
    from conjectures.observers import observed_law

    if not _observes(view, observer, source.result):
        return
    actual = (*source.arguments, *(source.pattern.args if source.pattern else ()))
    variables = variables_for([*map(type_of, actual), *strip_fun(observer.type)[0][:-1]])
    arguments, fields = variables[: len(source.arguments)], variables[len(source.arguments) : len(actual)]
    general: dict[Term, Term] = dict(zip(actual, variables, strict=False))
    call, observing = mk_app(source.helper, arguments), mk_app(observer, variables[len(actual) :])
    premises = [mk_eq(call, mk_app(source.pattern.head, fields))] if source.pattern else []
    result, conditions = general[source.result] if source.pattern else call, list(_conditions(view, source, general))
    if law := observed_law(observing, result, arguments, premises, conditions, view.resources.trial.tester, deadline):
        use = Use.SIMP if dest_eq(dest_rule(law).conclusion) else Use.INSTANCE
        yield Law(canonical(law), source.helper, False, use)


def laws_of_comparisons(view: View, functions: Sequence[Const]) -> Iterator[Law]:
    """That one of the user's is total, or asymmetric. They are not tested yet."""
    for function in functions:
        types, result = strip_fun(function.type)
        if result is BOOL and len(types) == 2 and types[0] is types[1] and _is_own(view, function):
            pair = variables_for(types)
            forth, back = mk_app(function, pair), mk_app(function, pair[::-1])
            for premise, conclusion in ((opposite(forth), back), (forth, opposite(back))):
                yield Law(canonical(mk_rule([premise], conclusion)), function, False, Use.DEST)
