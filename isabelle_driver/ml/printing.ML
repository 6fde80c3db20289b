(*Terms as text that reads back as the same term, with as few types as will do.*)

(*Without Sledgehammer's choice of annotations, a term that needs one type gets them all.*)
prove_spell "annotate"
 [\<open>fun prove_annotated ctxt t : string =
     singleton (Syntax.uncheck_terms ctxt) t
     |> Sledgehammer_Isar_Annotate.annotate_types_in_term ctxt
     |> Syntax.unparse_term ctxt |> Pretty.string_of\<close>,
  \<open>val prove_annotated = Syntax.string_of_term\<close>];

structure Prove_Printing =
struct

structure J = Prove_JSON;
structure S = Prove_States;

fun print ctxt t = J.plain (Syntax.string_of_term ctxt t);

fun without_types ctxt t = ctxt
  |> Variable.set_body false |> Proof_Context.augment t
  |> fold (fn option => Config.put option false) [show_markup, show_types, show_sorts, Printer.show_type_emphasis];

fun display ctxt t = print (without_types ctxt t) t;

fun first_faithful ctxt reads_back t =
  let
    val bare = without_types ctxt t;
    fun annotated ctxt' = J.plain (prove_annotated ctxt' t);
    val typed = bare |> Config.put show_sorts true |> Config.put show_types true;
    val ways =
     [fn () => print bare t,
      fn () => annotated bare,
      fn () => print typed t,
      fn () => annotated typed,
      fn () => print (typed |> Config.put Name_Space.names_long true) t];
    fun faithful way = try way () |> Option.mapPartial (Option.filter (fn text => try reads_back text = SOME true));
  in (case get_first faithful ways of SOME text => text | NONE => print bare t) end;

fun same t u = Envir.beta_eta_contract t aconv Envir.beta_eta_contract u;

fun show ctxt t =
  let
    val ctxt' = ctxt |> Variable.declare_term t |> Proof_Context.set_mode Proof_Context.mode_schematic;
    val read = if fastype_of t = propT then Syntax.read_prop else Syntax.read_term;
  in first_faithful ctxt' (fn text => same (read ctxt' text) t) t end;

(*A new lemma is read afresh: its variables must not look like constants, and its type variables get new names.*)
fun show_statement ctxt statement =
  let
    fun is_constant name = can (Proof_Context.read_const {proper = true, strict = false} ctxt) name;
    val general = filter_out (Variable.is_fixed ctxt o fst) (Term.add_frees statement []);
    fun rename (name, T) (pairs, used) =
      let
        fun fresh x = if is_constant x orelse member (op =) used x then fresh (x ^ "'") else x;
        val name' = fresh (Name.clean name);
      in ((Free (name, T), Free (name', T)) :: pairs, name' :: used) end;
    val t = statement
      |> subst_atomic (fst (fold_rev rename general ([], map fst (Variable.dest_fixes ctxt))))
      |> (fn t => if fastype_of t = propT then t else Prove_Terms.trueprop t);
    fun canonical u =
      let
        val variables = filter_out (Variable.is_declared ctxt o fst) (Term.add_tfrees u []);
        val numbered = map_index (fn (i, v as (_, sort)) => (TFree v, TVar (("'a", i), sort))) variables;
      in subst_atomic_types numbered u end;
  in first_faithful ctxt (fn text => same (canonical (Syntax.read_prop ctxt text)) (canonical t)) t end;

fun define name f =
  Prove_Server.define name (fn s :: t => J.string (f (S.context s) (Prove_Terms.read_term (S.context s) t)));

val _ = define "display" display;
val _ = define "show" show;
val _ = define "show_statement" show_statement;
val _ = define "show_sorted" (print o Config.put show_markup false o Config.put show_sorts true o Config.put show_types true);

end;
