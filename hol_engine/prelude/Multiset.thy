theory Multiset imports Main begin

typedecl 'a Multiset.multiset

consts
  Multiset.multiset.count :: "'a multiset ⇒ 'a ⇒ nat"
  Multiset.add_mset :: "'a ⇒ 'a multiset ⇒ 'a multiset"
  Multiset.set_mset :: "'a multiset ⇒ 'a set"
  Multiset.filter_mset :: "('a ⇒ bool) ⇒ 'a multiset ⇒ 'a multiset"
  Multiset.image_mset :: "('a ⇒ 'b) ⇒ 'a multiset ⇒ 'b multiset"
  Multiset.comm_monoid_add_class.sum_mset :: "'a::comm_monoid_add multiset ⇒ 'a" ("∑\<^sub>#")

abbreviation Multiset.empty_mset :: "'a multiset" ("{#}") where "empty_mset ≡ 0"
abbreviation Multiset.member_mset :: "'a ⇒ 'a multiset ⇒ bool" ("_ ∈# _" [50, 51] 50) where
  "member_mset x M ≡ x ∈ set_mset M"
abbreviation Multiset.not_member_mset :: "'a ⇒ 'a multiset ⇒ bool" ("_ ∉# _" [50, 51] 50) where
  "not_member_mset x M ≡ x ∉ set_mset M"
definition Multiset.subseteq_mset :: "'a multiset ⇒ 'a multiset ⇒ bool" (infix "⊆#" 50) where
  "subseteq_mset M N ⟷ (∀x. count M x ≤ count N x)"
notation member_mset ("_ :# _" [50, 51] 50) and not_member_mset ("_ ~:# _" [50, 51] 50) and subseteq_mset (infix "<=#" 50)

primrec Multiset.mset :: "'a list ⇒ 'a multiset" where "mset [] = {#}" | "mset (x # xs) = add_mset x (mset xs)"

lemma Multiset.multiset_induct [case_names empty add, induct type]: "P {#} ⟹ (⋀x M. P M ⟹ P (add_mset x M)) ⟹ P N" sorry
lemma Multiset.multiset_cases [case_names empty add, cases type]: "(M = {#} ⟹ P) ⟹ (⋀x N. M = add_mset x N ⟹ P) ⟹ P" sorry
lemma Multiset.multiset_eq_iff: "M = N ⟷ (∀x. count M x = count N x)" sorry
lemma Multiset.count_empty [simp]: "count {#} x = 0" sorry
lemma Multiset.count_add_mset [simp]: "count (add_mset y M) x = (if y = x then Suc (count M x) else count M x)" sorry
lemma Multiset.count_union [simp]: "count (M + N) x = count M x + count N x" sorry
lemma Multiset.count_diff [simp]: "count (M - N) x = count M x - count N x" sorry
lemma Multiset.count_filter_mset [simp]: "count (filter_mset P M) x = (if P x then count M x else 0)" sorry
lemma Multiset.count_greater_zero_iff [simp]: "0 < count M x ⟷ x ∈# M" sorry
lemma Multiset.size_empty [simp]: "size {#} = 0" sorry
lemma Multiset.size_add_mset [simp]: "size (add_mset x M) = Suc (size M)" sorry
lemma Multiset.image_mset_empty [simp]: "image_mset f {#} = {#}" sorry
lemma Multiset.image_mset_add_mset [simp]: "image_mset f (add_mset x M) = add_mset (f x) (image_mset f M)" sorry
lemma Multiset.sum_mset.empty [simp]: "sum_mset {#} = 0" sorry
lemma Multiset.sum_mset.add_mset [simp]: "sum_mset (add_mset x M) = x + sum_mset M" sorry
lemma Multiset.set_mset_empty [simp]: "set_mset {#} = {}" sorry
lemma Multiset.set_mset_add_mset_insert [simp]: "set_mset (add_mset x M) = insert x (set_mset M)" sorry
lemma Multiset.add_mset_not_empty [simp]: "add_mset x M ≠ {#}" sorry

lemma Multiset.union_mset_add_mset_left [simp]: "add_mset x M + N = add_mset x (M + N)" by (simp add: multiset_eq_iff)
lemma Multiset.union_mset_add_mset_right [simp]: "M + add_mset x N = add_mset x (M + N)" by (simp add: multiset_eq_iff)
lemma Multiset.add_mset_add_mset_same_iff [simp]: "add_mset x M = add_mset x N ⟷ M = N" sorry
lemma Multiset.add_mset_commute: "add_mset x (add_mset y M) = add_mset y (add_mset x M)" by (simp add: multiset_eq_iff)
lemma Multiset.add_mset_remove_trivial [simp]: "add_mset x M - {#x#} = M" by (simp add: multiset_eq_iff)
(* Isabelle cancels the common parts of two sums by a procedure. Here both are put in order instead. *)
lemma unnamed_add_mset_commute [simp]: "add_mset x (add_mset y M) = add_mset y (add_mset x M)" by (rule add_mset_commute)
lemma unnamed_union_assoc [simp]: "K + M + N = K + (M + (N::'a multiset))" by (rule add.assoc)
lemma unnamed_union_commute [simp]: "M + N = N + (M::'a multiset)" by (rule add.commute)
lemma unnamed_union_left_commute [simp]: "K + (M + N) = M + (K + (N::'a multiset))" by (rule add.left_commute)

lemma Multiset.filter_empty_mset [simp]: "filter_mset P {#} = {#}" by (simp add: multiset_eq_iff)
lemma Multiset.filter_mset_add_mset [simp]:
  "filter_mset P (add_mset x M) = (if P x then add_mset x (filter_mset P M) else filter_mset P M)"
  by (auto simp: multiset_eq_iff)
lemma Multiset.filter_union_mset [simp]: "filter_mset P (M + N) = filter_mset P M + filter_mset P N" by (induct M) auto
lemma Multiset.image_mset_union [simp]: "image_mset f (M + N) = image_mset f M + image_mset f N" by (induct M) auto
lemma Multiset.size_union [simp]: "size (M + N) = size M + size (N::'a multiset)" by (induct M) auto
lemma Multiset.size_filter_mset_lesseq [simp]: "size (filter_mset P M) ≤ size M" by (induct M) auto
lemma Multiset.set_mset_union [simp]: "set_mset (M + N) = set_mset M ∪ set_mset N" by (induct M) auto
lemma Multiset.sum_mset.union [simp]: "sum_mset (M + N) = sum_mset M + sum_mset N" by (induct M) (auto simp: ac_simps)
lemma Multiset.multiset_partition: "M = filter_mset P M + {#x ∈# M. ¬ P x#}" by (induct M) auto
lemma Multiset.mset_append [simp]: "mset (xs @ ys) = mset xs + mset ys" by (induct xs) auto
lemma Multiset.mset_rev [simp]: "mset (rev xs) = mset xs" by (induct xs) auto
lemma Multiset.mset_map [simp]: "mset (map f xs) = image_mset f (mset xs)" by (induct xs) auto
lemma Multiset.mset_filter [simp]: "mset (filter P xs) = filter_mset P (mset xs)" by (induct xs) auto
lemma Multiset.mset_zero_iff [simp]: "mset xs = {#} ⟷ xs = []" by (cases xs) auto
lemma Multiset.size_mset [simp]: "size (mset xs) = length xs" by (induct xs) auto
lemma Multiset.set_mset_mset [simp]: "set_mset (mset xs) = set xs" by (induct xs) auto
lemma Multiset.mset_insort [simp]: "mset (insort_key f y xs) = add_mset y (mset xs)" by (induct xs) auto
lemma Multiset.mset_sort [simp]: "mset (sort_key f xs) = mset xs" by (induct xs) auto

end
