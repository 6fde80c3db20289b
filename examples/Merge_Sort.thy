theory Merge_Sort
  imports Main
begin

fun merge :: "'a::linorder list \<Rightarrow> 'a list \<Rightarrow> 'a list" where
  "merge [] ys = ys"
| "merge xs [] = xs"
| "merge (x # xs) (y # ys) = (if x \<le> y then x # merge xs (y # ys) else y # merge (x # xs) ys)"

fun msort :: "'a::linorder list \<Rightarrow> 'a list" where
  "msort [] = []"
| "msort [x] = [x]"
| "msort xs = merge (msort (take (length xs div 2) xs)) (msort (drop (length xs div 2) xs))"

lemma msort_sorted: "sorted (msort xs)"
  sorry

lemma msort_counts: "count_list (msort xs) x = count_list xs x"
  sorry

end
