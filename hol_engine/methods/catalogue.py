"""The methods by name. Each reader takes its arguments from the text and gives the method."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from itertools import product

from hol import logic
from hol.errors import Unsupported
from hol.logic import Subgoal, mk_not, predicate_of, premises_and_conclusion
from hol.terms import Free, Term, type_of
from hol.types import BOOL
from hol_engine.cursor import Cursor
from hol_engine.environment import Environment, starts_section
from hol_engine.matching import Types, Values, fill, match, occurs, sorts_hold
from hol_engine.methods import induction, linear, premises, relations
from hol_engine.methods.calls import Call, Goals, Method, failure, is_unchanged, on_each, on_first, split_conjunctions
from hol_engine.methods.classical import Reasoner
from hol_engine.methods.record import Cited, Linear, Step, Trusted
from hol_engine.methods.resolution import as_elimination, backwards, eliminations, is_ground, needs_unification
from hol_engine.methods.simplifier import SimpSet
from hol_engine.methods.smt import unsatisfiable_core
from hol_engine.methods.subst import subst_method
from hol_engine.scope import DATATYPES, DEFAULT_RULES, RULES, Split, Theorem

AUTOMATIC = ("auto", "simp", "simp_all", "clarsimp", "clarify", "safe", "fastforce", "force", "blast", "fast")

_METIS_SECONDS = 2.0


def _sections(cursor: Cursor, environment: Environment) -> dict[str, list[Theorem]]:
    sections: dict[str, list[Theorem]] = {}
    while starts_section(cursor):
        words = [cursor.text()]
        while not cursor.accept(":"):
            words += [] if cursor.accept("!", "?") else [cursor.text()]
        key = {"add": "simp", "simp add": "simp", "simp del": "del", "simp only": "only"}.get(
            " ".join(words), " ".join(words)
        )
        if key not in ("simp", "del", "only", "split", "split del", "intro", "elim", "dest"):
            raise Unsupported(f"the modifier `{key}:`")
        sections.setdefault(key, []).extend(environment.read_facts(cursor))
    return sections


def _automatic(name: str, cursor: Cursor, environment: Environment) -> Method:
    sections = _sections(cursor, environment)

    def reasoner(call: Call) -> Reasoner:
        scope = call.environment.scope
        added = [*sections.get("simp", ()), *sections.get("only", ())]
        simps = SimpSet(scope, call.deadline, call.record, added, sections.get("del", ()), "only" in sections)
        rules = {
            role: [*sections.get(role, ()), *scope.all(RULES, role)] for role in ("split", "intro", "elim", "dest")
        }
        splitting = sections.get("split", ()) if simps.only else rules["split"]
        splits = {rule.split for rule in splitting if rule.split} | (set() if simps.only else {Split(logic.IF, False)})
        splits -= {rule.split for rule in sections.get("split del", ())}
        return Reasoner(simps, splits, rules["intro"], rules["elim"], rules["dest"])

    def changed(goal: Subgoal, call: Call) -> Goals | None:
        own, goal = reasoner(call), call.inserted(goal)
        if name == "simp":
            result = own.simplified(goal)
        else:
            result = own.safe(goal, False) if name == "clarify" else list(own.saturated(goal, False))
        return None if is_unchanged([goal], result) else result

    def search(goal: Subgoal, call: Call) -> Goals | None:
        own, goal = reasoner(call), call.inserted(goal)
        if name == "blast":
            return [] if all(own.closes(leaf, 5, 300, False) for leaf in own.safe(goal)) else None
        return [] if all(own.closes(leaf, 3, 60, True) for leaf in own.saturated(goal)) else None

    if name == "auto":
        return on_each(lambda goal, call: reasoner(call).auto(goal), inserts=True)
    if name == "simp_all":
        return on_each(lambda goal, call: reasoner(call).simplified(goal), inserts=True)
    if name == "safe":
        return on_each(lambda goal, call: reasoner(call).safe(goal), inserts=True)
    return on_first(changed if name in ("simp", "clarsimp", "clarify") else search)


def _arith(*_: object) -> Method:
    def step(goal: Subgoal, call: Call) -> Goals | None:
        simps = SimpSet(call.environment.scope, call.deadline, call.record)
        for leaf in Reasoner(simps, (), (), (), ()).safe(call.inserted(goal)):
            literals = [*leaf.premises, mk_not(leaf.conclusion)]
            if not linear.contradictory(filter(None, map(linear.read, literals)), deadline=call.deadline):
                return None
            call.record.reduce(leaf, [], [Linear(literals)])
        return []

    return on_first(step)


def _metis(_: str, cursor: Cursor, environment: Environment) -> Method:
    if cursor.accept("("):
        while not cursor.accept(")"):
            cursor.text()
            cursor.accept(",")
    theorems = environment.read_facts(cursor)

    def step(goal: Subgoal, call: Call) -> Goals | None:
        if not environment.allows_oracles:
            return None
        given = [*theorems, *call.chained]
        core = unsatisfiable_core(goal, [theorem.statement for theorem in given], False, call.deadline, _METIS_SECONDS)
        return None if core is None else call.record.reduce(goal, [], [Trusted("Z3", [given[i] for i in core])])

    return on_first(step)


def _rule(name: str, cursor: Cursor, environment: Environment) -> Method:
    theorems = environment.read_facts(cursor)
    if not theorems:
        raise Unsupported(f"`{name}` without a rule")
    eliminates, repeats = name not in ("rule", "intro"), name in ("intro", "elim")
    rules = [as_elimination(own.statement) if name in ("drule", "frule") else own.statement for own in theorems]

    def steps(goal: Subgoal, chained: Sequence[Theorem]) -> Iterator[Step]:
        for theorem, rule in zip(theorems, rules, strict=True):
            if not environment.may_guess and needs_unification(goal, rule, 1 if eliminates else len(chained)):
                raise Unsupported(f"`{name}` with a rule that may leave unknowns")
            if eliminates:
                yield from (found.citing(theorem) for found in eliminations(goal, rule, keep=name == "frule"))
            else:
                yield from _after_facts(goal, theorem, chained)

    def step(goal: Subgoal, call: Call) -> Goals | None:
        if call.chained and eliminates and not repeats:
            raise Unsupported(f"`{name}` with chained facts")
        start, chained = (goal, call.chained) if name == "rule" else (call.inserted(goal), ())
        found = next(steps(start, chained), None)
        return None if found is None else call.record.reduce(start, *found)

    once = on_first(step)
    return _everywhere(once) if repeats else once


def _after_facts(goal: Subgoal, theorem: Theorem, facts: Sequence[Theorem]) -> Iterator[Step]:
    """Applies a rule backwards, once `facts` have met its first premises."""
    conditions, conclusion = premises_and_conclusion(theorem.statement)
    values: Values = {}
    types: Types = {}
    fits = len(conditions) >= len(facts) and all(
        is_ground(fact.statement) and match(condition, fact.statement, values, types)
        for condition, fact in zip(conditions, facts, strict=False)
    )
    if fits and sorts_hold(types):
        rest = [fill(condition, values, types) for condition in conditions[len(facts) :]]
        for found in backwards(goal, rest, fill(conclusion, values, types)):
            instance = Cited(theorem, values | found.values, types | found.types)
            yield Step(found.parts, [instance, *(Cited(fact, {}, {}) for fact in facts)])


def _everywhere(method: Method, depth: int = 0) -> Method:
    def run(goals: Goals, call: Call) -> Goals | None:
        result = method(goals[:1], call) if depth < 50 else None
        if result is None:
            return None
        inner = Call(call.environment, call.deadline, (), call.record)
        deeper = [_everywhere(method, depth + 1)([goal], inner) for goal in result]
        return [
            new for goal, own in zip(result, deeper, strict=True) for new in ([goal] if own is None else own)
        ] + goals[1:]

    return run


def _insert(name: str, cursor: Cursor, environment: Environment) -> Method:
    theorems = environment.read_facts(cursor)
    return on_each(lambda goal, call: [call.inserted(goal, theorems if name == "insert" else None)], must_change=False)


def _subgoal_tac(_: str, cursor: Cursor, environment: Environment) -> Method:
    text = cursor.text()

    def step(goal: Subgoal, call: Call) -> Goals:
        claim, goal = call.environment.read_inside(goal, text, BOOL), call.inserted(goal)
        return call.record.reduce(
            goal, [replace(goal, premises=(*goal.premises, claim)), replace(goal, conclusion=claim)]
        )

    return on_first(step)


def _assumption(*_: object) -> Method:
    def step(goal: Subgoal, call: Call) -> Goals | None:
        goal = call.inserted(goal)
        return call.record.reduce(goal, []) if goal.conclusion in goal.premises else None

    return on_first(step)


def _term_groups(cursor: Cursor) -> list[list[str]]:
    groups: list[list[str]] = [[]]
    while not starts_section(cursor) and (cursor.has_text or cursor.peek() in ("_", "and")):
        if cursor.accept("and"):
            groups.append([])
        else:
            groups[-1].append(cursor.text())
    return groups


def _by_rule(name: str, cursor: Cursor, environment: Environment) -> Method:
    texts = _term_groups(cursor)
    general: list[list[str]] = []
    given: list[Theorem] = []
    while starts_section(cursor):
        section = cursor.text()
        cursor.expect(":")
        if section == "arbitrary":
            general = _term_groups(cursor)
        elif section == "rule":
            given = environment.read_facts(cursor)
        else:
            raise Unsupported(f"`{section}:` in `{name}`")

    def step(goal: Subgoal, call: Call) -> Goals | None:
        scope, is_cases = call.environment.scope, name.startswith("case")

        def read(text: str) -> Term:
            return call.environment.read_inside(goal, text) if name.endswith("_tac") else call.environment.read(text)

        groups = [[None if text == "_" else read(text) for text in group] for group in texts]
        whole = call.inserted(goal)
        goal = whole if name.endswith("_tac") else goal
        facts = whole.premises[len(goal.premises) :]
        arbitrary = [[variable for variable in map(read, group) if isinstance(variable, Free)] for group in general]
        for rules in [given] if given else _default_rules(groups, facts, is_cases, call.environment):
            if is_cases:
                cases = induction.cases(goal, facts, groups[0][0] if groups[0] else None, rules[0], scope, call.record)
            elif name == "induct_tac":
                if not all(occurs(term, goal.conclusion) for group in groups for term in group if term):
                    return failure(name, environment)
                cases = induction.induct(
                    Subgoal((), (), goal.conclusion), (), groups, (), rules, scope, call.record, around=goal
                )
            else:
                cases = induction.induct(goal, facts, groups, arbitrary, rules, scope, call.record)
            if cases is not None:
                break
        else:
            return failure(name, environment)
        call.cases = cases
        return split_conjunctions((case.goal for case in cases), call.record)

    return on_first(step, conjunctions=name.startswith("case"))


def _default_rules(
    groups: Sequence[Sequence[Term | None]], facts: Sequence[Term], is_cases: bool, environment: Environment
) -> Iterator[Sequence[Theorem]]:
    """In the order that Isabelle tries them: the rules of the first fact's predicate, then of the terms' types."""
    scope, method = environment.scope, "cases" if is_cases else "induct"

    def of_type(term: Term | None) -> list[Theorem]:
        name = type_of(term).name if term else None
        own = [found.exhaust if is_cases else found.induct for found in scope.all(DATATYPES, name)]
        return [*own, *scope.all(DEFAULT_RULES, (method, "type", name))][::-1]

    for rule in reversed(scope.all(DEFAULT_RULES, (method, "pred", predicate_of(facts[0]))) if facts else []):
        yield [rule]
    yield from product(*(of_type(group[-1] if group else None) for group in groups))


READERS: dict[str, Callable[[str, Cursor, Environment], Method]] = {
    **dict.fromkeys(AUTOMATIC, _automatic),
    **dict.fromkeys(["induct", "induction", "induct_tac", "cases", "case_tac"], _by_rule),
    **dict.fromkeys(["rule", "erule", "drule", "frule", "intro", "elim"], _rule),
    **dict.fromkeys(["arith", "linarith", "presburger"], _arith),
    **dict.fromkeys(["metis", "meson"], _metis),
    **dict.fromkeys(["-", "insert"], _insert),
    **dict.fromkeys(["assumption", "this"], _assumption),
    "relation": relations.relation_method,
    "lexicographic_order": relations.lexicographic_order,
    "rotate_tac": premises.rotate_tac,
    "ind_cases": premises.ind_cases,
    "subst": subst_method,
    "subgoal_tac": _subgoal_tac,
    "fail": lambda *_: lambda goals, call: None,
}
