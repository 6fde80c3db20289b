"""The symbols that tie a fact to a subgoal: constants, and the functions that a locale or a proof has fixed."""

from __future__ import annotations

from hol.caching import term_cache
from hol.logic import LOGICAL
from hol.terms import App, Free, Term, constants, frees, head_name, strip_app
from hol.types import is_fun

_FIXED = "fixed "  # no constant's name has a space


def constant_names(term: Term) -> frozenset[str]:
    """For a conjecture, whose free variables are general."""
    return frozenset(c.name for c in constants(term) if c.name not in LOGICAL and not c.name.isdecimal())


def symbols(term: Term) -> frozenset[str]:
    return constant_names(term).union(_FIXED + variable.name for variable in frees(term) if is_fun(variable.type))


# For the facts and the goal, which every subgoal asks about. It would keep a subgoal alive after its search.
cached_symbols = term_cache(8192)(symbols)


def is_constant(symbol: str) -> bool:
    return not symbol.startswith(_FIXED)


def head_symbol(term: Term) -> str | None:
    head = strip_app(term)[0]
    return _FIXED + head.name if isinstance(head, Free) and is_fun(head.type) else head_name(head)


def is_rigid(term: Term) -> bool:
    name = head_symbol(term)
    return name is not None and name not in LOGICAL


def is_specific(formula: Term) -> bool:
    return is_rigid(formula) or (isinstance(formula, App) and any(map(is_specific, formula.args)))
