(*The request loop. A request is: its number, an operation, the operation's arguments.

Each runs in a thread and a task group of its own. Unless killed, it gets one reply: its number, "ok" or "failed", JSON.
The loop itself can only run Isar text. Python has it run an ML_file for each piece, which defines more operations.*)

structure Prove_Server =
struct

structure J = Prove_JSON;
structure S = Prove_States;

(*"early" replies at once and cancels the rest of the work.*)
type request = {id: string, early: string -> unit};

val operations = Synchronized.var "operations" (Symtab.empty: (request -> string list -> string) Symtab.table);
val running = Synchronized.var "running" (Symtab.empty: {group: Future.group, kill: unit -> unit} Symtab.table);

fun define_with_request name operation = Synchronized.change operations (Symtab.update (name, operation));
fun define name operation = define_with_request name (K operation);
fun define_step name step = define_with_request name (fn {id, ...} => S.keep id o step);

fun pairs (key :: value :: rest) = (key, value) :: pairs rest
  | pairs _ = [];

val _ = define_step "run" (fn [s, file, line, text] => S.run (S.position file line) text (S.get s));
val _ = define_step "step" (fn [s, words, text] =>
  (prove_limit_stack (the (Int.fromString words)); S.run (S.position "" "0") text (S.get s)));
val _ = define "spellings" (fn _ => J.record (map (apsnd J.int) (Synchronized.value prove_chosen)));

fun fork body = ignore (Isabelle_Thread.fork (Isabelle_Thread.params "prove") body);

fun describe exn =
  if Exn.is_interrupt exn then "Interrupted, or out of stack" else J.plain (Runtime.exn_message exn);

(*The groups of failed requests that still have tasks, and how many pings ago each failed. A task that missed its
  interrupt on one of Isabelle's own workers cannot be killed. The allowance is for those merely queued behind a prover.*)
val lingering = Synchronized.var "lingering" ([]: (Future.group * int) list);
val pings_to_drain = 10;

fun is_burdened () =
  Synchronized.change_result lingering (fn groups =>
    let
      fun aged (group, pings) = if List.null (Future.snapshot [group]) then NONE else SOME (group, pings + 1);
      val left = List.mapPartial aged groups;
    in (List.exists (fn (_, pings) => pings > pings_to_drain) left, left) end);

fun start send id name arguments =
  let
    val group = Future.new_group NONE;
    val unanswered = Synchronized.var "unanswered" true;
    fun claim () = Synchronized.change_result unanswered (fn was => (was, false));
    fun reply status json = if claim () then send [id, status, json] else ();
    (*A new thread cannot be interrupted halfway through a message.*)
    fun early json = if claim () then fork (fn () => (send [id, "ok", json]; Future.cancel_group group)) else ();
    fun answer () =
      (case Symtab.lookup (Synchronized.value operations) name of
        SOME operation => operation {id = id, early = early} arguments
      | NONE => error ("Unknown request " ^ name));
    fun enter kill = Synchronized.change running (Symtab.update (id, {group = group, kill = kill}));
    fun leave () = Synchronized.change running (Symtab.delete_safe id);
    (*A thread that has claimed its reply may be halfway through the message, and must live.*)
    fun killing killer () = if claim () then (killer (); leave ()) else ();
    fun work () =
      (case Exn.capture (Future.task_context "prove" group (Future.interruptible_task answer)) () of
        Exn.Res json => reply "ok" json
      | Exn.Exn exn =>
         (reply "failed" (J.string (the_default "Unknown error" (try describe exn)));
          Synchronized.change lingering (cons (group, 0))));
  in enter I; fork (fn () => (enter (killing (prove_killer ())); work (); leave ())) end;

fun if_running id action = Option.app action (Symtab.lookup (Synchronized.value running) id);

(*State 0 is "thy", in which this structure is known.*)
fun serve thy path =
  let
    val socket = Prove_Channel.connect path;
    val writing = Synchronized.var "writing" ();
    fun send message = Synchronized.change writing (fn () => ignore (try (Prove_Channel.send socket) message));
    fun dispatch ["cancel", id] = if_running id (Future.cancel_group o #group)
      | dispatch ["kill", id] = if_running id (fn {kill, ...} => kill ())
      | dispatch ("release" :: ids) = S.release ids
      | dispatch ["ping"] = send ["0", if is_burdened () then "burdened" else "ok", J.int (S.count ())]
      | dispatch (id :: name :: arguments) = start send id name arguments
      | dispatch _ = ();
    fun loop unread =
      (case try (Prove_Channel.receive socket) unread of
        SOME (message, rest) => (dispatch message; loop rest)
      | NONE => List.app (Future.cancel_group o #group o snd) (Symtab.dest (Synchronized.value running)));
  in S.keep "0" (prove_theory_state thy); prove_silence (); loop (Substring.full ""); error "The channel was closed" end;

end;
