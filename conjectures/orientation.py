"""Turns proved equations so that, together with the definitions, they do not loop as rewrite rules.

The order is the lexicographic path order. Its precedence starts as the call graph, and each new rule may add to it
whatever keeps it free of cycles.
"""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Callable, Sequence

from hol.logic import LOGICAL, NOT, args_of, dest_eq, dest_rule, mk_eq, mk_rule
from hol.terms import App, Const, Free, Term, frees, strip_app, subterms


class Orientation:
    def __init__(self, calls: Sequence[tuple[str, str]], is_constructor: Callable[[Const], bool]) -> None:
        self._below: dict[str, set[str]] = defaultdict(set)
        for caller, callee in calls:
            self._below[caller].add(callee)
        self._is_constructor = is_constructor

    def as_rewrite_rule(self, statement: Term, commit: bool) -> Term | None:
        """`statement`, perhaps with its sides swapped; None if the simplifier should not have it."""
        rule = dest_rule(statement)
        sides = dest_eq(rule.conclusion)
        if sides is None:
            atom = (args_of(NOT, 1, rule.conclusion) or [rule.conclusion])[0]
            return statement if self._conditions_are_simpler(rule.premises, atom) else None
        if _permutes(*sides):
            return None if rule.premises else statement
        for left, right in sorted(
            (sides, sides[::-1]), key=lambda pair: (not _is_plain_call(pair[0]), not _distributes(*pair), -pair[0].size)
        ):
            added: list[tuple[str, str]] = []
            fits = self._is_greater(left, right, added) and self._conditions_are_simpler(rule.premises, left)
            for above, below in () if fits and commit else added:
                self._below[above].remove(below)
            if fits:
                return mk_rule(rule.premises, mk_eq(left, right))
        return None

    @staticmethod
    def _conditions_are_simpler(premises: Sequence[Term], left: Term) -> bool:
        def could_match(term: Term) -> bool:
            return isinstance(term, App) and isinstance(left, App) and term.head is left.head and term.size >= left.size

        own = set(frees(left))
        return isinstance(left, App) and all(
            own.issuperset(frees(p)) and not any(map(could_match, subterms(p))) for p in premises
        )

    def _is_greater(self, left: Term, right: Term, added: list[tuple[str, str]]) -> bool:
        if not set(frees(right)) <= set(frees(left)) or left is right or isinstance(left, Free):
            return False
        (f, xs), (g, ys) = strip_app(left), strip_app(right)
        if isinstance(right, Free) or right in subterms(left):
            return True
        if not isinstance(f, Const):
            return False
        if f is g:
            first = next((pair for pair in zip(xs, ys, strict=False) if pair[0] is not pair[1]), None)
            leads = first is not None and self._is_greater(*first, added)
        else:
            leads = not isinstance(g, Const) or self._precedes(f, g, added)
        return (leads and all(self._is_greater(left, y, added) for y in ys)) or any(
            self._is_greater(x, right, added) for x in xs
        )

    def _precedes(self, above: Const, below: Const, added: list[tuple[str, str]]) -> bool:
        if above.name in LOGICAL or below.name in LOGICAL:
            return above.name not in LOGICAL
        if self._is_constructor(above) or self._is_constructor(below):
            return not self._is_constructor(above)
        if self._reaches(below.name, above.name):
            return False
        if below.name not in self._below[above.name]:
            self._below[above.name].add(below.name)
            added.append((above.name, below.name))
        return True

    def _reaches(self, start: str, end: str) -> bool:
        """Written out, since importing a graph library takes longer than most searches do."""
        seen, pending = {start}, [start]
        while pending:
            new = self._below[pending.pop()] - seen
            seen |= new
            pending += new
        return end in seen


def _is_plain_call(term: Term) -> bool:
    return (
        isinstance(term, App)
        and all(isinstance(arg, Free) for arg in term.args)
        and len(set(term.args)) == len(term.args)
    )


def _distributes(left: Term, right: Term) -> bool:
    """The outer function of `left` moves inwards, onto several parts."""
    heads = [term.head for term in subterms(right) if isinstance(term, App)]
    return isinstance(left, App) and heads.count(left.head) > 1 and heads[0] is not left.head


def _permutes(left: Term, right: Term) -> bool:
    """The sides differ only in where their variables stand, which the simplifier orders by itself."""
    renaming: dict[Term, Term] = {}

    def alike(s: Term, t: Term) -> bool:
        if isinstance(s, App):
            return isinstance(t, App) and alike(s.fun, t.fun) and alike(s.arg, t.arg)
        return isinstance(t, Free) and renaming.setdefault(s, t) is t if isinstance(s, Free) else s is t

    return alike(left, right) and Counter(renaming.keys()) == Counter(renaming.values())
