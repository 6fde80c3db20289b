"""The inductions worth scoring, as yet without `arbitrary:`.

Nothing here judges: it lists what can be meant, from the goal's variables, its calls, its facts and the rules in scope.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from itertools import islice, product

from hol.backend import State
from hol.definitions import DefinedBy, Definition, Origin
from hol.logic import META_CONJ, args_of
from hol.terms import App, Const, Free, Term, Var, constants, frees, subterms, type_of
from hol.types import NAT, Type, TypeCon, TypeVar, match_type
from selfie.induction import Induction
from selfie.rules import Rule, concludes_with_variable, read_rule

_RULES_FOR_TYPE = {
    "List.list": "rev_induct length_induct induct_list012 list_induct2'",
    "Nat.nat": "less_induct diff_induct",
}
_RULES_FOR_FACT = {
    "Finite_Set.finite": "finite_induct finite_ne_induct finite_subset_induct finite_psubset_induct",
    "List.list.list_all2": "list_all2_induct",
    "List.list.Nil": "list_nonempty_induct rev_nonempty_induct",
    "Nat.size_class.size": "list_induct2 list_induct3",
    "Orderings.ord_class.less": "less_Suc_induct nat_induct_non_zero int_gr_induct",
    "Orderings.ord_class.less_eq": "dec_induct inc_induct int_ge_induct int_le_induct",
    "Wellfounded.wf": "wf_induct_rule",
    **{
        f"Transitive_Closure.{closure}": f"{closure}_induct converse_{closure}_induct {closure}_induct2"
        + (f" converse_{closure}_induct2" if closure.startswith("r") else "")
        for closure in ("rtrancl", "rtranclp", "trancl", "tranclp")
    },
}
_NO_INDUCTION = ("fun", "Set.set", "HOL.bool")
_MEASURE_RULE = "less_induct"
_MOST_FILLINGS = 4
_MOST_CALLS = 6
_MOST_MEASURES = 2
_MOST_ROTATION = 6
_LARGEST_TERM = 12


class Candidates:
    """For the first subgoal of `state`. Its own `!!` parameters are out of `induct`'s reach."""

    def __init__(self, state: State) -> None:
        subgoal = state.subgoals[0]
        self._context = state.context
        self._params = frozenset(subgoal.params)
        self._chained = state.chained
        self._facts = (*state.chained, *subgoal.premises)
        self._conjuncts = _conjuncts(subgoal.body)
        parts = list(dict.fromkeys(part for term in (*state.chained, subgoal.body) for part in subterms(term)))
        excluded = self._context.fixed_variables() | {param.name for param in subgoal.params}
        self._variables = [part for part in parts if isinstance(part, Free) and part.name not in excluded]
        self._calls = [part for part in parts if isinstance(part, App) and isinstance(part.head, Const)]
        self._definitions = self._definitions_of(parts)

    def __iter__(self) -> Iterator[Induction]:
        sources = (self._on_facts, self._structural, self._on_calls, self._by_type, self._on_measures, self._mutual)
        return iter(dict.fromkeys(induction for source in sources for induction in source()))

    def generalisable(self, induction: Induction) -> list[Free]:
        """The variables that may stand after `arbitrary:`, in the order of the goal."""
        taken = set(induction.terms)
        if induction.rule and induction.rule.majors:
            values = induction.rule.instance(self._facts[induction.rotation :]) or {}
            kept = [value for key, value in values.items() if induction.implicit or key not in induction.rule.variables]
            taken.update(variable for value in kept for variable in frees(value))
        return [variable for variable in self._variables if variable not in taken]

    def _definitions_of(self, terms: Iterable[Term]) -> dict[str, Definition]:
        names = dict.fromkeys(term.name for term in terms if isinstance(term, Const))
        return {name: definition for name in names if (definition := self._context.definition(name))}

    def _can_be_written(self, term: Term) -> bool:
        return not term.loose and not any(isinstance(part, Var) or part in self._params for part in subterms(term))

    def _named_rules(self, names: str) -> list[Rule]:
        return [rule for name in names.split() for fact in self._context.fact(name) if (rule := read_rule(fact))]

    def _stated_rules(self) -> list[Rule]:
        facts = (fact for fact in self._context.facts() if fact.is_stated and concludes_with_variable(fact.statement))
        return [rule for fact in facts if (rule := read_rule(fact)) and rule.has_hypothesis]

    def _structural(self) -> Iterator[Induction]:
        for variable in self._variables:
            if isinstance(variable.type, TypeCon) and variable.type.name not in _NO_INDUCTION:
                yield Induction((variable,))

    def _on_facts(self) -> Iterator[Induction]:
        """A rule consumes the first facts. Premises can be rotated to the front, and chained facts cannot."""
        stated = self._stated_rules() if self._facts else []
        own = [rule for definition in self._definitions.values() for rule in _rules_of(definition)]
        for rotation, fact in enumerate(self._facts[: 1 if self._chained else _MOST_ROTATION]):
            names = " ".join(_RULES_FOR_FACT.get(constant.name, "") for constant in constants(fact))
            for rule in (*self._named_rules(names), *own, *stated):
                following = self._facts[rotation:]
                values = rule.instance(following) if len(following) >= len(rule.majors) else None
                if values is None:
                    continue
                if not all(variable in values for variable in rule.variables):
                    yield from (Induction(terms, rule, rotation=rotation) for terms in self._fillings(rule))
                    continue
                terms = tuple(values[variable] for variable in rule.variables)
                if rotation and not rule.is_for_predicate and not all(isinstance(term, Free) for term in terms):
                    continue
                can_be_written = all(map(self._can_be_written, terms))
                is_plain = can_be_written and _are_distinct_variables(terms)
                if is_plain or self._chained or rule.is_for_predicate:
                    yield Induction(terms, rule, implicit=True, rotation=rotation)
                if can_be_written and not is_plain:
                    yield Induction(terms, rule, rotation=rotation)

    def _on_calls(self) -> Iterator[Induction]:
        for definition in self._definitions.values():
            for rule in _recursion_rules(definition):
                calls = [self._arguments(call, definition, rule) for call in self._calls]
                usable = sorted(filter(None, calls), key=lambda terms: sum(term.size for term in terms))
                yield from (Induction(terms, rule) for terms in usable[:_MOST_CALLS])
                if definition.origin is not Origin.LIBRARY and not any(map(_are_distinct_variables, usable)):
                    yield from (Induction(terms, rule) for terms in self._fillings(rule))
        for definition in self._hidden_definitions():
            for rule in _recursion_rules(definition):
                if rule.has_hypothesis:
                    yield from (Induction(terms, rule) for terms in self._fillings(rule)[:2])

    def _arguments(self, call: App, definition: Definition, rule: Rule) -> tuple[Term, ...] | None:
        if not (isinstance(call.head, Const) and call.head.name == definition.name):
            return None
        terms = call.args[definition.parameters :][: len(rule.variables)]
        is_usable = all(self._can_be_written(term) and term.size <= _LARGEST_TERM for term in terms)
        return terms if is_usable and len(terms) == len(rule.variables) and any(map(frees, terms)) else None

    def _hidden_definitions(self) -> list[Definition]:
        """The user's functions that the goal reaches only through another of the user's definitions."""
        own = [each for each in self._definitions.values() if each.origin is not Origin.LIBRARY]
        wrappers = [each for each in own if len(each.clauses) == 1]
        reached = self._definitions_of(constant for each in wrappers for constant in constants(each.clauses[0]))
        return [each for name, each in reached.items() if name not in self._definitions and each.origin is not Origin.LIBRARY]

    def _fillings(self, rule: Rule, variables: Sequence[Free] | None = None) -> list[tuple[Term, ...]]:
        """The first few ways to give the rule distinct variables of the right types."""

        def extend(chosen: tuple[Term, ...], types: dict[TypeVar, Type]) -> Iterator[tuple[Term, ...]]:
            nonlocal tries
            if len(chosen) == len(rule.variables):
                yield chosen
                return
            for variable in self._variables if variables is None else variables:
                extended = dict(types)
                if tries and variable not in chosen and match_type(rule.variables[len(chosen)].type, variable.type, extended):
                    tries -= 1
                    yield from extend((*chosen, variable), extended)

        tries = 20 * _MOST_FILLINGS
        return list(islice(extend((), {}), _MOST_FILLINGS))

    def _by_type(self) -> Iterator[Induction]:
        for type_name, names in _RULES_FOR_TYPE.items():
            typed = [each for each in self._variables if isinstance(each.type, TypeCon) and each.type.name == type_name]
            for rule in self._named_rules(names) if typed else ():
                for terms in self._fillings(rule, typed):
                    if list(terms) == [each for each in typed if each in terms]:
                        yield Induction(terms, rule)
        for rule in self._stated_rules():
            if not rule.majors:
                yield from (Induction(terms, rule) for terms in self._fillings(rule))

    def _on_measures(self) -> Iterator[Induction]:
        """Calls such as `height t`, which measure a variable by a natural number."""
        measures = (
            call
            for call in self._calls
            if call.args[-1] in self._variables
            and type_of(call.args[-1]) is not NAT
            and all(isinstance(argument, Free) for argument in call.args)
            and type_of(call) is NAT
            and self._can_be_written(call)
        )
        for measure in islice(measures, _MOST_MEASURES):
            yield Induction((measure,))
            yield from (Induction((measure,), rule) for rule in self._named_rules(_MEASURE_RULE))

    def _mutual(self) -> Iterator[Induction]:
        """One group of terms for each of the goal's conjuncts, as in `induct t and ts`."""
        if len(self._conjuncts) < 2:
            return
        pools = [[each for each in frees(conjunct) if each in self._variables] for conjunct in self._conjuncts]
        typed = [[each for each in pool if isinstance(each.type, TypeCon) and each.type.name not in _NO_INDUCTION] for pool in pools]
        for chosen in islice(product(*typed), _MOST_FILLINGS):
            yield Induction(chosen, groups=(1,) * len(chosen))
        families: dict[str, list[Rule]] = {}
        for definition in self._definitions.values():
            rules = _rules_of(definition)
            if len(rules) == len(pools) and all(rule.name.endswith(")") for rule in rules):
                families.setdefault(rules[0].name.rpartition("(")[0], rules)
        for name, rules in families.items():
            family = replace(rules[0], name=name, majors=())
            options = [self._fillings(rule, pool) for rule, pool in zip(rules, pools, strict=True)]
            for groups in islice(product(*options), _MOST_FILLINGS):
                yield Induction(tuple(term for group in groups for term in group), family, groups=tuple(map(len, groups)))


def _rules_of(definition: Definition) -> list[Rule]:
    return [rule for fact in definition.induction_rules if (rule := read_rule(fact, definition))]


def _recursion_rules(definition: Definition) -> list[Rule]:
    """One member of a mutual family is left out: it would leave the other predicates undetermined."""
    if definition.defined_by is DefinedBy.INDUCTIVE:
        return []
    return [rule for rule in _rules_of(definition) if not rule.majors and not rule.name.endswith(")")]


def _are_distinct_variables(terms: Sequence[Term]) -> bool:
    return len({term for term in terms if isinstance(term, Free)}) == len(terms)


def _conjuncts(term: Term) -> list[Term]:
    pair = args_of(META_CONJ, 2, term)
    return [*_conjuncts(pair[0]), *_conjuncts(pair[1])] if pair else [term]
