"""Moves that name the witness of an existential conclusion, where unification does not find it."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from functools import cache, partial
from itertools import islice, product

from hol.deadline import Deadline
from hol.logic import EX, dest_binder
from hol.script import apply_step
from hol.terms import Const, Term, frees, instantiate, mk_app, schematics, subst_types, subterms, type_of
from hol.types import NAT, Type, TypeVar, match_type, mk_fun, strip_fun
from proof_search.methods import Method
from proof_search.moves.move import Attempt, Attempts, Move
from proof_search.moves.view import Stage, View

_MOST_OF_A_TYPE, _MOST_OF_A_FUNCTION, _MOST_WITNESSES = 3, 4, 10
_SUM, _APPEND = "Groups.plus_class.plus", "List.append"


def _at_hand(view: View, type_: Type) -> list[Term]:
    """First the variables that the conclusion lacks, since the hypotheses' own witnesses are among them."""
    variables = [variable for variable in reversed(frees(view.subgoal.body)) if variable.type is type_]
    calls = (term for term in subterms(view.subgoal.body) if not term.loose and frees(term) and not schematics(term))
    found = [*sorted(variables, key=view.in_conclusion.__contains__), *(c for c in calls if type_of(c) is type_)]
    return list(dict.fromkeys(found))[:_MOST_OF_A_TYPE]


def _builders(view: View, type_: Type) -> Iterator[Term]:
    """The type's constructors, and what joins two of its values."""
    types: dict[TypeVar, Type] = {}
    datatype = view.context.datatype_of(type_)
    if datatype and match_type(datatype.type, type_, types):
        yield from (subst_types(constructor, types) for constructor in datatype.constructors)
    if type_ is NAT or type_.name == "List.list":
        yield Const(_SUM if type_ is NAT else _APPEND, mk_fun([type_, type_], type_))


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


def _witness(view: View, deadline: Deadline) -> Attempts:
    if (binder := dest_binder(EX, view.subgoal.conclusion)) is None or view.state.backend != "isabelle":
        return

    def may_serve(term: Term) -> bool:
        claim = replace(view.subgoal, conclusion=instantiate(binder.body, term))
        return view.is_quotable(term) and not view.resources.trial.is_false(claim, deadline)

    closing = apply_step(str(Method("auto", simp=view.basics, split=view.case_splits)))
    for term in islice(filter(may_serve, _candidates(view, binder.type)), _MOST_WITNESSES):
        yield Attempt((apply_step(f"rule exI[of _ {view.text(term)}]"), closing))


MOVES = {"witness": Move(_witness, Stage.SIMPLIFIED, leaves=Stage.SIMPLIFIED, reversible=False)}
