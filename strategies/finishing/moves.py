"""The things to try on a subgoal. Each move turns what is known of the subgoal into the steps of some attempts."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from enum import Flag, auto
from functools import cached_property
from itertools import islice

from hol.backend import State
from hol.definitions import DefinedBy, Definition, Origin
from hol.logic import EX, IF, LET, Subgoal, dest_eq, dest_rule
from hol.scanner import quote
from hol.script import Steps, apply_step
from hol.terms import Free, Term, constants, head_name, strip_app
from hol.types import TypeCon, strip_fun
from strategies.finishing.blockers import blockers_of, blocking_terms
from strategies.finishing.methods import Method
from strategies.finishing.relevance import Choice, FactPool, Relevance
from strategies.finishing.shapes import fits, predicate_of, shape_of

_ARITHMETIC = {"plus", "minus", "times", "power", "divide", "modulo"}


class Stage(Flag):
    FRESH = auto()  # as an induction or a case split left it
    SIMPLIFIED = auto()  # as `auto` left it
    ANY = FRESH | SIMPLIFIED


class View(Relevance):
    """A subgoal in focus, with the arguments that methods might want for it."""

    def __init__(self, pool: FactPool, subgoal: Subgoal, state: State) -> None:
        super().__init__(pool, subgoal)
        self.state = state

    def text(self, term: Term) -> str:
        return quote(term.name if isinstance(term, Free) else self.state.show(term))

    @cached_property
    def splits(self) -> list[str]:
        """Split rules for the case expressions in the subgoal, or one step of evaluation away."""
        terms = [self.subgoal.body, *(clause for d in self.own_definitions for clause in d.clauses)]
        rules = []
        for constant in dict.fromkeys(constant for term in terms for constant in constants(term)):
            if constant.name == IF:
                rules.append("if_splits")
            elif constant.name.rpartition(".")[2].startswith("case_"):
                types = (t for t in strip_fun(constant.type)[0] if isinstance(t, TypeCon) and t.name != "fun")
                datatypes = (datatype for t in types if (datatype := self.context.datatype(t.name)))
                rules += [d.split for d in datatypes if d.case_constant == constant.name and d.split]
        return list(dict.fromkeys(rules))

    @cached_property
    def lets(self) -> list[str]:
        return ["Let_def"] if LET in self.constants | self.nearby_constants else []

    @cached_property
    def unfoldings(self) -> list[str]:
        return _unfoldings(self.own_definitions)

    @cached_property
    def deeper_unfoldings(self) -> list[str]:
        nearby = (self.context.definition(name) for name in sorted(self.nearby_constants))
        return _unfoldings([*self.own_definitions, *(d for d in nearby if d and d.origin is not Origin.LIBRARY)])

    @cached_property
    def predicates(self) -> list[Definition]:
        return [definition for definition in self.definitions if definition.defined_by is DefinedBy.INDUCTIVE]

    @cached_property
    def introductions(self) -> list[str]:
        wanted = {constant.name for constant in constants(self.subgoal.conclusion)}
        own = [d for d in self.predicates if d.origin is not Origin.LIBRARY or d.name in wanted]
        return [definition.unfold for definition in own if definition.unfold]

    @cached_property
    def inversions(self) -> list[str]:
        """Case rules of the predicates in premises, best for those that few of their rules can have derived."""
        odds = {}
        for premise in self.subgoal.premises:
            for definition in self.predicates:
                if predicate_of(premise) == definition.name and definition.case_rules:
                    possible = sum(_may_unify(self, shape_of(rule).conclusion, premise) for rule in definition.clauses)
                    odds[definition.case_rules[0].name] = possible / len(definition.clauses)
        return sorted(odds, key=odds.__getitem__)

    def rewrites(self, count: int, matching: bool = True) -> list[str]:
        usable = (c for c in self.own if c.rewrites or not matching and c.shape.redex and not c.fact.is_simp)
        return _names(usable, count)

    def rules(self, count: int) -> Method:
        """`auto`, with the best facts in the roles in which they match."""
        best = [choice for choice in self.own if choice.matches][:count]
        return Method(
            "auto",
            simp=[*self.lets, *_names(c for c in best if c.rewrites)],
            split=self.splits,
            intro=[*self.introductions, *_names(c for c in best if c.introduces and c.shape.premises)],
            dest=_names(c for c in best if c.destructs and not c.shape.is_elimination and not c.introduces),
            elim=_names(c for c in best if c.destructs and c.shape.is_elimination),
        )

    def instantiated(self, count: int) -> list[str]:
        found = (
            f"{choice.fact.name}[of {' '.join(map(self.text, values))}]" if values else choice.fact.name
            for choice in self.own[:12]
            for values in islice(dict.fromkeys(self.instances(choice.shape)), 4)
        )
        return list(islice(found, count))


def _names(choices: Iterable[Choice], count: int | None = None) -> list[str]:
    return [choice.fact.name for choice in islice(choices, count)]


def _unfoldings(definitions: Iterable[Definition]) -> list[str]:
    equational = (d for d in definitions if d.defined_by not in (DefinedBy.INDUCTIVE, DefinedBy.COINDUCTIVE))
    safe = (d for d in equational if not d.is_simp and all(shape_of(clause).redex for clause in d.clauses))
    return list(dict.fromkeys(definition.unfold for definition in safe if definition.unfold))


def _may_unify(view: View, pattern: Term, term: Term) -> bool:
    left, right = head_name(pattern), head_name(term)
    if left is None or right is None:
        return True
    if left != right:
        return view.context.definition(left) is not None or view.context.definition(right) is not None
    return all(_may_unify(view, p, t) for p, t in zip(strip_app(pattern)[1], strip_app(term)[1], strict=False))


def _apply(method: Method | str, using: Iterable[str] = ()) -> Steps:
    facts = " ".join(using)
    return (*([f"using {facts}"] if facts else []), apply_step(str(method)))


Attempts = Iterator[Steps]


def _simplify(view: View) -> Attempts:
    yield _apply("auto")


def _split(view: View) -> Attempts:
    yield _apply(Method("auto", simp=view.lets, split=view.splits))


def _unfold(view: View) -> Attempts:
    for unfoldings in (view.unfoldings, view.deeper_unfoldings):
        yield _apply(Method("auto", simp=[*view.lets, *unfoldings], split=view.splits))


def _rewrite(view: View) -> Attempts:
    for facts in (view.rewrites(6), view.rewrites(12, matching=False)):
        yield _apply(Method("auto", simp=[*view.lets, *facts], split=view.splits))


def _rules(view: View) -> Attempts:
    yield _apply(view.rules(8))
    yield _apply(view.rules(8).named("fastforce"))


def _everything(view: View) -> Attempts:
    facts = [*view.lets, *view.deeper_unfoldings, *view.rewrites(12, matching=False)]
    yield _apply(Method("auto", simp=facts, split=view.splits, intro=view.introductions))
    yield _apply(view.rules(12).named("fastforce").with_simp(view.unfoldings))


def _search(view: View) -> Attempts:
    yield _apply(Method("fastforce", simp=view.lets, split=view.splits))
    yield _apply("force")


def _blast(view: View) -> Attempts:
    rules = view.rules(10)
    yield _apply(Method("blast", intro=rules.intro, dest=rules.dest, elim=rules.elim))


def _one_fact(view: View) -> Attempts:
    for choice in view.own[:5]:
        yield _apply(Method("fastforce", simp=view.lets, split=view.splits), [choice.fact.name])


def _instances(view: View) -> Attempts:
    for count in (3, 10):
        if facts := view.instantiated(count):
            yield _apply(Method("auto", simp=view.lets, split=view.splits), facts)


def _algebra(view: View) -> Attempts:
    if any(name.rpartition(".")[2] in _ARITHMETIC for name in view.constants):
        yield _apply(Method("auto", simp=["algebra_simps", *view.rewrites(4)]))
        yield _apply(Method("simp", simp=["ac_simps"]))


def _arithmetic(view: View) -> Attempts:
    if any(name.startswith(("Groups.", "Orderings.", "Nat.")) for name in view.constants):
        yield _apply("linarith")
        if head_name(view.subgoal.conclusion) == EX or any(name.startswith("Rings.") for name in view.constants):
            yield _apply("presburger")


def _library_rewrites(view: View, count: int) -> list[str]:
    return _names((c for c in view.library if c.rewrites and dest_eq(c.shape.conclusion)), count)


def _uncover(view: View) -> Attempts:
    """What the best library equation uncovers may need the user's lemmas, which do not match yet."""
    for name in _library_rewrites(view, 1):
        yield _apply(Method("fastforce", simp=[name, *view.rewrites(6, matching=False)]))


def _library(view: View) -> Attempts:
    rewrites = _library_rewrites(view, 8)
    definitions = _unfoldings(d for d in view.definitions if d.origin is Origin.LIBRARY)
    for facts in (rewrites[:3], definitions, *([name] for name in rewrites)):
        if facts:
            yield _apply(Method("auto", simp=[*facts, *view.rewrites(3)]))


def _library_rules(view: View) -> Attempts:
    intro = _names((c for c in view.library if c.introduces and c.shape.premises), 6)
    dest = _names((c for c in view.library if c.destructs and not c.shape.is_elimination), 4)
    own = view.rules(6)
    if intro:
        yield _apply(Method("fastforce", simp=own.simp, intro=[*own.intro, *intro], dest=own.dest))
    if dest:
        yield _apply(Method("fastforce", simp=own.simp, intro=own.intro, dest=[*own.dest, *dest]))


def _metis(view: View) -> Attempts:
    for own, library in ((4, 0), (12, 0), (6, 8)):
        facts = [*_names(view.own, own), *view.introductions, *_names(view.library if library else (), library)]
        yield _apply(" ".join(["metis", *facts]))


def _cases(view: View) -> Attempts:
    for term in blocking_terms(view)[:3]:
        yield _apply(f"cases {view.text(term)}")


def _clause_cases(view: View) -> Attempts:
    """One case for each clause, which saves nested splits when the patterns are deep."""
    for definition in view.own_definitions:
        if definition.defined_by is not DefinedBy.FUN or not definition.case_rules or len(definition.clauses) < 3:
            continue
        sides = dest_eq(dest_rule(definition.clauses[0]).conclusion)
        arity = len(strip_app(sides[0])[1]) if sides else 0
        for call in view.applications[definition.name][:2]:
            args = strip_app(call)[1][definition.parameters : arity]
            if not call.loose and args and any(blockers_of(view.context, definition, call)):
                together = ", ".join(map(view.state.show, args))
                text = quote(f"({together})" if len(args) > 1 else together)
                yield _apply(f"cases {text} rule: {definition.case_rules[0].name}")


def _invert(view: View) -> Attempts:
    own = _names((c for c in view.own if c.destructs and c.shape.is_elimination), 2)
    for rule in (*own, *view.inversions[:2]):
        yield _apply(f"erule {rule}")


def _backward(view: View) -> Attempts:
    goal = view.subgoal.conclusion
    for name in _names(
        (c for c in view.own if c.shape.premises and c.introduces and fits(c.shape.conclusion, goal, {})), 2
    ):
        yield _apply(f"rule {name}")


def _step_once(view: View) -> Attempts:
    """Unfold a function whose clause would loop in the simplifier, once."""
    for definition in view.own_definitions:
        if definition.defined_by is DefinedBy.FUN and not all(shape_of(c).redex for c in definition.clauses):
            rest = _apply(f"auto simp del: {definition.unfold}")
            yield (*_apply(f"subst {definition.unfold}"), *rest)
            yield rest


def _terminate(view: View) -> Attempts:
    if "Wellfounded.accp" in view.constants:
        yield from map(_apply, ("lexicographic_order", "size_change"))


@dataclass(frozen=True, slots=True)
class Move:
    """`seconds` limits an attempt. With a `toll`, subgoals that an attempt leaves are searched, at that extra cost."""

    attempts: Callable[[View], Attempts]
    stage: Stage
    seconds: float
    toll: float | None = None
    leaves: Stage = Stage.SIMPLIFIED
    reversible: bool = True


MOVES = {
    "simplify": Move(_simplify, Stage.FRESH, 0.5, toll=0),
    "split": Move(_split, Stage.ANY, 0.4, toll=0.3),
    "unfold": Move(_unfold, Stage.ANY, 0.3, toll=1),
    "rewrite": Move(_rewrite, Stage.ANY, 0.3, toll=1),
    "rules": Move(_rules, Stage.ANY, 0.3),
    "everything": Move(_everything, Stage.ANY, 0.4),
    "search": Move(_search, Stage.ANY, 0.25),
    "blast": Move(_blast, Stage.ANY, 0.2),
    "one_fact": Move(_one_fact, Stage.SIMPLIFIED, 0.2),
    "instances": Move(_instances, Stage.ANY, 0.3, toll=3),
    "algebra": Move(_algebra, Stage.SIMPLIFIED, 0.3),
    "arithmetic": Move(_arithmetic, Stage.SIMPLIFIED, 0.2),
    "uncover": Move(_uncover, Stage.SIMPLIFIED, 0.5),
    "library": Move(_library, Stage.SIMPLIFIED, 0.2),
    "library_rules": Move(_library_rules, Stage.SIMPLIFIED, 0.2),
    "metis": Move(_metis, Stage.SIMPLIFIED, 0.4),
    "cases": Move(_cases, Stage.SIMPLIFIED, 0.3, toll=1.5, leaves=Stage.FRESH),
    "clause_cases": Move(_clause_cases, Stage.SIMPLIFIED, 0.3, toll=1.5, leaves=Stage.FRESH),
    "invert": Move(_invert, Stage.SIMPLIFIED, 0.3, toll=1.5, leaves=Stage.FRESH, reversible=False),
    "backward": Move(_backward, Stage.SIMPLIFIED, 0.2, toll=2.5, leaves=Stage.FRESH, reversible=False),
    "terminate": Move(_terminate, Stage.FRESH, 0.8),
    "step_once": Move(_step_once, Stage.FRESH, 0.3, toll=1),
}
