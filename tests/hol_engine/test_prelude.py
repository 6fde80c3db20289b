"""The prelude is trusted when it is loaded, so it is checked here: by the engine, and against Isabelle."""

import pytest

from hol.deadline import Deadline
from hol.definitions import Origin
from hol.outline import Selection
from hol.source import read_source
from hol.terms import Free, schematics, subst_types, substitute, subterms
from hol.types import TypeVar, type_vars
from hol_engine.confirmation import replay
from hol_engine.cursor import Cursor
from hol_engine.environment import Environment
from hol_engine.library import library, prelude_builder, read_prelude
from hol_engine.library import prelude as main_prelude
from hol_engine.scope import CONSTANTS, FACT_ORDER, FACTS, Constant, Scope, access_names
from hol_engine.tables import LIBRARIES, main_table
from hol_engine.theory.statements import read_statement


@pytest.fixture(scope="module", params=["Main", *LIBRARIES])
def prelude(request):
    builder = prelude_builder(request.param)
    return builder, list(read_prelude(builder))


@pytest.fixture
def in_isabelle(prelude, isabelle, theory_file):
    path = theory_file("lemma True sorry", imports=f'"{prelude[0].theory}"')
    return isabelle.load(read_source(path), Selection()).goals[0].state()


def test_the_engine_proves_every_lemma_that_is_no_axiom(prelude):
    lemmas = [
        (block, site)
        for _, block, site in prelude[1]
        if block.head.keyword == "lemma" and block.commands[1].keyword != "sorry"
    ]
    failed = []
    for block, site in lemmas:
        statement = read_statement(Cursor(block.head.arguments), Environment(site.scope), is_local=False)[1]
        failed += [] if replay(statement.proof(), block.commands[1:], Deadline(60)) == frozenset() else [block.name]
    assert failed == [] and (len(lemmas) > 140 or prelude[0].theory != "Main")


def fixed(statement):
    statement = substitute(
        statement, {v: Free("v" + "".join(filter(str.isalnum, v.name)), v.type) for v in schematics(statement)}
    )
    variables = {v for term in subterms(statement) if hasattr(term, "type") for v in type_vars(term.type)}
    return subst_types(statement, {v: TypeVar(v.name.lstrip("?"), v.sort) for v in variables})


@pytest.mark.isabelle
def test_isabelle_confirms_each_statement_and_name(prelude, in_isabelle):
    """A simp rule whose name starts with `unnamed_` is one that Isabelle has under no name of its own."""
    state, problems = in_isabelle, []
    own, kept = (Scope.of_whole([table]) for table in (prelude[0].table, library(prelude[0].theory) or main_prelude()))

    def meaning_of(spelling):
        return getattr(kept.get(FACTS, spelling), "name", None)

    for named in own.all(FACT_ORDER, Origin.LIBRARY):
        name = next(iter(spellings := [n for n in access_names(named.name) if meaning_of(n) == named.name]), None)
        if len({tuple(fact.statement for fact in state.context.fact(n)) for n in spellings}) > 1:
            problems.append(f"several facts among {spellings}")
        is_anonymous = "unnamed_" in named.name
        if name is None and named.is_stated and not is_anonymous:
            problems.append(f"no fact {named.name}")
        for theorem in (
            ()
            if named.name.endswith((".induct", "exhaust", "split", "splits", "split_asm", "cases"))
            else named.theorems
        ):
            goal = state.open_lemma(fixed(theorem.statement))
            methods = (
                ["simp"]
                if is_anonymous
                else [f"rule {name}; assumption", f"simp add: {name}", f"metis {name}", "simp", "arith"]
            )
            afters = (Deadline().attempt(20, lambda limit, m=method, g=goal: g.apply(m, limit)) for method in methods)
            if not any(after is not None and after.solved for after in afters):
                problems.append(f"not shown {named.name}: {theorem.statement}")
    assert not problems, "\n".join(problems)


@pytest.mark.isabelle
def test_constants_have_isabelles_names_and_types(prelude, in_isabelle):
    state, problems = in_isabelle, []
    table = prelude[0].table.entries
    constants = {
        value
        for (kind, _), own in table.items()
        if kind == CONSTANTS.name
        for _, value in own
        if isinstance(value, Constant)
    }
    for constant in (c for c in constants if c.expansion is None and not c.name.startswith("Pure.")):
        try:
            found = state.read_term(constant.name)
        except Exception as error:
            found = error
        problems += [] if getattr(found, "name", None) == constant.name else [(constant.name, found)]
    assert problems == []
    names = sorted(filter(str.isidentifier, main_table().constants - {"_"}))[::25]
    assert [name for name in names if isinstance(state.read_term(name), Free)] == []
