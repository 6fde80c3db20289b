theory Sorting imports Lists begin

primrec List.linorder_class.insort_key :: "('b ⇒ 'a::linorder) ⇒ 'b ⇒ 'b list ⇒ 'b list" where
  "insort_key f y [] = [y]"
| "insort_key f y (x # xs) = (if f y ≤ f x then y # x # xs else x # insort_key f y xs)"
definition List.linorder_class.sort_key :: "('b ⇒ 'a::linorder) ⇒ 'b list ⇒ 'b list" where
  "sort_key f xs = foldr (insort_key f) xs []"
abbreviation List.linorder_class.insort :: "'a::linorder ⇒ 'a list ⇒ 'a list" where "insort ≡ insort_key (λx. x)"
abbreviation List.linorder_class.sort :: "'a::linorder list ⇒ 'a list" where "sort ≡ sort_key (λx. x)"

lemma sort_key_simps [simp]: "sort_key f [] = []" "sort_key f (x # xs) = insort_key f x (sort_key f xs)"
  by (simp_all add: sort_key_def)
lemma length_insort [simp]: "length (insort_key f y xs) = Suc (length xs)" by (induct xs) auto
lemma length_sort [simp]: "length (sort_key f xs) = length xs" by (induct xs) auto
lemma insort_not_Nil [simp]: "insort_key f y xs ≠ []" by (cases xs) auto
lemma set_insort_key: "set (insort_key f y xs) = insert y (set xs)" by (induct xs) auto
lemma set_sort [simp]: "set (sort_key f xs) = set xs" by (induct xs) (auto simp: set_insort_key)
lemma distinct_insort: "distinct (insort_key f y xs) ⟷ y ∉ set xs ∧ distinct xs"
  by (induct xs) (auto simp: set_insort_key)
lemma distinct_sort [simp]: "distinct (sort_key f xs) ⟷ distinct xs" by (induct xs) (auto simp: distinct_insort)
lemma sorted_insort: "sorted (insort y xs) ⟷ sorted xs" sorry
lemma sorted_sort [simp]: "sorted (sort xs)" by (induct xs) (auto simp: sorted_insort)

end
