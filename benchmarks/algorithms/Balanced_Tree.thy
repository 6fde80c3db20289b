theory Balanced_Tree
  imports Main
begin

datatype tree = Tip | Bin tree int tree

fun inorder :: "tree \<Rightarrow> int list" where
  "inorder Tip = []"
| "inorder (Bin l x r) = inorder l @ [x] @ inorder r"

fun height :: "tree \<Rightarrow> nat" where
  "height Tip = 0"
| "height (Bin l _ r) = Suc (max (height l) (height r))"

fun turn_right :: "tree \<Rightarrow> tree" where
  "turn_right (Bin (Bin a x b) y c) = Bin a x (Bin b y c)"
| "turn_right t = t"

fun turn_left :: "tree \<Rightarrow> tree" where
  "turn_left (Bin a x (Bin b y c)) = Bin (Bin a x b) y c"
| "turn_left t = t"

definition level :: "tree \<Rightarrow> int \<Rightarrow> tree \<Rightarrow> tree" where
  "level l x r = (if height l > height r + 1 then turn_right (Bin l x r)
                  else if height r > height l + 1 then turn_left (Bin l x r) else Bin l x r)"

fun put :: "int \<Rightarrow> tree \<Rightarrow> tree" where
  "put x Tip = Bin Tip x Tip"
| "put x (Bin l y r) = (if x < y then level (put x l) y r else level l y (put x r))"

fun grow :: "int list \<Rightarrow> tree \<Rightarrow> tree" where
  "grow [] t = t"
| "grow (x # xs) t = grow xs (put x t)"

fun walk :: "tree \<Rightarrow> int list \<Rightarrow> int list" where
  "walk Tip acc = acc"
| "walk (Bin l x r) acc = walk l (x # walk r acc)"

lemma put_sorted: "sorted (inorder t) \<Longrightarrow> sorted (inorder (put x t))" oops
lemma grow_set: "set (inorder (grow xs Tip)) = set xs" oops
lemma tree_sort_sorted: "sorted (walk (grow xs Tip) [])" oops
lemma tree_sort_is_sort: "walk (grow xs Tip) [] = sort xs" oops

fun erase :: "int \<Rightarrow> tree \<Rightarrow> tree" where
  "erase x Tip = Tip"
| "erase x (Bin l y r) =
     (if x < y then level (erase x l) y r else if y < x then level l y (erase x r)
      else if l = Tip then r else Bin l y r)"

lemma erase_sorted: "sorted (inorder t) \<Longrightarrow> sorted (inorder (erase x t))" oops

end
