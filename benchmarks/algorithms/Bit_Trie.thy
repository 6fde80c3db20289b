theory Bit_Trie
  imports Main
begin

datatype trie = Nothing | Branch bool trie trie

fun contains :: "trie \<Rightarrow> bool list \<Rightarrow> bool" where
  "contains Nothing _ = False"
| "contains (Branch here _ _) [] = here"
| "contains (Branch _ l r) (b # bs) = contains (if b then r else l) bs"

fun enter :: "bool list \<Rightarrow> trie \<Rightarrow> trie" where
  "enter [] Nothing = Branch True Nothing Nothing"
| "enter [] (Branch _ l r) = Branch True l r"
| "enter (b # bs) Nothing =
     (if b then Branch False Nothing (enter bs Nothing) else Branch False (enter bs Nothing) Nothing)"
| "enter (b # bs) (Branch here l r) = (if b then Branch here l (enter bs r) else Branch here (enter bs l) r)"

fun enter_all :: "bool list list \<Rightarrow> trie" where
  "enter_all [] = Nothing"
| "enter_all (w # ws) = enter w (enter_all ws)"

lemma contains_enter_all: "contains (enter_all ws) w \<longleftrightarrow> w \<in> set ws" oops

end
