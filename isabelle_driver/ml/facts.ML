(*Facts by their names, and the record that describes one. A statement is sent as a number, and in full only when
  Python asks for that number.*)

(*With the last, search is only slower: it adds rules that the simplifier has already.*)
prove_spell "simp_rules"
 [\<open>fun prove_simp_rules ss : thm list = map snd (Simplifier.dest_simps ss)\<close>,
  \<open>fun prove_simp_rules ss : thm list = map snd (#simps (Raw_Simplifier.dest_ss ss))\<close>,
  \<open>fun prove_simp_rules (_: simpset) : thm list = []\<close>];

structure Prove_Facts =
struct

structure J = Prove_JSON;
structure S = Prove_States;

fun theory_of_name name = hd (Long_Name.explode name);

fun origin ctxt name =
  if member (op =) ("local" :: Prove_Theories.user_theories (Proof_Context.theory_of ctxt)) (theory_of_name name)
  then "user" else "library";


(* names *)

fun global_facts ctxt = Global_Theory.facts_of (Proof_Context.theory_of ctxt);

(*The shortest spelling that means this fact here, which a local fact may have taken from a global one.*)
fun spelling ctxt name =
  let
    val locals = Proof_Context.facts_of ctxt;
    val facts = if Facts.defined locals name then locals else global_facts ctxt;
    val short = Facts.extern (Config.put Name_Space.names_unique false ctxt) facts name;
    val meant = Facts.intern locals short;
  in if meant <> name andalso Facts.defined locals meant then name else short end;

(*The tables are asked first, since the message for a missing name takes milliseconds to make.*)
fun lookup ctxt name =
  let fun meant facts = let val full = Facts.intern facts name in if Facts.defined facts full then SOME full else NONE end
  in
    (case map_filter meant [Proof_Context.facts_of ctxt, global_facts ctxt] of
      full :: _ => Option.map (pair full) (try (Proof_Context.get_thms ctxt) name)
    | [] => NONE)
  end;

fun written ctxt name = Token.print_name (Thy_Header.get_keywords (Proof_Context.theory_of ctxt)) (spelling ctxt name);


(* simplification rules, recognised by what they rewrite: those that a package declares have no name *)

fun redex (Const ("Pure.eq", _) $ lhs $ _) = lhs
  | redex (Const (\<^const_name>\<open>Trueprop\<close>, _) $ t) = redex t
  | redex (Const (\<^const_name>\<open>HOL.eq\<close>, _) $ lhs $ _) = lhs
  | redex (Const (\<^const_name>\<open>Not\<close>, _) $ t) = t
  | redex t = t;

val redex_of = redex o Thm.concl_of;
(*Variables are numbered, so that "f x x" is not taken for "f x y".*)
fun skeleton t =
  let
    val contracted = Envir.eta_contract t;
    fun collect (f $ x) = collect f #> collect x
      | collect (Abs (_, _, body)) = collect body
      | collect (Var (name, _)) = (fn known => if member (op =) known name then known else name :: known)
      | collect _ = I;
    val variables = collect contracted [];
    fun place name (first :: later) = if name = first then length later else place name later;
    fun number (Var (name, _)) = Var (("", place name variables), dummyT)
      | number atom = atom;
  in map_aterms number contracted end;
fun head_of_redex (t as Abs _) = Prove_Terms.head_name (Envir.eta_contract t)
  | head_of_redex t = Prove_Terms.head_name t;

val most_simpsets = 4;
val recent_simpsets = Synchronized.var "simpsets" ([]: (simpset * (term * thm) list Array.array) list);

val buckets = 1021;
fun bucket t = CharVector.foldl (fn (c, sum) => sum + Char.ord c) 0 (head_of_redex t) mod buckets;

(*Nearly every goal has a new simpset, so making its index must be quick. A search tree would take most of the time.*)
fun simp_test ctxt =
  let
    val ss = simpset_of ctxt;
    fun index () =
      let
        val rules = Array.array (buckets, []);
        fun add th =
          let val t = redex_of th; val i = bucket t in Array.update (rules, i, (t, th) :: Array.sub (rules, i)) end;
        val _ = List.app add (prove_simp_rules ss);
      in Synchronized.change recent_simpsets (take most_simpsets o cons (ss, rules)); rules end;
    val rules =
      (case find_first (fn (known, _) => pointer_eq (known, ss)) (Synchronized.value recent_simpsets) of
        SOME (_, rules) => rules
      | NONE => index ());
    (*A rule for a class's operation at one type says nothing of another type.*)
    fun is_instance (Type (a, Ts), Type (b, Us)) = a = b andalso are_instances (Ts, Us)
      | is_instance (_, Type _) = false
      | is_instance _ = true
    and are_instances (T :: Ts, U :: Us) = is_instance (T, U) andalso are_instances (Ts, Us)
      | are_instances _ = true;
    fun may_agree (f $ x, g $ y) = may_agree (f, g) andalso may_agree (x, y)
      | may_agree (Const (a, T), Const (b, U)) = a = b andalso is_instance (T, U)
      | may_agree (Const _, _ $ _) = false
      | may_agree (_ $ _, Const _) = false
      | may_agree _ = true;
    fun is_same t other = may_agree (t, other) andalso Term.aconv_untyped (skeleton t, skeleton other);
    fun is_conditional th = not (null (Thm.prems_of th));
    fun covers th t (other, rule) = is_same t other andalso (is_conditional th orelse not (is_conditional rule));
  in fn th => let val t = redex_of th in exists (covers th t) (Array.sub (rules, bucket t)) end end;


(* numbered statements; a name keeps a few, since locales and edits give it several *)

fun set_of names = fold (fn name => Symtab.update (name, ())) names Symtab.empty;
fun contains set name = is_some (Symtab.lookup set name);

val older_statements = 3;
val numbered = Synchronized.var "statements" (Symtab.empty: (term * string) list Symtab.table);

fun by_number name th =
  Synchronized.change_result numbered (fn table =>
    let val known = Symtab.lookup_list table name in
      (case find_first (fn (t, _) => t aconv Thm.prop_of th) known of
        SOME (_, n) => (n, table)
      | NONE =>
          let val n = J.int (serial ())
          in (n, Symtab.update (name, (Thm.prop_of th, n) :: take older_statements known) table) end)
    end);

val _ = Prove_Server.define "statements" (fn s :: numbers =>
  let
    val wanted = set_of numbers;
    fun write (t, n) = if contains wanted n then SOME (J.array [n, Prove_Terms.term (S.context s) t]) else NONE;
  in J.array (maps (map_filter write o snd) (Symtab.dest (Synchronized.value numbered))) end);


(* one record for each name, with one entry for each of its theorems *)

fun is_stated th = member (op =) (Thm.get_tags th) ("kind", "theorem");

fun group ctxt is_simp statement place (name, ths) =
  J.array [J.string (written ctxt name), J.string place,
    J.array (ths |> map_index (fn (i, th) =>
      J.array [statement (name ^ "." ^ J.int i) th, J.bool (is_simp th),
        J.int (Rule_Cases.get_consumes th), J.bool (is_stated th)]))];

fun in_full ctxt (_: string) th = Prove_Terms.term ctxt (Thm.prop_of th);

fun full_group ctxt is_simp (name, ths) = group ctxt is_simp (in_full ctxt) (origin ctxt name) (name, ths);

val _ = Prove_Server.define "named" (fn s :: names =>
  let
    val ctxt = S.context s;
    val is_simp = simp_test ctxt;
    fun write (fact as (name, _)) =
      if origin ctxt name = "library" then group ctxt is_simp by_number "library" fact else full_group ctxt is_simp fact;
  in J.list (J.list write o the_list o lookup ctxt) names end);

end;
