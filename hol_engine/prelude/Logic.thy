(* The engine's part of Main, under Isabelle's long names. A lemma that ends in sorry is one of the engine's axioms:
   the tests have Isabelle confirm it, as they do every statement here. The engine proves all the others itself. *)
theory Logic imports Pure begin

typedecl HOL.bool
typedecl ('a, 'b) "fun"
typedecl 'a Set.set
typedecl Nat.nat
typedecl Int.int

consts
  Pure.imp :: "bool ⇒ bool ⇒ bool" (infixr "⟹" 1)
  Pure.eq :: "'a ⇒ 'a ⇒ bool" (infix "≡" 2)
  Pure.conjunction :: "bool ⇒ bool ⇒ bool" (infixr "&&&" 2)
  Pure.all :: "('a ⇒ bool) ⇒ bool"
  HOL.True :: bool
  HOL.False :: bool
  HOL.eq :: "'a ⇒ 'a ⇒ bool" (infix "=" 50)
  HOL.Not :: "bool ⇒ bool" ("¬ _" [40] 40)
  HOL.conj :: "bool ⇒ bool ⇒ bool" (infixr "∧" 35)
  HOL.disj :: "bool ⇒ bool ⇒ bool" (infixr "∨" 30)
  HOL.implies :: "bool ⇒ bool ⇒ bool" (infixr "⟶" 25)
  HOL.All :: "('a ⇒ bool) ⇒ bool"
  HOL.Ex :: "('a ⇒ bool) ⇒ bool"
  HOL.If :: "bool ⇒ 'a ⇒ 'a ⇒ 'a"
  HOL.undefined :: 'a
  Groups.plus_class.plus :: "'a::plus ⇒ 'a ⇒ 'a" (infixl "+" 65)
  Groups.minus_class.minus :: "'a::minus ⇒ 'a ⇒ 'a" (infixl "-" 65)
  Groups.uminus_class.uminus :: "'a::uminus ⇒ 'a" ("- _" [81] 80)
  Groups.times_class.times :: "'a::times ⇒ 'a ⇒ 'a" (infixl "*" 70)
  Groups.abs_class.abs :: "'a::abs ⇒ 'a"
  Rings.divide_class.divide :: "'a::divide ⇒ 'a ⇒ 'a" (infixl "div" 70)
  Rings.modulo_class.modulo :: "'a::modulo ⇒ 'a ⇒ 'a" (infixl "mod" 70)
  Orderings.ord_class.less :: "'a::ord ⇒ 'a ⇒ bool" (infix "<" 50)
  Orderings.ord_class.less_eq :: "'a::ord ⇒ 'a ⇒ bool" (infix "≤" 50)
  Orderings.bot_class.bot :: "'a::bot"
  Orderings.top_class.top :: "'a::top"
  Lattices.sup_class.sup :: "'a::sup ⇒ 'a ⇒ 'a"
  Lattices.inf_class.inf :: "'a::inf ⇒ 'a ⇒ 'a"
  Nat.Suc :: "nat ⇒ nat"
  Nat.size_class.size :: "'a::size ⇒ nat"
  Set.member :: "'a ⇒ 'a set ⇒ bool" (infix "∈" 50)
  Set.Collect :: "('a ⇒ bool) ⇒ 'a set"
  Set.insert :: "'a ⇒ 'a set ⇒ 'a set"
  Set.Ball :: "'a set ⇒ ('a ⇒ bool) ⇒ bool"
  Set.Bex :: "'a set ⇒ ('a ⇒ bool) ⇒ bool"
  Set.image :: "('a ⇒ 'b) ⇒ 'a set ⇒ 'b set" (infixr "`" 90)

free_constructors True False
free_constructors "0::nat" Suc

abbreviation HOL.not_equal :: "'a ⇒ 'a ⇒ bool" (infix "≠" 50) where "not_equal x y ≡ ¬ x = y"
abbreviation HOL.iff :: "bool ⇒ bool ⇒ bool" (infixr "⟷" 25) where "iff p q ≡ p = q"
abbreviation Orderings.ord_class.greater :: "'a::ord ⇒ 'a ⇒ bool" (infix ">" 50) where "greater x y ≡ y < x"
abbreviation Orderings.ord_class.greater_eq :: "'a::ord ⇒ 'a ⇒ bool" (infix "≥" 50) where "greater_eq x y ≡ y ≤ x"

notation Pure.imp (infixr "==>" 1) and Pure.eq (infix "==" 2) and Not ("~ _" [40] 40) and conj (infixr "&" 35)
  and disj (infixr "|" 30) and implies (infixr "-->" 25) and not_equal (infix "~=" 50) and less_eq (infix "<=" 50)
  and greater_eq (infix ">=" 50) and Set.member (infix ":" 50)

definition HOL.Let :: "'a ⇒ ('a ⇒ 'b) ⇒ 'b" where "Let x f = f x"
definition Fun.id :: "'a ⇒ 'a" where "id = (λx. x)"
definition Fun.comp :: "('b ⇒ 'c) ⇒ ('a ⇒ 'b) ⇒ 'a ⇒ 'c" (infixl "∘" 55) where "comp f g = (λx. f (g x))"
definition Fun.fun_upd :: "('a ⇒ 'b) ⇒ 'a ⇒ 'b ⇒ 'a ⇒ 'b" where "fun_upd f a b = (λx. if x = a then b else f x)"
notation comp (infixl "o" 55)

lemma if_True: "(if True then x else y) = x" sorry
lemma if_False: "(if False then x else y) = y" sorry
lemma if_split: "P (if q then x else y) = ((q ⟶ P x) ∧ (¬ q ⟶ P y))" sorry
lemma id_apply [simp]: "id x = x" by (simp add: id_def)
lemma comp_apply [simp]: "(f ∘ g) x = f (g x)" by (simp add: comp_def)
lemma fun_upd_apply [simp]: "(f(a := b)) x = (if x = a then b else f x)" by (simp add: fun_upd_def)
lemma fun_eq_iff: "f = g ⟷ (∀x. f x = g x)" sorry
lemma ext: "(⋀x. f x = g x) ⟹ f = g" by (simp add: fun_eq_iff)
lemma if_cancel [simp]: "(if p then x else x) = x" by simp
lemma if_split_asm: "P (if q then x else y) = (¬ (q ∧ ¬ P x ∨ ¬ q ∧ ¬ P y))" by simp
lemmas if_splits = if_split if_split_asm
lemma refl: "x = x" by simp
lemma sym: "x = y ⟹ y = x" by simp
lemma eq_commute: "x = y ⟷ y = x" by auto
lemma conjI: "p ⟹ q ⟹ p ∧ q" by simp
lemma impI: "(p ⟹ q) ⟹ p ⟶ q" by simp
lemma allI: "(⋀x. P x) ⟹ ∀x. P x" by simp
lemma exI: "P x ⟹ ∃x. P x" by blast
lemma iffI: "(p ⟹ q) ⟹ (q ⟹ p) ⟹ p = q" by blast
lemma ccontr: "(¬ p ⟹ False) ⟹ p" by blast
lemma notI: "(p ⟹ False) ⟹ ¬ p" by blast
lemma conjunct1: "p ∧ q ⟹ p" by simp
lemma conjunct2: "p ∧ q ⟹ q" by simp
lemma mp: "p ⟶ q ⟹ p ⟹ q" by simp
lemma iffD1: "p = q ⟹ p ⟹ q" by simp
lemma iffD2: "p = q ⟹ q ⟹ p" by simp
lemma disjI1: "p ⟹ p ∨ q" by simp
lemma disjI2: "q ⟹ p ∨ q" by simp
lemma disjCI: "(¬ q ⟹ p) ⟹ p ∨ q" by blast
lemma conjE: "p ∧ q ⟹ (p ⟹ q ⟹ r) ⟹ r" by blast
lemma disjE: "p ∨ q ⟹ (p ⟹ r) ⟹ (q ⟹ r) ⟹ r" by blast
lemma impE: "p ⟶ q ⟹ p ⟹ (q ⟹ r) ⟹ r" by blast
lemma iffE: "p = q ⟹ (p ⟶ q ⟹ q ⟶ p ⟹ r) ⟹ r" by blast
lemma notE: "¬ p ⟹ p ⟹ r" by simp
lemma all_conj_distrib: "(∀x. P x ∧ Q x) ⟷ (∀x. P x) ∧ (∀x. Q x)" by blast
lemma exE: "∃x. P x ⟹ (⋀x. P x ⟹ r) ⟹ r" by blast

datatype Product_Type.unit = Product_Type.Unity
datatype ('a, 'b) Product_Type.prod = Product_Type.Pair (fst: 'a) (snd: 'b)
datatype ('a, 'b) Sum_Type.sum = Sum_Type.Inl 'a | Sum_Type.Inr 'b
datatype 'a Option.option = None | Some (the: 'a)
datatype String.char = Char bool bool bool bool bool bool bool bool

primrec Option.option.size_option :: "('a ⇒ nat) ⇒ 'a option ⇒ nat" where
  "size_option f None = Suc 0"
| "size_option f (Some x) = f x + Suc 0"

lemma prod_eq_iff: "p = q ⟷ fst p = fst q ∧ snd p = snd q" by (cases p; cases q; simp)
lemma Product_Type.prod.collapse [simp]: "(fst p, snd p) = p" by (cases p) simp
lemma split_paired_All [simp]: "(∀p. P p) ⟷ (∀a b. P (a, b))" by auto
lemma split_paired_Ex [simp]: "(∃p. P p) ⟷ (∃a b. P (a, b))" by auto
lemma case_prod_beta: "case_prod f p = f (fst p) (snd p)" by (cases p) simp
lemma prod_cases3 [case_names fields, cases type]: "(⋀a b c. y = (a, b, c) ⟹ Q) ⟹ Q" sorry
lemma prod_induct3 [case_names fields, induct type]: "(⋀a b c. P (a, b, c)) ⟹ P y" sorry
lemma prod_cases4 [case_names fields, cases type]: "(⋀a b c d. y = (a, b, c, d) ⟹ Q) ⟹ Q" sorry
lemma prod_induct4 [case_names fields, induct type]: "(⋀a b c d. P (a, b, c, d)) ⟹ P y" sorry
lemma prod_cases5 [case_names fields, cases type]: "(⋀a b c d e. y = (a, b, c, d, e) ⟹ Q) ⟹ Q" sorry
lemma prod_induct5 [case_names fields, induct type]: "(⋀a b c d e. P (a, b, c, d, e)) ⟹ P y" sorry
lemma prod_cases6 [case_names fields, cases type]: "(⋀a b c d e f. y = (a, b, c, d, e, f) ⟹ Q) ⟹ Q" sorry
lemma prod_induct6 [case_names fields, induct type]: "(⋀a b c d e f. P (a, b, c, d, e, f)) ⟹ P y" sorry
lemma prod_cases7 [case_names fields, cases type]: "(⋀a b c d e f g. y = (a, b, c, d, e, f, g) ⟹ Q) ⟹ Q" sorry
lemma prod_induct7 [case_names fields, induct type]: "(⋀a b c d e f g. P (a, b, c, d, e, f, g)) ⟹ P y" sorry
lemma not_None_eq [simp]: "x ≠ None ⟷ (∃y. x = Some y)" by (cases x) auto

type_synonym ('a, 'b) Map.map = "'a ⇒ 'b option"

end
