"""Seeded random theories for inductive sets, mutual predicates, closures, records, termination and abbreviations."""

from __future__ import annotations

import re
from collections.abc import Iterator
from random import Random

# `<<a ;; b>>` is one of its parts, and `[[a]]` is there or not. Inner ones are chosen first.
_CHOICE = re.compile(r"<<((?:(?!<<|>>|\[\[|\]\]).)*)>>|\[\[((?:(?!<<|>>|\[\[|\]\]).)*)\]\]", re.DOTALL)

_TEMPLATES = (
    r"""inductive_set s :: "(nat * nat * 'a list) set" where
  [[start:]] "<<(0, n, []) ;; (0, n, []) ;; (0, q)>> : s"
| [[step:]] "<<(m, n, xs) : s ;; (n, m, xs) : s & m < 3 ;; (ALL k<m. (k, n, xs) : s)>> ==> (Suc m, n, x # xs) : s"
[[| "p : s ==> (fst p, 1, []) : s"]]
lemma <<assumes "(a, b, c) : s" shows "length c <= a" using assms ;; "(a, b, c) : s ==> length c <= a">>
proof <<(induct rule: s.induct) ;; induction ;; cases ;; (induction arbitrary: c)>>
case <<step ;; start ;; 1 ;; (2 u v)>> then have "a = a" sorry
oops
lemma "sp a b c" oops""",
    r"""inductive_set reach :: "('a * 'a) set => 'a => 'a set" for r [[:: "('a * 'a) set"]] and a where
  [[here:]] "a : reach r a" | [[there:]] "x : reach r a ==> (x, y) : <<r ;; r^+>> ==> y : reach r a"
lemma "y : reach r a ==> (a, y) : r^*" apply (induct rule: reach.induct) oops""",
    r"""inductive ev :: "nat => bool" and od :: "nat => bool" [[and both :: "nat => int => bool"]] where
  [[zero:]] "ev 0" | [[up:]] "<<ev n ;; (!!k. k < n ==> od k) ;; ev n | od m>> ==> od (Suc n)"
  | [[down:]] "od n ==> ev (Suc n)"
lemma "ev m ==> <<m < 9 ==> ;; >> m mod 2 = k" and "od n ==> n mod 2 = 1"
apply (<<induct ;; induction>> <<m and n ;; ;; m and n arbitrary: k>> rule: ev_od.inducts) oops
lemma assumes "<<ev ;; od>> m" shows "P m" using assms proof cases
case <<zero ;; (up k) ;; down ;; 1>> then have "m = m" sorry
oops""",
    r"""lemma assumes "<<(a, b) : r^* ;; (a, b) : r\<^sup>+ ;; r\<^sup>*\<^sup>* a b ;; r^++ a b>>" shows "P a b"
using assms proof <<induct ;; induction ;; cases ;; (induction rule: converse_rtrancl_induct)
  ;; (induct rule: rtranclp.induct)>>
case <<base ;; step ;; (step u) ;; rtrancl_into_rtrancl>> then have "a = a" sorry
oops""",
    r"""record [['a]] pt = px :: nat [[py :: "<<int ;; nat list ;; nat => nat>>"]] [[pz :: bool]]
record cpt = <<pt ;; "nat pt">> + col :: nat [[shade :: int]]
definition shift where "shift r = r\<lparr>px := px r + 1[[, col := 0]]\<rparr>"
fun first :: "<<pt ;; cpt>> => nat" where "first <<\<lparr>px = a\<rparr> ;; r>> = 0"
lemma "px (<<shift r ;; r(|px := 2|) ;; (|px = 1, ... = m|)>>) = <<px r ;; k>>" [[apply (<<cases ;; induct>> r)]] oops
lemma fixes r :: "<<pt ;; cpt ;; 'b pt_scheme ;; nat pt>>" shows "P r" proof (<<cases ;; induct>> r)
case <<fields ;; (fields a)>> then have "px r = 0" sorry
oops
lemma "Q (<<px ;; col ;; more>> (r\<lparr><<px ;; col>> := k\<rparr>))" apply simp oops
lemma "<<make ;; more ;; px_update ;; pt_ext ;; fields ;; Abs_pt_ext>> = z" oops""",
    r"""function [[(sequential)]] f :: "nat => 'a list => nat" [[and g :: "nat => nat"]] where
  "f i xs = <<(if i < 9 then f (Suc i) xs else 0) ;; f (f 0 []) (tl xs) ;; sum_list (map (%k. f k xs) [0..<i])
  ;; (case xs of [] => 0 | y # ys => f i ys + f 0 ys) ;; (SUM k<i. f k xs) ;; (let k = i - 1 in f k xs) ;; i
  ;; (if ALL k<i. f k xs = 0 then 1 else 0) ;; (let (j, k) = (i, i) in f j xs) ;; foldl (%a k. f k xs) 0 [0..<i]
  ;; card {k. f k xs = 0} ;; length (filter (%k. f k xs = 0) [0..<i])>>"
by pat_completeness auto
termination [[apply (relation "measure (%(i, xs). i)")]] sorry""",
    r"""function f :: "nat => nat => nat" and g :: "int => nat" and h :: "nat list => nat" where
  "f i j = <<g 1 ;; h [i] + f j i>>" | "g k = (if k < 0 then <<h [] ;; f 0 0>> else 1)" | "h xs = g (int (length xs))"
by pat_completeness auto
termination sorry""",
    r"""fun f :: "nat * 'a list => nat" where "f (0, xs) = 0"
| "f (Suc n, xs) = <<f (n, xs @ xs) ;; f (Suc n, xs) ;; (if xs = [] then f (n, xs) else f (Suc n, butlast xs))
  ;; f (n, rev xs) + f (n div 2, []) ;; (case xs of [] => 1 | y # ys => f (Suc n, filter (%z. z = y) ys))>>"
lemma "f p = 0" oops""",
    r"""datatype [[<<(discs_sels) ;; (plugins del: code) ;; (plugins only: size, discs_sels)>>]] 'a t =
  Tip [[(item: 'a)]] | Fork <<"nat => 'a t" ;; "'a t * nat" ;; "('a * 'a t) list" ;; "bool + 'a t"
  ;; (item: 'a) (rest: "'a t")>>
  [[for map: tmap rel: trel]] [[where "rest (Tip x) = Tip x"]]
lemma "P (s :: 'a t)" apply (induct s) oops
lemma "<<trel ;; tmap ;; map_t>> = z" oops""",
    r"""lemma step [<<rule_format ;; consumes 1, case_names low high ;; case_names low high, induct pred>>]:
  "<<ALL n. P n --> (ALL k:A. Q k n) ;; even (n::nat) ==> P 0 ==> (!!k. P k ==> P (k + 2)) ==> P n>>" sorry
lemma twos [case_names nil one two, <<induct type: list ;; induct type>>]:
  "P [] ==> (!!x. P [x]) ==> (!!x y zs. P zs ==> P (x # y # zs)) ==> P xs" sorry
lemma "<<length (xs @ xs) = 2 * length xs ;; n < length xs ==> rev xs = xs>>"
  (is "<<?P xs ;; ?l = ?r ;; _ ==> ?l = _ ;; ?f xs = ?r>>" [[is ?Q]])
proof <<- ;; (induct xs)>>
[[let ?r = "<<xs @ [] ;; [] ;; length xs>>"]]
have "<<?P [] ;; ?l = ?l ;; ?r = ?r ;; ?f (tl xs) = ?f xs ;; ?Q>>" [[(is "?l = _")]] sorry
have "<<?l ;; ?r>> = z" sorry
oops""",
    r"""consts c :: nat
[[declare [ [coercion_enabled] ] declare [ [coercion int] ] ]]
inductive p where "p <<c ;; x>>" [[if "<<x ;; c>> = y"]] [[for <<c ;; x y ;; c x y>> :: nat]]
definition same where "same y = y" [[for y :: int]]
fun f :: "nat => nat => nat" where "f 0 = id" | "f (Suc n) = <<(%m. f n m) ;; (%m. f n 0) ;; (%m. f n m + f n m)
  ;; f n>>"
lemma "same a = <<b ;; Suc n>>" oops
lemma assumes "<<finite A ;; wf r ;; p k>>" and [<<symmetric ;; simp>>]: "a = b" shows
  "q ==> Q A k (t :: <<nat * nat ;; nat * int * nat ;; 'a * 'b * 'c * 'd>>)"
[[using assms]] apply (<<induct ;; cases>> [[<<t ;; k>>]]) oops""",
    r"""syntax "_box" :: "'a => 'a list" ("<< [:_:] ;; <_>  ;; rev _ over>>")
translations <<"_box x" => "[x]" ;; "CONST rev x" => "x" ;; "x + y" => "y">>
lemma "<<n < Suc m ;; (n < m) = (m > n) ;; rev xs = xs ;; n + m = k ;; over = 1>>" oops""",
)


def _chosen(template: str, random: Random) -> str:
    def choose(found: re.Match[str]) -> str:
        return random.choice(found[1].split(";;")).strip() if found[1] else random.choice([found[2], ""])

    while _CHOICE.search(template):
        template = _CHOICE.sub(choose, template)
    return template


def package_theories(count: int, seed: int) -> Iterator[tuple[str, str]]:
    """Names and texts. Some choices do not fit together, which tests that both back ends refuse alike."""
    for number in range(count):
        name, body = (
            f"Packages_{seed}_{number}",
            _chosen(_TEMPLATES[number % len(_TEMPLATES)], Random(f"{seed} {number}")),
        )
        yield name, f"theory {name} imports Main begin\n{body}\nend\n"
