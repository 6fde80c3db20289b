theory Two_Stacks
  imports Main
begin

datatype 'a fifo = Fifo "'a list" "'a list"

fun items :: "'a fifo \<Rightarrow> 'a list" where
  "items (Fifo front back) = front @ rev back"

fun settle :: "'a fifo \<Rightarrow> 'a fifo" where
  "settle (Fifo [] back) = Fifo (rev back) []"
| "settle q = q"

fun enqueue :: "'a \<Rightarrow> 'a fifo \<Rightarrow> 'a fifo" where
  "enqueue x (Fifo front back) = settle (Fifo front (x # back))"

fun enqueue_all :: "'a list \<Rightarrow> 'a fifo \<Rightarrow> 'a fifo" where
  "enqueue_all [] q = q"
| "enqueue_all (x # xs) q = enqueue_all xs (enqueue x q)"

lemma first_in_first_out: "items (enqueue_all xs (Fifo [] [])) = xs" oops
lemma all_are_there: "length (items (enqueue_all xs q)) = length xs + length (items q)" oops

end
