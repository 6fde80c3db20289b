"""One call of the `induct` method: its terms, its arbitrary variables and its rule."""

from __future__ import annotations

from dataclasses import dataclass
from pathlib import Path

from hol.backend import State
from hol.definitions import Fact
from hol.errors import InputError, Rejected
from hol.scanner import Token, TokenKind, quote, scan
from hol.source import Source
from hol.terms import Free, Term

METHODS = ("induct", "induction", "induct_tac")


@dataclass(frozen=True, slots=True)
class Induction:
    """`groups` has the terms for each conclusion: more than one group means `and`. None stands for `_`.

    If it `is_tactic`, the method is `induct_tac`, which has no arbitrary variables.
    """

    groups: tuple[tuple[Term | None, ...], ...]
    arbitrary: tuple[Free, ...] = ()
    rule: Fact | None = None
    is_tactic: bool = False

    @property
    def terms(self) -> tuple[Term, ...]:
        return tuple(term for group in self.groups for term in group if term is not None)

    def text(self, state: State) -> str:
        def word(term: Term | None) -> str:
            return "_" if term is None else quote(term.name if isinstance(term, Free) else state.show(term))

        method = "induct_tac" if self.is_tactic else "induct"
        words = [method, " and ".join(" ".join(map(word, group)) for group in self.groups)]
        if self.arbitrary:
            apart = [[own for own in self.arbitrary if own not in group] for group in self.groups]
            lists = (" ".join(map(word, own)) for own in (apart if apart[1:] else [self.arbitrary]))
            words += ["arbitrary:", " and ".join(lists).strip()]
        if self.rule:
            words += ["rule:", self.rule.name]
        return " ".join(filter(None, words))


def leading_induction(method: str) -> str | None:
    """The call of an induction method with which `method` begins, without what follows `;` or `,`."""
    tokens = scan(Source(Path("method"), method))
    first = next((i for i, token in enumerate(tokens) if token.text != "("), None)
    if first is None or tokens[first].text not in METHODS:
        return None
    depth, last = 0, first
    for index in range(first + 1, len(tokens) if first else 1):
        symbol = tokens[index].text if tokens[index].kind is TokenKind.SYMBOL else ""
        depth += (symbol in ("(", "[")) - (symbol in (")", "]"))
        if depth < 0 or (depth == 0 and symbol in (";", ",", "|")):
            break
        last = index
    return method[tokens[first].start : tokens[last].end]


def read_induction(call: str, state: State) -> Induction:
    """Raises `InputError`, without a place, if `call` makes no sense at `state`."""
    text = leading_induction(f"({call})")
    if text is None:
        raise InputError(f"`{call}` is not a call of induct, induction or induct_tac")
    sections: dict[str, list[Token]] = {"": []}
    tokens, section = scan(Source(Path("method"), text.replace("(no_simp)", "")))[1:], ""
    for token, following in zip(tokens, [*tokens[1:], None], strict=False):
        if following and following.text == ":" and token.kind is TokenKind.WORD:
            section = token.text
        elif token.text != ":" and not (following and following.text in ("\\<equiv>", "==")):
            sections.setdefault(section, []).append(token)
    try:
        groups: list[list[Term | None]] = [[]]
        for token in sections[""]:
            if token.kind is TokenKind.WORD and token.text == "and":
                groups.append([])
            elif token.kind is not TokenKind.SYMBOL or token.text == "_":
                groups[-1].append(None if token.text == "_" else state.read_term(token.text))
        names = (token.text for token in sections.get("arbitrary", []) if token.text != "and")
        arbitrary = [state.read_term(name) for name in dict.fromkeys(names)]
    except Rejected as error:
        raise InputError(f"cannot read `{call}`: {error}") from error
    rules = state.context.fact(sections["rule"][0].text) if sections.get("rule") else None
    if rules is not None and not rules:
        raise InputError(f"there is no rule `{sections['rule'][0].text}`")
    variables = tuple(variable for variable in arbitrary if isinstance(variable, Free))
    return Induction(tuple(tuple(group) for group in groups if group), variables, rules[0] if rules else None)
