theory Goals imports Main begin

datatype tree = Tip | Fork tree nat tree

fun leaves :: "tree => nat list => nat list" where
  "leaves Tip acc = acc" | "leaves (Fork l n r) acc = leaves l (n # leaves r acc)"
fun grow :: "nat => tree => tree" where "grow k Tip = Fork Tip k Tip" | "grow k (Fork l n r) = Fork (grow k l) n r"
fun pairs :: "nat list => nat list" where "pairs (x # y # zs) = (x + y) # pairs zs" | "pairs zs = zs"
fun twice :: "nat list => nat list" where "twice xs = pairs (pairs xs)"
fun holds :: "tree => nat => bool" where "holds Tip n = (n = 0)" | "holds (Fork l k r) n = holds l (n + k)"
inductive path :: "nat => nat => bool" where "path n n" | "path m n ==> path m (Suc n)"

lemma by_length: "P [] ==> (!!x xs. P xs ==> P (x # xs)) ==> P ys" by (induct ys) auto

lemma accumulate: "leaves t acc = leaves t [] @ acc" oops
lemma inner: "length (leaves (grow k t) acc) = Suc (length (leaves t (map f xs)))" oops
lemma halving: "length (pairs xs) <= length (twice (xs @ ys)) + n" oops
lemma blocked: "sum_list xs = sum_list (pairs xs)" oops
lemma derived: assumes "path m n" and "0 < n" shows "m <= n" oops
lemma tied: "holds t n ==> pairs xs = [] ==> b = (n = 0)" oops
lemma built: "path m (Suc n) ==> pairs (x # xs) = pairs ys" oops
lemma heavy: "finite A ==> card A <= length xs + length xs" oops

lemma example: "leaves t (a @ b) = leaves t a @ b"
  by (induct t arbitrary: a rule: tree.induct) (simp_all flip: append_Cons)
lemma similar: "length (leaves t a) = length (leaves t b) + length a - length b" oops

end
