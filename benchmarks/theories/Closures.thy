theory Closures
  imports Main
begin

inductive ahead :: "('a \<Rightarrow> 'a \<Rightarrow> bool) \<Rightarrow> 'a \<Rightarrow> 'a \<Rightarrow> bool" for r where
  "ahead r x x"
| "r x y \<Longrightarrow> ahead r y z \<Longrightarrow> ahead r x z"

inductive behind :: "('a \<Rightarrow> 'a \<Rightarrow> bool) \<Rightarrow> 'a \<Rightarrow> 'a \<Rightarrow> bool" for r where
  "behind r x x"
| "behind r x y \<Longrightarrow> r y z \<Longrightarrow> behind r x z"

inductive hops :: "('a \<Rightarrow> 'a \<Rightarrow> bool) \<Rightarrow> nat \<Rightarrow> 'a \<Rightarrow> 'a \<Rightarrow> bool" for r where
  "hops r 0 x x"
| "r x y \<Longrightarrow> hops r n y z \<Longrightarrow> hops r (Suc n) x z"

lemma behind_ahead: "behind r x y \<Longrightarrow> ahead r x y"
  sorry

lemma ahead_behind: "ahead r x y \<Longrightarrow> behind r x y"
  sorry

lemma ahead_hops: "ahead r x y \<Longrightarrow> \<exists>n. hops r n x y"
  sorry

lemma hops_add: "hops r m x y \<Longrightarrow> hops r n y z \<Longrightarrow> hops r (m + n) x z"
  sorry

lemma hops_split: "hops r (m + n) x z \<Longrightarrow> \<exists>y. hops r m x y \<and> hops r n y z"
  sorry

lemma ahead_main: "ahead r x y \<Longrightarrow> r\<^sup>*\<^sup>* x y"
  sorry

lemma main_ahead: "r\<^sup>*\<^sup>* x y \<Longrightarrow> ahead r x y"
  sorry

lemma ahead_turned: "ahead r x y \<Longrightarrow> ahead (\<lambda>a b. r b a) y x"
  sorry

inductive_set pour :: "((nat \<times> nat) \<times> (nat \<times> nat)) set" where
  "((Suc a, b), (a, Suc b)) \<in> pour"
| "((a, Suc (Suc b)), (Suc (Suc a), b)) \<in> pour"

lemma pour_keeps: "((a, b), (c, d)) \<in> pour\<^sup>* \<Longrightarrow> a + b = c + d"
  sorry

lemma pour_empties: "((a, b), (0, a + b)) \<in> pour\<^sup>*"
  sorry

inductive_set payable :: "nat set" where
  "0 \<in> payable"
| "n \<in> payable \<Longrightarrow> n + 6 \<in> payable"
| "n \<in> payable \<Longrightarrow> n + 9 \<in> payable"

lemma payable_thirds: "n \<in> payable \<Longrightarrow> 3 dvd n"
  sorry

lemma payable_times: "n \<in> payable \<Longrightarrow> k * n \<in> payable"
  sorry

lemma payable_coins: "n \<in> payable \<Longrightarrow> \<exists>a b. n = 6 * a + 9 * b"
  sorry

inductive red :: "nat \<Rightarrow> bool" and amber and green where
  "red 0"
| "red n \<Longrightarrow> green (Suc n)"
| "green n \<Longrightarrow> amber (Suc n)"
| "amber n \<Longrightarrow> red (Suc n)"

lemma lights: "red a \<Longrightarrow> a mod 3 = 0" and "amber b \<Longrightarrow> b mod 3 = 2" and "green c \<Longrightarrow> c mod 3 = 1"
  sorry

lemma some_light: "red n \<or> amber n \<or> green n"
  sorry

inductive walk :: "('a \<times> 'a) set \<Rightarrow> 'a \<Rightarrow> 'a list \<Rightarrow> 'a \<Rightarrow> bool" for E where
  "walk E x [] x"
| "(x, y) \<in> E \<Longrightarrow> walk E y ys z \<Longrightarrow> walk E x (y # ys) z"

lemma walk_reaches: "walk E x ys z \<Longrightarrow> (x, z) \<in> E\<^sup>*"
  sorry

lemma reached_by_walk: "(x, z) \<in> E\<^sup>* \<Longrightarrow> \<exists>ys. walk E x ys z"
  sorry

lemma walk_larger: "E \<subseteq> F \<Longrightarrow> walk E x ys z \<Longrightarrow> walk F x ys z"
  sorry

lemma walk_end: "walk E x ys z \<Longrightarrow> z = last (x # ys)"
  sorry

end
