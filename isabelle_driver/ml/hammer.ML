(*Sledgehammer on the first subgoal. The first suggestion is the reply, so that nobody waits for the slower provers.
  Given facts, it uses no others, and saves the seconds that it takes to choose its own.*)

Prove_Server.define_with_request "hammer" (fn {early, ...} => fn s :: wanted :: facts :: options =>
  let
    val state = Prove_States.proof s;
    val thy = Toplevel.theory_of (Prove_States.get s);
    fun is_installed prover =
      try (Sledgehammer_Prover_Minimize.is_prover_installed (Prove_States.context s)) prover = SOME true;
    val provers = filter is_installed (space_explode " " wanted);
    val params =
      Sledgehammer_Commands.default_params thy (("provers", space_implode " " provers) :: Prove_Server.pairs options);
    fun hear message =
      let val text = Prove_JSON.plain message
      in if String.isSubstring "Try this" text then early (Prove_JSON.string text) else () end;
    val given = map (fn name => (Facts.named name, [])) (space_explode " " facts);
    val override = {add = given, del = [], only = not (null given)};
    fun run () = Sledgehammer.run_sledgehammer params Sledgehammer_Prover.Normal (SOME hear) 1 override state;
  in if null provers then () else ignore (run ()); Prove_JSON.null end);
