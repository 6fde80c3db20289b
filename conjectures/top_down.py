"""Conjectures from a stuck subgoal. Every step is tested, and only what passes is taken further.

The hypothesis is used and dropped, a common context cancelled and needless premises left out. Then subterms become
variables, and the occurrences of one variable are told apart.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from itertools import combinations, islice
from typing import TypeGuard

from hol import logic
from hol.logic import FALSE, Subgoal, dest_eq, dest_rule, mk_eq, mk_not, mk_rule, opposite
from hol.terms import Abs, App, Free, Term, Var, frees, head_name, match, mk_app, substitute, subterms, type_of, variant
from hol.types import BOOL, is_fun

Test = Callable[[Term], bool]

_MOST_PREMISES = 5
_MOST_OCCURRENCES = 6
_MOST_SUBTERMS = 14
_MOST_STARTS = 8


def conjectures_for(stuck: Subgoal, holds: Test) -> Iterator[Term]:
    for start in islice(dict.fromkeys(_starts(stuck, holds)), _MOST_STARTS):
        yield from generalisations(start, holds)


def generalisations(statement: Term, holds: Test) -> Iterator[Term]:
    """From the most general down to `statement` itself."""
    shared = _without_needless_premises(_with_variables(statement, holds, least=2), holds)
    general = _without_needless_premises(_with_variables(shared, holds, least=1), holds)
    apart = _apart(general, holds)
    yield from dict.fromkeys([*(_with_variables(term, holds, least=1) for term in apart), general, shared, statement])


def preservations(stuck: Subgoal) -> Iterator[Term]:
    """`len (rev xs) = len xs`, where a premise speaks of `len xs` and the conclusion of `rev xs`.

    A lemma about any such list, in the place of `rev xs`, needs these for its own premises.
    """
    known = (own for premise in stuck.premises if not _is_quantified(premise) for own in subterms(premise))
    calls = [own for own in subterms(stuck.conclusion) if _is_unary_call(own) and type_of(own) is type_of(own.arg)]
    for seen in (own for own in known if _is_unary_call(own) and own not in subterms(stuck.conclusion)):
        yield from (mk_eq(App(seen.fun, call), seen) for call in calls if call.arg is seen.arg)


def _is_unary_call(term: Term) -> TypeGuard[App]:
    return isinstance(term, App) and len(term.args) == 1 and isinstance(term.arg, Free) and not is_fun(type_of(term))


def _is_quantified(formula: Term) -> bool:
    return head_name(formula) in (logic.META_ALL, logic.META_IMP, logic.ALL)


def _starts(stuck: Subgoal, holds: Test) -> Iterator[Term]:
    plain = [premise for premise in stuck.premises if not _is_quantified(premise)]
    instances = [
        instance for premise in stuck.premises if _is_quantified(premise) for instance in _instances(premise, stuck)
    ]
    premises = sorted([*plain, *instances], key=lambda premise: premise.size)[: 2 * _MOST_PREMISES]
    goals = [(premises, stuck.conclusion)]
    if stuck.conclusion is FALSE:
        largest = sorted(premises, key=lambda premise: -premise.size)[:2]
        goals = [([other for other in premises if other is not premise], opposite(premise)) for premise in largest]
    for assumed, conclusion in goals:
        for kept, claim in [*_fertilised(assumed, conclusion), (assumed, conclusion)]:
            for inner in reversed(list(_cancelled(claim))):
                if (statement := _with_fewest_premises(kept, inner, holds)) is not None:
                    # A premise that is needless now may be just what a more general statement needs.
                    whole = mk_rule(kept[:_MOST_PREMISES], inner)
                    general = _with_variables(whole, holds, least=2) if whole is not statement else whole
                    yield from [_without_needless_premises(general, holds)] if general is not whole else []
                    yield statement


def _instances(hypothesis: Term, stuck: Subgoal) -> Iterator[Term]:
    """Those of a quantified hypothesis that speak of a subterm of the conclusion."""
    rule = dest_rule(hypothesis)
    claim = substitute(rule.conclusion, {param: Var(f"?{param.name}", param.type) for param in rule.params})
    if not rule.params:
        yield mk_not(rule.premises[0]) if rule.conclusion is FALSE and len(rule.premises) == 1 else rule.conclusion
        return
    patterns = [term for term in subterms(claim) if isinstance(term, App) and head_name(term) not in logic.LOGICAL]
    found = []
    for pattern in patterns:
        for term in subterms(stuck.conclusion):
            values: dict[Var, Term] = {}
            if match(pattern, term, values, {}) and len(values) == len(rule.params):
                found.append(substitute(claim, dict[Term, Term](values.items())))
    yield from islice(dict.fromkeys(found), 2)


def _fertilised(premises: Sequence[Term], conclusion: Term) -> Iterator[tuple[list[Term], Term]]:
    """An equation among the premises, used from either side, on one side of the conclusion or on all of it."""
    sides = dest_eq(conclusion)
    for premise in premises:
        equation, rest = dest_eq(premise) or (), [other for other in premises if other is not premise]
        for old, new in zip(equation, equation[::-1], strict=True):
            step: dict[Term, Term] = {old: new}
            halves = (
                [mk_eq(substitute(sides[0], step), sides[1]), mk_eq(sides[0], substitute(sides[1], step))]
                if sides
                else []
            )
            for changed in dict.fromkeys(halves or [substitute(conclusion, step)]):
                if changed is not conclusion:
                    yield rest, changed


def _cancelled(conclusion: Term) -> Iterator[Term]:
    """The conclusion, and then the equations between its sides' parts where the rest of them agrees."""
    yield conclusion
    sides = dest_eq(conclusion)
    if sides and isinstance(left := sides[0], App) and isinstance(right := sides[1], App) and left.head is right.head:
        differing = [pair for pair in zip(left.args, right.args, strict=False) if pair[0] is not pair[1]]
        if len(differing) == 1:
            yield from _cancelled(mk_eq(*differing[0]))


def _with_fewest_premises(premises: Sequence[Term], conclusion: Term, holds: Test) -> Term | None:
    for size in range(min(len(premises), 2) + 1):
        for chosen in islice(combinations(premises, size), 2 * _MOST_PREMISES):
            if holds(statement := mk_rule(chosen, conclusion)):
                return statement
    statement = mk_rule(premises[:_MOST_PREMISES], conclusion)
    return _without_needless_premises(statement, holds) if len(premises) > 2 and holds(statement) else None


def _without_needless_premises(statement: Term, holds: Test) -> Term:
    rule = dest_rule(statement)
    premises = list(rule.premises)
    for premise in reversed(rule.premises):
        rest = [other for other in premises if other is not premise]
        premises = rest if holds(mk_rule(rest, rule.conclusion)) else premises
    return mk_rule(premises, rule.conclusion)


def occurrences(term: Term) -> Iterator[Term]:
    yield term
    for part in term.args if isinstance(term, App) else [term.body] if isinstance(term, Abs) else ():
        yield from occurrences(part)


def fresh_variable(statement: Term, like: Term) -> Free:
    return Free(variant("g", {variable.name for variable in frees(statement)}), type_of(like))


def _with_variables(statement: Term, holds: Test, least: int) -> Term:
    """Replaces subterms that occur at least `least` times, the largest first, for as long as the tests pass."""
    counts = Counter(occurrences(statement))
    terms = [
        term
        for term, count in counts.items()
        if count >= least and not (term.loose or isinstance(term, Free)) and type_of(term) is not BOOL
        and (isinstance(term, Abs) or not is_fun(type_of(term)))
    ]  # fmt: skip
    for term in sorted(terms, key=lambda term: -term.size)[:_MOST_SUBTERMS]:
        general = substitute(statement, {term: (variable := fresh_variable(statement, term))})
        if general is not statement:
            statement = next(filter(holds, [general, *_with_what_is_known(general, term, variable)]), statement)
    return statement


def _with_what_is_known(general: Term, term: Term, variable: Free) -> list[Term]:
    """`variable` stands for `rev xs`, say. What only the premises still say of `xs` may hold of it too."""
    gone = {*frees(term)} & {*frees(general)} - {*frees(dest_rule(general).conclusion)}
    return [substitute(general, {own: variable}) for own in frees(term) if own in gone and own.type is variable.type]


def _replaced_at(term: Term, old: Term, new: Term, places: Iterator[bool]) -> Term:
    if term is old:
        return new if next(places) else old
    if isinstance(term, Abs):
        return Abs(term.hint, term.type, _replaced_at(term.body, old, new, places))
    return (
        mk_app(term.head, [_replaced_at(arg, old, new, places) for arg in term.args]) if isinstance(term, App) else term
    )


def _apart(statement: Term, holds: Test) -> list[Term]:
    """A term that occurs often may play two parts: some of its occurrences become a new variable."""
    results: list[Term] = []
    for term, count in Counter(occurrences(statement)).items():
        if not 3 <= count <= _MOST_OCCURRENCES or term.loose or is_fun(type_of(term)) or type_of(term) is BOOL:
            continue
        variable = fresh_variable(statement, term)
        subsets = (chosen for size in range(2, count) for chosen in combinations(range(count), size))
        renamed = (_replaced_at(statement, term, variable, (i in chosen for i in range(count))) for chosen in subsets)
        results += islice(filter(holds, islice(renamed, 30)), 2)
    return results
