theory Numerals
  imports Main
begin

datatype tally = None' | Stroke tally

fun join :: "tally \<Rightarrow> tally \<Rightarrow> tally" where
  "join m None' = m"
| "join m (Stroke n) = join (Stroke m) n"

fun repeat_onto :: "tally \<Rightarrow> tally \<Rightarrow> tally \<Rightarrow> tally" where
  "repeat_onto None' n acc = acc"
| "repeat_onto (Stroke m) n acc = repeat_onto m n (join n acc)"

fun square :: "tally \<Rightarrow> tally" where
  "square None' = None'"
| "square (Stroke n) = Stroke (join (square n) (join n n))"

lemma square_of_a_product:
  "square (repeat_onto m n None') = repeat_onto (square m) (square n) None'"
  oops

datatype bits = Zero | Odd bits | Even bits

fun tick :: "bits \<Rightarrow> bits" where
  "tick Zero = Odd Zero"
| "tick (Odd b) = Even b"
| "tick (Even b) = Odd (tick b)"

fun sum_of :: "bits \<Rightarrow> bits \<Rightarrow> bits" where
  "sum_of Zero b = b"
| "sum_of a Zero = a"
| "sum_of (Odd a) (Odd b) = Even (sum_of a b)"
| "sum_of (Odd a) (Even b) = Odd (tick (sum_of a b))"
| "sum_of (Even a) (Odd b) = Odd (tick (sum_of a b))"
| "sum_of (Even a) (Even b) = Even (tick (sum_of a b))"

lemma sum_of_assoc: "sum_of (sum_of a b) c = sum_of a (sum_of b c)" oops

end
