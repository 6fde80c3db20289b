theory Reverse
  imports Main
begin

primrec reverse :: "'a list \<Rightarrow> 'a list" where
  "reverse [] = []"
| "reverse (x # xs) = reverse xs @ [x]"

fun onto :: "'a list \<Rightarrow> 'a list \<Rightarrow> 'a list" where
  "onto [] acc = acc"
| "onto (x # xs) acc = onto xs (x # acc)"

text \<open>The accumulator changes in the recursive call, so it has to be generalised.\<close>
lemma onto_reverse: "onto xs acc = reverse xs @ acc"
  sorry

text \<open>This one needs a lemma that nobody has stated.\<close>
lemma reverse_twice: "reverse (reverse xs) = xs"
  sorry

end
