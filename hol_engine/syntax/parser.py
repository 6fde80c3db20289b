"""Reads terms by precedence climbing, with Isabelle's priorities and the mixfix forms in scope."""

from __future__ import annotations

from collections.abc import Sequence

from hol.errors import Unsupported
from hol.types import Type, subst_type, type_vars
from hol_engine import names
from hol_engine.scope import NOTATION, Gap, Mixfix, Scope
from hol_engine.scope import unsupported as unsupported
from hol_engine.syntax import binders, brackets
from hol_engine.syntax.stream import ATOMIC as ATOMIC
from hol_engine.syntax.stream import CLOSING, Stream, TermStream
from hol_engine.syntax.stream import DEEPEST as DEEPEST
from hol_engine.syntax.trees import ANY_TYPE as ANY_TYPE
from hol_engine.syntax.trees import Apply, Fixed, Refused, Tree, Typed, Word, call
from hol_engine.syntax.type_parser import read_type

UPDATED = 900  # the priority of `f(x := y)` and its like
_TYPED = 3
_BAR = "\\<bar>"


def parse_term(text: str, scope: Scope) -> Tree:
    parser = _Parser(text, scope)
    return parser.whole(parser.term)


def parse_type(text: str, scope: Scope) -> Type:
    stream = Stream(text, scope)
    type_ = stream.whole(lambda: read_type(stream))
    sorted_ones = {variable.name: variable for variable in type_vars(type_) if variable.sort}
    return subst_type(type_, {variable: sorted_ones.get(variable.name, variable) for variable in type_vars(type_)})


class _Parser(TermStream):
    _is_between_bars = False

    def term(self, least: int = 0) -> Tree:
        depth = self.depth
        self.descend()
        left, priority = self._operand(least)
        if priority < least:
            raise Unsupported("a term that lacks brackets")
        while found := self._continued(left, priority, least):
            left, priority = found
            self.descend()
        self.depth = depth
        return left

    def _continued(self, left: Tree, priority: int, least: int) -> tuple[Tree, int] | None:
        if least <= _TYPED < priority and self.accept("::"):
            return Typed(left, read_type(self)), _TYPED
        if least < ATOMIC and priority >= ATOMIC - 1 and self._starts_argument():
            arguments = []
            while self._starts_argument():
                arguments.append(self.term(ATOMIC))
            return Apply(left, tuple(arguments)), ATOMIC - 1
        takes_update = priority >= (UPDATED if self.at() in brackets.RECORD_BRACKETS else ATOMIC)
        if least <= UPDATED and takes_update and brackets.is_update(self):
            return brackets.updated(self, left), UPDATED
        fitting = [
            f for f in self._forms() if isinstance(f.parts[0], int) and f.priority >= least and priority >= f.parts[0]
        ]
        is_applied = fitting and (self.at(1) != ")" or len(fitting[0].parts) == 2)
        return self._first_fitting(fitting, left) if is_applied else None

    def _forms(self) -> list[Mixfix]:
        """Those that go on with the next delimiter, the newest first."""
        forms = [form for form in self.scope.all(NOTATION, self.at())[::-1] if self._may_apply(form)]
        if forms and isinstance(forms[0], Gap):
            raise unsupported(f"`{self.at()}`", forms[0])
        return [form for form in forms if isinstance(form, Mixfix)]

    def _may_apply(self, form: Mixfix | Gap) -> bool:
        if isinstance(form, Mixfix):
            return True
        rest = "".join(token.text for token in self.tokens[self.index :])
        return all(delimiter in rest for delimiter in form.delimiters)

    def _first_fitting(self, forms: Sequence[Mixfix], left: Tree | None) -> tuple[Tree, int] | None:
        """Two forms that both fit the same text would need types to tell apart, so that is refused."""
        start, depth, readings = self.index, self.depth, []
        for form in forms:
            try:
                arguments = [] if left is None else [left]
                for part in form.parts[len(arguments) :]:
                    if isinstance(part, str):
                        self.expect(part)
                    else:
                        arguments.append(self.term(part))
                readings.append((self.index, call(form.constant, *arguments), form.priority))
            except (Unsupported, Refused):
                if len(forms) == 1 and len(form.parts) <= 3:
                    raise
            self.index, self.depth = start, depth
        if not readings:
            return None
        end, tree, priority = max(readings, key=lambda reading: reading[0])
        if any(other_end == end and other != tree for other_end, other, _ in readings):
            raise Unsupported(f"`{self.at()}`, which has two meanings")
        self.index = end
        return tree, priority

    def _starts_argument(self) -> bool:
        if self.next.kind in ("name", "number", "string") or self.at() in ("_", "CHR"):
            return True
        if self.at() == _BAR:
            return not self._is_between_bars
        if self.at() in CLOSING:
            return not brackets.is_update(self)
        return any(isinstance(form.parts[0], str) and form.priority == ATOMIC for form in self._forms())

    def _operand(self, least: int) -> tuple[Tree, int]:
        if self.next.kind in ("name", "number") or self.at() == "_":
            return Word(self.take()), ATOMIC
        if self.next.kind == "string":
            return brackets.string(self), ATOMIC
        prefixes = [form for form in self._forms() if isinstance(form.parts[0], str)]
        if total := binders.big_operator(self):
            return total, binders.BINDER
        if found := prefixes and self._first_fitting(prefixes, None):
            return found
        if self.accept("CHR"):
            if self.next.kind != "string" or len(self.next.text) != len("''c''"):
                raise self.stuck()
            return brackets.character(self.take()[2]), ATOMIC
        if self.at() in (*CLOSING, _BAR):
            return self._section() or self._enclosed(), ATOMIC
        if least >= ATOMIC:
            raise self.stuck()
        return binders.open_ended(self)

    def _section(self) -> Tree | None:
        """An infix operator on its own, as in `(+)`."""
        if self.at() != "(" or not self.at(1) or self.at(2) != ")":
            return None
        self.take()
        infixes = {form.constant for form in self._forms() if len(form.parts) == 3 and form.parts[1] == self.at()}
        if len(infixes) > 1:
            raise Unsupported(f"`{self.at()}`, which has two meanings")
        self.index += 2 if infixes else -1
        return Fixed(infixes.pop()) if infixes else None

    def _enclosed(self) -> Tree:
        outside, self._is_between_bars = self._is_between_bars, self.at() == _BAR
        try:
            if not self.accept(_BAR):
                return brackets.bracketed(self)
            tree = call(names.ABS, self.term())
            self.expect(_BAR)
            return tree
        finally:
            self._is_between_bars = outside
