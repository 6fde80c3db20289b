(*Sledgehammer, Quickcheck and Nitpick on the first subgoal.*)

structure Prove_Tools =
struct

structure W = Prove_Wire;

(*"found" hears each suggestion as it comes, so that nobody waits for the slower provers.*)
fun hammer found options facts st =
  let
    val state = Toplevel.proof_of st;
    val (ctxt, thy) = (Proof.context_of state, Proof.theory_of state);
    fun is_local prover =
      not (String.isPrefix "remote_" prover) andalso try (Sledgehammer_Prover_Minimize.is_prover_installed ctxt) prover = SOME true;
    val provers = filter is_local (#provers (Sledgehammer_Commands.default_params thy []));
    val params = Sledgehammer_Commands.default_params thy (("provers", space_implode " " provers) :: options);
    val chosen = {add = map (fn name => (Facts.named name, [])) facts, del = [], only = not (null facts)};
    fun hear message = let val text = W.plain message in if String.isSubstring "Try this" text then found (W.string text) else () end;
  in
    if null provers then ()
    else ignore (Sledgehammer.run_sledgehammer params Sledgehammer_Prover.Normal (SOME hear) 1 chosen state);
    W.null
  end;

fun with_chained st =
  let val state = Toplevel.proof_of st in Proof.refine_insert (#facts (Proof.raw_goal state)) state end;

fun quickcheck seconds st =
  let
    val state = with_chained st;
    val ctxt = Proof.context_of state;
    fun write (name, value) = (Name.clean (Variable.revert_fixed ctxt name), W.string (Prove_Printing.print ctxt value));
  in
    (case Quickcheck.quickcheck [("timeout", [seconds]), ("genuine_only", ["true"]), ("quiet", ["true"])] 1 state of
      SOME (true, values) => W.record (map write values)
    | _ => W.null)
  end;

fun nitpick seconds st =
  let
    val state = with_chained st;
    val params = Nitpick_Commands.default_params (Proof.theory_of state) [("timeout", seconds), ("max_potential", "0")];
    val (outcome, messages) = Nitpick.pick_nits_in_subgoal state params Nitpick.Try 1 0;
  in W.array [W.string outcome, W.string (W.plain (cat_lines messages))] end;

end;
