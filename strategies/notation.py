"""The paper's notation for a strategy: `Ors [Auto_Solve, PThenOne [Dynamic (Induct), Auto_Solve]]`."""

from __future__ import annotations

import re

from strategies.syntax import DEEPEST, Place, Step, make_step

_TOKEN = re.compile(r'[A-Za-z_]\w*|[0-9]+(?:\.[0-9]+)?|"[^"]*"|<[^<>]*>|\S')
_CLOSING = {"[": "]", "(": ")"}


def parse_notation(text: str, place: Place) -> Step:
    tokens = _TOKEN.findall(text)[::-1]

    def item(depth: int) -> Step | float | str:
        if depth > DEEPEST:
            raise place.error(f"this is nested deeper than the limit of {DEEPEST}")
        token = tokens.pop() if tokens else ""
        if re.match("[0-9]", token):
            return float(token)
        if len(token) > 1 and token[0] in '"<':
            return token[1:-1].strip()
        if not re.match("[A-Za-z_]", token):
            raise place.error(f"expected a strategy, found {f'`{token}`' if token else 'the end of the text'}")
        items: list[Step | float | str] = []
        if tokens and tokens[-1] in _CLOSING:
            closing = _CLOSING[tokens.pop()]
            while tokens[-1:] != [closing]:
                items.append(item(depth + 1))
                if tokens[-1:] == [","]:  # the paper leaves some out
                    tokens.pop()
            tokens.pop()
        elif tokens and len(tokens[-1]) > 1 and tokens[-1][0] in '"<':
            items.append(item(depth + 1))
        return make_step(token, place, items)

    step = item(0)
    if tokens or not isinstance(step, Step):
        raise place.error(f"expected one strategy, found `{tokens[-1] if tokens else step}`")
    return step
