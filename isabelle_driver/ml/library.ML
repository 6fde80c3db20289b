(*All the facts in scope.*)

structure Prove_Library =
struct

structure J = Prove_JSON;
structure S = Prove_States;
structure F = Prove_Facts;


(* the user's facts; "outer" is the context before the enclosing proof, and "latest" before the theory's last goal *)

fun is_usable ctxt facts name =
  Facts.defined facts name andalso not (Facts.is_concealed facts name) andalso
  not (String.isPrefix "??." (Facts.extern ctxt facts name));

fun oldest_first facts = sort (Name_Space.entry_ord (Facts.space_of facts) o apply2 fst);

fun names_of facts = Name_Space.get_names (Facts.space_of facts);

val last_names = Synchronized.var "user names" ("", []: string list);

(*Going through the library's names takes longer than ranking inductions does, so it is done once for all goals.*)
fun user_names latest =
  let
    fun select ctxt =
      let
        val prefixes = map (suffix ".") (Prove_Theories.user_theories (Proof_Context.theory_of ctxt));
        val initials = implode (map (fn prefix => String.substring (prefix, 0, 1)) prefixes);
        fun is_wanted name =
          name <> "" andalso Char.contains initials (String.sub (name, 0)) andalso
          exists (fn prefix => String.isPrefix prefix name) prefixes;
      in filter is_wanted (names_of (F.global_facts ctxt)) end;
    val (known, names) = Synchronized.value last_names;
  in
    if known = latest then names
    else let val names = select (S.context latest) in Synchronized.change last_names (K (latest, names)); names end
  end;

fun user_facts is_kept is_simp ctxt outer latest =
  let
    val group = F.group ctxt is_simp;
    val locals = Proof_Context.facts_of ctxt;
    (*By name first: folding over the table would evaluate the library's lazy facts, which takes seconds.*)
    fun select facts names =
      names
      |> filter (fn name => Facts.defined facts name andalso not (Facts.is_dynamic facts name))
      |> map_filter (fn name => Facts.lookup (Context.Proof ctxt) facts name |> Option.map (pair name o #thms))
      |> filter (fn (name, ths) => is_kept ths andalso is_usable ctxt facts name)
      |> oldest_first facts;
    fun has_local_twin name =
      (case Long_Name.explode name of
        _ :: _ :: (rest as _ :: _) => Facts.defined locals (Long_Name.implode ("local" :: rest))
      | _ => false);
    fun local_group (fact as (name, _)) =
      if Facts.defined (Proof_Context.facts_of outer) name then group F.by_number "user" fact
      else group (F.in_full ctxt) "proof" fact;
    val global_facts = select (F.global_facts ctxt) (filter (not o has_local_twin) (user_names latest));
    val local_facts = select locals (filter (String.isPrefix "local.") (names_of locals));
  in J.array (map (group F.by_number "user") global_facts @ map local_group local_facts) end;

fun concludes_with_predicate th =
  (case Thm.concl_of th of
    _ $ (t as _ $ _) => (case head_of t of Var _ => true | _ => false)
  | _ => false);

val _ = Prove_Server.define "facts" (fn [s, outer, latest] =>
  user_facts (K true) (F.simp_test (S.context s)) (S.context s) (S.context outer) latest);
val _ = Prove_Server.define "rules" (fn [s, outer, latest] =>
  user_facts (exists concludes_with_predicate) (K false) (S.context s) (S.context outer) latest);


(* the library's lemmas, with the constants of each; built once for each set of imports *)

val most_theorems_a_name = 8;
val last_index = Synchronized.var "library" (NONE: (string list * (string * thm list * string list) list) option);

fun index ctxt =
  let
    val key = Prove_Theories.heap_imports (Proof_Context.theory_of ctxt);
    fun add (name, ths) entries =
      if length ths <= most_theorems_a_name andalso exists F.is_stated ths andalso F.origin ctxt name = "library"
      then (name, ths, fold (Term.add_const_names o Thm.prop_of) ths []) :: entries else entries;
    fun build () =
      let val entries = Facts.fold_static add (F.global_facts ctxt) []
      in Synchronized.change last_index (K (SOME (key, entries))); entries end;
  in
    (case Synchronized.value last_index of
      SOME (known, entries) => if known = key then entries else build ()
    | NONE => build ())
  end;

fun is_logical name = String.isPrefix "Pure." name orelse String.isPrefix "HOL." name;

fun library_facts ctxt constants =
  let
    val group = F.group ctxt (F.simp_test ctxt) F.by_number "library";
    val allowed = F.set_of constants;
    fun select (name, ths, mentioned) =
      if forall (F.contains allowed) mentioned andalso not (forall is_logical mentioned) andalso
        is_usable ctxt (F.global_facts ctxt) name
      then SOME (group (name, ths)) else NONE;
  in J.array (map_filter select (index ctxt)) end;

val _ = Prove_Server.define "index" (fn [s] => J.int (length (index (S.context s))));
val _ = Prove_Server.define "library_facts" (fn s :: constants => library_facts (S.context s) constants);

end;
