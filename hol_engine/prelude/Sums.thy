theory Sums imports Sets begin

consts
  Groups_Big.comm_monoid_add_class.sum :: "('b ⇒ 'a::comm_monoid_add) ⇒ 'b set ⇒ 'a"
  Groups_Big.comm_monoid_mult_class.prod :: "('b ⇒ 'a::comm_monoid_mult) ⇒ 'b set ⇒ 'a"

abbreviation Groups_Big.comm_monoid_add_class.Sum :: "'a::comm_monoid_add set ⇒ 'a" ("∑") where "Sum ≡ sum (λx. x)"
abbreviation Groups_Big.comm_monoid_mult_class.Prod :: "'a::comm_monoid_mult set ⇒ 'a" ("∏_" [1000] 999) where
  "Prod ≡ prod (λx. x)"

lemma lessThan_0 [simp]: "{..<0::nat} = {}" by auto
lemma atMost_0 [simp]: "{..0::nat} = {0}" by auto
lemma atLeastAtMost_singleton [simp]: "{x..x::'a::order} = {x}" sorry
lemma atLeastatMost_empty [simp]: "y < x ⟹ {x..y::'a::order} = {}" sorry
lemma atLeastLessThan_empty [simp]: "y ≤ x ⟹ {x..<y::'a::order} = {}" sorry
lemma finite_lessThan [simp]: "finite {..<n::nat}" sorry
lemma finite_atMost [simp]: "finite {..n::nat}" sorry
lemma finite_atLeastLessThan [simp]: "finite {m..<n::nat}" sorry
lemma finite_atLeastAtMost [simp]: "finite {m..n::nat}" sorry

lemma Groups_Big.sum.empty [simp]: "sum f {} = 0" sorry
lemma Groups_Big.sum.insert [simp]: "finite A ⟹ x ∉ A ⟹ sum f (insert x A) = f x + sum f A" sorry
lemma Groups_Big.sum.neutral_const [simp]: "(∑x∈A. 0) = 0" sorry
lemma Groups_Big.sum.distrib: "(∑x∈A. f x + g x) = sum f A + sum g A" sorry
lemma Set_Interval.sum.lessThan_Suc [simp]: "sum f {..<Suc n} = sum f {..<n} + f n" sorry
lemma Set_Interval.sum.atMost_Suc [simp]: "sum f {..Suc n} = sum f {..n} + f (Suc n)" sorry
lemma Set_Interval.sum.op_ivl_Suc [simp]: "sum f {m..<Suc n} = (if n < m then 0 else sum f {m..<n} + f n)" sorry
lemma Set_Interval.sum.cl_ivl_Suc [simp]: "sum f {m..Suc n} = (if Suc n < m then 0 else sum f {m..n} + f (Suc n))" sorry

lemma Groups_Big.prod.empty [simp]: "prod f {} = 1" sorry
lemma Groups_Big.prod.insert [simp]: "finite A ⟹ x ∉ A ⟹ prod f (insert x A) = f x * prod f A" sorry
lemma Groups_Big.prod.neutral_const [simp]: "(∏x∈A. 1) = 1" sorry
lemma Set_Interval.prod.lessThan_Suc [simp]: "prod f {..<Suc n} = prod f {..<n} * f n" sorry
lemma Set_Interval.prod.atMost_Suc [simp]: "prod f {..Suc n} = prod f {..n} * f (Suc n)" sorry
lemma Set_Interval.prod.op_ivl_Suc [simp]: "prod f {m..<Suc n} = (if n < m then 1 else prod f {m..<n} * f n)" sorry
lemma Set_Interval.prod.cl_ivl_Suc [simp]: "prod f {m..Suc n} = (if Suc n < m then 1 else prod f {m..n} * f (Suc n))" sorry

end
