"""Conjectures as terms: one spelling for each, a weight, and a name that says what it is about."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Collection, Iterable

from hol.logic import ACCESSIBLE, LOGICAL, SIZE, Subgoal, args_of, conjuncts, dest_eq, dest_rule, predicate_of
from hol.terms import App, Const, Free, Term, constants, frees, head_name, strip_app, substitute, subterms, type_of
from hol.types import BOOL, NAT, Type, TypeCon, base_name, is_fun, mk_fun, strip_fun

_OPERATORS = {"less_eq": "le", "times": "mult", "plus": "add", "member": "in", "count_list": "count"}
_SORTED = "List.sorted_wrt"
_COMPARISONS = ("le", "less")  # they come last, as in `length_filter_le`


def variable_name(type_: Type, number: int) -> str:
    base = base_name(type_.name).lower()
    if is_fun(type_):
        arguments, result = strip_fun(type_)
        letters = ["r", "s"] if result is BOOL and arguments[1:] else ["f", "g", "h"]
    elif isinstance(type_, TypeCon) and base in ("list", "set"):
        letters = ["xs", "ys", "zs", "us"] if base == "list" else ["A", "B", "C"]
    elif type_ is BOOL:
        letters = ["p", "q"]
    elif type_ is NAT or base in ("nat", "int"):
        letters = ["m", "n", "k", "l"]
    else:
        letters = ["t", "u", "v"] if isinstance(type_, TypeCon) else ["a", "b", "c", "d"]
    return letters[number % len(letters)] + (str(number // len(letters)) if number >= len(letters) else "")


def variables_for(types: Iterable[Type]) -> list[Free]:
    """Distinct, and named by their types."""
    counts: Counter[str] = Counter()
    variables = []
    for type_ in types:
        family = variable_name(type_, 0)
        variables.append(Free(variable_name(type_, counts[family]), type_))
        counts[family] += 1
    return variables


def canonical(statement: Term) -> Term:
    """With its variables named by their types, in the order in which the conclusion has them."""
    old = dict.fromkeys([*frees(dest_rule(statement).conclusion), *frees(statement)])
    return substitute(statement, dict(zip(old, variables_for(variable.type for variable in old), strict=True)))


def weight(statement: Term) -> float:
    rule = dest_rule(statement)
    return rule.conclusion.size + sum(0.7 * premise.size for premise in rule.premises)


def _word_for(constant: Const) -> str:
    word = re.sub(r"\W", "", base_name(constant.name))
    is_length = constant.name == SIZE and strip_fun(constant.type)[0][0].name == "List.list"
    return "length" if is_length else _OPERATORS.get(word, word)


def _kind_of_rule(rule: Subgoal) -> str | None:
    """For one with two premises of the same relation."""
    relations = {*map(predicate_of, rule.premises)}
    if len(rule.premises) != 2 or relations & {None, *LOGICAL} or len(relations) > 1:
        return None
    if (sides := dest_eq(rule.conclusion)) and all(isinstance(side, Free) for side in sides):
        return "unique"
    ends = strip_app(rule.conclusion)[1][-2:]
    is_chain = predicate_of(rule.conclusion) in relations and ends[1:] and all(isinstance(end, Free) for end in ends)
    return "trans" if is_chain else None


def name_for(statement: Term, taken: Collection[str]) -> str:
    rule = dest_rule(statement)
    sides = dest_eq(rule.conclusion)
    subject = sides[0] if sides and any(own.name not in LOGICAL for own in constants(sides[0])) else rule.conclusion
    if in_order := args_of(_SORTED, 2, subject):  # the order says less than the list does
        subject = App(Const("sorted", mk_fun([type_of(in_order[1])], BOOL)), in_order[1])
    if domain := args_of(ACCESSIBLE, 2, subject):
        return _numbered(f"{base_name(head_name(domain[0]) or 'aux').removesuffix('_rel')}_terminates", taken)
    sources = [strip_app(own[0])[0] for own in map(dest_eq, rule.premises) if own and isinstance(own[0], App)]
    named = [*constants(next(conjuncts(subject)) if sources else subject), *sources]
    words = [_word_for(own) for own in named if isinstance(own, Const) and own.name not in LOGICAL]
    words = list(dict.fromkeys(words))[:3] or ["aux"]
    if kind := _kind_of_rule(rule):
        words = [_word_for(Const(predicate_of(rule.premises[0]) or "", BOOL)), kind]
    if words[0] in _COMPARISONS:
        words = [*(word for word in words[1:] if not word.isdecimal()), words[0]]
    if len(words) == 1:
        words.append(_kind_of_law(sides, subject) if sides else "intro" if rule.premises else "holds")
    name = "_".join(words)
    return _numbered(name if name[0].isalpha() else f"aux_{name}", taken)


def _numbered(name: str, taken: Collection[str]) -> str:
    return next(candidate for n in range(1, len(taken) + 2) if (candidate := name + f"_{n}" * (n > 1)) not in taken)


def _kind_of_law(sides: tuple[Term, ...], subject: Term) -> str:
    if not isinstance(subject, App) or not any(
        isinstance(term, Const) and term is subject.head for term in subterms(sides[1])
    ):
        return "eq"
    if all(isinstance(argument, Free) for argument in subject.args):
        return "commute"
    return "assoc" if frees(sides[0]) == frees(sides[1]) else "swap"
