theory Leftist_Queue
  imports Main
begin

datatype 'a queue = Empty | Fork nat 'a "'a queue" "'a queue"

fun rank :: "'a queue \<Rightarrow> nat" where
  "rank Empty = 0"
| "rank (Fork n _ _ _) = n"

definition fork :: "'a \<Rightarrow> 'a queue \<Rightarrow> 'a queue \<Rightarrow> 'a queue" where
  "fork x l r = (if rank r \<le> rank l then Fork (rank r + 1) x l r else Fork (rank l + 1) x r l)"

fun meld :: "'a::linorder queue \<Rightarrow> 'a queue \<Rightarrow> 'a queue" where
  "meld Empty q = q"
| "meld p Empty = p"
| "meld (Fork m x a b) (Fork n y c d) =
     (if x \<le> y then fork x a (meld b (Fork n y c d)) else fork y c (meld (Fork m x a b) d))"

definition push :: "'a::linorder \<Rightarrow> 'a queue \<Rightarrow> 'a queue" where
  "push x q = meld (Fork 1 x Empty Empty) q"

function drain :: "'a::linorder queue \<Rightarrow> 'a list" where
  "drain Empty = []"
| "drain (Fork _ x l r) = x # drain (meld l r)"
  by pat_completeness auto
termination sorry

definition queue_sort :: "'a::linorder list \<Rightarrow> 'a list" where
  "queue_sort xs = drain (foldr push xs Empty)"

lemma queue_sort_sorted: "sorted (queue_sort xs)" oops
lemma queue_sort_length: "length (queue_sort xs) = length xs" oops
lemma queue_sort_is_sort: "queue_sort xs = sort xs" oops

fun stored :: "'a queue \<Rightarrow> 'a set" where
  "stored Empty = {}"
| "stored (Fork _ x l r) = {x} \<union> stored l \<union> stored r"

fun prioritised :: "'a::linorder queue \<Rightarrow> bool" where
  "prioritised Empty \<longleftrightarrow> True"
| "prioritised (Fork _ x l r) \<longleftrightarrow> (\<forall>y \<in> stored l \<union> stored r. x \<le> y) \<and> prioritised l \<and> prioritised r"

lemma push_prioritised:
  assumes "prioritised q"
  shows "prioritised (push x q)"
  oops

lemma drain_sorted: "prioritised q \<Longrightarrow> sorted (drain q)" oops

end
