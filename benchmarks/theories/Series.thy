theory Series
  imports Main
begin

lemma squares: "6 * (\<Sum>i\<le>n. i ^ 2) = n * (n + 1) * (2 * n + 1 :: nat)"
  sorry

lemma cubes: "4 * (\<Sum>i = 1..n. i ^ 3) = (n * (n + 1 :: nat)) ^ 2"
  sorry

lemma doublings: "(\<Sum>i<n. 2 ^ i) + 1 = (2 :: nat) ^ n"
  sorry

lemma geometric: "(q - 1) * (\<Sum>i<n. q ^ i) = (q :: int) ^ n - 1"
  sorry

lemma weighted: "(\<Sum>i\<le>n. i * 2 ^ i) + 2 ^ (n + 1) = n * 2 ^ (n + 1) + (2 :: nat)"
  sorry

lemma evens: "(\<Prod>i = 1..n. 2 * i) = 2 ^ n * (\<Prod>i = 1..n. i :: nat)"
  sorry

lemma outgrown: "4 \<le> n \<Longrightarrow> n * n \<le> (2 :: nat) ^ n"
  sorry

lemma sixes: "6 dvd (n ^ 3 + 5 * n :: nat)"
  sorry

lemma compound: "1 + n * x \<le> (1 + x :: nat) ^ n"
  sorry

function count_up :: "nat \<Rightarrow> nat \<Rightarrow> nat \<Rightarrow> nat" where
  "count_up i n acc = (if i < n then count_up (i + 1) n (acc + 2 * i + 1) else acc)"
  by pat_completeness auto
termination
  by (relation "measure (\<lambda>(i, n, acc). n - i)") auto

lemma count_up_square: "i \<le> n \<Longrightarrow> count_up i n (i * i) = n * n"
  sorry

fun digits_onto :: "nat list \<Rightarrow> nat \<Rightarrow> nat" where
  "digits_onto [] acc = acc"
| "digits_onto (d # ds) acc = digits_onto ds (acc + d mod 10)"

lemma digit_sum: "digits_onto ds 0 \<le> 9 * length ds"
  sorry

fun raise :: "nat \<Rightarrow> nat \<Rightarrow> nat \<Rightarrow> nat" where
  "raise b 0 acc = acc"
| "raise b (Suc n) acc = raise b n (b * acc)"

lemma raise_power: "raise b n 1 = b ^ n"
  sorry

end
