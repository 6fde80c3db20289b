(*Everything that differs between Isabelle2024 and Isabelle2026.

Each value is given in the spellings of the releases, and the first that compiles is kept. No version number is
consulted, so a development version between two releases works too.*)

List.app (fn spellings =>
  if exists (can (ML_Context.eval_source ML_Compiler.flags)) spellings then ()
  else error ("This Isabelle release is not supported: " ^ Input.string_of (hd spellings)))
 [[\<open>val prove_heap_theory = Thy_Info.get_theory\<close>,
   \<open>val prove_heap_theory = Build.get_theory\<close>],

  [\<open>fun prove_begin_theory folder header parents : theory = Resources.begin_theory folder header parents\<close>,
   \<open>fun prove_begin_theory folder header parents : theory =
      Resources.begin_theory
        (Resources.make_thy {node = "", master_dir = folder, header = header, initiators = []}) parents\<close>],

  [\<open>fun prove_theory_state (thy: theory) = Toplevel.make_state (SOME thy)\<close>,
   \<open>fun prove_theory_state thy = Toplevel.make_state (SOME (Context.Theory thy))\<close>],

  [\<open>fun prove_execute tr st : Toplevel.state = Toplevel.command_exception false tr st\<close>,
   \<open>fun prove_execute tr st : Toplevel.state = Toplevel.command_exception tr st\<close>],

  [\<open>fun prove_command_kind keywords name : string = the_default "" (Keyword.command_kind keywords name)\<close>,
   \<open>fun prove_command_kind keywords name : string = Keyword.command_kind keywords name\<close>],

  [\<open>fun prove_name_hint th = hd (space_explode "(" (Thm.get_name_hint th) @ [""])\<close>,
   \<open>fun prove_name_hint th : string = fst (Thm.get_name_hint th)\<close>],

  [\<open>fun prove_fork body = ignore (Isabelle_Thread.fork (Isabelle_Thread.params "prove") body)\<close>,
   \<open>fun prove_fork body = ignore (Isabelle_Thread.fork
      {name = "prove", stack_limit = Isabelle_Thread.stack_limit (), interrupts = false} body)\<close>],

  (*The JVM would keep every message until the build ends.*)
  [\<open>fun prove_silence () = List.app (fn channel => channel := (fn _: string list => ()))
      [Private_Output.writeln_fn, Private_Output.state_fn, Private_Output.information_fn,
       Private_Output.tracing_fn, Private_Output.warning_fn, Private_Output.legacy_fn]\<close>,
   \<open>fun prove_silence () = ()\<close>]];
