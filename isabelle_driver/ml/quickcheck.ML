(*Quickcheck on the first subgoal: the values of a genuine counterexample, or null.*)

Prove_Server.define "assumptions" (fn [s] =>
  let val ctxt = Prove_States.context s
  in Prove_JSON.list (Prove_Terms.term ctxt o Thm.prop_of) (Assumption.all_prems_of ctxt) end);

Prove_Server.define "quickcheck" (fn s :: options =>
  let
    val ctxt = Prove_States.context s;
    val params = map (apsnd (fn value => [value])) (Prove_Server.pairs options);
    fun write (name, value) =
      (Name.clean (Variable.revert_fixed ctxt name), Prove_JSON.string (Prove_Printing.print ctxt value));
  in
    (case Quickcheck.quickcheck params 1 (Prove_States.proof s) of
      SOME (true, values) => Prove_JSON.record (map write values)
    | _ => Prove_JSON.null)
  end);
