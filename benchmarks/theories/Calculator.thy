theory Calculator
  imports Main
begin

datatype expr = Lit nat | Flag bool | Sum expr expr | Zero expr | Pick expr expr expr
datatype sort = Number | Truth

inductive final :: "expr \<Rightarrow> bool" where
  "final (Lit n)"
| "final (Flag b)"

inductive next_is :: "expr \<Rightarrow> expr \<Rightarrow> bool" where
  "next_is (Sum (Lit m) (Lit n)) (Lit (m + n))"
| "next_is a a' \<Longrightarrow> next_is (Sum a b) (Sum a' b)"
| "next_is b b' \<Longrightarrow> next_is (Sum (Lit m) b) (Sum (Lit m) b')"
| "next_is (Zero (Lit n)) (Flag (n = 0))"
| "next_is a a' \<Longrightarrow> next_is (Zero a) (Zero a')"
| "next_is (Pick (Flag True) a b) a"
| "next_is (Pick (Flag False) a b) b"
| "next_is c c' \<Longrightarrow> next_is (Pick c a b) (Pick c' a b)"

inductive gives :: "expr \<Rightarrow> expr \<Rightarrow> bool" where
  "gives (Lit n) (Lit n)"
| "gives (Flag b) (Flag b)"
| "gives a (Lit m) \<Longrightarrow> gives b (Lit n) \<Longrightarrow> gives (Sum a b) (Lit (m + n))"
| "gives a (Lit n) \<Longrightarrow> gives (Zero a) (Flag (n = 0))"
| "gives c (Flag True) \<Longrightarrow> gives a v \<Longrightarrow> gives (Pick c a b) v"
| "gives c (Flag False) \<Longrightarrow> gives b v \<Longrightarrow> gives (Pick c a b) v"

inductive has :: "expr \<Rightarrow> sort \<Rightarrow> bool" where
  "has (Lit n) Number"
| "has (Flag b) Truth"
| "has a Number \<Longrightarrow> has b Number \<Longrightarrow> has (Sum a b) Number"
| "has a Number \<Longrightarrow> has (Zero a) Truth"
| "has c Truth \<Longrightarrow> has a t \<Longrightarrow> has b t \<Longrightarrow> has (Pick c a b) t"

lemma one_sort: "has e s \<Longrightarrow> has e t \<Longrightarrow> s = t"
  sorry

lemma one_result: "gives e v \<Longrightarrow> gives e w \<Longrightarrow> v = w"
  sorry

lemma one_step: "next_is e a \<Longrightarrow> next_is e b \<Longrightarrow> a = b"
  sorry

lemma result_final: "gives e v \<Longrightarrow> final v"
  sorry

lemma step_shrinks: "next_is e e' \<Longrightarrow> size e' < size e"
  sorry

lemma step_keeps_sort: "has e t \<Longrightarrow> next_is e e' \<Longrightarrow> has e' t"
  sorry

lemma never_stuck: "has e t \<Longrightarrow> final e \<or> (\<exists>e'. next_is e e')"
  sorry

lemma result_keeps_sort: "gives e v \<Longrightarrow> has e t \<Longrightarrow> has v t"
  sorry

lemma step_then_result: "next_is e e' \<Longrightarrow> gives e' v \<Longrightarrow> gives e v"
  sorry

lemma steps_give: "next_is\<^sup>*\<^sup>* e v \<Longrightarrow> final v \<Longrightarrow> gives e v"
  sorry

lemma result_by_steps: "gives e v \<Longrightarrow> next_is\<^sup>*\<^sup>* e v"
  sorry

lemma has_result: "has e t \<Longrightarrow> \<exists>v. gives e v"
  sorry

end
