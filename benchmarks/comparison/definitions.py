"""Seeded random theories that stress derived facts, derived names and structured proofs."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from random import Random

_FIELDS = (
    "nat",
    "bool",
    "'a",
    "'a",
    "SELF",
    "SELF",
    "SELF",
    '"SELF list"',
    '"nat list"',
    '"\'a list"',
    '"SELF option"',
)
_CONSTRUCTORS = ("Aa", "Bb", "Cc", "Dd")
_DERIVED = (
    *("rec_t", "case_t", "size_t", "map_t", "set_t", "pred_t", "rel_t", "is_Aa", "is_Bb", "un_Bb1", "Rep_t", "ctor_t"),
    *("f_dom", "f_rel", "f_graph", "f_sumC", "r_def", "t_1", "wit_t"),
)


class _Theory:
    def __init__(self, random: Random) -> None:
        self._random = random
        self._is_polymorphic = random.random() < 0.5
        self._type = "'a t" if self._is_polymorphic else "t"
        fields = [field for field in _FIELDS if self._is_polymorphic or "'a" not in field]
        first = [field for field in random.choices(fields, k=random.randint(0, 2)) if "SELF" not in field]
        others = [random.choices(fields, k=random.randint(0, 3)) for _ in range(random.randint(0, 3))]
        self._constructors = dict(zip(_CONSTRUCTORS, [first, *others], strict=False))
        self._variables = 0

    def text(self) -> str:
        probes = (f'lemma "{name} = {name}" oops' for name in self._random.sample(_DERIVED, 4))
        # The equations of `size` have no name in the engine, so it is their effect that is compared.
        sizes = (
            f'lemma "Q (size ({name} {"a b c"[: 2 * len(fields)]} :: {self._type}))" apply simp oops'
            for name, fields in self._constructors.items()
        )
        parts = [
            self._datatype(),
            self._function(),
            self._predicate(),
            *probes,
            *sizes,
            *(self._proof() for _ in range(4)),
        ]
        return "\n".join(parts)

    def _datatype(self) -> str:
        has_selectors, alternatives = self._random.random() < 0.3, []
        for name, fields in self._constructors.items():
            types = [f'"{self._type}"' if field == "SELF" else field.replace("SELF", self._type) for field in fields]
            named = [
                f"({name.lower()}{i}: {t})" if has_selectors and self._random.random() < 0.5 else t
                for i, t in enumerate(types)
            ]
            label = f"is{name}: " if has_selectors and self._random.random() < 0.3 else ""
            alternatives.append(" ".join([label + name, *named]))
        return f"datatype {self._type} = {' | '.join(alternatives)}"

    def _variable(self) -> str:
        self._variables += 1
        return f"{self._random.choice('xyvn')}{self._variables}"

    def _pattern(self, type_: str, depth: int) -> tuple[str, Sequence[str]]:
        """Its text, and its variables of the same type."""
        options: dict[str, dict[str, list[str]]] = {
            "nat": {"0": [], "Suc": ["nat"]},
            "bool": {"True": [], "False": []},
            "SELF": self._constructors,
        }
        if depth <= 0 or type_ not in options or self._random.random() < 0.3:
            name = "_" if self._random.random() < 0.3 else self._variable()
            return name, [name] * (name != "_")
        name, fields = self._random.choice(list(options[type_].items()))
        parts = [(field, self._pattern(field, depth - 1)) for field in fields]
        smaller = [variable for field, (_, own) in parts if field == type_ for variable in own]
        return f"({' '.join([name, *(text for _, (text, _) in parts)])})" if parts else name, smaller

    def _function(self) -> str:
        clauses = []
        for number in range(self._random.randint(1, 4)):
            (first, smaller), (second, _) = self._pattern("SELF", 2), self._pattern("nat", 2)
            calls = [f"f {variable} {number}" for variable in smaller if first.startswith("(")]
            calls += calls[:1] if self._random.random() < 0.2 else []
            body = " + ".join(calls) or str(number)
            body = f"(if {calls[0]} = 0 then {body} else 1)" if calls and self._random.random() < 0.3 else body
            clauses.append(f'"f {first} {second} = {body}"')
        return f'fun f :: "{self._type} => nat => nat" where {" | ".join(clauses)}'

    def _predicate(self) -> str:
        rules = [
            '"r 0 n"',
            '"r m n ==> r (Suc m) (n + k)"',
            '"r n m ==> 0 < m ==> r m n"',
            '"(!!k. k < n ==> r k m) ==> r n m"',
        ]
        chosen = self._random.sample(rules, self._random.randint(1, 3))
        self._rules = [f"rule{i}" if self._random.random() < 0.5 else str(i + 1) for i in range(len(chosen))]
        labelled = (
            f"{name}: {rule}" if name[0] == "r" else rule for name, rule in zip(self._rules, chosen, strict=True)
        )
        return f'inductive r :: "nat => nat => bool" where {" | ".join(labelled)}'

    def _proof(self) -> str:
        random = self._random
        statement = random.choice(
            [
                '"f s n = n + k"',
                '"!!m. m < n ==> f s m = k"',
                'assumes a: "r n k" shows "f s n <= k"',
                'fixes n :: nat assumes "r n k" and "0 < k" shows "!!m. f s m < n"',
                '"r n k ==> f s n = k"',
                'assumes "r n k" and "0 < k" shows "n < k ==> f s n = k"',
            ]
        )
        numbered = ["1", "2", '"2_1"', '"2_2"', '"3_1"', "3"]
        method, cases = random.choice(
            [
                *(
                    (f"({name} {rest})", ["0", "Suc"])
                    for name in ("induct", "induction")
                    for rest in ("n", "n arbitrary: k s", "n arbitrary: n")
                ),
                *((f"({name} s)", list(self._constructors)) for name in ("induct", "induction", "cases")),
                *((f"({name} s n rule: f.induct)", numbered) for name in ("induct", "induction")),
                *((f"({name} rule: r.induct)", self._rules) for name in ("induct", "induction")),
                *((name, self._rules) for name in ("induct", "cases")),
                ("(cases n)", ["0", "Suc"]),
                ('(cases "n < k")', ["True", "False"]),
            ]
        )
        using = "using assms " if "assumes" in statement and random.random() < 0.8 else ""
        bodies = "\nnext\n".join(self._case(name) for name in random.sample(cases, min(len(cases), 2)))
        return f"lemma {statement}\n{using}proof {method}\n{bodies}\noops"

    def _case(self, name: str) -> str:
        random = self._random
        parameters = random.sample(["k", "m", "z", "_"], random.randint(0, 2))
        steps = [
            'have "n + k = k + n" sorry',
            'then have b: "m = k" for m :: nat sorry',
            'moreover have "k < 9" if "z = k" sorry',
            'fix k :: nat assume c: "k = n"',
            f'from {name} have "z = (z::nat)" sorry',
            'with this have "!!n. r n n" sorry',
            'hence "r k k" sorry',
            'have d [symmetric]: "k + 0 = k" sorry',
            'assume e [rule_format]: "ALL z<k. r z k"',
            'ultimately have "True" sorry',
        ]
        chosen = random.sample(steps, random.randint(0, 3))
        return "\n".join(
            [
                f"case ({' '.join([name, *parameters])})",
                *chosen,
                random.choice(["then have ?case sorry", "have ?thesis sorry"]),
            ]
        )


def definition_theories(count: int, seed: int) -> Iterator[tuple[str, str]]:
    """Names and texts."""
    for number in range(count):
        name = f"Definitions_{seed}_{number}"
        yield name, f"theory {name} imports Main begin\n{_Theory(Random(f'{seed} {number}')).text()}\nend\n"
