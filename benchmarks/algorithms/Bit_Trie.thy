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

datatype 'v table = Blank | Entry "'v table" nat 'v "'v table"

fun fetch :: "'v table \<Rightarrow> nat \<Rightarrow> 'v option" where
  "fetch Blank _ = None"
| "fetch (Entry l k v r) j = (if j < k then fetch l j else if k < j then fetch r j else Some v)"

fun store :: "nat \<Rightarrow> 'v \<Rightarrow> 'v table \<Rightarrow> 'v table" where
  "store j w Blank = Entry Blank j w Blank"
| "store j w (Entry l k v r) =
     (if j < k then Entry (store j w l) k v r else if k < j then Entry l k v (store j w r) else Entry l k w r)"

fun store_all :: "(nat \<times> 'v) list \<Rightarrow> 'v table" where
  "store_all [] = Blank"
| "store_all ((k, v) # rest) = store k v (store_all rest)"

lemma fetch_store_all: "fetch (store_all pairs) k = None \<longleftrightarrow> k \<notin> fst ` set pairs" oops

end
