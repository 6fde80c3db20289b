theory Expressions
  imports Main
begin

datatype expression = Number nat | Input | Sum expression expression

fun run :: "nat \<Rightarrow> expression \<Rightarrow> nat" where
  "run i (Number n) = n"
| "run i Input = i"
| "run i (Sum a b) = run i a + run i b"

fun mirror :: "expression \<Rightarrow> expression" where
  "mirror (Sum a b) = Sum (mirror b) (mirror a)"
| "mirror e = e"

inductive closed :: "expression \<Rightarrow> bool" where
  "closed (Number n)"
| "closed a \<Longrightarrow> closed b \<Longrightarrow> closed (Sum a b)"

lemma run_mirror: "run i (mirror e) = run i e"
  by (induct e) auto

lemma closed_mirror: "closed e \<Longrightarrow> closed (mirror e)"
  sorry

theorem closed_ignores_input:
  assumes "closed e"
  shows "run i e = run j e"
  sorry

end
