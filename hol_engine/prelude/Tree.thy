theory Tree imports Main begin

datatype 'a Tree.tree = Leaf ("⟨⟩") | Node "'a tree" ("value": 'a) "'a tree" ("⟨_, _, _⟩")

primrec Tree.left :: "'a tree ⇒ 'a tree" where "left ⟨l, x, r⟩ = l" | "left ⟨⟩ = ⟨⟩"
primrec Tree.right :: "'a tree ⇒ 'a tree" where "right ⟨l, x, r⟩ = r" | "right ⟨⟩ = ⟨⟩"
fun Tree.size1 :: "'a tree ⇒ nat" where "size1 ⟨⟩ = 1" | "size1 ⟨l, x, r⟩ = size1 l + size1 r"
fun Tree.mirror :: "'a tree ⇒ 'a tree" where "mirror ⟨⟩ = ⟨⟩" | "mirror ⟨l, x, r⟩ = ⟨mirror r, x, mirror l⟩"
fun Tree.subtrees :: "'a tree ⇒ 'a tree set" where
  "subtrees ⟨⟩ = {⟨⟩}" | "subtrees ⟨l, a, r⟩ = {⟨l, a, r⟩} ∪ subtrees l ∪ subtrees r"
fun Tree.preorder :: "'a tree ⇒ 'a list" where "preorder ⟨⟩ = []" | "preorder ⟨l, x, r⟩ = x # preorder l @ preorder r"
fun Tree.inorder :: "'a tree ⇒ 'a list" where "inorder ⟨⟩ = []" | "inorder ⟨l, x, r⟩ = inorder l @ [x] @ inorder r"
fun Tree.postorder :: "'a tree ⇒ 'a list" where
  "postorder ⟨⟩ = []" | "postorder ⟨l, x, r⟩ = postorder l @ postorder r @ [x]"

consts Tree.height_class.height :: "'a::Tree.height ⇒ nat"
lemma Tree.height_tree.simps [simp, code]:
  "height (⟨⟩ :: 'a tree) = 0" "height ⟨l, x :: 'a, r⟩ = max (height l) (height r) + 1" sorry
fun Tree.min_height :: "'a tree ⇒ nat" where
  "min_height ⟨⟩ = 0" | "min_height ⟨l, _, r⟩ = min (min_height l) (min_height r) + 1"
fun Tree.complete :: "'a tree ⇒ bool" where
  "complete ⟨⟩ ⟷ True" | "complete ⟨l, x, r⟩ ⟷ height l = height r ∧ complete l ∧ complete r"

fun Tree.bst_wrt :: "('a ⇒ 'a ⇒ bool) ⇒ 'a tree ⇒ bool" where
  "bst_wrt P ⟨⟩ ⟷ True"
| "bst_wrt P ⟨l, a, r⟩ ⟷ (∀y∈set_tree l. P y a) ∧ (∀y∈set_tree r. P a y) ∧ bst_wrt P l ∧ bst_wrt P r"
abbreviation Tree.bst :: "'a::linorder tree ⇒ bool" where "bst ≡ bst_wrt (<)"
fun Tree.linorder_class.heap :: "'a::linorder tree ⇒ bool" where
  "heap ⟨⟩ ⟷ True" | "heap ⟨l, m, r⟩ ⟷ (∀y∈set_tree l ∪ set_tree r. m ≤ y) ∧ heap l ∧ heap r"

lemma Tree.size1_size: "size1 t = size t + 1" by (induct t) auto
lemma Tree.size1_ge0 [simp]: "0 < size1 t" by (induct t) auto
lemma Tree.eq_size_0 [simp]: "size t = 0 ⟷ t = ⟨⟩" by (cases t) auto
lemma Tree.eq_height_0 [simp]: "height t = 0 ⟷ t = ⟨⟩" by (cases t) auto
lemma Tree.eq_set_tree_empty [simp]: "set_tree t = {} ⟷ t = ⟨⟩" by (cases t) auto
lemma Tree.eq_inorder_Nil [simp]: "inorder t = [] ⟷ t = ⟨⟩" by (cases t) auto
lemma Tree.size_map_tree [simp]: "size (map_tree f t) = size t" by (induct t) auto
lemma Tree.height_map_tree [simp]: "height (map_tree f t) = height t" by (induct t) auto
lemma Tree.set_preorder [simp]: "set (preorder t) = set_tree t" by (induct t) auto
lemma Tree.set_inorder [simp]: "set (inorder t) = set_tree t" by (induct t) auto
lemma Tree.set_postorder [simp]: "set (postorder t) = set_tree t" by (induct t) auto
lemma Tree.length_preorder [simp]: "length (preorder t) = size t" by (induct t) auto
lemma Tree.length_inorder [simp]: "length (inorder t) = size t" by (induct t) auto
lemma Tree.length_postorder [simp]: "length (postorder t) = size t" by (induct t) auto
lemma Tree.size_mirror [simp]: "size (mirror t) = size t" by (induct t) auto
lemma Tree.height_mirror [simp]: "height (mirror t) = height t" by (induct t) auto
lemma Tree.mirror_mirror [simp]: "mirror (mirror t) = t" by (induct t) auto

end
