theory Quick_Sort
  imports Main
begin

fun quick :: "'a::linorder list \<Rightarrow> 'a list" where
  "quick [] = []"
| "quick (p # xs) = quick (filter (\<lambda>x. x < p) xs) @ p # quick (filter (\<lambda>x. p \<le> x) xs)"

lemma quick_sorted: "sorted (quick xs)" oops
lemma quick_counts: "count_list (quick xs) x = count_list xs x" oops
lemma quick_is_sort: "quick xs = sort xs" oops

fun divide :: "nat \<Rightarrow> nat list \<Rightarrow> nat list \<times> nat list" where
  "divide p [] = ([], [])"
| "divide p (x # xs) = (let (low, high) = divide p xs in if x \<le> p then (x # low, high) else (low, x # high))"

function hoare :: "nat list \<Rightarrow> nat list" where
  "hoare [] = []"
| "hoare (p # xs) = (case divide p xs of (low, high) \<Rightarrow> hoare low @ [p] @ hoare high)"
  by pat_completeness auto
termination sorry

lemma hoare_sorted: "sorted (hoare xs)" oops
lemma hoare_length: "length (hoare xs) = length xs" oops

end
