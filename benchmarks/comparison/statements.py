"""Seeded random statements that stress precedences and names. They are well typed if every bracket is kept."""

from __future__ import annotations

import re
from collections.abc import Iterator, Mapping, Sequence
from random import Random

# {b}, {n}, {i}, {l}, {s}, {o} and {f} are a bool, nat, int, nat list, nat set, nat option and function on nat, and
# {r} is a relation on nat. {v} is a variable to bind, the same one throughout a form.
_FORMS = {
    "b": r"""{b} & {b} ;; {b} \<and> {b} ;; {b} | {b} ;; {b} \<or> {b} ;; {b} --> {b} ;; {b} \<longleftrightarrow> {b}
        ;; ~ {b} ;; \<not> {b} ;; {b} = {b} ;; {n} = {n} ;; {n} \<noteq> {n} ;; {n} ~= {n} ;; {n} < {n} ;; {n} >= {n}
        ;; {n} \<le> {n} ;; {i} > {i} ;; {l} = {l} ;; {o} = {o} ;; {s} = {s} ;; {n} : {s} ;; {n} \<notin> {s}
        ;; {s} \<subseteq> {s} ;; {s} <= {s} ;; {n} dvd {n} ;; even {n} ;; odd {i} ;; distinct {l} ;; sorted {l}
        ;; finite {s} ;; \<forall>{v}. {b} ;; EX {v}::nat. {b} ;; ALL {v} y. {b} ;; \<exists>{v}\<in>{s}. {b}
        ;; \<forall>{v}<{n}. {b} ;; \<exists>{v}\<ge>{n}. {b} ;; ! {v} : {s}. {b} ;; \<exists>!{v}. {b}
        ;; if {b} then {b} else {b} ;; let {v} = {n} in {b} ;; list_all (%{v}. {b}) {l} ;; {b} :: bool
        ;; case {n} of 0 => {b} | Suc {v} => {b} ;; case {o} of Some {v} \<Rightarrow> {b} | _ \<Rightarrow> {b}
        ;; {w} {n} {n} ;; {w} {b} ;; ({n}, {n}) \<in> {r} ;; (\<lambda>{v} y. {b})\<^sup>*\<^sup>* {n} {n}
        ;; (<)^++ {n} {n} ;; \<forall>{v}\<noteq>{n}. {b} ;; ALL {v}\<in>{s}. {b} ;; EX {v} <= {n}. {b} ;; wf {r}
        ;; \<forall>({v}, y)\<in>{r}. {b} ;; \<exists>({v}, y). {b} ;; ALL {v}.p""",
    "n": r"""{n} + {n} ;; {n} - {n} ;; {n} * {n} ;; {n} div {n} ;; {n} mod {n} ;; {n} ^ {n} ;; Suc {n} ;; {f} {n}
        ;; length {l} ;; size {l} ;; {l} ! {n} ;; hd {l} ;; the {o} ;; max {n} {n} ;; nat {i} ;; card {s} ;; {n} :: nat
        ;; sum_list {l} ;; if {b} then {n} else {n} ;; let {v} = {n}; y = {n} in {n} ;; fst ({n}, {b})
        ;; let ({v}, _) = ({n}, {n}) in {n} ;; case {l} of [] => {n} | {v} # _ => {n} ;; foldr (+) {l} {n}
        ;; case {l} of [{v}] => {n} | _ => {n} ;; case ({n}, {o}) of (0, None) => {n} | ({v}, _) => {n}
        ;; case {o} of Some {v} => {n} ;; {n} {w} {n} ;; {w} {s} ;; \<Sum>{v}\<in>{s}. {n} ;; \<Sum>{v}={n}..{n}. {n}
        ;; \<Prod>{v}={n}..<{n}. {n} ;; \<Sum>{v}<{n}. {n} ;; SUM {v}<={n}. {n} ;; \<Prod>{v}\<le>{n}. {n} ;; \<Sum>{s}
        ;; \<Prod>{s} ;; \<Sum>{v}\<leftarrow>{l}. {n} ;; PROD {v}<-{l}. {n} ;; \<Sum>{v} | {b}. {n} ;; sum {f} {s}
        ;; SUM ({v}, y):{r}. {n} ;; \<Sum>{v}:{s}. {n}""",
    "i": r"""{i} + {i} ;; {i} - {i} ;; - {i} ;; {i} * {i} ;; {i} ^ {n} ;; int {n} ;; \<bar>{i}\<bar> ;; abs {i}
        ;; {i} :: int""",
    "l": r"""{n} # {l} ;; {l} @ {l} ;; rev {l} ;; map {f} {l} ;; [{n}, {n}] ;; [{n}..<{n}] ;; take {n} {l} ;; tl {l}
        ;; filter (\<lambda>{v}. {b}) {l} ;; {l}[{n} := {n}] ;; if {b} then {l} else {l} ;; concat [{l}, {l}]
        ;; [{v} \<leftarrow> {l}. {b}] ;; [{n}. {v} <- {l}] ;; [{n}. {v} \<leftarrow> {l}, {b}] ;; [{n}. {b}]
        ;; sort {l}
        ;; [{n}. ({v}, y) <- zip {l} {l}, z <- {l}] ;; [{n}. Some {v} <- [{o}]] ;; [{n}. {b}, Suc {v} <- {l}, {b}]
        ;; insort {n} {l} ;; sort_key {f} {l}""",
    "s": r"""set {l} ;; {s} \<union> {s} ;; {s} Int {s} ;; {s} - {s} ;; - {s} ;; {f} ` {s} ;; {{n}, {n}} ;; {{v}. {b}}
        ;; {{v} \<in> {s}. {b}} ;; {{n}..<{n}} ;; {..{n}} ;; {{n}..{n}} ;; insert {n} {s} ;; \<Union> {{s}, {s}}
        ;; {{n} | {v}. {b}} ;; {{n} |{v} y. {b}} ;; \<Union>{v}\<in>{s}. {s} ;; UN {v}<{n}. {s} ;; range {f}""",
    "r": r"""{r}\<^sup>* ;; {r}^+ ;; {r} \<union> {r} ;; {({v}, y). {b}} ;; {({n}, {n}) | {v} :: nat. {b}}
        ;; measure {f}
        ;; inv_image {r} {f}""",
    "o": r"Some {n} ;; map_option {f} {o} ;; if {b} then {o} else {o}",
    "f": r"""%{v}. {n} ;; \<lambda>{v}::nat. {n} ;; {f} o {f} ;; {f} \<circ> {f} ;; (+) {n} ;; {f}({n} := {n})
        ;; \<lambda>0 \<Rightarrow> {n} | Suc {v} \<Rightarrow> {n}""",
}
# With these libraries and this record, {m}, {t} and {c} are a nat multiset, a nat tree and a record.
_LIBRARY_HEADER = (
    'Complex_Main "HOL-Library.Multiset" "HOL-Library.Tree" begin record cell = row :: nat marks :: "nat list"'
)
_LIBRARY_FORMS = {
    "b": r"""{m} = {m} ;; {n} \<in># {m} ;; {n} ~:# {m} ;; {m} \<subseteq># {m} ;; \<forall>{v}\<in>#{m}. {b}
        ;; {t} = {t}
        ;; bst {t} ;; heap {t} ;; complete {t} ;; {c} = {c} ;; (w :: real) + {n} < 1 ;; (w :: real) * w \<le> 2""",
    "n": r"""count {m} {n} ;; size {m} ;; \<Sum>{v}\<in>#{m}. {n} ;; \<Sum>\<^sub># {m} ;; height {t} ;; size1 {t}
        ;; value {t} ;; row {c} ;; height z""",
    "l": r"inorder {t} ;; preorder {t} ;; marks {c}",
    "s": r"set_mset {m} ;; set_tree {t}",
    "m": r"""{m} + {m} ;; {m} - {m} ;; {#{n}, {n}#} ;; add_mset {n} {m} ;; mset {l} ;; {#{v} \<in># {m}. {b}#}
        ;; {#{n}. {v} :# {m}#} ;; {#{n} | {v} \<in># {m}. {b}#} ;; {m} \<union># {m}""",
    "t": r"\<langle>{t}, {n}, {t}\<rangle> ;; Node {t} {n} {t} ;; mirror {t} ;; map_tree {f} {t} ;; left {t}",
    "c": r"""\<lparr>row = {n}, marks = {l}\<rparr> ;; (|row = {n}, marks = {l}|) ;; {c}\<lparr>row := {n}\<rparr>
        ;; {c}(|marks := {l}, row := {n}|) ;; id {c} ;; \<lparr>marks = {l}, row = {n}\<rparr> ;; row_update {f} {c}""",
}
_WITH_LIBRARIES = {
    kind: " ;; ".join(filter(None, (_FORMS.get(kind), _LIBRARY_FORMS.get(kind)))) for kind in _FORMS | _LIBRARY_FORMS
}
_ATOMS = {
    "r": "R S less_than",
    "m": "M N {#}",
    "t": r"t Leaf \<langle>\<rangle>",
    "c": "c d",
    "b": "p q True False",
    "n": "m n n x 0 1 2 10",
    "i": "j k 0 1 3",
    "l": "xs ys []",
    "s": "A B {}",
    "o": "u None",
    "f": "f g Suc id",
}
_PROPOSITIONS = r"""{b} ;; {b} ;; {b} ==> {p} ;; [| {p}; {b} |] ==> {p} ;; !!{v}. {p} ;; \<And>{v} y. {p}
    ;; {p} \<Longrightarrow> {p} ;; {n} == {n} ;; {b} \<equiv> {b}"""
# Constants, hidden constants and delimiters of Main, and near misses.
_AWKWARD = "eq imp all member not_member empty union sum insert max Sup min left o O choose div zero plus id ab_c x1 y'"
_SLOT = re.compile(r"\{([bnilsofrmtcpvw])\}")
_CHANCE_OF_BRACKETS = 0.72
_CHANCE_OF_AWKWARD_NAME = 0.03


def _choices(forms: str) -> Sequence[str]:
    return [" ".join(form.split()) for form in forms.split(";;")]


def _text(random: Random, forms: Mapping[str, str], kind: str, depth: int) -> str:
    if kind != "p" and (depth <= 0 or random.random() < 0.15):
        is_awkward = random.random() < _CHANCE_OF_AWKWARD_NAME
        return random.choice((_AWKWARD if is_awkward else _ATOMS[kind]).split())
    variable = (
        random.choice(_AWKWARD.split()) if random.random() < 3 * _CHANCE_OF_AWKWARD_NAME else random.choice("nxz")
    )

    def filled(slot: re.Match[str]) -> str:
        if slot[1] in "vw":
            return variable if slot[1] == "v" else random.choice(_AWKWARD.split())
        inner = _text(
            random, forms, "b" if slot[1] == "p" and depth <= 1 else slot[1], depth - random.choice((1, 1, 2))
        )
        return f"({inner})" if " " in inner and random.random() < _CHANCE_OF_BRACKETS else inner

    return _SLOT.sub(filled, random.choice(_choices(_PROPOSITIONS if kind == "p" else forms[kind])))


def statement_theories(count: int, seed: int, size: int = 250) -> Iterator[tuple[str, str]]:
    """Names and texts of theories that hold `count` statements in all, one a line. Every other imports libraries."""
    random = Random(seed)
    for first in range(0, count, size):
        name = f"Statements_{seed}_{first}"
        header, forms = (_LIBRARY_HEADER, _WITH_LIBRARIES) if first // size % 2 else ("Main begin", _FORMS)
        texts = (_text(random, forms, "p", random.randint(2, 4)) for _ in range(min(size, count - first)))
        yield name, "\n".join([f"theory {name} imports {header}", *(f'lemma "{text}" oops' for text in texts), "end\n"])
