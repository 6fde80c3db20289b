"""Statements that are in use are fetched once, and the others are forgotten."""

from collections import Counter
from types import SimpleNamespace

from isabelle_driver.service import StatementCache

LIBRARY = range(50)


def test_the_library_stays_while_theories_come_and_go():
    fetched = Counter()

    def request(words):
        fetched.update(numbers := [int(word) for word in words[2:]])
        return SimpleNamespace(value=[(number, f"fx{number} Nat.nat/0") for number in numbers])

    cache, state = StatementCache(), SimpleNamespace(name="1", channel=SimpleNamespace(request=request))
    for first in range(1000, 21_000, 1000):
        wanted = [*LIBRARY, *range(first, first + 1000)]
        statements = cache.fetch(state, wanted)
        assert [statements[number].name for number in wanted] == [f"x{number}" for number in wanted]
    assert set(fetched.values()) == {1}
    cache.fetch(state, [1000])
    assert fetched[1000] == 2
