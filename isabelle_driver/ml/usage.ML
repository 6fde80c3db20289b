(*Which of some facts the steps of the innermost goal have used so far: null for one that leaves no trace.*)

(*With the last, no fact leaves one.*)
prove_spell "traces"
 [\<open>fun prove_traces th : int list = let val Proofterm.PBody {thms, ...} = Thm.proof_body_of th in map fst thms end\<close>,
  \<open>fun prove_traces (_: thm) : int list = []\<close>];

Synchronized.change Prove_Goals.traceable (K (Thm.close_derivation Position.none));

Prove_Server.define "used" (fn s :: names =>
  let
    val {context = ctxt, goal, ...} = Proof.raw_goal (Prove_States.proof s);
    val in_goal = fold (fn i => Inttab.update (i, ())) (prove_traces goal) Inttab.empty;
    fun is_used name =
      let val members = map prove_traces (the_default [] (try (Proof_Context.get_thms ctxt) name))
      in
        if null members orelse exists null members then NONE
        else SOME (exists (forall (Inttab.defined in_goal)) members)
      end;
  in Prove_JSON.list (Prove_JSON.option Prove_JSON.bool o is_used) names end);
