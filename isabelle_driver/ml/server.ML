(*The request loop. A request is: its number, an operation, the operation's arguments.

Each runs in a thread and a task group of its own, and gets exactly one reply: its number, "ok" or "failed", and JSON.
A state that a request makes is kept under that request's number until Python releases it.*)

structure Prove_Server =
struct

structure W = Prove_Wire;
structure C = Prove_Commands;

type entry = {state: Toplevel.state, is_simp: (thm -> bool) lazy};
val states = Synchronized.var "states" (Inttab.empty: entry Inttab.table);
val running = Synchronized.var "running" (Inttab.empty: Future.group Inttab.table);

fun entry id =
  (case Inttab.lookup (Synchronized.value states) (Value.parse_int id) of
    SOME found => found
  | NONE => error ("No state " ^ id));

val state = #state o entry;
val context = Toplevel.context_of o state;

(*A lazy value that is interrupted would fail its other readers too.*)
fun is_simp id = Thread_Attributes.uninterruptible (fn _ => Lazy.force) (#is_simp (entry id));

fun keep id st =
  let val is_simp = Lazy.lazy (fn () => Prove_Facts.simp_test (Toplevel.context_of st))
  in Synchronized.change states (Inttab.update (id, {state = st, is_simp = is_simp})); C.summary st end;

fun parent name =
  if String.isPrefix "#" name then Toplevel.end_theory Position.none (state (unprefix "#" name))
  else prove_heap_theory name;

fun pairs (key :: value :: rest) = (key, value) :: pairs rest
  | pairs _ = [];

fun answer id early request =
  (case request of
    "begin" :: folder :: file :: line :: header :: parents =>
      keep id (C.begin_theory folder (C.position file (Value.parse_int line)) header (map parent parents))
  | ["keywords", s] => C.keywords (state s)
  | ["run", s, file, line, text] => keep id (C.run (C.position file (Value.parse_int line)) text (state s))
  | ["skip", s, tag] => keep id (C.skip (C.position tag 1) (state s))
  | ["finish", s, text] => C.finish text (state s)
  | ["with_lemma", s, outer, name, text] => keep id (C.with_lemma (context outer) name text (state s))
  | ["goals", s] => C.goals (state s)
  | ["fixes", s] => W.list (W.string o fst) (Variable.dest_fixes (context s))
  | ["read", s, text] => W.term (context s) (Syntax.read_term (context s) text)
  | "show" :: s :: t => W.string (Prove_Printing.show (context s) (W.read_term (context s) t))
  | "show_statement" :: s :: t => W.string (Prove_Printing.show_statement (context s) (W.read_term (context s) t))
  | ["definition", s, name] => Prove_Definitions.definition (context s) (is_simp s) name
  | ["datatype", s, name] => Prove_Definitions.datatype_ (context s) name
  | ["fact", s, name] => W.list (Prove_Facts.full_group (context s) (is_simp s)) (the_list (Prove_Facts.lookup (context s) name))
  | ["facts", s, outer] => Prove_Facts.user_facts (context s) (context outer) (is_simp s)
  | "library_facts" :: s :: constants => Prove_Facts.library_facts (context s) (is_simp s) constants
  | ["index", s] => W.int (length (Prove_Facts.library_index (Proof_Context.theory_of (context s))))
  | "statements" :: s :: numbers => Prove_Facts.statements (context s) (map Value.parse_int numbers)
  | "hammer" :: s :: options => Prove_Tools.hammer early (pairs options) [] (state s)
  | ["quickcheck", s, seconds] => Prove_Tools.quickcheck seconds (state s)
  | ["nitpick", s, seconds] => Prove_Tools.nitpick seconds (state s)
  | _ => error "Unknown request");

fun describe exn =
  if Exn.is_interrupt exn then "Interrupted, or out of stack" else W.plain (Runtime.exn_message exn);

fun start send id request =
  let
    val group = Future.new_group NONE;
    val unanswered = Synchronized.var "unanswered" true;
    fun reply status json =
      if Synchronized.change_result unanswered (rpair false) then send [W.int id, status, json] else ();
    fun early json = (reply "ok" json; Future.cancel_group group);
    fun work () = Future.interruptible_task (fn () => answer id early request) ();
  in
    Synchronized.change running (Inttab.update (id, group));
    prove_fork (fn () =>
     (case Exn.capture (Future.task_context "prove" group work) () of
        Exn.Res json => reply "ok" json
      | Exn.Exn exn => reply "failed" (W.string (the_default "Unknown error" (try describe exn)));
      Synchronized.change running (Inttab.delete_safe id)))
  end;

fun serve socket = socket |> Socket_IO.with_streams (fn (input, output) =>
  let
    val writing = Synchronized.var "writing" ();
    fun send message =
      Thread_Attributes.uninterruptible (fn _ => Synchronized.change writing)
        (fn () => ignore (try (Byte_Message.write_message_string output) message));
    fun cancel id = Option.app Future.cancel_group (Inttab.lookup (Synchronized.value running) (Value.parse_int id));
    fun dispatch ["cancel", id] = cancel id
      | dispatch ("release" :: ids) = Synchronized.change states (fold (Inttab.delete_safe o Value.parse_int) ids)
      | dispatch ["ping"] = send ["0", "ok", W.int (Inttab.size (Synchronized.value states))]
      | dispatch (id :: request) = start send (Value.parse_int id) request
      | dispatch [] = ();
    fun loop () =
      (case Byte_Message.read_message_string input of
        SOME message => (dispatch message; loop ())
      | NONE => Inttab.fold (fn (_, group) => fn () => Future.cancel_group group) (Synchronized.value running) ());
  in prove_silence (); loop (); error "The channel was closed" end);

end;
