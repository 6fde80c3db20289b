theory Sets imports Numbers begin

consts
  Complete_Lattices.Sup_class.Sup :: "'a set ⇒ 'a::Sup"
  Finite_Set.card :: "'a set ⇒ nat"
  Set_Interval.ord_class.lessThan :: "'a::ord ⇒ 'a set"
  Set_Interval.ord_class.atMost :: "'a::ord ⇒ 'a set"
  Set_Interval.ord_class.atLeastLessThan :: "'a::ord ⇒ 'a ⇒ 'a set"
  Set_Interval.ord_class.atLeastAtMost :: "'a::ord ⇒ 'a ⇒ 'a set"
  Basic_BNFs.fsts :: "'a × 'b ⇒ 'a set"
  Basic_BNFs.snds :: "'a × 'b ⇒ 'b set"
  Basic_BNFs.setl :: "'a + 'b ⇒ 'a set"
  Basic_BNFs.setr :: "'a + 'b ⇒ 'b set"

abbreviation Complete_Lattices.Union :: "'a set set ⇒ 'a set" ("⋃") where "Union ≡ Sup"
abbreviation Set.empty :: "'a set" where "empty ≡ bot"
abbreviation Set.UNIV :: "'a set" where "UNIV ≡ top"
abbreviation Set.range :: "('a ⇒ 'b) ⇒ 'b set" where "range f ≡ f ` UNIV"
abbreviation Set.union :: "'a set ⇒ 'a set ⇒ 'a set" (infixl "∪" 65) where "union A B ≡ sup A B"
abbreviation Set.inter :: "'a set ⇒ 'a set ⇒ 'a set" (infixl "∩" 70) where "inter A B ≡ inf A B"
abbreviation Set.subset_eq :: "'a set ⇒ 'a set ⇒ bool" (infix "⊆" 50) where "subset_eq A B ≡ A ≤ B"
abbreviation Set.not_member :: "'a ⇒ 'a set ⇒ bool" (infix "∉" 50) where "not_member x A ≡ ¬ x ∈ A"
notation union (infixl "Un" 65) and inter (infixl "Int" 70) and not_member (infix "~:" 50)

lemma mem_Collect_eq [simp]: "x ∈ Collect P ⟷ P x" sorry
lemma empty_iff [simp]: "x ∈ {} ⟷ False" sorry
lemma UNIV_I [simp]: "x ∈ UNIV" sorry
lemma insert_iff [simp]: "x ∈ insert y A ⟷ x = y ∨ x ∈ A" sorry
lemma Un_iff [simp]: "x ∈ A ∪ B ⟷ x ∈ A ∨ x ∈ B" sorry
lemma Int_iff [simp]: "x ∈ A ∩ B ⟷ x ∈ A ∧ x ∈ B" sorry
lemma Diff_iff [simp]: "x ∈ A - B ⟷ x ∈ A ∧ x ∉ B" sorry
lemma UN_iff [simp]: "y ∈ ⋃ (f ` A) ⟷ (∃x∈A. y ∈ f x)" sorry
lemma lessThan_iff [simp]: "x ∈ {..<y} ⟷ x < y" sorry
lemma atMost_iff [simp]: "x ∈ {..y} ⟷ x ≤ y" sorry
lemma atLeastLessThan_iff [simp]: "x ∈ {y..<z} ⟷ y ≤ x ∧ x < z" sorry
lemma atLeastAtMost_iff [simp]: "x ∈ {y..z} ⟷ y ≤ x ∧ x ≤ z" sorry
lemma Ball_def: "Ball A P ⟷ (∀x. x ∈ A ⟶ P x)" sorry
lemma Bex_def: "Bex A P ⟷ (∃x. x ∈ A ∧ P x)" sorry
lemma image_iff: "y ∈ f ` A ⟷ (∃x∈A. y = f x)" sorry
lemma subset_iff: "A ⊆ B ⟷ (∀x. x ∈ A ⟶ x ∈ B)" sorry
lemma subset_antisym: "A ⊆ B ⟹ B ⊆ A ⟹ A = B" sorry
lemma set_eq_iff: "A = B ⟷ (∀x. x ∈ A ⟷ x ∈ B)" by blast
lemma ballI: "(⋀x. x ∈ A ⟹ P x) ⟹ ∀x∈A. P x" by auto
lemma ball_empty [simp]: "Ball {} P ⟷ True" by auto
lemma bex_empty [simp]: "¬ Bex {} P" by auto
lemma unnamed_ball_simps_insert [simp]: "Ball (insert y A) P ⟷ P y ∧ Ball A P" by auto
lemma unnamed_bex_simps_insert [simp]: "Bex (insert y A) P ⟷ P y ∨ Bex A P" by auto
lemma unnamed_ball_simps_true [simp]: "(∀x∈A. True) ⟷ True" by auto
lemma unnamed_ball_simps_image [simp]: "Ball (f ` A) P ⟷ (∀x∈A. P (f x))" by auto
lemma unnamed_bex_simps_not [simp]: "¬ Bex A P ⟷ (∀x∈A. ¬ P x)" by auto
lemma ball_Un: "Ball (A ∪ B) P ⟷ Ball A P ∧ Ball B P" by auto
lemma empty_subsetI [simp]: "{} ⊆ A" by auto
lemma insert_subset [simp]: "insert x A ⊆ B ⟷ x ∈ B ∧ A ⊆ B" by auto
lemma Un_subset_iff [simp]: "A ∪ B ⊆ C ⟷ A ⊆ C ∧ B ⊆ C" by auto
lemma Un_empty_left [simp]: "{} ∪ A = A" by auto
lemma Un_empty_right [simp]: "A ∪ {} = A" by auto
lemma Un_absorb [simp]: "A ∪ A = A" by auto
lemma Un_insert_left [simp]: "insert x A ∪ B = insert x (A ∪ B)" by auto
lemma Un_insert_right [simp]: "A ∪ insert x B = insert x (A ∪ B)" by auto
lemma Int_empty_left [simp]: "{} ∩ A = {}" by auto
lemma Int_empty_right [simp]: "A ∩ {} = {}" by auto
lemma empty_Diff [simp]: "{} - A = {}" by auto
lemma insert_absorb2 [simp]: "insert x (insert x A) = insert x A" by auto
lemma insert_not_empty [simp]: "insert x A ≠ {}" sorry
lemma disjoint_iff: "A ∩ B = {} ⟷ (∀x. x ∈ A ⟶ x ∉ B)" by (simp add: set_eq_iff)
lemma unnamed_insert_disjoint_left [simp]: "insert x A ∩ B = {} ⟷ x ∉ B ∧ A ∩ B = {}" sorry
lemma unnamed_insert_disjoint_right [simp]: "B ∩ insert x A = {} ⟷ x ∉ B ∧ B ∩ A = {}" by (auto simp: disjoint_iff)
lemma image_empty [simp]: "f ` {} = {}" by auto
lemma image_insert [simp]: "f ` insert x A = insert (f x) (f ` A)" by auto
lemma unnamed_in_range [simp]: "f x ∈ range f" by auto
lemma prod_set_simps [simp]: "fsts (x, y) = {x}" "snds (x, y) = {y}" sorry
lemma sum_set_simps [simp]: "setl (Inl x) = {x}" "setl (Inr x) = {}" "setr (Inl x) = {}" "setr (Inr x) = {x}" sorry
lemma Sup_empty [simp]: "⋃ {} = {}" sorry
lemma Sup_insert [simp]: "⋃ (insert A S) = A ∪ ⋃ S" sorry

inductive Finite_Set.finite :: "'a set ⇒ bool" where
  emptyI [simp]: "finite {}"
| insertI [simp]: "finite A ⟹ finite (insert x A)"
lemma finite_induct [case_names empty insert, induct set]:
  "finite A ⟹ P {} ⟹ (⋀x F. finite F ⟹ x ∉ F ⟹ P F ⟹ P (insert x F)) ⟹ P A" sorry

end
