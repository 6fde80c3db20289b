"""`Generalize` and `Conjecture`. Lemma discovery is imported only when it is reached, to keep start-up short."""

from __future__ import annotations

import re
from collections.abc import Sequence
from dataclasses import replace
from functools import reduce
from typing import TYPE_CHECKING

from hol.backend import Verdict
from hol.deadline import Deadline
from hol.logic import ALL, IMP, dest_rule, mk_binder, mk_connective, mk_rule
from hol.scanner import quote
from hol.script import Lemma, Steps, apply_step, focus_step
from hol.terms import Free, Term, frees, schematics, substitute
from proof_search.facts.relevance import FactPool, Relevance
from proof_search.shrinking import shrink
from strategies.atomic import advance, tester_of
from strategies.records import Progress, Run, Stream
from strategies.syntax import Step

if TYPE_CHECKING:
    from proof_search.lemmas.attempts import LemmaProver
    from proof_search.lemmas.search import Proved

_MOST_KNOWN = 12
_SHOWN_CONJECTURES = 3
_SECONDS_TO_SHRINK = 1.0


def generalize(_: Step, progress: Progress, run: Run) -> Stream:
    """Replaces the first subgoal by each more general one that passes testing."""
    from conjectures.top_down import generalisations

    state, tester = progress.state, tester_of(run.search)
    if state.solved:
        return

    def holds(statement: Term) -> bool:
        return tester.test(dest_rule(statement), run.deadline).verdict is Verdict.PASSED

    first = state.subgoals[0]
    whole = mk_rule(state.chained, first.body)
    for general in generalisations(whole, holds) if not first.params else ():
        if new := [variable for variable in frees(general) if variable not in frees(whole)]:
            rule = dest_rule(general)
            claim = reduce(
                lambda body, premise: mk_connective(IMP, premise, body), rule.premises[::-1], rule.conclusion
            )
            claim = reduce(lambda body, variable: mk_binder(ALL, variable, body), new[::-1], claim)
            steps = (apply_step(f"subgoal_tac {quote(state.show(claim))}"), "apply blast", "apply (intro allI impI)")
            for result in advance(progress, steps, run):
                focus = focus_step(param.name for param in result.state.subgoals[0].params)
                yield from advance(replace(result, focus=result.focus + 1), (focus,), run)


def conjecture(step: Step, progress: Progress, run: Run) -> Stream:
    from proof_search.lemmas.attempts import LemmaProver
    from proof_search.lemmas.search import LemmaSearch

    state, tester = progress.state, tester_of(run.search)
    if state.solved:
        yield progress
        return
    first = state.subgoals[0]
    choices = Relevance(FactPool(state.context), replace(first, premises=(*state.chained, *first.premises))).own
    known = [(c.fact.name, _with_free_variables(c.fact.statement)) for c in choices if not c.fact.is_simp][:_MOST_KNOWN]
    prover = LemmaProver(state, tester, run.search.heuristics)
    terms = [*state.chained, *(subgoal.body for subgoal in state.subgoals)]
    search = LemmaSearch(state.context, terms, prover, tester, known, run.search.faults)
    try:
        steps = search.prove(run.deadline, step.options["top_down"], step.options["bottom_up"])
    finally:
        run.search.conjectures[:] = search.promising[:_SHOWN_CONJECTURES]
    if steps is not None:
        steps, lemmas = _tidied(prover, steps, search.lemmas, run.deadline)
        if after := prover.start_of(None, search.lemmas).run("\n".join(steps), run.deadline):
            yield replace(progress.then(steps, after), lemmas=(*progress.lemmas, *lemmas))


def _with_free_variables(statement: Term) -> Term:
    return substitute(statement, {v: Free(v.name.lstrip("?"), v.type) for v in schematics(statement)})


def _tidied(
    prover: LemmaProver, steps: Steps, proved: Sequence[Proved], deadline: Deadline
) -> tuple[Steps, list[Lemma]]:
    """The shrunk steps, and the lemmas that they still use, each shrunk too, in the order in which they were proved."""

    def shrunk(own: Term | None, old: Steps) -> Steps:
        with deadline.within(min(_SECONDS_TO_SHRINK, deadline.remaining / 8)) as limit:
            return shrink(prover.start_of(own, proved), old, limit)

    steps = shrunk(None, steps)
    mentioned, lemmas = set(re.findall(r"[\w']+", " ".join(steps))), []
    for lemma in reversed(proved):
        if lemma.steps is not None and lemma.name in mentioned:
            text = prover.start_of(None, proved).show_statement(lemma.statement)
            lemmas.append(Lemma(lemma.name, text, shrunk(lemma.statement, lemma.steps)))
            mentioned.update(re.findall(r"[\w']+", " ".join(lemmas[-1].steps)))
    return steps, lemmas[::-1]
