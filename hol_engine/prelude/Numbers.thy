theory Numbers imports Logic begin

consts
  Nat.semiring_1_class.of_nat :: "nat ⇒ 'a::semiring_1"
  Int.nat :: "int ⇒ nat"

abbreviation Int.int :: "nat ⇒ int" where "int n ≡ of_nat n"

definition Orderings.ord_class.max :: "'a::ord ⇒ 'a ⇒ 'a" where "max x y = (if x ≤ y then y else x)"
definition Orderings.ord_class.min :: "'a::ord ⇒ 'a ⇒ 'a" where "min x y = (if x ≤ y then x else y)"
definition Rings.dvd_class.dvd :: "'a::dvd ⇒ 'a ⇒ bool" (infix "dvd" 50) where "(dvd) x y = (∃k. y = x * k)"
primrec Power.power_class.power :: "'a::power ⇒ nat ⇒ 'a" (infixr "^" 80) where
  "power x 0 = 1"
| "power x (Suc n) = x * power x n"
abbreviation Parity.semiring_parity_class.even :: "'a::semiring_parity ⇒ bool" where "even x ≡ 2 dvd x"
abbreviation Parity.semiring_parity_class.odd :: "'a::semiring_parity ⇒ bool" where "odd x ≡ ¬ 2 dvd x"

lemma order_refl [simp]: "(x::'a::preorder) ≤ x" sorry
lemma less_irrefl [simp]: "¬ (x::'a::preorder) < x" sorry
lemma order_trans: "(x::'a::preorder) ≤ y ⟹ y ≤ z ⟹ x ≤ z" sorry
lemma less_trans: "(x::'a::preorder) < y ⟹ y < z ⟹ x < z" sorry
lemma less_imp_le: "(x::'a::preorder) < y ⟹ x ≤ y" sorry
lemma order_antisym: "(x::'a::order) ≤ y ⟹ y ≤ x ⟹ x = y" sorry
lemma not_less: "¬ (x::'a::linorder) < y ⟷ y ≤ x" by auto
lemma not_le: "¬ (x::'a::linorder) ≤ y ⟷ y < x" by auto
lemma Lattices.max.idem [simp]: "max x x = (x::'a::linorder)" by (simp add: max_def)
lemma Lattices.min.idem [simp]: "min x x = (x::'a::linorder)" by (simp add: min_def)
lemma Lattices.max.commute [ac_simps]: "max x y = max y (x::'a::linorder)" by (auto simp: max_def)
lemma Lattices.min.commute [ac_simps]: "min x y = min y (x::'a::linorder)" by (auto simp: min_def)
lemma Lattices.max.bounded_iff [simp]: "max x y ≤ (z::'a::linorder) ⟷ x ≤ z ∧ y ≤ z" by (auto simp: max_def)
lemma Lattices.min.bounded_iff [simp]: "(z::'a::linorder) ≤ min x y ⟷ z ≤ x ∧ z ≤ y" by (auto simp: min_def)

lemma Groups.add.assoc [algebra_simps, ac_simps]: "(x::'a::semigroup_add) + y + z = x + (y + z)" sorry
lemma Groups.add.commute [algebra_simps, ac_simps]: "(x::'a::ab_semigroup_add) + y = y + x" sorry
lemma Groups.add.left_commute [algebra_simps, ac_simps]: "(x::'a::ab_semigroup_add) + (y + z) = y + (x + z)" sorry
lemma Groups.mult.assoc [algebra_simps, ac_simps]: "(x::'a::semigroup_mult) * y * z = x * (y * z)" sorry
lemma Groups.mult.commute [algebra_simps, ac_simps]: "(x::'a::ab_semigroup_mult) * y = y * x" sorry
lemma Groups.mult.left_commute [algebra_simps, ac_simps]: "(x::'a::ab_semigroup_mult) * (y * z) = y * (x * z)" sorry
lemma distrib_left [algebra_simps]: "(x::'a::semiring_1) * (y + z) = x * y + x * z" sorry
lemma distrib_right [algebra_simps]: "((x::'a::semiring_1) + y) * z = x * z + y * z" sorry
lemma right_diff_distrib [algebra_simps]: "(x::'a::comm_ring_1) * (y - z) = x * y - x * z" sorry
lemma left_diff_distrib [algebra_simps]: "((x::'a::comm_ring_1) - y) * z = x * z - y * z" sorry
lemma add_0_left [simp]: "0 + x = (x::'a::monoid_add)" sorry
lemma add_0_right [simp]: "x + 0 = (x::'a::monoid_add)" sorry
lemma mult_zero_left [simp]: "0 * x = (0::'a::semiring_1)" sorry
lemma mult_zero_right [simp]: "x * 0 = (0::'a::semiring_1)" sorry
lemma mult_1_left [simp]: "1 * x = (x::'a::monoid_mult)" sorry
lemma mult_1_right [simp]: "x * 1 = (x::'a::monoid_mult)" sorry
lemma minus_minus [simp]: "- (- x) = (x::'a::comm_ring_1)" sorry
lemma mult_minus_left [simp]: "- x * y = - (x * (y::'a::comm_ring_1))" sorry
lemma mult_minus_right [simp]: "x * - y = - (x * (y::'a::comm_ring_1))" sorry
lemma minus_nat.diff_0 [simp]: "m - 0 = (m::nat)" by linarith
lemma diff_zero [simp]: "x - 0 = (x::int)" by linarith
lemma diff_0 [simp]: "0 - x = - (x::int)" by linarith
lemma add_uminus_conv_diff [simp]: "x + - y = x - (y::int)" by linarith
lemma minus_add_distrib [simp]: "- (x + y) = - x + - (y::int)" by linarith

lemma add_Suc [simp]: "Suc m + n = Suc (m + n)" by linarith
lemma add_Suc_right [simp]: "m + Suc n = Suc (m + n)" by linarith
lemma mult_Suc [simp]: "Suc m * n = n + m * n" sorry
lemma mult_Suc_right [simp]: "m * Suc n = m + m * n" by (induct m) auto
lemma diff_Suc_Suc [simp]: "Suc m - Suc n = m - n" by linarith
lemma diff_0_eq_0 [simp]: "0 - n = (0::nat)" by linarith
lemma diff_self_eq_0 [simp]: "n - n = (0::nat)" by linarith
lemma diff_diff_left [simp]: "k - m - n = k - (m + (n::nat))" by linarith
lemma diff_is_0_eq [simp]: "m - n = (0::nat) ⟷ m ≤ n" by arith
lemma Suc_pred [simp]: "0 < n ⟹ Suc (n - Suc 0) = n" by linarith
lemma diff_less [simp]: "0 < n ⟹ 0 < m ⟹ m - n < (m::nat)" by linarith
lemma Suc_le_mono [simp]: "Suc m ≤ Suc n ⟷ m ≤ n" by arith
lemma Suc_less_eq [simp]: "Suc m < Suc n ⟷ m < n" by arith
lemma le_zero_eq [simp]: "n ≤ (0::nat) ⟷ n = 0" by arith
lemma less_Suc0 [simp]: "n < Suc 0 ⟷ n = 0" by arith
lemma neq0_conv [simp]: "n ≠ (0::nat) ⟷ 0 < n" by arith
lemma not_gr0 [simp]: "¬ 0 < (n::nat) ⟷ n = 0" by arith
lemma add_is_0 [simp]: "m + n = (0::nat) ⟷ m = 0 ∧ n = 0" by arith
lemma add_gr_0 [simp]: "0 < m + (n::nat) ⟷ 0 < m ∨ 0 < n" by arith
lemma mult_is_0 [simp]: "m * n = (0::nat) ⟷ m = 0 ∨ n = 0" by (induct m) auto
lemma nat_0_less_mult_iff [simp]: "0 < m * (n::nat) ⟷ 0 < m ∧ 0 < n" by (induct m) auto
lemma max_0L [simp]: "max 0 n = (n::nat)" by linarith
lemma max_0R [simp]: "max n 0 = (n::nat)" by linarith
lemma min_0L [simp]: "min 0 n = (0::nat)" by linarith
lemma min_0R [simp]: "min n 0 = (0::nat)" by linarith
lemma max_Suc_Suc [simp]: "max (Suc m) (Suc n) = Suc (max m n)" by linarith
lemma min_Suc_Suc [simp]: "min (Suc m) (Suc n) = Suc (min m n)" by linarith
lemma size_nat [simp]: "size (n::nat) = n" sorry
lemma less_Suc_eq: "m < Suc n ⟷ m < n ∨ m = n" by arith
lemma less_Suc_eq_le: "m < Suc n ⟷ m ≤ n" by arith
lemma le_Suc_eq: "m ≤ Suc n ⟷ m ≤ n ∨ m = Suc n" by arith
lemma Suc_le_eq: "Suc m ≤ n ⟷ m < n" by arith
lemma le_imp_less_Suc [termination_simp]: "m ≤ n ⟹ m < Suc n" by linarith
lemma less_imp_le_nat [termination_simp]: "m < n ⟹ m ≤ (n::nat)" by linarith
lemma trans_le_add1 [termination_simp]: "k ≤ m ⟹ k ≤ m + (n::nat)" by linarith
lemma trans_le_add2 [termination_simp]: "k ≤ n ⟹ k ≤ m + (n::nat)" by linarith
lemma trans_less_add1 [termination_simp]: "k < m ⟹ k < m + (n::nat)" by linarith
lemma trans_less_add2 [termination_simp]: "k < n ⟹ k < m + (n::nat)" by linarith
lemma le_SucI: "m ≤ n ⟹ m ≤ Suc n" by linarith
lemma Suc_diff_le: "n ≤ m ⟹ Suc m - n = Suc (m - n)" by linarith
lemma mult_2: "2 * n = n + (n::nat)" by linarith
lemma div2_Suc_Suc [simp]: "Suc (Suc n) div 2 = Suc (n div 2)" by linarith
lemma mod2_Suc_Suc [simp]: "Suc (Suc n) mod 2 = n mod 2" sorry
lemma mod_add_self1 [simp]: "(n + m) mod n = m mod (n::nat)" sorry
lemma mod_add_self2 [simp]: "(m + n) mod n = m mod (n::nat)" sorry
lemma of_nat_0 [simp]: "int 0 = 0" by linarith
lemma of_nat_Suc [simp]: "int (Suc n) = 1 + int n" by linarith
lemma of_nat_add [simp]: "int (m + n) = int m + int n" by linarith
lemma of_nat_mult [simp]: "int (m * n) = int m * int n" by (induct m) (auto simp: algebra_simps)
lemma power_Suc_0 [simp]: "Suc 0 ^ n = Suc 0" by (induct n) auto
lemma power2_eq_square: "x ^ 2 = x * (x::'a::monoid_mult)" sorry
lemma power_add: "x ^ (m + n) = x ^ m * (x::'a::monoid_mult) ^ n" by (induct m) (auto simp: mult.assoc)
lemma nat_zero_less_power_iff [simp]: "0 < (m::nat) ^ n ⟷ 0 < m ∨ n = 0" by (induct n) auto
lemma even_iff_mod_2_eq_zero: "even (n::nat) ⟷ n mod 2 = 0" sorry
lemma even_Suc [simp]: "even (Suc n) ⟷ odd n" sorry
lemma even_add [simp]: "even (m + (n::nat)) ⟷ (even m ⟷ even n)" by (induct m) auto
lemma less_induct [case_names less]: "(⋀n::nat. (⋀m. m < n ⟹ P m) ⟹ P n) ⟹ P k" sorry
lemma induct_nat_012 [case_names 0 1 ge2]: "P 0 ⟹ P (Suc 0) ⟹ (⋀n. P n ⟹ P (Suc n) ⟹ P (Suc (Suc n))) ⟹ P k" sorry
lemma diff_induct: "(⋀m. P m 0) ⟹ (⋀n. P 0 (Suc n)) ⟹ (⋀m n. P m n ⟹ P (Suc m) (Suc n)) ⟹ P i j" sorry

end
