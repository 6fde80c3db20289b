(*The facts in scope. A statement is sent as a number, and in full only when Python asks for that number.*)

structure Prove_Facts =
struct

structure W = Prove_Wire;

fun is_heap_theory long_name = Resources.loaded_theory long_name;

fun user_theories thy =
  Theory.nodes_of thy |> filter_out (is_heap_theory o Context.theory_long_name) |> map Context.theory_base_name;

fun theory_of_name name = hd (Long_Name.explode name);

fun origin ctxt name =
  if member (op =) (Long_Name.localN :: user_theories (Proof_Context.theory_of ctxt)) (theory_of_name name)
  then "user" else "library";


(* numbered statements; a name keeps a few, since locales and edits give it several *)

val numbered = Synchronized.var "statements" (Symtab.empty: (term * int) list Symtab.table);

fun number name th =
  Synchronized.change_result numbered (fn table =>
    let val known = Symtab.lookup_list table name in
      (case AList.lookup (op aconv) known (Thm.prop_of th) of
        SOME n => (n, table)
      | NONE => let val n = serial () in (n, Symtab.update (name, (Thm.prop_of th, n) :: take 3 known) table) end)
    end);


(* names *)

(*The shortest spelling that means this fact here, which a local fact may have taken from a global one.*)
fun spelling ctxt name =
  let
    val facts = Proof_Context.facts_of_fact ctxt name;
    val locals = Proof_Context.facts_of ctxt;
    val short = Facts.extern (Config.put Name_Space.names_unique false ctxt) facts name;
    val meant = Facts.intern locals short;
  in if meant <> name andalso Facts.defined locals meant then name else short end;

fun lookup ctxt name =
  (case try (Proof_Context.get_fact_generic (Context.Proof ctxt)) (Facts.named name) of
    NONE => NONE
  | SOME (_, ths) =>
      let
        val locals = Proof_Context.facts_of ctxt;
        val globals = Global_Theory.facts_of (Proof_Context.theory_of ctxt);
        val local_name = Facts.intern locals name;
      in SOME (if Facts.defined locals local_name then local_name else Facts.intern globals name, ths) end);

fun written ctxt name = Token.print_name (Thy_Header.get_keywords' ctxt) (spelling ctxt name);


(* simplification rules, recognised by what they rewrite: those that a package declares have no name *)

fun redex (Const ("Pure.eq", _) $ lhs $ _) = lhs
  | redex (Const (\<^const_name>\<open>Trueprop\<close>, _) $ t) = redex t
  | redex (Const (\<^const_name>\<open>HOL.eq\<close>, _) $ lhs $ _) = lhs
  | redex (Const (\<^const_name>\<open>Not\<close>, _) $ t) = t
  | redex t = t;

fun head_name t = (case head_of t of Const (name, _) => name | _ => "");

fun simp_test ctxt =
  let
    val anonymous = map_aterms (fn Var _ => Term.dummy | t => t);
    fun key th = `head_name (anonymous (Envir.eta_contract (redex (Thm.concl_of th))));
    val rules = Symtab.build (fold (Symtab.cons_list o key o snd) (#simps (Raw_Simplifier.dest_ss (simpset_of ctxt))));
  in fn th => let val (head, t) = key th in member Term.aconv_untyped (Symtab.lookup_list rules head) t end end;

fun is_stated th = Thm.legacy_get_kind th = Thm.theoremK;

(*One record for each name, with one entry for each of its theorems.*)
fun group ctxt is_simp statement place (name, ths) =
  W.array [W.string (written ctxt name), W.string place,
    W.array (ths |> map_index (fn (i, th) =>
      W.array [statement (name ^ "." ^ W.int i) th, W.bool (is_simp th),
        W.int (Rule_Cases.get_consumes th), W.bool (is_stated th)]))];

fun by_number name th = W.int (number name th);
fun in_full ctxt (_: string) th = W.term ctxt (Thm.prop_of th);

fun full_group ctxt is_simp (name, ths) = group ctxt is_simp (in_full ctxt) (origin ctxt name) (name, ths);

fun statements ctxt numbers =
  let
    val wanted = Intset.make numbers;
    fun add (t, n) = Intset.member wanted n ? cons (W.array [W.int n, W.term ctxt t]);
  in W.array (Symtab.fold (fold add o snd) (Synchronized.value numbered) []) end;


(* the user's facts; "outer" is the context before the enclosing proof *)

fun is_usable ctxt facts name =
  Facts.defined facts name andalso not (Facts.is_concealed facts name) andalso
  not (Long_Name.is_hidden (Facts.extern ctxt facts name));

fun oldest_first facts = sort (Name_Space.entry_ord (Facts.space_of facts) o apply2 fst);

fun user_facts ctxt outer is_simp =
  let
    val thy = Proof_Context.theory_of ctxt;
    val prefixes = map (suffix ".") (user_theories thy);
    val (globals, locals) = (Global_Theory.facts_of thy, Proof_Context.facts_of ctxt);
    (*By name first: folding over the table would evaluate the library's lazy facts, which takes seconds.*)
    fun select test facts =
      Name_Space.get_names (Facts.space_of facts)
      |> filter (fn name => test name andalso is_usable ctxt facts name andalso not (Facts.is_dynamic facts name))
      |> map_filter (fn name => Facts.lookup (Context.Proof ctxt) facts name |> Option.map (pair name o #thms))
      |> oldest_first facts;
    fun has_local_twin name =
      (case Long_Name.explode name of
        _ :: _ :: (rest as _ :: _) => Facts.defined locals (Long_Name.implode (Long_Name.localN :: rest))
      | _ => false);
    fun is_wanted name = exists (fn p => String.isPrefix p name) prefixes andalso not (has_local_twin name);
    fun is_outer name = Facts.defined (Proof_Context.facts_of outer) name;
    fun local_group (fact as (name, _)) =
      if is_outer name then group ctxt is_simp by_number "user" fact
      else group ctxt is_simp (in_full ctxt) "proof" fact;
  in W.array (map (group ctxt is_simp by_number "user") (select is_wanted globals) @ map local_group (select (String.isPrefix "local.") locals)) end;


(* the library's lemmas, with the constants of each; built once for each set of imports *)

val index = Synchronized.var "library" (NONE: (string list * (string * thm list * string list) list) option);

fun library_index thy =
  let
    val key = filter is_heap_theory (map Context.theory_long_name (Theory.nodes_of thy));
    val own = user_theories thy;
    fun add (name, ths) =
      (length ths <= 8 andalso exists is_stated ths andalso not (member (op =) own (theory_of_name name))) ?
        cons (name, ths, fold (Term.add_const_names o Thm.prop_of) ths []);
  in
    (case Synchronized.value index of SOME (key', entries) => if key = key' then SOME entries else NONE | NONE => NONE)
    |> (fn SOME entries => entries
         | NONE => Facts.fold_static add (Global_Theory.facts_of thy) []
            |> tap (fn entries => Synchronized.change index (K (SOME (key, entries)))))
  end;

fun is_logical name = String.isPrefix "Pure." name orelse String.isPrefix "HOL." name;

fun library_facts ctxt is_simp constants =
  let
    val thy = Proof_Context.theory_of ctxt;
    val allowed = Symset.make constants;
    fun select (name, ths, mentioned) =
      if forall (Symset.member allowed) mentioned andalso not (forall is_logical mentioned) andalso
        is_usable ctxt (Global_Theory.facts_of thy) name
      then SOME (group ctxt is_simp by_number "library" (name, ths)) else NONE;
  in W.array (map_filter select (library_index thy)) end;

end;
