"""The inductions in the proofs above the goal, the nearest first.

People prove like things in like ways and under the same names, one after another. So nearness is the share of rare
words, of constants and variables alike, that a statement has in common with the goal, and the last few count more.
"""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Iterable, Sequence

from hol.precedents import Precedent, WrittenInduction
from hol.terms import Const, Free, Term
from hol.types import base_name

_RECENCY_GAIN, _RECENCY_PROOFS = 0.5, 4


def nearest_inductions(precedents: Sequence[Precedent], terms: Iterable[Term]) -> list[WrittenInduction]:
    inducting = [precedent for precedent in precedents if precedent.inductions]
    words = {base_name(term.name) for term in terms if isinstance(term, Const | Free)}
    frequency = Counter(word for precedent in inducting for word in precedent.words & words)
    rarity = {word: math.log(1 + len(inducting) / count) for word, count in frequency.items()}
    nearness = {}
    for age, precedent in enumerate(reversed(inducting)):
        if shared := math.fsum(rarity[word] for word in precedent.words & words):
            recency = 1 + _RECENCY_GAIN * math.exp(-age / _RECENCY_PROOFS)
            nearness[precedent] = recency * shared / math.sqrt(len(precedent.words))
    return [precedent.inductions[0] for precedent in sorted(nearness, key=lambda own: -nearness[own])]
