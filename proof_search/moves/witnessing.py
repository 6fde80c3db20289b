"""Moves that name the witness of an existential conclusion, where unification does not find it."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from functools import cache, partial
from itertools import chain, islice, product

from conjectures.signature import constructors_at
from hol.deadline import Deadline
from hol.logic import EX, Subgoal, conjuncts, dest_binder, dest_eq
from hol.operations import joiner_of
from hol.script import apply_step
from hol.terms import (
    Abs,
    Const,
    Free,
    Term,
    Var,
    frees,
    head_name,
    instantiate,
    match,
    mk_app,
    schematics,
    strip_app,
    substitute,
    subterms,
    type_of,
)
from hol.types import Type, TypeVar, mk_fun, strip_fun
from proof_search.facts.instances import filled
from proof_search.facts.vocabulary import is_rigid
from proof_search.methods import Method
from proof_search.moves.move import Attempt, Attempts, Move
from proof_search.moves.view import Stage, View

_MOST_OF_A_TYPE, _MOST_OF_A_FUNCTION, _MOST_WITNESSES = 3, 4, 10
_MOST_SYNTHESISED = 2


def _at_hand(view: View, type_: Type) -> list[Term]:
    """First the variables that the conclusion lacks, since the hypotheses' own witnesses are among them."""
    variables = [variable for variable in reversed(frees(view.subgoal.body)) if variable.type is type_]
    calls = (term for term in subterms(view.subgoal.body) if not term.loose and frees(term) and not schematics(term))
    found = [*sorted(variables, key=view.in_conclusion.__contains__), *(c for c in calls if type_of(c) is type_)]
    return list(dict.fromkeys(found))[:_MOST_OF_A_TYPE]


def _builders(view: View, type_: Type) -> Iterator[Term]:
    """The type's constructors, and what joins two of its values."""
    yield from constructors_at(view.context, type_)
    if joiner := joiner_of(type_):
        yield Const(joiner, mk_fun([type_, type_], type_))


def _built(builder: Term, at_hand: Callable[[Type], list[Term]], leaves: Sequence[Term]) -> list[Term]:
    parameters, result = strip_fun(type_of(builder))
    choices = [at_hand(type_) or (leaves if type_ is result else ()) for type_ in parameters]
    distinct = (arguments for arguments in product(*choices) if len(set(arguments)) == len(arguments))
    return [mk_app(builder, arguments) for arguments in islice(distinct, _MOST_OF_A_FUNCTION)]


def _candidates(view: View, type_: Type) -> list[Term]:
    """Those that are built come first, since `auto` has tried the others by unification."""
    builders = list(_builders(view, type_))
    leaves = [builder for builder in builders if type_of(builder) is type_]
    at_hand = cache(partial(_at_hand, view))
    built = [_built(builder, at_hand, leaves) for builder in builders]
    by_turns = (terms[turn] for turn in range(_MOST_OF_A_FUNCTION) for terms in built if turn < len(terms))
    return list(dict.fromkeys([*by_turns, *at_hand(type_)]))


def _preimages(view: View, binder: Abs) -> Iterator[Term]:
    """Where `f x = t` is asked for, the pattern of a clause of `f` whose right side fits `t`."""
    unknown = Free("witness.", binder.type)
    for call, value in filter(None, map(dest_eq, conjuncts(instantiate(binder.body, unknown)))):
        definition = view.context.definition(head_name(call) or "") if unknown in strip_app(call)[1] else None
        for left, right in filter(None, map(dest_eq, definition.clauses)) if definition else ():
            values: dict[Var, Term] = {}
            types: dict[TypeVar, Type] = {}
            if unknown not in frees(value) and is_rigid(right) and match(right, value, values, types):
                pattern = filled(strip_app(left)[1][strip_app(call)[1].index(unknown)], (values, types))
                unfixed = schematics(pattern)
                for chosen in product(*(_at_hand(view, own.type) for own in unfixed)):
                    yield substitute(pattern, dict(zip(unfixed, chosen, strict=True)))


def _synthesised(view: View, binder: Abs, deadline: Deadline) -> Iterator[Term]:
    from conjectures.witnesses import witnesses

    unknown, tester = Free("witness.", binder.type), view.resources.trial.tester
    found = witnesses(unknown, instantiate(binder.body, unknown), view.subgoal.premises, tester, deadline)
    return islice(found, _MOST_SYNTHESISED)


def _witnesses(view: View, claim: Subgoal, deadline: Deadline) -> Iterator[list[Term]]:
    """For the first quantifier, and for those after it where testing finds them."""
    if (binder := dest_binder(EX, claim.conclusion)) is None:
        return

    def with_value(term: Term) -> Subgoal:
        return replace(claim, conclusion=instantiate(binder.body, term))

    def may_serve(term: Term) -> bool:
        return view.is_quotable(term) and not view.resources.trial.is_false(with_value(term), deadline)

    preimages = islice(_preimages(view, binder), _MOST_OF_A_FUNCTION)
    for term in filter(may_serve, chain(preimages, _synthesised(view, binder, deadline))):
        yield [term, *next(_witnesses(view, with_value(term), deadline), ())]
    if claim is view.subgoal:
        yield from ([term] for term in filter(may_serve, _candidates(view, binder.type)))


def _witness(view: View, deadline: Deadline) -> Attempts:
    for terms in islice(_witnesses(view, view.subgoal, deadline), _MOST_WITNESSES):
        closing = apply_step(str(Method("auto", simp=view.basics, split=view.case_splits)))
        yield Attempt((*map(view.witness_step, terms), closing))


MOVES = {"witness": Move(_witness, Stage.SIMPLIFIED, leaves=Stage.SIMPLIFIED, reversible=False)}
