"""Which facts a call has no use for, as far as the back end can tell from the derivation, with no second run."""

from __future__ import annotations

from collections.abc import Iterable, Sequence

from hol.backend import State
from hol.script import Steps, apply_step, method_of
from proof_search.methods import Method, read_method, split_facts

_NOT_DERIVED_FROM = ("simp del", "split del")  # these take a rule away


def method_in(step: str) -> Method | None:
    text = method_of(step)
    return read_method(text.removesuffix("[1]")) if text else None


def facts_in(step: str) -> list[str]:
    """Those that could be left out."""
    words = _words(step)
    if method := method_in(step):
        return list(dict.fromkeys(fact for _, fact in method.cited))
    is_list = words[0] in ("using", "metis") and not any(word.startswith("(") for word in words)
    return list(dict.fromkeys(words[1:])) if is_list else []


def name_of(fact: str) -> str:
    """Without its selection and attributes."""
    return fact.partition("[")[0].partition("(")[0]


def _words(step: str) -> list[str]:
    return split_facts(step.removeprefix("apply (").removesuffix(")") if step.startswith("apply (") else step)


def without(step: str, dropped: Sequence[str]) -> str:
    """Empty if nothing is left of the step."""
    if set(dropped).isdisjoint(facts_in(step)):
        return step
    if method := method_in(step):
        return apply_step(str(method.without(dropped))) + "[1]" * step.endswith("[1]")
    words = [word for word in _words(step) if word not in dropped]
    return apply_step(" ".join(words)) if words[0] == "metis" else " ".join(words) * (len(words) > 1)


def usage_of(steps: Iterable[str], after: State) -> dict[str, bool]:
    """Of the facts of `steps`, which led to `after`. A fact of which that is not known is left out."""
    names: dict[str, str] = {}
    for step in steps:
        method = method_in(step)
        deleted = [fact for role, fact in method.cited if role in _NOT_DERIVED_FROM] if method else []
        names |= {fact: name_of(fact) for fact in facts_in(step) if fact not in deleted}
    known = after.has_used(list(dict.fromkeys(names.values()))) if names else {}
    return {fact: known[name] for fact, name in names.items() if name in known}


def thinned(steps: Steps, after: State) -> Steps:
    """They nearly always do the same, but have not been run."""
    unused = [fact for fact, is_used in usage_of(steps, after).items() if not is_used]
    return tuple(filter(None, (without(step, unused) for step in steps)))
