"""Conjectures from the functions alone: algebraic templates, then equations and implications by size."""

from __future__ import annotations

from collections.abc import Collection, Iterator, Sequence
from contextlib import suppress
from itertools import permutations, product

from conjectures.enumeration import UNKNOWN, TermBank
from conjectures.signature import Signature
from conjectures.statements import variable_name
from conjectures.top_down import fresh_variable
from hol.deadline import Deadline
from hol.evaluation.compiler import ground_type
from hol.evaluation.testing import Tester
from hol.evaluation.values import Untestable
from hol.logic import CONJ, DISJ, IMP, mk_connective, mk_eq, mk_not, mk_rule
from hol.terms import App, Const, Free, Term, frees, head_name, mk_app, substitute, subterms, type_of
from hol.types import BOOL, Type, is_fun, strip_fun

_LARGEST = 7
_MOST_OF_A_SIZE = 2500
_LARGEST_CONDITION = 5
_LARGEST_SYNTHESISED = 9


def connective_laws(signature: Signature) -> Iterator[Term]:
    """A user's own `and`, `not` or `=` blocks the simplifier until it is known to be the usual one."""
    p, q = Free("p", BOOL), Free("q", BOOL)
    for function in signature.connectives:
        arity = len(strip_fun(function.type)[0])
        meanings = {1: [mk_not(p)], 2: [mk_eq(p, q), *(mk_connective(name, p, q) for name in (CONJ, DISJ, IMP))]}
        yield from (mk_eq(mk_app(function, [p, q][:arity]), meaning) for meaning in meanings.get(arity, ()))
    for function in signature.functions:
        arguments, result = strip_fun(function.type)
        if result is BOOL and len(arguments) == 2 and arguments[0] is arguments[1]:
            x, y = Free("x", arguments[0]), Free("y", arguments[0])
            yield mk_eq(mk_app(function, [x, y]), mk_eq(x, y))


def templates(signature: Signature) -> Iterator[Term]:
    """Laws that enumeration would reach late, or not at all, since they have three variables or premises."""
    shapes = {function: strip_fun(function.type) for function in (*signature.functions, *signature.constructors)}
    binary = [
        f for f, (arguments, result) in shapes.items() if arguments == [result, result] and f in signature.functions
    ]
    for f in binary:
        x, y, z = (Free(name, shapes[f][1]) for name in "xyz")

        def of(function: Const, left: Term, right: Term) -> Term:
            return mk_app(function, [left, right])

        yield mk_eq(of(f, of(f, x, y), z), of(f, x, of(f, y, z)))
        yield mk_eq(of(f, x, y), of(f, y, x))
        yield mk_eq(of(f, x, of(f, y, z)), of(f, y, of(f, x, z)))
        for g in (other for other in binary if other is not f and other.type is f.type):
            yield mk_eq(of(g, of(f, x, y), z), of(f, of(g, x, z), of(g, y, z)))
            yield mk_eq(of(g, z, of(f, x, y)), of(f, of(g, z, x), of(g, z, y)))
    for relation, (arguments, result) in shapes.items():
        if result is BOOL and len(arguments) == 2 and arguments[0] is arguments[1]:
            x, y, z = (Free(name, arguments[0]) for name in "xyz")
            xy, yx, yz, xz = (mk_app(relation, pair) for pair in ((x, y), (y, x), (y, z), (x, z)))
            yield from (
                mk_rule([xy, yz], xz),
                mk_rule([mk_not(xy)], yx),
                mk_rule([xy, yx], mk_eq(x, y)),
                mk_rule([xy], yx),
            )
    for (outer, (outer_types, outer_result)), (inner, (inner_types, inner_result)) in product(shapes.items(), repeat=2):
        for position in (
            i for i, type_ in enumerate(outer_types) if type_ is inner_result and inner in signature.functions
        ):
            others = [Free(f"p{index}", type_) for index, type_ in enumerate(outer_types)]
            parts = [Free(f"x{index}", type_) for index, type_ in enumerate(inner_types)]

            def at(
                value: Term, outer: Const = outer, others: Sequence[Term] = others, position: int = position
            ) -> Term:
                return mk_app(outer, [*others[:position], value, *others[position + 1 :]])

            whole, own = at(mk_app(inner, parts)), [at(part) for part in parts if part.type is inner_result]
            if outer_result is BOOL:
                yield mk_rule(own, whole)
            for combine in (g for g in binary if len(own) == 2 and shapes[g][1] is outer_result):
                yield from (mk_eq(whole, mk_app(combine, order)) for order in (own, own[::-1]))


def _variables(tester: Tester, signature: Signature) -> list[Free]:
    uses: dict[Type, int] = {}
    for function in (*signature.functions, *signature.constructors):
        arguments = strip_fun(function.type)[0]
        for type_ in arguments:
            uses[type_] = max(uses.get(type_, 0), arguments.count(type_))
    variables = []
    for number, (type_, count) in enumerate(uses.items()):
        with suppress(Untestable):
            tester.compiler.generators.of(ground_type(type_))
            wanted = 1 if is_fun(type_) else 3 if count > 1 and len(uses) < 3 else 2
            variables += [Free(f"{variable_name(type_, index)}{number}", type_) for index in range(wanted)]
    return variables


def enumerated(tester: Tester, signature: Signature, deadline: Deadline) -> Iterator[list[Term]]:
    """The laws of each size in turn."""
    bank = TermBank(tester, _variables(tester, signature), [*signature.constructors, *signature.functions], deadline)
    literals: dict[Term, int] = {}
    for _ in range(_LARGEST):
        laws, fresh = [], dict[Term, int]()
        for term, values, earlier in bank.grow(_MOST_OF_A_SIZE):
            if type_of(term) is BOOL and len(set(values)) == 1:
                laws.append(term if values[0] else mk_not(term))
            elif earlier is not None:
                laws.append(mk_eq(term, earlier))
            elif (
                type_of(term) is BOOL
                and bank.size <= _LARGEST_CONDITION
                and UNKNOWN not in values
                and isinstance(term, App)
            ):
                fresh[term] = sum(bool(value) << index for index, value in enumerate(values))
                fresh[mk_not(term)] = fresh[term] ^ ((1 << len(values)) - 1)
        literals |= fresh
        yield [*laws, *_implications(literals, fresh)]


def _implications(literals: dict[Term, int], fresh: dict[Term, int]) -> Iterator[Term]:
    """A literal's number has a bit for each test in which it holds."""
    for (premise, given), (conclusion, wanted) in permutations(list(literals.items())[:200], 2):
        is_new = conclusion in fresh and premise.size < conclusion.size + 2
        if is_new and given & ~wanted == 0 and given.bit_count() > 3 and set(frees(premise)) <= set(frees(conclusion)):
            yield mk_rule([premise], conclusion)


def open_calls(term: Term, constructed: Sequence[Term]) -> Iterator[Term]:
    """The calls in `term` with their constructed arguments, which are accumulators' starts, made variables."""
    for call in subterms(term):
        if isinstance(call, App) and not call.loose and call not in constructed and not is_fun(type_of(call)):
            general: Term = call
            for part in dict.fromkeys(t for t in subterms(call) if t in constructed):
                general = substitute(general, {part: fresh_variable(general, part)})
            if general is not call:
                yield general


def observations(term: Term, functions: Sequence[Const]) -> list[Term]:
    """The outermost chains of calls in `term`, such as `set (f x (g y))`: each asks what a result looks like."""

    def depth(part: Term) -> int | None:
        if not isinstance(part, App) or part.head not in functions:
            return 0 if isinstance(part, Free) else None
        inner = [depth(argument) for argument in part.args if not isinstance(argument, Free)]
        return 1 if not inner else inner[0] + 1 if len(inner) == 1 and inner[0] else None

    chains = [part for part in subterms(term) if (depth(part) or 0) > 1 and type_of(part) is not BOOL]
    outermost = (c for c in chains if not any(other is not c and c in subterms(other) for other in chains))
    return sorted(outermost, key=lambda chain: -chain.size)


def views_of_results(term: Term, functions: Sequence[Const], helpers: Collection[str]) -> Iterator[Term]:
    """Each `g (f ...)` in `term` with one of the `helpers` for `f`, and variables for the arguments of `f`."""
    for outer in subterms(term):
        if isinstance(outer, App) and outer.head in functions and len(outer.args) == 1 and type_of(outer) is not BOOL:
            inner = outer.arg
            if isinstance(inner, App) and not inner.loose and head_name(inner) in helpers:
                variables = [Free(f"x{index}", type_of(argument)) for index, argument in enumerate(inner.args)]
                yield App(outer.head, mk_app(inner.head, variables))


def synthesised(left: Term, tester: Tester, constants: Sequence[Const], deadline: Deadline) -> Iterator[Term]:
    """Equations whose right side has the values of `left`, built from the variables of `left`."""
    with suppress(Untestable):
        bank = TermBank(tester, frees(left), constants, deadline)
        wanted, found, tried = bank.values_of(left), 0, 0
        while bank.size < _LARGEST_SYNTHESISED and tried < _MOST_OF_A_SIZE and not found:
            for term, values, _ in bank.grow(_MOST_OF_A_SIZE - tried):
                tried += 1
                if values == wanted and type_of(term) is type_of(left) and not _contains_like(term, left) and found < 2:
                    found += 1
                    yield mk_eq(left, term)


def _contains_like(term: Term, left: Term) -> bool:
    """A right side that makes the same calls again explains nothing."""

    def heads(whole: Term) -> list[Term]:
        return [part.head for part in subterms(whole) if isinstance(part, App)]

    return all(head in heads(term) for head in heads(left))
