theory Dealing_Sort
  imports "HOL-Library.Multiset"
begin

fun deal :: "'a list \<Rightarrow> 'a list \<times> 'a list" where
  "deal [] = ([], [])"
| "deal (x # xs) = (let (here, there) = deal xs in (x # there, here))"

fun weave :: "int list \<Rightarrow> int list \<Rightarrow> int list" where
  "weave (x # xs) (y # ys) = (if y < x then y # weave (x # xs) ys else x # weave xs (y # ys))"
| "weave [] ys = ys"
| "weave xs [] = xs"

function dealing :: "int list \<Rightarrow> int list" where
  "dealing xs = (if length xs < 2 then xs else case deal xs of (us, vs) \<Rightarrow> weave (dealing us) (dealing vs))"
  by pat_completeness auto
termination sorry

lemma dealing_mset: "mset (dealing xs) = mset xs" oops
lemma dealing_set: "set (dealing xs) = set xs" oops
lemma dealing_sorted: "sorted (dealing xs)" oops

fun rounds :: "int list list \<Rightarrow> int list list" where
  "rounds (xs # ys # rest) = weave xs ys # rounds rest"
| "rounds rest = rest"

function tournament :: "int list list \<Rightarrow> int list" where
  "tournament [] = []"
| "tournament [xs] = xs"
| "tournament (xs # ys # rest) = tournament (rounds (xs # ys # rest))"
  by pat_completeness auto
termination sorry

definition bottom_up :: "int list \<Rightarrow> int list" where
  "bottom_up xs = tournament (map (\<lambda>x. [x]) xs)"

lemma bottom_up_mset: "mset (bottom_up xs) = mset xs" oops
lemma bottom_up_sorted: "sorted (bottom_up xs)" oops
lemma the_same_sort: "bottom_up xs = dealing xs" oops

end
