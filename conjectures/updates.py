"""What a lookup sees after an update: the new entry at its key, and elsewhere what it saw before.

    has (add k t) j = (j = k | has t j)        get (put k v t) j = (if j = k then Some v else get t j)

Testing has to choose among the new entries.
"""

from __future__ import annotations

from collections.abc import Collection, Iterator, Sequence
from itertools import product

from conjectures.signature import constructors_at
from conjectures.statements import canonical
from hol.backend import Context
from hol.logic import IF, mk_conj, mk_disj, mk_eq, mk_not
from hol.terms import App, Const, Free, Term, head_name, mk_app, subterms, type_of
from hol.types import BOOL, is_fun, mk_fun, strip_fun


def update_laws(term: Term, own: Collection[str], context: Context) -> Iterator[tuple[Term, Const]]:
    """For each lookup in `term` that is applied to an update, both among the `own` functions. Each with the update."""
    for lookup in subterms(term):
        if isinstance(lookup, App) and head_name(lookup) in own and len(lookup.args) == 2 and not lookup.loose:
            for place, update in enumerate(lookup.args):
                if isinstance(update, App) and isinstance(update.head, Const) and update.head.name in own:
                    yield from ((canonical(law), update.head) for law in _laws(lookup, place, update, context))


def _laws(lookup: App, place: int, update: App, context: Context) -> Iterator[Term]:
    asked, result = Free("asked.", type_of(lookup.args[1 - place])), type_of(lookup)
    given = [Free(f"given{number}.", type_of(own)) for number, own in enumerate(update.args)]

    def seen_in(table: Term) -> Term:
        return mk_app(lookup.head, [table, asked][:: -1 if place else 1])

    tables = [own for own in given if own.type is type_of(update) and not is_fun(result)]
    for table, key in product(tables, (own for own in given if own.type is asked.type)):
        after, before, is_hit = seen_in(mk_app(update.head, given)), seen_in(table), mk_eq(asked, key)
        if result is BOOL:
            yield from (mk_eq(after, own) for own in (mk_disj([is_hit, before]), mk_conj([mk_not(is_hit), before])))
        else:
            choice = Const(IF, mk_fun([BOOL, result, result], result))
            entries = _entries(before, given, context)
            yield from (mk_eq(after, mk_app(choice, [is_hit, entry, before])) for entry in entries)


def _entries(before: Term, given: Sequence[Free], context: Context) -> Iterator[Term]:
    parts: list[Term] = [*given, before]
    yield from (own for own in given if own.type is type_of(before))
    for constructor in constructors_at(context, type_of(before)):
        fields = ([own for own in parts if type_of(own) is field] for field in strip_fun(constructor.type)[0])
        yield from (mk_app(constructor, chosen) for chosen in product(*fields))
