theory Selection_Sort
  imports Main
begin

fun largest :: "nat list \<Rightarrow> nat" where
  "largest [x] = x"
| "largest (x # y # ys) = max x (largest (y # ys))"

function downwards :: "nat list \<Rightarrow> nat list" where
  "downwards xs = (if xs = [] then [] else largest xs # downwards (remove1 (largest xs) xs))"
  by pat_completeness auto
termination sorry

fun falling :: "nat list \<Rightarrow> bool" where
  "falling (x # y # ys) \<longleftrightarrow> y \<le> x \<and> falling (y # ys)"
| "falling _ \<longleftrightarrow> True"

fun times_in :: "nat \<Rightarrow> nat list \<Rightarrow> nat" where
  "times_in x [] = 0"
| "times_in x (y # ys) = (if x = y then 1 else 0) + times_in x ys"

lemma downwards_falls: "falling (downwards xs)" oops
lemma downwards_keeps: "times_in x (downwards xs) = times_in x xs" oops

fun pick :: "'a::linorder \<Rightarrow> 'a list \<Rightarrow> 'a \<times> 'a list" where
  "pick m [] = (m, [])"
| "pick m (x # xs) = (case pick (min m x) xs of (least, rest) \<Rightarrow> (least, max m x # rest))"

function upwards :: "'a::linorder list \<Rightarrow> 'a list" where
  "upwards [] = []"
| "upwards (x # xs) = (case pick x xs of (least, rest) \<Rightarrow> least # upwards rest)"
  by pat_completeness auto
termination sorry

lemma upwards_sorted: "sorted (upwards xs)" oops
lemma upwards_keeps: "count_list (upwards xs) x = count_list xs x" oops

end
