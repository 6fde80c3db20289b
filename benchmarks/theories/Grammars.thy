theory Grammars
  imports Main
begin

datatype tag = Open | Close | Text

inductive nested :: "tag list \<Rightarrow> bool" where
  "nested []"
| "nested [Text]"
| "nested w \<Longrightarrow> nested (Open # w @ [Close])"
| "nested u \<Longrightarrow> nested v \<Longrightarrow> nested (u @ v)"

inductive listed :: "tag list \<Rightarrow> bool" where
  "listed []"
| "listed w \<Longrightarrow> listed (Text # w)"
| "listed u \<Longrightarrow> listed v \<Longrightarrow> listed (Open # u @ Close # v)"

lemma nested_counts: "nested w \<Longrightarrow> count_list w Open = count_list w Close"
  sorry

lemma listed_nested: "listed w \<Longrightarrow> nested w"
  sorry

lemma nested_listed: "nested w \<Longrightarrow> listed w"
  sorry

lemma nested_texts: "nested (replicate n Text)"
  sorry

lemma nested_tower: "nested (replicate n Open @ replicate n Close)"
  sorry

lemma listed_first: "listed (t # w) \<Longrightarrow> t \<noteq> Close"
  sorry

inductive embeds :: "'a list \<Rightarrow> 'a list \<Rightarrow> bool" where
  "embeds [] []"
| "embeds xs ys \<Longrightarrow> embeds xs (y # ys)"
| "embeds xs ys \<Longrightarrow> embeds (x # xs) (x # ys)"

lemma embeds_filter: "embeds (filter P xs) xs"
  sorry

lemma embeds_append: "embeds a b \<Longrightarrow> embeds c d \<Longrightarrow> embeds (a @ c) (b @ d)"
  sorry

lemma embeds_rev: "embeds xs ys \<Longrightarrow> embeds (rev xs) (rev ys)"
  sorry

lemma embeds_chain: "embeds xs ys \<Longrightarrow> embeds ys zs \<Longrightarrow> embeds xs zs"
  sorry

lemma embeds_both_ways: "embeds xs ys \<Longrightarrow> embeds ys xs \<Longrightarrow> xs = ys"
  sorry

inductive merges :: "'a list \<Rightarrow> 'a list \<Rightarrow> 'a list \<Rightarrow> bool" where
  "merges [] [] []"
| "merges xs ys zs \<Longrightarrow> merges (x # xs) ys (x # zs)"
| "merges xs ys zs \<Longrightarrow> merges xs (y # ys) (y # zs)"

lemma merges_swap: "merges xs ys zs \<Longrightarrow> merges ys xs zs"
  sorry

lemma merges_total: "\<exists>zs. merges xs ys zs"
  sorry

lemma embeds_rest: "embeds xs zs \<Longrightarrow> \<exists>ys. merges xs ys zs"
  sorry

datatype 'a pattern = Blank | Sign 'a | Either "'a pattern" "'a pattern" | Both "'a pattern" "'a pattern" | Many "'a pattern"

inductive fits :: "'a pattern \<Rightarrow> 'a list \<Rightarrow> bool" where
  "fits Blank []"
| "fits (Sign c) [c]"
| "fits p w \<Longrightarrow> fits (Either p q) w"
| "fits q w \<Longrightarrow> fits (Either p q) w"
| "fits p u \<Longrightarrow> fits q v \<Longrightarrow> fits (Both p q) (u @ v)"
| "fits (Many p) []"
| "fits p u \<Longrightarrow> fits (Many p) v \<Longrightarrow> fits (Many p) (u @ v)"

fun may_be_empty :: "'a pattern \<Rightarrow> bool" where
  "may_be_empty (Sign c) = False"
| "may_be_empty (Either p q) = (may_be_empty p \<or> may_be_empty q)"
| "may_be_empty (Both p q) = (may_be_empty p \<and> may_be_empty q)"
| "may_be_empty _ = True"

fun backwards :: "'a pattern \<Rightarrow> 'a pattern" where
  "backwards (Either p q) = Either (backwards p) (backwards q)"
| "backwards (Both p q) = Both (backwards q) (backwards p)"
| "backwards (Many p) = Many (backwards p)"
| "backwards p = p"

lemma fits_signs: "fits p w \<Longrightarrow> set w \<subseteq> set_pattern p"
  sorry

lemma empty_sound: "may_be_empty p \<Longrightarrow> fits p []"
  sorry

lemma empty_complete: "fits p [] \<Longrightarrow> may_be_empty p"
  sorry

lemma fits_something: "\<exists>w. fits p w"
  sorry

lemma many_append: "fits (Many p) u \<Longrightarrow> fits (Many p) v \<Longrightarrow> fits (Many p) (u @ v)"
  sorry

lemma fits_backwards: "fits p w \<Longrightarrow> fits (backwards p) (rev w)"
  sorry

end
