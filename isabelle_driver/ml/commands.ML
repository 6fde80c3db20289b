(*Running Isar text on a toplevel state, and reading off what the state holds.*)

structure Prove_Commands =
struct

structure W = Prove_Wire;

fun position file line = Position.line_file line file;

fun run pos text st =
  let fun no_header () = error "Misplaced theory header"
  in fold prove_execute (Outer_Syntax.parse_text (Toplevel.theory_of st) no_header pos text) st end;

fun begin_theory folder pos header_text parents =
  prove_theory_state (prove_begin_theory (Path.explode folder) (Thy_Header.read pos header_text) parents);

fun keywords st =
  let val table = Thy_Header.get_keywords (Toplevel.theory_of st)
  in W.record (map (fn name => (name, W.string (prove_command_kind table name))) (Keyword.dest_commands table)) end;

(*The oracle records the position, by which a later proof is seen to rest on this one.*)
fun skip pos =
  let val method = (Method.Basic (fn ctxt => fn _ => CONTEXT_TACTIC (ALLGOALS (Skip_Proof.cheat_tac ctxt))), Position.no_range)
  in prove_execute (Toplevel.empty |> Toplevel.name "sorry" |> Toplevel.position pos |> Isar_Cmd.terminal_proof (method, NONE)) end;

fun goal_of st = Proof.raw_goal (Toplevel.proof_of st);
fun is_refining st = Toplevel.is_proof st andalso can Proof.assert_backward (Toplevel.proof_of st);

fun summary st = if is_refining st then W.list W.digest (Thm.prems_of (#goal (goal_of st))) else W.null;

fun goals st =
  let
    val {context = ctxt, facts, goal} = goal_of st;
    fun subgoal t =
      let
        val used = Name.make_context (map (Variable.revert_fixed ctxt) (Term.add_free_names t []));
        val names = fst (fold_map Name.variant (map (Name.clean o fst) (Term.strip_all_vars t)) used);
      in W.array [W.list W.string names, W.term ctxt (Envir.beta_norm t)] end;
  in W.array [W.list subgoal (Thm.prems_of goal), W.list (W.term ctxt o Thm.prop_of) facts] end;

fun with_lemma outer name text st =
  let
    val statement = Syntax.read_prop outer text;
    val inner = Proof_Context.augment statement (Variable.set_body false outer);
    val th = Skip_Proof.make_thm (Toplevel.theory_of st) (singleton (Variable.export_terms inner outer) statement);
    val note = Proof.map_contexts (Proof_Context.put_thms false (name, SOME [zero_var_indexes th]));
  in prove_execute (Toplevel.proof note Toplevel.empty) st end;


(* what a finished proof rests on *)

fun is_distributed theory =
  member (op =) ["Pure", "Main", "Complex_Main"] theory orelse
  exists (fn prefix => String.isPrefix prefix theory) ["HOL.", "HOL-", "Tools."];

fun oracles th =
  let
    fun visit (PBody {oracles, thms, ...}) (found, seen) = fold enter thms (map fst oracles @ found, seen)
    and enter (i, node) (found, seen) =
      if Intset.member seen i orelse is_distributed (Proofterm.thm_node_theory_name node) then (found, seen)
      else visit (Future.join (Proofterm.thm_node_body node)) (found, Intset.insert i seen);
    fun write (name, pos) = W.array [W.string name, W.option W.string (Position.file_of pos)];
  in W.array (distinct (op =) (map write (fst (visit (Thm.proof_body_of th) ([], Intset.empty))))) end;

(*Runs the closing "done" or "by". An unnamed lemma leaves no theorem behind, so the goal is caught on its way out.*)
fun finish text st =
  let
    val caught = Unsynchronized.ref (#goal (goal_of st));
    val catch = Method.Basic (fn _ => fn _ => CONTEXT_TACTIC (fn goal => (caught := goal; Seq.single goal)));
    fun then_catch NONE = (catch, Position.no_range)
      | then_catch (SOME (method, range)) = (Method.Combinator (Method.no_combinator_info, Method.Then, [method, catch]), range);
    val tokens = filter Token.is_proper (Token.explode (Thy_Header.get_keywords (Toplevel.theory_of st)) Position.none text);
    val by = Parse.command_name "by" |-- Method.parse -- Scan.option Method.parse;
    val _ =
      (case Scan.read Token.stopper by tokens of
        SOME (first, second) =>
          prove_execute (Toplevel.empty |> Toplevel.name "by" |> Isar_Cmd.terminal_proof (first, SOME (then_catch second))) st
      | NONE => if text = "done" then run Position.none text st else error ("Not the end of a proof: " ^ text));
  in oracles (! caught) end;

end;
