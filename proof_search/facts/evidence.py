"""What speaks for or against citing a candidate at a subgoal, as named numbers for `proof_search.facts.adviser`."""

from __future__ import annotations

import math
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass

from hol.logic import dest_eq
from hol.terms import Term, Var, frees
from proof_search.facts.adviser import Evidence
from proof_search.facts.experience import features_of_lemma
from proof_search.facts.pool import Candidate, FactPool
from proof_search.facts.shapes import Shape, fits
from proof_search.facts.situation import Situation
from proof_search.facts.vocabulary import cached_symbols, head_symbol, is_specific

ROLES = ("simp", "intro", "dest", "elim")

_MOST_MATCHES = 3  # of one pattern, whose conditions are looked at
_UNKNOWN_HABIT = 0.5  # in proofs, so that one use is no rule yet

_Values = dict[Var, Term]


@dataclass(frozen=True, slots=True)
class Match:
    """How one theorem fits a subgoal."""

    rewrites: bool
    introduces: bool
    destructs: bool
    evidence: Evidence


def _matches(pattern: Term, terms: Iterable[Term]) -> Iterator[tuple[Term, _Values]]:
    for term in terms:
        values: _Values = {}
        if fits(pattern, term, values):
            yield term, values


def _share_met(here: Situation, conditions: Sequence[Term], matches: Sequence[tuple[Term, _Values]]) -> float:
    """Of the conditions, under the best match: those that are assumed as they stand."""

    def met(values: _Values) -> int:
        return sum(any(fits(condition, own, dict(values)) for own in here.assumptions) for condition in conditions)

    return max(met(values) for _, values in matches[:_MOST_MATCHES]) / len(conditions) if conditions else 1


def _as_rewrite(here: Situation, shape: Shape) -> Evidence:
    if shape.redex is None:
        return {}
    head = head_symbol(shape.redex) or ""
    if matches := list(_matches(shape.redex, here.applications.get(head, ()))):
        return {
            "rewrites": 1,
            "rewrites the conclusion": matches[0][0] in here.in_conclusion,
            "rewrites, conditions met": _share_met(here, shape.premises, matches),
            "rewrites, size": math.log(shape.redex.size),
            "rewrites, rarity": math.log1p(sum(map(here.pool.weight, cached_symbols(shape.redex)))),
        }
    return {
        "rewrites ahead": any(fits(shape.redex, term, {}) for term in here.nearby_applications.get(head, ())),
        "redex at hand": cached_symbols(shape.redex) <= here.constants,
        "redex near": cached_symbols(shape.redex) <= here.near_or_present,
    }


def _as_rule(here: Situation, shape: Shape) -> Evidence:
    evidence: Evidence = {}
    if is_specific(shape.conclusion) and (matches := list(_matches(shape.conclusion, here.conclusions))):
        evidence["introduces"] = 1
        evidence["introduces the conclusion"] = matches[0][0] is here.subgoal.conclusion
        evidence["introduces, conditions met"] = _share_met(here, shape.premises, matches)
        evidence["introduces, size"] = math.log(shape.conclusion.size)
    major, *others = shape.premises or [None]
    if major and is_specific(major) and (matches := list(_matches(major, here.assumptions))):
        evidence["destructs"] = 1
        evidence["destructs, conditions met"] = _share_met(here, list(filter(None, others)), matches)
        evidence["destructs, size"] = math.log(major.size)
        evidence["destructs to the point"] = cached_symbols(shape.conclusion) <= here.constants
    return evidence


def match_of(here: Situation, shape: Shape) -> Match:
    weight = here.pool.weight
    absent = shape.constants - here.constants
    present = sum(map(weight, shape.constants & here.constants))
    near, far = sum(map(weight, absent & here.nearby_constants)), sum(map(weight, absent - here.nearby_constants))
    evidence = {
        "present": present / (present + near + far + 2),
        "present or near": (present + near) / (present + near + far + 2),
        "all present": not absent,
        "none far": not far,
        "triggered": any(map(here.has_instance_of, shape.triggers)),
        "conditions at hand": all(cached_symbols(premise) <= here.constants for premise in shape.premises),
        **_as_rewrite(here, shape),
        **_as_rule(here, shape),
    }
    return Match("rewrites" in evidence, "introduces" in evidence, "destructs" in evidence, evidence)


def _of_form(candidate: Candidate) -> Evidence:
    shape = candidate.shapes[0]
    return {
        candidate.kind: 1,
        "library": candidate.is_library,
        "declared": all(fact.is_simp for fact in candidate.facts),
        "members": math.log(len(candidate.facts)),
        "conditions": math.log1p(len(shape.premises)),
        "equation": dest_eq(shape.conclusion) is not None,
        "elimination": shape.is_elimination,
        "loops": all(own.redex is None for own in candidate.shapes),
        "size": math.log(candidate.facts[0].statement.size) / 2,
    }


def _of_history(pool: FactPool, candidate: Candidate) -> Evidence:
    uses = pool.experience.uses_of(candidate.key)
    evidence: Evidence = {"used": math.log1p(len(uses)), "voted for the goal": pool.votes.get(candidate.key, 0) ** 0.5}
    if uses:
        evidence["used lately"] = 1 / math.sqrt(1 + uses[-1][0])
        evidence |= {f"used as {role}": sum(role in roles for _, roles in uses) / len(uses) for role in ROLES}
    if candidate.place is not None and candidate.kind == "lemma":
        evidence["recent"] = recency = 1 / math.sqrt(len(pool.lemmas) - candidate.place)
        evidence["recent and unused"] = recency * (not uses)
    shape = candidate.shapes[0]
    if subject := sorted(cached_symbols(shape.redex) if shape.redex else shape.constants):
        rarest = max(subject, key=pool.weight)
        using, about = pool.experience.habit(candidate.key, rarest)
        evidence["habit"] = math.sqrt(using / (about + _UNKNOWN_HABIT))
        evidence["done without"] = math.log1p(about - using)
        evidence["lemmas on it"] = math.log1p(pool.frequency[rarest]) / 2
    if pool.goal:
        evidence["like the goal"] = pool.experience.likeness(_features(candidate), features_of_lemma(pool.goal))
        evidence["of the goal"] = bool(subject) and cached_symbols(pool.goal).issuperset(subject)
    return evidence


def _features(candidate: Candidate) -> frozenset[str]:
    return features_of_lemma(candidate.facts[0].statement)


def evidence_for(here: Situation, candidate: Candidate, matches: Sequence[Match]) -> Evidence:
    """Each sign that depends on the theorem is taken from the one that shows it most."""
    pool = here.pool
    if candidate not in pool.backgrounds:
        popular = math.log1p(pool.adviser.popularity.get(candidate.key, 0)) / 2 * candidate.is_library
        pool.backgrounds[candidate] = {**_of_form(candidate), **_of_history(pool, candidate), "popular": popular}
    evidence = {**pool.backgrounds[candidate], **matches[0].evidence}
    for name, amount in (item for match in matches[1:] for item in match.evidence.items()):
        evidence[name] = max(amount, evidence.get(name, 0))
    evidence["voted"] = math.sqrt(here.votes.get(candidate.key, 0))
    evidence["like the subgoal"] = pool.experience.likeness(_features(candidate), here.features)
    evidence["size of the subgoal"] = math.log(here.subgoal.body.size) / 4
    if candidate.kind == "local":
        own = (variable for fact in candidate.facts for variable in frees(fact.statement))
        evidence["shares a variable"] = not set(frees(here.subgoal.body)).isdisjoint(own)
    return evidence
