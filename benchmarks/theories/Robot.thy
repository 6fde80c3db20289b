theory Robot
  imports Main
begin

datatype plan = Rest | Take | Drop | After plan plan | Laden plan plan | Unload plan

inductive does :: "plan \<times> nat \<Rightarrow> nat \<Rightarrow> bool" where
  "does (Rest, n) n"
| "does (Take, n) (Suc n)"
| "does (Drop, n) (n - 1)"
| "does (p, l) m \<Longrightarrow> does (q, m) n \<Longrightarrow> does (After p q, l) n"
| "0 < m \<Longrightarrow> does (p, m) n \<Longrightarrow> does (Laden p q, m) n"
| "does (q, 0) n \<Longrightarrow> does (Laden p q, 0) n"
| "does (Unload p, 0) 0"
| "0 < l \<Longrightarrow> does (p, l) m \<Longrightarrow> does (Unload p, m) n \<Longrightarrow> does (Unload p, l) n"

inductive ticks :: "plan \<times> nat \<Rightarrow> plan \<times> nat \<Rightarrow> bool" where
  "ticks (Take, n) (Rest, Suc n)"
| "ticks (Drop, n) (Rest, n - 1)"
| "ticks (After Rest q, n) (q, n)"
| "ticks (p, m) (p', n) \<Longrightarrow> ticks (After p q, m) (After p' q, n)"
| "0 < n \<Longrightarrow> ticks (Laden p q, n) (p, n)"
| "ticks (Laden p q, 0) (q, 0)"
| "ticks (Unload p, n) (Laden (After p (Unload p)) Rest, n)"

fun takes :: "plan \<Rightarrow> bool" where
  "takes Take = True"
| "takes (After p q) = (takes p \<or> takes q)"
| "takes (Laden p q) = (takes p \<or> takes q)"
| "takes (Unload p) = takes p"
| "takes _ = False"

fun tidy :: "plan \<Rightarrow> plan" where
  "tidy (After p q) = (if tidy p = Rest then tidy q else After (tidy p) (tidy q))"
| "tidy (Laden p q) = Laden (tidy p) (tidy q)"
| "tidy (Unload p) = Unload (tidy p)"
| "tidy p = p"

lemma unloaded: "does (Unload p, m) n \<Longrightarrow> n = 0"
  sorry

lemma no_more: "does (p, m) n \<Longrightarrow> \<not> takes p \<Longrightarrow> n \<le> m"
  sorry

lemma one_outcome: "does (p, l) m \<Longrightarrow> does (p, l) n \<Longrightarrow> m = n"
  sorry

lemma regrouped: "does (After (After p q) r, m) n \<Longrightarrow> does (After p (After q r), m) n"
  sorry

lemma dropping_ends: "does (Unload Drop, n) 0"
  sorry

lemma taking_never_ends: "does (Unload Take, m) n \<Longrightarrow> m = 0"
  sorry

lemma tidy_does: "does (p, m) n \<Longrightarrow> does (tidy p, m) n"
  sorry

lemma one_tick: "ticks c d \<Longrightarrow> ticks c e \<Longrightarrow> d = e"
  sorry

lemma can_tick: "p \<noteq> Rest \<Longrightarrow> \<exists>c. ticks (p, n) c"
  sorry

lemma tick_then_does: "ticks c d \<Longrightarrow> does d n \<Longrightarrow> does c n"
  sorry

lemma ticks_do: "ticks\<^sup>*\<^sup>* c (Rest, n) \<Longrightarrow> does c n"
  sorry

lemma done_by_ticks: "does (p, m) n \<Longrightarrow> ticks\<^sup>*\<^sup>* (p, m) (Rest, n)"
  sorry

end
