(*What a proof state holds, and lemmas put into it on trust.*)

structure Prove_Goals =
struct

structure J = Prove_JSON;
structure S = Prove_States;

val term = Prove_Terms.term;

val _ = Prove_Server.define "goals" (fn [s] =>
  let
    val {context = ctxt, facts, goal} = Proof.raw_goal (S.proof s);
    fun subgoal t =
      let
        val used = Name.make_context (map (Variable.revert_fixed ctxt o fst) (Term.add_frees t []));
        val names = fst (fold_map Name.variant (map (Name.clean o fst) (Term.strip_all_vars t)) used);
      in J.array [J.list J.string names, term ctxt (Envir.beta_norm t)] end;
  in J.array [J.list subgoal (Thm.prems_of goal), J.list (term ctxt o Thm.prop_of) facts] end);

val _ = Prove_Server.define "fixes" (fn [s] => J.list (J.string o fst) (Variable.dest_fixes (S.context s)));
val _ = Prove_Server.define "read" (fn [s, text] => term (S.context s) (Syntax.read_term (S.context s) text));

fun with_facts facts =
  let fun put (name, ths) = Proof_Context.put_thms false (name, SOME ths)
  in prove_execute (Toplevel.proof (Proof.map_contexts (fold put facts)) Toplevel.empty) end;

val _ = Prove_Server.define_step "with_lemma" (fn [s, name, text] =>
  let
    val (st, ctxt) = (S.get s, S.context s);
    val statement = Syntax.read_prop ctxt text;
    val inner = Proof_Context.augment statement (Variable.set_body false ctxt);
    val th = Skip_Proof.make_thm (Toplevel.theory_of st) (singleton (Variable.export_terms inner ctxt) statement);
  in with_facts [(name, [zero_var_indexes th])] st end);

(*Makes a trusted fact show in the derivations that use it, once usage.ML has said how.*)
val traceable = Synchronized.var "traceable" (I: thm -> thm);

(*Each name is followed by the state that has the fact.*)
val _ = Prove_Server.define_step "borrow" (fn s :: lent =>
  let
    val st = S.get s;
    val in_own_theory = Synchronized.value traceable o Skip_Proof.make_thm (Toplevel.theory_of st) o Thm.prop_of;
    fun borrowed (name, holder) = (name, map in_own_theory (Proof_Context.get_thms (S.context holder) name));
  in with_facts (map borrowed (Prove_Server.pairs lent)) st end);

end;
