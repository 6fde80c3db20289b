"""The inductions worth judging for a goal, as yet without arbitrary variables.

They come from the goal's variables, from each application of a recursive function, from the first assumption if a
rule can consume it, and from the rules of the library, the user and the proofs above that fit a term's type.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from itertools import islice, permutations

from hol.definitions import DefinedBy, Fact
from hol.logic import META_CONJ, SIZE, conjuncts, dest_rule, predicate_of
from hol.terms import App, Const, Free, Term, Var, constants, frees, head_name, match, schematics, type_of
from hol.types import NAT, TypeCon, TypeVar, base_name, mk_fun
from selfie import mutual
from selfie.atoms import has_recursive_type
from selfie.induction import Induction
from selfie.rules import MOST_TERMS, induction_variables, types_fit
from selfie.scene import Scene
from selfie.tables import Region, Table

_MOST_VARIABLES = 8
_MOST_COMPOUNDS = 4
_MOST_TUPLES = 4
_MOST_CITED_RULES = 4
_LATEST_SCHEMES = 2

_RULES_BY_TYPE = {
    "List.list": "rev_induct length_induct induct_list012 list_induct2'",
    "Nat.nat": "less_induct diff_induct nat_less_induct induct_nat_012",
    "Set.set": "infinite_finite_induct",
}
_RULES_BY_ASSUMPTION = {
    "Transitive_Closure.rtranclp": "converse_rtranclp_induct rtranclp_induct2 converse_rtranclp_induct2",
    "Transitive_Closure.tranclp": "converse_tranclp_induct tranclp_induct2",
    "Transitive_Closure.rtrancl": "converse_rtrancl_induct rtrancl_induct2 converse_rtrancl_induct2",
    "Transitive_Closure.trancl": "converse_trancl_induct trancl_induct2",
    "List.list.list_all2": "list_all2_induct",
    "List.list.Nil": "list_nonempty_induct",
    "Nat.size_class.size": "list_induct2 list_induct3",
    "Finite_Set.finite": "finite_ne_induct finite_psubset_induct",
    "Orderings.ord_class.less_eq": "inc_induct dec_induct int_ge_induct",
    "Orderings.ord_class.less": "strict_inc_induct less_Suc_induct nat_induct_non_zero",
    "Wellfounded.wf": "wf_induct_rule",
}


class Candidates:
    def __init__(self, scene: Scene, goal: Table, params: Sequence[Free]) -> None:
        self._scene = scene
        self._context = scene.context
        self._goal = goal
        self._params = set(params)
        fixed = self._context.fixed_variables()
        self.variables = [
            x for x in goal.occurrences_of if isinstance(x, Free) and x not in self._params and x.name not in fixed
        ]
        self._calls = [x for x in goal.occurrences_of if isinstance(x, App) and isinstance(x.head, Const)]
        cited = list(dict.fromkeys(own.rule for own in scene.precedents if own.rule))[:_MOST_CITED_RULES]
        self._context.prefetch_facts([*cited, *self._rules_on_the_shelf()])  # while the user's rules are on their way
        self._users_rules = [rule for rule in self._context.rules() if induction_variables(rule)]
        # A function that was defined just now may be there for its rule alone.
        schemes = [rule for rule in self._users_rules if rule.name.endswith(".induct")][-_LATEST_SCHEMES:]
        self._context.prefetch_facts(list(map(_eliminations_of, schemes)))
        rules = [*filter(_is_written, self._users_rules), *self._named(cited)]
        rules += [rule for rule in schemes if not rule.consumes and self._is_of_absent_function(rule)]
        self._own_rules = list({rule.name: rule for rule in rules if induction_variables(rule)}.values())

    def _is_of_absent_function(self, rule: Fact) -> bool:
        name = base_name(rule.name.removesuffix(".induct"))
        is_called = any(base_name(head_name(call) or "") == name for call in self._calls)
        return not is_called and bool(self._context.fact(_eliminations_of(rule)))

    def _rules_on_the_shelf(self) -> list[str]:
        """The names of the library's rules that may be asked for."""
        by_type = (_RULES_BY_TYPE.get(name, "") for name in (NAT.name, *(own.type.name for own in self.variables)))
        by_assumption = (_RULES_BY_ASSUMPTION.get(own.name, "") for own in constants(self._goal.term[0]))
        return " ".join(dict.fromkeys([*by_type, *by_assumption])).split()

    def _is_nameable(self, term: Term) -> bool:
        return not schematics(term) and self._params.isdisjoint(frees(term))

    def all(self) -> list[Induction]:
        kinds = [self._structural, self._recursion, self._consuming, self._by_type, self._by_size]
        kinds += [self._simultaneous, self._on_parameters]
        return list(dict.fromkeys(induction for kind in kinds for induction in kind()))

    def _is_inductive(self, term: Term) -> bool:
        type_ = self._goal.type(term)
        if self._scene.datatype(type_) is None:  # an abstract type, such as that of multisets, may have a rule too
            is_abstract = isinstance(type_, TypeCon) and type_.name not in ("fun", "Int.int")
            return is_abstract and bool(self._context.fact(f"{base_name(type_.name)}_induct"))
        return has_recursive_type(self._scene, self._goal, term)

    def _compounds(self) -> Sequence[Term]:
        """Measures such as `size t`, and other calls that the goal keeps coming back to."""
        calls = (
            call
            for call in self._goal.occurrences_of
            if isinstance(call, App)
            and (type_of(call) is NAT or len(self._goal.occurrences_of[call]) > 1)
            and not self._scene.is_constructor(self._goal, call.head)
            and self._is_inductive(call)
            and frees(call)
            and self._is_nameable(call)
        )
        return sorted(calls, key=lambda call: (-len(self._goal.occurrences_of[call]), call.size))[:_MOST_COMPOUNDS]

    def _structural(self) -> Iterator[Induction]:
        inductive = [variable for variable in self.variables if self._is_inductive(variable)]
        plain = [variable for variable in self.variables if self._scene.datatype(variable.type)]
        for term in [*inductive, *self._compounds(), *plain]:
            yield Induction(((term,),))

    def _recursion(self) -> Iterator[Induction]:
        for call in self._calls:
            definition = self._scene.definition(call.head)
            if definition and definition.defined_by is DefinedBy.FUN:
                rules, parameters = list(definition.induction_rules), definition.parameters
            else:
                rules, parameters = self._of_instance(call), 0
            for rule in rules:
                wanted = induction_variables(rule) or ()
                arguments = call.args[parameters:][: len(wanted)]
                if len(arguments) == len(wanted) and types_fit(wanted, arguments):
                    yield from self._with_arguments(arguments, rule)

    def _of_instance(self, call: App) -> list[Fact]:
        """The rule of the function that defines a class's operation at this type, such as `sup_option`."""
        name = f"{base_name(head_name(call) or '')}_{base_name(self._goal.type(call.args[0]).name)}.induct"
        return [rule for rule in self._users_rules if rule.name == name]

    def _with_arguments(self, arguments: Sequence[Term], rule: Fact) -> Iterator[Induction]:
        if not all(map(self._is_nameable, arguments)) or not any(map(frees, arguments)):
            return
        yield Induction((tuple(arguments),), (), rule)
        if not all(isinstance(argument, Free) for argument in arguments) or len(set(arguments)) < len(arguments):
            only_variables = tuple(
                a if isinstance(a, Free) and a not in arguments[:i] else None for i, a in enumerate(arguments)
            )
            if any(only_variables):
                yield Induction((only_variables,), (), rule)
            if len(arguments) == 1:
                for variable in frees(arguments[0]):
                    if variable.type is type_of(arguments[0]):
                        yield Induction(((variable,),), (), rule)

    def _named(self, lists: Iterable[str]) -> list[Fact]:
        return [fact for names in lists for name in names.split() for fact in self._context.fact(name)]

    def _consuming(self) -> Iterator[Induction]:
        if len(self._goal.roots) < 2:
            return
        assumption = self._goal.term[0]
        names = [constant.name for constant in constants(assumption)]
        definitions = filter(None, map(self._context.definition, names))
        own = [rule for definition in definitions for rule in definition.induction_rules]
        # Isabelle's own choice, which may be a rule that the user has reshaped and declared.
        predicate = self._context.definition(predicate_of(assumption) or "")
        if self._goal.region[0] is Region.CHAINED and predicate and any(r.consumes for r in predicate.induction_rules):
            yield Induction(())
        shelf = self._named(_RULES_BY_ASSUMPTION.get(name, "") for name in names)
        # The library forgets to say of some rules that they consume a fact.
        shelf = [
            rule if rule.consumes else replace(rule, name=f"{rule.name}[consumes 1]", consumes=1) for rule in shelf
        ]
        for rule in [*own, *shelf, *self._own_rules]:
            wanted = induction_variables(rule)
            values: dict[Var, Term] = {}
            if (
                not rule.consumes
                or not wanted
                or not match(dest_rule(rule.statement).premises[0], assumption, values, {})
            ):
                continue
            arguments = [values.get(variable) if isinstance(variable, Var) else None for variable in wanted]
            known = [argument for argument in arguments if argument is not None]
            if len(known) == len(arguments) and all(map(self._is_nameable, known)):
                yield Induction((tuple(known),), (), rule)
            if len(known) < len(arguments) or not all(isinstance(argument, Free) for argument in known):
                yield Induction((), (), rule)

    def _by_type(self) -> Iterator[Induction]:
        variables = self.variables[:_MOST_VARIABLES]
        compounds = [term for term in self._compounds() if type_of(term) is NAT]
        types = dict.fromkeys(
            type_.name for type_ in map(type_of, [*variables, *compounds]) if isinstance(type_, TypeCon)
        )
        for rule in [*self._named(_RULES_BY_TYPE.get(name, "") for name in types), *self._own_rules]:
            wanted = induction_variables(rule) or ()
            if rule.consumes or not 1 <= len(wanted) <= MOST_TERMS:
                continue
            is_general = isinstance(type_of(wanted[0]), TypeVar)
            pool = [term for term in [*variables, *compounds] if type_of(term) is NAT] if is_general else variables
            fitting = (terms for terms in permutations(pool, len(wanted)) if types_fit(wanted, terms))
            for terms in islice(fitting, _MOST_TUPLES if len(wanted) > 1 else None):
                yield Induction((terms,), (), rule)

    def _by_size(self) -> Iterator[Induction]:
        """Plain and complete induction on a size, which the goal need not mention. Lists and numbers have their own."""
        for variable in self.variables[:_MOST_VARIABLES]:
            if variable.type.name not in _RULES_BY_TYPE and self._is_inductive(variable):
                size = App(Const(SIZE, mk_fun([variable.type], NAT)), variable)
                yield Induction(((size,),))
                yield from (Induction(((size,),), (), rule) for rule in self._context.fact("less_induct"))

    def _on_parameters(self) -> Iterator[Induction]:
        """Only `induct_tac` can name a variable that the subgoal binds."""
        for param in self._goal.occurrences_of:
            if isinstance(param, Free) and param in self._params and self._is_inductive(param):
                shelf = self._named([_RULES_BY_TYPE.get(param.type.name, "")])
                for rule in (None, *(rule for rule in shelf if len(induction_variables(rule) or ()) == 1)):
                    yield Induction(((param,),), (), rule, is_tactic=True)

    def _simultaneous(self) -> Iterator[Induction]:
        """For `shows A and B`, and for a conjunction, which only `induct_tac` takes apart."""
        whole = self._goal.term[self._goal.roots[-1]]
        if len(conclusions := list(conjuncts(whole, META_CONJ))) > 1:
            parts = [Candidates(self._scene, Table.of_clause(conclusion), ()) for conclusion in conclusions]
            first_choices = [next(part._structural(), None) for part in parts]
            if all(first_choices):
                yield Induction(tuple(choice.groups[0] for choice in first_choices if choice))
            yield from mutual.by_derivations(conclusions, self._context)
            yield from self._mutual(parts)
        elif len(conclusions := list(conjuncts(whole))) > 1 and mutual.families(self._users_rules, len(conclusions)):
            parts = [Candidates(self._scene, Table.of_clause(conclusion), ()) for conclusion in conclusions]
            yield from (replace(induction, is_tactic=True) for induction in self._mutual(parts))

    def _mutual(self, parts: Sequence[Candidates]) -> Iterator[Induction]:
        claims = [mutual.Claim(part.variables[:_MOST_VARIABLES], list(part._recursion())) for part in parts]
        for family in mutual.families(self._users_rules, len(claims)):
            yield from mutual.by_types(claims, family)
        yield from mutual.by_calls(claims)


def _eliminations_of(scheme: Fact) -> str:
    """Only a function has them."""
    return scheme.name.removesuffix("induct") + "elims"


def _is_written(fact: Fact) -> bool:
    return fact.is_stated or "." not in fact.name
