theory Lists imports Sums begin

datatype (set: 'a) List.list = Nil | Cons (hd: 'a) (tl: "'a list") (infixr "#" 65) for map: map
  where "tl [] = []"
type_synonym String.string = "char list"

abbreviation List.length :: "'a list ⇒ nat" where "length xs ≡ size xs"

primrec List.append :: "'a list ⇒ 'a list ⇒ 'a list" (infixr "@" 65) where
  append_Nil: "[] @ ys = ys"
| append_Cons: "(x # xs) @ ys = x # xs @ ys"
primrec List.rev :: "'a list ⇒ 'a list" where "rev [] = []" | "rev (x # xs) = rev xs @ [x]"
primrec List.filter :: "('a ⇒ bool) ⇒ 'a list ⇒ 'a list" where
  "filter P [] = []"
| "filter P (x # xs) = (if P x then x # filter P xs else filter P xs)"
primrec List.concat :: "'a list list ⇒ 'a list" where "concat [] = []" | "concat (xs # xss) = xs @ concat xss"
primrec List.fold :: "('a ⇒ 'b ⇒ 'b) ⇒ 'a list ⇒ 'b ⇒ 'b" where "fold f [] = id" | "fold f (x # xs) = fold f xs ∘ f x"
primrec List.foldr :: "('a ⇒ 'b ⇒ 'b) ⇒ 'a list ⇒ 'b ⇒ 'b" where "foldr f [] = id" | "foldr f (x # xs) = f x ∘ foldr f xs"
primrec List.foldl :: "('b ⇒ 'a ⇒ 'b) ⇒ 'b ⇒ 'a list ⇒ 'b" where "foldl f y [] = y" | "foldl f y (x # xs) = foldl f (f y x) xs"
primrec List.last :: "'a list ⇒ 'a" where "last (x # xs) = (if xs = [] then x else last xs)"
primrec List.butlast :: "'a list ⇒ 'a list" where
  "butlast [] = []"
| "butlast (x # xs) = (if xs = [] then [] else x # butlast xs)"
primrec List.replicate :: "nat ⇒ 'a ⇒ 'a list" where "replicate 0 x = []" | "replicate (Suc n) x = x # replicate n x"
primrec List.takeWhile :: "('a ⇒ bool) ⇒ 'a list ⇒ 'a list" where
  "takeWhile P [] = []"
| "takeWhile P (x # xs) = (if P x then x # takeWhile P xs else [])"
primrec List.dropWhile :: "('a ⇒ bool) ⇒ 'a list ⇒ 'a list" where
  "dropWhile P [] = []"
| "dropWhile P (x # xs) = (if P x then dropWhile P xs else x # xs)"
primrec List.distinct :: "'a list ⇒ bool" where "distinct [] ⟷ True" | "distinct (x # xs) ⟷ x ∉ set xs ∧ distinct xs"
primrec List.remdups :: "'a list ⇒ 'a list" where
  "remdups [] = []"
| "remdups (x # xs) = (if x ∈ set xs then remdups xs else x # remdups xs)"
primrec List.remove1 :: "'a ⇒ 'a list ⇒ 'a list" where
  "remove1 y [] = []"
| "remove1 y (x # xs) = (if y = x then xs else x # remove1 y xs)"
primrec List.count_list :: "'a list ⇒ 'a ⇒ nat" where
  "count_list [] y = 0"
| "count_list (x # xs) y = (if x = y then count_list xs y + 1 else count_list xs y)"
primrec List.upt :: "nat ⇒ nat ⇒ nat list" where "upt m 0 = []" | "upt m (Suc n) = (if m ≤ n then upt m n @ [n] else [])"
primrec List.sorted_wrt :: "('a ⇒ 'a ⇒ bool) ⇒ 'a list ⇒ bool" where
  "sorted_wrt R [] = True"
| "sorted_wrt R (x # xs) = ((∀y∈set xs. R x y) ∧ sorted_wrt R xs)"
abbreviation List.linorder_class.sorted :: "'a::linorder list ⇒ bool" where "sorted ≡ sorted_wrt (≤)"
primrec Groups_List.monoid_add_class.sum_list :: "'a::monoid_add list ⇒ 'a" where
  "sum_list [] = 0"
| "sum_list (x # xs) = x + sum_list xs"
primrec Groups_List.monoid_mult_class.prod_list :: "'a::monoid_mult list ⇒ 'a" where
  "prod_list [] = 1"
| "prod_list (x # xs) = x * prod_list xs"
primrec List.list.list_all :: "('a ⇒ bool) ⇒ 'a list ⇒ bool" where
  "list_all P [] = True"
| "list_all P (x # xs) = (P x ∧ list_all P xs)"
primrec List.list.size_list :: "('a ⇒ nat) ⇒ 'a list ⇒ nat" where
  "size_list f [] = 0"
| "size_list f (x # xs) = f x + size_list f xs + Suc 0"

primrec List.take :: "nat ⇒ 'a list ⇒ 'a list" where
  take_Nil: "take n [] = []"
| take_Cons: "take n (x # xs) = (case n of 0 ⇒ [] | Suc m ⇒ x # take m xs)"
primrec List.drop :: "nat ⇒ 'a list ⇒ 'a list" where
  drop_Nil: "drop n [] = []"
| drop_Cons: "drop n (x # xs) = (case n of 0 ⇒ x # xs | Suc m ⇒ drop m xs)"
primrec List.nth :: "'a list ⇒ nat ⇒ 'a" (infixl "!" 100) where
  nth_Cons: "(x # xs) ! n = (case n of 0 ⇒ x | Suc m ⇒ xs ! m)"
primrec List.zip :: "'a list ⇒ 'b list ⇒ ('a × 'b) list" where
  "zip xs [] = []"
| zip_Cons: "zip xs (y # ys) = (case xs of [] ⇒ [] | x # rest ⇒ (x, y) # zip rest ys)"
primrec List.list_update :: "'a list ⇒ nat ⇒ 'a ⇒ 'a list" where
  "list_update [] n y = []"
| "list_update (x # xs) n y = (case n of 0 ⇒ y # xs | Suc m ⇒ x # list_update xs m y)"

lemma take_0 [simp]: "take 0 xs = []" by (cases xs) auto
lemma drop_0 [simp]: "drop 0 xs = xs" by (cases xs) auto
lemma take_Suc_Cons [simp]: "take (Suc n) (x # xs) = x # take n xs" by simp
lemma drop_Suc_Cons [simp]: "drop (Suc n) (x # xs) = drop n xs" by simp
lemma nth_Cons_0 [simp]: "(x # xs) ! 0 = x" by simp
lemma nth_Cons_Suc [simp]: "(x # xs) ! Suc n = xs ! n" by simp
lemma zip_Nil [simp]: "zip [] ys = []" by (cases ys) auto
lemma zip_Cons_Cons [simp]: "zip (x # xs) (y # ys) = (x, y) # zip xs ys" by simp
declare take_Cons [simp del] drop_Cons [simp del] nth_Cons [simp del] zip_Cons [simp del]

lemma append_Nil2 [simp]: "xs @ [] = xs" by (induct xs) auto
lemma append_assoc [simp]: "(xs @ ys) @ zs = xs @ ys @ zs" by (induct xs) auto
lemma append_is_Nil_conv [simp]: "xs @ ys = [] ⟷ xs = [] ∧ ys = []" by (cases xs) auto
lemma Nil_is_append_conv [simp]: "[] = xs @ ys ⟷ xs = [] ∧ ys = []" by (cases xs) auto
lemma same_append_eq [simp]: "xs @ ys = xs @ zs ⟷ ys = zs" by (induct xs) auto
lemma length_append [simp]: "length (xs @ ys) = length xs + length ys" by (induct xs) auto
lemma length_map [simp]: "length (map f xs) = length xs" by (induct xs) auto
lemma length_rev [simp]: "length (rev xs) = length xs" by (induct xs) auto
lemma length_0_conv [simp]: "length xs = 0 ⟷ xs = []" by (cases xs) auto
lemma length_greater_0_conv [simp]: "0 < length xs ⟷ xs ≠ []" by (cases xs) auto
lemma length_tl [simp]: "length (tl xs) = length xs - Suc 0" by (cases xs) auto
lemma length_butlast [simp]: "length (butlast xs) = length xs - 1" by (induct xs) auto
lemma length_upt [simp]: "length (upt m n) = n - m" by (induct n) auto
lemma length_replicate [simp]: "length (replicate n x) = n" by (induct n) auto
lemma length_filter_le [simp]: "length (filter P xs) ≤ length xs" by (induct xs) auto
lemma length_dropWhile_le: "length (dropWhile P xs) ≤ length xs" by (induct xs) auto
lemma length_take [simp]: "length (take n xs) = min (length xs) n" by (induct xs arbitrary: n) (auto simp: take_Cons split: nat.splits)
lemma length_drop [simp]: "length (drop n xs) = length xs - n" by (induct xs arbitrary: n) (auto simp: drop_Cons split: nat.splits)
lemma append_take_drop_id [simp]: "take n xs @ drop n xs = xs" by (induct xs arbitrary: n) (auto simp: take_Cons drop_Cons split: nat.splits)
lemma takeWhile_dropWhile_id [simp]: "takeWhile P xs @ dropWhile P xs = xs" by (induct xs) auto
lemma map_append [simp]: "map f (xs @ ys) = map f xs @ map f ys" by (induct xs) auto
lemma map_map [simp]: "map f (map g xs) = map (f ∘ g) xs" by (induct xs) auto
lemma map_ident [simp]: "map (λx. x) xs = xs" by (induct xs) auto
lemma map_is_Nil_conv [simp]: "map f xs = [] ⟷ xs = []" by (cases xs) auto
lemma map_eq_conv [simp]: "map f xs = map g xs ⟷ (∀x∈set xs. f x = g x)" by (induct xs) auto
lemma rev_append [simp]: "rev (xs @ ys) = rev ys @ rev xs" by (induct xs) auto
lemma rev_rev_ident [simp]: "rev (rev xs) = xs" by (induct xs) auto
lemma rev_is_Nil_conv [simp]: "rev xs = [] ⟷ xs = []" by (cases xs) auto
lemma rev_is_rev_conv [simp]: "rev xs = rev ys ⟷ xs = ys" apply (rule iffI) using rev_rev_ident[of xs] by simp_all
lemma append_same_eq [simp]: "xs @ zs = ys @ zs ⟷ xs = ys" using rev_is_rev_conv[of "xs @ zs" "ys @ zs"] by simp
lemma rev_map: "rev (map f xs) = map f (rev xs)" by (induct xs) auto
lemma filter_append [simp]: "filter P (xs @ ys) = filter P xs @ filter P ys" by (induct xs) auto
lemma filter_filter [simp]: "filter P (filter Q xs) = filter (λx. Q x ∧ P x) xs" by (induct xs) auto
lemma take_all [simp]: "length xs ≤ n ⟹ take n xs = xs" by (induct xs arbitrary: n) (auto simp: take_Cons split: nat.splits)
lemma drop_all [simp]: "length xs ≤ n ⟹ drop n xs = []" by (induct xs arbitrary: n) (auto simp: drop_Cons split: nat.splits)
lemma take_append [simp]: "take n (xs @ ys) = take n xs @ take (n - length xs) ys"
  by (induct xs arbitrary: n) (auto simp: take_Cons split: nat.splits)
lemma drop_append [simp]: "drop n (xs @ ys) = drop n xs @ drop (n - length xs) ys"
  by (induct xs arbitrary: n) (auto simp: drop_Cons split: nat.splits)
lemma rev_take: "rev (take n xs) = drop (length xs - n) (rev xs)"
  by (induct xs arbitrary: n) (auto simp: take_Cons split: nat.splits)
lemma rev_drop: "rev (drop n xs) = take (length xs - n) (rev xs)"
  by (induct xs arbitrary: n) (auto simp: drop_Cons split: nat.splits)
lemma rev_filter: "rev (filter P xs) = filter P (rev xs)" by (induct xs) auto
lemma concat_append [simp]: "concat (xss @ yss) = concat xss @ concat yss" by (induct xss) auto
lemma fold_append [simp]: "fold f (xs @ ys) y = fold f ys (fold f xs y)" by (induct xs arbitrary: y) auto
lemma foldr_append [simp]: "foldr f (xs @ ys) y = foldr f xs (foldr f ys y)" by (induct xs) auto
lemma foldl_append [simp]: "foldl f y (xs @ ys) = foldl f (foldl f y xs) ys" by (induct xs arbitrary: y) auto
lemma last_snoc [simp]: "last (xs @ [x]) = x" by (induct xs) auto
lemma butlast_snoc [simp]: "butlast (xs @ [x]) = xs" by (induct xs) auto
lemma hd_append2 [simp]: "xs ≠ [] ⟹ hd (xs @ ys) = hd xs" by (cases xs) auto
lemma sum_list_append [simp]: "sum_list (xs @ ys) = sum_list xs + sum_list ys" by (induct xs) (auto simp: add.assoc)
lemma count_list_append [simp]: "count_list (xs @ ys) y = count_list xs y + count_list ys y" by (induct xs) auto
lemma count_notin [simp]: "x ∉ set xs ⟹ count_list xs x = 0" by (induct xs) auto
lemma list_all_append [simp]: "list_all P (xs @ ys) ⟷ list_all P xs ∧ list_all P ys" by (induct xs) auto
lemma set_append [simp]: "set (xs @ ys) = set xs ∪ set ys" by (induct xs) auto
lemma set_rev [simp]: "set (rev xs) = set xs" by (induct xs) auto
lemma set_map [simp]: "set (map f xs) = f ` set xs" by (induct xs) auto
lemma set_concat [simp]: "set (concat xss) = ⋃ (set ` set xss)" by (induct xss) auto
lemma set_filter [simp]: "set (filter P xs) = {x. x ∈ set xs ∧ P x}" by (induct xs) auto
lemma set_remdups [simp]: "set (remdups xs) = set xs" by (induct xs) auto
lemma set_empty [simp]: "set xs = {} ⟷ xs = []" by (cases xs) auto
lemma List.finite_set [simp]: "finite (set xs)" by (induct xs) auto
lemma distinct_append [simp]: "distinct (xs @ ys) ⟷ distinct xs ∧ distinct ys ∧ set xs ∩ set ys = {}" by (induct xs) auto
lemma distinct_rev [simp]: "distinct (rev xs) ⟷ distinct xs" by (induct xs) auto
lemma distinct_filter [simp]: "distinct xs ⟹ distinct (filter P xs)" by (induct xs) auto
lemma distinct_remdups [simp]: "distinct (remdups xs)" by (induct xs) auto
lemma sorted_wrt_append:
  "sorted_wrt R (xs @ ys) ⟷ sorted_wrt R xs ∧ sorted_wrt R ys ∧ (∀x∈set xs. ∀y∈set ys. R x y)"
  by (induct xs) (auto simp: ball_Un)
lemma sorted_append: "sorted (xs @ ys) ⟷ sorted xs ∧ sorted ys ∧ (∀x∈set xs. ∀y∈set ys. x ≤ y)"
  by (simp add: sorted_wrt_append)
lemma rev_induct [case_names Nil snoc]: "P [] ⟹ (⋀x xs. P xs ⟹ P (xs @ [x])) ⟹ P ys" sorry

lemma size_list_estimation [termination_simp]: "x ∈ set xs ⟹ n < f x ⟹ n < size_list f xs" by (induct xs) auto
lemma size_list_estimation' [termination_simp]: "x ∈ set xs ⟹ n ≤ f x ⟹ n ≤ size_list f xs" by (induct xs) auto

end
