"""The move that shows a measure to fall, from laws for the sizes of the functions' results.

For `size (filter p xs) < Suc (size xs)` it proposes `size (filter p xs) <= size xs`. It tries all the laws that testing
finds, on trust, and keeps only those without which the subgoal stays open.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import partial
from itertools import islice, permutations

from conjectures.signature import is_constructor, signature_of
from conjectures.statements import canonical, variables_for
from conjectures.termination.recursion import ACCESSIBLE
from hol.deadline import Deadline
from hol.definitions import DefinedBy
from hol.errors import Rejected
from hol.logic import LOGICAL, conjuncts, dest_eq, dest_rule, mk_conj, mk_eq
from hol.terms import App, Const, Term, Var, match, mk_app, schematics, strip_app, subterms, type_of
from hol.types import is_fun, strip_fun
from proof_search.facts.vocabulary import symbols
from proof_search.lemmas import as_pattern
from proof_search.methods import Method
from proof_search.moves.move import Attempt, Attempts, call
from proof_search.moves.view import View

_OF_TERMINATION = frozenset({ACCESSIBLE, "Wellfounded.measure", "List.measures"})
_MOST_FUNCTIONS, _MOST_INSTANCES = 5, 4
_SECONDS_A_TRIAL = 0.5


@dataclass(frozen=True, slots=True)
class _Law:
    statement: Term
    function: Const
    is_exact: bool

    @property
    def rewrites(self) -> bool:
        rule = dest_rule(self.statement)
        return not rule.premises and all(map(dest_eq, conjuncts(rule.conclusion)))


def _functions(view: View) -> list[Const]:
    """Those that compute something, at the types at which they are called."""
    defined = [own.name for own in view.definitions if own.defined_by is not DefinedBy.INDUCTIVE]
    calls = (term for name in defined for term in view.applications[name] if isinstance(term, App) and not term.loose)
    heads = (term.head for term in calls if not is_fun(type_of(term)))
    usable = (head for head in heads if isinstance(head, Const) and head.name not in LOGICAL)
    return [head for head in dict.fromkeys(usable) if not is_constructor(view.context, head)][:_MOST_FUNCTIONS]


def _family(view: View, function: Const) -> list[Const]:
    """With those that call it and that it calls, since one induction has to prove the laws of all."""
    signature = signature_of(view.context, [function])
    partners = [own for own in signature.functions if {*permutations((own.name, function.name))} <= {*signature.calls}]
    return sorted({function, *partners}, key=lambda own: own.name)


def _laws_of_result(view: View, function: Const, deadline: Deadline) -> Iterator[_Law]:
    from conjectures.sizes import size_laws

    found = []
    for member in _family(view, function):
        arguments = variables_for(strip_fun(member.type)[0])
        found.append(size_laws([mk_app(member, arguments)], arguments, (), view.resources.trial.tester, deadline))
    for is_exact, parts in enumerate(([own.plain for own in found], [own.exact for own in found])):
        if all(parts):
            yield _Law(canonical(mk_conj(list(filter(None, parts)))), function, bool(is_exact))


def _laws_of_parts(view: View, function: Const, deadline: Deadline) -> Iterator[_Law]:
    """Where a premise takes its result apart, as in `(l, r) = halve xs`."""
    from conjectures.sizes import size_laws

    parameters = strip_fun(function.type)[0]
    for sides in filter(None, map(dest_eq, view.subgoal.premises)):
        for called, pattern in permutations(sides):
            is_taken_apart = strip_app(called)[0] is function and view.context.datatype_built_by(pattern)
            if is_taken_apart and isinstance(pattern, App):
                variables = variables_for([*parameters, *map(type_of, pattern.args)])
                arguments, fields = variables[: len(parameters)], variables[len(parameters) :]
                general = {called: mk_app(function, arguments), pattern: mk_app(pattern.head, fields)}
                premises = [mk_eq(*map(general.__getitem__, sides))]
                laws = size_laws(fields, arguments, premises, view.resources.trial.tester, deadline)
                yield from [_Law(canonical(laws.plain), function, False)] if laws.plain else []


def _matches(view: View, rule: Term, function: Const) -> Iterator[dict[Var, Term]]:
    """Its premise fixes the variables, or else its call."""
    premises = dest_rule(rule).premises
    pattern = premises[0] if premises else next(term for term in subterms(rule) if strip_app(term)[0] is function)
    for term in view.subgoal.premises if premises else view.applications[function.name]:
        values: dict[Var, Term] = {}
        if match(pattern, term, values, {}) and all(map(view.is_quotable, values.values())):
            yield values


def _instances(view: View, law: _Law) -> Iterator[str]:
    name, rule = view.resources.lemmas.name_of(law.statement), as_pattern(law.statement)
    for values in islice(_matches(view, rule, law.function), _MOST_INSTANCES):
        yield view.instance(name, [values.get(own) for own in schematics(rule)])


def _attempt(view: View, laws: Sequence[_Law]) -> Attempt:
    """A function that unfolds on any arguments would be gone before its law could rewrite it."""
    equations = [law for law in laws if law.rewrites]
    endless = (view.context.definition(law.function.name) for law in laws if law.function.name in view.endless_clauses)
    deleted = [("simp del", own.unfold) for own in endless if own and own.unfold]
    names = [view.resources.lemmas.name_of(law.statement) for law in equations]
    instances = (text for law in laws if not law.rewrites for text in _instances(view, law))
    method = Method("auto", simp=[*view.lets, *names], split=view.case_splits, rare=deleted)
    return call(method, dict.fromkeys(instances))


def _closing(view: View, laws: Sequence[_Law], deadline: Deadline) -> Attempt | None:
    attempt = _attempt(view, laws)
    try:
        state = view.state_with(law.statement for law in laws)
    except Rejected:
        return None
    after = deadline.attempt(_SECONDS_A_TRIAL, partial(state.run, "\n".join(attempt.steps)))
    return replace(attempt, after=after) if after and after.solved else None


def by_size_laws(view: View, deadline: Deadline) -> Attempts:
    goal = view.resources.pool.goal
    if goal is None or _OF_TERMINATION.isdisjoint(symbols(goal)):
        return
    sources = (_laws_of_result, _laws_of_parts)
    found = (law for function in _functions(view) for source in sources for law in source(view, function, deadline))
    laws = [law for law in dict.fromkeys(found) if view.resources.trial.is_worth_proving(law.statement, deadline)]
    plain = [law for law in laws if not law.is_exact]
    exact = {law.function for law in laws if law.is_exact}
    for kept in dict.fromkeys([tuple(plain), tuple(law for law in laws if law.is_exact or law.function not in exact)]):
        if kept and (best := _closing(view, kept, deadline)):
            for law in kept:
                fewer = tuple(other for other in kept if other is not law)
                if leaner := _closing(view, fewer, deadline):
                    kept, best = fewer, leaner
            yield best
