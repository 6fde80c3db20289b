"""`Dynamic`: a method with every combination of arguments that the goal offers, the simplest first.

Nothing here judges which is promising. The baseline relies on that.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import combinations, permutations
from typing import TypeVar

from hol.backend import State
from hol.definitions import DefinedBy, Definition, Fact, Origin
from hol.logic import mk_rule
from hol.scanner import quote
from hol.terms import App, Free, Term, constants, frees, subterms, type_of
from proof_search.facts.arguments import Arguments
from proof_search.facts.relevance import FactPool
from proof_search.methods import Method
from selfie.rules import induction_variables

T = TypeVar("T")

_MOST_FACTS = 6


def variants(method: str, state: State) -> Iterator[str]:
    subgoal = state.subgoals[0]
    whole = mk_rule(state.chained, subgoal.body)
    everything = frees(whole)
    variables = everything if method.endswith("_tac") else [x for x in everything if x not in subgoal.params]
    definitions = [
        d for name in dict.fromkeys(c.name for c in constants(whole)) if (d := state.context.definition(name))
    ]
    if method in ("induct", "induct_tac"):
        yield from _inductions(method, variables, [rule for d in definitions for rule in d.induction_rules])
    elif method == "coinduction":
        yield from (_call(method, (), chosen, None) for chosen in _subsets(variables))
    elif method in ("cases", "case_tac"):
        yield method
        calls = [t for t in subterms(whole) if isinstance(t, App) and not t.loose and set(frees(t)) <= set(variables)]
        terms: list[Term] = [*variables, *calls]
        for term in terms:
            if state.context.datatype_of(type_of(term)) and term is not whole:
                yield f"{method} {quote(term.name if isinstance(term, Free) else state.show(term))}"
    else:
        yield from _with_facts(method, Arguments(FactPool(state.context), subgoal, state), definitions)


def _subsets(items: Sequence[T]) -> Iterator[tuple[T, ...]]:
    return (chosen for size in range(len(items) + 1) for chosen in combinations(items, size))


def _call(method: str, terms: Sequence[Free], arbitrary: Sequence[Free], rule: Fact | None) -> str:
    words = [method, *(quote(term.name) for term in terms)]
    words += ["arbitrary:", *(quote(variable.name) for variable in arbitrary)] if arbitrary else []
    return " ".join([*words, *(["rule:", rule.name] if rule else [])])


def _inductions(method: str, variables: Sequence[Free], rules: Sequence[Fact]) -> Iterator[str]:
    """Calls with the wrong number of terms for their rule are left out, since they can only fail."""
    for generalised in range(1 if method == "induct_tac" else len(variables) + 1):
        for rule in (None, *rules):
            for length in dict.fromkeys([len(induction_variables(rule) or ()) if rule else 1, 0]):
                for terms in permutations(variables, length):
                    for arbitrary in combinations([x for x in variables if x not in terms], generalised):
                        yield _call(method, terms, arbitrary, rule)


def _with_facts(method: str, view: Arguments, definitions: Sequence[Definition]) -> Iterator[str]:
    if method in ("rule", "erule"):
        choices = [c for c in (*view.own, *view.library) if (c.introduces if method == "rule" else c.destructs)]
        predicates = (d for d in definitions if d.defined_by is DefinedBy.INDUCTIVE)
        derived = [d.unfold if method == "rule" else d.case_rules and d.case_rules[0].name for d in predicates]
        yield from (f"{method} {name}" for name in (*derived, *(choice.fact.name for choice in choices)) if name)
    elif method == "blast":
        rules = view.rules(_MOST_FACTS)
        blast = Method(method, intro=rules.intro, dest=rules.dest, elim=rules.elim)
        names = [*blast.intro, *blast.dest, *blast.elim][:_MOST_FACTS]
        yield from (str(blast.without([n for n in names if n not in kept])) for kept in _subsets(names))
    else:
        own = [d.unfold for d in definitions if d.unfold and not d.is_simp and d.origin is not Origin.LIBRARY]
        names = [*view.lets, *own, *view.rewrites(_MOST_FACTS)][:_MOST_FACTS]
        for chosen in _subsets(names):
            yield from dict.fromkeys(str(Method(method, simp=chosen, split=splits)) for splits in ((), view.splits))
