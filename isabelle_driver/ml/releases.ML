(*What differs between releases is given in several spellings, and the first that compiles is kept.

No version number is consulted, so a development version between two releases works too. names.tsv has the evidence.
This file holds the mechanism and the spellings that the request loop needs; each piece holds its own.*)

val prove_chosen = Synchronized.var "spellings" ([]: (string * int) list);

fun prove_spell name spellings =
  let
    fun first _ [] messages = error (cat_lines (("No spelling of " ^ name ^ " compiles") :: rev messages))
      | first i (source :: rest) messages =
          (case (ML_Context.eval_source ML_Compiler.flags source; NONE) handle ERROR message => SOME message of
            NONE => Synchronized.change prove_chosen (cons (name, i))
          | SOME message => first (i + 1) rest (message :: messages));
  in first 1 spellings [] end;

prove_spell "theory_state"
 [\<open>fun prove_theory_state (thy: theory) = Toplevel.make_state (SOME thy)\<close>,
  \<open>fun prove_theory_state thy = Toplevel.make_state (SOME (Context.Theory thy))\<close>];

prove_spell "execute"
 [\<open>fun prove_execute tr st : Toplevel.state = Toplevel.command_exception false tr st\<close>,
  \<open>fun prove_execute tr st : Toplevel.state = Toplevel.command_exception tr st\<close>];

(*The JVM would keep every message until the build ends.*)
prove_spell "silence"
 [\<open>fun prove_silence () = List.app (fn channel => channel := (fn _: string list => ()))
     [Private_Output.writeln_fn, Private_Output.state_fn, Private_Output.information_fn,
      Private_Output.tracing_fn, Private_Output.warning_fn, Private_Output.legacy_fn]\<close>,
  \<open>fun prove_silence () = ()\<close>];

prove_spell "silence_urgent"
 [\<open>val prove_silence = fn () => (prove_silence (); Private_Output.writeln_urgent_fn := K ())\<close>,
  \<open>val prove_silence = prove_silence\<close>];

(*Gives a function that kills the thread which called this one.*)
prove_spell "killer"
 [\<open>fun prove_killer () =
     let val thread = Thread.Thread.self () in fn () => ignore (try Thread.Thread.kill thread) end\<close>,
  \<open>fun prove_killer () () = ()\<close>];

(*For the thread that calls it. With the last, only its deadline stops a step that loops.*)
prove_spell "stack_limit"
 [\<open>fun prove_limit_stack words = Thread.Thread.setAttributes [Thread.Thread.MaximumMLStack (SOME words)]\<close>,
  \<open>fun prove_limit_stack (_: int) = ()\<close>];
