theory Relations imports Sorting begin

inductive Transitive_Closure.rtranclp :: "('a ⇒ 'a ⇒ bool) ⇒ 'a ⇒ 'a ⇒ bool" ("_\<^sup>*\<^sup>*" [1000] 1000) for r where
  rtrancl_refl [simp, intro]: "r\<^sup>*\<^sup>* x x"
| rtrancl_into_rtrancl: "r\<^sup>*\<^sup>* x y ⟹ r y z ⟹ r\<^sup>*\<^sup>* x z"
inductive Transitive_Closure.tranclp :: "('a ⇒ 'a ⇒ bool) ⇒ 'a ⇒ 'a ⇒ bool" ("_\<^sup>+\<^sup>+" [1000] 1000) for r where
  r_into_trancl [intro]: "r x y ⟹ r\<^sup>+\<^sup>+ x y"
| trancl_into_trancl: "r\<^sup>+\<^sup>+ x y ⟹ r y z ⟹ r\<^sup>+\<^sup>+ x z"
inductive_set Transitive_Closure.rtrancl :: "('a × 'a) set ⇒ ('a × 'a) set" ("_\<^sup>*" [1000] 999) for r where
  rtrancl_refl [simp, intro]: "(x, x) ∈ r\<^sup>*"
| rtrancl_into_rtrancl: "(x, y) ∈ r\<^sup>* ⟹ (y, z) ∈ r ⟹ (x, z) ∈ r\<^sup>*"
inductive_set Transitive_Closure.trancl :: "('a × 'a) set ⇒ ('a × 'a) set" ("_\<^sup>+" [1000] 999) for r where
  r_into_trancl [intro]: "(x, y) ∈ r ⟹ (x, y) ∈ r\<^sup>+"
| trancl_into_trancl: "(x, y) ∈ r\<^sup>+ ⟹ (y, z) ∈ r ⟹ (x, z) ∈ r\<^sup>+"
notation rtranclp ("_^**" [1000] 1000) and tranclp ("_^++" [1000] 1000)
  and rtrancl ("_^*" [1000] 999) and trancl ("_^+" [1000] 999)

(* The variables of these rules give the parameters of their cases, so they have Isabelle's names. *)
lemma rtranclp_induct [case_names base step, induct pred]:
  "r\<^sup>*\<^sup>* a b ⟹ P a ⟹ (⋀y z. r\<^sup>*\<^sup>* a y ⟹ r y z ⟹ P y ⟹ P z) ⟹ P b" sorry
lemma rtrancl_induct [case_names base step, induct set]:
  "(a, b) ∈ r\<^sup>* ⟹ P a ⟹ (⋀y z. (a, y) ∈ r\<^sup>* ⟹ (y, z) ∈ r ⟹ P y ⟹ P z) ⟹ P b" sorry
lemma tranclp_induct [case_names base step, induct pred]:
  "r\<^sup>+\<^sup>+ a b ⟹ (⋀y. r a y ⟹ P y) ⟹ (⋀y z. r\<^sup>+\<^sup>+ a y ⟹ r y z ⟹ P y ⟹ P z) ⟹ P b" sorry
lemma trancl_induct [case_names base step, induct set]:
  "(a, b) ∈ r\<^sup>+ ⟹ (⋀y. (a, y) ∈ r ⟹ P y) ⟹ (⋀y z. (a, y) ∈ r\<^sup>+ ⟹ (y, z) ∈ r ⟹ P y ⟹ P z) ⟹ P b" sorry
lemma converse_rtranclp_induct [consumes 1, case_names base step]:
  "r\<^sup>*\<^sup>* a b ⟹ P b ⟹ (⋀y z. r y z ⟹ r\<^sup>*\<^sup>* z b ⟹ P z ⟹ P y) ⟹ P a" sorry
lemma converse_rtrancl_induct [consumes 1, case_names base step]:
  "(a, b) ∈ r\<^sup>* ⟹ P b ⟹ (⋀y z. (y, z) ∈ r ⟹ (z, b) ∈ r\<^sup>* ⟹ P z ⟹ P y) ⟹ P a" sorry
lemma rtranclE [case_names base step, cases set]:
  "(a, b) ∈ r\<^sup>* ⟹ (a = b ⟹ P) ⟹ (⋀y. (a, y) ∈ r\<^sup>* ⟹ (y, b) ∈ r ⟹ P) ⟹ P" sorry
lemma tranclE [case_names base step, cases set]:
  "(a, b) ∈ r\<^sup>+ ⟹ ((a, b) ∈ r ⟹ P) ⟹ (⋀c. (a, c) ∈ r\<^sup>+ ⟹ (c, b) ∈ r ⟹ P) ⟹ P" sorry

lemma r_into_rtranclp [intro]: "r x y ⟹ r\<^sup>*\<^sup>* x y" using rtranclp.intros(2)[of r x x y] by simp
lemma r_into_rtrancl [intro]: "p ∈ r ⟹ p ∈ r\<^sup>*" sorry
lemma rtranclp_trans: "r\<^sup>*\<^sup>* x y ⟹ r\<^sup>*\<^sup>* y z ⟹ r\<^sup>*\<^sup>* x z" sorry
lemma rtrancl_trans: "(x, y) ∈ r\<^sup>* ⟹ (y, z) ∈ r\<^sup>* ⟹ (x, z) ∈ r\<^sup>*" sorry
lemma trancl_trans: "(x, y) ∈ r\<^sup>+ ⟹ (y, z) ∈ r\<^sup>+ ⟹ (x, z) ∈ r\<^sup>+" sorry
lemma converse_rtranclp_into_rtranclp: "r x y ⟹ r\<^sup>*\<^sup>* y z ⟹ r\<^sup>*\<^sup>* x z"
  using rtranclp_trans[of r x y z] r_into_rtranclp[of r x y] by simp
lemma converse_rtrancl_into_rtrancl: "(x, y) ∈ r ⟹ (y, z) ∈ r\<^sup>* ⟹ (x, z) ∈ r\<^sup>*"
  using rtrancl_trans[of x y r z] r_into_rtrancl[of "(x, y)" r] by simp

consts
  Wellfounded.accp :: "('a ⇒ 'a ⇒ bool) ⇒ 'a ⇒ bool"
  Wellfounded.wf_on :: "'a set ⇒ ('a × 'a) set ⇒ bool"
  Wellfounded.measure :: "('a ⇒ nat) ⇒ ('a × 'a) set"
  Wellfounded.less_than :: "(nat × nat) set"
  Wellfounded.lex_prod :: "('a × 'a) set ⇒ ('b × 'b) set ⇒ (('a × 'b) × 'a × 'b) set" (infixr "<*lex*>" 80)
  Relation.inv_image :: "('b × 'b) set ⇒ ('a ⇒ 'b) ⇒ ('a × 'a) set"
  List.measures :: "('a ⇒ nat) list ⇒ ('a × 'a) set"

abbreviation Wellfounded.wf :: "('a × 'a) set ⇒ bool" where "wf ≡ wf_on UNIV"

lemma wf_induct_rule [case_names less, induct set]: "wf r ⟹ (⋀x. (⋀y. (y, x) ∈ r ⟹ P y) ⟹ P x) ⟹ P a" sorry
lemma wf_empty [simp]: "wf {}" sorry
lemma wf_measure [simp]: "wf (measure f)" sorry
lemma wf_less_than [simp]: "wf less_than" sorry
lemma wf_lex_prod [intro]: "wf r ⟹ wf s ⟹ wf (r <*lex*> s)" sorry
lemma wf_inv_image [simp, intro]: "wf r ⟹ wf (inv_image r f)" sorry
lemma List.wf_measures [simp]: "wf (measures fs)" sorry
lemma in_measure [simp]: "(x, y) ∈ measure f ⟷ f x < f y" sorry
lemma less_than_iff [simp]: "(m, n) ∈ less_than ⟷ m < n" sorry
lemma in_lex_prod [simp]: "((x, u), y, v) ∈ r <*lex*> s ⟷ (x, y) ∈ r ∨ x = y ∧ (u, v) ∈ s" sorry
lemma in_inv_image [simp]: "(x, y) ∈ inv_image r f ⟷ (f x, f y) ∈ r" sorry
lemma in_measures [simp]:
  "(x, y) ∈ measures [] ⟷ False" "(x, y) ∈ measures (f # fs) ⟷ f x < f y ∨ f x = f y ∧ (x, y) ∈ measures fs" sorry
lemma List.measures_less: "f x < f y ⟹ (x, y) ∈ measures (f # fs)" by simp
lemma List.measures_lesseq: "f x ≤ f y ⟹ (x, y) ∈ measures fs ⟹ (x, y) ∈ measures (f # fs)" by auto

end
